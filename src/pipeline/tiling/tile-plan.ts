import { checkBounds, checkNumber, tooLarge } from '../../elevation/analysis/options.ts';
import { intersectSectors, placeIn, type Sector, unionOfSectors, wrapLongitude } from '../../geo/sector.ts';
import { TerrellaError } from '../../io/errors.ts';
import { escapeXmlText } from '../../io/xml-escape.ts';
import { clamp } from '../../math/scalar.ts';
import type { RasterOptions } from '../../raster/raster.ts';
import type { Encoding, TileFormat } from './encode-tile.ts';
import { type Area, areasOf, countTiles, MERCATOR_WORLD, zoomFor } from './mercator-tiles.ts';
import type { ArchiveInfo } from './pmtiles-writer.ts';
import type { TileSources } from './tile-sources.ts';

/** In pieces of work of about the same size. */
export interface TileProgress {
  done: number;
  total: number;
}

/** What is not listed here says how to read the sources. */
export interface TileOptions extends Omit<RasterOptions, 'minZoom' | 'maxZoom' | 'attribution'> {
  /** Of the archive. By default 0. */
  minZoom?: number;
  /** By default, the first that is as fine as the finest source. */
  maxZoom?: number;
  /** What lies outside is left out. */
  bounds?: Sector;
  /** For imagery: `png` by default. JPEG has no transparency. Terrain is always PNG. */
  format?: TileFormat;
  /** For WebP and JPEG, from 1 to 100. By default 85. */
  quality?: number;
  /** For terrain: the height to give the empty pixels of a tile, instead of making them transparent. */
  fill?: number;
  /** By default, that of the sources. */
  attribution?: string;
  /** By default, one for each core. */
  threads?: number;
  onProgress?: (progress: TileProgress) => void;
  signal?: AbortSignal;
}

const MAX_ZOOM = 24;
/** The directory of so many takes some 200 MB to build. */
const MAX_TILES = 2 ** 22;

export function checkTileOptions(options: TileOptions): void {
  const { minZoom = 0, maxZoom = MAX_ZOOM, format = 'png', quality = 1, fill = 0, threads = 1, bounds } = options;
  checkNumber('highest zoom', maxZoom, 0, MAX_ZOOM);
  checkNumber('lowest zoom', minZoom, 0, maxZoom);
  checkNumber('quality', quality, 1, 100);
  checkNumber('fill', fill, -32768, 32767);
  checkNumber('number of threads', threads, 1, 256);
  if (bounds) checkBounds(bounds);
  if (![minZoom, maxZoom, quality, threads].every(Number.isInteger)) {
    throw new TerrellaError('invalid-argument', 'Zooms, quality and threads are whole numbers.');
  }
  if (!['png', 'webp', 'jpeg'].includes(format)) {
    throw new TerrellaError('invalid-argument', `The format is png, webp or jpeg, not ${format}.`);
  }
}

interface TilePlan extends ArchiveInfo {
  /** Where there may be data. */
  areas: Area[];
  encoding: Encoding;
  warnings: string[];
}

/** Settles what the archive will hold, before any of it is made. */
export function planTiles({ kind, rasters }: TileSources, name: string, options: TileOptions): TilePlan {
  const { minZoom = 0, format = 'png', quality = 85, fill = Number.NaN } = options;
  const isTerrain = kind === 'elevation';
  if (isTerrain && format !== 'png') {
    throw new TerrellaError('invalid-argument', `Terrain is written as PNG, since ${format} would change its heights.`);
  }
  if (!isTerrain && !Number.isNaN(fill)) {
    throw new TerrellaError('invalid-argument', 'A fill is a height, and the sources are imagery.');
  }

  const wanted = rasters.flatMap(({ info }) =>
    (options.bounds ? intersectSectors(info.bounds, options.bounds) : [info.bounds]).map((sector) => ({
      sector,
      info,
    })),
  );
  const parts = wanted.flatMap(({ sector, info }) =>
    intersectSectors(sector, MERCATOR_WORLD).map((piece) => ({ piece, zoom: zoomFor(info.resolution, info.bounds) })),
  );
  const areas = parts.flatMap(({ piece }) => areasOf(piece));
  const all = unionOfSectors(parts.map(({ piece }) => piece));
  if (!all || areas.length === 0) {
    const where =
      wanted.length === 0 ? 'within the bounds' : 'within the 85° north and south that Web Mercator reaches';
    throw new TerrellaError('not-found', `nothing lies ${where}.`, { file: rasters[0].info.name });
  }

  const finest = parts.reduce((highest, { zoom }) => Math.max(highest, zoom), 0);
  const maxZoom = options.maxZoom ?? clamp(finest, minZoom, MAX_ZOOM);
  const count = (countTiles(maxZoom, areas) * 4) / 3;
  if (count > MAX_TILES) {
    throw tooLarge(`Zoom ${maxZoom}`, count, 'tiles', MAX_TILES, 'Choose a lower highest zoom or smaller bounds.');
  }

  const { lat, lon } = placeIn(all, 0.5, 0.5);
  const overview = Math.floor(Math.log2(720 / (all.north - all.south)) - 1);
  const attribution =
    options.attribution ?? [...new Set(rasters.flatMap(({ info }) => info.attribution ?? []))].join('; ');
  const isCut = wanted.some(({ sector }) => Math.max(sector.north, -sector.south) > MERCATOR_WORLD.north + 1e-6);
  return {
    areas,
    format,
    encoding: { format, quality, fill },
    minZoom,
    maxZoom,
    // Other readers refuse bounds whose west lies east of their east.
    bounds: all.west < all.east ? all : { ...all, west: -180, east: 180 },
    center: { lat, lon: wrapLongitude(lon), zoom: clamp(overview, minZoom, maxZoom) },
    metadata: {
      name,
      format,
      type: 'baselayer',
      tileSize: 256,
      ...(isTerrain && { encoding: 'terrarium' }),
      // Readers take an archive's attribution for HTML, and ours is text.
      ...(attribution && { attribution: escapeXmlText(attribution) }),
    },
    warnings: isCut ? ['Web Mercator ends at 85.05° north and south, so what lies beyond is left out.'] : [],
  };
}
