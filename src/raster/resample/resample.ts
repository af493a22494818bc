import type { Grid } from '../../geo/grid.ts';
import { sectorsOverlap } from '../../geo/sector.ts';
import { TerrellaError } from '../../io/errors.ts';
import { type Georeference, padBounds } from '../georeference.ts';
import {
  blankPixels,
  type Level,
  type Pixels,
  type Raster,
  type RasterInfo,
  type Resampled,
  type ResampleOptions,
  type Window,
} from '../raster.ts';
import { bilinearColor, bilinearHeight, cubicHeight, nearestColor } from './interpolate.ts';
import { mapGrid } from './map-grid.ts';

const MARGIN = 3;
const MAX_WINDOW_PIXELS = 2 ** 24;

/** The coarsest level whose pixels are at most `scale` full-resolution pixels wide. */
export function levelFor(levels: readonly Level[], scale: number): number {
  return Math.max(
    0,
    levels.findLastIndex(({ scaleX }) => scaleX <= scale * 1.01),
  );
}

export function resolutionOf({ levels, resolution }: RasterInfo, level: number): number {
  return resolution * levels[level].scaleX;
}

/** Reads a raster at the places of a grid, from the level that suits their spacing. */
export async function resample(
  raster: Raster,
  georeference: Georeference,
  grid: Grid,
  options: ResampleOptions,
): Promise<Resampled | undefined> {
  const { info } = raster;
  const reach = padBounds(info.bounds);
  if (!sectorsOverlap(grid.sector, reach)) return undefined;
  const coordinates = mapGrid(georeference, reach, grid);
  const covered = keepInside(coordinates, georeference);
  if (!covered) return undefined;

  const scale =
    options.resolution === undefined ? stepIn(coordinates, grid, covered) : options.resolution / info.resolution;
  const slack = info.hasOverviews ? (options.slack ?? 1) : 1;
  let level = levelFor(info.levels, scale * slack);
  const roughness = level > levelFor(info.levels, scale) ? Math.min(slack, info.levels[level].scaleX / scale) : 1;
  const windowAt = ({ scaleX, scaleY }: Level): Window => {
    const [x, y] = [Math.floor(covered.x / scaleX) - MARGIN, Math.floor(covered.y / scaleY) - MARGIN];
    const width = Math.ceil((covered.x + covered.width) / scaleX) + MARGIN - x;
    return { x, y, width, height: Math.ceil((covered.y + covered.height) / scaleY) + MARGIN - y };
  };
  // From afar, a service that starts at a high zoom would take thousands of requests.
  const chosen = info.levels[level];
  if (info.isService && chosen.scaleX * 4 < scale && chosen.width > 8 * Math.min(chosen.chunkWidth, 256))
    return undefined;
  let window = windowAt(chosen);
  while (window.width * window.height > Math.max(MAX_WINDOW_PIXELS, coordinates.length * 4)) {
    if (++level === info.levels.length)
      throw new TerrellaError('limit-exceeded', 'the grid spans too much of it.', { file: info.name });
    window = windowAt(info.levels[level]);
  }

  const source = await raster.readWindow(level, window, options);
  // A service may lack its coarser zooms without saying so.
  if (roughness > 1 && info.isService && source.includes(Number.NaN))
    return resample(raster, georeference, grid, { ...options, slack: 1 });
  const pixels = blankPixels(info.kind, grid.columns * grid.rows);
  const isCrisp = info.isCategorical && scale < 1;
  const heights = options.smooth ? cubicHeight : bilinearHeight;
  const interpolate = (info.kind === 'elevation' ? heights : isCrisp ? nearestColor : bilinearColor) as Interpolate;
  fill(pixels, coordinates, info.levels[level], georeference.period > 0, window, source, interpolate);
  return { pixels, resolution: resolutionOf(info, level), roughness };
}

type Interpolate = (pixels: Pixels, width: number, x: number, y: number) => number;

function fill(
  out: Pixels,
  coordinates: Float64Array,
  level: Level,
  circles: boolean,
  window: Window,
  source: Pixels,
  interpolate: Interpolate,
): void {
  // The outer half of an edge pixel has no neighbour to blend with, and takes that pixel's value.
  const [minX, maxX] = circles ? [-Infinity, Infinity] : [0, level.width - 1];
  const maxY = level.height - 1;
  const [shrinkX, shrinkY] = [1 / level.scaleX, 1 / level.scaleY];
  for (let index = 0; index < out.length; index++) {
    const column = coordinates[index * 2];
    if (Number.isNaN(column)) continue;
    const x = Math.min(Math.max(column * shrinkX - 0.5, minX), maxX);
    const y = Math.min(Math.max(coordinates[index * 2 + 1] * shrinkY - 0.5, 0), maxY);
    out[index] = interpolate(source, window.width, x - window.x, y - window.y);
  }
}

/** Turns the coordinates that miss the raster into NaN, and gives the window around the rest. */
function keepInside(coordinates: Float64Array, georeference: Georeference): Window | undefined {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = 0; at < coordinates.length; at += 2) {
    const x = coordinates[at];
    const y = coordinates[at + 1];
    if (!georeference.holdsPixel(x, y)) {
      coordinates[at] = Number.NaN;
      continue;
    }
    if (x < left) left = x;
    if (x > right) right = x;
    if (y < top) top = y;
    if (y > bottom) bottom = y;
  }
  return left <= right ? { x: left, y: top, width: right - left, height: bottom - top } : undefined;
}

/** How many pixels lie between neighbouring places. */
function stepIn(coordinates: Float64Array, { columns }: Grid, covered: Window): number {
  const meanStep = (stride: number) => {
    let [sum, count] = [0, 0];
    // Every seventh place is plenty, and skipping the last column keeps each pair within its row.
    for (let index = 0; (index + stride) * 2 < coordinates.length; index += 7) {
      if (stride === 1 && index % columns === columns - 1) continue;
      const [from, to] = [index * 2, (index + stride) * 2];
      const step =
        Math.abs(coordinates[to] - coordinates[from]) + Math.abs(coordinates[to + 1] - coordinates[from + 1]);
      if (Number.isNaN(step)) continue;
      sum += step;
      count++;
    }
    return count > 0 ? sum / count : Math.max(covered.width, covered.height, 2 ** 30);
  };
  const steps = [meanStep(1), meanStep(columns)];
  // Near a pole the two differ widely. Following the longer alone would blur, and the shorter alone read too much.
  return Math.max(Math.min(...steps), Math.max(...steps) / 4) * 1.2;
}
