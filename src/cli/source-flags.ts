import { type Command, InvalidArgumentError, Option } from 'commander';
import type { RasterKind } from '../raster/raster.ts';
import { toDecimal } from './arguments.ts';

export interface SourceFlags {
  kind?: RasterKind;
  crs?: string;
  nodata?: number;
  heightUnit?: string;
  cache?: string;
}

function parseNoData(text: string): number {
  if (Number.isNaN(toDecimal(text)) && !/^nan$/i.test(text))
    throw new InvalidArgumentError('Expected a number, or nan.');
  return toDecimal(text);
}

/** The other commands ask about heights, and so read whatever they are given as elevation. */
const TAKE_EITHER_KIND = ['view', 'render', 'info', 'tile'];

/** Adds the options that say how to read a file. */
export function withSourceFlags(command: Command, { isInBrowser = false } = {}): Command {
  if (!isInBrowser) command.option('--cache <folder>', 'keep what is downloaded there, for later runs');
  if (TAKE_EITHER_KIND.includes(command.name())) {
    const description = 'what the rasters hold (default: one band of over 8 bits is elevation)';
    command.addOption(new Option('--kind <kind>', description).choices(['elevation', 'imagery']));
  }
  return command
    .option('--crs <name>', "the files' coordinate system: EPSG:n, a PROJ string or WKT")
    .option('--nodata <value>', 'the value that marks missing data', parseNoData)
    .addOption(
      new Option('--height-unit <unit>', 'of the stored heights').choices(['m', 'ft', 'us-ft', 'dm', 'cm', 'mm', 'km']),
    );
}

export function openOptionsOf({ kind, crs, nodata, heightUnit, cache }: SourceFlags) {
  return { kind, crs, noData: nodata, heightUnit, cache };
}
