import { pixelsOf, type RgbaImage } from '../../../atlas/image.ts';
import { rasterize } from '../../../atlas/live/picture.ts';
import { premultiplyAlpha } from '../../../atlas/premultiply.ts';
import { fitWithin } from '../../../atlas/scale-image.ts';
import { type FetchOptions, fetchFile } from '../../../features/kml/kml-file.ts';
import { type Level, pyramidOf } from '../../../features/kml/overlay-tile.ts';
import { readWhole } from '../../../io/byte-source.ts';
import type { FileRef } from '../../../io/file-ref.ts';
import { LoadCache } from '../../../io/load-cache.ts';
import { bitmapOf } from '../bitmap.ts';

/** From afar a picture is read at this size, so that a hundred large ones need not all be in memory. */
const PREVIEW_SIDE = 512;
/** A larger picture is scaled down to this. */
const MAX_PIXELS = 2 ** 26;

const decoded = new LoadCache<{ levels: Level[]; byteLength: number }>(2 ** 29);

function levelsOf(bitmap: ImageBitmap, scale: number) {
  const [width, height] = [bitmap.width, bitmap.height].map((side) =>
    Math.max(1, Math.round(side * Math.min(1, scale))),
  );
  const image = rasterize(bitmap, { width, height });
  bitmap.close();
  premultiplyAlpha(image);
  return { levels: pyramidOf({ width, height, colors: pixelsOf(image) }), byteLength: (image.data.length * 4) / 3 };
}

/** An icon up to this size goes to the page as pixels. A larger one goes as its file, which takes less memory to keep. */
const SMALL_ICON_PIXELS = 64 * 64;
const LARGEST_CROP = { width: 512, height: 512 };

/** `crop` is as a style has it. What a worker cannot decode, such as SVG, is left to the page. */
export async function iconOf(file: File, crop: readonly number[] | undefined): Promise<File | RgbaImage> {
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

/** The picture of a ground overlay. Its file is kept, and its pixels only while they are used. */
export class Picture {
  private constructor(
    readonly id: number,
    readonly name: string,
    readonly blob: Blob,
    readonly width: number,
    readonly height: number,
  ) {}

  static async open(id: number, file: FileRef, options: FetchOptions): Promise<{ picture: Picture; expires?: number }> {
    const { source, expires } = await fetchFile(file, options);
    const blob = new Blob([await readWhole(source)]);
    const bitmap = await bitmapOf(blob, file.name);
    const picture = new Picture(id, file.name, blob, bitmap.width, bitmap.height);
    decoded.set(`${id}/preview`, levelsOf(bitmap, picture.#previewScale));
    return { picture, expires };
  }

  /** Levels of which the first has at least so many pixels a side, or all that there are. */
  async levelsFor(width: number, height: number): Promise<Level[]> {
    const preview = this.#previewScale;
    const isPreview = preview >= 1 || (width <= this.width * preview && height <= this.height * preview);
    const scale = isPreview
      ? preview
      : Math.min(Math.sqrt(MAX_PIXELS / (this.width * this.height)), 16_384 / Math.max(this.width, this.height));
    const read = async () => levelsOf(await bitmapOf(this.blob, this.name), scale);
    return (await decoded.get(`${this.id}/${isPreview ? 'preview' : 'whole'}`, read)).levels;
  }

  close(): void {
    decoded.forget(`${this.id}/`);
  }

  get #previewScale(): number {
    return PREVIEW_SIDE / Math.max(this.width, this.height);
  }
}
