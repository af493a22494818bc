import { pixelsOf } from '../../../atlas/image.ts';
import { rasterize } from '../../../atlas/live/picture.ts';
import { premultiplyAlpha } from '../../../atlas/premultiply.ts';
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
