import type { Grid } from '../geo/grid.ts';
import { intersectSectors, type Sector, unionOfSectors } from '../geo/sector.ts';
import { forEachConcurrently } from '../io/concurrency.ts';
import { TerrellaError } from '../io/errors.ts';
import { FillValues, isOnAnyPlanet } from './fill-values.ts';
import type { Georeference } from './georeference.ts';
import { estimateHeights, isWorthScanning, scanHeights, uniformHeights } from './height-ranges.ts';
import { metresPerUnit } from './height-units.ts';
import { place } from './placement.ts';
import { Pyramid } from './pyramid.ts';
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
} from './raster.ts';
import { heightFormula, type RasterReader, type StoredLevel } from './reader.ts';
import { levelFor, resample } from './resample/resample.ts';
import { MAX_FAITHFUL_FACTOR } from './shrink-level.ts';

/** Along each side of a sector, to estimate how much of it is at hand. */
const AVAILABILITY_PROBES = 12;
/** One fill may hide another that is nearer to the data. */
const MOST_SURVEYS = 3;

/** A raster that is read on this thread. */
export class LocalRaster implements Raster {
  readonly info: RasterInfo;
  readonly #reader: RasterReader;
  readonly #georeference: Georeference;
  /** Shared with the raster's HTTP client, which thereby sees changes. */
  readonly #options: RasterOptions;
  readonly #pyramid: Pyramid;
  readonly #fills: FillValues;
  readonly #warnings: Set<string>;
  readonly #members: readonly LocalRaster[];

  /** Ties a reader to its place, and reads nothing. `warnings` may still grow; so may those of the `members` of a mosaic. */
  static async place(
    name: string,
    reader: RasterReader,
    options: RasterOptions,
    warnings = new Set<string>(),
    members: LocalRaster[] = [],
  ): Promise<LocalRaster> {
    const warn = (message: string) => void warnings.add(`${name}: ${message}`);
    const { georeference, crsName } = await place(name, reader, options, warn);
    const { format, kind, attribution = options.attribution, isCategorical, isLazy, isService } = reader;
    const outline = georeference.measureBounds();
    const bounds = outline && reader.bounds ? unionOfSectors(intersectSectors(reader.bounds, outline)) : outline;
    const resolution = georeference.measureResolution(reader.bounds && bounds);
    if (!bounds || !(bounds.south < bounds.north && resolution > 0)) {
      const message = `its coordinates lie outside the world in ${crsName}. Name the right system with --crs.`;
      throw new TerrellaError('not-georeferenced', message, { file: name });
    }

    const { crs, transform } = georeference;
    const unit = options.heightUnit ? metresPerUnit(options.heightUnit, warn) : reader.metresPerUnit;
    if (kind === 'elevation' && unit === undefined && crs.metresPerUnit !== 1 && !crs.geographic && !isLazy) {
      warn(
        'its coordinates are not in metres, but it names no unit for its heights, so metres are assumed. Name another with --height-unit.',
      );
    }
    const info: RasterInfo = {
      ...{
        name,
        format,
        kind,
        crs: crs.definition,
        crsName,
        transform,
        bounds,
        resolution,
        attribution,
        isCategorical,
        isLazy,
        isService,
      },
      levels: [],
      hasOverviews: members.length > 0 ? members.every(({ info }) => info.hasOverviews) : reader.levels.length > 1,
      noData: options.noData ?? reader.noData ?? Number.NaN,
      costlySpacing: resolution * (reader.costlyScale ?? Number.POSITIVE_INFINITY),
      get warnings() {
        return [...warnings, ...summarise(name, members)];
      },
    };
    return new LocalRaster(info, { ...reader, metresPerUnit: unit }, georeference, options, warnings, members);
  }

