// Terrella's commands against GDAL's, on one UTM DEM. Each run is a new process that reads its input from disk and
// writes its output there, so start-up counts on both sides.
import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median, type Row } from '../row.ts';
import { PLAIN_ENVIRONMENT } from '../usage.ts';
import { gdal, makeDem, OBSERVER, observerIn, RADIUS, writePoints } from './inputs.ts';
import { TERRELLA } from './paths.ts';

const RUNS = 5;
const POINTS = 1_000_000;
const SIDE = 5600;

export function measureAnswers(cwd: string): Row[] {
  makeDem(cwd, SIDE);
  gdal(
    cwd,
    'gdal_translate -q -of COG -co OVERVIEWS=IGNORE_EXISTING -co COMPRESS=DEFLATE -co PREDICTOR=YES raw.tif cog.tif',
  );
  const places = writePoints(cwd, POINTS).map((row) => row.split(','));
  writeFileSync(join(cwd, 'points.txt'), `${places.map((place) => place.join(' ')).join('\n')}\n`);
  writeFileSync(join(cwd, 'points.bin'), Float64Array.from(places.flat(), Number));
  const { lat, lon } = observerIn(cwd);

  return Object.entries({ 'raw.tif': 'uncompressed', 'cog.tif': 'deflate COG' }).flatMap(([dem, format]) => [
    ...compare(cwd, {
      name: `a million heights, ${format}`,
      ours: `elevation ${dem} --points points.csv`,
      theirs: `gdallocationinfo -valonly -wgs84 ${dem}`,
      library: ['points', dem, 'points.bin'],
      target: ['less time', 1],
      check: () => checkHeights(cwd),
    }),
    ...compare(cwd, {
      name: `a viewshed of ${SIDE} × ${SIDE}, ${format}`,
      ours: `viewshed ${dem} --from ${lat},${lon},${OBSERVER.height} --radius ${RADIUS} -o ours.tif`,
      theirs: `gdal_viewshed -q -ox ${OBSERVER.x} -oy ${OBSERVER.y} -oz ${OBSERVER.height} -md ${RADIUS} -cc 0.87 -vv 1 ${dem} theirs.tif`,
      library: ['viewshed', dem, JSON.stringify({ lat, lon, height: OBSERVER.height, radius: RADIUS })],
      target: ['within twice the time', 2],
      check() {
        const [ours, theirs] = ['ours', 'theirs'].map((name) => {
          gdal(cwd, `gdal_translate -q -of ENVI -projwin 732100 4066900 759900 4039100 ${name}.tif cells.raw`);
          return readFileSync(join(cwd, 'cells.raw'));
        });
        const inRange = ours.filter((cell) => cell !== 255).length;
        return ours.filter((cell, index) => cell === theirs[index]).length / inRange;
      },
    }),
  ]);
}

/** GDAL gives the nearest pixel and Terrella interpolates, so on a slope they differ by up to half a pixel's rise. */
function checkHeights(folder: string): number {
  const lines = (name: string) => readFileSync(join(folder, name), 'utf8').trim().split('\n');
  const theirs = lines('theirs.out');
  const isClose = (line: string, index: number) => Math.abs(Number(line.split(',')[2]) - Number(theirs[index])) < 3;
  return lines('ours.out').slice(1).filter(isClose).length / POINTS;
}

interface Contest {
  name: string;
  ours: string;
  theirs: string;
  /** The arguments of library.js. */
  library: string[];
  target: [text: string, factor: number];
  /** The share of the two outputs that agrees, so that nobody wins by answering wrongly. */
  check(): number;
}

function compare(cwd: string, { name, ours, theirs, library, target, check }: Contest): Row[] {
  const peer = theirs.split(' ')[0];
  // Taking turns spreads any other load on the machine over both.
  const turns = Array.from({ length: RUNS }, () => ({
    ours: time(cwd, [process.execPath, TERRELLA, ...ours.split(' ')], 'ours.out'),
    theirs: time(cwd, theirs.split(' '), 'theirs.out'),
    library: JSON.parse(
      execFileSync(process.execPath, [join(import.meta.dirname, 'library.js'), ...library], { cwd, encoding: 'utf8' }),
    ),
  }));
  const row = (metric: string, key: 'wall' | 'cpu') => {
    const [terrella, other] = (['ours', 'theirs'] as const).map((side) => median(turns.map((turn) => turn[side][key])));
    return { case: name, metric, unit: 'ms', terrella, peers: { [peer]: other } };
  };
  const wall = row('wall time', 'wall');
  const part = (key: string) => median(turns.map((turn) => turn.library[key]));
  const agreement = 100 * check();
  return [
    { ...wall, target: { text: target[0], met: wall.terrella < target[1] * wall.peers[peer] } },
    row('CPU time', 'cpu'),
    { case: name, metric: 'library: import and open', unit: 'ms', terrella: part('opening') },
    { case: name, metric: 'library: answer', unit: 'ms', terrella: part('answering') },
    { case: name, metric: 'agreement', unit: '%', terrella: agreement, target: { text: '97%', met: agreement >= 97 } },
  ];
}

/** In milliseconds. The shell's own `time` counts every thread of any program. */
function time(cwd: string, command: string[], output: string): { wall: number; cpu: number } {
  const files = [openSync(join(cwd, 'points.txt'), 'r'), openSync(join(cwd, output), 'w')];
  const script = 'LC_NUMERIC=C; TIMEFORMAT="%R %U %S"; time "$@"';
  const { status, stderr } = spawnSync('bash', ['-c', script, 'bash', ...command], {
    cwd,
    env: PLAIN_ENVIRONMENT,
    stdio: [...files, 'pipe'],
  });
  for (const file of files) closeSync(file);
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${stderr}`);
  const [wall, user, system] = String(stderr).trim().split(/\s+/).slice(-3).map(Number);
  return { wall: wall * 1000, cpu: (user + system) * 1000 };
}
