import { loadCrs } from '../../geo/crs/crs.ts';
import { METRES_PER_DEGREE, type Sector, WORLD } from '../../geo/sector.ts';
import type { Bytes } from '../../io/byte-source.ts';
import { TerrellaError } from '../../io/errors.ts';
import { type HttpClient, looksLikeMessage } from '../../io/http/http-client.ts';
import type { LoadOptions } from '../../io/load-cache.ts';
import { unescapeMarkup } from '../../io/xml-escape.ts';
import { clamp } from '../../math/scalar.ts';
import { Georeference } from '../georeference.ts';
import {
  blankPixels,
  type Pixels,
  type RasterKind,
  type RasterOptions,
  type Transform,
  type Window,
} from '../raster.ts';
import type { RasterReader, StoredLevel } from '../reader.ts';
import { checkTileSize, type DecodedTile, decodeTile, resized } from './decode-tile.ts';
import { probeTiles } from './probe.ts';

/** The tiles of one zoom. */
export interface TileMatrix {
  columns: number;
  rows: number;
  /** Of a tile, in the units of the system. */
  tileSpanX: number;
  tileSpanY: number;
  /** Hands a tile's bytes to `decode`. Undefined means that there is no such tile. */
  fetch(
    column: number,
    row: number,
    decode: (bytes: Bytes) => Promise<DecodedTile>,
    options: LoadOptions,
  ): Promise<DecodedTile | undefined>;
}

/** What every kind of tile service comes down to. */
interface TileService {
  format: string;
  name: string;
  crs: string;
  /** The north-west corner that all zooms share. */
  origin: { x: number; y: number };
  /** Coarsest first. It may depend on whether the tiles turn out to be heights. */
  matrices(kind: RasterKind): TileMatrix[];
  /** In pixels. Without it, the first tile tells. */
  tileSize?: { width: number; height: number };
  bounds?: Sector;
  attribution?: string;
  /** Hears why no tile was found on opening. An archive needs none, since its header has shown that it is there. */
  warn?(message: string): void;
}

/** Where to look for a first tile: zooms below the coarsest, and shares of the way across and down the bounds. */
const PROBES = [
  [0, 0.5, 0.5],
  [1, 0.75, 0.25],
  [1, 0.25, 0.25],
  [1, 0.75, 0.75],
  [1, 0.25, 0.75],
  [3, 0.5, 0.5],
  [5, 0.5, 0.5],
];

/** The deepest that a saved view can hold. */
const DEEPEST_ZOOM = 30;

const MERCATOR_SPAN = 360 * METRES_PER_DEGREE;

/** The scheme that XYZ, TMS and PMTiles share, with rows counted from the north. */
export function webMercatorTiles(
  zooms: (kind: RasterKind) => [min: number, max: number],
  fetchAt: (zoom: number) => TileMatrix['fetch'],
): Pick<TileService, 'crs' | 'origin' | 'matrices'> {
  return {
    crs: 'EPSG:3857',
    origin: { x: -MERCATOR_SPAN / 2, y: MERCATOR_SPAN / 2 },
    matrices(kind) {
      const [min, max] = zooms(kind);
      return Array.from({ length: Math.max(1, max - min + 1) }, (_, index) => {
        const count = 2 ** (min + index);
        return {
          columns: count,
          rows: count,
          tileSpanX: MERCATOR_SPAN / count,
          tileSpanY: MERCATOR_SPAN / count,
          fetch: fetchAt(min + index),
        };
      });
    },
  };
}

/** For tiles that each have a URL. An error page or a broken tile is the server's fault, and may pass. */
export function fetchFrom(client: HttpClient, urlOf: (column: number, row: number) => string): TileMatrix['fetch'] {
  return (column, row, decode, options) =>
    client.get(
      urlOf(column, row),
      async (bytes) => {
        if (bytes.length === 0) return undefined;
        if (looksLikeMessage(bytes)) throw client.refusal({ status: 200, bytes });
        return decode(bytes).catch((cause) => {
          throw client.trouble('the server sent a tile that is damaged, or no raster', cause);
        });
      },
      options,
    );
}

/** Credits often come as HTML, and are only ever shown as text. */
function plainText(html: string): string {
  return unescapeMarkup(html.replace(/<[^<>]*>/g, '')).trim();
}

function checkZooms({ minZoom = 0, maxZoom = DEEPEST_ZOOM }: RasterOptions, file: string): void {
  const refusal = (reason: string) => new TerrellaError('invalid-argument', reason, { file });
  for (const zoom of [minZoom, maxZoom]) {
    if (!(Number.isInteger(zoom) && zoom >= 0 && zoom <= DEEPEST_ZOOM))
      throw refusal(`a zoom is a whole number from 0 to ${DEEPEST_ZOOM}, not ${zoom}.`);
  }
  if (minZoom > maxZoom) throw refusal(`its lowest zoom, ${minZoom}, is above its highest, ${maxZoom}.`);
}

