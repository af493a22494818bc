import type { RgbaImage } from '../../../atlas/image.ts';
import { rasterize } from '../../../atlas/live/picture.ts';
import { fitWithin } from '../../../atlas/scale-image.ts';
import type { Bytes } from '../../../io/byte-source.ts';
import { readImageHeader } from '../../../io/image-header.ts';
import { bitmapOf } from '../bitmap.ts';

/** An icon up to this size goes to the page as pixels. A larger one goes as its file, which takes less memory to keep. */
const SMALL_ICON_PIXELS = 64 * 64;
const LARGEST_CROP = { width: 512, height: 512 };

/** A bitmap needs a Blob, and each Blob takes several messages to another process. That is most of a small icon's cost. */
async function smallPngOf(data: Bytes): Promise<RgbaImage | undefined> {
  const header = readImageHeader(data);
  const isSmallPng = header?.mimeType === 'image/png' && header.width * header.height <= SMALL_ICON_PIXELS;
  if (!isSmallPng || typeof ImageDecoder === 'undefined') return undefined;
  const decoder = new ImageDecoder({ data, type: header.mimeType, colorSpaceConversion: 'none' });
  let frame: VideoFrame | undefined;
  try {
    frame = (await decoder.decode()).image;
    return rasterize(frame, fitWithin({ width: frame.displayWidth, height: frame.displayHeight }, LARGEST_CROP));
  } catch {
    // The other way then tells what is wrong with it.
    return undefined;
  } finally {
    frame?.close();
    decoder.close();
  }
}

/** `crop` is as a style has it. What a worker cannot decode, such as SVG, is left to the page. */
export async function iconOf(
  bytes: Bytes,
  name: string,
  crop: readonly number[] | undefined,
): Promise<File | RgbaImage> {
  const small = crop ? undefined : await smallPngOf(bytes);
  if (small) return small;
  const file = new File([bytes], name);
  const isWorthTrying = crop || file.size < SMALL_ICON_PIXELS * 8;
  const whole = isWorthTrying ? await bitmapOf(file, file.name).catch(() => undefined) : undefined;
  if (!whole) return file;
  const [left, bottom, wide, high] = crop ?? [0, 0, 0, 0];
  const width = Math.max(1, Math.ceil(Math.min(wide || whole.width, whole.width - left)));
  const height = Math.max(1, Math.ceil(Math.min(high || whole.height, whole.height - bottom)));
  const part = crop ? await createImageBitmap(whole, left, whole.height - bottom - height, width, height) : whole;
  const icon = crop || width * height <= SMALL_ICON_PIXELS ? rasterize(part, fitWithin(part, LARGEST_CROP)) : file;
  for (const bitmap of [whole, part]) bitmap.close();
  return icon;
}
