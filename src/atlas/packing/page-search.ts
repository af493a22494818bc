import type { Size } from '../../math/rect.ts';
import type { Demand, Shape } from './kinds.ts';
import type { PageRules } from './page-rules.ts';
import { type Layout, type Plan, PRIORITIES, type Stock } from './stock.ts';

/** The share of the steps that goes to fresh plans. The rest goes to reworking the best of them. */
const EXPLORATION = 0.4;
/** How many layouts enter each round of reworking. */
const ROUNDS = [16, 8, 4, 2, 1];
const RIVALRIES = [0.02, 0.1, 0.3, 0.6];
/** The charge for an idea that is dropped untried, so that a search with nothing left to try still ends. */
const DROPPED_IDEA_STEPS = 40;

/**
 * Looks for the smallest page that holds the whole stock, or failing that for the fullest page.
 *
 * A greedy fill takes microseconds, and small changes to it give quite another outcome, so the search tries thousands.
 * First it draws plans at random. Then it reworks the most promising: it keeps the start of a layout and finishes it
 * another way, and after each round drops the worse half. A layout in a tight frame that leaves a few small rectangles
 * out is often a move away from a record, so it competes too, under a penalty that grows as the steps run out.
 */
export class PageSearch {
  private readonly layouts: Layout[] = [];
  private best: Layout;
  /** Set if the stock has no more area than a page, and so may be the last. */
  private readonly demand: Demand | undefined;
  private readonly samples: Shape[] = [];
  private readonly start: number;

  constructor(
    private readonly stock: Stock,
    private readonly rules: PageRules,
    private readonly random: () => number,
    private readonly steps: number,
  ) {
    const { capacity } = rules;
    const transposed = capacity.height < capacity.width;
    let frame = capacity;
    if (stock.area <= capacity.width * capacity.height) {
      this.demand = stock.demand();
      this.samples = stock.list();
      // A strip of about the right width, and as long as it may be.
      const strip = this.frameOfArea(1.05 * stock.area, Math.sqrt(stock.area), transposed);
      frame = transposed ? { ...strip, width: capacity.width } : { ...strip, height: capacity.height };
    }
    this.start = stock.steps;
    this.best = stock.try({ frame, transposed, priority: 0, rivalry: RIVALRIES[1] });
    if (this.best.leftOut > 0 && frame !== capacity) this.try({ ...this.best.plan, frame: capacity });
    this.layouts.push(this.best);
  }

  run(): Layout {
    const { layouts } = this;
    while (this.progress < EXPLORATION) {
      const layout = this.explore();
      if (layout) layouts.push(layout);
    }
    for (const [round, entrants] of ROUNDS.entries()) {
      layouts.sort((a, b) => this.promise(a) - this.promise(b)).splice(entrants);
      const end = EXPLORATION + ((1 - EXPLORATION) * (round + 1)) / ROUNDS.length;
      for (let turn = 0; this.progress < end; turn = (turn + 1) % layouts.length) {
        layouts[turn] = this.rework(layouts[turn]);
      }
    }
    return this.best;
  }

  private get progress(): number {
    return (this.stock.steps - this.start) / Math.max(this.steps, 1);
  }

  /** No frame with more cells than this can improve on the best layout. */
  private get record(): number {
    const { width, height } = this.rules.frameAround(this.best.width, this.best.height);
    return Math.max(width * height, Math.floor(this.cost(this.best)));
  }

  private explore(): Layout | undefined {
    const { stock, random } = this;
    const transposed = random() < 0.5;
    if (this.best.leftOut > 0) return this.try({ ...this.randomTactics(), frame: this.rules.capacity, transposed });

    const area = stock.area + (this.record - stock.area) * (0.3 + 0.7 * random());
    // Narrow strips pack best, since the ragged end is short. This is as narrow as 2:1 allows.
    let breadth = Math.sqrt(area) * (0.71 + 0.3 * random());
    if (random() < 0.5) breadth = this.sumOfSides(breadth, transposed);
    return this.try({ ...this.randomTactics(), frame: this.frameOfArea(area, breadth, transposed), transposed });
  }

