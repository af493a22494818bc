import type { Grid } from '../geo/grid.ts';
import type { Sector } from '../geo/sector.ts';
import type { TerrellaError } from '../io/errors.ts';
import type { FileSet } from '../io/file-set.ts';
import { unpackError } from '../io/packed-error.ts';
import type { Imagery } from '../layers/surface/imagery-layer.ts';
import type {
  Pixels,
  Raster,
  RasterInfo,
  RasterOptions,
  RasterSettings,
  ReadOptions,
  Resampled,
  ResampleOptions,
  Window,
} from '../raster/raster.ts';
import type { TileImage } from '../terrain/tile-image.ts';
import type { WorkerClient } from './workers.ts';

/** A raster that is read, decoded and reprojected in a worker. */
export class WorkerRaster implements Raster, Imagery {
  static async open(
    worker: WorkerClient,
    sets: FileSet[],
    options: RasterOptions,
  ): Promise<{ rasters: WorkerRaster[]; errors: TerrellaError[] }> {
    const { rasters, errors } = await worker.run('open', { sets, options });
    return {
      rasters: rasters.map(({ id, info }) => new WorkerRaster(worker, id, info)),
      errors: errors.map(unpackError),
    };
  }

  private constructor(
    readonly worker: WorkerClient,
    readonly id: number,
    public info: RasterInfo,
  ) {}

  readWindow(level: number, window: Window, options?: ReadOptions): Promise<Pixels> {
    return this.worker.run('readWindow', { id: this.id, level, window }, options);
  }

  resample(
    grid: Grid,
    { resolution, smooth, slack, ...options }: ResampleOptions = {},
  ): Promise<Resampled | undefined> {
    return this.worker.run('resample', { id: this.id, grid, resolution, smooth, slack }, options);
  }

  loadTile(grid: Grid, options: ReadOptions): Promise<TileImage | undefined> {
    return this.worker.run('imageTile', { id: this.id, grid }, options);
  }

  async configure(settings: RasterSettings): Promise<void> {
    this.info = await this.worker.run('configure', { id: this.id, settings });
  }

  localAvailability(sector: Sector, resolution: number): Promise<number> {
    return this.worker.run('localAvailability', { id: this.id, sector, resolution });
  }

  dispose(): void {
    // A worker that has stopped has nothing left to free.
    this.worker.run('close', { id: this.id }).catch(() => {});
  }
}
