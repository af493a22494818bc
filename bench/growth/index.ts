// Each job at its usual size and at ten times that. Its cost should grow at most as the job does.
import { packRects } from '../../dist/node/atlas/packing/pack-rects.js';
import { randomSizes } from '../atlas/packing.ts';
import { measureScene } from '../markers/measure-scene.ts';
import type { Row } from '../row.ts';
import { measureOpening } from '../terrain/open-dem.ts';
import { measureOrbit, withMountains } from '../terrain/orbit.ts';
import { atlas, heights, viewshed } from './commands.ts';

/** Each gives its costs at so many times its size. */
const JOBS: Record<string, (times: number) => Promise<Record<string, number>>> = {
  async '1 to 10 million markers'(times) {
    const figures = await measureScene('terrella', times * 1e6, false);
    if (!figures) throw new Error(`${times} million markers did not load.`);
    return { loading: figures.load, 'script a frame': figures.frameScript, memory: figures.megabytes };
  },

  async 'a DEM of 3,601² to 11,387²'(times) {
    const { elapsed, longestCpu, megabytes } = await measureOpening(Math.round(3601 * Math.sqrt(times)));
    return { 'until drawn': elapsed, 'longest task': longestCpu, memory: megabytes };
  },

  // A whole orbit at the larger size would need more than any memory budget.
  'terrain on 0.12 to 1.2 Mpx'(times) {
    const [width, height] = [400, 300].map((side) => Math.round(side * Math.sqrt(times)));
    return withMountains(
      'terrella',
      async (page) => ({ 'script a frame': (await measureOrbit(page, 30)).script, memory: await page.memory() }),
      { degrees: 30, frames: 10, viewport: { width, height } },
    );
  },

  async 'packing 100,000 to a million rectangles'(times) {
    const sizes = randomSizes(times * 100_000);
    const start = process.cpuUsage();
    packRects(sizes);
    return { 'CPU time': process.cpuUsage(start).user };
  },

  'an atlas of 2,634 to 26,340 sprites': async (times) => atlas(times),
  '1 to 10 million heights': async (times) => heights(times),
  'a viewshed of 3,500² to 11,068²': async (times) => viewshed(times),
};

export async function run(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [name, measure] of Object.entries(JOBS)) {
    const [small, large] = [await measure(1), await measure(10)];
    for (const metric of Object.keys(small)) {
      const terrella = large[metric] / small[metric];
      rows.push({ case: name, metric, unit: 'times', terrella, target: { text: 'at most 10', met: terrella <= 10 } });
    }
  }
  return rows;
}