  private rework(layout: Layout): Layout {
    const { random } = this;
    const plan = { ...layout.plan, ...(random() < 0.5 ? this.randomTactics() : {}), frame: this.nextFrame(layout) };
    const moves = layout.moves.subarray(0, 3 * Math.floor((random() * layout.moves.length) / 3));
    const reworked = this.try(plan, moves);
    if (!reworked) return layout;
    const overtaken = layout.leftOut > 0 && this.best.leftOut === 0 && this.cost(layout) >= this.cost(this.best);
    return overtaken || this.promise(reworked) <= this.promise(layout) ? reworked : layout;
  }

  /** Nearly the same strip: a little narrower, or with its end moved, and short enough for a record. */
  private nextFrame(layout: Layout): Size {
    const { frame, transposed } = layout.plan;
    if (this.best.leftOut > 0) return frame;
    let breadth = transposed ? frame.height : frame.width;
    let length = transposed ? layout.width : layout.height;
    const chance = this.random();
    if (layout.leftOut > 0) {
      if (chance < 0.5) length += Math.round((4 * chance - 0.7) * (1 + (2 * layout.leftOut) / breadth));
    } else if (chance < 0.2) breadth--;
    else length -= 1 + Math.floor(3 * this.random());
    length = Math.min(length, Math.ceil(this.record / breadth) - 1);
    return transposed ? this.rules.frameAround(length, breadth) : this.rules.frameAround(breadth, length);
  }

  /** Tries a plan unless it cannot set a record, and notes the record if it does. */
  private try(plan: Plan, opening?: Int32Array): Layout | undefined {
    const { stock, best, random } = this;
    const { width, height } = plan.frame;
    // The skyline of a broad, shallow strip is slow to scan.
    const shallow = plan.transposed ? height > 16 * width : width > 16 * height;
    const hopeless =
      best.leftOut === 0 && (width * height < stock.area || (opening && this.cost(plan.frame) >= this.cost(best)));
    if (hopeless || (shallow && stock.count > 1000)) {
      stock.steps += DROPPED_IDEA_STEPS;
      return undefined;
    }
    const layout = stock.try(plan, opening && { moves: opening, detour: random() < 0.7 ? random : undefined });
    if ((layout.leftOut - best.leftOut || this.cost(layout) - this.cost(best)) < 0) this.best = layout;
    return layout;
  }

  private cost({ width, height }: Size): number {
    return this.rules.cost(width, height, this.demand?.longestSide ?? Infinity);
  }

  /** Lower is better. */
  private promise(layout: Layout): number {
    if (this.best.leftOut > 0) return layout.leftOut;
    const { progress } = this;
    const size = layout.leftOut > 0 ? layout.plan.frame : layout;
    return this.cost(size) + (1.5 + 2.5 * progress * progress) * layout.leftOut;
  }

  private randomTactics(): Pick<Plan, 'priority' | 'rivalry'> {
    return {
      priority: Math.floor(this.random() * PRIORITIES.length),
      rivalry: RIVALRIES[Math.floor(this.random() * RIVALRIES.length)],
    };
  }

  /** A length near `target` that a row of rectangles fills exactly, which matters when they are few or all alike. */
  private sumOfSides(target: number, vertical: boolean): number {
    let sum = 0;
    for (;;) {
      const { width, height } = this.samples[Math.floor(this.random() * this.samples.length)];
      const side = vertical ? height : width;
      if (sum > 0 && sum + side * this.random() > target) return sum;
      sum += side;
    }
  }

  /** The frame of an allowed page that is nearest to a strip of this area and breadth. */
  private frameOfArea(area: number, breadth: number, transposed: boolean): Size {
    const { rules } = this;
    const around = (width: number, height: number) =>
      rules.frameAround(Math.max(width, this.demand?.width ?? 1), Math.max(height, this.demand?.height ?? 1));
    if (rules.square) return around(Math.sqrt(area), Math.sqrt(area));
    if (transposed) {
      const { height } = around(1, Math.max(breadth, area / rules.capacity.width));
      return around(area / height, height);
    }
    const { width } = around(Math.max(breadth, area / rules.capacity.height), 1);
    return around(width, area / width);
  }
}
