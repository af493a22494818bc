import type { ElevationModel } from '../../elevation/elevation-model.ts';
import type { ColumnChoice } from '../../features/csv/find-table.ts';
import type { Position } from '../../geo/sector.ts';
import { checkNotSource, writeOutput } from '../output.ts';
import { grouped, reportWarning } from '../report.ts';
import { roundMetres } from './figures.ts';
import { type AnswerFlags, askModel } from './flags.ts';

export interface ElevationFlags extends AnswerFlags {
  at?: Position[];
  points?: string;
  columns?: ColumnChoice;
  encoding?: string;
  egm96?: 'ellipsoid' | 'sea-level';
  output?: string;
  json?: boolean;
}

const LISTED_MISSES = 5;

export async function runElevation(sources: string[], flags: ElevationFlags): Promise<void> {
  const { at = [], points, output, json } = flags;
  checkNotSource(output, points === undefined ? sources : [...sources, points]);
  if (points === undefined) {
    const positions = Float64Array.from(at.flatMap(({ lat, lon }) => [lon, lat]));
    const heights = await heightsAt(sources, flags, positions);
    const lines = toRecords(positions, heights).map(
      ({ lat, lon, metres }) => `${lat},${lon}\t${metres ?? 'no data'}\n`,
    );
    return writeOutput(output, json ? toJson(positions, heights) : lines.join(''));
  }

  const { readPoints, withHeights } = await import('./points.ts');
  const table = await readPoints(points, flags);
  table.warnings.forEach(reportWarning);
  const heights = await heightsAt(sources, flags, table.positions);
  if (json) return writeOutput(output, toJson(table.positions, heights));
  const csv = withHeights(table, heights);
  // Without its mark, Excel would take the file for a code page.
  return writeOutput(output, output && table.hasByteOrderMark ? [Buffer.from('\ufeff'), ...csv] : csv);
}

function heightsAt(sources: string[], flags: ElevationFlags, positions: Float64Array): Promise<Float64Array> {
  return askModel(sources, flags, async (opened) => {
    const { egm96, resolution } = flags;
    const model = egm96
      ? (await (await import('../../elevation/geoid.ts')).loadEgm96()).convert(opened, egm96)
      : opened;
    const heights = new Float64Array(positions.length / 2);
    await model.sampleMany(positions, heights, { resolution });
    reportMisses(model, positions, heights);
    return heights;
  });
}

function reportMisses(model: ElevationModel, positions: Float64Array, heights: Float64Array): void {
  let count = 0;
  for (let index = 0; index < heights.length; index++) {
    // A row without a place has had its warning.
    if (!Number.isNaN(heights[index]) || Number.isNaN(positions[index * 2]) || ++count > LISTED_MISSES) continue;
    const [lon, lat] = positions.subarray(index * 2, index * 2 + 2);
    const hint = model.contains(lon, lat) ? '. Are latitude and longitude swapped?' : '.';
    const cause = model.contains(lat, lon) ? 'falls in a hole in the data.' : `lies outside the data${hint}`;
    reportWarning(`${lat},${lon} ${cause}`);
  }
  if (count > LISTED_MISSES) reportWarning(`${grouped(count - LISTED_MISSES)} more places have no height.`);
}

function toRecords(positions: Float64Array, heights: Float64Array) {
  return Array.from(heights, (height, index) => ({
    lat: positions[index * 2 + 1],
    lon: positions[index * 2],
    metres: Number.isNaN(height) ? null : roundMetres(height),
  }));
}

/** A line for each place. Built in pieces, since a large table would pass the longest string that there can be. */
function toJson(positions: Float64Array, heights: Float64Array): Buffer[] {
  const parts = [Buffer.from('[')];
  for (let first = 0; first < heights.length; first += 1024) {
    const records = toRecords(positions.subarray(first * 2), heights.subarray(first, first + 1024));
    const lines = records.map((record) => `\n  ${JSON.stringify(record)}`);
    parts.push(Buffer.from(`${first > 0 ? ',' : ''}${lines.join(',')}`));
  }
  return [...parts, Buffer.from('\n]\n')];
}
