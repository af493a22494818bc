import type { Grid } from '../geo/grid.ts';
import type { Sector } from '../geo/sector.ts';
import { Emitter } from '../io/emitter.ts';
import { TerrellaError } from '../io/errors.ts';
import type { Georeference } from '../raster/georeference.ts';
import type { Raster, RasterSettings, ResampleOptions } from '../raster/raster.ts';

/** @internal */
export interface GridOptions extends ResampleOptions {
  /** Told by each raster that is read how much of the slack it took. */
  onRough?(roughness: number): void;
}

/** In metres. Both are NaN where there is no data. */
export interface Extremes {
  min: number;
  max: number;
}

export const NO_EXTREMES: Extremes = { min: Number.NaN, max: Number.NaN };

export type Coverage = 'full' | 'partial' | 'none';

export interface SampleOptions {
  /** The coarsest spacing that will do, in metres. By default the finest there is; for a grid, its own spacing. */
  resolution?: number;
  /** What to write where there is no height: `missingDataReplacement` (the default), NaN, or nothing. */
  missing?: 'replace' | 'nan' | 'keep';
  signal?: AbortSignal;
}

/** Longitude, latitude, longitude, latitude… */
export type Positions = ArrayLike<number>;

export type HeightBuffer = Float32Array | Float64Array | number[];

/** @internal The cells in which heights are stored. */
export interface NativeGrid {
  georeference: Georeference;
  /** Given only when its pixels are the model's heights, all of them and unchanged. */
  raster?: Raster;
}

/**
 * Heights in metres, by place. There are two ways to ask:
 *
 * - `sample…` waits for the data. The answer is the same whatever has been loaded or looked at.
 * - `peek…` answers at once, from the best that is in memory.
 *
 * The calls that fill a buffer return the resolution that they achieved, in metres: the coarsest that any height came
 * from, or infinity if none was found.
 */
export abstract class ElevationModel extends Emitter<{ change: undefined }> {
  name = '';
  #enabled = true;
  #detailHint = 0;
  #networkEnabled = true;
  #expiryTime = 0;
  #missingDataReplacement = Number.NaN;

  /** Undefined when the model holds nothing. */
  abstract get bounds(): Sector | undefined;
  /** What was assumed or left out in reading. */
  abstract get warnings(): readonly string[];

  /** Whether a place lies within the model's outline, where it may still have holes. */
  abstract contains(lat: number, lon: number): boolean;
  abstract coverage(sector: Sector): Coverage;
  /** The finest spacing of samples in a sector or anywhere, in metres; infinity where there are none. */
  abstract bestResolution(sector?: Sector): number;
  /** Heights that enclose those of a sector, or of the whole model. They may be wider apart than the true extremes. */
  abstract extremes(sector?: Sector): Extremes;

  /** @internal These three fill only the NaNs of `out`, which is how holes fall through from model to model. */
  abstract fillFromMemory(positions: Positions, out: Float64Array, resolution: number): number;
  /** @internal */
  abstract fill(positions: Positions, out: Float64Array, options: SampleOptions): Promise<number>;
  /** @internal */
  abstract fillGrid(grid: Grid, out: Float32Array, options: GridOptions): Promise<number>;

  /** @internal The grid of the finest data in a sector, if there is one. Analysis works in it, to lose nothing. */
  async nativeGrid(_sector: Sector): Promise<NativeGrid | undefined> {
    return undefined;
  }

  /** A model that is not enabled has no heights. */
  get enabled(): boolean {
    return this.#enabled;
  }

