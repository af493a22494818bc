// From a KML file's URL to all its placemarks drawn. PEERS=Cesium leaves out the other peer, and PEERS=none both.
import { checkHues } from '../browser/check-hues.ts';
import { within, withMeasuredPage } from '../browser/measured-page.ts';
import { isWanted, medians, type Row } from '../row.ts';
import { makeIcons, makeKml } from './placemarks.ts';

/** Those that the targets compare take turns, and the middle figure counts. */
const CONTENDERS = [
  { name: 'Terrella', scene: 'terrella', runs: 5 },
  { name: 'Cesium', scene: 'cesium', runs: 3 },
  { name: 'WebWorldWind', scene: 'worldwind', runs: 1 },
];
const [COUNT, LARGE_COUNT] = [50_000, 500_000];
const LOAD_SECONDS = 300;

interface Figures {
  milliseconds: number;
  megabytes: number;
  longestTask: number;
}

/** Tracing slows a page, so the longest task is taken in a run of its own. */
async function measure(scene: string, count: number): Promise<Figures> {
  const [kml, icons] = [makeKml(count), await makeIcons()];
  const serve = ({ url = '' }: { url?: string }) =>
    url.startsWith('/made/') ? Promise.resolve(url.endsWith('.kml') ? kml : icons[Number(/\d+/.exec(url))]) : undefined;
  const load = `scene.load(location.origin + '/made/places.kml', ${count})`;

  const timed = await withMeasuredPage(
    async (page) => {
      await page.openScene(`kml/scenes/${scene}`);
      const before = await page.memory();
      const start = performance.now();
      if (!(await within(LOAD_SECONDS, page.cost(load))))
        throw new Error(`${scene} did not load in ${LOAD_SECONDS} s.`);
      const milliseconds = performance.now() - start;
      const megabytes = ((await page.memory()) - before) / 1e6;
      await checkHues(await page.picture('scene.draw()'), `kml-${scene}-${count}.png`, 0.002);
      return { milliseconds, megabytes };
    },
    { serve },
  );
  const { wall } = await withMeasuredPage(
    async (page) => {
      await page.openScene(`kml/scenes/${scene}`);
      return page.longestTask(load);
    },
    { serve },
  );
  return { ...timed, longestTask: wall };
}

export async function run(): Promise<Row[]> {
  const contenders = CONTENDERS.filter(({ name }, index) => index === 0 || isWanted(name));
  const results = contenders.map((): Figures[] => []);
  for (let turn = 0; turn < contenders[0].runs; turn++)
    for (const [index, { scene, runs }] of contenders.entries())
      if (turn < runs) results[index].push(await measure(scene, COUNT));
  const [[, ours], ...theirs] = contenders.map(({ name }, index) => [name, medians(results[index])] as const);
  const worst = Math.max(...results[0].map(({ longestTask }) => longestTask));
  const large = await measure('terrella', LARGE_COUNT);

  const name = `${COUNT.toLocaleString('en')} placemarks`;
  const compared = (
    metric: string,
    unit: string,
    key: keyof Figures,
    text: string,
    limit: (best: number) => number,
  ): Row => {
    const best = Math.min(...theirs.map(([, figures]) => figures[key]));
    return {
      case: name,
      metric,
      unit,
      terrella: ours[key],
      peers: Object.fromEntries(theirs.map(([name, figures]) => [name, figures[key]])),
      target: Number.isFinite(limit(best)) ? { text, met: ours[key] <= limit(best) } : undefined,
    };
  };
  const grown = (metric: string, unit: string, key: keyof Figures): Row => ({
    case: `${LARGE_COUNT.toLocaleString('en')} placemarks`,
    metric,
    unit,
    terrella: large[key],
    target: key === 'longestTask' ? undefined : { text: 'at most tenfold', met: large[key] <= ours[key] * 10 },
  });
  return [
    compared('all drawn', 'ms', 'milliseconds', 'a tenth of the faster peer', (best) => best / 10),
    compared('memory', 'MB', 'megabytes', 'a quarter of the smaller peer', (best) => best / 4),
    compared('longest task', 'ms', 'longestTask', 'at most 50 ms', () => 50),
    { case: name, metric: 'longest task, worst run', unit: 'ms', terrella: worst },
    grown('all drawn', 'ms', 'milliseconds'),
    grown('memory', 'MB', 'megabytes'),
    grown('longest task', 'ms', 'longestTask'),
  ];
}
