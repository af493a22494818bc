import type { Command } from 'commander';
import type { Position } from '../../geo/sector.ts';
import { type AnswerFlags, addQuestion, askModel, REFRACTION_FLAG, withReadingFlags } from '../answers/flags.ts';
import { fileEndingIn, numberBetween } from '../arguments.ts';
import { checkNotSource, writeOutput } from '../output.ts';
import { parseRaisedPlace } from '../place-arguments.ts';
import { grouped, printable, reportWarning } from '../report.ts';

interface ViewshedFlags extends AnswerFlags {
  from: Position;
  radius: number;
  output: string;
  targetHeight?: number;
  exact?: boolean;
}

export function register(program: Command): void {
  const command = addQuestion(program, 'viewshed', 'map what can be seen from a point')
    .requiredOption('--from <lat,lon,h>', 'the observer; H is metres above the ground', parseRaisedPlace)
    .requiredOption('--radius <metres>', 'how far to look', numberBetween(0.001, 2e6))
    .requiredOption('-o, --output <file.tif>', '1 is seen, 0 hidden, 255 nodata', fileEndingIn('.tif', '.tiff'))
    .option('--target-height <metres>', 'how far above the ground to look (default: 0)', numberBetween(0, 1e6))
    .option('--exact', 'trace a sight line to every cell, which is much slower')
    .option(...REFRACTION_FLAG);

  withReadingFlags(command).action(async (sources: string[], flags: ViewshedFlags) => {
    checkNotSource(flags.output, sources);
    const [{ viewshed }, { encodeViewshed }] = await Promise.all([
      import('../../elevation/analysis/viewshed/viewshed.ts'),
      import('../answers/viewshed-tiff.ts'),
    ]);
    const method = flags.exact ? 'exact' : 'sweep';
    const result = await askModel(sources, flags, (model) => viewshed(model, flags.from, { ...flags, method }));
    if (result.doubtful > 0) {
      reportWarning(`${grouped(result.doubtful)} cells lie behind missing data that may hide them, and are nodata.`);
    }
    await writeOutput(flags.output, await encodeViewshed(result));
    console.log(printable(`${flags.output}: ${grouped(result.width)} × ${grouped(result.height)} cells.`));
  });
}
