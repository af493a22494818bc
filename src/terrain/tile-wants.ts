import type { Ground } from './ground.ts';
import type { Tile } from './tile.ts';
import type { TileRequest } from './tile-loader.ts';
import type { Content, TileSource } from './tile-source.ts';

/** The most that a texel may measure on the screen, in pixels, at a detail of 1. */
export const MAX_TEXEL = 1.6;
/** On the way down to a close view, only one level in so many is loaded, to show until the right one is. */
const STAND_IN_LEVELS = 3;

/** How a walk sees a tile. */
export interface Sighting {
  isVisible: boolean;
  /** Whether the camera takes the height of its focus from this tile. */
  isForCamera: boolean;
  /** From 0 to 1, the nearer the lower. */
  remoteness: number;
  /** In pixels. */
  texel: number;
  slack: number;
}

/** Whether finer tiles will take over from this one, as far as one source goes. */
export const isStandIn = (tile: Tile, content: Content, texel: number): boolean =>
  texel > MAX_TEXEL && tile.spacing > content.resolution;

/** What one walk finds to be lacking in its tiles, and worth loading. */
export class TileWants {
  readonly requests: TileRequest[] = [];
  readonly #sources: TileSource[];

  constructor(
    readonly ground: Ground,
    imagery: readonly TileSource[],
    readonly serial: number,
  ) {
    this.#sources = [ground, ...imagery];
  }

  /** Asks for what a tile lacks, and brings its `roughness` and `resolution` up to date. */
  add(tile: Tile, sighting: Sighting): { isComplete: boolean; awaitsHeights: boolean } {
    const { ground, requests } = this;
    const { slack } = sighting;
    let isComplete = true;
    let awaitsHeights = false;
    const heights = tile.contentOf(ground);
    tile.roughness = heights.data?.roughness ?? 1;
    if (tile.roughness > slack && heights.state === 'loaded') heights.state = 'wanted';
    tile.resolution = Number.POSITIVE_INFINITY;
    for (const source of this.#sources) {
      const content = tile.contentOf(source);
      tile.resolution = Math.min(tile.resolution, content.resolution);
      if (content.state !== 'wanted' && !content.retry) continue;
      isComplete = false;
      if (!this.#isWorthLoading(tile, source, content, sighting)) continue;
      awaitsHeights ||= source === ground && content.state === 'wanted';
      // A tile is met again in each copy of a repeating map.
      if (tile.visited === this.serial && requests.some((request) => request.content === content)) continue;
      // Coarse tiles stand in for many, so they go first; among equals, the nearest.
      requests.push({ tile, source, content, slack, priority: tile.level + sighting.remoteness });
    }
    return { isComplete, awaitsHeights };
  }

  #isWorthLoading(tile: Tile, source: TileSource, content: Content, sighting: Sighting): boolean {
    const { isVisible, isForCamera, texel } = sighting;
    const isGround = source === this.ground;
    if (!isVisible && !isGround) return false;
    if (!isStandIn(tile, content, texel)) return true;
    // A picture is also loaded one level up, for when the camera draws back.
    const isWanted = tile.level % STAND_IN_LEVELS === 0 || (isGround ? isForCamera : texel <= 2 * MAX_TEXEL);
    return isWanted && !source.isCostly?.(tile.sector, tile.spacing);
  }
}
