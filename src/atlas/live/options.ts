import { TerrellaError } from '../../io/errors.ts';
import { oneOf, refuse, whole } from '../arguments.ts';
import type { WrapMode } from '../extrude.ts';
import type { RgbaImage } from '../image.ts';

/** Rows from top to bottom, four bytes a pixel: red, green, blue, alpha. An `ImageData` is one. */
export interface ImageDataLike {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array | Uint8ClampedArray;
}

/**
 * What keeps filtering from reaching an entry's neighbours. `pad` surrounds the entry with more of itself, `inset` has
 * the sampler stay half a texel inside at each level, and `none` does nothing.
 */
export type BorderStrategy = 'pad' | 'inset' | 'none';

export interface EntryOptions {
  /** One mode, or one across and one down. `clamp` by default. */
  wrap?: WrapMode | readonly [WrapMode, WrapMode];
  /** `pad` by default. */
  border?: BorderStrategy;
  /** Whether the colours are multiplied by alpha already, so that the bytes are stored as they are. */
  premultiplied?: boolean;
}

/** Those of {@link EntryOptions} are the defaults for every entry. */
export interface LiveAtlasOptions extends EntryOptions {
  /** Of the first page, to begin with. 256 by default. */
  width?: number;
  height?: number;
  /** What the page grows to, before more are added. 2,048 by default. */
  maxWidth?: number;
  maxHeight?: number;
  /** 16 by default. */
  maxPages?: number;
  /** Whether the entries that were used longest ago may make way for new ones. False by default. */
  evict?: boolean;
  /** With `evict`, pages beyond these are added only for what recent frames use. `maxPages` by default. */
  preferredPages?: number;
  /** The full size counts as one. 4 by default. */
  mipLevels?: number;
  /** When a new entry finds no room, and more than this share is holes, the atlas compacts. 0.4 by default. */
  maxFragmentation?: number;
}

export interface EntrySettings {
  wrap: readonly [WrapMode, WrapMode];
  border: BorderStrategy;
  premultiplied: boolean;
}

export type AtlasSettings = Required<Omit<LiveAtlasOptions, keyof EntryOptions>> & { entry: EntrySettings };

export const WRAP_MODES: readonly WrapMode[] = ['clamp', 'repeat', 'mirror'];
const BORDERS: readonly BorderStrategy[] = ['pad', 'inset', 'none'];
const ENTRY_DEFAULTS: EntrySettings = { wrap: ['clamp', 'clamp'], border: 'pad', premultiplied: false };
const MAX_SIDE = 32_768;

export function entrySettings(options: EntryOptions, defaults = ENTRY_DEFAULTS): EntrySettings {
  const { wrap = defaults.wrap, border = defaults.border, premultiplied = defaults.premultiplied } = options;
  const [across, down] = Array.isArray(wrap) ? wrap : [wrap, wrap];
  return {
    wrap: [oneOf('wrap', across, WRAP_MODES), oneOf('wrap', down, WRAP_MODES)],
    border: oneOf('border', border, BORDERS),
    premultiplied,
  };
}

export function atlasSettings(options: LiveAtlasOptions): AtlasSettings {
  const { evict = false, maxFragmentation = 0.4 } = options;
  const mipLevels = whole('mipLevels', options.mipLevels ?? 4, 1, 12);
  const maxPages = whole('maxPages', options.maxPages ?? 16, 1, 2048);
  if (!(maxFragmentation >= 0 && maxFragmentation <= 1)) refuse('maxFragmentation', 'from 0 to 1', maxFragmentation);

  // Every level must halve exactly, so sides are whole texels of the coarsest.
  const cell = 2 ** (mipLevels - 1);
  const side = (name: 'width' | 'height', maxName: 'maxWidth' | 'maxHeight') => {
    const given = whole(maxName, options[maxName] ?? Math.max(2048, options[name] || 0), cell, MAX_SIDE);
    const initial = whole(name, options[name] ?? Math.min(256, given), 1, given);
    const most = given - (given % cell);
    return [Math.min(Math.ceil(initial / cell) * cell, most), most];
  };
  const [width, maxWidth] = side('width', 'maxWidth');
  const [height, maxHeight] = side('height', 'maxHeight');
  const preferredPages = whole('preferredPages', options.preferredPages ?? maxPages, 1, maxPages);
  const entry = entrySettings(options);
  return { width, height, maxWidth, maxHeight, maxPages, preferredPages, evict, mipLevels, maxFragmentation, entry };
}

/** Checks a user's pixels, and gives them in a form that can be read a whole pixel at a time. */
export function toImage(pixels: ImageDataLike): RgbaImage {
  const data = pixels?.data;
  if (!ArrayBuffer.isView(data) || data.BYTES_PER_ELEMENT !== 1) {
    throw new TerrellaError('invalid-argument', 'An image is an ImageData, or { width, height, data } of RGBA bytes.');
  }
  const width = whole("An image's width", pixels.width, 1, MAX_SIDE);
  const height = whole("An image's height", pixels.height, 1, MAX_SIDE);
  if (data.length !== width * height * 4) {
    refuse(`The data of a ${width}×${height} image`, `${width * height * 4} bytes of RGBA`, data.length);
  }
  const isAligned = data.byteOffset % 4 === 0;
  const bytes = isAligned ? new Uint8Array(data.buffer, data.byteOffset, data.length) : new Uint8Array(data);
  return { width, height, data: bytes };
}
