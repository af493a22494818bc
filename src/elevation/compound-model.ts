import type { Grid } from '../geo/grid.ts';
import { intersectSectors, longitudeSpan, type Sector, sectorsOverlap, unionOfSectors } from '../geo/sector.ts';
import { TerrellaError } from '../io/errors.ts';
import type { RasterSettings } from '../raster/raster.ts';
import {
  type Coverage,
  ElevationModel,
  type Extremes,
  type GridOptions,
  NO_EXTREMES,
  type Positions,
  type SampleOptions,
} from './elevation-model.ts';

/** Several models as one. The finest wins, and its holes fall through to the next. Among equals, the later wins. */
export class CompoundElevationModel extends ElevationModel {
  readonly #stopListening = new Map<ElevationModel, () => void>();
  #finestFirst: ElevationModel[] | undefined;
  #isDisposed = false;

  constructor(models: Iterable<ElevationModel> = []) {
    super();
    for (const model of models) this.add(model);
  }

  /** Finest first. */
  get models(): readonly ElevationModel[] {
    if (!this.#finestFirst) {
      // Tiles of one survey differ slightly in metres, and should count as equals.
      const ranked = [...this.#stopListening.keys()]
        .reverse()
        .map((model) => ({ model, rank: Math.round(Math.log2(model.bestResolution()) * 16) }));
      this.#finestFirst = ranked.sort((a, b) => a.rank - b.rank || 0).map(({ model }) => model);
    }
    return this.#finestFirst;
  }

  add(model: ElevationModel): void {
    if (model === this || (model instanceof CompoundElevationModel && model.has(this))) {
      throw new TerrellaError('invalid-argument', 'A compound model cannot hold itself.');
    }
    if (this.#stopListening.has(model)) return;
    this.#stopListening.set(
      model,
      model.on('change', () => this.#changed()),
    );
    this.#changed();
  }

  /** Says whether the model was there. It is not disposed. */
  remove(model: ElevationModel): boolean {
    this.#stopListening.get(model)?.();
    if (!this.#stopListening.delete(model)) return false;
    this.#changed();
    return true;
  }

  /** Looks into nested compounds too. */
  has(model: ElevationModel): boolean {
    return (
      this.#stopListening.has(model) ||
      this.models.some((each) => each instanceof CompoundElevationModel && each.has(model))
    );
  }

  get bounds(): Sector | undefined {
    return unionOfSectors(this.#active().flatMap(({ bounds }) => bounds ?? []));
  }

  get warnings(): readonly string[] {
    return [...this.#stopListening.keys()].flatMap(({ warnings }) => warnings);
  }

  contains(lat: number, lon: number): boolean {
    return this.#active().some((model) => model.contains(lat, lon));
  }

  coverage(sector: Sector): Coverage {
    const touching = this.#active(sector).filter((model) => model.coverage(sector) !== 'none');
    if (touching.length === 0) return 'none';
    // Cut along every model's edges, the sector is covered when each piece is by one model or another.
    const parts = touching.flatMap(({ bounds }) => (bounds ? intersectSectors(sector, bounds) : []));
    const cuts = (edges: number[]) =>
      [...new Set(edges)]
        .sort((a, b) => a - b)
        .map((from, index, all) => [from, all[index + 1] ?? from])
        .slice(0, Math.max(1, new Set(edges).size - 1));
    const columns = cuts([
      sector.west,
      sector.west + longitudeSpan(sector),
      ...parts.flatMap(({ west, east }) => [west, east]),
    ]);
    const rows = cuts([sector.south, sector.north, ...parts.flatMap(({ south, north }) => [south, north])]);
    const isCovered = (piece: Sector) => touching.some((model) => model.coverage(piece) === 'full');
    return isCovered(sector) ||
      columns.every(([west, east]) => rows.every(([south, north]) => isCovered({ west, south, east, north })))
      ? 'full'
      : 'partial';
  }

  bestResolution(sector?: Sector): number {
    return this.#active(sector).reduce(
      (best, model) => Math.min(best, model.bestResolution(sector)),
      Number.POSITIVE_INFINITY,
    );
  }

  extremes(sector?: Sector): Extremes {
    const known = this.#active(sector)
      .map((model) => model.extremes(sector))
      .filter(({ min }) => !Number.isNaN(min));
    return known.length === 0
      ? NO_EXTREMES
      : known.reduce((a, b) => ({ min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) }));
  }

  override get credits(): readonly string[] {
    return [...new Set(this.#active().flatMap(({ credits }) => credits))];
  }

  /** The mean of the models in the sector. */
  override async localAvailability(sector: Sector, resolution = 0): Promise<number> {
    const shares = await Promise.all(this.#active(sector).map((model) => model.localAvailability(sector, resolution)));
    return shares.length > 0 ? shares.reduce((a, b) => a + b) / shares.length : 1;
  }

  /** @internal */
  override configure(settings: Omit<RasterSettings, 'noData'>): void {
    for (const model of this.models) Object.assign(model, settings);
  }

  /** @internal */
  override isCostly(sector: Sector, spacing: number): boolean {
    return this.#active(sector).some((model) => model.isCostly(sector, spacing));
  }

  override detailHintIn(sector: Sector): number {
    const finest = this.#active(sector)[0];
    return finest ? this.detailHint + finest.detailHintIn(sector) : 0;
  }

  /** @internal */
  fillFromMemory(positions: Positions, out: Float64Array, resolution: number): number {
    return this.#active().reduce(
      (coarsest, model) => Math.max(coarsest, model.fillFromMemory(positions, out, resolution)),
      0,
    );
  }

  /** @internal */
  fill(positions: Positions, out: Float64Array, options: SampleOptions): Promise<number> {
    return this.#fillInTurn(this.#active(), out, (model) => model.fill(positions, out, options));
  }

  /** @internal */
  fillGrid(grid: Grid, out: Float32Array, options: GridOptions): Promise<number> {
    return this.#fillInTurn(this.#active(grid.sector), out, (model) => model.fillGrid(grid, out, options));
  }

  /** Disposes the models in it too. */
  override dispose(): void {
    this.#isDisposed = true;
    for (const [model, stopListening] of this.#stopListening) {
      stopListening();
      model.dispose();
    }
    this.#stopListening.clear();
    this.#changed();
  }

  #active(sector?: Sector): ElevationModel[] {
    return this.models.filter(
      ({ enabled, bounds }) => enabled && bounds && (!sector || sectorsOverlap(sector, bounds)),
    );
  }

  async #fillInTurn(
    models: ElevationModel[],
    out: Float32Array | Float64Array,
    fill: (model: ElevationModel) => Promise<number>,
  ): Promise<number> {
    let coarsest = 0;
    for (const model of models) {
      const achieved = await fill(model).catch((error) => {
        // One that has been removed since the question was put may well be disposed, and no longer counts.
        if (this.#stopListening.has(model) || this.#isDisposed) throw error;
        return 0;
      });
      coarsest = Math.max(coarsest, achieved);
      if (achieved > 0 && !out.includes(Number.NaN)) break;
    }
    return coarsest;
  }

  #changed(): void {
    this.#finestFirst = undefined;
    this.emit('change', undefined);
  }
}
