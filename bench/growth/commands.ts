// The commands, each at so many times a size, in a process of its own.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { copySupertuxSprites } from '../../test/atlas/supertux.ts';
import { installPackages } from '../../test/support/debian.ts';
import { makeDem, observerIn, RADIUS, writePoints } from '../elevation/inputs.ts';
import { TERRELLA } from '../elevation/paths.ts';
import { usageOf } from '../usage.ts';

/** `prepare` fills a folder, and gives the command's arguments. */
function costOf(prepare: (folder: string) => string): Record<string, number> {
  const folder = mkdtempSync(join(tmpdir(), 'terrella-bench-'));
  try {
    const { cpu, memory } = usageOf([TERRELLA, ...prepare(folder).split(' ')], folder);
    return { 'CPU time': cpu, memory };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export const atlas = (times: number) =>
  costOf((folder) => {
    for (let copy = 0; copy < times; copy++) copySupertuxSprites(join(folder, `sprites/${copy}`));
    return 'atlas sprites -o out --padding 0 --no-deduplicate';
  });

export const heights = (times: number) =>
  costOf((folder) => {
    installPackages('gdal-bin');
    makeDem(folder, 5600);
    writePoints(folder, times * 1e6);
    return 'elevation raw.tif --points points.csv';
  });

/** Ten times the other benchmark's viewshed would pass the limit, so the larger case here is just under it. */
export const viewshed = (times: number) =>
  costOf((folder) => {
    installPackages('gdal-bin');
    makeDem(folder, Math.round(3500 * Math.sqrt(times)));
    const { lat, lon, height } = observerIn(folder);
    return `viewshed raw.tif --from ${lat},${lon},${height} --radius ${RADIUS} -o seen.tif`;
  });
