import { createImage, type RgbaImage } from '../../../atlas/image.ts';
import { imageCodecs } from '../../image-codecs.ts';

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
const [IHDR, ACTL, EXIF, IEND] = ['IHDR', 'acTL', 'eXIf', 'IEND'].map((type) => Buffer.from(type).readInt32BE());

/** What the chunks of a PNG say, or nothing if the bytes are not a PNG. */
export function readPngHeader(bytes: Buffer): PngHeader | undefined {
  if (!SIGNATURE.equals(bytes.subarray(0, 8))) return undefined;
  const header = { width: 0, height: 0, bitDepth: 0, frames: 1, hasExif: false };
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let chunk = 8; chunk + 12 <= bytes.length; ) {
    const end = chunk + 12 + view.getUint32(chunk);
    if (end > bytes.length) break;
    const type = view.getInt32(chunk + 4);
    if (type === IHDR) {
      header.width = view.getUint32(chunk + 8);
      header.height = view.getUint32(chunk + 12);
      header.bitDepth = bytes[chunk + 16];
    } else if (type === ACTL) header.frames = view.getUint32(chunk + 8);
    else if (type === EXIF) header.hasExif = true;
    else if (type === IEND) return header;
    chunk = end;
  }
  throw new Error('the PNG is cut short');
}

/** Sprites are many and small, and for a small PNG this decoder takes a twentieth of the time that sharp does. */
export async function decodePng(bytes: Buffer, { width, height, bitDepth }: PngHeader): Promise<RgbaImage> {
  const { Transformer } = imageCodecs();
  const decoder = new Transformer(bytes);
  const raw = width * height <= TINY_PIXELS ? decoder.rawPixelsSync() : await decoder.rawPixels();
  const samples =
    bitDepth === 16
      ? new Uint8Array(new Uint16Array(new Uint8Array(raw).buffer).map((value) => Math.round(value / 257)))
      : new Uint8Array(raw.buffer, raw.byteOffset, raw.length);
  const channels = samples.length / (width * height);
  if (channels === 4) return { width, height, data: samples };

  const image = createImage(width, height);
  widen(samples, channels, image.data);
  return image;
}

/** Grey, grey and alpha, or colour, as RGBA. */
function widen(samples: Uint8Array, channels: number, rgba: Uint8Array): void {
  const out = new DataView(rgba.buffer);
  const colourStep = channels === 3 ? 1 : 0;
  const opaque = channels === 2 ? 0 : 255;
  for (let from = 0, to = 0; from < samples.length; from += channels, to += 4) {
    const colour = samples[from] | (samples[from + colourStep] << 8) | (samples[from + 2 * colourStep] << 16);
    out.setInt32(to, colour | ((samples[from + channels - 1] | opaque) << 24), true);
  }
}
