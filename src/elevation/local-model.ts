import { loadCrs, WGS84_DEGREES } from '../geo/crs/crs.ts';
import type { Grid } from '../geo/grid.ts';
import { longitudeSpan, placeIn, type Sector, sectorContains, sectorsOverlap } from '../geo/sector.ts';
import { TerrellaError } from '../io/errors.ts';
import type { NetworkOptions } from '../io/http/http-client.ts';
import { Georeference, padBounds } from '../raster/georeference.ts';
import { rangeIn } from '../raster/height-ranges.ts';
import type { Raster, RasterSettings } from '../raster/raster.ts';
import { levelInMemory } from '../raster/reader.ts';
import { levelFor, resolutionOf } from '../raster/resample/resample.ts';
import {
  type Coverage,
  ElevationModel,
  type Extremes,
  type GridOptions,
  type NativeGrid,
  NO_EXTREMES,
  type Positions,
  type SampleOptions,
} from './elevation-model.ts';
import { HeightBlocks } from './height-blocks.ts';

export interface HeightGrid extends Grid {
  /** In metres, in rows from the north-west. They are copied. */
  heights: ArrayLike<number>;
  /** The value that stands for no data, besides NaN. */
  missingDataSignal?: number;
  name?: string;
}

/** The heights of one file, or of a grid in memory. `openElevation` makes the first kind. */
export class LocalElevationModel extends ElevationModel {
  readonly #raster: Raster;
  readonly #georeference: Georeference;
  readonly #blocks: HeightBlocks;
  readonly #residentLevel: number;
  /** Far from its home, a projection may put a place anywhere, and that includes inside the raster. */
  readonly #reach: Sector;
  #missingDataSignal: number;
  #reloaded: Promise<void> = Promise.resolve();
  #isDisposed = false;

  static async fromGrid({
    sector,
    columns,
    rows,
    heights,
    missingDataSignal,
    name = 'Grid',
  }: HeightGrid): Promise<LocalElevationModel> {
    if (!(columns >= 2 && rows >= 2 && heights.length === columns * rows)) {
      throw new TerrellaError(
        'invalid-argument',
        `A grid of ${columns} × ${rows} cannot be made of ${heights.length} heights.`,
      );
    }
    const copy = Float32Array.from(heights);
    const [across, down] = [longitudeSpan(sector) / (columns - 1), (sector.north - sector.south) / (rows - 1)];
    const { LocalRaster } = await import('../raster/local-raster.ts');
    const raster = await LocalRaster.place(
      name,
      {
        format: 'Grid',
        kind: 'elevation',
        levels: [
          levelInMemory(columns, rows, (first, count) => copy.slice(first * columns, (first + count) * columns)),
        ],
        crs: WGS84_DEGREES,
        transform: [sector.west - across / 2, across, 0, sector.north + down / 2, 0, -down],
      },
      { noData: missingDataSignal },
    );
    await raster.survey();
    return LocalElevationModel.fromRaster(raster, {}, 0);
  }

  /** @internal */
  static async fromRaster(
    raster: Raster,
    { networkEnabled, expiryTime }: NetworkOptions = {},
    residentLevel = raster.info.levels.length - 1,
  ): Promise<LocalElevationModel> {
    const { crs, transform, levels } = raster.info;
    const model = new LocalElevationModel(
      raster,
      new Georeference(await loadCrs(crs), transform, levels[0].width, levels[0].height),
      residentLevel,
    );
    if (networkEnabled !== undefined) model.networkEnabled = networkEnabled;
    if (expiryTime !== undefined) model.expiryTime = expiryTime;
    await model.#reloaded;
    await model.#blocks.keep(residentLevel);
    return model;
  }

  private constructor(raster: Raster, georeference: Georeference, residentLevel: number) {
    super();
    this.name = raster.info.name;
    this.#raster = raster;
    this.#georeference = georeference;
    this.#blocks = new HeightBlocks(raster, georeference);
    this.#residentLevel = residentLevel;
    this.#reach = padBounds(raster.info.bounds);
    this.#missingDataSignal = raster.info.noData;
  }

  get bounds(): Sector {
    return this.#raster.info.bounds;
  }

  get warnings(): readonly string[] {
    return this.#raster.info.warnings;
  }

  /** The stored value that stands for no data. It starts as what the file declares, or NaN. */
  get missingDataSignal(): number {
    return this.#missingDataSignal;
  }

  set missingDataSignal(value: number) {
    this.#missingDataSignal = value;
    this.configure({ noData: value });
  }

  override get credits(): readonly string[] {
    const { attribution } = this.#raster.info;
    return attribution ? [attribution] : [];
  }

  override localAvailability(sector: Sector, resolution = 0): Promise<number> {
    return this.#raster.localAvailability(sector, resolution);
  }

