import type { RgbaImage } from '../../../atlas/image.ts';
import { messageOf, TerrellaError } from '../../../io/errors.ts';
import { openSharp, toRgba } from '../../../io/sharp.ts';
import { decodeText } from '../../../io/text.ts';
import { decodePng, readPngHeader } from './decode-png.ts';

/** 512 MiB once decoded. */
const MAX_PIXELS = 2 ** 27;

/** An image of which only the header has been read. */
export interface OpenedImage {
  width: number;
  height: number;
  /** Of an animation or a file of several pages, only the first frame is decoded. */
  frames: number;
  /** A drawing is rendered at `size`. Any other image comes at its own size. */
  decode(size?: { width: number; height: number }): Promise<RgbaImage>;
}

/** The text of an SVG in UTF-8, the only encoding that its renderer detects. */
function svgText(bytes: Buffer): string | undefined {
  if (!/^\s*</.test(decodeText(bytes.subarray(0, 256)))) return undefined;
  return decodeText(bytes).replace(/^\s*(<\?xml[^>]*>)?/, '');
}

async function openWithSharp(bytes: Buffer): Promise<OpenedImage> {
  const svg = svgText(bytes);
  const input = svg === undefined ? bytes : Buffer.from(svg);
  const { autoOrient, pages = 1, space } = await openSharp(input, { limitInputPixels: false }).metadata();
  // The renderer takes an inch for 72 pixels, where browsers and drawing programs take it for 96.
  const zoom = svg && /<svg\b[^>]*?\swidth\s*=\s*["'][\d.\s]+(mm|cm|in|pt|pc)/.test(svg) ? 96 / 72 : 1;
  const [width, height] = [autoOrient.width, autoOrient.height].map((side) => Math.round(side * zoom));

  return {
    width,
    height,
    frames: pages,
    async decode(size = { width, height }) {
      const decoder = openSharp(input, { autoOrient: true, ignoreIcc: space !== 'cmyk', limitInputPixels: false });
      if (svg !== undefined) decoder.resize(size.width, size.height, { fit: 'fill' });
      return toRgba(decoder);
    },
  };
}

function unreadable(file: string, bytes: Buffer, cause: unknown): TerrellaError {
  let reason = messageOf(cause)
    .split('\n')[0]
    .replace(/(?<![\s.:])[\s.:]+$/, '');
  if (bytes.length === 0) reason = 'the file is empty';
  else if (bytes.toString('latin1', 0, 24).startsWith('version https://git-lfs')) reason = 'it is a Git LFS pointer';
  else if (/unsupported image format/.test(reason)) reason = 'it is not PNG, JPEG, WebP, GIF, AVIF, TIFF or SVG';
  return new TerrellaError('invalid-data', `cannot read this image (${reason}). Replace or remove it.`, {
    file,
    cause,
  });
}

/** Refuses a size that would exhaust the memory, before any is taken. */
export function checkImageSize({ width, height }: { width: number; height: number }, file: string): void {
  if (width * height <= MAX_PIXELS) return;
  const message = `${width}×${height} is more than the limit of ${MAX_PIXELS.toLocaleString('en')} pixels an image.`;
  throw new TerrellaError('limit-exceeded', message, { file });
}

/**
 * Reads the header of a PNG, JPEG, WebP, GIF, AVIF, TIFF or SVG, whatever its name ends in. Decoding keeps the stored
 * values, as game engines do: colour profiles are not applied. `file` names the image in errors.
 */
export async function openImage(contents: Uint8Array, file: string): Promise<OpenedImage> {
  const bytes = Buffer.from(contents.buffer, contents.byteOffset, contents.length);
  const fail = (cause: unknown): never => {
    throw unreadable(file, bytes, cause);
  };
  const open = async (): Promise<OpenedImage> => {
    const png = readPngHeader(bytes);
    // Exif data may say that the picture lies on its side, which only sharp attends to.
    if (!png || png.hasExif) return openWithSharp(bytes);
    return { width: png.width, height: png.height, frames: png.frames, decode: () => decodePng(bytes, png) };
  };
  const { width, height, frames, decode } = await open().catch(fail);
  return {
    width,
    height,
    frames,
    async decode(size) {
      checkImageSize({ width, height }, file);
      if (size) checkImageSize(size, file);
      return decode(size).catch(fail);
    },
  };
}

/** Decodes an image to 8-bit RGBA. See {@link openImage}. */
export async function decodeImage(contents: Uint8Array, file: string): Promise<RgbaImage> {
  return (await openImage(contents, file)).decode();
}
