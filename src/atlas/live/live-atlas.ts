import { Emitter } from '../../io/emitter.ts';
import { TerrellaError } from '../../io/errors.ts';
import { refuse, whole } from '../arguments.ts';
import { createImage, pasteImage, type RgbaImage } from '../image.ts';
import type { Atlas } from '../read-atlas.ts';
import { type AnimationOptions, Timeline } from './animation.ts';
import { type AtlasEntry, Entry } from './entry.ts';
import { EntryStore } from './entry-store.ts';
import { EntryTable, type TableTexels } from './entry-table.ts';
import { layoutSvg } from './layout-svg.ts';
import {
  type AtlasSettings,
  atlasSettings,
  type EntryOptions,
  entrySettings,
  type ImageDataLike,
  type LiveAtlasOptions,
  toImage,
} from './options.ts';
import { insist } from './shelf-allocator.ts';
import { marginOf } from './texels.ts';

/** Premultiplied texels to write at `x`, `y` of one mip level of one page. */
export interface AtlasPatch extends RgbaImage {
  page: number;
  level: number;
  x: number;
  y: number;
}

/** What brings a renderer's copy of an atlas up to date. */
export interface AtlasChanges {
  /** To ask with next time. */
  revision: number;
  /** Whether the size or number of pages changed. Make the texture anew: the patches then hold every entry. */
  isResized: boolean;
  patches: AtlasPatch[];
  /** All of `atlasTable`. */
  table: TableTexels;
}

export interface AtlasAnimation {
  /** For `atlasSample`: it shows whichever frame is due, so no vertex need change. 0 after `dispose()`. */
  readonly index: number;
  dispose(): void;
}

/**
 * A texture atlas whose images come and go while it is in use. It draws nothing: a renderer copies what changed.
 *
 * @example
 * const atlas = new LiveAtlas({ maxWidth: 1024, maxHeight: 1024, evict: true });
 * const { index } = atlas.add('grass', imageData, { wrap: 'repeat' });
 * const changes = atlas.changesSince(uploadedRevision);
 */
export class LiveAtlas<Key = string> extends Emitter<{ evict: Key }> {
  /** @internal */
  readonly settings: AtlasSettings;
  readonly #store: EntryStore<Key>;
  readonly #table = new EntryTable();
  readonly #animations = new Map<number, Timeline<Key>>();
  /** Listeners hear of evictions once the atlas is at rest, so that they may change it. */
  readonly #evicted: Key[] = [];
  #version = 0;
  #revision = 1;
  #shape: { width: number; height: number; pageCount: number; since: number };

