import { LoadCache } from '../../io/load-cache.ts';
import { blankPixels, type RasterOptions } from '../raster.ts';
import { type DecodedTile, resized } from './decode-tile.ts';
import type { TileMatrix } from './tile-service.ts';

/** Each tile is a part of four others, which are mostly wanted together. */
const recent = new LoadCache<(DecodedTile & { byteLength: number }) | undefined>(16 * 2 ** 20);
let realignedZooms = 0;

/**
 * The tiles of a zoom, cut anew so that they start at another corner. `shift` leads from that corner to the zoom's own,
 * east and south in the units of the system, and is rounded to whole pixels.
 */
export function realigned(
  matrix: TileMatrix & { width: number; height: number },
  shift: { x: number; y: number },
  settings: Pick<RasterOptions, 'expiryTime'>,
): TileMatrix {
  const { width, height, columns, rows, tileSpanX, tileSpanY } = matrix;
  const [left, top] = [Math.round((shift.x / tileSpanX) * width), Math.round((shift.y / tileSpanY) * height)];
  if (left === 0 && top === 0) return matrix;
  const id = ++realignedZooms;
  const touched = (start: number, size: number, count: number) =>
    [...new Set([Math.floor(start / size), Math.ceil(start / size)])].filter((index) => index >= 0 && index < count);

  const fetch: TileMatrix['fetch'] = async (column, row, decode, options) => {
    const [x, y] = [column * width - left, row * height - top];
    let joined: DecodedTile | undefined;
    const paste = async (ownColumn: number, ownRow: number) => {
      const tile = await recent.get(
        `${id}/${settings.expiryTime}/${ownColumn}/${ownRow}`,
        async (shared) => {
          const own = await matrix.fetch(ownColumn, ownRow, decode, shared);
          return own && { ...own, byteLength: own.pixels.byteLength };
        },
        options,
      );
      if (!tile) return;
      joined ??= { kind: tile.kind, width, height, pixels: blankPixels(tile.kind, width * height) };
      const pixels = resized(tile, width, height);
      const [across, down] = [ownColumn * width - x, ownRow * height - y];
      for (let line = Math.max(0, down); line < Math.min(height, height + down); line++) {
        const from = (line - down) * width + Math.max(0, -across);
        joined.pixels.set(pixels.subarray(from, from + width - Math.abs(across)), line * width + Math.max(0, across));
      }
    };
    await Promise.all(
      touched(y, height, rows).flatMap((ownRow) => touched(x, width, columns).map((each) => paste(each, ownRow))),
    );
    return joined;
  };
  return {
    columns: Math.max(1, columns + Math.ceil(left / width)),
    rows: Math.max(1, rows + Math.ceil(top / height)),
    tileSpanX,
    tileSpanY,
    fetch,
  };
}
