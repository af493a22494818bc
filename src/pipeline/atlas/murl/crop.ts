import type { RgbaImage } from '../../../atlas/image.ts';
import type { Rect } from '../../../math/rect.ts';
import { visibleBounds } from '../stages/trim.ts';
import type { Source } from './find-images.ts';

/** Where `cropCenter` is measured from. It runs right and down. */
export type CropOrigin = 'middle' | 'corner';

export interface Crop extends Rect {
  /** Whether the crop is built around a centre that the user chose, which is then meant to be the sprite's. */
  centered: boolean;
}

/** The part of an image to keep. It may reach outside the image. */
export function findCrop(image: RgbaImage, { rule, path }: Source, origin: CropOrigin): Crop {
  const { width, height } = image;
  const { cropLeft, cropTop, cropRight, cropBottom, cropSizeX, cropSizeY, cropCenterX, cropCenterY, cropThreshold } =
    rule.crop;

  if ((cropLeft ?? cropTop ?? cropRight ?? cropBottom) !== undefined) {
    const edge = (at: number, side: number) => (at < 0 ? side + at : at);
    const [x, y] = [edge(cropLeft ?? 0, width), edge(cropTop ?? 0, height)];
    const [right, bottom] = [edge(cropRight || width, width), edge(cropBottom || height, height)];
    if (right <= x || bottom <= y) rule.tag.fail(`the crop leaves nothing of ${path}, which is ${width}×${height}.`);
    return { x, y, width: right - x, height: bottom - y, centered: false };
  }

  const centered = (cropCenterX ?? cropCenterY) !== undefined;
  const center = (at: number | undefined, side: number) =>
    at !== undefined && origin === 'corner' ? at : side / 2 + (at ?? 0);
  const [centerX, centerY] = [center(cropCenterX, width), center(cropCenterY, height)];
  if (centerX < 0 || centerX >= width || centerY < 0 || centerY >= height) {
    rule.tag.warn(`the crop center lies outside ${path}. It is measured from the ${origin}; see --crop-origin.`);
  }
  const around = (sizeX: number, sizeY: number): Crop => {
    const [x, y] = [Math.floor(centerX - sizeX / 2), Math.floor(centerY - sizeY / 2)];
    return { x, y, width: sizeX, height: sizeY, centered };
  };

  if (cropSizeX || cropSizeY) return around(cropSizeX || width, cropSizeY || height);
  if (cropThreshold === undefined) return { x: 0, y: 0, width, height, centered: false };
  const visible = visibleBounds(image, cropThreshold);
  // An engine cannot draw an empty rectangle, so a blank image keeps one pixel.
  if (!visible) return around(1, 1);
  if (!centered) return { ...visible, centered };
  const span = (middle: number, start: number, length: number) => 2 * Math.max(middle - start, start + length - middle);
  return around(span(centerX, visible.x, visible.width), span(centerY, visible.y, visible.height));
}
