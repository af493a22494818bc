import { parentPort, workerData } from 'node:worker_threads';
import { lazily } from '../../io/concurrency.ts';
import { TerrellaError } from '../../io/errors.ts';
import { packError } from '../../io/packed-error.ts';
import type { Pixels } from '../../raster/raster.ts';
import { encodeTile } from './encode-tile.ts';
import type { Tile } from './mercator-tiles.ts';
import type { Baked, Job, Reply, WorkerSetup } from './tile-jobs.ts';
import { buildTile } from './tile-pixels.ts';
import { TileSources } from './tile-sources.ts';

const setup: WorkerSetup = workerData;
const openSources = lazily(() => TileSources.open(setup.sources, setup.openOptions));

async function bake([root, areas]: Job): Promise<Baked> {
  const sources = await openSources();
  const tiles: Baked['tiles'] = [];
  const keep = async (tile: Tile, pixels: Pixels) => {
    if (tile.zoom >= setup.minZoom) tiles.push([tile, await encodeTile(pixels, setup.encoding)]);
  };
  const pixels = await buildTile(root, areas, {
    kind: sources.kind,
    leafZoom: setup.maxZoom,
    async leaf(tile) {
      const drawn = await sources.draw(tile, setup.bounds);
      if (drawn) await keep(tile, drawn);
      return drawn;
    },
    onParent: keep,
  });
  return { tiles, pixels, warnings: sources.warnings };
}

parentPort?.on('message', async (job: Job) => {
  const reply = await bake(job).then(
    (baked): Reply => ({ baked }),
    (error): Reply => {
      if (error instanceof TerrellaError) return { error: packError(error) };
      throw error;
    },
  );
  parentPort?.postMessage(reply);
});
