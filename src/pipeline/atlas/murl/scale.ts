import { isOpaque, type RgbaImage } from '../../../atlas/image.ts';
import { type ScaleFilter, scaleImage } from '../../../atlas/scale-image.ts';
import type { Size } from '../../../math/rect.ts';
import { checkImageSize } from '../stages/decode.ts';
import type { Source } from './find-images.ts';

export function tent(radius: number): ScaleFilter {
  return { radius, weight: (distance) => 1 - distance / radius };
}

/** Alpha is dropped, not blended away: what shows in its place is for the matte colour to say. */
export function withoutAlpha(image: RgbaImage): RgbaImage {
  return { ...image, data: image.data.map((sample, at) => (at % 4 === 3 ? 255 : sample)) };
}

/** Scaling weighs colours by alpha, and so forgets the matte under transparent pixels. This puts it back. */
export function scaleWithMatte(image: RgbaImage, size: Size, filter: ScaleFilter): RgbaImage {
  const scaled = scaleImage(image, size, filter);
  if (scaled === image || isOpaque(scaled)) return scaled;
  const { data } = scaled;
  const hidden = scaleImage(withoutAlpha(image), size, filter).data;
  for (let at = 0; at < data.length; at += 4) if (data[at + 3] === 0) data.set(hidden.subarray(at, at + 3), at);
  return scaled;
}

function gaussian(radius: number, sigma: number): ScaleFilter {
  return { radius, weight: (distance) => Math.exp((-distance * distance) / (2 * sigma * sigma)) };
}

/** Scales an image as its rule says. Along each side, a size takes the place of a factor, and 0 keeps the side. */
export function applyScale(image: RgbaImage, { rule, path }: Source): RgbaImage {
  const { sizeX, sizeY, scaleFactorX, scaleFactorY, filterType, filterWidth, filterSigma = 1 } = rule.scale;
  const scaled = (side: number, size?: number, factor = 1) =>
    size === undefined ? Math.max(1, Math.round(side * factor)) : size || side;
  const size = { width: scaled(image.width, sizeX, scaleFactorX), height: scaled(image.height, sizeY, scaleFactorY) };
  checkImageSize(size, path);

  if (filterType === 'GAUSSIAN') return scaleWithMatte(image, size, gaussian(filterWidth ?? 3, filterSigma));
  if (filterType !== 'LINEAR') return scaleWithMatte(image, size, tent(filterWidth ?? 1));
  // LINEAR blends the two nearest pixels however far it shrinks, so each side needs a filter of its own.
  const across = scaleWithMatte(image, { ...size, height: image.height }, tent(Math.min(size.width / image.width, 1)));
  return scaleWithMatte(across, size, tent(Math.min(size.height / image.height, 1)));
}
