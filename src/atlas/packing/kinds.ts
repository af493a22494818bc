import { TerrellaError } from '../../io/errors.ts';
import type { Size } from '../../math/rect.ts';
import { checkWholeNumber, type PageRules } from './page-rules.ts';

/** All the rectangles of one size. Sprites repeat their sizes, so there are far fewer kinds than rectangles. */
export interface Kind extends Size {
  /** Indices into the input, in rising order. */
  members: number[];
  /** The ways in which it may lie: one or two. */
  shapes: Shape[];
}

/** A kind, upright or on its side. Its size is in cells. */
export interface Shape extends Size {
  kind: number;
  rotated: boolean;
}

/** A shape on a page, at a position in cells. */
export interface Placement {
  shape: Shape;
  x: number;
  y: number;
}

/** Groups the rectangles that have an area, in an order that does not depend on theirs. */
export function groupBySize(sizes: readonly Size[], rules: PageRules, rotate: boolean): Kind[] {
  const order: number[] = [];
  for (const [index, size] of sizes.entries()) {
    const width = checkWholeNumber(`The width of rectangle ${index}`, size?.width, 0);
    const height = checkWholeNumber(`The height of rectangle ${index}`, size?.height, 0);
    if (width > 0 && height > 0) order.push(index);
  }
  order.sort((a, b) => sizes[b].width - sizes[a].width || sizes[b].height - sizes[a].height);

  const kinds: Kind[] = [];
  for (const index of order) {
    const { width, height } = sizes[index];
    const last = kinds.at(-1);
    if (last?.width === width && last.height === height) {
      last.members.push(index);
      continue;
    }
    const shapes: Shape[] = [];
    for (const rotated of rotate && width !== height ? [false, true] : [false]) {
      const cells = rotated ? rules.cellsOfRect(height, width) : rules.cellsOfRect(width, height);
      if (cells) shapes.push({ width: cells.width, height: cells.height, kind: kinds.length, rotated });
    }
    if (shapes.length === 0) {
      const page = `${rules.largestPage.width}×${rules.largestPage.height}`;
      throw new TerrellaError(
        'limit-exceeded',
        `Rectangle ${index} is ${width}×${height}, and the largest page is ${page}. Raise the limit.`,
      );
    }
    kinds.push({ width, height, members: [index], shapes });
  }
  return kinds;
}

/** What a set of rectangles asks of any page that is to hold them all, in cells. */
export class Demand {
  area = 0;
  /** No narrower page will do. */
  width = 0;
  /** No lower page will do. */
  height = 0;
  longestSide = 0;

  add({ shapes }: Kind, count: number): void {
    const [first, second = first] = shapes;
    this.area += count * leastArea(shapes);
    this.width = Math.max(this.width, Math.min(first.width, second.width));
    this.height = Math.max(this.height, Math.min(first.height, second.height));
    this.longestSide = Math.max(this.longestSide, first.width, first.height);
  }
}

/** The two shapes of a kind differ in area where one of them spans the page and sheds its padding. */
export function leastArea([first, second = first]: Shape[]): number {
  return Math.min(first.width * first.height, second.width * second.height);
}
