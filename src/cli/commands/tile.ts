import { type Command, Option } from 'commander';
import type { TileOptions } from '../../pipeline/tiling/tile-plan.ts';
import { fileEndingIn, numberBetween } from '../arguments.ts';
import { checkNotSource } from '../output.ts';
import { parseBounds } from '../place-arguments.ts';
import { grouped, printable, printJson, reportWarning } from '../report.ts';
import { openOptionsOf, type SourceFlags, withSourceFlags } from '../source-flags.ts';

interface TileFlags extends SourceFlags, TileOptions {
  output: string;
  quiet?: boolean;
  json?: boolean;
}

const INTERRUPTIONS = ['SIGINT', 'SIGTERM'] as const;

export function register(program: Command): void {
  const parseZoom = numberBetween(0, 24, 'whole number');
  const command = program
    .command('tile')
    .description('bake imagery or terrain into one PMTiles file for any static host')
    .argument('<source...>', 'files, folders or URLs: all imagery, or all terrain')
    .requiredOption('-o, --output <file.pmtiles>', 'where to write the archive', fileEndingIn('.pmtiles'))
    .option('--min-zoom <n>', 'the coarsest zoom (default: 0)', parseZoom)
    .option('--max-zoom <n>', 'the finest zoom (default: as fine as the sources)', parseZoom)
    .option('--bounds <w,s,e,n>', 'the area, in degrees (default: all the data)', parseBounds)
    .addOption(new Option('--format <name>', 'for imagery (default: png)').choices(['png', 'webp', 'jpeg']))
    .option('--quality <n>', 'for webp and jpeg (default: 85)', numberBetween(1, 100, 'whole number'))
    .option('--fill <metres>', "for terrain: the height of a tile's empty pixels", numberBetween(-32768, 32767))
    .option('--attribution <text>', 'the credit that maps show (default: that of the sources)')
    .option('--threads <n>', 'how many work at once (default: one a core)', numberBetween(1, 256, 'whole number'))
    .option('--json', 'print the summary as JSON')
    .option('-q, --quiet', 'print only warnings and errors');

  withSourceFlags(command).action(async (sources: string[], flags: TileFlags) => {
    checkNotSource(flags.output, sources);
    const { bakeTiles } = await import('../../pipeline/tiling/bake-tiles.ts');
    // Half an archive can be gigabytes, so an interrupted run clears up before it goes.
    const controller = new AbortController();
    for (const name of INTERRUPTIONS) process.once(name, () => controller.abort(name));
    const progress = flags.quiet ? undefined : showProgress(process.stderr);
    try {
      const options = { ...flags, ...openOptionsOf(flags), signal: controller.signal, onProgress: progress };
      const report = await bakeTiles(sources, flags.output, options);
      report.warnings.forEach(reportWarning);
      const { kind, tiles, minZoom, maxZoom, bytes } = report;
      const summary = `${grouped(tiles)} tiles of ${kind}, zoom ${minZoom} to ${maxZoom}, ${(bytes / 1e6).toFixed(1)} MB`;
      if (flags.json) printJson(report);
      else if (!flags.quiet) console.log(printable(`${flags.output}: ${summary}.`));
    } catch (error) {
      if (!controller.signal.aborted) throw error;
      process.kill(process.pid, controller.signal.reason);
    }
  });
}

/** On a terminal, a line that redraws itself. In a log, a line for each tenth. */
function showProgress(stream: NodeJS.WriteStream): TileOptions['onProgress'] {
  const step = stream.isTTY ? 1 : 10;
  const start = performance.now();
  let shown = 0;
  return ({ done, total }) => {
    const percent = Math.floor((100 * done) / total / step) * step;
    if (percent === shown) return;
    shown = percent;
    const seconds = Math.ceil(((performance.now() - start) * (total - done)) / done / 1000);
    const left = seconds > 120 ? `${Math.round(seconds / 60)} min` : `${seconds} s`;
    const line = `Baking: ${percent}%${done < total ? `, about ${left} left` : ''}`;
    stream.write(stream.isTTY ? `\x1b[K${done < total ? `${line}\r` : ''}` : `${line}\n`);
  };
}
