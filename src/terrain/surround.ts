import type { ElevationModel } from '../elevation/elevation-model.ts';
import { type Grid, gridLatitude, gridLongitude, gridSpacing } from '../geo/grid.ts';
import { longitudeNear, longitudeSpan, type Sector, sectorFrom } from '../geo/sector.ts';
import { mix } from '../math/scalar.ts';
import { bilinearHeight } from '../raster/resample/interpolate.ts';
import type { GroundWork } from './ground-work.ts';
import { MARGIN, SIZE, type SurroundShape } from './surround-shape.ts';

/**
 * Eases the background up or down to meet the user's data. The two can differ by a kilometre, and without this the data
 * would stand in a trench or on a cliff, and each void in it would be a pit. It is only ever drawn, never reported.
 */
export class Surround {
  readonly grid: Grid;
  readonly spacing: number;
  #shape: Promise<SurroundShape> | undefined;

  constructor(
    bounds: Sector,
    readonly elevation: ElevationModel,
    readonly work: GroundWork,
  ) {
    const share = MARGIN / (SIZE - 2 * MARGIN);
    const [across, down] = [longitudeSpan(bounds) * share, (bounds.north - bounds.south) * share];
    const sector = sectorFrom(
      bounds.west - across,
      longitudeSpan(bounds) + 2 * across,
      bounds.south - down,
      bounds.north + down,
    );
    this.grid = { sector, columns: SIZE, rows: SIZE };
    this.spacing = gridSpacing(this.grid);
  }

  /** Changes `background`, the heights of a grid, wherever `own` has none. */
  async blendInto(background: Float32Array, own: Float32Array, grid: Grid): Promise<void> {
    this.#shape ??= this.#measure();
    const { heights, weights } = await this.#shape;
    const { sector } = this.grid;
    const last = SIZE - 1;
    const xs = Float64Array.from({ length: grid.columns }, (_, column) => {
      return ((longitudeNear(sector, gridLongitude(grid, column)) - sector.west) / longitudeSpan(sector)) * last;
    });
    for (let row = 0; row < grid.rows; row++) {
      const y = ((sector.north - gridLatitude(grid, row)) / (sector.north - sector.south)) * last;
      if (!(y >= 0 && y < last)) continue;
      for (let column = 0, index = row * grid.columns; column < grid.columns; column++, index++) {
        const x = xs[column];
        if (!(x >= 0 && x < last) || isInland(own, index, grid.columns)) continue;
        const weight = bilinearHeight(weights, SIZE, x, y);
        if (weight > 0) background[index] = mix(background[index] || 0, bilinearHeight(heights, SIZE, x, y), weight);
      }
    }
  }

  async #measure(): Promise<SurroundShape> {
    const heights = new Float32Array(SIZE * SIZE).fill(Number.NaN);
    // If this fails, so do the tiles, and they say why.
    await this.elevation.fillGrid(this.grid, heights, { onTrouble() {} }).catch(() => 0);
    return this.work.surround(heights);
  }
}

/** The background matters one sample into the data too, for its slope at the edge. */
function isInland(own: Float32Array, index: number, columns: number): boolean {
  return !Number.isNaN(own[index] + own[index - 1] + own[index + 1] + own[index - columns] + own[index + columns]);
}
