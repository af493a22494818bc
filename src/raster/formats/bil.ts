import { WGS84_DEGREES } from '../../geo/crs/crs.ts';
import { TerrellaError } from '../../io/errors.ts';
import { extensionOf } from '../../io/file-names.ts';
import { readText } from '../../io/file-ref.ts';
import { findSidecar } from '../../io/file-set.ts';
import { metresPerUnit } from '../height-units.ts';
import { parseDecimal } from '../parse-decimal.ts';
import type { Placement, RasterReader, ReaderContext } from '../reader.ts';
import { GridHeader } from './grid-header.ts';
import { rawLevel } from './raw-grid.ts';
import { bytesPerSample, isSampleType, type SampleType, toSamples } from './samples.ts';

const ENVI_TYPES: Record<number, SampleType> = {
  1: 'uint8',
  2: 'int16',
  3: 'int32',
  4: 'float32',
  5: 'float64',
  12: 'uint16',
  13: 'uint32',
};

/** A raw grid with an ESRI or ENVI header beside it: .bil, .flt, GTOPO30's .dem and the like. */
export async function read(context: ReaderContext): Promise<RasterReader> {
  const { source, set, warn } = context;
  const headerFile = findSidecar(set, /\.hdr$/i);
  if (!headerFile) {
    throw new TerrellaError(
      'not-georeferenced',
      'a raw grid needs its .hdr file, which tells its size and place. Open the two together.',
      { file: source.name },
    );
  }
  const header = new GridHeader(await readText(headerFile), headerFile.name);
  const { width, height } = header.size();
  if ((header.number('nbands', 'bands') ?? 1) !== 1) {
    throw new TerrellaError('unsupported', 'raw grids are read only with one band. Convert it with gdal_translate.', {
      file: source.name,
    });
  }

  const order = header.text('byteorder', 'byte order');
  if (order && !/^([IM01]|LSB|MSB)/i.test(order)) throw header.fault(`its byte order is "${order}", not I or M`);
  if (!order) warn('its header gives no byte order, so little-endian is assumed.');
  const littleEndian = !/^[M1]/i.test(order ?? 'I');
  const skip = header.number('skipbytes', 'header offset') ?? 0;
  const noData = header.number('nodata', 'nodata_value', 'data ignore value');
  const type = await typeOf(header, context, { littleEndian, skip, cells: width * height, noData });
  const usedBytes = width * bytesPerSample(type);
  const rowBytes = Math.max(usedBytes, header.number('totalrowbytes') ?? 0);
  const level = rawLevel(source, { width, height, type, littleEndian, skip, rowBytes });
  if (source.size - skip - height * rowBytes >= usedBytes) {
    throw header.fault(
      `it describes ${skip + height * rowBytes} bytes, but the grid has ${source.size}. Check its size and NBITS`,
    );
  }

  const unit = header.text('zunits');
  return {
    format: 'BIL',
    kind: 'elevation',
    levels: [level],
    noData,
    scale: header.number('data gain values'),
    offset: header.number('data offset values'),
    metresPerUnit: unit ? metresPerUnit(unit, warn) : undefined,
    ...(header.text('map info') ? enviPlacement(header) : { transform: header.transform() }),
  };
}

async function typeOf(
  header: GridHeader,
  { source, warn }: ReaderContext,
  { littleEndian, skip, cells, noData = 0 }: { littleEndian: boolean; skip: number; cells: number; noData?: number },
): Promise<SampleType> {
  const enviCode = header.number('data type');
  const bits = header.number('nbits') ?? 8 * Math.round((source.size - skip) / cells);
  const stated = header.text('pixeltype')?.toLowerCase() ?? (extensionOf(source.name) === 'flt' ? 'float' : undefined);
  // Heights in 16 bits are signed far more often than headers say so, and none needs the upper half.
  let family = stated ? ({ f: 'float', s: 'int' }[stated[0]] ?? 'uint') : bits === 8 || noData > 32767 ? 'uint' : 'int';
  if (!stated && enviCode === undefined && bits >= 32) {
    const sample = toSamples(await source.read(skip + Math.floor(cells / 2) * (bits / 8), 4096), 'int32', littleEndian);
    family = sample.some((value) => Math.abs(value) > 1e8 && value !== noData) ? 'float' : 'int';
    warn(`its header gives no PIXELTYPE, and its values look like ${family === 'float' ? 'floats' : 'integers'}.`);
  }
  const type = enviCode === undefined ? `${family}${bits}` : (ENVI_TYPES[enviCode] ?? `type ${enviCode}`);
  if (!isSampleType(type))
    throw header.fault(`its samples (${type}) cannot be read. Check NBITS and PIXELTYPE, and that the grid is whole`);
  return type;
}

/** `map info` is a system's name, a pixel counted from 1, that pixel's coordinates, the pixel size, and more. */
function enviPlacement(header: GridHeader): Placement {
  const [system, ...fields] = (header.text('map info') ?? '').split(',').map((field) => field.trim());
  const [column, row, x, y, across, down, zone] = fields.map(parseDecimal);
  if (fields.some((field) => parseDecimal(/^rotation\s*=\s*(.*)/i.exec(field)?.[1] ?? '0') !== 0)) {
    throw header.fault('its grid is rotated, which is not supported in this format. Convert it with gdal_translate');
  }
  const isWgs84 = fields.some((field) => /^WGS-?84$/i.test(field));
  const utm = /^utm$/i.test(system) ? `EPSG:${(/south/i.test(fields[7]) ? 32700 : 32600) + zone}` : undefined;
  return {
    transform: [x - (column - 1) * across, across, 0, y + (row - 1) * down, 0, -down],
    crs:
      header.text('coordinate system string') ??
      (isWgs84 ? (/^geographic/i.test(system) ? WGS84_DEGREES : utm) : undefined),
  };
}
