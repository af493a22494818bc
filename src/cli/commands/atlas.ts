import { setFlagsFromString } from 'node:v8';
import type { Command } from 'commander';
import { addSettingFlags } from '../atlas/flags.ts';
import type { AtlasFlags } from '../atlas/run-atlas.ts';

export function register(program: Command): void {
  const command = program
    .command('atlas')
    .description('pack sprites into pages that an engine loads as they are')
    .argument('[inputs...]', 'folders, images, globs and .txt lists of them; or a project file')
    .option('-o, --output <folder>', 'where to write the pages and their metadata')
    .option('--name <name>', 'the stem of the files written (default: atlas)')
    .option('--exclude <path>', 'an image, folder or glob to pass over; may repeat', (path, paths: string[] = []) => [
      ...paths,
      path,
    ])
    .option('--watch', 'build again whenever a source changes')
    .option('--no-cache', 'reuse nothing from the last build')
    .option('--json', 'print the summary as JSON')
    .option('-q, --quiet', 'print only warnings and errors')
    .action(async (inputs: string[], flags: AtlasFlags) => {
      tuneEngine();
      const { runAtlas } = await import('../atlas/run-atlas.ts');
      await runAtlas(inputs, flags);
    });
  addSettingFlags(command);
}

function tuneEngine(): void {
  // Dead pixel buffers are freed when the young generation is collected, so a small one keeps fewer waiting.
  setFlagsFromString('--semi-space-growth-factor=1');
  // The rest belong to Node 20's version of V8.
  if (!process.versions.v8.startsWith('11.3.')) return;
  // It spends a seventh of a build optimising code that runs once a sprite, while the decoders wait for a core.
  setFlagsFromString('--interrupt-budget=400000');
  // So small a collection is over before a helper thread gets a core.
  setFlagsFromString('--no-parallel-scavenge');
}
