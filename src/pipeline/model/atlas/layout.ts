import { packRects } from '../../../atlas/packing/pack-rects.ts';
import type { Rect, Size } from '../../../math/rect.ts';
import type { UvMatrix } from '../../../model/model-data.ts';
import { quantileOf } from '../../collections.ts';
import { atlasLimit, type OptimizeOptions } from '../options.ts';
import { pixelsRead, type Tile, type View } from './tiles.ts';

/** A tile's place on a sheet, gutter included. */
export interface Cell extends Rect {
  tile: Tile;
}

/** One layout, which the pages of all slots share. */
export interface Sheet extends Size {
  gutter: number;
  cells: Cell[];
}

/** An eighth of the side of most of the textures, within bounds. */
function gutterFor(tiles: Tile[], { gutter }: OptimizeOptions): number {
  const sides = tiles.flatMap(({ views }) => views.map(pixelsRead)).map(({ width, height }) => Math.max(width, height));
  const side = quantileOf(sides, 0.75) ?? 0;
  return gutter ?? (side < 48 ? 4 : side < 96 ? 8 : 16);
}

/** The pixels of a view's plane that a cell shows. Coordinates that stray by under half a pixel end in the gutter. */
export function windowOf({ low, high, resolution }: View, gutter: number): Rect {
  const [[x, width], [y, height]] = [resolution.width, resolution.height].map((scale, axis) => {
    const first = Math.floor((low[axis] * scale + 0.5) / gutter);
    const end = Math.max(Math.ceil((high[axis] * scale - 0.5) / gutter), first + 1);
    return [(first - 1) * gutter, (end - first + 2) * gutter];
  });
  return { x, y, width, height };
}

/**
 * Cells lie on a grid of twice the gutter. Down to the mipmap level at which the gutter is one pixel, a tile then has the
 * very pixels that its texture would have had. One level further, it still has none of its neighbours'. A tile that
 * ends up alone on a sheet, or fits on none, is left out.
 */
export function layOut(family: Tile[], options: OptimizeOptions): Sheet[] {
  const gutter = gutterFor(family, options);
  const step = 2 * gutter;
  const stepsAlong = ({ views }: Tile, side: keyof Size) =>
    Math.max(1, ...views.map((view) => Math.ceil(windowOf(view, gutter)[side] / step)));
  const inPixels = ({ width, height }: Size) => ({ width: width * step, height: height * step });

  const limit = 2 * Math.floor(atlasLimit(options) / step / 2);
  const sizes = family
    .map((tile) => ({ tile, width: stepsAlong(tile, 'width'), height: stepsAlong(tile, 'height') }))
    .filter(({ width, height }) => Math.max(width, height) <= limit);
  if (sizes.length < 2) return [];
  const square = family.some(({ isIsotropic }) => isIsotropic);
  const { pages, rects } = packRects(sizes, { maxWidth: limit, maxHeight: limit, multipleOf: 2, square, effort: 0.4 });

  const sheets = pages.map((page): Sheet => ({ ...inPixels(page), gutter, cells: [] }));
  for (const [index, { page, x, y }] of rects.entries()) {
    sheets[page].cells.push({ tile: sizes[index].tile, x: x * step, y: y * step, ...inPixels(sizes[index]) });
  }
  return sheets.filter(({ cells }) => cells.length > 1);
}

/** From a primitive's own coordinates to those on the sheet. */
export function sheetMatrixOf(sheet: Sheet, cell: Cell, view: View): UvMatrix {
  const window = windowOf(view, sheet.gutter);
  const [across, down] = [view.resolution.width / sheet.width, view.resolution.height / sheet.height];
  const [left, top] = [(cell.x - window.x) / sheet.width, (cell.y - window.y) / sheet.height];
  const [a, b, c, d, e, f] = view.matrix;
  return [across * a, down * b, across * c, down * d, across * e + left, down * f + top];
}
