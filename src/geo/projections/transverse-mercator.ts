// Krüger's series to the sixth order in the third flattening: good to a millimetre 60° from the central meridian.
import { clamp, DEGREES, RADIANS } from '../../math/scalar.ts';
import { WGS84_FLATTENING } from '../ellipsoid.ts';
import { EARTH_RADIUS, sectorFrom, wrapLongitude } from '../sector.ts';
import { fromConformal, toConformal } from './conformal-latitude.ts';
import { EDGE_SLACK, NO_PLACE, NO_POINT, type ProjectionDefinition } from './projection.ts';

export const MAX_WIDTH = 60;

const n = WGS84_FLATTENING / (2 - WGS84_FLATTENING);
const RECTIFYING_RADIUS = (EARTH_RADIUS / (1 + n)) * (1 + n ** 2 / 4 + n ** 4 / 64 + n ** 6 / 256);

/** Row j holds the factors of n^(j + 1) and the powers above it. */
const evaluate = (rows: number[][]) =>
  rows.map((row, j) => row.reduce((sum, factor, k) => sum + factor * n ** (j + k + 1), 0));

const SPHERE_TO_ELLIPSOID = evaluate([
  [1 / 2, -2 / 3, 5 / 16, 41 / 180, -127 / 288, 7891 / 37800],
  [13 / 48, -3 / 5, 557 / 1440, 281 / 630, -1983433 / 1935360],
  [61 / 240, -103 / 140, 15061 / 26880, 167603 / 181440],
  [49561 / 161280, -179 / 168, 6601661 / 7257600],
  [34729 / 80640, -3418889 / 1995840],
  [212378941 / 319334400],
]);

const ELLIPSOID_TO_SPHERE = evaluate([
  [-1 / 2, 2 / 3, -37 / 96, 1 / 360, 81 / 512, -96199 / 604800],
  [-1 / 48, -1 / 15, 437 / 1440, -46 / 105, 1118711 / 3870720],
  [-17 / 480, 37 / 840, 209 / 4480, -5569 / 90720],
  [-4397 / 161280, 11 / 504, 830251 / 7257600],
  [-4583 / 161280, 108847 / 3991680],
  [-20648693 / 638668800],
]);

/** Adds Σ factor · sin(2j · ζ) to the complex angle ζ = north + i · east, by Clenshaw's recurrence. */
function applySeries(
  factors: readonly number[],
  north: number,
  east: number,
  sin = Math.sin(2 * north),
  cos = Math.cos(2 * north),
  sinh = Math.sinh(2 * east),
): { north: number; east: number } {
  const cosh = Math.sqrt(1 + sinh * sinh);
  const [stepReal, stepImaginary] = [2 * cos * cosh, -2 * sin * sinh];
  let [real, imaginary, lastReal, lastImaginary] = [0, 0, 0, 0];
  for (let j = factors.length - 1; j >= 0; j--) {
    const nextReal = factors[j] + stepReal * real - stepImaginary * imaginary - lastReal;
    const nextImaginary = stepReal * imaginary + stepImaginary * real - lastImaginary;
    lastReal = real;
    lastImaginary = imaginary;
    real = nextReal;
    imaginary = nextImaginary;
  }
  return {
    north: north + real * sin * cosh - imaginary * cos * sinh,
    east: east + real * cos * sinh + imaginary * sin * cosh,
  };
}

function toAngles(lat: number, fromMeridian: number): { north: number; east: number } {
  const conformal = toConformal(Math.tan(lat * RADIANS));
  const cosine = Math.cos(fromMeridian * RADIANS);
  const squared = conformal * conformal + cosine * cosine;
  const sinh = Math.sin(fromMeridian * RADIANS) / Math.sqrt(squared);
  const cosh = Math.sqrt(1 + sinh * sinh);
  // The sines of the doubled angles follow from what is known already, at a fraction of the cost of computing them.
  return applySeries(
    SPHERE_TO_ELLIPSOID,
    Math.atan2(conformal, cosine),
    Math.asinh(sinh),
    (2 * conformal * cosine) / squared,
    (cosine * cosine - conformal * conformal) / squared,
    2 * sinh * cosh,
  );
}

interface Parameters {
  meridian: number;
  /** Degrees on either side of the meridian. */
  width: number;
  latitude?: number;
  scale?: number;
  falseEasting?: number;
  falseNorthing?: number;
}

export function transverseMercator({
  meridian,
  width,
  latitude = 0,
  scale = 1,
  falseEasting = 0,
  falseNorthing = 0,
}: Parameters): ProjectionDefinition {
  const radius = RECTIFYING_RADIUS * scale;
  const equatorY = falseNorthing - radius * toAngles(latitude, 0).north;
  const isOutside = (lat: number, fromMeridian: number) =>
    (Math.abs(fromMeridian) - width) * Math.cos(lat * RADIANS) > EDGE_SLACK;
  return {
    limits: sectorFrom(meridian - width, 2 * width, -90, 90),
    forward(lat, lon) {
      const fromMeridian = wrapLongitude(lon - meridian);
      if (isOutside(lat, fromMeridian)) return NO_POINT;
      const { north, east } = toAngles(lat, fromMeridian);
      return { x: falseEasting + radius * east, y: equatorY + radius * north };
    },
    inverse(x, y) {
      const [up, across] = [(y - equatorY) / radius, (x - falseEasting) / radius];
      // The series repeats beyond the poles and runs wild far to the sides.
      if (Math.abs(up) > Math.PI / 2 + 1e-9 || Math.abs(across) > 1.5) return NO_PLACE;
      const { north, east } = applySeries(ELLIPSOID_TO_SPHERE, up, across);
      const lat = Math.atan(fromConformal(Math.sin(north) / Math.hypot(Math.sinh(east), Math.cos(north)))) * DEGREES;
      const fromMeridian = Math.atan2(Math.sinh(east), Math.cos(north)) * DEGREES;
      return isOutside(lat, fromMeridian) ? NO_PLACE : { lat, lon: meridian + clamp(fromMeridian, -width, width) };
    },
  };
}

export function universalTransverseMercator(zone: number, south: boolean, width: number): ProjectionDefinition {
  return transverseMercator({
    meridian: zone * 6 - 183,
    width,
    scale: 0.9996,
    falseEasting: 500_000,
    falseNorthing: south ? 10_000_000 : 0,
  });
}
