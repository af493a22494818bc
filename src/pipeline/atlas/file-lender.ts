import { closeSync, openSync, readSync } from 'node:fs';
import { fileError } from '../../io/errors.ts';
import { readBytes, shownPath } from './paths.ts';

const BUFFER_BYTES = 2 ** 19;

/** The part of `buffer` that a file fills, unless it may have more. */
function readInto(buffer: Buffer, path: string): Buffer | undefined {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    for (let length = 0; length < buffer.length; ) {
      const count = readSync(file, buffer, length, buffer.length - length, null);
      if (count === 0) return buffer.subarray(0, length);
      length += count;
    }
    return undefined;
  } catch (error) {
    throw fileError(shownPath(path), error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** Reads many small files through a few buffers. Fresh memory for each would cost more than the reading does. */
export class FileLender {
  readonly #spare: Buffer[] = [];

  /** The bytes are those of another file once `use` is done. */
  async lend<Result>(path: string, use: (bytes: Buffer) => Promise<Result>): Promise<Result> {
    const buffer = this.#spare.pop() ?? Buffer.allocUnsafeSlow(BUFFER_BYTES);
    try {
      return await use(readInto(buffer, path) ?? readBytes(path));
    } finally {
      this.#spare.push(buffer);
    }
  }
}
