import type { Size } from '../../math/rect.ts';
import { chooseDetour, chooseMove, WASTE } from './choose-move.ts';
import { Demand, type Kind, leastArea, type Placement, type Shape } from './kinds.ts';
import { ShapeIndex } from './shape-index.ts';
import { Skyline } from './skyline.ts';

/**
 * Orders of preference; no one of them suits every list. Those that count copies spend the common sizes early, which
 * keeps a variety of shapes for the end of the page. The first is the quickest to search.
 */
export const PRIORITIES: readonly ((width: number, height: number, copies: number) => number)[] = [
  (width) => width,
  (_, height) => height,
  (width, height) => width * height,
  (width, height) => width + height,
  (width, height) => width * width * height,
  (width, height) => width * width * width * height,
  (width, _, copies) => width * width * width * Math.sqrt(copies),
  (width, height, copies) => width * height * copies,
  (width, height, copies) => width * height * height * copies,
  (width, height, copies) => width * width * height * copies,
  (width, height, copies) => width * width * width * height * height * copies,
];

/** How to fill a page. */
export interface Plan {
  /** The cells that may be used. */
  frame: Size;
  /** Stacks from left to right instead of from top to bottom. */
  transposed: boolean;
  /** An index into `PRIORITIES`. */
  priority: number;
  /** See `chooseMove`. */
  rivalry: number;
}

/** The outcome of a plan. Its size is that of the cells that it covers. */
export interface Layout extends Size {
  plan: Plan;
  /** Three numbers a move: the move, and its position across and along the strip. */
  moves: Int32Array;
  /** The worth of what was left out, which is 0 only if nothing was. */
  leftOut: number;
}

/** The start of an earlier layout, to be repeated. */
export interface Opening {
  moves: Int32Array;
  /** Makes the first new move a random one. */
  detour?: () => number;
}

/** What other work costs, in steps. One step is the choice of one move. */
const STEPS = { plan: 4, replayedMove: 0.4, segment: 0.005, visit: 0.02, indexedShape: 4 };

/** The rectangles that have no page yet. Plans are tried on them, and leave them as they were. */
export class Stock {
  /** All the work done so far. The search counts this instead of time, so that its result is the same everywhere. */
  steps = 0;
  count = 0;
  area = 0;
  private worth = 0;
  private readonly shapes: Shape[];
  /** These four are by kind. A kind's shapes are numbered from its `firstShapes` up to the next kind's. */
  private readonly copies: Int32Array;
  private readonly firstShapes: Int32Array;
  private readonly areas: Float64Array;
  private readonly worths: Float64Array;
  private readonly indices = new Map<number, ShapeIndex>();
  private readonly skyline: Skyline;
  private readonly moves: Int32Array;

  constructor(
    private readonly kinds: readonly Kind[],
    capacity: Size,
  ) {
    this.shapes = kinds.flatMap((kind) => kind.shapes);
    this.copies = new Int32Array(kinds.map((kind) => kind.members.length));
    this.areas = new Float64Array(kinds.map((kind) => leastArea(kind.shapes)));
    // A large rectangle is worth more than its area, as it will be harder to fit on a later page.
    const pageArea = capacity.width * capacity.height;
    this.worths = this.areas.map((area) => Math.round(area * (1 + Math.sqrt(area / pageArea))));
    this.firstShapes = new Int32Array(kinds.length + 1);
    for (const [kind, { shapes, members }] of kinds.entries()) {
      this.firstShapes[kind + 1] = this.firstShapes[kind] + shapes.length;
      this.tally(kind, members.length);
    }
    this.skyline = new Skyline(this.count);
    // Each wasted gap removes a segment that a rectangle made, or ends the layout.
    this.moves = new Int32Array(3 * (2 * this.count + 1));
  }

  demand(): Demand {
    const demand = new Demand();
    for (const [kind, copies] of this.copies.entries()) if (copies > 0) demand.add(this.kinds[kind], copies);
    return demand;
  }

  /** One shape for each rectangle. */
  list(): Shape[] {
    return this.kinds.flatMap(({ shapes }, kind) => Array.from({ length: this.copies[kind] }, () => shapes[0]));
  }

