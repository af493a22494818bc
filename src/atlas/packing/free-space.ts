import type { Size } from '../../math/rect.ts';
import type { Placement, Shape } from './kinds.ts';

interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** A page that takes rectangles one at a time, and never moves them. */
export interface OpenPage {
  readonly placements: Placement[];
  /** Places one of a rectangle's shapes, and says whether there was room. */
  add(shapes: readonly Shape[]): boolean;
  /** The work done so far, in the steps of `Stock`. */
  readonly steps: number;
}

/** Scores a place for a shape. The lowest score wins, and then the highest and leftmost place. */
export type Fit = (box: Box, shape: Size) => number;

/** Keeps the page short. */
export const nearestTop: Fit = (box, { height }) => box.top + height;

/** Keeps the large spaces whole, which fills a page of a fixed size best. */
export const tightestSide: Fit = (box, { width, height }) =>
  Math.min(box.right - box.left - width, box.bottom - box.top - height);

/** Past this many boxes the smallest are forgotten, which keeps the time for a rectangle bounded. */
const MOST_BOXES = 600;
const STEPS_FOR_A_BOX = 0.05;

const areaOf = (box: Box) => (box.right - box.left) * (box.bottom - box.top);

function contains(outer: Box, inner: Box): boolean {
  return (
    outer.left <= inner.left && outer.top <= inner.top && outer.right >= inner.right && outer.bottom >= inner.bottom
  );
}

/** Knows a page's free space as every empty box that cannot be made larger (the MaxRects method). */
export class FreeSpace implements OpenPage {
  readonly placements: Placement[] = [];
  steps = 0;
  private readonly boxes: Box[];

  constructor(
    { width, height }: Size,
    private readonly fit: Fit,
  ) {
    this.boxes = [{ left: 0, top: 0, right: width, bottom: height }];
  }

  add(shapes: readonly Shape[]): boolean {
    let best: Placement | undefined;
    let bestScore = Infinity;
    for (const shape of shapes) {
      for (const box of this.boxes) {
        if (box.right - box.left < shape.width || box.bottom - box.top < shape.height) continue;
        const score = this.fit(box, shape);
        if (best && (score - bestScore || box.top - best.y || box.left - best.x) >= 0) continue;
        best = { shape, x: box.left, y: box.top };
        bestScore = score;
      }
    }
    this.steps += 1 + this.boxes.length * STEPS_FOR_A_BOX;
    if (!best) return false;
    this.placements.push(best);
    this.occupy({ left: best.x, top: best.y, right: best.x + best.shape.width, bottom: best.y + best.shape.height });
    return true;
  }

  private occupy(used: Box): void {
    const { boxes } = this;
    const pieces: Box[] = [];
    // Every piece borders on the used box, so only a box that does too can contain one.
    const bordering: Box[] = [];
    let kept = 0;
    for (const box of boxes) {
      const { left, top, right, bottom } = box;
      const distance = Math.max(left - used.right, used.left - right, top - used.bottom, used.top - bottom);
      if (distance === 0) bordering.push(box);
      if (distance >= 0) {
        boxes[kept++] = box;
        continue;
      }
      if (left < used.left) pieces.push({ left, top, right: used.left, bottom });
      if (top < used.top) pieces.push({ left, top, right, bottom: used.top });
      if (right > used.right) pieces.push({ left: used.right, top, right, bottom });
      if (bottom > used.bottom) pieces.push({ left, top: used.bottom, right, bottom });
    }
    boxes.length = kept;

    for (const piece of pieces.sort((a, b) => areaOf(b) - areaOf(a))) {
      if (bordering.some((box) => contains(box, piece))) continue;
      bordering.push(piece);
      boxes.push(piece);
    }
    if (boxes.length > MOST_BOXES) boxes.sort((a, b) => areaOf(b) - areaOf(a)).splice(MOST_BOXES * 0.75);
  }
}
