import type { Sector } from '../geo/sector.ts';
import type { ByteSource } from '../io/byte-source.ts';
import type { FileSet } from '../io/file-set.ts';
import type { HttpClient } from '../io/http/http-client.ts';
import type { LoadOptions } from '../io/load-cache.ts';
import type { HeightRanges, Pixels, RasterKind, RasterOptions, Transform } from './raster.ts';

/** An image that a file stores, cut into the chunks that can be read by themselves. */
export interface StoredLevel {
  width: number;
  height: number;
  /** Full-resolution pixels for each of this level's, where the two do not span the same area. */
  scale?: number;
  chunkWidth: number;
  chunkHeight: number;
  /**
   * Rows are always `chunkWidth` long, but those below the image may be left out. Heights come as stored, in an array
   * that the caller may change. Undefined stands for a chunk with no data.
   */
  readChunk(column: number, row: number, options: LoadOptions): Promise<Pixels | undefined>;
  /** Tells cheaply that `readChunk` would give undefined. */
  isEmpty?(column: number, row: number): boolean;
}

/** Where a raster lies, as far as its files say. */
export interface Placement {
  transform?: Transform;
  crs?: string;
  crsName?: string;
}

/** All that a format has to provide. Caching, overviews and reprojection are built on top. */
export interface RasterReader extends Placement {
  format: string;
  kind: RasterKind;
  /** The full resolution, then any overviews, finest first. */
  levels: StoredLevel[];
  noData?: number;
  /** metres = (stored value · scale + offset) · metresPerUnit */
  scale?: number;
  offset?: number;
  metresPerUnit?: number;
  /** The values count downwards. */
  isDepth?: boolean;
  /** The colours stand for classes, so there is nothing between two of them. */
  isCategorical?: boolean;
  /** With nothing to place it, the image may be one of the whole Earth. */
  isPlainImage?: boolean;
  attribution?: string;
  /** Where the data is, if that is not all over the grid. */
  bounds?: Sector;
  /** As in `RasterInfo`, with `costlyScale` in pixels. */
  isLazy?: boolean;
  isService?: boolean;
  costlyScale?: number;
  /** For a raster that knows a cheaper way than reading its levels. */
  measureHeights?(): Promise<HeightRanges>;
  /** Frees whatever the reader caches by itself. */
  forget?(): void;
}

/** metres = stored value · scale + offset */
export function heightFormula({ scale = 1, offset = 0, metresPerUnit = 1, isDepth }: RasterReader) {
  const unit = isDepth ? -metresPerUnit : metresPerUnit;
  return { scale: scale * unit, offset: offset * unit || 0 };
}

export interface ServiceContext {
  url: string;
  client: HttpClient;
  options: RasterOptions;
  warn(message: string): void;
}

export interface ReaderContext {
  source: ByteSource;
  set: FileSet;
  options: RasterOptions;
  warn(message: string): void;
}

/** A level that is already in memory. */
export function levelInMemory(
  width: number,
  height: number,
  readRows: (first: number, count: number) => Pixels | Promise<Pixels>,
): StoredLevel {
  const chunkHeight = rowsPerChunk(width);
  return {
    width,
    height,
    chunkWidth: width,
    chunkHeight,
    readChunk: async (_, row) => readRows(row * chunkHeight, Math.min(chunkHeight, height - row * chunkHeight)),
  };
}

/** For formats that can only be decoded whole. The result lives in the cache, and is decoded again if it is evicted. */
export function levelInOnePiece(
  width: number,
  height: number,
  decode: (options: LoadOptions) => Promise<Pixels>,
): StoredLevel {
  return {
    width,
    height,
    chunkWidth: width,
    chunkHeight: height,
    readChunk: (_column, _row, options) => decode(options),
  };
}

/** For formats that can be read from any row: enough to make a read worth its while. */
export function rowsPerChunk(width: number): number {
  return Math.ceil(65536 / width);
}