/** A service as one huge raster, whose overviews are its zooms and whose chunks are its tiles. */
export async function readService(service: TileService, options: RasterOptions): Promise<RasterReader> {
  const { name, origin, bounds = WORLD } = service;
  checkZooms(options, name);
  const crs = await loadCrs(service.crs);
  const decode = (bytes: Bytes) => decodeTile(bytes, name, options);
  /** The tiles within the bounds. With a pixel for each tile, a window is a range of tiles. */
  const rangesOf = ({ columns, rows, tileSpanX, tileSpanY }: TileMatrix) => {
    const grid = new Georeference(crs, [origin.x, tileSpanX, 0, origin.y, 0, -tileSpanY], columns, rows);
    const whole = grid.measureBounds();
    return service.bounds && whole ? grid.windowsOf(bounds, whole) : [{ x: 0, y: 0, width: columns, height: rows }];
  };

  // One tile tells their size, and whether they hold heights. If the server is down just now, the usual will do.
  const zooms = service.matrices('imagery');
  const attempts = new Map<string, () => Promise<DecodedTile | undefined>>();
  for (const [zoom, across, down] of PROBES.filter(([zoom]) => zoom < zooms.length)) {
    const matrix = zooms[zoom];
    const [{ x = 0, y = 0, width = 0, height = 0 } = {}] = rangesOf(matrix);
    const [column, row] = [Math.floor(x + width * across) % matrix.columns, Math.floor(y + height * down)];
    attempts.set(`${zoom}/${column}/${row}`, () => matrix.fetch(column, row, decode, {}));
  }
  const probe = await probeTiles([...attempts.values()], (message) => {
    if (options.networkEnabled !== false) service.warn?.(message);
  });
  const kind = probe?.kind ?? options.kind ?? (options.encoding ? 'elevation' : 'imagery');
  if (options.kind === 'elevation' && kind === 'imagery') {
    const message =
      'its tiles are pictures. If they encode heights, add #encoding=terrarium or #encoding=terrain-rgb to its address.';
    throw new TerrellaError('unsupported', message, { file: name });
  }
  const size = service.tileSize ?? probe ?? { width: 256, height: 256 };

  checkTileSize(size, name);
  const matrices = service.matrices(kind).toReversed();
  const [finest] = matrices;
  const levels = matrices.map((matrix): StoredLevel => {
    const ranges = rangesOf(matrix);
    const touches = (index: number, start: number, length: number) =>
      index + 1 > start + 1e-6 && index < start + length - 1e-6;
    return {
      width: matrix.columns * size.width,
      height: matrix.rows * size.height,
      scale: matrix.tileSpanX / finest.tileSpanX,
      chunkWidth: size.width,
      chunkHeight: size.height,
      isEmpty: (column, row) =>
        !ranges.some(
          (range) =>
            touches(row, range.y, range.height) &&
            [column, column + matrix.columns].some((each) => touches(each, range.x, range.width)),
        ),
      async readChunk(column, row, load) {
        const tile = await matrix.fetch(column, row, decode, load);
        if (tile && tile.kind !== kind)
          throw new TerrellaError(
            'unsupported',
            `its tiles hold ${tile.kind}. Add #kind=${tile.kind} to its address.`,
            { file: name },
          );
        if (!tile) return undefined;
        const pixels = resized(tile, size.width, size.height);
        const around = ranges.flatMap((range) =>
          [column, column + matrix.columns].map((left) => ({ ...range, x: range.x - left, y: range.y - row })),
        );
        return service.bounds ? clipped(pixels, size.width, size.height, around) : pixels;
      },
    };
  });

  const transform: Transform = [
    origin.x,
    finest.tileSpanX / size.width,
    0,
    origin.y,
    0,
    -finest.tileSpanY / size.height,
  ];
  const attribution = options.attribution ?? service.attribution;
  return {
    format: service.format,
    kind,
    levels,
    crs: service.crs,
    transform,
    bounds: service.bounds,
    attribution: attribution && plainText(attribution),
    isLazy: true,
    isService: true,
  };
}

/**
 * Blanks what lies in none of the windows, which are measured in tiles from this one's corner. A map server fills the
 * rest of a tile with zeros or a background. A height must have its centre inside, and a colour need only reach in.
 */
function clipped(pixels: Pixels, width: number, height: number, windows: Window[]): Pixels {
  if (windows.some(({ x, y, ...size }) => x <= 0 && y <= 0 && x + size.width >= 1 && y + size.height >= 1))
    return pixels;
  const isHeights = pixels instanceof Float32Array;
  const kept = blankPixels(isHeights ? 'elevation' : 'imagery', pixels.length);
  const [start, end] = isHeights ? [Math.round, Math.round] : [Math.floor, Math.ceil];
  for (const window of windows) {
    const [left, right] = [start(window.x * width), end((window.x + window.width) * width)].map((x) =>
      clamp(x, 0, width),
    );
    const bottom = Math.min(height, end((window.y + window.height) * height));
    for (let row = Math.max(0, start(window.y * height)); row < bottom; row++)
      kept.set(pixels.subarray(row * width + left, row * width + right), row * width + left);
  }
  return kept;
}
