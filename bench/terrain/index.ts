// An orbit of mountains at a tilt of 70°, and the opening of a DEM the size of an SRTM tile.
import { isWanted, medians, type Row } from '../row.ts';
import { measureOpening } from './open-dem.ts';
import { measureOrbit, withMountains } from './orbit.ts';

const OPENINGS = 5;
const METRICS = [
  ['script', 'script a frame', 'ms'],
  ['task', 'main thread a frame', 'ms'],
  ['draws', 'draw calls', ''],
  ['triangles', 'triangles', ''],
] as const;

async function orbitRows(): Promise<Row[]> {
  const ours = await withMountains('terrella', measureOrbit);
  const theirs: [string, typeof ours][] = [];
  for (const peer of ['MapLibre', 'Cesium'].filter(isWanted))
    theirs.push([peer, await withMountains(peer.toLowerCase(), measureOrbit)]);
  return METRICS.map(([key, metric, unit]) => {
    const peers = Object.fromEntries(theirs.map(([peer, figures]) => [peer, figures[key]]));
    const hasTarget = key === 'script' && 'MapLibre' in peers;
    const target = hasTarget
      ? { text: 'at most a third of MapLibre', met: ours.script <= peers.MapLibre / 3 }
      : undefined;
    return { case: 'an orbit at 70°', metric, unit, terrella: ours[key], peers, target };
  });
}

async function openingRows(): Promise<Row[]> {
  const runs = [];
  for (let turn = 0; turn < OPENINGS; turn++) runs.push(await measureOpening(3601));
  const { longest, longestCpu, elapsed, megabytes } = medians(runs);
  const name = 'a 3601 × 3601 DEM';
  const target = { text: 'at most 50 ms', met: longest <= 50 };
  return [
    { case: name, metric: 'longest task', unit: 'ms', terrella: longest, target },
    {
      case: name,
      metric: 'longest task, worst run',
      unit: 'ms',
      terrella: Math.max(...runs.map((run) => run.longest)),
    },
    { case: name, metric: 'most CPU in a task', unit: 'ms', terrella: longestCpu },
    { case: name, metric: 'until drawn', unit: 'ms', terrella: elapsed },
    { case: name, metric: 'memory', unit: 'MB', terrella: megabytes },
  ];
}

export async function run(): Promise<Row[]> {
  return [...(await orbitRows()), ...(await openingRows())];
}
