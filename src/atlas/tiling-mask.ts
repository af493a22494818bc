import { TerrellaError } from '../io/errors.ts';
import { whole } from './arguments.ts';
import { createImage, isOpaque, type RgbaImage } from './image.ts';
import { seededRandom } from './random.ts';
import { scaleImage } from './scale-image.ts';

export interface TilingMaskOptions {
  width: number;
  height: number;
  /** How many sprites to scatter. The default is 16. */
  count?: number;
  /** Resizes the sprites. The default is 1. */
  scale?: number;
  /** The same seed gives the same mask. The default is 0. */
  seed?: number | string;
}

const MAX_SIDE = 8192;
const MAX_COUNT = 1_000_000;

/** A sprite's shape is its alpha. An opaque sprite has no shape but its brightness. */
function stampOf(sprite: RgbaImage, scale: number) {
  const [width, height] = [sprite.width, sprite.height].map((side) => Math.max(Math.round(side * scale), 1));
  whole('A side of a scaled sprite', Math.max(width, height), 1, MAX_SIDE);
  const { data } = scaleImage(sprite, { width, height });
  const opaque = isOpaque(sprite);
  const values = new Uint8Array(width * height).map((_, pixel) => {
    const at = pixel * 4;
    return opaque ? Math.round(0.2126 * data[at] + 0.7152 * data[at + 1] + 0.0722 * data[at + 2]) : data[at + 3];
  });
  return { width, height, values };
}

/** What leaves one side comes in at the other, so copies of the mask meet without a seam. */
export function scatterSprites(
  spriteCount: number,
  spriteAt: (index: number) => RgbaImage,
  { width, height, count = 16, scale = 1, seed = 0 }: TilingMaskOptions,
): RgbaImage {
  whole('width', width, 1, MAX_SIDE);
  whole('height', height, 1, MAX_SIDE);
  whole('count', count, 0, MAX_COUNT);
  if (!(scale > 0)) throw new TerrellaError('invalid-argument', `scale must be above 0, not ${scale}.`);

  const mask = createImage(width, height);
  const random = seededRandom(seed);
  const stamps: ReturnType<typeof stampOf>[] = [];
  for (let placed = 0; placed < count; placed++) {
    const [index, left, top] = [spriteCount, width, height].map((range) => Math.floor(random() * range));
    stamps[index] ??= stampOf(spriteAt(index), scale);
    const stamp = stamps[index];
    for (let y = 0, from = 0; y < stamp.height; y++) {
      const row = ((top + y) % height) * width;
      for (let x = 0; x < stamp.width; x++, from++) {
        const at = (row + ((left + x) % width)) * 4;
        mask.data[at] = Math.max(mask.data[at], stamp.values[from]);
      }
    }
  }
  for (let at = 0; at < mask.data.length; at += 4) {
    mask.data[at + 1] = mask.data[at + 2] = mask.data[at];
    mask.data[at + 3] = 255;
  }
  return mask;
}
