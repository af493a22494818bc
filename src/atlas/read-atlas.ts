import { TerrellaError } from '../io/errors.ts';
import { folderOf } from '../io/file-names.ts';
import { cropImage, type RgbaImage, rotateImage } from './image.ts';
import { sortByName } from './names.ts';
import { parseMetadata, type Sheet } from './parse-metadata.ts';
import { seededRandom } from './random.ts';
import type { AtlasSprite, AtlasTable } from './table.ts';
import { scatterSprites, type TilingMaskOptions } from './tiling-mask.ts';

/** An atlas with its pages in memory. */
export interface Atlas extends AtlasTable {
  /** The sprite of this name, or at this index of `sprites`. */
  sprite(key: string | number): AtlasSprite;
  /** The same seed picks the same sprite, however the atlas was packed. */
  randomSprite(seed: number | string): AtlasSprite;
  /** A copy of a sprite as it was before packing: upright, and at its untrimmed size. */
  pixels(sprite: AtlasSprite | string | number): RgbaImage;
  /** A grey image of sprites scattered by chance, which tiles without a seam. */
  tilingMask(options: TilingMaskOptions): RgbaImage;
}

/** How {@link readAtlas} gets at files. Each is given a path made by joining a name to the metadata's folder. */
export interface AtlasReader {
  bytes(file: string): Promise<Uint8Array>;
  image(file: string): Promise<RgbaImage>;
}

function checkSheet({ size, sprites }: Sheet, image: RgbaImage, file: string): void {
  const outside = sprites.find(({ bounds }) => {
    return bounds.x + bounds.width > image.width || bounds.y + bounds.height > image.height;
  });
  const resized = size && (size.width !== image.width || size.height !== image.height);
  if (!resized && !outside) return;
  const claim = resized ? `says ${size.width}×${size.height}` : `puts ${outside?.name} outside it`;
  const message = `the page is ${image.width}×${image.height}, but its metadata ${claim}. Build the atlas again.`;
  throw new TerrellaError('invalid-data', message, { file });
}

function createAtlas(table: AtlasTable, images: RgbaImage[], file: string): Atlas {
  const byName = new Map<string, AtlasSprite>();
  for (const sprite of table.sprites) {
    const name = sprite.name.normalize();
    if (byName.has(name)) throw new TerrellaError('invalid-data', `two sprites are called ${name}.`, { file });
    byName.set(name, sprite);
  }

  const sprite = (key: string | number) => {
    const found = typeof key === 'string' ? byName.get(key.normalize()) : table.sprites[key];
    if (found) return found;
    throw new TerrellaError('not-found', `none of its ${byName.size} sprites is ${JSON.stringify(key)}.`, { file });
  };
  const pixels = (key: AtlasSprite | string | number) => {
    const { page, bounds, rotated, content, width, height } = typeof key === 'object' ? key : sprite(key);
    const stored = cropImage(images[page], bounds);
    const upright = rotated ? rotateImage(stored, 'counterclockwise') : stored;
    return cropImage(upright, { x: -content.x, y: -content.y, width, height });
  };
  return {
    ...table,
    sprite,
    pixels,
    randomSprite: (seed) => sprite(Math.floor(seededRandom(seed)() * byName.size)),
    tilingMask: (options) => scatterSprites(byName.size, pixels, options),
  };
}

/**
 * Reads an atlas in any of the JSON formats, with the pages that it links to. In Node, `openAtlas` from
 * `terrella/pipeline` supplies the reader.
 */
export async function readAtlas(file: string, reader: AtlasReader): Promise<Atlas> {
  const folder = folderOf(file);
  const sheets: Sheet[] = [];
  const files = new Set([file]);
  for (const next of files) {
    for (const sheet of parseMetadata(await reader.bytes(next), next)) {
      sheets.push(sheet);
      for (const link of sheet.links) files.add(folder + link);
    }
  }

  const images = await Promise.all(sheets.map(({ image }) => reader.image(folder + image)));
  for (const [page, sheet] of sheets.entries()) checkSheet(sheet, images[page], folder + sheet.image);
  const table = {
    pages: images.map(({ width, height }, page) => ({ file: sheets[page].image, width, height })),
    sprites: sortByName(sheets.flatMap(({ sprites }, page) => sprites.map((sprite) => ({ ...sprite, page })))),
    animations: new Map(sheets.flatMap(({ animations }) => animations)),
    scale: sheets[0].scale,
    premultiplied: sheets[0].premultiplied,
  };
  return createAtlas(table, images, file);
}
