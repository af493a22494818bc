import { type Grid, gridLatitude } from '../geo/grid.ts';
import { longitudeSpan, METRES_PER_DEGREE } from '../geo/sector.ts';
import { clamp, RADIANS } from '../math/scalar.ts';
import { type RampRange, rampFor } from './height-ramp.ts';
import { type TileImage, withMipmaps } from './tile-image.ts';
import { TILE_SAMPLES, type TileData } from './tile-source.ts';

/** The heights of a tile, and the texture that shades them. */
export interface HeightField extends TileData {
  readonly heights: Float32Array<ArrayBuffer>;
  /**
   * Red and green: the slopes east and north, as signed square roots, which keeps gentle ground smooth in 8 bits.
   * Blue: the place on the colour ramp. Alpha: whether the height is the user's, and so takes that colour.
   */
  readonly relief: TileImage;
  readonly steepestSlope: number;
  readonly hasUserData: boolean;
}

export interface HeightFieldInput {
  grid: Grid;
  /** For the grid with an apron of one sample. NaN where the user has no data. */
  heights: Float32Array;
  /** Likewise, for what shows there instead; sea level if it is left out. */
  background?: Float32Array;
  /** Of all the user's data, which the colour ramp spans. */
  range: RampRange;
}

const STEEPEST = 8;

export function buildHeightField({ grid, heights: own, background, range }: HeightFieldInput): HeightField {
  const size = TILE_SAMPLES;
  const stride = size + 2;
  const merged = own.map((height, index) => (Number.isNaN(height) ? background?.[index] || 0 : height));
  const northStep = ((grid.sector.north - grid.sector.south) * METRES_PER_DEGREE) / (size - 1);
  const eastStepAtEquator = (longitudeSpan(grid.sector) * METRES_PER_DEGREE) / (size - 1);

  /** The user's data is shaded by itself alone, or the step at its edge would show as a ridge or a ditch. */
  const slopeAt = (at: number, step: number, metres: number) => {
    const isOwn = !Number.isNaN(own[at]);
    const from = isOwn ? own : background;
    if (!from) return 0;
    const across = (from[at + step] - from[at - step]) / 2;
    return (Number.isNaN(across) ? from[at + step] - from[at] || from[at] - from[at - step] || 0 : across) / metres;
  };

  const heights = new Float32Array(size * size);
  const slopes = new Float32Array(size * size * 2);
  let steepestSlope = 1e-6;
  for (let row = 0; row < size; row++) {
    const eastStep = Math.max(eastStepAtEquator * Math.cos(gridLatitude(grid, row) * RADIANS), northStep / 100);
    const start = (row + 1) * stride + 1;
    heights.set(merged.subarray(start, start + size), row * size);
    for (let column = 0, out = row * size * 2; column < size; column++, out += 2) {
      slopes[out] = slopeAt(start + column, 1, eastStep);
      slopes[out + 1] = slopeAt(start + column, -stride, northStep);
      steepestSlope = Math.max(steepestSlope, Math.abs(slopes[out]), Math.abs(slopes[out + 1]));
    }
  }
  steepestSlope = Math.min(steepestSlope, STEEPEST);

  const ramp = rampFor(range);
  const encode = (slope: number) =>
    128 + Math.sign(slope) * Math.round(127 * Math.sqrt(Math.min(1, Math.abs(slope) / steepestSlope)));
  const texels = new Uint32Array(size * size);
  let hasUserData = false;
  for (let index = 0; index < texels.length; index++) {
    const at = (Math.floor(index / size) + 1) * stride + (index % size) + 1;
    const isOwn = !Number.isNaN(own[at]);
    hasUserData ||= isOwn;
    // Just outside the data, a neighbour's colour keeps filtering from pulling in a wrong one.
    const tinted = isOwn ? own[at] : own[at - 1] || own[at + 1] || own[at - stride] || own[at + stride] || merged[at];
    const tint = Math.round(ramp(tinted) * 255);
    texels[index] =
      encode(slopes[index * 2]) | (encode(slopes[index * 2 + 1]) << 8) | (tint << 16) | (isOwn ? 0xff000000 : 0);
  }

  const relief = withMipmaps(texels);
  return { heights, relief, steepestSlope, hasUserData, byteLength: heights.byteLength + relief.byteLength };
}

/** The height at these shares of the way east and south. */
export function heightIn({ heights }: HeightField, eastward: number, southward: number): number {
  const last = TILE_SAMPLES - 1;
  const x = clamp(eastward, 0, 1) * last;
  const y = clamp(southward, 0, 1) * last;
  const column = Math.min(Math.floor(x), last - 1);
  const row = Math.min(Math.floor(y), last - 1);
  const at = row * TILE_SAMPLES + column;
  const top = heights[at] + (heights[at + 1] - heights[at]) * (x - column);
  const bottom =
    heights[at + TILE_SAMPLES] + (heights[at + TILE_SAMPLES + 1] - heights[at + TILE_SAMPLES]) * (x - column);
  return top + (bottom - top) * (y - row);
}
