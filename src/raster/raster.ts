import type { Grid } from '../geo/grid.ts';
import type { Sector } from '../geo/sector.ts';
import type { TerrellaError } from '../io/errors.ts';
import type { NetworkOptions } from '../io/http/http-client.ts';
import type { LoadOptions } from '../io/load-cache.ts';

export type RasterKind = 'elevation' | 'imagery';

/** Heights in metres with NaN for none, or colours as premultiplied RGBA bytes. */
export type Pixels = Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>;

export function blankPixels(kind: RasterKind, count: number): Pixels {
  return kind === 'elevation' ? new Float32Array(count).fill(Number.NaN) : new Uint32Array(count);
}

/** In GDAL's order: x = t0 + column · t1 + row · t2 and y = t3 + column · t4 + row · t5, from the outer corner. */
export type Transform = readonly [number, number, number, number, number, number];

export interface Window {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** One step of a raster's pyramid. The first is the full resolution. */
export interface Level {
  width: number;
  height: number;
  /** Full-resolution pixels for each of this level's. */
  scaleX: number;
  scaleY: number;
  chunkWidth: number;
}

/** The lowest and highest height in each square of a level. */
export interface HeightRanges {
  /** The squares' size in full-resolution pixels. */
  cellWidth: number;
  cellHeight: number;
  columns: number;
  rows: number;
  /** Minimum and maximum for each square: infinity and its negative where there is no data. */
  ranges: Float32Array;
  min: number;
  max: number;
  /** False when the raster is too large to read for this, and an overview stood in for it. */
  exact: boolean;
}

/** All that is known of a raster without reading more of it. It can be sent between threads. */
export interface RasterInfo {
  name: string;
  format: string;
  kind: RasterKind;
  levels: Level[];
  /** Whether coarser levels are stored, and so take less reading. Otherwise they are computed from the first. */
  hasOverviews: boolean;
  /** For `loadCrs`. */
  crs: string;
  /** For people. */
  crsName: string;
  transform: Transform;
  bounds: Sector;
  /** The longer side of a pixel, in metres. */
  resolution: number;
  /** The value in the file that marks missing data; NaN if there is none. */
  noData: number;
  heights?: HeightRanges;
  attribution?: string;
  /** The colours stand for classes, so there is nothing between two of them. */
  isCategorical?: boolean;
  /** Nothing may be read that is not needed: the raster is a service, or very many files. */
  isLazy?: boolean;
  /** Where a level has no tile, a coarser one may. */
  isService?: boolean;
  /** A tile with samples further apart than this many metres has to read many files. */
  costlySpacing: number;
  /** Which of the files that were opened together it is made of, by their places in that list. */
  parts?: number[];
  readonly warnings: string[];
}

/** What a user may say about a file that the file does not, or says wrongly. */
export interface RasterOptions extends NetworkOptions {
  /** By default, a single band of more than 8 bits is elevation. */
  kind?: RasterKind;
  /** `EPSG:n`, a PROJ string or WKT. */
  crs?: string;
  /** The value that marks missing data. */
  noData?: number;
  /** Of the stored heights, such as `ft`, `us-ft` or `cm`. */
  heightUnit?: string;
  /** How a service's tiles hold heights. GeoTIFF tiles need none. */
  encoding?: 'terrarium' | 'terrain-rgb' | 'bil';
  /** Which layer of a WMS or WMTS. */
  layer?: string;
  /** The zooms that a service has. */
  minZoom?: number;
  maxZoom?: number;
  /** Who to credit, in place of what the source says. */
  attribution?: string;
}

/** What may change once a raster is open. */
export type RasterSettings = Pick<RasterOptions, 'noData' | 'networkEnabled' | 'expiryTime'>;

export interface ReadOptions extends LoadOptions {
  /** With this, what cannot be read is reported here, and a coarser level stands in for it. */
  onTrouble?(error: TerrellaError): void;
}

export interface ResampleOptions extends ReadOptions {
  /** The coarsest spacing that will do, in metres. By default, that of the grid. */
  resolution?: number;
  /** Rounds off the creases that bilinear heights have, which shading would show. */
  smooth?: boolean;
  /** Lets a level be read that is up to this many times too coarse, from a raster with overviews. */
  slack?: number;
}

export interface Resampled {
  pixels: Pixels;
  /** Of the level that was read, in metres. */
  resolution: number;
  /** How much of the slack was taken: 1 for none. */
  roughness: number;
}

/** A georeferenced grid of heights or colours, on this thread or in a worker. */
export interface Raster {
  readonly info: RasterInfo;
  /** Blank where the window leaves the raster, unless the raster circles the globe. */
  readWindow(level: number, window: Window, options?: ReadOptions): Promise<Pixels>;
  /** Undefined when the grid misses the raster. */
  resample(grid: Grid, options?: ResampleOptions): Promise<Resampled | undefined>;
  /** Reads made after the call see the change. `info` does once it resolves. */
  configure(settings: RasterSettings): Promise<void>;
  /** The share of a sector, from 0 to 1, that can be read at a resolution without the network. */
  localAvailability(sector: Sector, resolution: number): Promise<number>;
  dispose(): void;
}
