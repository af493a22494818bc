import type { Globe } from '../geo/globe.ts';
import { placeIn } from '../geo/sector.ts';
import { Box } from '../math/box.ts';
import { clamp } from '../math/scalar.ts';
import { add } from '../math/vector.ts';
import type { Ground } from './ground.ts';
import { type HeightField, heightIn } from './height-field.ts';
import type { Region, Tile } from './tile.ts';
import { TILE_SAMPLES } from './tile-source.ts';

/** Along each side of a mesh. Shading comes from a texture, so triangles only have to get the outline right. */
export const CELLS = 32;
export const SIDE = CELLS + 1;

export interface TileMesh {
  /** What the mesh was made from, to tell when it is out of date. */
  readonly field: HeightField | undefined;
  readonly exaggeration: number;
  readonly groundVersion: number;

  /** x, y and z of each vertex; NaN for one that is off the map. */
  readonly points: Float64Array;
  /** Whether every vertex is on the map. */
  readonly isWhole: boolean;
  /** Before exaggeration. */
  readonly heights: Float64Array;
  readonly minHeight: number;
  readonly maxHeight: number;
  /** Holds the tile at every finer level too, up to the exaggerated height `top`. */
  readonly extent: Box;
  readonly top: number;
  /** The longest row, column and cell edge, in Cartesian units. */
  readonly width: number;
  readonly height: number;
  readonly longestCell: number;
  /** How far the triangles stray from the heights, and from the globe's shape. */
  readonly heightError: number;
  readonly shapeError: number;
  readonly detailHint: number;
}

/** Undefined when none of the tile is on the map. */
export function buildMesh(tile: Tile, globe: Globe, ground: Ground, exaggeration: number): TileMesh | undefined {
  const { sector } = tile;
  const supplier = tile.supplierOf(ground);
  const { heights, minHeight, maxHeight, error } = supplier
    ? sampleField(supplier.data, tile.regionIn(supplier.tile))
    : FLAT;
  const grid = { sector, columns: SIDE, rows: SIDE };
  const points = globe.gridToCartesian(
    grid,
    heights.map((height) => height * exaggeration),
  );
  const shape = measureShape(tile, globe, points);
  if (!(shape.longestCell > 0)) return undefined;

  // Finer levels will show peaks and pits that this one has averaged away, though hardly steeper than cliffs.
  let [low, high] = [minHeight, maxHeight];
  const spacing = supplier?.tile.spacing ?? Number.POSITIVE_INFINITY;
  if (spacing > tile.contentOf(ground).resolution) {
    const known = ground.extremesIn(sector);
    const reach = 2 * spacing;
    [low, high] = [clamp(known.min, low - reach, low), clamp(known.max, high, high + reach)];
  }
  const extent = shape.isWhole
    ? globe.extent(sector, low * exaggeration, high * exaggeration)
    : boxAround(points, shape.longestCell, (high - low) * exaggeration);
  if (!extent) return undefined;

  return {
    field: supplier?.data,
    exaggeration,
    groundVersion: ground.version,
    points,
    heights,
    minHeight,
    maxHeight,
    extent,
    top: high * exaggeration,
    ...shape,
    heightError: error * exaggeration,
    detailHint: ground.elevation.detailHintIn(sector),
  };
}

/** Room to work in, so that a mesh leaves little to collect. */
const MIDDLES = new Float64Array(CELLS * CELLS * 3);
const LEVEL = new Float64Array(SIDE * SIDE * 3);

const FLAT = { heights: new Float64Array(SIDE * SIDE), minHeight: 0, maxHeight: 0, error: 0 };

function sampleField(field: HeightField, { left, top, width, height }: Region): typeof FLAT {
  const heights = new Float64Array(SIDE * SIDE);
  let [minHeight, maxHeight, error] = [Infinity, -Infinity, 0];
  for (let index = 0; index < heights.length; index++) {
    heights[index] = heightIn(
      field,
      left + (width * (index % SIDE)) / CELLS,
      top + (height * Math.floor(index / SIDE)) / CELLS,
    );
    minHeight = Math.min(minHeight, heights[index]);
    maxHeight = Math.max(maxHeight, heights[index]);
  }

  // Probes within each cell, about as dense as the field is, say what the triangles leave out.
  const probes = clamp(Math.round((Math.max(width, height) * TILE_SAMPLES) / CELLS), 2, 4);
  for (let y = 0; y < CELLS * probes; y++) {
    const down = (y % probes) / probes;
    for (let x = 0; x < CELLS * probes; x++) {
      const across = (x % probes) / probes;
      const at = Math.floor(y / probes) * SIDE + Math.floor(x / probes);
      const isUpper = across + down <= 1;
      const a = isUpper ? across : 1 - down;
      const b = isUpper ? down : 1 - across;
      const drawn = heights[isUpper ? at : at + SIDE + 1] * (1 - a - b) + heights[at + 1] * a + heights[at + SIDE] * b;
      const actual = heightIn(field, left + (width * x) / (CELLS * probes), top + (height * y) / (CELLS * probes));
      error = Math.max(error, Math.abs(actual - drawn));
      minHeight = Math.min(minHeight, actual);
      maxHeight = Math.max(maxHeight, actual);
    }
  }
  return { heights, minHeight, maxHeight, error };
}

