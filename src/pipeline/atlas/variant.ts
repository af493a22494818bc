import type { BuiltTable } from '../../atlas/formats/format.ts';
import { metadataFormats } from '../../atlas/formats/metadata-formats.ts';
import { findAnimations, sortByName } from '../../atlas/names.ts';
import { pageStem } from '../../atlas/table.ts';
import { mapConcurrently } from '../../io/concurrency.ts';
import { TerrellaError } from '../../io/errors.ts';
import { encodeTexture, textureExtension } from '../texture/encode-texture.ts';
import { encodeQuickPng } from '../texture/quick-png.ts';
import type { BuildContext } from './context.ts';
import { type Recipe, textureOptions } from './definition.ts';
import type { Source } from './find-sources.ts';
import { layOut, type PageLayout } from './layout.ts';
import { listLines } from './list-lines.ts';
import type { OutputFile, OutputFolder } from './output-folder.ts';
import { drawCells, drawingStyle } from './pages.ts';
import { shownPath } from './paths.ts';
import { loadSprites, type OversizedSource } from './sprites.ts';
import { composePage } from './stages/compose.ts';

/** An atlas at one scale, encoded but not yet written. */
export interface Variant {
  table: BuiltTable;
  layouts: PageLayout[];
  pages: OutputFile[];
  metadata: OutputFile[];
  oversized: OversizedSource[];
}

/** As many as Node's thread pool has threads. */
const PAGES_AT_ONCE = 4;
/** A hurried page keeps those threads busy by itself. The second takes over while the first is finished off. */
const HURRIED_PAGES_AT_ONCE = 2;

function tabulate(name: string, scale: number, layouts: PageLayout[], recipe: Recipe): BuiltTable {
  const { channels, filter } = recipe;
  const sprites = sortByName(
    layouts.flatMap(({ cells }, page) =>
      cells.flatMap(({ sprites, bounds, rotated }) =>
        sprites.map(({ name, width, height, content, opaque }) => {
          return { name, width, height, content, page, bounds, rotated, opaque: opaque || channels < 4 };
        }),
      ),
    ),
  );
  return {
    ...{ name, scale, sprites, channels, filter },
    pages: layouts.map(({ width, height }, page) => {
      return { file: pageStem(name, page, scale) + textureExtension(recipe.imageFormat), width, height };
    }),
    animations: findAnimations(recipe.animations ? sprites.map((sprite) => sprite.name) : []),
    premultiplied: recipe.premultiply,
    mipmaps: recipe.mipmaps !== 'none' || recipe.mipSafe > 0,
  };
}

/** Compressing large pages is most of a build, so that is done thoroughly only when full effort is asked for. */
function isHurried({ width, height }: PageLayout, { imageFormat, channels, effort }: Recipe): boolean {
  return imageFormat === 'png' && channels === 4 && effort < 1 && width * height > 2 ** 20;
}

/** A page is drawn and encoded only if something on it has changed, or its file has. */
async function encodePages(table: BuiltTable, layouts: PageLayout[], folder: OutputFolder, context: BuildContext) {
  const { recipe, cache, progress } = context;
  const options = textureOptions(recipe);
  async function encode(layout: PageLayout): Promise<Uint8Array[]> {
    const placements = await drawCells(layout, recipe);
    if (isHurried(layout, recipe)) return encodeQuickPng(layout, placements);
    return [await encodeTexture(composePage(layout, placements), options)];
  }

  let done = 0;
  progress('encoding', done, layouts.length);
  const atOnce = isHurried(layouts[0], recipe) ? HURRIED_PAGES_AT_ONCE : PAGES_AT_ONCE;
  return mapConcurrently(layouts, atOnce, async (layout, index): Promise<OutputFile> => {
    const { file: name, width, height } = table.pages[index];
    const contents = layout.cells.map(({ sprites, ...place }) => [sprites[0].identity, place]);
    let encoded: OutputFile | undefined;
    const known = await cache.remember(
      ['page', name, width, height, contents, drawingStyle(recipe), options, isHurried(layout, recipe)],
      async () => {
        encoded = folder.stage(name, ...(await encode(layout)));
        return { digest: encoded.digest, size: encoded.size };
      },
      ({ digest }) => folder.holds(name, digest),
    );
    progress('encoding', ++done, layouts.length);
    return encoded ?? { name, ...known };
  });
}

export async function buildVariant(
  { name, scale, sources, folder }: { name: string; scale: number; sources: Source[]; folder: OutputFolder },
  context: BuildContext,
): Promise<Variant> {
  const { recipe, warn, progress } = context;
  const { sprites, oversized } = await loadSprites(sources, scale / recipe.sourceScale, context);
  if (sprites.length === 0) {
    const files = listLines(oversized.map(({ path, width, height }) => `${shownPath(path)} is ${width}×${height}`));
    throw new TerrellaError('limit-exceeded', `Every image is larger than the maximum sprite size:${files}`);
  }

  progress('packing', 0, 1);
  const layouts = await layOut(sprites, context);
  const table = tabulate(name, scale, layouts, recipe);
  const texts = metadataFormats[recipe.format].write(table, warn);
  const metadata = texts.map(({ name, text }) => folder.stage(name, Buffer.from(text)));
  return { table, layouts, metadata, oversized, pages: await encodePages(table, layouts, folder, context) };
}
