import type { Command } from 'commander';
import type { Sector } from '../../geo/sector.ts';
import { type AnswerFlags, addQuestion, askModel, withReadingFlags } from '../answers/flags.ts';
import { fileEndingIn, numberBetween } from '../arguments.ts';
import { writeOutput } from '../output.ts';
import { parseBounds } from '../place-arguments.ts';
import { counted, printable, reportWarning } from '../report.ts';

interface ContoursFlags extends AnswerFlags {
  interval: number;
  output: string;
  base?: number;
  bounds?: Sector;
}

export function register(program: Command): void {
  const command = addQuestion(program, 'contours', 'trace lines of equal height')
    .requiredOption('--interval <metres>', 'from one line to the next', numberBetween(0.001, 1e5))
    .requiredOption('-o, --output <file.geojson>', 'where to write them', fileEndingIn('.geojson', '.json'))
    .option('--base <metres>', 'a height that has a line (default: 0)', numberBetween(-1e5, 1e5))
    .option('--bounds <w,s,e,n>', 'the area, in degrees (default: all the data)', parseBounds);

  withReadingFlags(command).action(async (sources: string[], flags: ContoursFlags) => {
    const [{ contours }, { encodeContours }] = await Promise.all([
      import('../../elevation/analysis/contours/contours.ts'),
      import('../answers/contours-geojson.ts'),
    ]);
    const lines = await askModel(sources, flags, (model) => contours(model, flags));
    await writeOutput(flags.output, encodeContours(lines));
    if (lines.length === 0) {
      reportWarning(`There are no lines: the ground crosses no level${flags.bounds ? ' within the bounds' : ''}.`);
    } else {
      const range = `from ${lines[0].height} to ${lines[lines.length - 1].height} m`;
      console.log(printable(`${flags.output}: ${counted(lines.length, 'line')}, ${range}.`));
    }
  });
}
