import { premultiplyPixel } from '../../../atlas/premultiply.ts';
import { TerrellaError } from '../../../io/errors.ts';
import { clamp } from '../../../math/scalar.ts';
import { COMPRESSION } from './decompress.ts';
import { TAG } from './directories.ts';
import type { Band, TiffImage } from './tiff-image.ts';

export const PHOTOMETRIC = { whiteIsZero: 0, blackIsZero: 1, rgb: 2, palette: 3, mask: 4, cmyk: 5, yCbCr: 6 };
const EXTRA_SAMPLE = { premultipliedAlpha: 1, alpha: 2 };

/** How the bands of an image make a colour. */
export interface ColorModel {
  /** The bands to read. Alpha, if there is any, comes last. */
  bands: number[];
  toColors(bands: Band[], count: number): Uint32Array<ArrayBuffer>;
}

export async function colorModelOf(
  image: TiffImage,
  coarsest: TiffImage,
  noData: number | undefined,
  warn: (message: string) => void,
): Promise<ColorModel> {
  const { directory, bandCount, bits } = image;
  const photometric = directory.number(TAG.photometric, PHOTOMETRIC.blackIsZero);
  const extras = Array.from(directory.numbers(TAG.extraSamples));
  // A fourth band is often near infrared, so only one that is marked as alpha counts.
  const alphaAt = extras.findIndex((kind) => kind === EXTRA_SAMPLE.alpha || kind === EXTRA_SAMPLE.premultipliedAlpha);
  const alphaBands = alphaAt < 0 ? [] : [bandCount - extras.length + alphaAt];
  const available = bandCount - alphaBands.length;
  const isPalette = photometric === PHOTOMETRIC.palette;
  const channels = photometric === PHOTOMETRIC.cmyk ? 4 : available >= 3 && !isPalette ? 3 : 1;

  const isRawYCbCr = photometric === PHOTOMETRIC.yCbCr && directory.number(TAG.compression, 1) !== COMPRESSION.jpeg;
  if (photometric > PHOTOMETRIC.yCbCr || isRawYCbCr || channels > available) {
    const message = `its colour model (${photometric}) is not supported. Convert it with gdal_translate -co PHOTOMETRIC=RGB.`;
    throw new TerrellaError('unsupported', message, { file: directory.source.name });
  }
  if (available > channels)
    warn(`of its ${bandCount} bands, the first ${channels === 1 ? 'is' : `${channels} are`} shown.`);

  const colorBands = [0, 1, 2, 3].slice(0, channels);
  let [low, high] = [0, 2 ** bits - 1];
  if (!isPalette && (bits > 8 || image.type === 'int8')) {
    [low, high] = await usualRange(coarsest, colorBands, noData);
    warn(
      `its ${bits}-bit values are stretched from ${+low.toPrecision(5)} (black) to ${+high.toPrecision(5)} (white).`,
    );
  }
  const gain = 255 / (high - low);
  const toByte = (value: number) => clamp(Math.round((value - low) * gain), 0, 255);
  const paint = painterFor(image, photometric, channels, toByte);
  const opaque = image.type.startsWith('uint') ? 2 ** bits - 1 : 255;
  const isPremultiplied = extras[alphaAt] === EXTRA_SAMPLE.premultipliedAlpha;
  const missing = image.type === 'float32' && noData !== undefined ? Math.fround(noData) : noData;

  return {
    bands: [...colorBands, ...alphaBands],
    toColors(bands, count) {
      const colors = new Uint32Array(count);
      const values = new Float64Array(bands.length);
      for (let index = 0; index < count; index++) {
        let isMissing = true;
        for (let band = 0; band < bands.length; band++) {
          const { samples, offset, stride } = bands[band];
          values[band] = samples[offset + index * stride];
          if (band < channels && values[band] !== missing && !Number.isNaN(values[band])) isMissing = false;
        }
        if (isMissing) continue;
        const alpha = alphaAt < 0 ? 255 : clamp(Math.round((values[channels] / opaque) * 255), 0, 255);
        const color = paint(values) | (alpha << 24);
        colors[index] = isPremultiplied ? color : premultiplyPixel(color);
      }
      return colors;
    },
  };
}

