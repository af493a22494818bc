import type { Size } from '../../math/rect.ts';
import type { Recipe } from './definition.ts';
import { shownPath } from './paths.ts';
import type { Variant } from './variant.ts';

export interface PageReport {
  /** Its name in the output folder. */
  file: string;
  width: number;
  height: number;
  scale: number;
  /** The share of the page that sprites cover, from 0 to 1. Padding and extrusion count as empty. */
  occupancy: number;
  /** The size of the file. */
  bytes: number;
}

/** What a build did. With several scales, pages and memory are those of all the scales together. */
export interface AtlasReport {
  name: string;
  output: string;
  sprites: number;
  /** How many of the sprites share the place of an identical one. */
  duplicates: number;
  pages: PageReport[];
  /** The share of all the pages that sprites cover, from 0 to 1. */
  occupancy: number;
  /** The GPU memory for each source as an uncompressed texture of its own, and for the pages. */
  gpuBytes: { before: number; after: number };
  /** The sources that are larger than `maxSpriteSize`. */
  leftOut: { file: string; width: number; height: number }[];
  /** The name of every page and metadata file in the output folder. */
  files: string[];
  /** Those of `files` that this build changed. */
  written: string[];
  /** How many sources had to be decoded. */
  decoded: number;
  warnings: string[];
}

const totalArea = (sizes: Size[]) => sizes.reduce((sum, { width, height }) => sum + width * height, 0);

/** GPUs pad three channels to four. The two universal formats count as what they are usually transcoded to. */
function bytesPerPixel({ compression, channels }: Recipe): number {
  if (compression === 'none') return channels === 1 ? 1 : 4;
  if (compression === 'bc1' || compression === 'pvrtc1') return 0.5;
  return channels < 4 && (compression === 'etc2' || compression === 'etc1s') ? 0.5 : 1;
}

export function summarize(variants: Variant[], recipe: Recipe) {
  const [{ table, oversized, layouts: firstLayouts }] = variants;
  const layouts = variants.flatMap((variant) => variant.layouts);
  const occupancyOf = (pages: typeof layouts) =>
    totalArea(pages.flatMap(({ cells }) => cells.map(({ bounds }) => bounds))) / totalArea(pages);
  const files = variants.flatMap(({ pages, metadata }) => [...pages, ...metadata]);
  const withMipmaps = (bytes: number) => Math.round(recipe.mipmaps === 'none' ? bytes : (bytes * 4) / 3);
  return {
    sprites: table.sprites.length,
    duplicates: table.sprites.length - firstLayouts.flatMap(({ cells }) => cells).length,
    pages: variants.flatMap(({ table, layouts, pages }) =>
      table.pages.map((page, index): PageReport => {
        return { ...page, scale: table.scale, occupancy: occupancyOf([layouts[index]]), bytes: pages[index].size };
      }),
    ),
    occupancy: occupancyOf(layouts),
    gpuBytes: {
      before: withMipmaps(4 * totalArea(variants.flatMap((variant) => variant.table.sprites))),
      after: withMipmaps(bytesPerPixel(recipe) * totalArea(layouts)),
    },
    leftOut: oversized.map(({ path, width, height }) => ({ file: shownPath(path), width, height })),
    files: files.map(({ name }) => name),
    written: files.filter(({ bytes }) => bytes).map(({ name }) => name),
  };
}
