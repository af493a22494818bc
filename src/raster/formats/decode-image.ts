import { premultiplyPixel } from '../../atlas/premultiply.ts';
import { type Bytes, viewOf } from '../../io/byte-source.ts';
import { messageOf, TerrellaError } from '../../io/errors.ts';
import { withoutExif } from '../../io/exif.ts';
import { inNode } from '../../io/node.ts';
import { openSharp, toRgba } from '../../io/sharp.ts';

export const MAX_IMAGE_PIXELS = 2 ** 28;

export interface DecodedImage {
  width: number;
  height: number;
  /** RGBA, not premultiplied. */
  data: Uint8Array | Uint8ClampedArray;
}

/** Decodes PNG, JPEG or WebP with the platform's own decoder, leaving the stored values as they are. */
export async function decodeImage(bytes: Bytes, file: string, maxPixels = MAX_IMAGE_PIXELS): Promise<DecodedImage> {
  if (isCutShort(bytes))
    throw new TerrellaError('invalid-data', 'the image is truncated. Copy or download it again.', { file });
  try {
    return await (inNode ? decodeInNode : decodeInBrowser)(bytes, maxPixels);
  } catch (cause) {
    const message = `the image is damaged, or larger than ${maxPixels} pixels (${messageOf(cause).split('\n')[0]}).`;
    throw new TerrellaError('invalid-data', message, { file, cause });
  }
}

/** Browsers decode what there is of a broken download, and say nothing. */
function isCutShort(bytes: Bytes): boolean {
  const lastIndexOfMarker = (code: number) =>
    bytes.findLastIndex((byte, at) => byte === code && bytes[at - 1] === 0xff);
  if (bytes[0] === 0xff) return lastIndexOfMarker(0xd9) <= lastIndexOfMarker(0xda);
  if (bytes[0] !== 0x89) return false;
  const view = viewOf(bytes);
  for (let at = 8; at + 12 <= bytes.length; at += 12 + view.getUint32(at)) {
    if (view.getUint32(at + 4) === 0x49454e44) return false;
  }
  return true;
}

function decodeInNode(bytes: Bytes, maxPixels: number): Promise<DecodedImage> {
  return toRgba(openSharp(bytes, { limitInputPixels: maxPixels, ignoreIcc: true, failOn: 'error' }));
}

async function decodeInBrowser(bytes: Bytes, maxPixels: number): Promise<DecodedImage> {
  const bitmap = await createImageBitmap(new Blob([withoutExif(bytes)]), {
    colorSpaceConversion: 'none',
    premultiplyAlpha: 'none',
  });
  try {
    const { width, height } = bitmap;
    if (width * height > maxPixels) throw new RangeError(`${width} × ${height}`);
    // Canvases are limited in size, so a large image goes through a small one in pieces.
    const side = 4096;
    const canvas = new OffscreenCanvas(Math.min(side, width), Math.min(side, height));
    const context = canvas.getContext('2d', { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
    context.globalCompositeOperation = 'copy';
    const data = new Uint8ClampedArray(width * height * 4);
    for (let top = 0; top < height; top += side) {
      for (let left = 0; left < width; left += side) {
        context.drawImage(bitmap, -left, -top);
        const piece = context.getImageData(0, 0, Math.min(side, width - left), Math.min(side, height - top));
        for (let row = 0; row < piece.height; row++) {
          data.set(
            piece.data.subarray(row * piece.width * 4, (row + 1) * piece.width * 4),
            ((top + row) * width + left) * 4,
          );
        }
      }
    }
    return { width, height, data };
  } finally {
    bitmap.close();
  }
}

/** `noData` is the grey level, if any, that stands for no colour. */
export function premultiply(rgba: DecodedImage['data'], noData?: number): Uint32Array<ArrayBuffer> {
  const colors = new Uint32Array(rgba.length / 4);
  for (let index = 0, at = 0; index < colors.length; index++, at += 4) {
    const isMissing = rgba[at] === noData && rgba[at + 1] === noData && rgba[at + 2] === noData;
    if (isMissing) continue;
    colors[index] = premultiplyPixel(rgba[at] | (rgba[at + 1] << 8) | (rgba[at + 2] << 16) | (rgba[at + 3] << 24));
  }
  return colors;
}
