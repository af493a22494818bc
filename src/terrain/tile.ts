import { type Grid, gridSpacing } from '../geo/grid.ts';
import { longitudeSpan, placeIn, type Sector, sectorFrom } from '../geo/sector.ts';
import type { Airspace } from './airspace.ts';
import type { TileGeometry } from './tile-geometry.ts';
import { type Content, TILE_SAMPLES, type TileData, type TileSource } from './tile-source.ts';

/** The part of an ancestor that a tile covers, in shares of its width and height from the north-west. */
export interface Region {
  left: number;
  top: number;
  width: number;
  height: number;
}

export const WHOLE: Readonly<Region> = { left: 0, top: 0, width: 1, height: 1 };

/** A side is halved unless it is already this much shorter than the other. */
const SQUARENESS = Math.SQRT1_2;

/** A node of the quadtree. Its longitudes run on past 180 where the globe's limits do. */
export class Tile {
  readonly level: number;
  readonly grid: Grid;
  /** Between samples, in metres on the ground. */
  readonly spacing: number;
  readonly contents = new Map<TileSource, Content>();
  children: Tile[] | undefined;
  /** Undefined until it is built; null when none of the tile is on the map. */
  geometry: TileGeometry | null | undefined;
  /** The last selection that passed through the tile. */
  visited = 0;
  /** The last epoch in which its mesh was up to date, and the last in which it lacked nothing. */
  meshedAt = -1;
  completeAt = -1;
  /** The finest of its sources', as of the last selection that passed through it. */
  resolution = Number.POSITIVE_INFINITY;
  /** That of its heights, as of the same selection. */
  roughness = 1;
  airspace: Airspace | undefined;

  constructor(
    readonly sector: Sector,
    readonly id: string,
    readonly parent?: Tile,
  ) {
    this.level = parent ? parent.level + 1 : 0;
    this.grid = { sector, columns: TILE_SAMPLES, rows: TILE_SAMPLES };
    this.spacing = gridSpacing(this.grid);
  }

  /** Tiles of up to 90° whose outer edges are the map's own, so that no triangle ever crosses a cut. */
  static roots(limits: Sector): Tile[] {
    const [columns, rows] = [longitudeSpan(limits), limits.north - limits.south].map((span) =>
      Math.ceil(span / 90 - 1e-9),
    );
    return divide(limits, columns, rows).map((sector, index) => new Tile(sector, String(index)));
  }

  /**
   * Halves only the sides that keep tiles roughly square where they are drawn. A plain quadtree would double the tiles
   * that touch a pole at every level, and never get close to it.
   */
  split(width: number, height: number): Tile[] {
    const sectors = divide(this.sector, width < height * SQUARENESS ? 1 : 2, height < width * SQUARENESS ? 1 : 2);
    this.children = sectors.map(
      (sector, index) => new Tile(sector, `${this.id}${this.parent ? '' : '.'}${index}`, this),
    );
    return this.children;
  }

  /** What the tile has of a source, brought up to the source's version. */
  contentOf<Data extends TileData>(source: TileSource<Data>): Content<Data> {
    const known = this.contents.get(source) as Content<Data> | undefined;
    if (known?.version === source.version) return known;

    // The parent's samples blur whatever lies just outside this tile into it, so that counts too.
    const { west, south, east, north } = this.sector;
    const [across, down] = [east - west, north - south].map((span) => (span * 4) / TILE_SAMPLES);
    const resolution = source.resolutionIn(
      sectorFrom(west - across, east - west + 2 * across, south - down, north + down),
    );
    const { parent } = this;
    // A parent with finer data elsewhere may be passed over, and so cannot be relied on.
    const isWanted =
      Number.isFinite(resolution) &&
      (!parent || parent.spacing > Math.min(resolution, parent.contentOf(source).resolution));
    const content: Content<Data> = {
      version: source.version,
      resolution,
      state: isWanted ? 'wanted' : 'inherited',
      data: isWanted ? known?.data : undefined,
    };
    this.contents.set(source, content);
    return content;
  }

  /** The tile whose data of a source this one shows: itself or an ancestor. Undefined when there is nothing to show. */
  supplierOf<Data extends TileData>(
    source: TileSource<Data>,
    isUsable?: (data: Data) => boolean,
  ): { tile: Tile; data: Data } | undefined {
    for (let tile: Tile | undefined = this; tile; tile = tile.parent) {
      const { data, state } = tile.contentOf(source);
      if (data && (isUsable?.(data) ?? true)) return { tile, data };
      if (!data && state === 'loaded') break;
    }
    return undefined;
  }

  regionIn(ancestor: Tile): Readonly<Region> {
    if (ancestor === this) return WHOLE;
    const outer = ancestor.sector;
    const { west, south, east, north } = this.sector;
    const width = outer.east - outer.west;
    const height = outer.north - outer.south;
    return {
      left: (west - outer.west) / width,
      top: (outer.north - north) / height,
      width: (east - west) / width,
      height: (north - south) / height,
    };
  }
}

function divide(sector: Sector, columns: number, rows: number): Sector[] {
  const corner = (column: number, row: number) => {
    const { lat, lon } = placeIn(sector, column / columns, row / rows);
    return { lat: row === rows ? sector.south : lat, lon };
  };
  return Array.from({ length: columns * rows }, (_, index) => {
    const [column, row] = [index % columns, Math.floor(index / columns)];
    const [first, last] = [corner(column, row), corner(column + 1, row + 1)];
    return { west: first.lon, north: first.lat, east: last.lon, south: last.lat };
  });
}
