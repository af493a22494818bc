#!/usr/bin/env node
import { readdirSync, readFileSync } from 'node:fs';
import { Command } from 'commander';
import { runCommand } from './run-command.ts';

const { version }: { version: string } = JSON.parse(
  readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'),
);

const program = new Command('terrella')
  .description('Your own terrain and imagery on a globe or in any projection, and texture atlases.')
  .version(version)
  .showHelpAfterError('Add --help to see the usage.')
  .exitOverride();

// Each file in commands/ adds one command, and imports its heavy parts only when that command runs.
const folder = new URL('./commands/', import.meta.url);
const files = readdirSync(folder).filter((name) => name.endsWith('.js'));
const named = `${process.argv[2]}.js`;
// The others are needed only for the help, and to suggest a name.
for (const file of files.includes(named) ? [named] : files) {
  const command: { register(program: Command): void } = await import(new URL(file, folder).href);
  command.register(program);
}

await runCommand(() => program.parseAsync());
