import type { Size } from '../math/rect.ts';
import { createImage, pixelsOf, type RgbaImage } from './image.ts';

/** How much a pixel counts at some distance from a sample. Distances are in pixels of the coarser image. */
export interface ScaleFilter {
  radius: number;
  weight(distance: number): number;
}

/** Sharp, with little ringing. */
export const catmullRom: ScaleFilter = {
  radius: 2,
  weight: (d) => (d < 1 ? (1.5 * d - 2.5) * d * d + 1 : ((-0.5 * d + 2.5) * d - 4) * d + 2),
};

interface Taps {
  first: number;
  weights: number[];
}

function nearestIndex(index: number, from: number, to: number): number {
  return Math.floor(((index + 0.5) * from) / to);
}

/** For each pixel along one side of the result, the source pixels that make it. */
function tapsAlong(from: number, to: number, { radius, weight }: ScaleFilter): Taps[] {
  const spread = Math.max(from / to, 1);
  return Array.from({ length: to }, (_, index) => {
    const centre = ((index + 0.5) * from) / to - 0.5;
    const first = Math.max(Math.ceil(centre - radius * spread), 0);
    const last = Math.min(Math.floor(centre + radius * spread), from - 1);
    const weights = Array.from({ length: last - first + 1 }, (_, tap) =>
      weight(Math.abs(first + tap - centre) / spread),
    );
    const total = weights.reduce((sum, value) => sum + value, 0);
    // A narrow filter can fall between two pixels.
    if (!(total > 0)) return { first: nearestIndex(index, from, to), weights: [1] };
    return { first, weights: weights.map((value) => value / total) };
  });
}

function scaleNearest(image: RgbaImage, result: RgbaImage): void {
  const from = pixelsOf(image);
  const to = pixelsOf(result);
  for (let y = 0, target = 0; y < result.height; y++) {
    const row = nearestIndex(y, image.height, result.height) * image.width;
    for (let x = 0; x < result.width; x++) to[target++] = from[row + nearestIndex(x, image.width, result.width)];
  }
}

/** Colours are weighted by alpha, so that those of transparent pixels cannot darken an outline. */
function scaleFiltered({ width, height, data }: RgbaImage, result: RgbaImage, filter: ScaleFilter): void {
  const columns = tapsAlong(width, result.width, filter);
  const output = new Uint8ClampedArray(result.data.buffer);
  const line = new Float32Array(width * 4);
  let target = 0;
  for (const rows of tapsAlong(height, result.height, filter)) {
    line.fill(0);
    rows.weights.forEach((weight, tap) => {
      for (let at = 0, source = (rows.first + tap) * width * 4; at < line.length; at += 4, source += 4) {
        const coverage = data[source + 3] * weight;
        line[at] += data[source] * coverage;
        line[at + 1] += data[source + 1] * coverage;
        line[at + 2] += data[source + 2] * coverage;
        line[at + 3] += coverage;
      }
    });
    for (const { first, weights } of columns) {
      let red = 0;
      let green = 0;
      let blue = 0;
      let alpha = 0;
      for (let tap = 0, at = first * 4; tap < weights.length; tap++, at += 4) {
        red += line[at] * weights[tap];
        green += line[at + 1] * weights[tap];
        blue += line[at + 2] * weights[tap];
        alpha += line[at + 3] * weights[tap];
      }
      if (alpha > 0.5) {
        output[target] = red / alpha;
        output[target + 1] = green / alpha;
        output[target + 2] = blue / alpha;
        output[target + 3] = alpha;
      }
      target += 4;
    }
  }
}

/** Resamples an image. One that already has the size is returned as it is. */
export function scaleImage(
  image: RgbaImage,
  { width, height }: Size,
  filter: ScaleFilter | 'nearest' = catmullRom,
): RgbaImage {
  if (width === image.width && height === image.height) return image;
  const result = createImage(width, height);
  if (filter === 'nearest') scaleNearest(image, result);
  else scaleFiltered(image, result, filter);
  return result;
}

/** The size, or the largest of the same shape within the limit. */
export function fitWithin({ width, height }: Size, limit: Size): Size {
  const scale = Math.min(1, limit.width / width, limit.height / height);
  return { width: Math.max(Math.round(width * scale), 1), height: Math.max(Math.round(height * scale), 1) };
}
