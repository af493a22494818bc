import type { Command } from 'commander';
import { type FeatureFlags, featureOptionsOf, withFeatureFlags } from '../feature-flags.ts';
import { printable, printJson, reportWarning } from '../report.ts';
import { openOptionsOf, type SourceFlags, withSourceFlags } from '../source-flags.ts';

interface InfoFlags extends SourceFlags, FeatureFlags {
  json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command('info')
    .description('say what files hold')
    .argument('<source...>', 'files, folders, zip archives or URLs')
    .option('--json', 'print the same as JSON');

  withSourceFlags(withFeatureFlags(command)).action(async (sources: string[], flags: InfoFlags) => {
    const { describe, summariseAll } = await import('../info/summaries.ts');
    const summaries = await summariseAll(sources, { ...openOptionsOf(flags), ...featureOptionsOf(flags) });
    for (const warning of summaries.flatMap(({ warnings }) => warnings)) reportWarning(warning);
    if (flags.json) printJson(summaries);
    else if (summaries.length > 0) console.log(printable(summaries.map(describe).join('\n\n')));
  });
}
