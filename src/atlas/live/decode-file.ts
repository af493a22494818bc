import { type Bytes, readWhole } from '../../io/byte-source.ts';
import { messageOf, TerrellaError } from '../../io/errors.ts';
import { openFile, type Source, toFileRef } from '../../io/file-ref.ts';
import { HttpClient } from '../../io/http/http-client.ts';
import { inNode } from '../../io/node.ts';
import { openSharp, toRgba } from '../../io/sharp.ts';
import type { Size } from '../../math/rect.ts';
import { fitWithin } from '../scale-image.ts';
import { type Picture, pictureOfPixels, rasterize } from './picture.ts';

/** SVG is drawn at twice its size: sharp on dense screens, and its first mipmap is the natural size. */
const SVG_DENSITY = 2;
/** What CSS gives an image that states no size. */
const DEFAULT_SIZE = { width: 300, height: 150 };

/** The name of a file, and the way from a name that it mentions to a source. */
export function locateFiles(source: string | URL): { name: string; beside(file: string): string } {
  const first = toFileRef(source);
  if ('path' in first) return { name: first.path, beside: (path) => path };
  const url = 'url' in first ? first.url : '';
  const name = first.name.replaceAll('/', ' ');
  // These are names, not URLs: a # or a % in one means nothing.
  const encode = (file: string) => file.split('/').map(encodeURIComponent).join('/');
  return { name, beside: (file) => (file === name ? url : new URL(encode(file), url).href) };
}

export async function readFile(source: Source, signal?: AbortSignal): Promise<Bytes> {
  const file = toFileRef(source);
  if (!('url' in file)) return readWhole(await openFile(file));
  const bytes = await new HttpClient(file.name).get(file.url, (body) => body, { signal });
  if (bytes) return bytes;
  throw new TerrellaError('not-found', 'the server has no such file. Check the URL.', { file: file.name });
}

/** The opening tag of an SVG file. Servers and Blobs often give the wrong type, so it is the bytes that tell. */
function svgTagOf(bytes: Bytes): string | undefined {
  const head = new TextDecoder().decode(bytes.subarray(0, 65_536));
  return /^\s*<[?!s]/.test(head) && !/^\s*<!doctype html/i.test(head) ? /<svg[\s>][^>]*/.exec(head)?.[0] : undefined;
}

/** Many icons have only a view box. A browser would make each of them 150 pixels high. */
function viewBoxSize(tag: string): Size | undefined {
  if (/\s(width|height)\s*=\s*["'][^"'%]+["']/.test(tag)) return undefined;
  const numbers = /\sviewBox\s*=\s*["']\s*([^"']*)/.exec(tag)?.[1] ?? '';
  const [, , width, height] = numbers.split(/[\s,]+/).map(Number);
  return width > 0 && height > 0 ? { width, height } : undefined;
}

/** Sharp works on threads of its own. */
async function decodeInNode(bytes: Bytes, limit: Size): Promise<Picture> {
  const density = svgTagOf(bytes) ? SVG_DENSITY : 1;
  const pixels = await toRgba(openSharp(bytes, { density: 72 * density, ignoreIcc: true, autoOrient: true }));
  const { image } = pictureOfPixels(pixels, limit);
  return { width: pixels.width / density, height: pixels.height / density, image };
}

/** Browsers decode and resize a Blob off the main thread. */
async function decodeBitmap(blob: Blob, limit: Size): Promise<Picture> {
  let bitmap = await createImageBitmap(blob, { colorSpaceConversion: 'none' });
  try {
    const { width, height } = bitmap;
    const size = fitWithin(bitmap, limit);
    if (size.width !== width || size.height !== height) {
      bitmap.close();
      const resize = { resizeWidth: size.width, resizeHeight: size.height, resizeQuality: 'high' } as const;
      bitmap = await createImageBitmap(blob, { colorSpaceConversion: 'none', ...resize });
    }
    return { width, height, image: rasterize(bitmap, size) };
  } finally {
    bitmap.close();
  }
}

/** Only an image element can draw SVG. It runs no script and follows no link. */
async function decodeSvg(bytes: Bytes, tag: string, limit: Size): Promise<Picture> {
  if (typeof Image === 'undefined') throw new Error('a worker cannot draw SVG');
  const element = new Image();
  element.src = URL.createObjectURL(new Blob([bytes], { type: 'image/svg+xml' }));
  try {
    await element.decode();
    const { width, height } = viewBoxSize(tag) ?? naturalSize(element);
    const size = fitWithin({ width: width * SVG_DENSITY, height: height * SVG_DENSITY }, limit);
    return { width, height, image: rasterize(element, size) };
  } finally {
    URL.revokeObjectURL(element.src);
  }
}

function naturalSize({ naturalWidth: width, naturalHeight: height }: HTMLImageElement): Size {
  return width > 0 && height > 0 ? { width, height } : DEFAULT_SIZE;
}

function undecodable(file: string, cause: unknown): TerrellaError {
  if (cause instanceof TerrellaError) return cause;
  const reason = messageOf(cause).split('\n')[0].replace(/\.$/, '');
  return new TerrellaError('invalid-data', `the image is damaged, or of an unknown format (${reason}).`, {
    file,
    cause,
  });
}

export async function decodeFile(source: Source, limit: Size, signal?: AbortSignal): Promise<Picture> {
  const bytes = await readFile(source, signal);
  signal?.throwIfAborted();
  try {
    if (inNode) return await decodeInNode(bytes, limit);
    const tag = svgTagOf(bytes);
    return await (tag ? decodeSvg(bytes, tag, limit) : decodeBitmap(new Blob([bytes]), limit));
  } catch (cause) {
    throw undecodable(toFileRef(source).name, cause);
  }
}

export async function decodeElement(element: HTMLImageElement, limit: Size): Promise<Picture> {
  try {
    await element.decode();
  } catch (cause) {
    throw undecodable(element.src ? toFileRef(element.src).name : 'an image element without src', cause);
  }
  const size = naturalSize(element);
  return { ...size, image: rasterize(element, fitWithin(size, limit)) };
}
