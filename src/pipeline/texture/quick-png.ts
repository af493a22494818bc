import { constants, crc32, createDeflate, type Deflate } from 'node:zlib';
import { mapConcurrently } from '../../io/concurrency.ts';
import type { Size } from '../../math/rect.ts';
import type { Placement } from '../atlas/stages/compose.ts';
import { joinZlib, lengthOf, type ZlibPart } from './join-zlib.ts';
import { filterBand, strideOf } from './up-filter.ts';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
/** A strip is compressed apart from the others, and goes to zlib a band at a time. */
const BAND_BYTES = 2 ** 19;
const BANDS_IN_STRIP = 8;
/** As many as Node's thread pool has threads. */
const STRIPS_AT_ONCE = 4;

interface Strip {
  top: number;
  bottom: number;
  bandRows: number;
}

async function writeBands({ top, bottom, bandRows }: Strip, width: number, placements: Placement[], to: Deflate) {
  const stride = strideOf(width);
  const buffer = Buffer.allocUnsafeSlow(stride * bandRows);
  for (let row = top; row < bottom; row += bandRows) {
    const band = buffer.subarray(0, stride * (bottom - row));
    filterBand(band, row, width, placements);
    // A failure reaches whoever reads the stream.
    await new Promise((resolve) => to.write(band, resolve));
  }
  to.flush(constants.Z_SYNC_FLUSH, () => to.end());
}

async function compressStrip(strip: Strip, width: number, placements: Placement[]): Promise<ZlibPart> {
  // A small window stays in the processor's cache, and after filtering little is found further back.
  const deflate = createDeflate({ level: 2, windowBits: 12, memLevel: 9, chunkSize: BAND_BYTES });
  const [pieces] = await Promise.all([deflate.toArray(), writeBands(strip, width, placements, deflate)]);
  return { pieces, unpackedLength: strideOf(width) * (strip.bottom - strip.top) };
}

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, parts: Buffer[]): Buffer[] {
  const checksum = parts.reduce((crc, part) => crc32(part, crc), crc32(type));
  return [word(lengthOf(parts)), Buffer.from(type), ...parts, word(checksum)];
}

/**
 * A page as an RGBA PNG, quicker than `encodeTexture` makes it and about a tenth larger. An image library needs the whole
 * page, copies it, and compresses it on one thread. Here the page never exists: strips of its rows stream into zlib side
 * by side, and the file comes in the pieces that zlib gave. The placements must not overlap.
 */
export async function encodeQuickPng({ width, height }: Size, placements: Placement[]): Promise<Uint8Array[]> {
  const bandRows = Math.ceil(BAND_BYTES / strideOf(width));
  const stripRows = bandRows * BANDS_IN_STRIP;
  const strips = Array.from({ length: Math.ceil(height / stripRows) }, (_, index): Strip => {
    return { top: index * stripRows, bottom: Math.min((index + 1) * stripRows, height), bandRows };
  });
  const parts = await mapConcurrently(strips, STRIPS_AT_ONCE, (strip) => compressStrip(strip, width, placements));
  const eightBitRgba = Buffer.of(8, 6, 0, 0, 0);
  return [
    SIGNATURE,
    ...chunk('IHDR', [word(width), word(height), eightBitRgba]),
    ...chunk('IDAT', joinZlib(parts)),
    ...chunk('IEND', []),
  ];
}
