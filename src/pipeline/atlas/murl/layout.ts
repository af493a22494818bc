import { type PackOptions, type PackResult, packRects } from '../../../atlas/packing/pack-rects.ts';
import { PageRules } from '../../../atlas/packing/page-rules.ts';
import { TerrellaError } from '../../../io/errors.ts';
import type { Size } from '../../../math/rect.ts';
import { listLines } from '../list-lines.ts';
import type { Output } from './output-config.ts';
import type { Sprite } from './sprite.ts';

export interface PlacedSprite extends Sprite {
  page: number;
  pageSize: Size;
  /** The corner of the cell. */
  x: number;
  y: number;
}

export interface Layout {
  pages: Size[];
  /** In input order. */
  sprites: PlacedSprite[];
}

const SORTS = {
  MAX_SIDE: 'max-side',
  WIDTH: 'width',
  HEIGHT: 'height',
  AREA: 'area',
  ID_ASCENDING: 'none',
  ID_DESCENDING: 'none',
  NONE: 'none',
} as const;

function rowOptions({ page }: Output): PackOptions {
  const { tag, sizeX, sizeY } = page;
  if (!sizeX || !sizeY) return tag.fail('packing="LEFT_TO_RIGHT" needs sizeX and sizeY on the output <Image>.');
  if (page.multiFiles) tag.warn('packing="LEFT_TO_RIGHT" makes only one image.', 'multiFiles');
  return { layout: 'rows', minWidth: sizeX, maxWidth: sizeX, minHeight: sizeY, maxHeight: sizeY };
}

function binOptions({ page, packing }: Output): PackOptions {
  const { powerOfTwo = true, sizeRasterX = 1, sizeRasterY = 1 } = page;
  const { order, positionRasterX = 1, positionRasterY = 1 } = packing;
  // Cells are multiples of the raster. Placed in order, they stay on it unaided; the search has one `align` for both axes.
  const even = positionRasterX === positionRasterY;
  return {
    maxWidth: page.sizeX || undefined,
    maxHeight: page.sizeY || undefined,
    minWidth: page.minSizeX,
    minHeight: page.minSizeY,
    powerOfTwo,
    multipleOf: powerOfTwo ? 1 : { width: sizeRasterX, height: sizeRasterY },
    square: page.variants.some(({ encoding }) => encoding.pixelFormat.blocks === 'pvrtc1'),
    align: even ? positionRasterX : 1,
    sort: order ? SORTS[order] : even ? undefined : 'max-side',
  };
}

function largestPage(options: PackOptions, { page }: Output): Size {
  try {
    return new PageRules(options).largestPage;
  } catch (error) {
    if (error instanceof TerrellaError) page.tag.fail(error.message);
    throw error;
  }
}

/** The packer prefers the wider of two equal pages, so it is given the mirror image of the problem. */
function packPreferringTall(sizes: Size[], options: PackOptions): PackResult {
  const mirror = ({ width, height }: Size) => ({ width: height, height: width });
  const { maxWidth, maxHeight, minWidth, minHeight, multipleOf, sort } = options;
  const { pages, rects } = packRects(sizes.map(mirror), {
    ...options,
    ...{ maxWidth: maxHeight, maxHeight: maxWidth, minWidth: minHeight, minHeight: minWidth },
    multipleOf: typeof multipleOf === 'object' ? mirror(multipleOf) : multipleOf,
    sort: sort === 'width' ? 'height' : sort === 'height' ? 'width' : sort,
  });
  return { pages: pages.map(mirror), rects: rects.map((rect) => ({ ...rect, x: rect.y, y: rect.x })) };
}

export function layOut(sprites: Sprite[], output: Output): Layout {
  const { page, packing } = output;
  const options = packing.inRows ? rowOptions(output) : binOptions(output);
  const largest = largestPage(options, output);
  const limit = [page.sizeX && `${largest.width} wide`, page.sizeY && `${largest.height} high`]
    .filter(Boolean)
    .join(' and ');
  const refuse = (problem: string, culprits: Sprite[]): never => {
    const lines = culprits.map(({ path, cell }) => `${path} takes ${cell.width}×${cell.height}`);
    return page.tag.fail(`the image is at most ${limit}, ${problem}:${listLines(lines)}`, undefined, 'limit-exceeded');
  };
  const oversized = sprites.filter(({ cell }) => cell.width > largest.width || cell.height > largest.height);
  if (oversized.length > 0) refuse('which is too small. Raise its size for', oversized);

  const direction = packing.inRows
    ? 0
    : packing.order === 'ID_ASCENDING'
      ? 1
      : packing.order === 'ID_DESCENDING'
        ? -1
        : 0;
  const queue = sprites
    .map((sprite, index) => ({ sprite, index, id: sprite.id }))
    .sort((a, b) => direction * (a.id < b.id ? -1 : a.id > b.id ? 1 : 0));
  const pack = page.horizontalFirst === false && !packing.inRows ? packPreferringTall : packRects;
  const { pages, rects } = pack(
    queue.map(({ sprite }) => sprite.cell),
    options,
  );
  const placed: PlacedSprite[] = new Array(sprites.length);
  for (const [turn, { sprite, index }] of queue.entries()) {
    const { page, x, y } = rects[turn];
    placed[index] = { ...sprite, page, pageSize: pages[page], x, y };
  }

  if (pages.length > 1 && (packing.inRows || !page.multiFiles)) {
    const advice = `Raise its size${packing.inRows ? '' : ', or set multiFiles="yes",'} for`;
    refuse(
      `and is full. ${advice}`,
      placed.filter((sprite) => sprite.page > 0),
    );
  }
  return { pages, sprites: placed };
}
