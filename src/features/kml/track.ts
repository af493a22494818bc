import { DEGREES, mix, nearestTurn, RADIANS } from '../../math/scalar.ts';
import { checkPlace, parseCoordinates } from './coordinates.ts';
import type { Fields } from './fields.ts';
import { FIX_NUMBERS, type KmlTrack } from './kml-data.ts';
import { childrenOf, type Element } from './xml/element.ts';

/** The fixes of a Track, as `KmlTrack` has them. Times are NaN unless every fix has one, and headings where unknown. */
export function readFixes(track: Element, fields: Fields): number[] {
  const [whens, coords, angles] = ['when', 'coord', 'angles'].map((name) => childrenOf(track, name));
  if (whens.length > 0 && whens.length !== coords.length)
    fields.warnings.fault(
      track.line,
      `has a Track of ${whens.length} times and ${coords.length} places, so it has no time.`,
    );
  const fixes = coords.flatMap((coord, index) => {
    // An empty one stands for a fix that was missed.
    const [lon, lat, height] = parseCoordinates(coord.text, true);
    if (lon === undefined) return [];
    checkPlace(lon, lat);
    const time = whens.length === coords.length ? fields.time(whens[index])?.start : undefined;
    return [[time ?? Number.NaN, lon, lat, height, Number.parseFloat(angles[index]?.text)]];
  });
  if (fixes.some(([time]) => Number.isNaN(time))) for (const fix of fixes) fix[0] = Number.NaN;
  else fixes.sort((a, b) => a[0] - b[0]);
  return fixes.flat();
}

/** Degrees from north of the step from a fix to the next. Undefined where there is no such step, or it goes nowhere. */
function courseFrom({ fixes, gaps }: KmlTrack, fix: number): number | undefined {
  if (fix < 0 || gaps.includes(fix + 1)) return undefined;
  const [, lon, lat, , , , nextLon, nextLat] = fixes.subarray(fix * FIX_NUMBERS);
  const [east, north] = [(nearestTurn(nextLon, lon) - lon) * Math.cos(lat * RADIANS), nextLat - lat];
  return east || north ? Math.atan2(east, north) * DEGREES : undefined;
}

/**
 * Where a track is at a time: at its first or last fix, if that is before or after it. `heading` is what the file says,
 * and `course` the way that it moves.
 */
export function placeOnTrack(track: KmlTrack, time: number) {
  const { fixes, gaps } = track;
  let [low, high] = [0, fixes.length / FIX_NUMBERS - 1];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (fixes[middle * FIX_NUMBERS] <= time) low = middle;
    else high = middle - 1;
  }
  const [start, lon, lat, height, stated, end, nextLon, nextLat, nextHeight] = fixes.subarray(low * FIX_NUMBERS);
  const heading = Number.isFinite(stated) ? stated : undefined;
  const course = courseFrom(track, low) ?? courseFrom(track, low - 1);
  if (!(time > start && end > start) || gaps.includes(low + 1)) return { lat, lon, height, heading, course };
  const share = (time - start) / (end - start);
  return {
    lat: mix(lat, nextLat, share),
    lon: mix(lon, nearestTurn(nextLon, lon), share),
    height: mix(height, nextHeight, share),
    heading,
    course,
  };
}