  /** Fills the lowest gap of a skyline again and again, until the stock or the frame runs out. */
  try(plan: Plan, opening?: Opening): Layout {
    const { frame, transposed } = plan;
    const { skyline, moves } = this;
    const { gap } = skyline;
    const index = this.indexFor(plan);
    const script = opening?.moves;
    let scripted = script?.length ?? 0;
    let [length, remaining, leftOut, across, along, steps] = [0, this.count, this.worth, 0, 0, STEPS.plan];

    skyline.reset(transposed ? frame.height : frame.width, transposed ? frame.width : frame.height);
    for (; remaining > 0 && skyline.findGap(); length += 3) {
      let move = script && length < scripted ? script[length] : WASTE;
      // In a smaller frame than before, the opening ends at the first move that no longer fits.
      if (move !== WASTE && !index.fits(move >> 1, gap.width, gap.headroom)) scripted = 0;
      if (length >= scripted) {
        move =
          length === scripted && opening?.detour
            ? chooseDetour(index, gap, opening.detour)
            : chooseMove(index, gap, plan.rivalry);
      }
      steps += (length < scripted ? STEPS.replayedMove : 1) + skyline.length * STEPS.segment;
      moves[length] = move;
      if (move === WASTE) {
        skyline.stack(gap.width, Math.min(gap.left, gap.right), false);
        continue;
      }

      const rank = index.rankOf[move >> 1];
      const x = skyline.stack(index.widths[rank], index.heights[rank], (move & 1) === 1);
      moves[length + 1] = x;
      moves[length + 2] = gap.y;
      across = Math.max(across, x + index.widths[rank]);
      along = Math.max(along, gap.y + index.heights[rank]);
      const { kind } = this.shapes[move >> 1];
      if (--this.copies[kind] === 0) this.removeKind(index, kind);
      leftOut -= this.worths[kind];
      remaining--;
    }

    this.undo(index, length);
    this.steps += steps + index.visits * STEPS.visit;
    index.visits = 0;
    return {
      plan,
      moves: moves.slice(0, length),
      width: transposed ? along : across,
      height: transposed ? across : along,
      // Sums of enormous areas are rounded, so they cannot say whether anything remains.
      leftOut: remaining === 0 ? 0 : Math.max(leftOut, 1),
    };
  }

  /** Takes a layout's rectangles out of the stock for good. */
  commit({ moves, plan }: Layout): Placement[] {
    const placements: Placement[] = [];
    for (let at = 0; at < moves.length; at += 3) {
      if (moves[at] === WASTE) continue;
      const shape = this.shapes[moves[at] >> 1];
      placements.push({ shape, x: moves[at + (plan.transposed ? 2 : 1)], y: moves[at + (plan.transposed ? 1 : 2)] });
      this.tally(shape.kind, -1);
      if (--this.copies[shape.kind] === 0)
        for (const index of this.indices.values()) this.removeKind(index, shape.kind);
    }
    return placements;
  }

  private tally(kind: number, copies: number): void {
    this.count += copies;
    this.area += copies * this.areas[kind];
    this.worth += copies * this.worths[kind];
  }

  private removeKind(index: ShapeIndex, kind: number): void {
    for (let shape = this.firstShapes[kind]; shape < this.firstShapes[kind + 1]; shape++) index.remove(shape);
  }

  private undo(index: ShapeIndex, length: number): void {
    for (let at = length - 3; at >= 0; at -= 3) {
      if (this.moves[at] === WASTE) continue;
      const { kind } = this.shapes[this.moves[at] >> 1];
      if (this.copies[kind]++ > 0) continue;
      for (let shape = this.firstShapes[kind + 1] - 1; shape >= this.firstShapes[kind]; shape--) index.restore(shape);
    }
  }

  private indexFor({ priority, transposed }: Plan): ShapeIndex {
    const key = 2 * priority + (transposed ? 1 : 0);
    let index = this.indices.get(key);
    if (!index) {
      index = new ShapeIndex(this.shapes, transposed, (width, height, kind) =>
        PRIORITIES[priority](width, height, this.kinds[kind].members.length),
      );
      for (let kind = 0; kind < this.kinds.length; kind++) if (this.copies[kind] === 0) this.removeKind(index, kind);
      this.indices.set(key, index);
      this.steps += this.shapes.length * STEPS.indexedShape;
    }
    return index;
  }
}
