import { forEachConcurrently } from '../io/concurrency.ts';
import type { TerrellaError } from '../io/errors.ts';
import { modulo } from '../math/scalar.ts';
import type { Pyramid } from './pyramid.ts';
import type { HeightRanges, Window } from './raster.ts';

const CELL = 32;

/** A raster up to this size is read once when it opens. One with overviews was made to be read in part. */
export const SCANNED_PIXELS = 2 ** 24;
const SCANNED_PIXELS_WITH_OVERVIEWS = 2 ** 22;
const ESTIMATED_PIXELS = 2 ** 20;
const ESTIMATED_REQUESTS = 256;

export function isWorthScanning({ levels }: Pyramid): boolean {
  const hasOverviews = levels.some((level, index) => index > 0 && level.isStored);
  return levels[0].width * levels[0].height <= (hasOverviews ? SCANNED_PIXELS_WITH_OVERVIEWS : SCANNED_PIXELS);
}

/** From the coarsest level that still shows something of a window. A server that is down gives no range, and no error. */
export async function estimateHeights(
  pyramid: Pyramid,
  { x, y, width, height }: Window,
): Promise<{ min: number; max: number }> {
  const index = Math.max(
    0,
    pyramid.levels.findLastIndex(({ scaleX }) => Math.max(width, height) / scaleX >= 100),
  );
  const { scaleX, scaleY, chunkWidth, chunkHeight } = pyramid.levels[index];
  const window = {
    x: Math.floor(x / scaleX),
    y: Math.floor(y / scaleY),
    width: Math.ceil(width / scaleX),
    height: Math.ceil(height / scaleY),
  };
  let [min, max] = [Infinity, -Infinity];
  const pixels = window.width * window.height;
  const requests = pyramid.isService ? pixels / (chunkWidth * chunkHeight) : 0;
  // A service that starts at a high zoom has no such level.
  if (pixels > ESTIMATED_PIXELS || requests > ESTIMATED_REQUESTS) return { min, max };
  const onTrouble = (error: TerrellaError) => {
    if (error.code !== 'network') throw error;
  };
  for (const value of await pyramid.readWindow(index, window, { onTrouble })) {
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { min, max };
}

export function uniformHeights({ min, max }: { min: number; max: number }): HeightRanges {
  return { cellWidth: 1, cellHeight: 1, columns: 0, rows: 0, ranges: new Float32Array(), min, max, exact: false };
}

export async function scanHeights({ levels }: Pyramid): Promise<HeightRanges> {
  const [level] = levels;
  const { width, height, chunkWidth, chunkHeight } = level;
  const [columns, rows] = [Math.ceil(width / CELL), Math.ceil(height / CELL)];
  const ranges = emptyRanges(columns * rows);

  const chunkColumns = Math.ceil(width / chunkWidth);
  await forEachConcurrently(Array(chunkColumns * Math.ceil(height / chunkHeight)).keys(), 8, async (index) => {
    const [column, row] = [index % chunkColumns, Math.floor(index / chunkColumns)];
    const chunk = await level.readChunk(column, row, {});
    if (!chunk) return;
    const [left, top] = [column * chunkWidth, row * chunkHeight];
    const right = Math.min(width, left + chunkWidth);
    for (let y = top; y < Math.min(height, top + chunkHeight); y++) {
      const [line, cells] = [(y - top) * chunkWidth - left, Math.floor(y / CELL) * columns];
      for (let x = left; x < right; x++) {
        const value = chunk[line + x];
        const cell = (cells + ((x / CELL) | 0)) * 2;
        if (value < ranges[cell]) ranges[cell] = value;
        if (value > ranges[cell + 1]) ranges[cell + 1] = value;
      }
    }
  });

  const table = { cellWidth: CELL, cellHeight: CELL, columns, rows, ranges, exact: true };
  return { ...table, ...rangeIn(table, { x: 0, y: 0, width, height }, 0) };
}

/** The table of a raster that is pasted together from parts, from theirs. */
export function mergeHeights(
  parts: readonly (Window & { heights: HeightRanges })[],
  width: number,
  height: number,
): HeightRanges {
  const min = Math.min(...parts.map(({ heights }) => heights.min));
  const max = Math.max(...parts.map(({ heights }) => heights.max));
  if (!parts.every(({ heights }) => heights.exact)) return uniformHeights({ min, max });

  const [columns, rows] = [Math.ceil(width / CELL), Math.ceil(height / CELL)];
  const ranges = emptyRanges(columns * rows);
  for (const part of parts) {
    const { heights } = part;
    // A part's cells need not line up with the whole's, so each may reach into two along a side.
    const reached = (cell: number, start: number, size: number) =>
      [cell * CELL, Math.min(size, (cell + 1) * CELL) - 1].map((pixel) => Math.floor((start + pixel) / CELL));
    for (let from = 0; from < heights.columns * heights.rows; from++) {
      for (const row of reached(Math.floor(from / heights.columns), part.y, part.height)) {
        for (const column of reached(from % heights.columns, part.x, part.width)) {
          const to = (row * columns + column) * 2;
          ranges[to] = Math.min(ranges[to], heights.ranges[from * 2]);
          ranges[to + 1] = Math.max(ranges[to + 1], heights.ranges[from * 2 + 1]);
        }
      }
    }
  }
  return { cellWidth: CELL, cellHeight: CELL, columns, rows, ranges, min, max, exact: true };
}

function emptyRanges(cells: number): Float32Array {
  return new Float32Array(cells * 2).map((_, index) => (index % 2 ? -Infinity : Infinity));
}

/** The extremes of the cells that a window touches. `min` exceeds `max` when they hold no data. */
export function rangeIn(
  table: Omit<HeightRanges, 'min' | 'max'>,
  window: Window,
  period: number,
): { min: number; max: number } {
  const { cellWidth, cellHeight, columns, rows, ranges } = table;
  // Interpolation reaches half a pixel further.
  const left = (period ? modulo(window.x, period) : window.x) - 0.5;
  const cells = (from: number, length: number, size: number, count: number) => [
    Math.max(0, Math.floor(from / size)),
    Math.min(count - 1, Math.floor((from + length + 1) / size)),
  ];
  const [firstRow, lastRow] = cells(window.y - 0.5, window.height, cellHeight, rows);
  let [min, max] = [Infinity, -Infinity];
  for (const turn of period ? [-period, 0, period] : [0]) {
    const [firstColumn, lastColumn] = cells(left + turn, window.width, cellWidth, columns);
    for (let row = firstRow; row <= lastRow; row++) {
      for (let cell = row * columns + firstColumn; cell <= row * columns + lastColumn; cell++) {
        min = Math.min(min, ranges[cell * 2]);
        max = Math.max(max, ranges[cell * 2 + 1]);
      }
    }
  }
  return { min, max };
}
