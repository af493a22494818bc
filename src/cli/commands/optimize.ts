import type { Command } from 'commander';
import { fileEndingIn } from '../arguments.ts';
import { holdToBudget } from '../model/budget.ts';
import { type ModelFlags, modelOptionsOf, withModelFlags } from '../model/flags.ts';
import { formatOptimization } from '../model/summary.ts';
import { checkNotSource } from '../output.ts';
import { printable, printJson, reportWarning } from '../report.ts';

export function register(program: Command): void {
  const command = program
    .command('optimize')
    .alias('optimise')
    .description('write a model that looks the same and draws faster')
    .argument('<model>', 'a glTF, GLB or COLLADA file, or its URL')
    .requiredOption('-o, --output <file.glb>', 'where to write it', fileEndingIn('.glb'));

  withModelFlags(command)
    .option('--meshopt', 'compress geometry in the file, without loss; loading needs a decoder')
    .action(async (model: string, flags: ModelFlags & { output: string }) => {
      checkNotSource(flags.output, [model]);
      const { optimizeModel } = await import('../../pipeline/model/optimize-model.ts');
      const result = await optimizeModel(model, flags.output, modelOptionsOf(flags));
      result.warnings.forEach(reportWarning);
      if (flags.json) printJson(result);
      else console.log(printable(formatOptimization(flags.output, result)));
      holdToBudget(flags.output, result, flags.budget);
    });
}
