import { sortByName } from '../../atlas/names.ts';
import { type PackOptions, packRects } from '../../atlas/packing/pack-rects.ts';
import { leastCommonMultiple } from '../../atlas/packing/page-rules.ts';
import { TerrellaError } from '../../io/errors.ts';
import type { Rect, Size } from '../../math/rect.ts';
import { groupBy } from '../collections.ts';
import type { BuildContext } from './context.ts';
import type { Recipe } from './definition.ts';
import { listLines } from './list-lines.ts';
import { shownPath } from './paths.ts';
import { asSize, type Sprite } from './sprites.ts';

/** A place on a page, for one sprite or several identical ones. */
export interface Cell {
  sprites: Sprite[];
  rotated: boolean;
  /** Where the sprite's content goes. */
  bounds: Rect;
  /** The bounds with their extrusion. */
  outer: Rect;
}

export interface PageLayout extends Size {
  cells: Cell[];
}

/** The side of a block in every compressed format that is written. */
const BLOCK = 4;

const roundUp = (value: number, step: number) => Math.ceil(value / step) * step;

function packOptions(recipe: Recipe): PackOptions {
  const { powerOfTwo, square, multipleOf, padding, rotate, layout, sort, effort } = recipe;
  // Sprites that share a compressed block would stain each other.
  const align = Math.max(2 ** recipe.mipSafe, recipe.compression === 'none' ? 1 : BLOCK);
  const [max, min] = [asSize(recipe.maxSize), asSize(recipe.minSize ?? 1)];
  return {
    maxWidth: max.width,
    maxHeight: max.height,
    minWidth: min.width,
    minHeight: min.height,
    multipleOf: leastCommonMultiple(multipleOf, align),
    sort: sort === 'name' ? 'none' : sort,
    ...{ powerOfTwo, square, align, padding, rotate, layout, effort },
  };
}

function fitsAlone(size: Size, options: PackOptions): boolean {
  try {
    packRects([size], { ...options, effort: 0 });
    return true;
  } catch {
    return false;
  }
}

/** The packer knows rectangles by number. Users need the names of their files. */
function packOrNameMisfits(groups: Sprite[][], sizes: Size[], options: PackOptions) {
  try {
    return packRects(sizes, options);
  } catch (cause) {
    if (!(cause instanceof TerrellaError) || cause.code !== 'limit-exceeded') throw cause;
    const misfits = sizes.flatMap((size, index) =>
      fitsAlone(size, options)
        ? []
        : groups[index].map(({ path }) => `${shownPath(path)} needs ${size.width}×${size.height}`),
    );
    if (misfits.length === 0) throw cause;
    const advice = 'Raise the maximum size, or set a maximum sprite size to leave such sprites out';
    const message = `Too large for a page of at most ${options.maxWidth}×${options.maxHeight}. ${advice}:`;
    throw new TerrellaError('limit-exceeded', message + listLines(misfits), { cause });
  }
}

/** Decides where each sprite goes. */
export async function layOut(sprites: Sprite[], { recipe, cache }: BuildContext): Promise<PageLayout[]> {
  const ordered = recipe.sort === 'none' ? sprites : sortByName(sprites);
  const groups = recipe.deduplicate ? groupBy(ordered, ({ identity }) => identity) : ordered.map((sprite) => [sprite]);

  // At the deepest safe level a texel covers `texel` pixels. Each sprite owns whole texels, and a ring of them around
  // it for bilinear filtering to reach into.
  const texel = 2 ** recipe.mipSafe;
  const gutter = recipe.mipSafe > 0 ? roundUp(Math.max(recipe.extrude, 1), texel) : recipe.extrude;
  const outerSize = ({ width, height }: Size) => ({
    width: roundUp(width + 2 * gutter, texel),
    height: roundUp(height + 2 * gutter, texel),
  });

  const sizes = groups.map(([{ content }]) => outerSize(content));
  const options = packOptions(recipe);
  const packed = await cache.remember(['layout', sizes, options], () => packOrNameMisfits(groups, sizes, options));

  const pages = packed.pages.map((size): PageLayout => ({ ...size, cells: [] }));
  packed.rects.forEach(({ page, x, y, rotated }, index) => {
    const { width, height } = groups[index][0].content;
    const size = rotated ? { width: height, height: width } : { width, height };
    const bounds = { x: x + gutter, y: y + gutter, ...size };
    pages[page].cells.push({ sprites: groups[index], rotated, bounds, outer: { x, y, ...outerSize(size) } });
  });
  return pages;
}