function gap(points: Float64Array, a: number, b: number): number {
  const x = points[a * 3] - points[b * 3];
  const y = points[a * 3 + 1] - points[b * 3 + 1];
  const z = points[a * 3 + 2] - points[b * 3 + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** From the point halfway between two vertices to the true middle of their cell. */
function strayOf(points: Float64Array, a: number, b: number, middles: Float64Array, cell: number): number {
  const x = (points[a * 3] + points[b * 3]) / 2 - middles[cell * 3];
  const y = (points[a * 3 + 1] + points[b * 3 + 1]) / 2 - middles[cell * 3 + 1];
  const z = (points[a * 3 + 2] + points[b * 3 + 2]) / 2 - middles[cell * 3 + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** Of the cell on a flat map whose north-west corner is `at`: half the cross product of its diagonals. */
function areaOf(points: Float64Array, at: number): number {
  const [a, b, c, d] = [at * 3, (at + 1) * 3, (at + SIDE) * 3, (at + SIDE + 1) * 3];
  const [falling, rising] = [points[d] - points[a], points[b] - points[c]];
  return Math.abs(falling * (points[b + 1] - points[c + 1]) - rising * (points[d + 1] - points[a + 1])) / 2;
}

/** Also removes the vertices of cells that a tear in the map runs through, which would be smeared across it. */
function measureShape({ sector }: Tile, globe: Globe, points: Float64Array) {
  const half = 0.5 / CELLS;
  const [first, last] = [placeIn(sector, half, half), placeIn(sector, 1 - half, 1 - half)];
  const inner = { west: first.lon, north: first.lat, east: last.lon, south: last.lat };
  const middles = globe.gridToCartesian({ sector: inner, columns: CELLS, rows: CELLS }, 0, MIDDLES);
  const level = globe.gridToCartesian({ sector, columns: SIDE, rows: SIDE }, 0, LEVEL);

  let shapeError = 0;
  let thickest = 0;
  let isWhole = true;
  for (let cell = 0; cell < CELLS * CELLS; cell++) {
    const at = cell + Math.floor(cell / CELLS);
    // Triangles put the middle of a cell halfway along their shared diagonal.
    const stray = Math.max(
      strayOf(level, at + 1, at + SIDE, middles, cell),
      strayOf(level, at, at + SIDE + 1, middles, cell),
    );
    const diagonal = Math.max(gap(level, at + 1, at + SIDE), gap(level, at, at + SIDE + 1));
    // Across a tear, the middle lies with one end. Beside a pole, where a cell may be a wedge, it nearly does too.
    const touchesPole = (cell < CELLS && sector.north === 90) || (cell >= CELLS * (CELLS - 1) && sector.south === -90);
    if (stray <= diagonal * (touchesPole ? 0.495 : 0.4)) {
      shapeError = Math.max(shapeError, stray);
      if (!globe.radii) thickest = Math.max(thickest, areaOf(level, at) / diagonal);
      continue;
    }
    isWhole = false;
    if (stray > 0)
      for (const corner of [at, at + 1, at + SIDE, at + SIDE + 1]) points.fill(Number.NaN, corner * 3, corner * 3 + 3);
  }

  let [width, height, longestCell] = [0, 0, 0];
  for (let line = 0; line < SIDE; line++) {
    let [across, down] = [0, 0];
    for (let step = 0; step < CELLS; step++) {
      const inRow = line * SIDE + step;
      const inColumn = step * SIDE + line;
      const east = gap(points, inRow, inRow + 1) || 0;
      const south = gap(points, inColumn, inColumn + SIDE) || 0;
      longestCell = Math.max(longestCell, east, south);
      if (east) across = Math.max(across, gap(level, inRow, inRow + 1));
      if (south) down = Math.max(down, gap(level, inColumn, inColumn + SIDE));
    }
    [width, height] = [Math.max(width, across * CELLS), Math.max(height, down * CELLS)];
  }
  // A ragged edge is as wrong as its cells are thick. Along a map's rim they are slivers, so their length would mislead.
  const raggedness = thickest || Math.max(width, height) / CELLS / 2;
  return {
    isWhole,
    width,
    height,
    longestCell,
    shapeError: isWhole ? shapeError : Math.max(shapeError, raggedness),
  };
}

function boxAround(points: Float64Array, margin: number, depth: number): Box | undefined {
  const box = Box.fromPoints(points, [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ]);
  return box && new Box(box.center, add(box.halfSizes, [2 * margin, 2 * margin, depth]), box.axes);
}
