import { type Grid, gridLatitude, gridLongitude } from '../geo/grid.ts';
import { longitudeSpan, type Sector } from '../geo/sector.ts';
import type { RasterSettings } from '../raster/raster.ts';
import {
  type Coverage,
  ElevationModel,
  type Extremes,
  type GridOptions,
  type NativeGrid,
  type Positions,
  type SampleOptions,
} from './elevation-model.ts';
import { finestGrid } from './finest-grid.ts';

/** The spacing of the geoid's grid, in degrees. */
const STEP = 0.25;
/** No undulation is larger, in metres. It stands in for the true range over more than `MAX_NODES` of the grid. */
const LARGEST_SHIFT = 107.1;
const MAX_NODES = 1024;

type Heights = Float32Array | Float64Array;

/** Another model, raised or lowered by the geoid. */
export class GeoidShiftedModel extends ElevationModel {
  readonly #model: ElevationModel;
  readonly #shift: (lat: number, lon: number) => number;
  readonly #stopListening: () => void;

  constructor(model: ElevationModel, shift: (lat: number, lon: number) => number) {
    super();
    this.name = model.name;
    this.#model = model;
    this.#shift = shift;
    this.#stopListening = model.on('change', () => this.emit('change', undefined));
  }

  get bounds(): Sector | undefined {
    return this.#model.enabled ? this.#model.bounds : undefined;
  }

  get warnings(): readonly string[] {
    return this.#model.warnings;
  }

  override get credits(): readonly string[] {
    return this.#model.credits;
  }

  override localAvailability(sector: Sector, resolution?: number): Promise<number> {
    return this.#model.localAvailability(sector, resolution);
  }

  /** @internal */
  override configure(settings: Omit<RasterSettings, 'noData'>): void {
    Object.assign(this.#model, settings);
  }

  /** @internal */
  override isCostly(sector: Sector, spacing: number): boolean {
    return this.#model.isCostly(sector, spacing);
  }

  contains(lat: number, lon: number): boolean {
    return this.#model.contains(lat, lon);
  }

  coverage(sector: Sector): Coverage {
    return this.#model.coverage(sector);
  }

  bestResolution(sector?: Sector): number {
    return this.#model.bestResolution(sector);
  }

  extremes(sector?: Sector): Extremes {
    const { min, max } = this.#model.extremes(sector);
    const area = sector ?? this.bounds;
    const shifts = (area && this.#shiftsAround(area)) ?? [-LARGEST_SHIFT, LARGEST_SHIFT];
    return { min: min + Math.min(...shifts), max: max + Math.max(...shifts) };
  }

  /** @internal */
  override async nativeGrid(sector: Sector): Promise<NativeGrid | undefined> {
    const grid = await finestGrid(this.#model, sector);
    return grid && { georeference: grid.georeference };
  }

  /** @internal */
  fillFromMemory(positions: Positions, out: Float64Array, resolution: number): number {
    const own = new Float64Array(out);
    const achieved = this.#model.enabled ? this.#model.fillFromMemory(positions, own, resolution) : 0;
    addNew(own, out, (index) => this.#shift(positions[index * 2 + 1], positions[index * 2]));
    return achieved;
  }

  /** @internal */
  async fill(positions: Positions, out: Float64Array, options: SampleOptions): Promise<number> {
    const own = new Float64Array(out);
    const achieved = this.#model.enabled ? await this.#model.fill(positions, own, options) : 0;
    addNew(own, out, (index) => this.#shift(positions[index * 2 + 1], positions[index * 2]));
    return achieved;
  }

  /** @internal */
  async fillGrid(grid: Grid, out: Float32Array, options: GridOptions): Promise<number> {
    const own = new Float32Array(out);
    const achieved = this.#model.enabled ? await this.#model.fillGrid(grid, own, options) : 0;
    addNew(own, out, (index) =>
      this.#shift(gridLatitude(grid, Math.floor(index / grid.columns)), gridLongitude(grid, index % grid.columns)),
    );
    return achieved;
  }

  override dispose(): void {
    this.#stopListening();
    this.#model.dispose();
  }

  /** The shifts at the nodes in and around a sector, which enclose all that is interpolated between them. */
  #shiftsAround(sector: Sector): number[] | undefined {
    const nodes = (from: number, to: number) => {
      const first = Math.floor(from / STEP);
      return Array.from({ length: Math.ceil(to / STEP) - first + 1 }, (_, index) => (first + index) * STEP);
    };
    const latitudes = nodes(Math.max(sector.south, -90), Math.min(sector.north, 90));
    const longitudes = nodes(sector.west, sector.west + longitudeSpan(sector));
    if (latitudes.length * longitudes.length > MAX_NODES) return undefined;
    return latitudes.flatMap((lat) => longitudes.map((lon) => this.#shift(lat, lon)));
  }
}

/** Heights that `out` already holds came from other models, and stay as they are. */
function addNew(own: Heights, out: Heights, shiftAt: (index: number) => number): void {
  for (let index = 0; index < out.length; index++) {
    if (Number.isNaN(out[index]) && !Number.isNaN(own[index])) out[index] = own[index] + shiftAt(index);
  }
}