/** A function from a pixel's values to its red, green and blue bytes. */
function painterFor(
  { directory }: TiffImage,
  photometric: number,
  channels: number,
  toByte: (value: number) => number,
): (values: Float64Array) => number {
  const rgb = (red: number, green: number, blue: number) => red | (green << 8) | (blue << 16);
  if (photometric === PHOTOMETRIC.palette) {
    const map = Array.from(directory.numbers(TAG.colorMap));
    const size = map.length / 3;
    // The standard asks for 16 bits, but some writers store 8.
    const shift = map.some((value) => value > 255) ? 8 : 0;
    const palette = Uint32Array.from({ length: size }, (_, at) =>
      rgb(map[at] >> shift, map[at + size] >> shift, map[at + 2 * size] >> shift),
    );
    return (values) => palette[values[0]];
  }
  if (photometric === PHOTOMETRIC.yCbCr) {
    return (values) => {
      const blue = values[1] - 128;
      const red = values[2] - 128;
      return rgb(
        toByte(values[0] + 1.402 * red),
        toByte(values[0] - 0.344136 * blue - 0.714136 * red),
        toByte(values[0] + 1.772 * blue),
      );
    };
  }
  if (channels === 4) {
    const light = (ink: number, black: number) => Math.round(((255 - toByte(ink)) * (255 - toByte(black))) / 255);
    return (values) => rgb(light(values[0], values[3]), light(values[1], values[3]), light(values[2], values[3]));
  }
  if (channels === 3) return (values) => rgb(toByte(values[0]), toByte(values[1]), toByte(values[2]));
  return photometric === PHOTOMETRIC.whiteIsZero
    ? (values) => (255 - toByte(values[0])) * 0x010101
    : (values) => toByte(values[0]) * 0x010101;
}

const SAMPLED_CHUNKS = 25;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** The span of all but the darkest and brightest 2% of a sample, since sensors use little of their 16 bits. */
async function usualRange(image: TiffImage, bands: number[], noData: number | undefined): Promise<[number, number]> {
  const columns = Math.ceil(image.width / image.chunkWidth);
  const chunks = Array.from(Array(columns * Math.ceil(image.height / image.chunkHeight)).keys(), (index) => [
    index % columns,
    Math.floor(index / columns),
  ]).filter(([column, row]) => !image.isEmpty(column, row));
  // One from each of equal runs, and from a different part of each. Every nth could all lie in one column.
  const picks = Array.from({ length: SAMPLED_CHUNKS }, (_, run) =>
    Math.floor(((run + ((run * GOLDEN_RATIO) % 1)) * chunks.length) / SAMPLED_CHUNKS),
  );
  const sampled = chunks.length > SAMPLED_CHUNKS ? [...new Set(picks)].map((pick) => chunks[pick]) : chunks;
  const values: number[] = [];
  for (const [column, row] of sampled) {
    const width = Math.min(image.chunkWidth, image.width - column * image.chunkWidth);
    const count = width * image.rowsIn(row);
    for (const { samples, offset, stride } of await image.readBands(column, row, bands, {})) {
      for (let index = 0; index < count; index += Math.ceil(count / 4001)) {
        const value = samples[offset + (Math.floor(index / width) * image.chunkWidth + (index % width)) * stride];
        if (Number.isFinite(value) && value !== noData && value !== Math.fround(noData ?? Number.NaN))
          values.push(value);
      }
    }
  }
  const sorted = Float64Array.from(values).sort();
  const [low = 0, high = 0] = [0.02, 0.98].map((share) => sorted[Math.floor(share * sorted.length)]);
  return high > low ? [low, high] : [Math.min(low, 0), Math.max(high, 1)];
}
