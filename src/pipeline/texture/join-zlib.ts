const ADLER_BASE = 65521;
const HEADER_BYTES = 2;
/** An empty final block of two bytes, and the Adler-32 checksum. */
const TRAILER_BYTES = 6;
const EMPTY_FINAL_BLOCK = 0x0300;

/** A zlib stream that was flushed before it was ended, so that its last block is empty and starts on a byte. */
export interface ZlibPart {
  pieces: Buffer[];
  unpackedLength: number;
}

export const lengthOf = (pieces: readonly Uint8Array[]): number => pieces.reduce((sum, { length }) => sum + length, 0);

function slice(pieces: readonly Buffer[], start: number, end: number): Buffer[] {
  let next = 0;
  return pieces.flatMap((piece) => {
    const offset = next;
    next += piece.length;
    return next > start && offset < end ? piece.subarray(Math.max(start - offset, 0), end - offset) : [];
  });
}

/** One zlib stream of all that the parts hold, so that each can be compressed on a thread of its own. */
export function joinZlib(parts: readonly ZlibPart[]): Buffer[] {
  const joined = slice(parts[0].pieces, 0, HEADER_BYTES);
  // Adler-32 is a running sum of the bytes, from 1, and the sum of that. A part's sums only lack what came before it.
  let [sum, sumOfSums] = [1, 0];
  let trailer = Buffer.alloc(TRAILER_BYTES);
  for (const { pieces, unpackedLength } of parts) {
    const end = lengthOf(pieces) - TRAILER_BYTES;
    joined.push(...slice(pieces, HEADER_BYTES, end));
    trailer = Buffer.concat(slice(pieces, end, Infinity));
    if (trailer.readUInt16BE(0) !== EMPTY_FINAL_BLOCK) throw new Error('A zlib stream was not flushed before its end.');
    const before = sum + ADLER_BASE - 1;
    sumOfSums = (sumOfSums + trailer.readUInt16BE(2) + before * unpackedLength) % ADLER_BASE;
    sum = (before + trailer.readUInt16BE(4)) % ADLER_BASE;
  }
  trailer.writeUInt16BE(sumOfSums, 2);
  trailer.writeUInt16BE(sum, 4);
  return [...joined, trailer];
}
