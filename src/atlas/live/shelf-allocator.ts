import { TerrellaError } from '../../io/errors.ts';
import type { Rect } from '../../math/rect.ts';

/** A strip across the page. Together the shelves cover it from top to bottom, and no two empty ones touch. */
interface Shelf {
  y: number;
  height: number;
  /** From left to right. What lies between them is free, so freed neighbours merge without any work. */
  rects: Rect[];
  widestGap: number;
}

/** A rectangle opens a shelf of its own, if it can, rather than stand on one that is taller by more than this. */
const SNUG = 1.5;

/**
 * Hands out rectangles of one page and takes them back, knowing nothing of pixels. Shelves pack less tightly than
 * `packRects`, but need no knowledge of what comes next, and freed space is easy to use again.
 */
export class ShelfAllocator {
  readonly #shelves: Shelf[];
  #width: number;
  #height: number;

  constructor(width: number, height: number) {
    this.#width = width;
    this.#height = height;
    this.#shelves = [this.#emptyShelf(0, height)];
  }

  /** The area that a fresh packing would win back: gaps before a rectangle, and headroom that a whole shelf has. */
  get holes(): number {
    let area = 0;
    for (const { y, height, rects } of this.#shelves) {
      const last = rects.at(-1);
      if (!last) {
        if (y + height < this.#height) area += height * this.#width;
        continue;
      }
      const tallest = rects.reduce((most, rect) => Math.max(most, rect.height), 0);
      const filled = rects.reduce((sum, rect) => sum + rect.width, 0);
      area += (last.x + last.width) * height - filled * tallest;
    }
    return area;
  }

  /**
   * The rectangle is also the handle to free it with. Undefined if there is no room, counting only those shelves in use
   * that are at most `slack` times as tall.
   */
  allocate(width: number, height: number, slack = Number.POSITIVE_INFINITY): Rect | undefined {
    let inUse: Shelf | undefined;
    let empty: Shelf | undefined;
    for (const shelf of this.#shelves) {
      if (shelf.height < height || shelf.widestGap < width) continue;
      if (shelf.rects.length === 0) empty = lower(empty, shelf);
      else if (shelf.height <= height * slack) inUse = lower(inUse, shelf);
    }
    const shelf = empty && !(inUse && inUse.height <= height * SNUG) ? this.#cut(empty, height) : inUse;
    if (!shelf) return undefined;

    const { rects } = shelf;
    let [x, position] = [0, 0];
    for (; position < rects.length && rects[position].x - x < width; position++) {
      x = rects[position].x + rects[position].width;
    }
    const rect = { x, y: shelf.y, width, height };
    rects.splice(position, 0, rect);
    shelf.widestGap = this.#widestGapOf(shelf);
    return rect;
  }

  free(rect: Rect): void {
    const at = this.#shelves.findIndex(({ y }) => y === rect.y);
    const position = this.#shelves[at]?.rects.indexOf(rect) ?? -1;
    if (position < 0) throw new TerrellaError('invalid-argument', 'This rectangle was freed, or is of another page.');
    const shelf = this.#shelves[at];
    shelf.rects.splice(position, 1);
    shelf.widestGap = this.#widestGapOf(shelf);
    this.#mergeWithNext(at);
    this.#mergeWithNext(at - 1);
  }

  /** Extends the page to the right and downwards. Nothing moves. */
  grow(width: number, height: number): void {
    if (height > this.#height) {
      this.#shelves.push(this.#emptyShelf(this.#height, height - this.#height));
      this.#mergeWithNext(this.#shelves.length - 2);
    }
    this.#width = width;
    this.#height = height;
    for (const shelf of this.#shelves) shelf.widestGap = this.#widestGapOf(shelf);
  }

  /** Throws if an invariant is broken, and otherwise gives the rectangles in use. For tests. */
  check(): Rect[] {
    let top = 0;
    for (const [index, shelf] of this.#shelves.entries()) {
      insist(shelf.y === top && shelf.height > 0, 'shelves follow each other');
      insist(shelf.rects.length > 0 || this.#shelves[index + 1]?.rects.length !== 0, 'empty shelves are merged');
      insist(shelf.widestGap === this.#widestGapOf(shelf), 'a shelf knows its widest gap');
      let left = 0;
      for (const { x, y, width, height } of shelf.rects) {
        insist(x >= left && y === top && height <= shelf.height, 'rectangles stand side by side on their shelf');
        left = x + width;
      }
      insist(left <= this.#width, 'a shelf ends within the page');
      top += shelf.height;
    }
    insist(top === this.#height, 'shelves cover the page');
    return this.#shelves.flatMap(({ rects }) => rects);
  }

  #emptyShelf(y: number, height: number): Shelf {
    return { y, height, rects: [], widestGap: this.#width };
  }

  /** Leaves an empty shelf with just this height. */
  #cut(shelf: Shelf, height: number): Shelf {
    if (shelf.height > height) {
      const rest = this.#emptyShelf(shelf.y + height, shelf.height - height);
      this.#shelves.splice(this.#shelves.indexOf(shelf) + 1, 0, rest);
      shelf.height = height;
    }
    return shelf;
  }

  #mergeWithNext(at: number): void {
    const [shelf, next] = [this.#shelves[at], this.#shelves[at + 1]];
    if (shelf?.rects.length !== 0 || next?.rects.length !== 0) return;
    shelf.height += next.height;
    this.#shelves.splice(at + 1, 1);
  }

  #widestGapOf({ rects }: Shelf): number {
    let [widest, left] = [0, 0];
    for (const { x, width } of rects) {
      widest = Math.max(widest, x - left);
      left = x + width;
    }
    return Math.max(widest, this.#width - left);
  }
}

function lower(best: Shelf | undefined, shelf: Shelf): Shelf {
  return best && best.height <= shelf.height ? best : shelf;
}

export function insist(holds: boolean, invariant: string): void {
  if (!holds) throw new Error(`An invariant of the atlas is broken: ${invariant}.`);
}
