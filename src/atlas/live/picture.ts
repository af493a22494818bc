import { TerrellaError } from '../../io/errors.ts';
import type { Size } from '../../math/rect.ts';
import { refuse } from '../arguments.ts';
import type { RgbaImage } from '../image.ts';
import type { Atlas } from '../read-atlas.ts';
import { fitWithin, scaleImage } from '../scale-image.ts';
import { type ImageDataLike, toImage } from './options.ts';

/** A sprite of a built atlas, by name. */
interface SpriteSource {
  atlas: Atlas;
  sprite: string;
}

/** A string is a URL, and in Node also a path. */
export type ImageSource =
  | string
  | URL
  | Blob
  | ImageDataLike
  | SpriteSource
  | ImageBitmap
  | HTMLImageElement
  | HTMLCanvasElement
  | OffscreenCanvas;

/** What a source shows. The size is its natural one, which `image` may not have. */
export interface Picture extends Size {
  image: RgbaImage;
  premultiplied?: boolean;
}

export function pictureOfPixels(pixels: ImageDataLike, limit: Size): Picture {
  const image = toImage(pixels);
  return { width: image.width, height: image.height, image: scaleImage(image, fitWithin(image, limit)) };
}

export function pictureOfSprite({ atlas, sprite }: SpriteSource, limit: Size): Picture {
  if (typeof atlas?.pixels !== 'function') refuse('atlas', 'what loadAtlas gives', atlas);
  const image = atlas.pixels(sprite);
  const natural = { width: image.width / atlas.scale, height: image.height / atlas.scale };
  const size = fitWithin(image, limit);
  if (size.width === image.width && size.height === image.height) {
    return { ...natural, image, premultiplied: atlas.premultiplied };
  }
  if (atlas.premultiplied) {
    // Scaling weights colours by alpha itself.
    const data = new Uint8ClampedArray(image.data.buffer);
    for (let at = 0; at < data.length; at++) if (at % 4 < 3) data[at] *= 255 / (data[at | 3] || 255);
  }
  return { ...natural, image: scaleImage(image, size) };
}

/** Making a canvas takes longer than reading an icon from it, so small images share one. */
const SPARE_SIDE = 128;
let spare: OffscreenCanvas | undefined;

/** Reads back whatever a canvas can draw, at this size. */
export function rasterize(drawable: CanvasImageSource, { width, height }: Size): RgbaImage {
  const isSmall = Math.max(width, height) <= SPARE_SIDE;
  const canvas = isSmall ? (spare ?? new OffscreenCanvas(SPARE_SIDE, SPARE_SIDE)) : new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) throw new TerrellaError('unavailable', 'The browser has no canvas to spare.');
  context.imageSmoothingQuality = 'high';
  context.clearRect(0, 0, width, height);
  context.drawImage(drawable, 0, 0, width, height);
  try {
    const image = toImage(context.getImageData(0, 0, width, height));
    if (isSmall) spare = canvas;
    return image;
  } catch (cause) {
    // A canvas that has drawn from another origin can never be read again.
    spare = undefined;
    const message = 'The image is from another origin. Serve it with CORS, and set crossOrigin on its element.';
    throw new TerrellaError('unavailable', message, { cause });
  }
}
