import { globals } from 'geotiff';
import { loadCrs } from '../../../geo/crs/crs.ts';
import { TerrellaError } from '../../../io/errors.ts';
import { metresPerUnit } from '../../height-units.ts';
import type { Transform } from '../../raster.ts';
import type { Placement, RasterReader, ReaderContext } from '../../reader.ts';
import { type Directory, TAG } from './directories.ts';
import { fitControlPoints } from './fit-control-points.ts';

type GeoKeys = Record<string, number | string | number[] | undefined>;

const USER_DEFINED = 32767;
const PIXEL_IS_POINT = 2;
const US_FOOT = 1200 / 3937;
const METRES_IN_UNIT: Record<number, number> = {
  9001: 1,
  9002: 0.3048,
  9003: US_FOOT,
  9014: 1.8288,
  9036: 1000,
  1025: 0.001,
  1033: 0.01,
};
const METRES_IN_VERTICAL_CRS: Record<number, number> = {
  5702: US_FOOT,
  6360: US_FOOT,
  8228: 0.3048,
  8050: 0.3048,
  8052: US_FOOT,
  5614: 0.3048,
  6358: US_FOOT,
  6359: US_FOOT,
  8051: 0.3048,
  8053: US_FOOT,
};
/** The EPSG vertical systems whose axis points down. */
const DEPTH_SYSTEMS = new Set([
  5336, 5612, 5614, 5706, 5715, 5734, 5739, 5789, 5831, 5861, 5862, 5863, 5864, 5865, 5866, 5867, 5873, 6357, 6358,
  6359, 7976, 8051, 8053, 8358, 8378, 8897, 9287, 9288, 9672,
]);

/** Takes the keys that are there, since some writers miscount them. */
export function readGeoKeys(directory: Directory): GeoKeys {
  const entries = Array.from(directory.numbers(TAG.geoKeys));
  const keys: GeoKeys = {};
  for (let at = 4; at + 4 <= entries.length; at += 4) {
    const [id, location, count, value] = entries.slice(at, at + 4);
    const name = (globals.geoKeyNames as Record<number, string>)[id];
    if (!name) continue;
    if (location === 0) keys[name] = value;
    else if (location === TAG.geoText) keys[name] = directory.text(location)?.slice(value, value + count - 1);
    else {
      const numbers = Array.from(directory.numbers(location)).slice(value, value + count);
      keys[name] = count === 1 ? numbers[0] : numbers;
    }
  }
  return keys;
}

function readTransform(directory: Directory, warn: ReaderContext['warn']): Transform | undefined {
  const matrix = directory.numbers(TAG.transformation);
  const ties = Array.from(directory.numbers(TAG.tiePoints));
  const [across, down] = Array.from(directory.numbers(TAG.pixelScale));
  if (across && down && ties.length >= 6) {
    const [column, row, , x, y] = ties;
    return [x - column * across, across, 0, y + row * down, 0, -down];
  }
  if (matrix.length === 16) return [matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]];
  if (ties.length < 18) return undefined;
  const { transform, error } = fitControlPoints(ties);
  if (error > 0.5)
    warn(`its control points fit no even grid: they are up to ${error.toFixed(1)} pixels out. Warp it with gdalwarp.`);
  return transform;
}

function linearUnitOf({ ProjLinearUnitsGeoKey: code, ProjLinearUnitSizeGeoKey: size }: GeoKeys): number | undefined {
  return METRES_IN_UNIT[Number(code)] ?? (typeof size === 'number' ? size : undefined);
}

/** Surveys in feet often name a system in metres, and then their own unit. As in GDAL, that unit wins. */
async function unitRatioOf(keys: GeoKeys, definition: string | undefined): Promise<number> {
  const unit = linearUnitOf(keys);
  if (!unit || definition !== `EPSG:${keys.ProjectedCSTypeGeoKey}`) return 1;
  const crs = await loadCrs(definition).catch(() => undefined);
  const ratio = crs && !crs.geographic ? unit / crs.metresPerUnit : 1;
  // The tables round the survey foot.
  return Math.abs(ratio - 1) > 1e-7 ? ratio : 1;
}

