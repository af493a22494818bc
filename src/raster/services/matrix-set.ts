// The geometry of a WMTS: which system a tile matrix set is in, and where its tiles lie.
import { type Crs, loadCrs } from '../../geo/crs/crs.ts';
import { NORTHING_FIRST } from '../../geo/crs/northing-first.ts';
import { METRES_PER_DEGREE, placeIn, type Sector } from '../../geo/sector.ts';
import type { XmlElement } from '../../io/xml.ts';
import { all, pairIn, STANDARD_PIXEL, textOf } from './capabilities.ts';

/** OGC's own systems, which are EPSG's with the longitude first. */
const LONGITUDE_FIRST: Record<string, number> = { 84: 4326, 83: 4269, 27: 4267 };

export interface Matrix {
  id: string;
  /** As it is written. */
  corner: number[];
  /** Of a tile, in pixels. */
  width: number;
  height: number;
  columns: number;
  rows: number;
  tileSpanX: number;
  tileSpanY: number;
}

export interface MatrixSet {
  crs: Crs;
  /** Whether the system's own order is y, x. */
  isYFirst: boolean;
  /** Coarsest first, in the units of the system. */
  matrices: Matrix[];
}

/** `name` is as `loadCrs` takes it. */
export function systemOf(matrixSet: XmlElement): { name: string; code: number; isOgc: boolean } {
  const text = textOf(matrixSet, 'SupportedCRS') ?? '';
  const number = /(?<!\d)\d+$/.exec(text)?.[0] ?? '';
  const isOgc = !/EPSG/i.test(text) && number in LONGITUDE_FIRST;
  const code = isOgc ? LONGITUDE_FIRST[number] : Number(number);
  // ESRI's codes lie above EPSG's, and are often passed off as theirs.
  return { name: `${code > 32767 && code !== 900913 ? 'ESRI' : 'EPSG'}:${code}`, code, isOgc };
}

function isNorthingFirst(code: number): boolean {
  return NORTHING_FIRST.trim()
    .split(/\s/)
    .map((run) => run.split('-').map(Number))
    .some(([first, last = first]) => code >= first && code <= last);
}

/** Undefined if its system is not known. */
export async function readMatrixSet(matrixSet: XmlElement): Promise<MatrixSet | undefined> {
  const { name, code, isOgc } = systemOf(matrixSet);
  const crs = await loadCrs(name).catch(() => undefined);
  if (!crs) return undefined;
  const metresPerUnit = crs.geographic ? METRES_PER_DEGREE : crs.metresPerUnit;
  const fields = ['ScaleDenominator', 'TileWidth', 'TileHeight', 'MatrixWidth', 'MatrixHeight'];
  const matrices = all(matrixSet, 'TileMatrix')
    .map((matrix) => {
      const [scale, width, height, columns, rows] = fields.map((field) => Number(textOf(matrix, field)));
      const pixel = (scale * STANDARD_PIXEL) / metresPerUnit;
      const [id, corner] = [textOf(matrix, 'Identifier') ?? '', pairIn(matrix, 'TopLeftCorner')];
      return { id, corner, width, height, columns, rows, tileSpanX: pixel * width, tileSpanY: pixel * height };
    })
    .filter(
      ({ corner, tileSpanX, width, height, columns, rows }) =>
        tileSpanX > 0 &&
        Number.isFinite(corner[0] + corner[1]) &&
        [width, height, columns, rows].every((count) => Number.isSafeInteger(count) && count > 0),
    )
    .sort((a, b) => b.tileSpanX - a.tileSpanX);
  return { crs, isYFirst: crs.geographic ? !isOgc : isNorthingFirst(code), matrices };
}

/**
 * How to read the corners of a set. They should follow the axes of its system, which servers often get wrong. So they
 * are turned if only that puts the layer inside the matrix, or the matrix on the Earth.
 */
export function cornerReader({ crs, isYFirst }: MatrixSet, finest: Matrix, bounds: Sector | undefined) {
  const readers = [({ corner: [x, y] }: Matrix) => ({ x, y }), ({ corner: [y, x] }: Matrix) => ({ x, y })];
  if (isYFirst) readers.reverse();
  const [width, height] = [finest.columns * finest.tileSpanX, finest.rows * finest.tileSpanY];
  // With no bounds to go by, a matrix of the whole world still holds the place where its axes cross.
  const place = bounds && placeIn(bounds, 0.5, 0.5);
  const middle = place ? crs.forward(place.lat, place.lon) : { x: 0, y: 0 };
  const holdsLayer = (read: (typeof readers)[0]) => {
    const { x, y } = read(finest);
    return middle.x > x && middle.x < x + width && middle.y < y && middle.y > y - height;
  };
  const isOnEarth = (read: (typeof readers)[0]) => crs.geographic && Math.abs(read(finest).y) <= 90;
  return readers.find(holdsLayer) ?? readers.find(isOnEarth) ?? readers[0];
}
