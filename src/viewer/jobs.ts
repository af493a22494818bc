import type { Grid } from '../geo/grid.ts';
import type { Sector } from '../geo/sector.ts';
import { TerrellaError } from '../io/errors.ts';
import type { FileSet } from '../io/file-set.ts';
import { packError } from '../io/packed-error.ts';
import type { KmlJobs } from '../layers/kml/worker/kml-jobs.ts';
import { openRasters } from '../raster/open-raster.ts';
import type { Raster, RasterOptions, RasterSettings, ReadOptions, ResampleOptions, Window } from '../raster/raster.ts';
import { groundJobs } from '../terrain/ground-work.ts';
import { withMipmaps } from '../terrain/tile-image.ts';
import { modelJobs } from './model-jobs.ts';
import { shapeJobs } from './shape-jobs.ts';

const rasters = new Map<number, Raster>();
let lastId = 0;
let kml: Promise<{ kmlJobs: KmlJobs }> | undefined;

function rasterOf(id: number): Raster {
  const raster = rasters.get(id);
  if (!raster) throw new TerrellaError('disposed', 'The raster has been disposed.');
  return raster;
}

/** What a worker does. Whatever typed arrays a job returns are handed over, so they must be its own. */
export const jobs = {
  ...groundJobs,
  ...shapeJobs,
  ...modelJobs,

  async open({ sets, options }: { sets: FileSet[]; options: RasterOptions }) {
    const opened = await openRasters(sets, options);
    const entries = opened.rasters.map((raster) => {
      rasters.set(++lastId, raster);
      return { id: lastId, info: structuredClone(raster.info) };
    });
    return { rasters: entries, errors: opened.errors.map(packError) };
  },

  readWindow: ({ id, level, window }: { id: number; level: number; window: Window }, options: ReadOptions) =>
    rasterOf(id).readWindow(level, window, options),

  resample: (
    { id, grid, ...wishes }: { id: number; grid: Grid } & Omit<ResampleOptions, keyof ReadOptions>,
    options: ReadOptions,
  ) => rasterOf(id).resample(grid, { ...wishes, ...options }),

  async imageTile({ id, grid }: { id: number; grid: Grid }, options: ReadOptions) {
    const colors = (await rasterOf(id).resample(grid, options))?.pixels as Uint32Array | undefined;
    return colors?.some((color) => color !== 0) ? withMipmaps(colors) : undefined;
  },

  async configure({ id, settings }: { id: number; settings: RasterSettings }) {
    const raster = rasterOf(id);
    await raster.configure(settings);
    return structuredClone(raster.info);
  },

  localAvailability: ({ id, sector, resolution }: { id: number; sector: Sector; resolution: number }) =>
    rasterOf(id).localAvailability(sector, resolution),

  close({ id }: { id: number }) {
    rasters.get(id)?.dispose();
    rasters.delete(id);
  },

  async kml({ job, input }: { job: keyof KmlJobs; input: unknown }, options: ReadOptions): Promise<unknown> {
    // Jobs wait for the one import in the order that they came, which some of them rely on.
    kml ??= import('../layers/kml/worker/kml-jobs.ts');
    return (await kml).kmlJobs[job](input as never, options);
  },
};

export type Jobs = typeof jobs;
