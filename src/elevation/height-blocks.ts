import { forEachConcurrently } from '../io/concurrency.ts';
import { LoadCache, type LoadOptions } from '../io/load-cache.ts';
import { clamp, modulo } from '../math/scalar.ts';
import type { Georeference } from '../raster/georeference.ts';
import type { Raster, Window } from '../raster/raster.ts';
import { bilinearHeight } from '../raster/resample/interpolate.ts';
import { groupIndices } from './group-indices.ts';

const BLOCK = 256;

/** One budget for every model on this thread. */
const BUDGET = 96 * 2 ** 20;
const blocks = new LoadCache<Float32Array>(BUDGET);
let instances = 0;

/**
 * The parts of a raster that this thread holds, for looking up single places. One block is always enough to interpolate
 * in: squares that match the usual tiles of a file or server, and between them seams that are two pixels wide.
 */
export class HeightBlocks {
  readonly #prefix = `${++instances}/`;
  /** One whole level that is never evicted, so that there is always an answer at hand. */
  #resident: { level: number; heights: Float32Array } | undefined;

  constructor(
    readonly raster: Raster,
    readonly georeference: Georeference,
  ) {}

  async keep(level: number): Promise<void> {
    if (this.raster.info.isLazy) return;
    const { width, height } = this.raster.info.levels[level];
    const heights = await this.raster.readWindow(level, { x: -1, y: -1, width: width + 2, height: height + 2 });
    this.#resident = { level, heights: heights as Float32Array };
  }

  /** The height at a pixel coordinate from one level; undefined if that is not in memory. */
  peek(level: number, column: number, row: number): number | undefined {
    const [x, y] = [this.#xAt(level, column), this.#yAt(level, row)];
    if (this.#resident?.level === level) {
      return bilinearHeight(this.#resident.heights, this.raster.info.levels[level].width + 2, x + 1, y + 1);
    }
    const [blockColumn, blockRow] = [blockAt(x), blockAt(y)];
    const block = blocks.peek(this.#keyOf(level, blockColumn, blockRow));
    return block && bilinearHeight(block, lengthOf(blockColumn), x - startOf(blockColumn), y - startOf(blockRow));
  }

  /** Writes the height of each pixel coordinate that is not NaN, block by block, so that each is read once. */
  async sample(level: number, pixels: Float64Array, out: Float64Array, options: LoadOptions): Promise<void> {
    const blockColumns = blockAt(this.raster.info.levels[level].width) + 1;
    const { order, runs } = groupIndices(out.length, (index) => {
      if (Number.isNaN(pixels[index * 2])) return -1;
      const row = blockAt(this.#yAt(level, pixels[index * 2 + 1]));
      return row * blockColumns + blockAt(this.#xAt(level, pixels[index * 2]));
    });
    const placeOf = (key: number) => [key % blockColumns, Math.floor(key / blockColumns)];
    let samples = 0;
    for (const [column, row] of runs.map(({ key }) => placeOf(key))) samples += lengthOf(column) * lengthOf(row);
    // A sweep that the cache cannot hold would only push out its own start, and everything else.
    const isKept = samples * Float32Array.BYTES_PER_ELEMENT < BUDGET;
    // In the file's order, so that a strip is still cached when the next block needs it.
    await forEachConcurrently(runs, 4, async ({ key, start, end }) => {
      options.signal?.throwIfAborted();
      const [column, row] = placeOf(key);
      const block = await this.#load(level, column, row, options, isKept);
      const [left, top, width] = [startOf(column), startOf(row), lengthOf(column)];
      for (let at = start; at < end; at++) {
        const index = order[at];
        const x = this.#xAt(level, pixels[index * 2]) - left;
        out[index] = bilinearHeight(block, width, x, this.#yAt(level, pixels[index * 2 + 1]) - top);
      }
    });
  }

  forget(): void {
    blocks.forget(this.#prefix);
    this.#resident = undefined;
  }

  #load(level: number, column: number, row: number, options: LoadOptions, isKept: boolean): Promise<Float32Array> {
    const window: Window = { x: startOf(column), y: startOf(row), width: lengthOf(column), height: lengthOf(row) };
    const read = (shared: LoadOptions) => this.raster.readWindow(level, window, shared) as Promise<Float32Array>;
    const key = this.#keyOf(level, column, row);
    return isKept || blocks.has(key) ? blocks.get(key, read, options) : read(options);
  }

  #keyOf(level: number, column: number, row: number): string {
    return `${this.#prefix}${level}/${column}/${row}`;
  }

  /** From the centre of a level's first pixel. The outer half of an edge pixel takes that pixel's value. */
  #xAt(level: number, column: number): number {
    const { scaleX, width } = this.raster.info.levels[level];
    const { period } = this.georeference;
    if (!period) return clamp(column / scaleX - 0.5, 0, width - 1);
    return Math.min(
      (column >= 0 && column <= this.georeference.width ? column : modulo(column, period)) / scaleX - 0.5,
      width - 0.5,
    );
  }

  #yAt(level: number, row: number): number {
    const { scaleY, height } = this.raster.info.levels[level];
    return clamp(row / scaleY - 0.5, 0, height - 1);
  }
}

/** Along an axis, even blocks are seams and odd ones squares. The first seam lies before the first pixel. */
function blockAt(coordinate: number): number {
  const square = Math.floor((coordinate + 1) / BLOCK);
  return 2 * square + Number(coordinate >= square * BLOCK);
}

const startOf = (block: number) => Math.floor(block / 2) * BLOCK - 1 + (block % 2);
const lengthOf = (block: number) => (block % 2 ? BLOCK : 2);
