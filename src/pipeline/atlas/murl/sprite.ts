import { resolve } from 'node:path';
import { extrudeImage } from '../../../atlas/extrude.ts';
import { cropImage, pasteImage, type RgbaImage, rotateImage } from '../../../atlas/image.ts';
import type { Rect } from '../../../math/rect.ts';
import { readBytes } from '../paths.ts';
import { composePage, type Rgba } from '../stages/compose.ts';
import { checkImageSize, openImage } from '../stages/decode.ts';
import { type CropOrigin, findCrop } from './crop.ts';
import type { Source } from './find-images.ts';
import type { Output } from './output-config.ts';
import { applyScale } from './scale.ts';

/** In pixels of the page, with y up as in a scene. */
export interface Shift {
  x: number;
  y: number;
}

export interface Sprite extends Source {
  /** All that goes on the page: the image and its margin. */
  cell: RgbaImage;
  /** The part of the cell that is drawn. */
  frame: Rect;
  /** How far to move the frame to undo the crop. */
  cropShift: Shift;
  /** How far to move the frame to centre the image, where the raster added an odd number of pixels. */
  rasterShift: Shift;
}

/** A vector after a quarter turn, or none. */
export function turned({ x, y }: Shift, turn: 'CW' | 'CCW' | undefined): Shift {
  return turn === 'CW' ? { x: y, y: -x } : turn === 'CCW' ? { x: -y, y: x } : { x, y };
}

/** Gives the pixels that are all but invisible a colour, and leaves their alpha. */
function applyMatte({ data }: RgbaImage, color: Rgba | undefined, threshold: number): void {
  if (!color) return;
  const rgb = color.slice(0, 3);
  for (let at = 0; at < data.length; at += 4) if (data[at + 3] <= threshold) data.set(rgb, at);
}

/** The colour of empty space that has been filled and then matted. */
export function backdrop(fill: Rgba = [0, 0, 0, 0], matte?: Rgba, threshold = 0): Rgba {
  return matte && fill[3] <= threshold ? [matte[0], matte[1], matte[2], fill[3]] : fill;
}

/** The borders along one axis of the page. */
function bordersAlong(axis: 'X' | 'Y', { rule }: Source, { page, packing }: Output) {
  const position = packing[`positionRaster${axis}`] ?? 1;
  const ownMargin = rule.borders[`margin${axis}`];
  const margin = position * (ownMargin ?? page.borders[`margin${axis}`] ?? 0);
  const border = (name: `${'render' | 'repeat'}Border${'X' | 'Y'}`, fallback: number) => {
    const own = rule.borders[name];
    const size = own ?? page.borders[name] ?? fallback;
    // An image that narrows its margin narrows the default borders with it.
    if (size <= margin || (own === undefined && ownMargin !== undefined)) return Math.min(size, margin);
    return (own === undefined ? page : rule).tag.fail(`${name} is ${size}, and must fit into the margin of ${margin}.`);
  };
  // The border is repeated before the image is turned, so it changes axis with it.
  const repeatAxis = (axis === 'X') === (rule.rotate === undefined) ? 'X' : 'Y';
  return {
    margin,
    hidden: margin - border(`renderBorder${axis}`, margin),
    repeat: border(`repeatBorder${repeatAxis}`, 0),
    raster: position * (packing[`sizeRaster${axis}`] ?? 1),
  };
}

/** Crops, mattes, scales, repeats the border, rotates, and adds the margin, which is the original tool's order. */
export async function loadSprite(source: Source, output: Output, cropOrigin: CropOrigin): Promise<Sprite> {
  const { rule, path } = source;
  const file = await openImage(readBytes(resolve(path)), path);
  if (file.frames > 1) rule.tag.warn(`${path} has ${file.frames} frames, of which only the first is packed.`);
  const whole = await file.decode();

  const crop = findCrop(whole, source, cropOrigin);
  checkImageSize(crop, path);
  const cropped = cropImage(whole, crop);
  applyMatte(cropped, rule.matteColor, rule.matteThreshold);
  const scaled = applyScale(cropped, source);

  const [across, down] = [bordersAlong('X', source, output), bordersAlong('Y', source, output)];
  const image = rule.rotate ? rotateImage(scaled, rule.rotate === 'CW' ? 'clockwise' : 'counterclockwise') : scaled;
  const width = Math.ceil((image.width + 2 * across.margin) / across.raster) * across.raster;
  const height = Math.ceil((image.height + 2 * down.margin) / down.raster) * down.raster;
  checkImageSize({ width, height }, path);
  const [left, top] = [(width - image.width) >> 1, (height - image.height) >> 1];
  const cell = composePage({ width, height }, [], backdrop(rule.fillColor, rule.matteColor, rule.matteThreshold));
  const border = { left: across.repeat, right: across.repeat, top: down.repeat, bottom: down.repeat };
  pasteImage(cell, extrudeImage(image, border), left - across.repeat, top - down.repeat);

  const offCenter = {
    x: ((crop.x + (crop.width - whole.width) / 2) * scaled.width) / crop.width,
    y: (-(crop.y + (crop.height - whole.height) / 2) * scaled.height) / crop.height,
  };
  return {
    ...source,
    cell,
    frame: { x: across.hidden, y: down.hidden, width: width - 2 * across.hidden, height: height - 2 * down.hidden },
    cropShift: crop.centered ? { x: 0, y: 0 } : turned(offCenter, rule.rotate),
    rasterShift: { x: (width - image.width) / 2 - left, y: top - (height - image.height) / 2 },
  };
}
