import { CompoundElevationModel } from '../elevation/compound-model.ts';
import type { ElevationModel, Extremes } from '../elevation/elevation-model.ts';
import { type Grid, withApron } from '../geo/grid.ts';
import { longitudeSpan, type Sector, sectorsOverlap, unionOfSectors } from '../geo/sector.ts';
import { Emitter } from '../io/emitter.ts';
import type { ReadOptions } from '../raster/raster.ts';
import type { GroundWork } from './ground-work.ts';
import type { HeightField } from './height-field.ts';
import { rampRangeOf } from './height-ramp.ts';
import { Surround } from './surround.ts';
import type { TileSource } from './tile-source.ts';

/** Shading needs samples between those of the data to look smooth. */
const OVERSAMPLING = 1.5;
/** Past this many degrees, a step at the edge of a model is too small to see. */
const WIDEST_SURROUNDED = 30;
const MAX_SURROUNDS = 32;

/** What is drawn as the ground: the user's elevation, and around it the built-in Earth or sea level. */
export class Ground extends Emitter<{ change: undefined }> implements TileSource<HeightField> {
  readonly elevation = new CompoundElevationModel();
  version = 0;
  /** The lowest height anywhere, and never above sea level. */
  floor = 0;
  #background: ElevationModel | undefined;
  #surrounds: Surround[] = [];

  constructor(readonly work: GroundWork) {
    super();
    this.elevation.on('change', () => this.#changed());
  }

  set background(model: ElevationModel | undefined) {
    if (model === this.#background) return;
    this.#background = model;
    this.#changed();
  }

  resolutionIn(sector: Sector): number {
    const own = this.elevation.enabled
      ? this.elevation.bestResolution(sector) / OVERSAMPLING
      : Number.POSITIVE_INFINITY;
    const around = this.#surroundsOf(sector).map(({ spacing }) => spacing);
    return Math.min(own, this.#background?.bestResolution() ?? Number.POSITIVE_INFINITY, ...around);
  }

  isCostly(sector: Sector, spacing: number): boolean {
    return this.elevation.isCostly(sector, spacing);
  }

  /** Holds every height that is drawn in a sector, at any level of detail. */
  extremesIn(sector: Sector): Extremes {
    const around = this.#background?.extremes(sector) ?? { min: 0, max: 0 };
    const nearby = unionOfSectors([sector, ...this.#surroundsOf(sector).map(({ grid }) => grid.sector)]);
    const own = this.elevation.extremes(this.elevation.coverage(sector) === 'full' ? sector : nearby);
    return Number.isNaN(own.min) ? around : { min: Math.min(own.min, around.min), max: Math.max(own.max, around.max) };
  }

  async load(grid: Grid, options: ReadOptions, slack = 1): Promise<HeightField> {
    const wide = withApron(grid);
    const blank = () => new Float32Array(wide.columns * wide.rows).fill(Number.NaN);
    const heights = blank();
    const { enabled, missingDataReplacement } = this.elevation;
    let roughness = 1;
    const onRough = (taken: number) => (roughness = Math.max(roughness, taken));
    if (enabled) await this.elevation.fillGrid(wide, heights, { ...options, smooth: true, slack, onRough });

    let background: Float32Array | undefined;
    if (heights.includes(Number.NaN)) {
      background = blank();
      if (enabled && !Number.isNaN(missingDataReplacement)) background.fill(missingDataReplacement);
      else {
        await this.#background?.fillGrid(wide, background, { ...options, smooth: true });
        for (const surround of this.#surroundsOf(wide.sector)) await surround.blendInto(background, heights, wide);
      }
    }
    const range = rampRangeOf(this.elevation.extremes(), this.elevation.bounds);
    return { ...(await this.work.heightField({ grid, heights, background, range })), roughness };
  }

  #surroundsOf(sector: Sector): Surround[] {
    return this.#surrounds.filter(({ grid }) => sectorsOverlap(sector, grid.sector));
  }

  #changed(): void {
    const { elevation } = this;
    // Coarsest first, so that the finest has the last word.
    this.#surrounds = elevation.models
      .flatMap(({ enabled, bounds }) => (elevation.enabled && enabled && bounds) || [])
      .filter((bounds) => longitudeSpan(bounds) < WIDEST_SURROUNDED && bounds.north - bounds.south < WIDEST_SURROUNDED)
      .slice(0, MAX_SURROUNDS)
      .reverse()
      .map((bounds) => new Surround(bounds, elevation, this.work))
      .filter(({ grid, spacing }) => !elevation.isCostly(grid.sector, spacing));
    this.version++;
    this.floor = Math.min(0, this.elevation.extremes().min || 0, this.elevation.missingDataReplacement || 0);
    this.emit('change', undefined);
  }
}
