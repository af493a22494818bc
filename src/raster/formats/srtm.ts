import { WGS84_DEGREES } from '../../geo/crs/crs.ts';
import { type ByteSource, readExactly, readWhole, viewOf } from '../../io/byte-source.ts';
import { gunzip } from '../../io/deflate.ts';
import { TerrellaError } from '../../io/errors.ts';
import { baseName } from '../../io/file-names.ts';
import { levelInOnePiece, type RasterReader, type ReaderContext } from '../reader.ts';
import { rawLevel } from './raw-grid.ts';
import { toSamples } from './samples.ts';

/** Columns and rows. North of 50°, some one-second tiles have half the columns. */
const SHAPES = [
  [1201, 1201],
  [3601, 3601],
  [1801, 3601],
  [601, 1201],
  [7201, 7201],
  [121, 121],
];

/** The south-west corner of a tile, which only its name tells. */
function cornerOf(name: string): { lat: number; lon: number } | undefined {
  const [, hemisphere, lat, side, lon] = /([ns])(\d\d)_?([ew])(\d{3})/i.exec(baseName(name)) ?? [];
  if (!hemisphere) return undefined;
  const corner = { lat: /s/i.test(hemisphere) ? -lat : +lat, lon: /w/i.test(side) ? -lon : +lon };
  return corner.lat >= -90 && corner.lat < 90 && corner.lon >= -180 && corner.lon < 180 ? corner : undefined;
}

async function unpack(source: ByteSource, size: number): Promise<Uint8Array> {
  const bytes = await gunzip(await readWhole(source), size).catch(() => undefined);
  if (bytes?.length === size) return bytes;
  throw new TerrellaError('invalid-data', 'the file is damaged, and cannot be unpacked.', { file: source.name });
}

export async function read({ source }: ReaderContext): Promise<RasterReader> {
  const file = source.name;
  const corner = cornerOf(file);
  if (!corner) {
    throw new TerrellaError(
      'not-georeferenced',
      'an SRTM tile is placed by its name. Rename it after its south-west corner, as in N42E001.hgt.',
      { file },
    );
  }
  // A gzip file ends with the size that it unpacks to.
  const isPacked = /\.gz$/i.test(file);
  const size = isPacked ? viewOf(await readExactly(source, source.size - 4, 4)).getUint32(0, true) : source.size;
  const shape = SHAPES.find(([columns, rows]) => columns * rows * 2 === size);
  if (!shape) {
    const message = `the file is truncated or no SRTM tile: it has ${size} bytes, not 2884802 (1201 × 1201) or 25934402 (3601 × 3601).`;
    throw new TerrellaError('invalid-data', message, { file });
  }
  const [width, height] = shape;
  const [across, down] = [1 / (width - 1), 1 / (height - 1)];
  const level = isPacked
    ? levelInOnePiece(
        width,
        height,
        async () => new Float32Array(toSamples(await unpack(source, size), 'int16', false)),
      )
    : rawLevel(source, { width, height, type: 'int16', littleEndian: false });
  return {
    format: 'SRTM',
    kind: 'elevation',
    levels: [level],
    noData: -32768,
    crs: WGS84_DEGREES,
    transform: [corner.lon - across / 2, across, 0, corner.lat + 1 + down / 2, 0, -down],
  };
}
