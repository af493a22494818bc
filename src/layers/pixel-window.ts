import { ALTITUDE } from '../features/altitude.ts';
import { subtract } from '../math/vector.ts';
import { forCellsNear } from '../terrain/cells-near.ts';
import type { DrawnTile } from '../terrain/select-tiles.ts';
import { CELLS } from '../terrain/tile-mesh.ts';
import type { Projector } from './on-tiles.ts';

/** Part of a tile, in shares of its width and height from the north-west. */
export interface TileWindow {
  west: number;
  north: number;
  east: number;
  south: number;
}

/** A square on the screen: its middle, and half its side. */
export interface Aim {
  x: number;
  y: number;
  reach: number;
}

/** A window that holds every place on a tile which shows within the aim, on the ground or up to `lift` off it. */
export function windowOn(drawn: DrawnTile, projector: Projector, aim: Aim, lift: number): TileWindow | undefined {
  const { mesh } = drawn.geometry;
  const { center, radius } = mesh.extent;
  projector.above(center[0] + drawn.shift, center[1], center[2], 0, 0);
  if (!projector.couldReach(radius + mesh.shapeError + lift, aim, aim.reach * Math.SQRT2)) return undefined;

  const { viewpoint } = projector.frame;
  const { origin, direction } = viewpoint.rayThrough(aim.x, aim.y);
  const beam = {
    origin: subtract(origin, [drawn.shift, 0, 0]),
    direction,
    margin: lift,
    // Pixels span the widest angle in the middle of the screen. Past a right angle, the beam holds everything.
    slope: Math.tan(Math.min((aim.reach * Math.SQRT2) / viewpoint.focalLength, Math.PI / 2)),
  };
  const window = { west: 1, north: 1, east: 0, south: 0 };
  forCellsNear(mesh, beam, (column, row, size) => {
    const part = size === 1 ? partOfCell(drawn, column, row, projector, aim, lift) : WHOLE;
    if (!part) return;
    window.west = Math.min(window.west, (column + part.west * size) / CELLS);
    window.north = Math.min(window.north, (row + part.north * size) / CELLS);
    window.east = Math.max(window.east, (column + part.east * size) / CELLS);
    window.south = Math.max(window.south, (row + part.south * size) / CELLS);
  });
  return window.east > window.west ? window : undefined;
}

const WHOLE: TileWindow = { west: 0, north: 0, east: 1, south: 1 };
/** Keeps a corner in its own cell, whose neighbour may be off the map. */
const INSIDE = 1 - 1e-9;

/** A cell is as good as flat, so the aim can be mapped back onto it from the screen. */
function partOfCell(
  drawn: DrawnTile,
  column: number,
  row: number,
  projector: Projector,
  aim: Aim,
  lift: number,
): TileWindow | undefined {
  const { longestCell, minHeight, maxHeight, exaggeration } = drawn.geometry.mesh;
  const rise = (maxHeight - minHeight) * exaggeration + lift;
  const xs: number[] = [];
  const ys: number[] = [];
  let nearest = Number.POSITIVE_INFINITY;
  let farthest = 0;
  for (let corner = 0; corner < 4; corner++) {
    const across = (column + (corner & 1) * INSIDE) / CELLS;
    projector.onTile(drawn, across, (row + (corner >> 1) * INSIDE) / CELLS, 0, ALTITUDE.clamped);
    if (projector.isSunk(2 * longestCell + lift, rise)) return undefined;
    xs.push(projector.x);
    ys.push(projector.y);
    nearest = Math.min(nearest, projector.depth);
    farthest = Math.max(farthest, projector.depth);
  }
  if (!(nearest > 2 * lift)) return WHOLE;

  // The parallelogram that fits the corners best, and how far the cell may stray from that.
  const x = planeOf(xs, aim.x);
  const y = planeOf(ys, aim.y);
  const size = x.span + y.span;
  const slack = size * (farthest / nearest - 1) + (lift * (projector.spread + size)) / (nearest - lift);
  const reach = aim.reach + Math.max(x.twist, y.twist) + slack;
  if (Math.abs(x.gap) > reach + x.span / 2 || Math.abs(y.gap) > reach + y.span / 2) return undefined;
  const area = x.across * y.down - x.down * y.across;
  if (area === 0) return WHOLE;

  const across = 0.5 + (x.gap * y.down - y.gap * x.down) / area;
  const down = 0.5 + (y.gap * x.across - x.gap * y.across) / area;
  const halfWidth = (reach * (Math.abs(x.down) + Math.abs(y.down))) / Math.abs(area);
  const halfHeight = (reach * (Math.abs(x.across) + Math.abs(y.across))) / Math.abs(area);
  const part = {
    west: Math.max(0, across - halfWidth),
    north: Math.max(0, down - halfHeight),
    east: Math.min(1, across + halfWidth),
    south: Math.min(1, down + halfHeight),
  };
  return part.west < part.east && part.north < part.south ? part : undefined;
}

/** One coordinate of a cell's corners as a plane. `gap` is from its middle to the target. */
function planeOf(at: number[], target: number) {
  const across = (at[1] - at[0] + at[3] - at[2]) / 2;
  const down = (at[2] - at[0] + at[3] - at[1]) / 2;
  return {
    across,
    down,
    span: Math.abs(across) + Math.abs(down),
    twist: Math.abs(at[0] - at[1] - at[2] + at[3]) / 4,
    gap: target - (at[0] + at[1] + at[2] + at[3]) / 4,
  };
}
