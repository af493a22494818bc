// From a folder of sprites to trimmed 2048 px pages and JSON on disk, with no padding or rotation. Each run is a new
// process with an empty output folder, so start-up counts and no cache helps.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { copySupertuxSprites } from '../../test/atlas/supertux.ts';
import { medians, type Row } from '../row.ts';
import { usageOf } from '../usage.ts';

const RUNS = 5;
const PEER = 'free-tex-packer-core';
const here = (path: string) => join(import.meta.dirname, path);
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

function measure(args: string[], output: string) {
  const usage = usageOf(args);
  const files = readdirSync(output).map((name) => ({ name, bytes: readFileSync(join(output, name)) }));
  const pages = files.filter(({ name }) => name.endsWith('.png')).map(({ bytes }) => bytes);
  return {
    ...usage,
    area: sum(pages.map((png) => png.readUInt32BE(16) * png.readUInt32BE(20))) / 1e6,
    pageBytes: sum(pages.map((png) => png.length)) / 1e6,
    allBytes: sum(files.map(({ bytes }) => bytes.length)) / 1e6,
  };
}

type Figures = ReturnType<typeof measure>;

export function run(): Row[] {
  const folder = mkdtempSync(join(tmpdir(), 'terrella-bench-'));
  try {
    const input = join(folder, 'sprites');
    const name = `supertux-data, ${copySupertuxSprites(input).length.toLocaleString('en')} files`;
    const [ours, theirs, again]: Figures[][] = [[], [], []];
    // Taking turns spreads any other load on the machine over both.
    for (let turn = 0; turn < RUNS; turn++) {
      const [output, peerOutput] = [join(folder, `ours-${turn}`), join(folder, `theirs-${turn}`)];
      const command = [here('../../dist/node/cli/terrella.js'), 'atlas', input, '-o', output, '--padding', '0'];
      ours.push(measure(command, output));
      again.push(measure(command, output));
      theirs.push(measure([here('free-tex-packer.js'), input, peerOutput], peerOutput));
    }

    const row = (key: keyof Figures, metric: string, unit: string, target?: [text: string, factor: number]): Row => {
      const [terrella, peer] = [medians(ours)[key], medians(theirs)[key]];
      const verdict = target && { text: target[0], met: terrella * target[1] <= peer };
      return { case: name, metric, unit, terrella, peers: { [PEER]: peer }, target: verdict };
    };
    return [
      row('wall', 'wall time', 'ms', ['4 times as fast', 4]),
      row('cpu', 'CPU time', 'ms'),
      row('memory', 'peak memory', 'MiB', ['half the memory', 2]),
      row('area', 'page area', 'Mpx', ['no more area', 1]),
      row('pageBytes', 'size of the pages', 'MB', ['no more bytes', 1]),
      row('allBytes', 'size of all output', 'MB', ['no more bytes', 1]),
      { case: name, metric: 'wall time, nothing changed', unit: 'ms', terrella: medians(again).wall },
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
