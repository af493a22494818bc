import { TerrellaError } from '../../io/errors.ts';
import { openSharp } from '../../io/sharp.ts';
import { imageCodecs } from '../image-codecs.ts';

/** Interleaved samples: grey, grey and alpha, colour, or colour and alpha. Only PNG takes 16 bits. */
export interface Samples {
  width: number;
  height: number;
  channels: 1 | 2 | 3 | 4;
  data: Uint8Array | Uint16Array;
}

function openSamples({ width, height, channels, data }: Samples) {
  const deep = data instanceof Uint16Array;
  const space = channels < 3 ? (deep ? 'grey16' : 'b-w') : deep ? 'rgb16' : 'srgb';
  return openSharp(data, { raw: { width, height, channels }, limitInputPixels: false }).toColourspace(space);
}

function checkSides({ width, height }: Samples, format: string, longest: number): void {
  if (Math.max(width, height) <= longest) return;
  const message = `A ${format} file is at most ${longest} pixels on a side, not ${width}×${height}. Lower the page size.`;
  throw new TerrellaError('limit-exceeded', message);
}

/** `smallest` spends several times as long for a few percent. */
export async function encodePng(samples: Samples, smallest = false): Promise<Uint8Array> {
  const { width, height, channels, data } = samples;
  // On atlas pages this encoder matches sharp's size in three quarters of the time.
  if (channels === 4 && data instanceof Uint8Array && !smallest) {
    const { CompressionType, FilterType, Transformer } = imageCodecs();
    const options = { compressionType: CompressionType.Default, filterType: FilterType.Adaptive };
    return Transformer.fromRgbaPixels(data, width, height).png(options);
  }
  return openSamples(samples)
    .png({ adaptiveFiltering: true, compressionLevel: smallest ? 9 : 6 })
    .toBuffer();
}

/** Lossless if there is no `quality`. */
export async function encodeWebp(samples: Samples, quality?: number): Promise<Uint8Array> {
  checkSides(samples, 'WebP', 16383);
  // Without `exact`, the encoder would overwrite the colours that were bled under transparent pixels.
  const options = quality === undefined ? { lossless: true } : { quality: atLeastOne(quality), smartSubsample: true };
  return openSamples(samples)
    .webp({ ...options, exact: true })
    .toBuffer();
}

export async function encodeJpeg(samples: Samples, quality: number): Promise<Uint8Array> {
  checkSides(samples, 'JPEG', 65500);
  // Halved colour resolution would smear one sprite into the next.
  return openSamples(samples)
    .jpeg({ quality: atLeastOne(quality), chromaSubsampling: '4:4:4' })
    .toBuffer();
}

function atLeastOne(quality: number): number {
  return Math.max(Math.round(quality), 1);
}
