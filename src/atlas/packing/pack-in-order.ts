import type { Size } from '../../math/rect.ts';
import { FreeSpace, nearestTop, type OpenPage, tightestSide } from './free-space.ts';
import { Demand, type Kind, type Placement } from './kinds.ts';
import type { PageRules } from './page-rules.ts';
import { Rows } from './rows.ts';
import type { PackOptions } from './types.ts';

export type SortOrder = NonNullable<PackOptions['sort']>;

export const SORT_KEYS: Record<SortOrder, ((size: Size) => number) | undefined> = {
  'max-side': ({ width, height }) => Math.max(width, height),
  width: ({ width }) => width,
  height: ({ height }) => height,
  area: ({ width, height }) => width * height,
  none: undefined,
};

const MOST_WIDTHS = 200;
/** Bounds the search for an earlier page with room: about this many pages are asked in all. */
const MOST_PAGE_VISITS = 1_000_000;
/** Its multiples spread evenly over 0 to 1, however few of them there is time for. */
const GOLDEN_RATIO = 0.618033988749895;

/** One entry for each rectangle. */
export function queueUp(kinds: readonly Kind[], sort: SortOrder): Kind[] {
  const key = SORT_KEYS[sort];
  if (key) return kinds.toSorted((a, b) => key(b) - key(a)).flatMap((kind) => kind.members.map(() => kind));
  return kinds
    .flatMap((kind) => kind.members.map((index) => ({ kind, index })))
    .sort((a, b) => a.index - b.index)
    .map(({ kind }) => kind);
}

/** Places each rectangle of the queue in turn, wherever there is still room. */
export function packInOrder(kinds: readonly Kind[], queue: Kind[], rules: PageRules, steps: number): Placement[][] {
  const smallestPage = (rects: Kind[]) => tryWidths(rects, rules, steps, (frame) => new FreeSpace(frame, nearestTop));
  const onlyPage = smallestPage(queue);
  if (onlyPage) return [onlyPage];

  const lookBack = Math.ceil(MOST_PAGE_VISITS / queue.length);
  const pages = fillPages(queue, lookBack, () => new FreeSpace(rules.capacity, tightestSide));
  const last = pages.length - 1;
  return pages.with(last, smallestPage(pages[last].map(({ shape }) => kinds[shape.kind])) ?? pages[last]);
}

/** Rows run to the width limit if they `wrapAtLimit`, and otherwise to the width that makes the smallest page. */
export function packInRows(queue: Kind[], rules: PageRules, steps: number, wrapAtLimit: boolean): Placement[][] {
  const onlyPage = wrapAtLimit ? undefined : tryWidths(queue, rules, steps, (frame) => new Rows(frame));
  return onlyPage ? [onlyPage] : fillPages(queue, 1, () => new Rows(rules.capacity));
}

function fillPages(queue: Kind[], lookBack: number, openPage: () => OpenPage): Placement[][] {
  const pages: OpenPage[] = [];
  for (const { shapes } of queue) {
    for (let page = Math.max(0, pages.length - lookBack); ; page++) {
      pages[page] ??= openPage();
      if (pages[page].add(shapes)) break;
    }
  }
  return pages.map((page) => page.placements);
}

/** The cheapest single page found for the queue, if any. */
function tryWidths(
  queue: Kind[],
  rules: PageRules,
  steps: number,
  openPage: (frame: Size) => OpenPage,
): Placement[] | undefined {
  const { capacity } = rules;
  const demand = new Demand();
  for (const kind of queue) demand.add(kind, 1);
  if (demand.area > capacity.width * capacity.height) return undefined;

  const likelyWidth = Math.max(Math.sqrt(demand.area), demand.area / capacity.height);
  const tried = new Set<number>();
  let best: Placement[] | undefined;
  let bestCost = Infinity;
  for (let trial = 0, spent = 0; trial < MOST_WIDTHS && spent <= steps; trial++) {
    const scale = 0.7 + ((0.4 + trial * GOLDEN_RATIO) % 1);
    const { width } = rules.frameAround(Math.max(scale * likelyWidth, demand.width), 1);
    if (tried.has(width)) continue;
    tried.add(width);

    const page = openPage({ width, height: capacity.height });
    const complete = queue.every(({ shapes }) => page.add(shapes));
    spent += page.steps;
    if (!complete) continue;
    let [right, bottom] = [0, 0];
    for (const { shape, x, y } of page.placements) {
      right = Math.max(right, x + shape.width);
      bottom = Math.max(bottom, y + shape.height);
    }
    const cost = rules.cost(right, bottom, demand.longestSide);
    if (cost < bestCost) [best, bestCost] = [page.placements, cost];
  }
  return best;
}
