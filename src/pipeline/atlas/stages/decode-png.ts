import { createImage, type RgbaImage } from '../../../atlas/image.ts';
import { requirePackage } from '../../../io/node.ts';

interface PngHeader {
  width: number;
  height: number;
  bitDepth: number;
  frames: number;
  hasExif: boolean;
}

/** Up to this size, the trip to another thread takes longer than the decoding. */
const TINY_PIXELS = 1024;
const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');

/** What the chunks of a PNG say, or nothing if the bytes are not a PNG. */
export function readPngHeader(bytes: Buffer): PngHeader | undefined {
  if (!SIGNATURE.equals(bytes.subarray(0, 8))) return undefined;
  const header = { width: 0, height: 0, bitDepth: 0, frames: 1, hasExif: false };
  for (let chunk = 8; chunk + 12 <= bytes.length; ) {
    const end = chunk + 12 + bytes.readUInt32BE(chunk);
    if (end > bytes.length) break;
    const type = bytes.toString('latin1', chunk + 4, chunk + 8);
    if (type === 'IHDR') {
      header.width = bytes.readUInt32BE(chunk + 8);
      header.height = bytes.readUInt32BE(chunk + 12);
      header.bitDepth = bytes[chunk + 16];
    } else if (type === 'acTL') header.frames = bytes.readUInt32BE(chunk + 8);
    else if (type === 'eXIf') header.hasExif = true;
    else if (type === 'IEND') return header;
    chunk = end;
  }
  throw new Error('the PNG is cut short');
}

/** Sprites are many and small, and for a small PNG this decoder takes a twentieth of the time that sharp does. */
export async function decodePng(bytes: Buffer, { width, height, bitDepth }: PngHeader): Promise<RgbaImage> {
  // Loaded at the first need, which a build with nothing changed never has.
  const { Transformer } = requirePackage<typeof import('@napi-rs/image')>('@napi-rs/image');
  const decoder = new Transformer(bytes);
  const raw = width * height <= TINY_PIXELS ? decoder.rawPixelsSync() : await decoder.rawPixels();
  const samples =
    bitDepth === 16
      ? new Uint8Array(new Uint16Array(new Uint8Array(raw).buffer).map((value) => Math.round(value / 257)))
      : new Uint8Array(raw.buffer, raw.byteOffset, raw.length);
  const channels = samples.length / (width * height);
  if (channels === 4) return { width, height, data: samples };

  const image = createImage(width, height);
  const colourStep = channels === 3 ? 1 : 0;
  for (let from = 0, to = 0; from < samples.length; from += channels, to += 4) {
    image.data[to] = samples[from];
    image.data[to + 1] = samples[from + colourStep];
    image.data[to + 2] = samples[from + 2 * colourStep];
    image.data[to + 3] = channels === 2 ? samples[from + 1] : 255;
  }
  return image;
}
