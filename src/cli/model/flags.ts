import { type Command, InvalidArgumentError } from 'commander';
import { GUTTERS, type OptimizeOptions, TEXTURE_SIZES } from '../../pipeline/model/options.ts';
import { numberBetween, toDecimal } from '../arguments.ts';
import { BUDGET_HELP, type Budget, parseBudget } from './budget.ts';

export interface ModelFlags extends OptimizeOptions {
  etc1s?: boolean;
  budget?: Budget;
  json?: boolean;
}

function parseGutter(text: string): number {
  if (GUTTERS.includes(toDecimal(text))) return toDecimal(text);
  throw new InvalidArgumentError(`Expected one of ${GUTTERS.join(', ')}.`);
}

/** An audit takes the optimiser's flags too, since its findings are what the optimiser would do. */
export function withModelFlags(command: Command): Command {
  const parseSize = numberBetween(TEXTURE_SIZES.min, TEXTURE_SIZES.max, 'whole number');
  const parseLights = numberBetween(0, 1e6, 'whole number');
  return command
    .option('--budget <limits>', BUDGET_HELP, parseBudget)
    .option('--max-texture-size <n>', 'the longest side (default: 2048, and 4096 for an atlas)', parseSize)
    .option('--no-atlas', 'leave textures and materials apart')
    .option('--gutter <n>', 'pixels around each texture in an atlas (default: 4 to 16, by size)', parseGutter)
    .option('--keep-names', 'keep every named node, with its own mesh')
    .option('--keep-morphs', 'keep morph targets that no animation drives')
    .option('--drop-extras', 'remove the extras that keep parts from merging, but for rooms and portals')
    .option('--merge-blended', 'also merge see-through parts, which can then no longer be sorted')
    .option('--max-lights <n>', 'remove the weakest lights of any room that has more', parseLights)
    .option('--ktx2', 'compress textures for the GPU, as UASTC; loading needs a transcoder')
    .option('--etc1s', 'the same, with colours as ETC1S: smaller and coarser')
    .option('--json', 'print the report as JSON');
}

export function modelOptionsOf(flags: ModelFlags): OptimizeOptions {
  return { ...flags, ktx2: flags.etc1s ? 'etc1s' : flags.ktx2 };
}
