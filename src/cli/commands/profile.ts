import type { Command } from 'commander';
import type { Position } from '../../geo/sector.ts';
import { TerrellaError } from '../../io/errors.ts';
import { describeGaps } from '../answers/figures.ts';
import { type AnswerFlags, addQuestion, askModel, REFRACTION_FLAG, withReadingFlags } from '../answers/flags.ts';
import { fileEndingIn, numberBetween } from '../arguments.ts';
import { writeOutput } from '../output.ts';
import { parseGroundPlace } from '../place-arguments.ts';
import { reportWarning } from '../report.ts';

interface ProfileFlags extends AnswerFlags {
  from: Position;
  to: Position;
  output?: string;
  spacing?: number;
  curvature?: boolean;
}

export function register(program: Command): void {
  const command = addQuestion(program, 'profile', 'give the heights along the shortest way between two places')
    .requiredOption('--from <lat,lon>', 'the start', parseGroundPlace)
    .requiredOption('--to <lat,lon>', 'the end', parseGroundPlace)
    .option(
      '-o, --output <file>',
      'a .csv table or an .svg chart (default: CSV on stdout)',
      fileEndingIn('.csv', '.svg'),
    )
    .option('--spacing <metres>', 'between samples (default: half a pixel)', numberBetween(0.001, 1e8))
    .option('--curvature', "add the Earth's bulge between the ends; --refraction implies it")
    .option(...REFRACTION_FLAG);

  withReadingFlags(command).action(async (sources: string[], flags: ProfileFlags) => {
    const { from, to, output, curvature = flags.refraction !== undefined } = flags;
    const { profile } = await import('../../elevation/analysis/profile.ts');
    const result = await askModel(sources, flags, (model) => profile(model, from, to, flags));
    if (result.heights.every(Number.isNaN)) {
      const message = 'there are no heights anywhere on the way. Places are LAT,LON; terrella info gives the bounds.';
      throw new TerrellaError('not-found', message, { file: sources.join(', ') });
    }
    if (result.gaps.length > 0) reportWarning(describeGaps(result.gaps));

    if (output?.toLowerCase().endsWith('.svg')) {
      const { profileChart } = await import('../answers/profile-chart.ts');
      await writeOutput(output, profileChart(result, nameFor(sources), curvature));
    } else {
      const { profileCsv } = await import('../answers/profile-csv.ts');
      await writeOutput(output, profileCsv(result, curvature));
    }
  });
}

/** A chart gets passed around, so it gives away no folder, and no key in a URL. */
function nameFor([first, ...others]: string[]): string {
  const isRemote = /https?:\/\//i.test(first) && URL.canParse(first);
  const name = isRemote ? new URL(first).host : (first.split(/[/\\]/).findLast(Boolean) ?? first).split('?')[0];
  return `${name.length > 40 ? `${name.slice(0, 39)}…` : name}${others.length > 0 ? ` and ${others.length} more` : ''}`;
}
