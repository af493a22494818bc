import { createImage, pixelsOf, type RgbaImage } from '../../atlas/image.ts';
import { scaleImage } from '../../atlas/scale-image.ts';
import type { Size } from '../../math/rect.ts';
import { mipLevels } from '../texture/mipmaps.ts';

/** A texture's image, as it is in the file or as it is planned. No pixels are held, so a model may have many. */
export interface Picture extends Size {
  name: string;
  /** Of the file that it came from. */
  format: string;
  /** Whether the texture still holds this very image, so that it need not be encoded again. */
  isStored: boolean;
  isOpaque: boolean;
  /** Whether all its pixels are the same. */
  isSolid: boolean;
  /** Set if the GPU holds it compressed. */
  blocks?: { bytes: number; levels: number };
  pixels(): Promise<RgbaImage>;
}

/** Four bytes a pixel, or so many for each block of 4×4, at every level down to one pixel. */
export function gpuBytesOf({ width, height, blocks }: Size & Pick<Picture, 'blocks'>, mipmapped: boolean): number {
  const levels = blocks?.levels ?? (mipmapped ? Infinity : 1);
  let bytes = 0;
  for (let level = 0; level < levels && Math.max(width, height) >> level > 0; level++) {
    const [across, down] = [Math.max(width >> level, 1), Math.max(height >> level, 1)];
    bytes += blocks ? Math.ceil(across / 4) * Math.ceil(down / 4) * blocks.bytes : 4 * across * down;
  }
  return bytes;
}

export function isSolid(image: RgbaImage): boolean {
  const pixels = pixelsOf(image);
  return pixels.every((pixel) => pixel === pixels[0]);
}

/** Halves as a GPU makes mipmaps, so that the result looks as the original did from afar, and filters the rest. */
function resampleOpaque(image: RgbaImage, size: Size, isColor: boolean): RgbaImage {
  const fits = ({ width, height }: Size) => width >= size.width && height >= size.height;
  if (!fits({ width: image.width >> 1, height: image.height >> 1 })) return scaleImage(image, size);
  return scaleImage(mipLevels(image, isColor ? 'gamma-correct' : 'plain').findLast(fits) ?? image, size);
}

/** Alpha is resampled apart from colour. In a model it may be data, or be ignored, and colours under it still count. */
function resample(image: RgbaImage, size: Size, isColor: boolean): RgbaImage {
  const [colors, alphas] = [createImage(image.width, image.height), createImage(image.width, image.height)];
  colors.data.set(image.data);
  for (let at = 3; at < image.data.length; at += 4) {
    alphas.data[at - 3] = image.data[at];
    alphas.data[at] = colors.data[at] = 255;
  }
  const result = resampleOpaque(colors, size, isColor);
  const { data } = resampleOpaque(alphas, size, false);
  for (let at = 3; at < data.length; at += 4) result.data[at] = data[at - 3];
  return result;
}

export function resizePicture(picture: Picture, size: Size, isColor: boolean): Picture {
  const { width, height } = size;
  const pixels = async () => {
    const image = await picture.pixels();
    if (picture.isSolid) return scaleImage(image, size, 'nearest');
    return (picture.isOpaque ? resampleOpaque : resample)(image, size, isColor);
  };
  return { ...picture, width, height, isStored: false, pixels };
}
