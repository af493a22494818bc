import { POINT_WORDS } from '../../features/point-set.ts';
import type { Tile } from '../../terrain/tile.ts';
import type { Canvas, Probe } from '../canvas.ts';
import { Projector } from '../on-tiles.ts';
import type { TiledPoints } from '../tiled-points.ts';
import { type LabelOwner, LabelPainter, type ShownLabel } from './label-painter.ts';

/** More than could ever fit on a tile. The rest are not looked at, so a frame costs the same for a million labels. */
const MOST_PER_TILE = 256;

export interface LabelledPoints extends LabelOwner {
  /** NaN for a point that has no label. */
  priorityAt(slot: number): number;
  altitudeAt(slot: number): number;
  /** No priority is higher. Knowing that spares asking for most. */
  topPriority?: number;
}

interface Contender {
  slot: number;
  index: number;
  priority: number;
  across: number;
  down: number;
}

/** For the best labels of a tile. It is done when no chunk is left. */
interface Search {
  best: Contender[];
  weakest: Contender | undefined;
  chunks: number[];
}

/** The labels of a set of points, as they are drawn and picked. */
export class LabelSet {
  #searches = new WeakMap<Tile, Search>();
  #layout = -1;
  #hasRestarted = false;
  #painter: LabelPainter | undefined;

  constructor(
    readonly tiled: TiledPoints,
    readonly owner: LabelledPoints,
  ) {}

  get shown(): readonly (ShownLabel & { depth: number })[] {
    return this.#painter?.placedFor(this.owner) ?? [];
  }

  /** For when points have moved, or gained or lost their labels. */
  invalidate(): void {
    this.#searches = new WeakMap();
    this.#hasRestarted = true;
  }

  draw({ painters, frame, tiles }: Canvas): void {
    const { owner } = this;
    const { points } = this.tiled;
    const projector = new Projector(frame);
    const painter = painters.get(LabelPainter);
    this.#painter = painter;
    if (points.layout !== this.#layout) this.invalidate();
    this.#layout = points.layout;
    if (this.#hasRestarted) painter.spareTime.hurry();
    this.#hasRestarted = false;
    for (const drawn of tiles) {
      for (const { slot, index, priority, across, down } of this.#contendersOf(drawn.tile, painter) ?? []) {
        if (projector.onTile(drawn, across, down, points.floats[slot * POINT_WORDS + 2], owner.altitudeAt(slot)))
          painter.offer(owner, index, priority, projector);
      }
    }
  }

  pick({ x, y, groundDepth }: Probe): number | undefined {
    return this.shown.find(
      (box) =>
        x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height && box.depth <= groundDepth,
    )?.index;
  }

  /** Finding a tile's best takes a look at all its points, so a large set gets its labels a moment later. */
  #contendersOf(tile: Tile, painter: LabelPainter): Contender[] | undefined {
    let search = this.#searches.get(tile);
    if (!search) {
      search = { best: [], weakest: undefined, chunks: [...this.tiled.chunksIn(tile)] };
      this.#searches.set(tile, search);
    }
    const advance = () => this.#advance(search, tile);
    for (let left = search.chunks.length; left > 0; left--) painter.spareTime.use(advance);
    return search.chunks.length === 0 ? search.best : undefined;
  }

  #advance(search: Search, tile: Tile): void {
    const { tiled, owner } = this;
    const { best } = search;
    const { topPriority = Number.POSITIVE_INFINITY } = owner;
    const trim = () => {
      best.sort((a, b) => b.priority - a.priority || a.index - b.index).splice(MOST_PER_TILE);
      search.weakest = best[MOST_PER_TILE - 1];
    };
    tiled.findLastIn(tile, search.chunks.pop() as number, (slot, across, down) => {
      const { weakest } = search;
      const index = tiled.points.indexAt(slot);
      if (weakest && weakest.priority >= topPriority && index > weakest.index) return;
      const priority = owner.priorityAt(slot);
      if (Number.isNaN(priority) || (weakest && (weakest.priority - priority || index - weakest.index) > 0)) return;
      if (best.push({ slot, index, priority, across, down }) === 2 * MOST_PER_TILE) trim();
    });
    if (search.chunks.length === 0) trim();
  }
}