  constructor(options: LiveAtlasOptions = {}) {
    super();
    this.settings = atlasSettings(options);
    this.#store = new EntryStore(this.settings, {
      moved: (entries) => {
        if (entries.length === 0) return;
        this.#version++;
        this.#revision++;
        for (const entry of entries) entry.placedAt = this.#revision;
      },
      evict: (key) => {
        this.remove(key);
        this.#evicted.push(key);
      },
    });
    this.#shape = { width: this.width, height: this.height, pageCount: 1, since: this.#revision };
  }

  /** Of every page, in pixels. */
  get width(): number {
    return this.#store.layout.width;
  }

  get height(): number {
    return this.#store.layout.height;
  }

  get pageCount(): number {
    return this.#store.layout.pageCount;
  }

  get mipLevels(): number {
    return this.settings.mipLevels;
  }

  /** The number of entries. */
  get size(): number {
    return this.#store.entries.size;
  }

  /** From 0 to 1: how much of the occupied stretch of the pages is holes. */
  get fragmentation(): number {
    return this.#store.layout.fragmentation;
  }

  /** Rises whenever texture coordinates that were read before may no longer hold: entries moved or left, or pages grew. */
  get version(): number {
    return this.#version;
  }

  /** @internal The largest image that fits, with the default border. */
  get largestImage(): { width: number; height: number } {
    return this.#roomWithin(marginOf(this.settings.entry.border, this.mipLevels));
  }

  /**
   * Copies an image in. It replaces any with the same key, and takes over its index.
   *
   * @throws `limit-exceeded` if the image is larger than a page, or the atlas is full.
   */
  add(key: Key, pixels: ImageDataLike, options: EntryOptions = {}): AtlasEntry {
    const image = toImage(pixels);
    const settings = entrySettings(options, this.settings.entry);
    const room = this.#roomWithin(marginOf(settings.border, this.mipLevels));
    const what = `${typeof key === 'string' ? JSON.stringify(key) : 'an image'} of ${image.width}×${image.height}`;
    if (image.width > room.width || image.height > room.height) {
      const remedy = 'Scale it down, or raise maxWidth and maxHeight.';
      throw new TerrellaError('limit-exceeded', `A page holds ${room.width}×${room.height}, not ${what}. ${remedy}`);
    }

    const entry = new Entry(image, settings, this.mipLevels);
    const previous = this.#store.entries.get(key);
    const isPlaced = this.#store.insert(key, entry);
    if (isPlaced) {
      entry.index = previous?.index ?? this.#table.claim();
      entry.placedAt = ++this.#revision;
      this.#table.shown[entry.index] = entry;
      previous?.retire();
      if (previous) this.#version++;
    }
    this.#settle();
    if (isPlaced) return entry;
    const remedy = this.settings.evict ? 'Use fewer images in one frame' : 'Remove entries, allow eviction';
    throw new TerrellaError('limit-exceeded', `The atlas is full: no room for ${what}. ${remedy} or raise maxPages.`);
  }

  /** Adds every sprite of a built atlas under its name: upright, untrimmed, and with this atlas's borders and mipmaps. */
  addAtlas(this: LiveAtlas<string>, atlas: Atlas, options: Omit<EntryOptions, 'premultiplied'> = {}): void {
    if (typeof atlas?.pixels !== 'function') refuse('atlas', 'what loadAtlas gives', atlas);
    const { premultiplied } = atlas;
    for (const sprite of atlas.sprites) this.add(sprite.name, atlas.pixels(sprite), { ...options, premultiplied });
  }

  /** Counts as a use. */
  get(key: Key): AtlasEntry | undefined {
    return this.#store.use(key);
  }

  /** Does not count as a use. */
  has(key: Key): boolean {
    return this.#store.entries.has(key);
  }

  /** The texture coordinates of an entry on its page, for shaders of your own. Counts as a use. */
  uv(key: Key): { left: number; top: number; right: number; bottom: number } | undefined {
    const entry = this.get(key);
    if (!entry) return undefined;
    const [left, top] = [entry.x / this.width, entry.y / this.height];
    return { left, top, right: (entry.x + entry.width) / this.width, bottom: (entry.y + entry.height) / this.height };
  }

  /** Says whether it was there. */
  remove(key: Key): boolean {
    const entry = this.#store.remove(key);
    if (!entry) return false;
    this.#table.release(entry.index);
    entry.retire();
    this.#version++;
    this.#revision++;
    return true;
  }

  /** Removes every entry, and every page but the first. */
  clear(): void {
    for (const key of this.#store.entries.keys()) this.remove(key);
    this.compact();
  }

  /** Packs the entries afresh, and drops the pages that this empties. Nothing moves if they would need more pages. */
  compact(): void {
    this.#store.compact();
    this.#settle();
  }

  /** What is used from now until the next call is not evicted. Moves animations to `time`, in milliseconds. */
  beginFrame(time = 0): void {
    if (!Number.isFinite(time)) refuse('time', 'a number of milliseconds', time);
    this.#store.beginFrame();
    for (const [index, timeline] of this.#animations) this.#show(index, timeline, timeline.frameAt(time));
    this.#settle();
  }

  /** Plays entries in turn under one index, and keeps them in use. */
  animate(frames: readonly Key[], options: AnimationOptions): AtlasAnimation {
    const timeline = new Timeline(frames, options);
    const missing = frames.findIndex((key) => !this.has(key));
    if (missing >= 0) throw new TerrellaError('not-found', `The frame ${String(frames[missing])} is not in the atlas.`);
    const animation = {
      index: this.#table.claim(),
      dispose: () => {
        if (!this.#animations.delete(animation.index)) return;
        this.#table.release(animation.index);
        this.#revision++;
        animation.index = 0;
      },
    };
    this.#animations.set(animation.index, timeline);
    this.#show(animation.index, timeline, frames[0]);
    return animation;
  }

  /** Undefined if nothing changed. Revision 0 gives everything: for a first upload, or after a lost context. */
  changesSince(revision = 0): AtlasChanges | undefined {
    if (whole('revision', revision, 0, this.#revision) === this.#revision) return undefined;
    const isResized = this.#shape.since > revision;
    const patches: AtlasPatch[] = [];
    for (const { place, placedAt, levels } of this.#store.entries.values()) {
      if (!place || (placedAt <= revision && !isResized)) continue;
      const { page, rect } = place;
      for (const [level, { width, height, data }] of levels.entries()) {
        patches.push({ page, level, x: rect.x >> level, y: rect.y >> level, width, height, data });
      }
    }
    return { revision: this.#revision, isResized, patches, table: this.#table.texels() };
  }

  /** A premultiplied copy of a whole page, for renderers that take no patches. */
  pagePixels(page: number, level = 0): RgbaImage {
    whole('page', page, 0, this.pageCount - 1);
    whole('level', level, 0, this.mipLevels - 1);
    const image = createImage(this.width >> level, this.height >> level);
    for (const { place, levels } of this.#store.entries.values()) {
      if (place?.page === page) pasteImage(image, levels[level], place.rect.x >> level, place.rect.y >> level);
    }
    return image;
  }

  /** A drawing of the layout, for debugging. */
  toSvg(): string {
    return layoutSvg(this, this.#store.entries);
  }

  /** @internal Throws if an invariant is broken. */
  check(): void {
    const tenants = this.#store.layout.check();
    const cell = 2 ** (this.mipLevels - 1);
    insist(tenants.size === this.size, 'only entries take room');
    for (const entry of this.#store.entries.values()) {
      insist(tenants.has(entry) && this.#table.shown[entry.index] === entry, 'an entry has a place and an index');
      insist(entry.x % cell === 0 && entry.y % cell === 0, 'an entry starts on a texel of the coarsest level');
    }
    const indexed = this.#table.shown.filter((entry, index) => entry && !this.#animations.has(index));
    insist(indexed.length === this.size, 'no index is leaked');
  }

  #roomWithin(margin: number): { width: number; height: number } {
    const { maxWidth, maxHeight } = this.settings;
    return { width: Math.max(maxWidth - 2 * margin, 0), height: Math.max(maxHeight - 2 * margin, 0) };
  }

  #show(index: number, { frames }: Timeline<Key>, due: Key): void {
    for (const key of frames) this.#store.use(key);
    const entry = this.#store.entries.get(due);
    if (this.#table.shown[index] === entry) return;
    this.#table.shown[index] = entry;
    this.#revision++;
  }

  /** Takes note of what the search for room did. */
  #settle(): void {
    const { width, height, pageCount } = this;
    const hasGrown = width !== this.#shape.width || height !== this.#shape.height;
    if (hasGrown) this.#version++;
    if (hasGrown || pageCount !== this.#shape.pageCount) {
      this.#shape = { width, height, pageCount, since: ++this.#revision };
    }
    for (const key of this.#evicted.splice(0)) this.emit('evict', key);
  }
}
