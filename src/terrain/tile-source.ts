import type { Grid } from '../geo/grid.ts';
import type { Sector } from '../geo/sector.ts';
import type { ReadOptions } from '../raster/raster.ts';

/** Samples along each side of a tile. The outermost lie on its edges, so neighbours agree there. */
export const TILE_SAMPLES = 256;

export interface TileData {
  readonly byteLength: number;
  /** The least slack that this data is good for, where a load with less would give more detail. */
  readonly roughness?: number;
}

/** Something that tiles are filled with: heights, or the colours of one layer. */
export interface TileSource<Data extends TileData = TileData> {
  /** Changes when tiles must be loaded again. */
  readonly version: number;
  /** The finest spacing that is worth loading in a sector, in metres; infinity where the source has nothing. */
  resolutionIn(sector: Sector): number;
  /** Whether a tile is so much work that it should be loaded only to be drawn, and never on the way to finer ones. */
  isCostly?(sector: Sector, spacing: number): boolean;
  /**
   * Undefined when the source has nothing at the grid's places. It may read samples that are `slack` times coarser than
   * the grid calls for. Only the ground does: a picture would look soft.
   */
  load(grid: Grid, options: ReadOptions, slack: number): Promise<Data | undefined>;
}

/** What one tile has of one source. */
export interface Content<Data extends TileData = TileData> {
  /** The source's version when the rest was decided. */
  version: number;
  resolution: number;
  /**
   * - `inherited`: an ancestor already has all the detail that there is.
   * - `wanted`: not here yet. Data from an earlier version, or rougher data, may stand in.
   * - `failed`: rougher data of this version stands in, or else an ancestor's.
   */
  state: 'inherited' | 'wanted' | 'loaded' | 'failed';
  data?: Data;
  /** Whether the data was loaded at this version. */
  isCurrent?: boolean;
  /** Set while a server is at fault, and the data is coarser than it should be. */
  retry?: { attempts: number; at: number };
}
