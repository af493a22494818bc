import { TerrellaError } from '../../io/errors.ts';
import type { Size } from '../../math/rect.ts';
import { whole } from '../arguments.ts';
import type { PackOptions } from './types.ts';

/** Coordinates are kept in 32-bit integers, with room to add two of them. */
const LONGEST_SIDE = 2 ** 29;

/** What a page longer than 2:1 costs, for its area. Under 2, so that shape never doubles a power-of-two page. */
const OBLONG_PENALTY = 1.9;

export const checkWholeNumber = (name: string, value: number, least: number): number =>
  whole(name, value, least, LONGEST_SIDE);

/** The lengths that one side of a page may have. */
class Side {
  readonly longest: number;

  constructor(
    private readonly least: number,
    most: number,
    private readonly step: number,
    private readonly powerOfTwo: boolean,
  ) {
    this.longest = powerOfTwo ? 2 ** (31 - Math.clz32(most)) : most - (most % step);
    if (this.longest < this.roundUp(1) || this.longest % step !== 0) {
      const kind = [powerOfTwo && 'a power of two', step > 1 && `a multiple of ${step}`].filter(Boolean).join(' and ');
      throw new TerrellaError(
        'invalid-argument',
        `No side of a page can be at least ${least} and at most ${most} long${kind && `, and ${kind}`}.`,
      );
    }
  }

  roundUp(length: number): number {
    const rounded = Math.ceil(Math.max(length, this.least) / this.step) * this.step;
    return this.powerOfTwo ? 2 ** (32 - Math.clz32(rounded - 1)) : rounded;
  }
}

export function leastCommonMultiple(first: number, second: number): number {
  let [divisor, rest] = [first, second];
  while (rest > 0) [divisor, rest] = [rest, divisor % rest];
  return (first / divisor) * second;
}

/**
 * Hides the options about pages from the packers, which work in cells. A cell is `align` pixels on a side, and a
 * rectangle's cells include its padding, so to a packer there is neither.
 */
export class PageRules {
  readonly align: number;
  readonly square: boolean;
  /** In pixels. */
  readonly largestPage: Size;
  /** The cells of the largest page. */
  readonly capacity: Size;
  private readonly padding: number;
  private readonly horizontal: Side;
  private readonly vertical: Side;

  constructor(options: PackOptions) {
    const { multipleOf = 1, powerOfTwo = false } = options;
    const steps = typeof multipleOf === 'number' ? { width: multipleOf, height: multipleOf } : multipleOf;
    const limit = (name: 'maxWidth' | 'maxHeight') =>
      checkWholeNumber(name, Math.min(options[name] ?? Infinity, LONGEST_SIDE), 1);
    const [maxWidth, maxHeight] = [limit('maxWidth'), limit('maxHeight')];
    const minWidth = checkWholeNumber('minWidth', options.minWidth ?? 0, 0);
    const minHeight = checkWholeNumber('minHeight', options.minHeight ?? 0, 0);
    const stepX = checkWholeNumber('multipleOf', steps.width, 1);
    const stepY = checkWholeNumber('multipleOf', steps.height, 1);

    this.align = checkWholeNumber('align', options.align ?? 1, 1);
    this.padding = checkWholeNumber('padding', options.padding ?? 0, 0);
    this.square = options.square ?? false;
    if (this.square) {
      const step = leastCommonMultiple(stepX, stepY);
      this.horizontal = new Side(Math.max(minWidth, minHeight, 1), Math.min(maxWidth, maxHeight), step, powerOfTwo);
      this.vertical = this.horizontal;
    } else {
      this.horizontal = new Side(minWidth || 1, maxWidth, stepX, powerOfTwo);
      this.vertical = new Side(minHeight || 1, maxHeight, stepY, powerOfTwo);
    }
    this.largestPage = { width: this.horizontal.longest, height: this.vertical.longest };
    this.capacity = this.cellsOfPage(this.largestPage);
  }

  /** The cells that a rectangle takes, or nothing if no page can hold it. */
  cellsOfRect(width: number, height: number): Size | undefined {
    if (width > this.largestPage.width || height > this.largestPage.height) return undefined;
    // One that spans the page has no neighbour to keep its distance from.
    return {
      width: Math.min(Math.ceil((width + this.padding) / this.align), this.capacity.width),
      height: Math.min(Math.ceil((height + this.padding) / this.align), this.capacity.height),
    };
  }

  /** The smallest page that holds this many pixels. */
  pageAround(width: number, height: number): Size {
    return {
      width: this.horizontal.roundUp(this.square ? Math.max(width, height) : width),
      height: this.vertical.roundUp(this.square ? Math.max(width, height) : height),
    };
  }

  /** Grows a block of cells to all that its page would hold, and shrinks it to the largest page. */
  frameAround(width: number, height: number): Size {
    return this.cellsOfPage(this.pageOfCells(width, height));
  }

  /**
   * What the search minimises, counted in cells: the area of the page for a block of cells, with a penalty if it is
   * longer than 2:1 and than the `longestRect`. Among equal areas the squarer page wins, then the wider.
   */
  cost(cellsWide: number, cellsHigh: number, longestRect: number): number {
    const { width, height } = this.pageOfCells(cellsWide, cellsHigh);
    const [short, long] = width < height ? [width, height] : [height, width];
    const oblong = long > 2 * short && Math.max(cellsWide, cellsHigh) > longestRect;
    const tieBreak = (long - short + (width < height ? 0.5 : 0)) / long;
    return (width * height * (oblong ? OBLONG_PENALTY : 1) + tieBreak) / (this.align * this.align);
  }

  private pageOfCells(width: number, height: number): Size {
    return this.pageAround(
      Math.min(Math.ceil(width) * this.align - this.padding, this.largestPage.width),
      Math.min(Math.ceil(height) * this.align - this.padding, this.largestPage.height),
    );
  }

  /** The padding of the last row and column hangs over the edge of the page. */
  private cellsOfPage({ width, height }: Size): Size {
    return {
      width: Math.max(1, Math.floor((width + this.padding) / this.align)),
      height: Math.max(1, Math.floor((height + this.padding) / this.align)),
    };
  }
}
