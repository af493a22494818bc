import type { Rect } from '../../math/rect.ts';

const CELL = 64;
const COLUMNS = 4096;

/** The boxes that have been placed on the screen, in a grid, to tell quickly whether another fits. */
export class Occupancy {
  readonly #cells = new Map<number, Rect[]>();

  /** Whether a box, with a margin all round, touches none of them. */
  isFree({ x, y, width, height }: Rect, margin: number): boolean {
    const left = x - margin;
    const top = y - margin;
    const right = x + width + margin;
    const bottom = y + height + margin;
    for (let row = Math.floor(top / CELL); row * CELL <= bottom; row++) {
      for (let column = Math.floor(left / CELL); column * CELL <= right; column++) {
        for (const other of this.#cells.get(row * COLUMNS + column) ?? [])
          if (left < other.x + other.width && other.x < right && top < other.y + other.height && other.y < bottom)
            return false;
      }
    }
    return true;
  }

  add(box: Rect): void {
    for (let row = Math.floor(box.y / CELL); row * CELL <= box.y + box.height; row++) {
      for (let column = Math.floor(box.x / CELL); column * CELL <= box.x + box.width; column++) {
        const boxes = this.#cells.get(row * COLUMNS + column);
        if (boxes) boxes.push(box);
        else this.#cells.set(row * COLUMNS + column, [box]);
      }
    }
  }
}