  /** @internal */
  override configure(settings: RasterSettings): void {
    const isOutdated = settings.networkEnabled === undefined;
    if (isOutdated) this.#blocks.forget();
    this.#reloaded = this.#raster.configure(settings).then(async () => {
      if (!isOutdated) return;
      await this.#blocks.keep(this.#residentLevel);
      this.emit('change', undefined);
    });
    // A failure reaches whoever samples next.
    this.#reloaded.catch(() => {});
  }

  /** @internal */
  override isCostly(_sector: Sector, spacing: number): boolean {
    return spacing > this.#raster.info.costlySpacing;
  }

  contains(lat: number, lon: number): boolean {
    return sectorContains(this.#reach, lat, lon) && this.#georeference.holds(lat, lon);
  }

  coverage(sector: Sector): Coverage {
    const { width, height, period } = this.#georeference;
    const windows = this.#georeference.windowsOf(sector, this.bounds);
    const touches = windows.some(
      ({ x, y, ...size }) => (period || (x <= width && x + size.width >= 0)) && y <= height && y + size.height >= 0,
    );
    if (!touches) return 'none';
    const steps = 8;
    for (let index = 0; index < (steps + 1) ** 2; index++) {
      const { lat, lon } = placeIn(sector, (index % (steps + 1)) / steps, Math.floor(index / (steps + 1)) / steps);
      if (!this.contains(lat, lon)) return 'partial';
    }
    return 'full';
  }

  bestResolution(sector?: Sector): number {
    return !sector || sectorsOverlap(sector, this.bounds) ? this.#raster.info.resolution : Number.POSITIVE_INFINITY;
  }

  extremes(sector?: Sector): Extremes {
    const table = this.#raster.info.heights;
    if (!table) return NO_EXTREMES;
    const windows = sector && this.#georeference.windowsOf(sector, this.bounds);
    // An overview hides peaks, so it says nothing sure about any one part.
    const ranges = windows?.map((window) =>
      table.exact ? rangeIn(table, window, this.#georeference.period) : table,
    ) ?? [table];
    const [min, max] = [Math.min(...ranges.map((range) => range.min)), Math.max(...ranges.map((range) => range.max))];
    return min <= max ? { min, max } : NO_EXTREMES;
  }

  /** @internal */
  fillFromMemory(positions: Positions, out: Float64Array, resolution: number): number {
    const { info } = this.#raster;
    const wanted = levelFor(info.levels, resolution / info.resolution);
    // The level that was asked for, else a finer one, else a coarser one.
    const order = [...info.levels.keys()].map((step) => (step <= wanted ? wanted - step : step));
    const pixels = this.#toPixels(positions, out);
    let coarsest = 0;
    for (let index = 0; index < out.length; index++) {
      if (Number.isNaN(pixels[index * 2])) continue;
      for (const level of order) {
        const height = this.#blocks.peek(level, pixels[index * 2], pixels[index * 2 + 1]);
        if (height === undefined) continue;
        out[index] = height;
        if (!Number.isNaN(height)) coarsest = Math.max(coarsest, resolutionOf(info, level));
        break;
      }
    }
    return coarsest;
  }

  /** @internal */
  async fill(positions: Positions, out: Float64Array, { resolution = 0, signal }: SampleOptions): Promise<number> {
    await this.#whenReady();
    const { info } = this.#raster;
    const level = levelFor(info.levels, resolution / info.resolution);
    const pixels = this.#toPixels(positions, out);
    await this.#blocks.sample(level, pixels, out, { signal });
    return out.some((height, index) => !Number.isNaN(height + pixels[index * 2])) ? resolutionOf(info, level) : 0;
  }

  /** @internal */
  async fillGrid(grid: Grid, out: Float32Array, { onRough, ...options }: GridOptions): Promise<number> {
    await this.#whenReady();
    const resampled = await this.#raster.resample(grid, options);
    if (!resampled) return 0;
    const { pixels, roughness } = resampled;
    onRough?.(roughness);
    let achieved = 0;
    for (let index = 0; index < out.length; index++) {
      if (!Number.isNaN(out[index]) || Number.isNaN(pixels[index])) continue;
      out[index] = pixels[index];
      achieved = resampled.resolution;
    }
    return achieved;
  }

  /** @internal */
  override async nativeGrid(): Promise<NativeGrid> {
    await this.#whenReady();
    return { georeference: this.#georeference, raster: this.#raster };
  }

  override dispose(): void {
    this.#isDisposed = true;
    this.#blocks.forget();
    this.#raster.dispose();
  }

  #whenReady(): Promise<void> {
    if (this.#isDisposed)
      throw new TerrellaError('disposed', 'the elevation model has been disposed.', { file: this.name });
    return this.#reloaded;
  }

  /** Column and row for each position that still lacks a height and lies in the raster; NaN for the rest. */
  #toPixels(positions: Positions, heights: Float64Array): Float64Array {
    const pixels = new Float64Array(heights.length * 2).fill(Number.NaN);
    for (let index = 0; index < heights.length; index++) {
      const lon = positions[index * 2];
      const lat = positions[index * 2 + 1];
      if (!Number.isNaN(heights[index]) || !sectorContains(this.#reach, lat, lon)) continue;
      this.#georeference.toPixel(lat, lon, pixels, index * 2);
      if (!this.#georeference.holdsPixel(pixels[index * 2], pixels[index * 2 + 1])) pixels[index * 2] = Number.NaN;
    }
    return pixels;
  }
}
