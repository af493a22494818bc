import { TerrellaError } from '../../../io/errors.ts';
import { openFile } from '../../../io/file-ref.ts';
import { findSidecar } from '../../../io/file-set.ts';
import type { LoadOptions } from '../../../io/load-cache.ts';
import type { Pixels } from '../../raster.ts';
import type { RasterReader, ReaderContext, StoredLevel } from '../../reader.ts';
import { type ColorModel, colorModelOf, PHOTOMETRIC } from './colors.ts';
import { type Directory, readDirectories, TAG } from './directories.ts';
import { readGeoKeys, readHeightUnits, readPlacement } from './geo-tags.ts';
import { withTiffMask } from './mask-file.ts';
import { TiffImage } from './tiff-image.ts';

const SUBFILE = { overview: 1, mask: 4 };

const isMarked = (directory: Directory, flag: number) => (directory.number(TAG.subfileType, 0) & flag) !== 0;

export async function read(context: ReaderContext): Promise<RasterReader> {
  const { source, set, options, warn } = context;
  const [first, ...rest] = await readDirectories(source);
  const overviewFile = findSidecar(set, /\.ovr$/i);
  const external = overviewFile ? await readDirectories(await openFile(overviewFile)) : [];
  // Overviews and masks follow the image that they belong to.
  const nextImage = rest.findIndex((directory) => !isMarked(directory, SUBFILE.overview | SUBFILE.mask));
  if (nextImage >= 0) warn('it holds several images, of which the first is read.');
  const following = [...rest.slice(0, nextImage < 0 ? undefined : nextImage), ...external];
  // An image has to keep the chunks of its mask.
  const slicesTiles = !following.some((directory) => isMarked(directory, SUBFILE.mask));
  const [full, ...attached] = [first, ...following].map((directory) => new TiffImage(directory, slicesTiles));
  const masks = attached.filter(({ directory }) => isMarked(directory, SUBFILE.mask));
  const overviews = attached.filter(
    (image) => !masks.includes(image) && image.width < full.width && image.bandCount === full.bandCount,
  );
  const images = [full, ...overviews.sort((a, b) => b.width - a.width)];

  const isPalette = first.number(TAG.photometric, 1) === PHOTOMETRIC.palette;
  const hasAlphaOnly = full.bandCount === 2 && first.number(TAG.extraSamples, 0) > 0;
  const couldBeHeights = !isPalette && full.bandCount < 3;
  const kind = options.kind ?? (couldBeHeights && full.bits > 8 ? 'elevation' : 'imagery');
  if (kind === 'elevation' && !couldBeHeights)
    throw new TerrellaError('unsupported', 'it holds imagery, not elevation.', { file: source.name });
  if (kind === 'elevation' && full.bandCount === 2 && !hasAlphaOnly)
    warn('of its 2 bands, the first is read as heights.');

  const declared = first.text(TAG.gdalNoData)?.trim();
  const noData = declared ? Number(declared.replace(/inf$/i, 'Infinity').replace(',', '.')) : undefined;
  const colors =
    kind === 'imagery'
      ? await colorModelOf(full, images[images.length - 1], options.noData ?? noData, warn)
      : undefined;
  const keys = readGeoKeys(first);
  const maskOf = (image: TiffImage) =>
    masks.find((mask) =>
      (['width', 'height', 'chunkWidth', 'chunkHeight'] as const).every((side) => mask[side] === image[side]),
    );
  const reader: RasterReader = {
    format: 'GeoTIFF',
    kind,
    noData,
    isCategorical: isPalette,
    isPlainImage: kind === 'imagery',
    ...(await readPlacement(first, keys, context)),
    ...(kind === 'elevation' ? readHeightUnits(first, keys, warn) : {}),
    levels: images.map((image) => toLevel(image, maskOf(image), colors, hasAlphaOnly)),
  };
  // A mask is mostly cut into the same chunks as its image, and is then read along with it.
  return masks.length > 0 && !maskOf(full) ? withTiffMask(reader, masks[0]) : reader;
}

function toLevel(
  image: TiffImage,
  mask: TiffImage | undefined,
  colors: ColorModel | undefined,
  hasAlpha: boolean,
): StoredLevel {
  const { width, height, chunkWidth, chunkHeight } = image;

  async function readChunk(column: number, row: number, options: LoadOptions): Promise<Pixels> {
    const count = chunkWidth * image.rowsIn(row);
    const bands = await image.readBands(column, row, colors?.bands ?? (hasAlpha ? [0, 1] : [0]), options);
    const { samples, stride } = bands[0];
    const isReady = !colors && stride === 1 && samples instanceof Float32Array;
    const pixels = colors?.toColors(bands, count) ?? (isReady ? samples : new Float32Array(count));
    if (!colors && !isReady) {
      if (stride === 1) pixels.set(samples);
      else for (let index = 0; index < count; index++) pixels[index] = samples[index * stride];
    }
    const coverage = mask ? (await mask.readBands(column, row, [0], options))[0] : colors ? undefined : bands[1];
    if (coverage) {
      // As a colour, NaN is stored as 0: transparent.
      for (let index = 0; index < count; index++) {
        if (coverage.samples[coverage.offset + index * coverage.stride] === 0) pixels[index] = Number.NaN;
      }
    }
    return pixels;
  }

  return { width, height, chunkWidth, chunkHeight, readChunk, isEmpty: (column, row) => image.isEmpty(column, row) };
}