async function readCrs(keys: GeoKeys, { source, options, warn }: ReaderContext): Promise<Placement> {
  const code = (key: string) => (keys[key] === USER_DEFINED ? 0 : Number(keys[key] ?? 0));
  const isProjected =
    keys.GTModelTypeGeoKey !== 2 && (keys.GTModelTypeGeoKey !== undefined || 'ProjectedCSTypeGeoKey' in keys);
  const epsg = code(isProjected ? 'ProjectedCSTypeGeoKey' : 'GeographicTypeGeoKey');
  if (epsg) return { crs: `EPSG:${epsg}` };

  const citation = [keys.PCSCitationGeoKey, keys.GTCitationGeoKey, keys.GeogCitationGeoKey].filter(
    (text) => typeof text === 'string',
  );
  // Systems that the keys cannot express are written out in full by ESRI and GDAL.
  const written = citation.map((text) => /ESRI PE String = (.+\])/s.exec(text)?.[1]).find(Boolean);
  const isSpelledOut = isProjected
    ? code('ProjCoordTransGeoKey') || code('ProjectionGeoKey')
    : Object.keys(keys).some((name) => /^Geog(Geodetic|Ellipsoid|SemiMajor)/.test(name));
  if (!isSpelledOut || options.crs) return { crs: written };

  const { userDefinedCrs } = await import('./user-defined-crs.ts');
  const crs =
    (await userDefinedCrs(keys, isProjected, 'ProjLinearUnitsGeoKey' in keys ? linearUnitOf(keys) : 1)) ?? written;
  if (!crs) {
    throw new TerrellaError(
      'unknown-projection',
      'its user-defined coordinate system cannot be resolved. Name one with --crs.',
      { file: source.name },
    );
  }
  warn('its coordinate system has no EPSG code, and is worked out from its parameters.');
  return { crs, crsName: citation.find((text) => text !== 'unknown' && !text.includes('=')) };
}

export async function readPlacement(directory: Directory, keys: GeoKeys, context: ReaderContext): Promise<Placement> {
  const stored = readTransform(directory, context.warn);
  const crs = await readCrs(keys, context);
  if (!stored) return crs;
  const ratio = context.options.crs ? 1 : await unitRatioOf(keys, crs.crs);
  if (ratio !== 1)
    context.warn(`it names another unit than that of ${crs.crs}, and its coordinates are taken to be in it.`);
  const [x, across, shearX, y, shearY, down] = stored.map((term) => term * ratio);
  const inset = keys.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0.5 : 0;
  return {
    ...crs,
    transform: [x - (across + shearX) * inset, across, shearX, y - (shearY + down) * inset, shearY, down],
  };
}

/** How stored values become metres. */
export function readHeightUnits(
  directory: Directory,
  keys: GeoKeys,
  warn: ReaderContext['warn'],
): Pick<RasterReader, 'scale' | 'offset' | 'metresPerUnit' | 'isDepth'> {
  const metadata = directory.text(TAG.gdalMetadata) ?? '';
  const item = (role: string) =>
    new RegExp(`<Item(?=[^<>]*sample="0")(?=[^<>]*role="${role}")[^<>]*>([^<]*)<`).exec(metadata)?.[1];
  const declared =
    METRES_IN_UNIT[Number(keys.VerticalUnitsGeoKey)] ?? METRES_IN_VERTICAL_CRS[Number(keys.VerticalCSTypeGeoKey)];
  const named = item('unittype');
  const unitCode = Number(keys.VerticalUnitsGeoKey);
  if (!named && !declared && unitCode > 0 && unitCode !== USER_DEFINED)
    warn(`its unit of height, EPSG:${unitCode}, is not known, so metres are assumed.`);
  const unit = named ? metresPerUnit(named, warn) : declared;
  // With a vertical system, GDAL keeps scale and offset in the third dimension of the georeferencing.
  const hasVertical = 'VerticalCSTypeGeoKey' in keys;
  const zScale = (hasVertical && directory.numbers(TAG.pixelScale)[2]) || 1;
  const ties = directory.numbers(TAG.tiePoints);
  const zOffset = hasVertical && ties.length === 6 ? ties[5] - ties[2] * zScale : 0;
  return {
    scale: Number(item('scale') ?? zScale),
    offset: Number(item('offset') ?? zOffset),
    metresPerUnit: unit,
    isDepth: DEPTH_SYSTEMS.has(Number(keys.VerticalCSTypeGeoKey)) || undefined,
  };
}
