// Markers with 200 icons on a turning globe. PEERS=deck.gl leaves out the other peers, which take minutes.
import { PageError } from '../browser/measured-page.ts';
import { isWanted, median, type Row } from '../row.ts';
import { type Figures, LOAD_SECONDS, measureScene } from './measure-scene.ts';

/** The two that the targets compare are run five times, and the middle figure counts. */
const CONTENDERS = [
  { name: 'Terrella', scene: 'terrella', runs: 5 },
  { name: 'deck.gl', scene: 'deck', runs: 5 },
  { name: 'MapLibre', scene: 'maplibre', runs: 1 },
  { name: 'Cesium', scene: 'cesium', runs: 1 },
];
const MILLION = 1_000_000;

type Target = (ours: number, deck: number) => Row['target'];

const METRICS: [metric: string, unit: string, read: (figures: Figures) => number, target?: Target][] = [
  ['main-thread load', 'ms', ({ load }) => load, (ours, deck) => ({ text: 'no more than deck.gl', met: ours <= deck })],
  ['script a frame', 'ms', ({ frameScript }) => frameScript, halfOfDeck],
  ['main thread a frame', 'ms', ({ frameTask }) => frameTask],
  ['memory', 'MB', ({ megabytes }) => megabytes, halfOfDeck],
  ['draw calls for markers', '', ({ markerDraws }) => markerDraws, (ours) => ({ text: 'at most 4', met: ours <= 4 })],
];

function halfOfDeck(ours: number, deck: number): Row['target'] {
  return { text: 'at most half of deck.gl', met: ours <= deck / 2 };
}

/** Taking turns spreads any other load on the machine over all. A contender that fails once has no result. */
async function takeTurns(contenders: typeof CONTENDERS, count: number): Promise<Map<string, Figures[]>> {
  const results = new Map(contenders.map(({ name }) => [name, [] as Figures[]]));
  for (let turn = 0; turn < (count === MILLION ? contenders[0].runs : 1); turn++) {
    for (const { name, scene, runs } of contenders) {
      if (turn >= runs || !results.has(name)) continue;
      // A peer that breaks under the load is a result, and no reason to stop.
      const figures = await measureScene(scene, count, turn === 0).catch((error: unknown) => {
        if (name === 'Terrella' || !(error instanceof PageError)) throw error;
        console.error(`${name} fails on ${count} markers: ${error.message}`);
      });
      if (figures) results.get(name)?.push(figures);
      else results.delete(name);
    }
  }
  return results;
}

async function measureCase(count: number): Promise<Row[]> {
  const peers = CONTENDERS.slice(1).filter(({ name }) => isWanted(name));
  const results = await takeTurns([CONTENDERS[0], ...peers], count);
  const ours = results.get('Terrella');
  if (!ours) throw new Error(`Terrella did not load ${count} markers in ${LOAD_SECONDS} s.`);

  const name = `${count.toLocaleString('en')} markers`;
  const loaded = Object.fromEntries(peers.map((peer) => [peer.name, Number(results.has(peer.name))]));
  const rows: Row[] = [
    { case: name, metric: `loads within ${LOAD_SECONDS} s (1 is yes)`, unit: '', terrella: 1, peers: loaded },
  ];
  for (const [metric, unit, read, judge] of METRICS) {
    const { Terrella: terrella, ...others } = Object.fromEntries(
      [...results].map(([who, runs]) => [who, median(runs.map(read))]),
    );
    const target = count === MILLION && 'deck.gl' in others ? judge?.(terrella, others['deck.gl']) : undefined;
    rows.push({ case: name, metric, unit, terrella, peers: others, target });
  }
  for (const [metric, choose] of [
    ['median', median],
    ['slowest', (times: number[]) => Math.max(...times)],
  ] as const) {
    const terrella = median(ours.map(({ picks }) => choose(picks)));
    const target = count === MILLION ? { text: 'under 5 ms', met: terrella < 5 } : undefined;
    rows.push({ case: name, metric: `script a pick, ${metric}`, unit: 'ms', terrella, target });
  }
  return rows;
}

export async function run(): Promise<Row[]> {
  return [...(await measureCase(100_000)), ...(await measureCase(MILLION))];
}