  set enabled(value: boolean) {
    if (value === this.#enabled) return;
    this.#enabled = value;
    this.emit('change', undefined);
  }

  /** Asks for finer or coarser terrain meshes than usual: each step of 1 halves their error on the screen. */
  get detailHint(): number {
    return this.#detailHint;
  }

  set detailHint(value: number) {
    if (!(Math.abs(value) <= 4))
      throw new TerrellaError('invalid-argument', `detailHint runs from -4 to 4, not ${value}.`);
    this.#detailHint = value;
    this.emit('change', undefined);
  }

  /** The hint of the model that is used in a sector. */
  detailHintIn(sector: Sector): number {
    return this.coverage(sector) === 'none' ? 0 : this.#detailHint;
  }

  /** What is given where there is no height: NaN, unless you choose a number. */
  get missingDataReplacement(): number {
    return this.#missingDataReplacement;
  }

  set missingDataReplacement(value: number) {
    this.#missingDataReplacement = value;
    this.emit('change', undefined);
  }

  /** False makes a model on a server use only what is in memory or in its cache. */
  get networkEnabled(): boolean {
    return this.#networkEnabled;
  }

  set networkEnabled(value: boolean) {
    this.#networkEnabled = value;
    this.configure({ networkEnabled: value });
  }

  /** When the data last changed, in milliseconds since 1970. Whatever was cached before then is fetched again. */
  get expiryTime(): number {
    return this.#expiryTime;
  }

  set expiryTime(value: number) {
    this.#expiryTime = value;
    this.configure({ expiryTime: value });
  }

  /** Who to credit for the data. */
  get credits(): readonly string[] {
    return [];
  }

  /** The share of a sector, from 0 to 1, that can be read without the network. By default, at the best resolution. */
  async localAvailability(_sector: Sector, _resolution = 0): Promise<number> {
    return 1;
  }

  /** @internal Passes changed settings on to the data. */
  configure(_settings: Omit<RasterSettings, 'noData'>): void {}

  /** @internal Whether a grid with this spacing in metres would have to read very many files. */
  isCostly(_sector: Sector, _spacing: number): boolean {
    return false;
  }

  /** The height at full resolution, interpolated bilinearly. */
  async sample(lat: number, lon: number, options?: SampleOptions): Promise<number> {
    const out = [Number.NaN];
    await this.sampleMany([lon, lat], out, options);
    return out[0];
  }

  async sampleMany(positions: Positions, out: HeightBuffer, options: SampleOptions = {}): Promise<number> {
    const heights = scratchFor(new Float64Array(positions.length >> 1), out);
    return this.#deliver(heights, out, options, this.enabled ? await this.fill(positions, heights, options) : 0);
  }

  async sampleGrid(grid: Grid, out: HeightBuffer, options: SampleOptions = {}): Promise<number> {
    if (![grid.columns, grid.rows].every((count) => Number.isInteger(count) && count > 0)) {
      throw new TerrellaError('invalid-argument', `A grid cannot have ${grid.columns} columns and ${grid.rows} rows.`);
    }
    const heights = scratchFor(new Float32Array(grid.columns * grid.rows), out);
    return this.#deliver(heights, out, options, this.enabled ? await this.fillGrid(grid, heights, options) : 0);
  }

  peek(lat: number, lon: number, options?: SampleOptions): number {
    const out = [Number.NaN];
    this.peekMany([lon, lat], out, options);
    return out[0];
  }

  peekMany(positions: Positions, out: HeightBuffer, options: SampleOptions = {}): number {
    const heights = scratchFor(new Float64Array(positions.length >> 1), out);
    return this.#deliver(
      heights,
      out,
      options,
      this.enabled ? this.fillFromMemory(positions, heights, options.resolution ?? 0) : 0,
    );
  }

  /** Frees the memory that the model holds. */
  dispose(): void {}

  #deliver(
    heights: Float32Array | Float64Array,
    out: HeightBuffer,
    { missing = 'replace' }: SampleOptions,
    resolution: number,
  ): number {
    const replacement = missing === 'replace' ? this.#missingDataReplacement : Number.NaN;
    for (let index = 0; index < heights.length; index++) {
      if (!Number.isNaN(heights[index])) out[index] = heights[index];
      else if (missing !== 'keep') out[index] = replacement;
    }
    return resolution || Number.POSITIVE_INFINITY;
  }
}

function scratchFor<Scratch extends Float32Array | Float64Array>(scratch: Scratch, out: HeightBuffer): Scratch {
  if (out.length < scratch.length) {
    throw new TerrellaError(
      'invalid-argument',
      `The buffer has room for ${out.length} heights, but ${scratch.length} are asked for.`,
    );
  }
  scratch.fill(Number.NaN);
  return scratch;
}

/** Writes `value` over every NaN, and says whether there was one. */
export function fillGaps(heights: Float32Array | Float64Array, value: number): boolean {
  let found = false;
  for (let index = 0; index < heights.length; index++) {
    if (!Number.isNaN(heights[index])) continue;
    heights[index] = value;
    found = true;
  }
  return found;
}
