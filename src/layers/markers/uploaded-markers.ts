import { CHUNK_POINTS, POINT_WORDS } from '../../features/point-set.ts';
import type { Device } from '../../gpu/device.ts';
import { Table } from '../../gpu/table.ts';
import { WordTexture } from '../../gpu/word-texture.ts';
import type { DrawnTile } from '../../terrain/select-tiles.ts';
import type { IconSource, Sprite } from '../sprites/sprite-atlas.ts';
import type { SpritesPainter } from '../sprites-painter.ts';
import { areaOfTile } from '../tiled-points.ts';
import { DOT } from './dot.ts';
import { TILE_LIMIT } from './instances.ts';
import { type IconFit, iconOf, type MarkerSet, packPose } from './marker-set.ts';

/** With more icons than this, only those of the chunks in view are loaded. */
const FEW_ICONS = 256;
const NOTHING: IconFit = { width: 0, height: 0 };

/** A marker set's copy on the GPU, with the list that its shader reads. Each part is sent only when it changes. */
export class UploadedMarkers {
  readonly points: WordTexture;
  readonly extras: WordTexture;
  readonly fits: IconFit[] = [];
  isUsed = false;
  readonly #list: Table;
  readonly #iconsOfChunks: { changedAt: number; icons: number[] }[] = [];
  /** What was last sent, or listed. */
  #revision = -1;
  #round = -1;
  #iconRevision = -1;
  #instances: Float64Array | undefined;

  constructor(
    device: Device,
    readonly markers: MarkerSet,
    readonly sprites: SpritesPainter,
  ) {
    this.points = new WordTexture(device, 4);
    this.extras = new WordTexture(device, 2);
    this.#list = new Table(device);
  }

  /** Gives the list. */
  update(tiles: readonly DrawnTile[], instances: Float64Array, isThorough: boolean): WebGLTexture {
    const { markers } = this;
    const isChanged = markers.points.revision !== this.#revision;
    const isMoved = instances !== this.#instances || markers.icons.length !== this.fits.length;
    const areIconsStale =
      this.sprites.atlas.round !== this.#round ||
      markers.iconRevision !== this.#iconRevision ||
      (markers.icons.length > FEW_ICONS && (isChanged || isMoved));
    if (isChanged || this.points.bytes === 0) this.sendPoints();
    if (areIconsStale) this.#listIcons(instances, isThorough);
    if (isMoved) this.#listInstances(tiles, instances);
    return areIconsStale || isMoved || this.#list.bytes === 0 ? this.#list.upload() : this.#list.handle;
  }

  dispose(): void {
    for (const texture of [this.points, this.extras, this.#list]) texture.dispose();
  }

  sendPoints(): void {
    const { words, extras, changedAt, revision, chunkCount } = this.markers.points;
    const capacity = words.length / POINT_WORDS;
    const areEmpty = [this.points.reserve(capacity), this.extras.reserve(extras ? capacity : 0)];
    const since = areEmpty.includes(true) ? -1 : this.#revision;
    for (let first = 0; since < revision && first < chunkCount; first++) {
      if (changedAt[first] <= since) continue;
      let end = first + 1;
      while (changedAt[end] > since) end++;
      this.points.write(words, first * CHUNK_POINTS, end * CHUNK_POINTS);
      if (extras) this.extras.write(extras, first * CHUNK_POINTS, end * CHUNK_POINTS);
      first = end;
    }
    this.#revision = revision;
  }

  #listInstances(tiles: readonly DrawnTile[], instances: Float64Array): void {
    const list = this.#list;
    const firstTile = this.markers.icons.length;
    const firstInstance = firstTile + 2 * tiles.length;
    for (let index = 0; index < tiles.length; index++) {
      const { left, top, width, height } = areaOfTile(tiles[index].tile);
      list.set(firstTile + 2 * index, left >>> 16, left & 0xffff, top >>> 16, top & 0xffff);
      list.set(firstTile + 2 * index + 1, width >>> 16, width & 0xffff, height >>> 16, height & 0xffff);
    }
    for (let index = 0; index < instances.length; index++)
      list.set(firstInstance + index, Math.floor(instances[index] / TILE_LIMIT), instances[index] % TILE_LIMIT, 0, 0);
    this.#instances = instances;
  }

  #listIcons(instances: Float64Array, isThorough: boolean): void {
    const { markers } = this;
    const { atlas } = this.sprites;
    const count = markers.icons.length;
    const isInView = count > FEW_ICONS ? this.#iconsIn(instances) : undefined;
    [this.#round, this.#iconRevision, this.fits.length] = [atlas.round, markers.iconRevision, count];
    for (let icon = 0; icon < count; icon++) {
      const source = isInView?.[icon] === 0 ? undefined : markers.sourceOf(icon);
      const wanted = source ? this.#spriteOf(icon, source, isThorough) : undefined;
      // A marker whose icon is broken should still be seen.
      const sprite = wanted?.state === 'failed' ? atlas.use(DOT) : wanted;
      const fit =
        sprite?.state === 'ready' ? markers.fitOf(icon, { width: sprite.width, height: sprite.height }) : NOTHING;
      this.#list.set(icon, fit.width, fit.height, sprite?.index ?? 0, fit.anchor ? packPose(0, fit.anchor) >>> 16 : -1);
      this.fits[icon] = fit;
    }
  }

  /** Storing an icon takes time, so a new one may have to wait for a later frame, unless that would leave a gap. */
  #spriteOf(icon: number, source: IconSource, isThorough: boolean): Sprite | undefined {
    const { atlas, spareTime } = this.sprites;
    const cannotWait = isThorough || this.fits[icon]?.width > 0 || atlas.knows(source);
    const sprite = cannotWait ? atlas.use(source) : spareTime.use(() => atlas.use(source));
    if (!sprite) this.#round = -1;
    return sprite;
  }

  #iconsIn(instances: Float64Array): Uint8Array {
    const { markers } = this;
    const known = this.#iconsOfChunks;
    const isUsed = new Uint8Array(markers.icons.length);
    for (const chunk of new Set(instances.map((key) => Math.floor(key / TILE_LIMIT)))) {
      const changedAt = markers.points.changedAt[chunk];
      if (known[chunk]?.changedAt !== changedAt) {
        const icons = new Set<number>();
        for (let slot = chunk * CHUNK_POINTS; slot < (chunk + 1) * CHUNK_POINTS; slot++)
          icons.add(iconOf(markers.lookAt(slot)));
        known[chunk] = { changedAt, icons: [...icons] };
      }
      for (const icon of known[chunk].icons) isUsed[icon] = 1;
    }
    return isUsed;
  }
}
