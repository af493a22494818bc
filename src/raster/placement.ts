import { WGS84_DEGREES } from '../geo/crs/crs.ts';
import { loadCrsOfFile } from '../geo/crs/crs-of-file.ts';
import { TerrellaError } from '../io/errors.ts';
import { Georeference } from './georeference.ts';
import type { RasterOptions, Transform } from './raster.ts';
import type { RasterReader } from './reader.ts';

function couldBeDegrees([x, across, shearX, y, shearY, down]: Transform, width: number, height: number): boolean {
  // Whole-numbered metres on a local grid would pass for degrees, but no survey has pixels that large.
  const isFine = Math.abs(across) < 1 || width * Math.abs(across) >= 360;
  const corners = [
    [0.5, 0.5],
    [width - 0.5, 0.5],
    [0.5, height - 0.5],
    [width - 0.5, height - 0.5],
  ];
  return (
    isFine &&
    corners.every(([column, row]) => {
      const lon = x + column * across + row * shearX;
      return lon >= -180.001 && lon <= 360.001 && Math.abs(y + column * shearY + row * down) <= 90.001;
    })
  );
}

/** Settles where a raster lies, or says what is lacking. */
export async function place(
  name: string,
  reader: RasterReader,
  options: RasterOptions,
  warn: (message: string) => void,
): Promise<{ georeference: Georeference; crsName: string }> {
  const { width, height } = reader.levels[0];
  const fail = (message: string) => new TerrellaError('not-georeferenced', message, { file: name });
  let { transform } = reader;
  let definition = options.crs || reader.crs;

  if (!transform && reader.isPlainImage && Math.abs(width - 2 * height) <= 2) {
    warn('it has no georeferencing, and is taken for the whole Earth because it is twice as wide as it is high.');
    transform = [-180, 360 / width, 0, 90, 0, -180 / height];
    definition = WGS84_DEGREES;
  }
  if (!transform)
    throw fail('it has no georeferencing. Open it together with its world file, or georeference it first.');
  if (!transform.every(Number.isFinite) || transform[1] * transform[5] === transform[2] * transform[4]) {
    throw fail('its georeferencing gives its pixels no size.');
  }
  if (!definition) {
    if (!couldBeDegrees(transform, width, height)) {
      throw fail(
        'it names no coordinate system, and its coordinates do not look like degrees. Add its .prj file, or name one with --crs.',
      );
    }
    warn('it names no coordinate system, so WGS 84 degrees are assumed. Name another with --crs.');
    definition = WGS84_DEGREES;
  }

  const crs = await loadCrsOfFile(definition, name, warn);
  const crsName = (options.crs ? undefined : reader.crsName) ?? /^\w+\["([^"]+)"/.exec(definition)?.[1] ?? definition;
  return { georeference: new Georeference(crs, transform, width, height), crsName };
}
