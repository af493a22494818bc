import { type Command, InvalidArgumentError } from 'commander';
import type { Position } from '../geo/sector.ts';
import { numberBetween } from './arguments.ts';
import { type FeatureFlags, withFeatureFlags } from './feature-flags.ts';
import { parseGroundPlace } from './place-arguments.ts';
import { type SourceFlags, withSourceFlags } from './source-flags.ts';

export interface ViewFlags extends SourceFlags, FeatureFlags {
  at?: Position;
  range?: number;
  heading?: number;
  tilt?: number;
  projection?: string;
  exaggeration?: number;
  earth: boolean;
  shading: boolean;
  wrap: boolean;
  graticule?: boolean;
  offline?: boolean;
  root?: string;
  state?: string;
}

/** Adds the options that `view` and `render` share. */
export function withViewFlags(command: Command): Command {
  return withSourceFlags(withFeatureFlags(command), { isInBrowser: true })
    .option('--state <file>', 'a saved view, as JSON or XML; the other options override it')
    .option('--at <lat,lon>', 'the place to look at, where models stand (default: frame the data)', parseGroundPlace)
    .option('--range <metres>', 'the distance from that place', numberBetween(1, 1e9))
    .option('--heading <degrees>', 'clockwise from north', numberBetween(-360, 360))
    .option('--tilt <degrees>', '0 is straight down', numberBetween(0, 90))
    .option('--projection <name>', 'globe, mercator, ups:south, utm:33n, EPSG:n, a PROJ string…')
    .option('--exaggeration <factor>', 'multiplies heights', numberBetween(0, 1000))
    .option('--graticule', 'draw meridians and parallels')
    .option('--no-earth', 'leave out the built-in Earth')
    .option('--no-shading', 'no lighting or atmosphere, so source colours come out unchanged')
    .option('--no-wrap', 'draw a continuous projection once')
    .option('--offline', 'make no request off the local server')
    .option('--root <folder>', "how far files may refer to other files (default: each file's own folder)");
}

export function parseSize(text: string): { width: number; height: number } {
  const [width, height] = /^(\d+)[x×](\d+)$/i.exec(text)?.slice(1).map(Number) ?? [];
  if (width >= 1 && height >= 1 && Math.max(width, height) <= 8192) return { width, height };
  throw new InvalidArgumentError('Expected WIDTHxHEIGHT, as in 1200x800, with sides of up to 8192.');
}
