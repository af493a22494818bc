import { clamp, smoothstep } from '../math/scalar.ts';

/** Of the grid around the data, and the cells of it on each side of the data. */
export const SIZE = 256;
export const MARGIN = 36;

export interface SurroundShape {
  /** The data's, carried on smoothly wherever it has none. */
  heights: Float32Array;
  /** From 1 at the data to 0 at the edge of the margin. */
  weights: Float32Array;
}

/** Fills in `heights`, which are NaN off the data. */
export function shapeSurround(heights: Float32Array): SurroundShape {
  const weights = distancesToData(heights).map((distance) => 1 - smoothstep(1, MARGIN - 1, distance));
  fillHoles(heights, SIZE);
  return { heights, weights };
}

/** In cells, by two sweeps that each pass on the distances of the neighbours behind them. */
function distancesToData(heights: Float32Array): Float32Array {
  const distances = heights.map((height) => (Number.isNaN(height) ? SIZE : 0));
  const steps = [
    [-1, 0],
    [-1, -1],
    [0, -1],
    [1, -1],
    [-2, -1],
    [2, -1],
    [-1, -2],
    [1, -2],
  ];
  const lengths = steps.map(([x, y]) => Math.hypot(x, y));
  for (const way of [1, -1]) {
    for (let count = 0; count < distances.length; count++) {
      const index = way > 0 ? count : distances.length - 1 - count;
      for (let step = 0; step < steps.length && distances[index] > 0; step++) {
        const x = (index % SIZE) + steps[step][0] * way;
        const y = Math.floor(index / SIZE) + steps[step][1] * way;
        if (x >= 0 && x < SIZE && y >= 0 && y < SIZE)
          distances[index] = Math.min(distances[index], distances[y * SIZE + x] + lengths[step]);
      }
    }
  }
  return distances;
}

/** Fills each hole from a grid of half the size, which is filled the same way, and then irons out the creases. */
function fillHoles(heights: Float32Array, size: number): void {
  if (size === 1 || !heights.includes(Number.NaN)) return;
  const half = size / 2;
  const coarseAt = (index: number) => Math.floor(index / size / 2) * half + ((index % size) >> 1);
  const [sums, counts] = [new Float32Array(half * half), new Uint8Array(half * half)];
  const holes: number[] = [];
  heights.forEach((height, index) => {
    if (Number.isNaN(height)) holes.push(index);
    else {
      sums[coarseAt(index)] += height;
      counts[coarseAt(index)]++;
    }
  });
  const coarse = sums.map((sum, index) => sum / counts[index]);
  fillHoles(coarse, half);

  for (const index of holes) heights[index] = coarse[coarseAt(index)];
  const at = (x: number, y: number) => heights[clamp(y, 0, size - 1) * size + clamp(x, 0, size - 1)];
  for (let pass = 0; pass < 6; pass++) {
    for (const index of holes) {
      const x = index % size;
      const y = (index - x) / size;
      heights[index] = (at(x - 1, y) + at(x + 1, y) + at(x, y - 1) + at(x, y + 1)) / 4;
    }
  }
}
