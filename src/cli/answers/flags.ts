import type { Command } from 'commander';
import type { ElevationModel } from '../../elevation/elevation-model.ts';
import { numberBetween } from '../arguments.ts';
import { reportWarning } from '../report.ts';
import { openOptionsOf, type SourceFlags, withSourceFlags } from '../source-flags.ts';

export interface AnswerFlags extends SourceFlags {
  resolution?: number;
  refraction?: number;
}

/** Adds a command that asks something of elevation sources. */
export function addQuestion(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<source...>', 'elevation files, folders or URLs; where they overlap, the finest wins');
}

/** Adds the options that say how to read the sources. They come last in the help. */
export function withReadingFlags(command: Command): Command {
  const description = 'the coarsest spacing of heights that will do (default: the finest there is)';
  return withSourceFlags(command.option('--resolution <metres>', description, numberBetween(0, 1e7)));
}

export const REFRACTION_FLAG = [
  '--refraction <k>',
  "how much of the Earth's curve a ray follows: 0.25 for radio, 1 for a flat Earth (default: 0.13)",
  numberBetween(-1, 1),
] as const;

/** Opens the sources for one question. Their warnings come after it, since reading them may raise more. */
export async function askModel<Answer>(
  sources: string[],
  flags: SourceFlags,
  ask: (model: ElevationModel) => Promise<Answer>,
): Promise<Answer> {
  const { openElevation } = await import('../../elevation/open-elevation.ts');
  const model = await openElevation(sources, openOptionsOf(flags));
  try {
    return await ask(model);
  } finally {
    for (const warning of model.warnings) reportWarning(warning);
    model.dispose();
  }
}
