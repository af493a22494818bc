import { type Position, placeIn, type Sector, wrapLongitude } from '../../geo/sector.ts';
import { modulo, nearestTurn } from '../../math/scalar.ts';
import type { Georeference } from '../../raster/georeference.ts';
import type { Raster, Transform, Window } from '../../raster/raster.ts';
import { intersectWindows } from '../../raster/windows.ts';
import type { ElevationModel } from '../elevation-model.ts';
import type { AnalysisOptions } from './options.ts';
import { createPacer } from './pacer.ts';

export type Point = readonly [x: number, y: number];

/** A raster's own pixels, or any model's heights at the nodes. */
type HeightSource = { raster: Raster; level: number } | { model: ElevationModel };

/** The side of the squares in which a model is sampled. */
const BLOCK = 128;
/** Of each stretch of this many nodes, only the ends and the middle are projected. */
const STRETCH = 16;

/** The grid in which a question is answered. Its nodes are the centres of pixels, and lie at whole coordinates. */
export class Lattice {
  readonly #pixel = new Float64Array(2);

  /** `crs` names the system for files: by its EPSG code, where that is known. */
  constructor(
    readonly georeference: Georeference,
    readonly crs: string,
    readonly source: HeightSource,
  ) {}

  /** Round the globe, x runs on with the longitude. */
  toPoint({ lat, lon }: Position): Point {
    this.georeference.toPixel(lat, lon, this.#pixel);
    return [this.#pixel[0] - 0.5, this.#pixel[1] - 0.5];
  }

  toPlace(x: number, y: number): Position {
    const { period } = this.georeference;
    const { lat, lon } = this.georeference.toPlace(period ? modulo(x + 0.5, period) : x + 0.5, y + 0.5);
    return { lat, lon: wrapLongitude(lon) };
  }

  transformOf({ x, y }: Window): Transform {
    const [left, across, shearX, top, shearY, down] = this.georeference.transform;
    return [left + x * across + y * shearX, across, shearX, top + x * shearY + y * down, shearY, down];
  }

  /** The points of a path, kept together where it crosses the seam of a grid in degrees. */
  toPath(places: readonly Position[]): Point[] {
    const { crs, transform, period } = this.georeference;
    const turn = period || (crs.geographic ? 360 / Math.abs(transform[1]) : 0);
    let previous: number | undefined;
    return places.map((place) => {
      const [x, y] = this.toPoint(place);
      previous = turn && previous !== undefined ? nearestTurn(x, previous, turn) : x;
      return [previous, y];
    });
  }

  /** The nodes in a sector, and perhaps some around it. Undefined if the projection does not reach all of it. */
  windowOf(sector: Sector): Window | undefined {
    const steps = 16;
    const shares = Array.from({ length: steps + 1 }, (_, step) => step / steps);
    // To and fro, so that each place is beside the one before.
    const places = shares.flatMap((down, row) =>
      shares.map((east) => placeIn(sector, row % 2 ? 1 - east : east, down)),
    );
    const window = windowAround(this.toPath(places));
    if (!window) return undefined;
    // A curved outline may bulge between the places, but no window need go round the globe more than once.
    const { isSeparable, period } = this.georeference;
    const margin = isSeparable ? 0 : Math.ceil(Math.max(window.width, window.height) * 0.01);
    const width = Math.min(window.width + 2 * margin, Math.round(period) || Number.POSITIVE_INFINITY);
    return { x: window.x - margin, y: window.y - margin, width, height: window.height + 2 * margin };
  }

  /** Cuts off what is certain to hold no heights. */
  clip(window: Window): Window {
    if (!('raster' in this.source)) return window;
    const { width, height, period } = this.georeference;
    return intersectWindows(window, period ? { ...window, y: 0, height } : { x: 0, y: 0, width, height });
  }

  /** The heights at a window's nodes, with NaN for none. */
  async read(window: Window, options: AnalysisOptions): Promise<Float32Array> {
    const { source } = this;
    if ('raster' in source) {
      return (await source.raster.readWindow(source.level, window, { signal: options.signal })) as Float32Array;
    }
    const heights = new Float32Array(window.width * window.height);
    const pace = createPacer(options.signal);
    for (let top = 0; top < window.height; top += BLOCK) {
      for (let left = 0; left < window.width; left += BLOCK) {
        const [width, height] = [Math.min(BLOCK, window.width - left), Math.min(BLOCK, window.height - top)];
        const block = await this.#sample(
          source.model,
          { x: window.x + left, y: window.y + top, width, height },
          options,
        );
        for (let row = 0; row < height; row++) {
          heights.set(block.subarray(row * width, (row + 1) * width), (top + row) * window.width + left);
        }
        await pace();
      }
    }
    return heights;
  }

  async #sample(model: ElevationModel, window: Window, { resolution = 0, signal }: AnalysisOptions) {
    const heights = new Float32Array(window.width * window.height);
    await model.sampleMany(this.#positionsOf(window), heights, { resolution, signal, missing: 'nan' });
    return heights;
  }

  #positionsOf({ x, y, width, height }: Window): Float64Array {
    const positions = new Float64Array(width * height * 2);
    const project = (row: number, column: number) => {
      const place = this.toPlace(x + column, y + row);
      positions.set([place.lon, place.lat], (row * width + column) * 2);
      return place;
    };
    const fillBetween = (row: number, first: number, from: Position, last: number, to: Position) => {
      if (last - first < 2) return;
      const middle = (first + last) >> 1;
      const probe = project(row, middle);
      const [east, north] = [(to.lon - from.lon) / (last - first), (to.lat - from.lat) / (last - first)];
      const error =
        Math.abs(from.lon + east * (middle - first) - probe.lon) +
        Math.abs(from.lat + north * (middle - first) - probe.lat);
      if (last - first > STRETCH || !(error <= 1e-3 * (Math.abs(east) + Math.abs(north)))) {
        fillBetween(row, first, from, middle, probe);
        fillBetween(row, middle, probe, last, to);
        return;
      }
      for (let step = 1, at = (row * width + first + 1) * 2; step < last - first; step++) {
        positions[at++] = from.lon + east * step;
        positions[at++] = from.lat + north * step;
      }
    };
    for (let row = 0; row < height; row++) fillBetween(row, 0, project(row, 0), width - 1, project(row, width - 1));
    return positions;
  }
}

/** The nodes of every cell that the points touch. Undefined if one of them is NaN. */
export function windowAround(points: readonly Point[]): Window | undefined {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const [x, y] = [Math.floor(Math.min(...xs)), Math.floor(Math.min(...ys))];
  const [width, height] = [Math.floor(Math.max(...xs)) + 2 - x, Math.floor(Math.max(...ys)) + 2 - y];
  return Number.isFinite(width + height) ? { x, y, width, height } : undefined;
}
