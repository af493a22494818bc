import { basename, join } from 'node:path';
import { mapConcurrently } from '../../../io/concurrency.ts';
import { DECODES_AT_ONCE } from '../sprites.ts';
import { composePage } from '../stages/compose.ts';
import { checkImageSize } from '../stages/decode.ts';
import type { Config } from './config.ts';
import type { CropOrigin } from './crop.ts';
import { findImages } from './find-images.ts';
import type { Origin } from './geometry.ts';
import { encodeImageFiles } from './image-files.ts';
import { type Layout, layOut } from './layout.ts';
import type { Output } from './output-config.ts';
import { type PageResource, writePackage, writeTextures } from './package-documents.ts';
import { save } from './save.ts';
import { backdrop, loadSprite } from './sprite.ts';
import { writeAtlases, writePlanes, writeSequences, type XmlFile } from './sprite-documents.ts';

/** The two conventions on which the original's manual is silent. */
export interface Conventions {
  origin: Origin;
  cropOrigin: CropOrigin;
}

export interface Generated extends Layout {
  /** The paths written. */
  files: string[];
}

async function drawPages({ pages, sprites }: Layout, output: Output, documents: XmlFile[]): Promise<PageResource[]> {
  const { stem, multiFiles } = output.page;
  const resources: PageResource[] = [];
  for (const [index, size] of pages.entries()) {
    const suffix = multiFiles && !output.packing.inRows ? `_${index}` : '';
    checkImageSize(size, stem + suffix);
    const cells = sprites.filter(({ page }) => page === index).map(({ cell, x, y }) => ({ image: cell, x, y }));
    const image = composePage(size, cells, backdrop(output.fillColor, output.matteColor));
    // atlas.png beside atlas.xml is natural, but two resources cannot share an id.
    const id = basename(stem) + suffix;
    const taken = output.packaging && documents.some((document) => document.id === id);
    resources.push({
      id: taken ? `${id}_image` : id,
      suffix,
      files: await encodeImageFiles(image, stem + suffix, output),
    });
  }
  return resources;
}

/** Makes all that a configuration asks for. Nothing is written unless everything can be. */
export async function generate(
  { file, root, images, output }: Config,
  { origin, cropOrigin }: Conventions,
): Promise<Generated> {
  const sources = images.flatMap(findImages);
  if (sources.length === 0) root.fail('there is no image to pack.', undefined, 'not-found');
  const sprites = await mapConcurrently(sources, DECODES_AT_ONCE, (source) => loadSprite(source, output, cropOrigin));
  const layout = layOut(sprites, output);

  // The XML comes before the pages, as its faults take no time to find.
  const planes = writePlanes(output, layout, origin);
  const sequences = writeSequences(output, layout, origin);
  const documents = [...writeAtlases(output, layout, origin), ...planes, ...sequences];
  const pages = await drawPages(layout, output, documents);
  documents.push(...writeTextures(output, pages, { planes, sequences }));
  documents.push(...writePackage(output, pages, documents));

  const files = [
    ...pages.flatMap((page) => page.files.map(({ name, bytes }) => ({ tag: output.page.tag, name, contents: bytes }))),
    ...documents.map(({ tag, name, text }) => ({ tag, name, contents: text })),
  ].map(({ name, ...rest }) => ({ ...rest, path: join(output.folder, name) }));
  await save(files, sources, file);
  return { ...layout, files: files.map(({ path }) => path) };
}
