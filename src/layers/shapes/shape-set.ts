import type { ShapeTile } from '../../features/shapes/shape-tile.ts';
import type { Grid } from '../../geo/grid.ts';
import { type Sector, sectorsOverlap, WORLD } from '../../geo/sector.ts';
import type { ReadOptions } from '../../raster/raster.ts';
import type { Tile } from '../../terrain/tile.ts';
import type { Canvas, Pass, Probe } from '../canvas.ts';
import { PatchedSource } from '../patched-source.ts';
import type { Coat, IsUsable } from '../surface/coat.ts';
import { pickFill, pickLine, pickSolid } from './pick-shape.ts';
import { type LinePattern, ShapePainter } from './shape-painter.ts';

export interface ShapeSupplier {
  /** Of the vertices. */
  bounds: Sector;
  isPolygon(shape: number): boolean;
  loadTile(grid: Grid, options: ReadOptions): Promise<ShapeTile | undefined>;
  onChange(): void;
  onWarning(message: string): void;
}

/** An edge may cross the antimeridian, bow towards a pole or enclose one, far outside the bounds of its vertices. */
export function reachOf({ west, south, east, north }: Sector): Sector {
  if (!(east - west >= 0 && east - west < 2)) return WORLD;
  const margin = Math.max(east - west, north - south, 1e-6) / 20;
  return { west: west - margin, south: south - margin, east: east + margin, north: north + margin };
}

/** The lines and polygons of one layer, as they are drawn and picked. A worker cuts them into tiles. */
export class ShapeSet {
  readonly source: PatchedSource<ShapeTile>;
  pattern: LinePattern = { join: 'round', dash: [0, 0] };
  /** The greatest height that any is drawn at. */
  top = 0;

  #reach: Sector;
  readonly #warned = new Set<string>();

  constructor(public supplier: ShapeSupplier) {
    this.#reach = reachOf(supplier.bounds);
    this.source = new PatchedSource({
      reaches: (sector) => sectorsOverlap(sector, this.#reach),
      make: (grid, options) => this.#load(grid, options),
      onChange: () => this.supplier.onChange(),
    });
  }

  /** Takes other shapes. The old ones show on each tile until it has been made again. */
  resupply(supplier: ShapeSupplier, top: number): void {
    [this.supplier, this.#reach, this.top] = [supplier, reachOf(supplier.bounds), top];
    this.source.invalidate();
  }

  coatFor(tile: Tile, opacity: number, isUsable?: IsUsable): Coat | undefined {
    return this.source.coatFor(tile, ({ image }) => image, opacity, isUsable);
  }

  draw(pass: Pass, canvas: Canvas, opacity: number): void {
    if (pass === 'lines' || pass === 'solids')
      canvas.painters.get(ShapePainter).draw(pass, this.source, canvas, opacity, this.pattern);
  }

  pick(pass: Pass | 'ground', probe: Probe): number | undefined {
    const { source, top } = this;
    if (pass === 'ground') return pickFill(source, probe);
    if (pass === 'solids') return pickSolid(source, top, probe);
    if (pass !== 'lines') return undefined;
    // Where two polygons meet, the one that the pixel is in wins over the other's outline.
    const isFilled = (pickFill(source, probe) ?? (top > 0 ? pickSolid(source, top, probe) : undefined)) !== undefined;
    return pickLine(source, top, probe, (shape) => !isFilled || !this.supplier.isPolygon(shape));
  }

  async #load(grid: Grid, options: ReadOptions): Promise<ShapeTile | undefined> {
    const tile = await this.supplier.loadTile(grid, options);
    for (const warning of tile?.warnings ?? []) {
      if (!this.#warned.has(warning)) this.supplier.onWarning(warning);
      this.#warned.add(warning);
    }
    return tile;
  }
}