  private constructor(
    info: RasterInfo,
    reader: RasterReader,
    georeference: Georeference,
    options: RasterOptions,
    warnings: Set<string>,
    members: readonly LocalRaster[],
  ) {
    this.info = info;
    this.#reader = reader;
    this.#georeference = georeference;
    this.#options = options;
    this.#warnings = warnings;
    this.#members = members;
    const { scale, offset } = heightFormula(reader);
    this.#fills = new FillValues(scale, offset, (fill) =>
      this.#warn(`the value ${fill} is not declared as missing data, but is treated as such.`),
    );
    // The members of a mosaic have made metres of their own values.
    const isRaw = reader.kind === 'elevation' && members.length === 0;
    const stored = isRaw ? reader.levels.map((level) => this.#inMetres(level)) : reader.levels;
    this.#pyramid = new Pyramid(reader.kind, stored, georeference.period, reader.isService);
    info.levels = this.#pyramid.levels.map(({ width, height, scaleX, scaleY, chunkWidth }) => ({
      width,
      height,
      scaleX,
      scaleY,
      chunkWidth,
    }));
    if (reader.levels.length === 1 && info.levels.some(({ scaleX }) => scaleX > MAX_FAITHFUL_FACTOR)) {
      const remedy = reader.format === 'GeoTIFF' ? 'Add some with gdaladdo' : 'Convert it with gdal_translate -of COG';
      this.#warn(`it is large and has no overviews, so distant views are slow and rough. ${remedy}.`);
    }
  }

  get columnsPerTurn(): number {
    return this.#georeference.columnsPerTurn;
  }

  /** `warning` starts with the name of the file that it is about. */
  addWarning(warning: string): void {
    this.#warnings.add(warning);
  }

  /** Reads enough to know the range of the heights, or that the colours can be decoded. */
  async survey(): Promise<void> {
    const { info } = this;
    if (info.kind === 'imagery') {
      if (!info.isLazy) await this.#pyramid.levels.findLast(({ isStored }) => isStored)?.readChunk(0, 0, {});
      return;
    }
    for (let round = 1; ; round++) {
      this.#fills.beginSurvey(!!this.#reader.measureHeights || isWorthScanning(this.#pyramid));
      await this.#measure();
      if (!this.#fills.endSurvey(info.heights?.exact ?? false)) break;
      this.#pyramid.forget();
      if (round < MOST_SURVEYS) continue;
      await this.#measure();
      break;
    }
    const { min = 0, max = 0 } = info.heights ?? {};
    if (min <= max && !(isOnAnyPlanet(min) && isOnAnyPlanet(max)) && this.#members.length === 0) {
      this.#warn(
        `its heights run from ${+min.toPrecision(6)} to ${+max.toPrecision(6)} m, which no known planet has. Check --nodata and --height-unit.`,
      );
    }
  }

  readWindow(level: number, window: Window, options?: ReadOptions): Promise<Pixels> {
    return this.#pyramid.readWindow(level, window, options);
  }

  resample(grid: Grid, options: ResampleOptions = {}): Promise<Resampled | undefined> {
    return resample(this, this.#georeference, grid, options);
  }

  async configure(settings: RasterSettings): Promise<void> {
    const { noData, ...network } = settings;
    Object.assign(this.#options, network);
    if (noData !== undefined || network.expiryTime !== undefined) this.#pyramid.forget();
    if (noData !== undefined) this.info.noData = noData;
    await Promise.all(this.#members.map((member) => member.configure(settings)));
    // A file of a large mosaic that has not been measured yet is not read for this.
    if (noData !== undefined && this.info.heights) await this.#measure();
  }

  async localAvailability(sector: Sector, resolution: number): Promise<number> {
    const { info } = this;
    const wanted = levelFor(info.levels, resolution / info.resolution);
    const index = this.#pyramid.levels.findLastIndex(({ isStored }, at) => isStored && at <= wanted);
    const { scaleX, scaleY, chunkWidth, chunkHeight, width, height } = this.#pyramid.levels[index];
    const probes = new Map<string, [column: number, row: number]>();
    for (const window of this.#georeference.windowsOf(sector, info.bounds)) {
      const spread = (start: number, length: number, size: number, count: number) => {
        const [first, last] = [
          Math.max(0, Math.floor(start / size + 1e-9)),
          Math.min(count, Math.ceil((start + length) / size - 1e-9)) - 1,
        ];
        const steps = Math.min(AVAILABILITY_PROBES, last - first + 1);
        return Array.from(
          { length: steps },
          (_, step) => first + Math.floor(((step + 0.5) * (last - first + 1)) / steps),
        );
      };
      for (const row of spread(window.y, window.height, chunkHeight * scaleY, Math.ceil(height / chunkHeight))) {
        for (const column of spread(window.x, window.width, chunkWidth * scaleX, Math.ceil(width / chunkWidth)))
          probes.set(`${column}/${row}`, [column, row]);
      }
    }
    let found = 0;
    await forEachConcurrently(probes.values(), 4, async ([column, row]) => {
      if (await this.#pyramid.isAtHand(index, column, row)) found++;
    });
    return probes.size > 0 ? found / probes.size : 1;
  }

  dispose(): void {
    this.#pyramid.forget();
    this.#reader.forget?.();
  }

  async #measure(): Promise<void> {
    const { info } = this;
    const [window] = this.#georeference.windowsOf(info.bounds, info.bounds);
    if (this.#reader.measureHeights) info.heights = await this.#reader.measureHeights();
    else if (!info.isLazy && isWorthScanning(this.#pyramid)) info.heights = await scanHeights(this.#pyramid);
    else info.heights = uniformHeights(await estimateHeights(this.#pyramid, window));
  }

  #warn(message: string): void {
    this.addWarning(`${this.info.name}: ${message}`);
  }

  #inMetres(level: StoredLevel): StoredLevel {
    return {
      ...level,
      readChunk: async (column, row, options) => {
        const chunk = await level.readChunk(column, row, options);
        if (chunk) this.#fills.toMetres(chunk as Float32Array, this.info.noData);
        return chunk;
      },
    };
  }
}

/** The same warning from a thousand files is one warning. */
function summarise(name: string, members: LocalRaster[]): string[] {
  const sources = new Map<string, string[]>();
  for (const { info } of members) {
    for (const text of info.warnings.map((warning) => warning.slice(info.name.length)))
      sources.set(text, [...(sources.get(text) ?? []).slice(0, 1), info.name]);
  }
  return [...sources].map(([text, files]) => (files.length > 1 ? name : files[0]) + text);
}
