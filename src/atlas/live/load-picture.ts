import { TerrellaError } from '../../io/errors.ts';
import type { Size } from '../../math/rect.ts';
import { refuse } from '../arguments.ts';
import { type Atlas, readAtlas } from '../read-atlas.ts';
import { fitWithin } from '../scale-image.ts';
import { type ImageSource, type Picture, pictureOfPixels, pictureOfSprite, rasterize } from './picture.ts';

const ANY_SIZE = { width: Number.POSITIVE_INFINITY, height: Number.POSITIVE_INFINITY };

/** Those who only pack rectangles need not download the network code. */
const decoders = () => import('./decode-file.ts');

/** What is decoded already comes at once, so that it shows in the frame that first asks for it. */
export function loadPicture(source: ImageSource, limit: Size, signal: AbortSignal): Picture | Promise<Picture> {
  if (typeof source === 'string' || source instanceof URL || source instanceof Blob) {
    return decoders().then(({ decodeFile }) => decodeFile(source, limit, signal));
  }
  if ('atlas' in source) return pictureOfSprite(source, limit);
  if ('data' in source) return pictureOfPixels(source, limit);
  if ('naturalWidth' in source) return decoders().then(({ decodeElement }) => decodeElement(source, limit));
  if (!('getContext' in source || 'close' in source)) {
    refuse('An image', 'a URL, a Blob, pixels, a canvas, a bitmap, an image element or { atlas, sprite }', source);
  }
  const { width, height } = source;
  if (width * height === 0) throw new TerrellaError('invalid-argument', 'The canvas is empty, or the bitmap closed.');
  return { width, height, image: rasterize(source, fitWithin(source, limit)) };
}

/**
 * Reads an atlas that `terrella atlas` built, by the URL of its JSON file; in Node also by its path.
 *
 * @example
 * live.addAtlas(await loadAtlas('sprites/atlas.json'));
 */
export async function loadAtlas(source: string | URL, { signal }: { signal?: AbortSignal } = {}): Promise<Atlas> {
  if (typeof source !== 'string' && !(source instanceof URL)) refuse('An atlas', 'a URL or a path', source);
  const { decodeFile, locateFiles, readFile } = await decoders();
  const { name, beside } = locateFiles(source);
  return readAtlas(name, {
    bytes: (file) => readFile(beside(file), signal),
    image: async (file) => (await decodeFile(beside(file), ANY_SIZE, signal)).image,
  });
}
