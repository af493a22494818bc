import { cropImage, isOpaque, type RgbaImage } from '../../atlas/image.ts';
import { catmullRom, scaleImage } from '../../atlas/scale-image.ts';
import { mapConcurrently } from '../../io/concurrency.ts';
import { TerrellaError } from '../../io/errors.ts';
import type { Rect, Size } from '../../math/rect.ts';
import type { BuildContext } from './context.ts';
import { digest } from './digest.ts';
import { FileLender } from './file-lender.ts';
import type { Source } from './find-sources.ts';
import { listLines } from './list-lines.ts';
import { shownPath } from './paths.ts';
import { type OpenedImage, openImage } from './stages/decode.ts';
import { visibleBounds } from './stages/trim.ts';

/** All that layout and metadata need to know of a sprite, so that an unchanged one need not be decoded. */
interface Measurement {
  content: Rect;
  opaque: boolean;
  /** Equal for sprites whose content is identical. */
  identity: string;
}

export interface Sprite extends Source, Size, Measurement {
  /** The pixels of its content, which are the caller's to change. */
  takePixels(): Promise<RgbaImage>;
}

export interface OversizedSource extends Source, Size {}

/** Pixels are kept from measuring to drawing up to this many bytes. Past it, they are decoded a second time. */
const KEPT_BYTES = 96 * 2 ** 20;
/** Content that covers less of its image than this is copied out, so that the rest can be freed. */
const LEAST_SHARE_IN_PLACE = 0.7;
export const DECODES_AT_ONCE = 16;

export function asSize(size: number | Size): Size {
  return typeof size === 'number' ? { width: size, height: size } : size;
}

/** Uses the image up, since moving its rows costs less than fresh memory. */
function cut(image: RgbaImage, content: Rect): RgbaImage {
  const { x, y, width, height } = content;
  if (width * height < LEAST_SHARE_IN_PLACE * image.width * image.height) return cropImage(image, content);
  const { data } = image;
  const startOf = (row: number) => ((y + row) * image.width + x) * 4;
  for (let row = 1; row < height && width < image.width; row++)
    data.copyWithin(startOf(0) + row * width * 4, startOf(row), startOf(row) + width * 4);
  return { width, height, data: data.subarray(startOf(0), startOf(0) + width * height * 4) };
}

function refuseAll(failures: TerrellaError[]): never {
  if (failures.length === 1) throw failures[0];
  const message = `${failures.length} images cannot be read:${listLines(failures.map(({ message }) => message))}`;
  throw new TerrellaError(failures[0].code, message, { cause: new AggregateError(failures) });
}

/** Decodes, scales and trims each source. All that cannot be read are reported together. */
export async function loadSprites(
  sources: Source[],
  factor: number,
  { recipe, cache, decoded, warn, progress }: BuildContext,
): Promise<{ sprites: Sprite[]; oversized: OversizedSource[] }> {
  const { trim, trimThreshold, filter } = recipe;
  const limit = asSize(recipe.maxSpriteSize ?? Infinity);
  const kept = new Map<string, RgbaImage>();
  let keptBytes = 0;
  const files = new FileLender();

  /** `version` is the digest of the file. The image can be decoded only until `use` is done. */
  function open<Result>({ path }: Source, use: (image: OpenedImage, version: string) => Promise<Result>) {
    return files.lend(path, async (bytes) => use(await openImage(bytes, shownPath(path)), digest(bytes)));
  }

  async function render(source: Source, image: OpenedImage, size: Size): Promise<RgbaImage> {
    decoded.add(source.path);
    return scaleImage(await image.decode(size), size, filter === 'nearest' ? filter : catmullRom);
  }

  function measure(whole: RgbaImage): Measurement {
    const all = { x: 0, y: 0, width: whole.width, height: whole.height };
    // Engines stumble over an empty frame, so a blank sprite keeps one pixel.
    const content = trim ? (visibleBounds(whole, trimThreshold) ?? { ...all, width: 1, height: 1 }) : all;
    const pixels = cut(whole, content);
    const identity = `${content.width}:${digest(pixels.data)}`;
    if (keptBytes < KEPT_BYTES && !kept.has(identity)) {
      keptBytes += pixels.data.buffer.byteLength;
      kept.set(identity, pixels);
    }
    return { content, identity, opaque: isOpaque(pixels) };
  }

  function pixelSupply(source: Source, measuredVersion: string, size: Size, { content, identity }: Measurement) {
    return async () => {
      const pixels = kept.get(identity);
      kept.delete(identity);
      if (pixels) return pixels;
      return open(source, async (image, version) => {
        if (version === measuredVersion) return cut(await render(source, image, size), content);
        throw new TerrellaError('io', 'it changed during the build. Build again.', { file: shownPath(source.path) });
      });
    };
  }

  async function load(source: Source, image: OpenedImage, version: string): Promise<Sprite | OversizedSource> {
    if (image.width > limit.width || image.height > limit.height) {
      return { ...source, width: image.width, height: image.height };
    }
    if (image.frames > 1) warn(`${shownPath(source.path)} has ${image.frames} frames. Only the first is packed.`);
    const [width, height] = [image.width, image.height].map((side) => Math.max(Math.round(side * factor), 1));
    const size = { width, height };
    const measurement = await cache.remember(['sprite', version, size, filter, trim, trimThreshold], async () =>
      measure(await render(source, image, size)),
    );
    const { content, opaque, identity } = measurement;
    const takePixels = pixelSupply(source, version, size, measurement);
    return { name: source.name, path: source.path, width, height, content, opaque, identity, takePixels };
  }

  let done = 0;
  const results = await mapConcurrently(sources, DECODES_AT_ONCE, async (source) => {
    const result = await open(source, (image, version) => load(source, image, version)).catch((error) =>
      error instanceof TerrellaError ? error : Promise.reject(error),
    );
    progress('reading', ++done, sources.length);
    return result;
  });
  const loaded = results.filter((result): result is Sprite | OversizedSource => !(result instanceof TerrellaError));
  if (loaded.length < results.length) refuseAll(results.filter((result) => result instanceof TerrellaError));
  return {
    sprites: loaded.filter((result): result is Sprite => 'content' in result),
    oversized: loaded.filter((result) => !('content' in result)),
  };
}
