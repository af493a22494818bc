import { createImage, type RgbaImage } from '../../atlas/image.ts';
import { toLinear, toSrgb } from '../../model/material.ts';
import type { TextureOptions } from './types.ts';

/** Takes stored values, from 0 to 255, to the scale on which they are averaged and back. */
interface Transfer {
  decoded: Float64Array;
  encode(value: number): number;
}

const PLAIN: Transfer = { decoded: Float64Array.from({ length: 256 }, (_, value) => value), encode: (value) => value };

const SRGB: Transfer = {
  decoded: PLAIN.decoded.map((value) => toLinear(value / 255)),
  encode: (light) => 255 * toSrgb(light),
};

/** How much of a pixel of the half-sized image each of its source pixels covers. Along an odd side there are three. */
function shares(position: number, length: number): number[] {
  if (length === 1) return [1];
  if (length % 2 === 0) return [0.5, 0.5];
  const half = length >> 1;
  return [(half - position) / length, half / length, (position + 1) / length];
}

/**
 * A box filter, which reads nothing outside the pixel that it makes, so gutters between sprites hold. Colours count by
 * their alpha, or hidden ones would tint the outlines. Where all are hidden they count equally, which keeps a bleed.
 */
function halve({ width, height, data }: RgbaImage, { decoded, encode }: Transfer, premultiplied: boolean): RgbaImage {
  const half = createImage(Math.max(width >> 1, 1), Math.max(height >> 1, 1));
  const columns = Array.from({ length: half.width }, (_, x) => shares(x, width));
  const sums = new Float64Array(3);
  for (let y = 0, target = 0; y < half.height; y++) {
    const rows = shares(y, height);
    for (let x = 0; x < half.width; x++, target += 4) {
      let coverage = 0;
      let totalWeight = 0;
      for (let row = 0; row < rows.length; row++) {
        for (let column = 0; column < columns[x].length; column++) {
          const source = 4 * ((2 * y + row) * width + 2 * x + column);
          const alpha = data[source + 3];
          const share = rows[row] * columns[x][column];
          const weight = share * (alpha || 1e-9);
          const gain = premultiplied && alpha > 0 ? 255 / alpha : 1;
          for (let channel = 0; channel < 3; channel++) {
            sums[channel] += weight * decoded[Math.min(Math.round(data[source + channel] * gain), 255)];
          }
          coverage += share * alpha;
          totalWeight += weight;
        }
      }
      const alpha = Math.round(coverage);
      for (let channel = 0; channel < 3; channel++) {
        half.data[target + channel] = Math.round(
          encode(sums[channel] / totalWeight) * (premultiplied ? alpha / 255 : 1),
        );
        sums[channel] = 0;
      }
      half.data[target + 3] = alpha;
    }
  }
  return half;
}

/** The image, and with mipmaps each half of it down to one pixel. */
export function mipLevels(image: RgbaImage, mipmaps: TextureOptions['mipmaps'], premultiplied = false): RgbaImage[] {
  const levels = [image];
  if (mipmaps === 'none') return levels;
  for (let level = image; level.width > 1 || level.height > 1; levels.push(level)) {
    level = halve(level, mipmaps === 'gamma-correct' ? SRGB : PLAIN, premultiplied);
  }
  return levels;
}
