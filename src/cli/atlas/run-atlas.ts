import { dirname, join, resolve } from 'node:path';
import { messageOf, TerrellaError } from '../../io/errors.ts';
import { buildAtlas } from '../../pipeline/atlas/build-atlas.ts';
import { checkDefinition, resolveSettings } from '../../pipeline/atlas/definition.ts';
import { watchedPaths } from '../../pipeline/atlas/find-sources.ts';
import type { AtlasDefinition, BuildOptions } from '../../pipeline/atlas/options.ts';
import { statIfThere } from '../../pipeline/atlas/paths.ts';
import { buildProject, PROJECT_FILE, readProject } from '../../pipeline/atlas/project.ts';
import type { AtlasReport } from '../../pipeline/atlas/report.ts';
import { printable, printJson, reportError, reportWarning } from '../report.ts';
import { progressBar } from './progress-bar.ts';
import { formatSummary } from './summary.ts';

export interface AtlasFlags extends Partial<Omit<AtlasDefinition, 'inputs'>> {
  watch?: boolean;
  cache: boolean;
  json?: boolean;
  quiet?: boolean;
}

/** Either one atlas that the command line describes, or a project. */
interface Job {
  build(options: BuildOptions): Promise<AtlasReport | AtlasReport[]>;
  watchedPaths(): string[];
}

function projectJob(file: string): Job {
  return {
    build: (options) => buildProject(file, options),
    watchedPaths() {
      try {
        return [file, ...readProject(file).flatMap((atlas) => watchedPaths(atlas, dirname(file)))];
      } catch {
        // The build that follows reports what is wrong with it.
        return [file];
      }
    },
  };
}

function chooseJob(inputs: string[], flags: Partial<AtlasDefinition>): Job {
  const [first = '.'] = inputs;
  const isProjectFile = /\.json$/i.test(first) && !statIfThere(first)?.isDirectory();
  const inFolder = join(first, PROJECT_FILE);
  if (inputs.length <= 1 && (isProjectFile || (!flags.output && statIfThere(inFolder)))) {
    if (Object.keys(flags).length === 0) return projectJob(resolve(isProjectFile ? first : inFolder));
    const message = `A project holds its own settings. Set ${Object.keys(flags).join(', ')} in the file, not by a flag.`;
    throw new TerrellaError('invalid-argument', message);
  }
  if (inputs.length === 0 || !flags.output) {
    const message =
      'Name the sprites and an output folder, as in: terrella atlas sprites -o out. Or name a project file.';
    throw new TerrellaError('invalid-argument', message);
  }
  const definition = { ...flags, inputs };
  // No change to a file can mend bad flags, so these must fail before watching starts.
  checkDefinition(definition);
  resolveSettings(definition);
  return {
    build: (options) => buildAtlas(definition, options),
    watchedPaths: () => watchedPaths(definition, resolve()),
  };
}

export async function runAtlas(inputs: string[], { watch, cache, json, quiet, ...flags }: AtlasFlags): Promise<void> {
  const job = chooseJob(inputs, flags);
  const bar = progressBar(process.stderr);

  async function build(): Promise<void> {
    const result = await job.build({ cache, onProgress: quiet ? undefined : bar.update }).finally(bar.clear);
    const reports = [result].flat();
    if (reports.length === 0) reportWarning('The project has no atlas with inputs, so nothing was built.');
    for (const { warnings, leftOut } of reports) {
      warnings.forEach(reportWarning);
      for (const { file, width, height } of leftOut) {
        reportWarning(`${file} is left out: ${width}×${height} is above the maximum sprite size.`);
      }
    }
    if (json && watch) console.log(JSON.stringify(result));
    else if (json) printJson(result);
    else if (!quiet && reports.length > 0) console.log(printable(reports.map(formatSummary).join('\n\n')));
  }

  if (!watch) return build();
  const { Rebuilder } = await import('../../pipeline/atlas/watch.ts');
  await new Rebuilder({ paths: job.watchedPaths, build, onError: (error) => reportError(messageOf(error)) }).rebuild();
  if (!quiet) console.error('Watching for changes. Press Ctrl+C to stop.');
}
