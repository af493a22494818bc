import { RADIANS } from '../../../math/scalar.ts';

type Keys = Record<string, unknown>;

const GRAD = 0.9;
const DEGREES_IN_UNIT: Record<number, number> = {
  9101: 1 / RADIANS,
  9103: 1 / 60,
  9104: 1 / 3600,
  9105: GRAD,
  9106: GRAD,
};
const USER_DEFINED = 32767;
const PARIS = 2.33722917;
/** In degrees, from EPSG:8901 on. */
const PRIME_MERIDIANS = [
  0,
  -9.13190611,
  PARIS,
  -74.08091667,
  -3.687375,
  12.45233333,
  7.43958333,
  106.80771944,
  -17.66666667,
  4.367975,
  18.05827778,
  23.7163375,
  10.72291667,
  2.33720833,
];

function degreesInUnit({ GeogAngularUnitsGeoKey: code, GeogAngularUnitSizeGeoKey: radians }: Keys): number {
  return code === USER_DEFINED && radians ? Number(radians) / RADIANS : (DEGREES_IN_UNIT[Number(code)] ?? 1);
}

/**
 * Degrees for each unit of a projection's angles. The standard has them in the unit of the geographic system, but GDAL
 * wrote degrees up to version 3.9.0. Systems in grads have round origins, which gives such a file away.
 */
export function parameterUnitsOf(keys: Keys, originLatitude = 0): { angle: number; azimuth: number } {
  const stated = degreesInUnit(keys);
  const hundredths = (originLatitude / GRAD) * 100;
  const isInDegrees = stated === GRAD && hundredths !== 0 && Math.abs(hundredths - Math.round(hundredths)) < 1e-6;
  const angle = isInDegrees ? 1 : stated;
  const { GeogAzimuthUnitsGeoKey: code } = keys;
  return { angle, azimuth: code === undefined ? angle : (DEGREES_IN_UNIT[Number(code)] ?? 1) };
}

/** In degrees east of Greenwich. */
export function primeMeridianOf(keys: Keys): number {
  const longitude = Number(keys.GeogPrimeMeridianLongGeoKey ?? 0);
  // Some writers give Paris in degrees beside a unit of grads.
  const stated = Math.abs(longitude - PARIS) < 1e-4 ? longitude : longitude * degreesInUnit(keys);
  return PRIME_MERIDIANS[Number(keys.GeogPrimeMeridianGeoKey) - 8901] || stated;
}
