import type { Size } from '../../math/rect.ts';
import { extrudeImage } from '../extrude.ts';
import { createImage, pixelsOf, type RgbaImage } from '../image.ts';
import { LANES, premultiplyAlpha } from '../premultiply.ts';
import type { BorderStrategy, EntrySettings } from './options.ts';

/** An entry with its border. It is made of whole texels of the coarsest level, so no texel belongs to two entries. */
export interface Slot extends Size {
  /** From the top and the left of the slot to the image. */
  margin: number;
}

type Filling = Pick<EntrySettings, 'wrap' | 'premultiplied'>;

/** A filter reaches half a texel. The margin is a whole one, so that the image's mipmaps are what they would be alone. */
export function marginOf(border: BorderStrategy, mipLevels: number): number {
  return border === 'pad' ? 2 ** (mipLevels - 1) : 0;
}

export function slotFor({ width, height }: Size, border: BorderStrategy, mipLevels: number): Slot {
  const cell = 2 ** (mipLevels - 1);
  const margin = marginOf(border, mipLevels);
  const side = (length: number) => Math.ceil(length / cell) * cell + 2 * margin;
  return { width: side(width), height: side(height), margin };
}

/** The image, premultiplied, and continued to the edges of its slot in the way that it wraps. */
function fillSlot(image: RgbaImage, { width, height, margin }: Slot, { wrap, premultiplied }: Filling): RgbaImage {
  const [right, bottom] = [width - margin - image.width, height - margin - image.height];
  const filled = extrudeImage(image, { left: margin, top: margin, right, bottom }, wrap);
  if (!premultiplied) premultiplyAlpha(filled);
  return filled;
}

/** Averages each square of four, two channels at a time. As on a GPU, an odd side rounds down. */
function halve(image: RgbaImage): RgbaImage {
  const half = createImage(image.width >> 1 || 1, image.height >> 1 || 1);
  const [from, to] = [pixelsOf(image), pixelsOf(half)];
  const right = image.width > 1 ? 1 : 0;
  const down = image.height > 1 ? image.width : 0;
  for (let y = 0, target = 0; y < half.height; y++) {
    for (let x = 0, at = 2 * y * image.width; x < half.width; x++, at += 2) {
      const a = from[at];
      const b = from[at + right];
      const c = from[at + down];
      const d = from[at + down + right];
      const even = (a & LANES) + (b & LANES) + (c & LANES) + (d & LANES) + 0x00020002;
      const odd = ((a >>> 8) & LANES) + ((b >>> 8) & LANES) + ((c >>> 8) & LANES) + ((d >>> 8) & LANES) + 0x00020002;
      to[target++] = ((even >>> 2) & LANES) | (((odd >>> 2) & LANES) << 8);
    }
  }
  return half;
}

/** A clamped texture repeats the edge of each mipmap, which is not the mipmap of its repeated edge. */
function clampMargins(image: RgbaImage, margin: number, [across, down]: EntrySettings['wrap']): void {
  const { width, height } = image;
  const pixels = pixelsOf(image);
  for (let row = 0; across === 'clamp' && row < pixels.length; row += width) {
    const end = row + width - margin;
    pixels.fill(pixels[row + margin], row, row + margin).fill(pixels[end - 1], end, end + margin);
  }
  const copyRow = (to: number, from: number) => pixels.copyWithin(to * width, from * width, (from + 1) * width);
  for (let y = 0; down === 'clamp' && y < margin; y++) {
    copyRow(y, margin);
    copyRow(height - 1 - y, height - 1 - margin);
  }
}

/** The slot at each mip level. */
export function levelsOf(image: RgbaImage, slot: Slot, filling: Filling, mipLevels: number): RgbaImage[] {
  const levels = [fillSlot(image, slot, filling)];
  for (let level = 1; level < mipLevels; level++) {
    levels.push(halve(levels[level - 1]));
    if (slot.margin > 0) clampMargins(levels[level], slot.margin >> level, filling.wrap);
  }
  return levels;
}
