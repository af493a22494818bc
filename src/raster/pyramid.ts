import { forEachConcurrently } from '../io/concurrency.ts';
import { TerrellaError } from '../io/errors.ts';
import { LoadCache } from '../io/load-cache.ts';
import { modulo } from '../math/scalar.ts';
import { blankPixels, type Level, type Pixels, type RasterKind, type ReadOptions, type Window } from './raster.ts';
import type { StoredLevel } from './reader.ts';
import { magnify, windowAbove } from './resample/magnify.ts';
import { SHRUNK_CHUNK, shrinkLevel } from './shrink-level.ts';
import { extentOf } from './windows.ts';

/** One budget for every raster on this thread. */
const chunks = new LoadCache<Pixels | undefined>(192 * 2 ** 20);
let pyramids = 0;

/** A raster at every halving of its resolution. The levels that its file lacks are computed on demand. */
export class Pyramid {
  readonly levels: (Level & StoredLevel & { isStored: boolean })[] = [];
  readonly #prefix = `${++pyramids}/`;

  /** `period` is the number of columns after which the raster repeats, or 0. A service has only the levels it has. */
  constructor(
    readonly kind: RasterKind,
    stored: readonly StoredLevel[],
    readonly period: number,
    readonly isService = false,
  ) {
    const [full] = stored;
    for (const [index, original] of stored.entries()) {
      const base = {
        ...this.#cached(original),
        scaleX: original.scale ?? full.width / original.width,
        scaleY: original.scale ?? full.height / original.height,
      };
      this.levels.push({ ...base, isStored: true });
      const next = stored[index + 1];
      for (let factor = 2; !isService; factor *= 2) {
        const isWanted = next
          ? base.width / factor > next.width * 1.5
          : (2 * Math.max(base.width, base.height)) / factor > SHRUNK_CHUNK;
        if (!isWanted) break;
        const shrunk = this.#cached(shrinkLevel(kind, base, factor));
        this.levels.push({ ...shrunk, scaleX: base.scaleX * factor, scaleY: base.scaleY * factor, isStored: false });
      }
    }
  }

  async readWindow(levelIndex: number, window: Window, options: ReadOptions = {}): Promise<Pixels> {
    const level = this.levels[levelIndex];
    const out = blankPixels(this.kind, window.width * window.height);
    const copy = (piece: Piece, pixels: Pixels, area: Omit<Window, 'height'>) => {
      for (let y = piece.y; y < piece.y + piece.height; y++) {
        const start = (y - area.y) * area.width + piece.x - area.x;
        out.set(pixels.subarray(start, start + piece.width), (y - window.y) * window.width + piece.to);
      }
    };

    // Pieces that a coarser level must stand in for, by the turn of the globe that they are on.
    const lacking = new Map<number, Piece[]>();
    await forEachConcurrently(piecesOf(window, level, this.period), 8, async (piece) => {
      const { column, row } = piece;
      let needsStandIn = this.isService && !level.isEmpty?.(column, row);
      const chunk = await level.readChunk(column, row, options).catch((error) => {
        if (!options.onTrouble || !(error instanceof TerrellaError)) throw error;
        options.onTrouble(error);
        needsStandIn = error.code === 'network';
      });
      const turn = piece.x - piece.to;
      if (chunk)
        copy(piece, chunk, { x: column * level.chunkWidth, y: row * level.chunkHeight, width: level.chunkWidth });
      else if (needsStandIn) lacking.set(turn, [...(lacking.get(turn) ?? []), piece]);
    });

    // One read for all of them. One for each would branch at every level on the way up.
    for (const pieces of lacking.values()) {
      const area = extentOf(pieces);
      const pixels = await this.#standIn(levelIndex, area, options);
      for (const piece of pieces) copy(piece, pixels, area);
    }
    return out;
  }

  /** Whether a chunk can be had without the network. */
  async isAtHand(level: number, column: number, row: number): Promise<boolean> {
    try {
      await this.levels[level].readChunk(column, row, { isLocalOnly: true });
      return true;
    } catch {
      return false;
    }
  }

  /** A window of one level, from the next coarser that is stored. */
  async #standIn(levelIndex: number, window: Window, options: ReadOptions): Promise<Pixels> {
    const coarser = this.levels.findIndex(({ isStored }, index) => index > levelIndex && isStored);
    if (coarser < 0) return blankPixels(this.kind, window.width * window.height);
    const [fine, coarse] = [this.levels[levelIndex], this.levels[coarser]];
    const above = windowAbove(window, fine, coarse);
    return magnify(await this.readWindow(coarser, above, options), above, coarse, window, fine);
  }

  forget(): void {
    chunks.forget(this.#prefix);
  }

  #cached(level: StoredLevel): StoredLevel {
    const prefix = `${this.#prefix}${this.levels.length}/`;
    return {
      ...level,
      readChunk: async (column, row, options) =>
        level.isEmpty?.(column, row)
          ? undefined
          : chunks.get(`${prefix}${column}/${row}`, (shared) => level.readChunk(column, row, shared), options),
    };
  }
}

/** The part of a window that lies in one chunk, in the level's pixels, and the window's column that it goes `to`. */
interface Piece extends Window {
  column: number;
  row: number;
  to: number;
}

function piecesOf(window: Window, level: Level & StoredLevel, fullPeriod: number): Piece[] {
  const { chunkWidth, chunkHeight } = level;
  const [top, bottom] = [Math.max(window.y, 0), Math.min(window.y + window.height, level.height)];
  const period = Math.min(level.width, Math.round(fullPeriod / level.scaleX));
  const pieces: Piece[] = [];
  for (let at = period ? window.x : Math.max(window.x, 0); at < window.x + window.width; ) {
    const x = period && !(at >= 0 && at < level.width) ? modulo(at, period) : at;
    if (x >= level.width) break;
    const width = Math.min(
      chunkWidth - (x % chunkWidth),
      (x === at ? level.width : period) - x,
      window.x + window.width - at,
    );
    for (let y = top; y < bottom; y += chunkHeight - (y % chunkHeight)) {
      const height = Math.min(chunkHeight - (y % chunkHeight), bottom - y);
      pieces.push({
        x,
        y,
        width,
        height,
        column: Math.floor(x / chunkWidth),
        row: Math.floor(y / chunkHeight),
        to: at - window.x,
      });
    }
    at += width;
  }
  return pieces;
}
