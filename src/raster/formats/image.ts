import { type ByteSource, MAX_WHOLE_BYTES, readWhole } from '../../io/byte-source.ts';
import { lazily } from '../../io/concurrency.ts';
import { TerrellaError } from '../../io/errors.ts';
import { type ImageHeader, readImageHeader } from '../../io/image-header.ts';
import { levelInMemory, levelInOnePiece, type RasterReader, type ReaderContext } from '../reader.ts';
import { decodeImage, MAX_IMAGE_PIXELS, premultiply } from './decode-image.ts';

/** A larger image would push all else out of the cache and take seconds to come back, so it is kept aside instead. */
const MAX_CACHED_PIXELS = 2 ** 24;

const FORMAT_NAMES: Record<string, string> = { 'image/png': 'PNG', 'image/jpeg': 'JPEG', 'image/webp': 'WebP' };

/** From the header alone, so that a folder of images opens without decoding any. A JPEG's may follow much metadata. */
async function measure(source: ByteSource): Promise<ImageHeader> {
  for (let length = 4096; length <= MAX_WHOLE_BYTES; length *= 8) {
    const header = readImageHeader(await source.read(0, length));
    if (header) return header;
    if (length >= source.size) break;
  }
  throw new TerrellaError('invalid-data', 'the image is truncated, or its header is damaged.', { file: source.name });
}

export async function read({ source, options }: ReaderContext): Promise<RasterReader> {
  const file = source.name;
  const { mimeType, width, height } = await measure(source);
  if (width * height > MAX_IMAGE_PIXELS) {
    throw new TerrellaError(
      'limit-exceeded',
      `it is ${width} × ${height}, and may have ${MAX_IMAGE_PIXELS} pixels. Convert it with gdal_translate -of COG.`,
      { file },
    );
  }
  const decode = async () => {
    const image = await decodeImage(await readWhole(source), file);
    if (image.width !== width || image.height !== height) {
      throw new TerrellaError('invalid-data', 'the image is damaged: it is not of the size that its header gives.', {
        file,
      });
    }
    return image.data;
  };
  const kept = lazily(decode);
  const level =
    width * height <= MAX_CACHED_PIXELS
      ? levelInOnePiece(width, height, async () => premultiply(await decode(), options.noData))
      : levelInMemory(width, height, async (first, count) =>
          premultiply((await kept()).subarray(first * width * 4, (first + count) * width * 4), options.noData),
        );
  return { format: FORMAT_NAMES[mimeType], kind: 'imagery', isPlainImage: true, levels: [level] };
}
