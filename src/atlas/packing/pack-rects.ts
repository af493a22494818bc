import { TerrellaError } from '../../io/errors.ts';
import type { Size } from '../../math/rect.ts';
import { groupBySize, type Kind, type Placement } from './kinds.ts';
import { packDensely } from './pack-densely.ts';
import { packInOrder, packInRows, queueUp, SORT_KEYS } from './pack-in-order.ts';
import { PageRules } from './page-rules.ts';
import type { PackedRect, PackOptions, PackResult } from './types.ts';

export type { PackedRect, PackOptions, PackResult };

/** The search's steps at an effort of 1. A short list has few layouts, and gets fewer steps. */
function stepsFor(count: number): number {
  return Math.min(530_000, 300 * count * count);
}

/**
 * Lays rectangles out on as few pages as it can, and makes each page as small as it can. The result depends only on the
 * sizes and the options: not on the machine, and unless the input order is asked for, not on that order.
 *
 * @example
 * ```ts
 * const { pages, rects } = packRects(images, { maxWidth: 2048, maxHeight: 2048, padding: 2 });
 * images.forEach((image, index) => contexts[rects[index].page].drawImage(image, rects[index].x, rects[index].y));
 * ```
 */
export function packRects(sizes: readonly Size[], options: PackOptions = {}): PackResult {
  checkChoices(options);
  const rules = new PageRules(options);
  const kinds = groupBySize(sizes, rules, options.rotate ?? false);
  const pack = (allowed: Kind[]) =>
    toResult(sizes.length, allowed, arrange(allowed, sizes.length, rules, options), rules);

  if (kinds.every(({ shapes }) => shapes.length === 1)) return pack(kinds);
  // More freedom can lead a search astray. Packing both ways is what guarantees that rotation never does harm.
  const upright = pack(kinds.map((kind) => ({ ...kind, shapes: kind.shapes.slice(0, 1) })));
  const turned = pack(kinds);
  return (turned.pages.length - upright.pages.length || areaOf(turned) - areaOf(upright)) < 0 ? turned : upright;
}

function checkChoices({ layout = 'dense', sort = 'none', effort = 1 }: PackOptions): void {
  const fault =
    (layout !== 'dense' && layout !== 'rows' && `layout must be dense or rows, not ${layout}.`) ||
    (!Object.hasOwn(SORT_KEYS, sort) && `sort must be one of ${Object.keys(SORT_KEYS).join(', ')}, not ${sort}.`) ||
    (!(effort >= 0 && effort <= 100) && `effort must be from 0 to 100, not ${effort}.`);
  if (fault) throw new TerrellaError('invalid-argument', fault);
}

function arrange(kinds: Kind[], count: number, rules: PageRules, options: PackOptions): Placement[][] {
  const { layout, sort, effort = 1, maxWidth = Infinity } = options;
  const steps = effort * stepsFor(count);
  if (kinds.length === 0) return count === 0 ? [] : [[]];
  if (layout === 'rows') return packInRows(queueUp(kinds, sort ?? 'none'), rules, steps, maxWidth < Infinity);
  return sort ? packInOrder(kinds, queueUp(kinds, sort), rules, steps) : packDensely(kinds, rules, steps);
}

/** Hands each kind's places to its rectangles in input order, and goes back from cells to pixels. */
function toResult(count: number, kinds: Kind[], layouts: Placement[][], rules: PageRules): PackResult {
  // A rectangle with no area is of no kind, and stays in the first corner.
  const rects = Array.from({ length: count }, (): PackedRect => ({ page: 0, x: 0, y: 0, rotated: false }));
  const served = new Int32Array(kinds.length);
  const pages = layouts.map((placements, page) => {
    let [right, bottom] = [0, 0];
    for (const { shape, x, y } of placements) {
      const { members, width, height } = kinds[shape.kind];
      const rect = { page, x: x * rules.align, y: y * rules.align, rotated: shape.rotated };
      rects[members[served[shape.kind]++]] = rect;
      right = Math.max(right, rect.x + (shape.rotated ? height : width));
      bottom = Math.max(bottom, rect.y + (shape.rotated ? width : height));
    }
    return rules.pageAround(right, bottom);
  });
  return { pages, rects };
}

function areaOf({ pages }: PackResult): number {
  return pages.reduce((sum, { width, height }) => sum + width * height, 0);
}
