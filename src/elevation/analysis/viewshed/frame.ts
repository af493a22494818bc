import { intersectSectors, type Position, type Sector, unionOfSectors } from '../../../geo/sector.ts';
import { clamp, mix, nearestTurn } from '../../../math/scalar.ts';
import type { Window } from '../../../raster/raster.ts';
import { intersectWindows } from '../../../raster/windows.ts';
import type { ElevationModel } from '../../elevation-model.ts';
import { finestGrid } from '../../finest-grid.ts';
import { latticeAround, latticeFor } from '../choose-lattice.ts';
import { distanceBetween, Geodesic, sectorAround, travel } from '../geodesic.ts';
import { type Lattice, type Point, windowAround } from '../lattice.ts';
import type { Frame, RowDistances } from './field.ts';

/** A grid will do if its straight lines stay within this share of their length, or within a cell, of the geodesics. */
const MAX_STRAY = 1e-3;
const RIM_POINTS = 72;
/** For a model that has no pixels to follow. */
const MIN_CELLS_IN_RADIUS = 64;

/** The source's own grid where rays are straight in it, and otherwise one that is made for this observer. */
export async function chooseFrame(
  model: ElevationModel,
  observer: Position,
  radius: number,
  resolution = 0,
): Promise<Frame> {
  const sector = sectorAround(observer, radius);
  const data = (model.bounds && unionOfSectors(intersectSectors(sector, model.bounds))) ?? sector;
  let finest = model.bestResolution(sector);
  if (await finestGrid(model, sector)) {
    const frame = nativeFrame(await latticeFor(model, sector, resolution), observer, radius, data);
    const hasPoleInside = data.north === 90 || data.south === -90;
    const isPolar = hasPoleInside && frame?.lattice.georeference.crs.geographic;
    if (frame && !isPolar && keepsRaysStraight(frame, observer, radius)) return frame;
  } else {
    finest = Math.min(finest, radius / MIN_CELLS_IN_RADIUS);
  }

  const spacing = Math.max(resolution, finest);
  const lattice = await latticeAround(model, observer, spacing);
  const reach = Math.ceil(radius / spacing);
  const circle = { x: -reach, y: -reach, width: 2 * reach + 1, height: 2 * reach + 1 };
  return frameOf(lattice, [0, 0], withinData(lattice, circle, data));
}

function frameOf(lattice: Lattice, [x, y]: Point, window: Window): Frame {
  return { lattice, window, observer: [x - window.x, y - window.y] };
}

function nativeFrame(lattice: Lattice, observer: Position, radius: number, data: Sector): Frame | undefined {
  // The polygon is drawn round the circle, not in it.
  const rim = Array.from({ length: RIM_POINTS }, (_, index) =>
    travel(observer, (360 * index) / RIM_POINTS, radius / Math.cos(Math.PI / RIM_POINTS)),
  );
  const points = lattice.toPath([observer, ...rim]);
  const circle = windowAround(points);
  return circle && frameOf(lattice, points[0], lattice.clip(withinData(lattice, circle, data)));
}

/** Keeps a generous radius over a small survey from costing anything. */
function withinData(lattice: Lattice, window: Window, data: Sector): Window {
  const extent = lattice.windowOf(data);
  if (!extent) return window;
  const { period } = lattice.georeference;
  if (!period) return intersectWindows(window, extent);
  const isWholeTurn = extent.width >= Math.round(period);
  const x = isWholeTurn ? window.x : Math.round(nearestTurn(extent.x, window.x, period));
  return intersectWindows(window, { ...extent, x });
}

function keepsRaysStraight({ lattice, window, observer: [x, y] }: Frame, observer: Position, radius: number): boolean {
  const [right, bottom] = [window.width - 1, window.height - 1];
  const ends = [0, x, right].flatMap((column) => [0, y, bottom].map((row) => [column, row]));
  return ends.every(([column, row]) => {
    const end = lattice.toPlace(window.x + column, window.y + row);
    const path = new Geodesic(observer, end);
    const length = Math.min(path.length, radius);
    const [from, middle, to] = lattice.toPath([0, length / 2, length].map((along) => path.placeAt(along)));
    const stray = Math.hypot((from[0] + to[0]) / 2 - middle[0], (from[1] + to[1]) / 2 - middle[1]);
    return stray <= Math.max(1, MAX_STRAY * Math.hypot(to[0] - from[0], to[1] - from[1]));
  });
}

/**
 * A geodesic for each node would take a hundred times as long as the rest of a viewshed. The square of the distance is
 * all but a quadratic in any grid that keeps rays straight, so fifteen geodesics give all of them.
 */
export function fitDistances({ lattice, window, observer }: Frame, place: Position): (row: number) => RowDistances {
  const reach = Math.max(1, observer[0], window.width - 1 - observer[0]);
  const rows = [0, 0.25, 0.5, 0.75, 1].map((share) => mix(0, Math.max(1, window.height - 1), share));
  const fits = rows.map((row) => {
    // At ±0.87 of the range, the error that a quadratic leaves is spread most evenly.
    const step = reach * 0.87;
    const [left, c, right] = [-step, 0, step].map(
      (offset) => distanceBetween(place, lattice.toPlace(window.x + observer[0] + offset, window.y + row)) ** 2,
    );
    return [(left + right - 2 * c) / (2 * step * step), (right - left) / (2 * step), c];
  });

  return (row) => {
    let [a, b, c] = [0, 0, 0];
    for (let index = 0; index < rows.length; index++) {
      // Lagrange's interpolation between the fitted rows.
      let weight = 1;
      for (const other of rows) if (other !== rows[index]) weight *= (row - other) / (rows[index] - other);
      a += weight * fits[index][0];
      b += weight * fits[index][1];
      c += weight * fits[index][2];
    }
    return [a, b, c];
  };
}

/** The first and last node of a row that lie within a distance. The last comes before the first if there is none. */
export function spanWithin(radius: number, [a, b, c]: RowDistances, { window, observer }: Frame): [number, number] {
  const middle = observer[0] - b / (2 * a);
  const half = Math.sqrt(b * b - 4 * a * (c - radius * radius)) / (2 * a);
  if (Number.isNaN(half)) return [0, -1];
  return [clamp(Math.ceil(middle - half), 0, window.width), clamp(Math.floor(middle + half), -1, window.width - 1)];
}
