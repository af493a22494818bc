import type { RgbaImage } from '../../../atlas/image.ts';
import type { Rect } from '../../../math/rect.ts';

/** The smallest rectangle around every pixel whose alpha is above `threshold`, if there is such a pixel. */
export function visibleBounds({ width, height, data }: RgbaImage, threshold = 0): Rect | undefined {
  let left = width;
  let right = -1;
  let top = -1;
  let bottom = -1;
  for (let y = 0; y < height; y++) {
    const alpha = y * width * 4 + 3;
    let first = 0;
    while (first < width && data[alpha + first * 4] <= threshold) first++;
    if (first === width) continue;
    let last = width - 1;
    while (last > right && data[alpha + last * 4] <= threshold) last--;
    left = Math.min(left, first);
    right = last;
    if (top < 0) top = y;
    bottom = y;
  }
  return top < 0 ? undefined : { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}
