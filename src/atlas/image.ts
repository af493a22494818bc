import type { Rect } from '../math/rect.ts';
/** Rows from top to bottom, four bytes a pixel: red, green, blue, alpha. */
export interface RgbaImage {
  width: number;
  height: number;
  data: Uint8Array;
}

export type Turn = 'clockwise' | 'counterclockwise';

/** An image of transparent black. */
export function createImage(width: number, height: number): RgbaImage {
  return { width, height, data: new Uint8Array(width * height * 4) };
}

/** A view with one element a pixel, for moving pixels whole. The images that we make are aligned for it. */
export function pixelsOf({ data }: RgbaImage): Uint32Array {
  return new Uint32Array(data.buffer, data.byteOffset, data.length / 4);
}

/** Replaces pixels of `target`, with no blending. What falls outside it is dropped. */
export function pasteImage(target: RgbaImage, source: RgbaImage, x: number, y: number): void {
  const left = Math.max(x, 0);
  const rowBytes = (Math.min(x + source.width, target.width) - left) * 4;
  const bottom = Math.min(y + source.height, target.height);
  if (rowBytes <= 0) return;
  for (let row = Math.max(y, 0); row < bottom; row++) {
    const start = ((row - y) * source.width + left - x) * 4;
    target.data.set(source.data.subarray(start, start + rowBytes), (row * target.width + left) * 4);
  }
}

/** Copies a part of an image. Where the part reaches outside the image it is transparent, so this also adds margins. */
export function cropImage(image: RgbaImage, { x, y, width, height }: Rect): RgbaImage {
  const part = createImage(width, height);
  pasteImage(part, image, -x, -y);
  return part;
}

/** Turns an image by a quarter. */
export function rotateImage(image: RgbaImage, turn: Turn): RgbaImage {
  const { width, height } = image;
  const turned = createImage(height, width);
  const from = pixelsOf(image);
  const to = pixelsOf(turned);
  const step = turn === 'clockwise' ? height : -height;
  for (let y = 0; y < height; y++) {
    let target = turn === 'clockwise' ? height - 1 - y : (width - 1) * height + y;
    for (let x = 0; x < width; x++, target += step) to[target] = from[y * width + x];
  }
  return turned;
}

export function isOpaque({ data }: RgbaImage): boolean {
  for (let alpha = 3; alpha < data.length; alpha += 4) if (data[alpha] < 255) return false;
  return true;
}
