import type { Command } from 'commander';
import type { SightLine } from '../../elevation/analysis/line-of-sight.ts';
import type { Position } from '../../geo/sector.ts';
import { describeGaps, roundDegrees, roundMetres } from '../answers/figures.ts';
import { type AnswerFlags, addQuestion, askModel, REFRACTION_FLAG, withReadingFlags } from '../answers/flags.ts';
import { parseRaisedPlace } from '../place-arguments.ts';
import { grouped, printJson, reportWarning } from '../report.ts';

interface SightlineFlags extends AnswerFlags {
  from: Position;
  to: Position;
  json?: boolean;
}

export function register(program: Command): void {
  const command = addQuestion(program, 'sightline', 'say whether one point can be seen from another')
    .requiredOption('--from <lat,lon,h>', 'the observer; H is metres above the ground', parseRaisedPlace)
    .requiredOption('--to <lat,lon,h>', 'the target', parseRaisedPlace)
    .option(...REFRACTION_FLAG)
    .option('--json', 'print { visible, obstruction, distance, gaps }; visible is null if missing data leaves it open');

  withReadingFlags(command).action(async (sources: string[], flags: SightlineFlags) => {
    const { lineOfSight } = await import('../../elevation/analysis/line-of-sight.ts');
    const line = rounded(await askModel(sources, flags, (model) => lineOfSight(model, flags.from, flags.to, flags)));
    if (line.gaps.length > 0) reportWarning(describeGaps(line.gaps));
    if (flags.json) printJson(line);
    else console.log(describe(line));
  });
}

function rounded({ visible, obstruction, distance, gaps }: SightLine): SightLine {
  return {
    visible,
    obstruction: obstruction && {
      lat: roundDegrees(obstruction.lat),
      lon: roundDegrees(obstruction.lon),
      height: roundMetres(obstruction.height),
      distance: roundMetres(obstruction.distance),
    },
    distance: roundMetres(distance),
    gaps: gaps.map(({ from, to }) => ({ from: roundMetres(from), to: roundMetres(to) })),
  };
}

function describe({ visible, obstruction, distance }: SightLine): string {
  if (visible) return `Visible, ${grouped(distance)} m away.`;
  if (!obstruction) return 'Unknown: nothing known is in the way, but some of the way has no heights.';
  const { lat, lon, height } = obstruction;
  const share = `${grouped(obstruction.distance)} of ${grouped(distance)} m`;
  return `Hidden: after ${share}, the line meets the ground at ${lat},${lon}, at a height of ${grouped(height)} m.`;
}
