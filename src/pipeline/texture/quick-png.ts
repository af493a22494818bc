import type { Writable } from 'node:stream';
import { crc32, createDeflate } from 'node:zlib';
import { createImage, pasteImage, type RgbaImage } from '../../atlas/image.ts';
import type { Size } from '../../math/rect.ts';
import type { Placement } from '../atlas/stages/compose.ts';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
const FILTER_UP = 2;
const BAND_BYTES = 2 ** 19;
const TOP_BITS = 0x80808080 | 0;

/** Subtracts four bytes at once. Setting the top bit of each keeps a borrow from crossing into the next. */
function subtractBytes(a: number, b: number): number {
  return ((a | TOP_BITS) - (b & ~TOP_BITS)) ^ ((a ^ ~b) & TOP_BITS);
}

function subtractRow(row: Int32Array, above: Int32Array, out: DataView, start: number): void {
  for (let x = 0; x < row.length; x++) out.setInt32(start + x * 4, subtractBytes(row[x], above[x]), true);
}

/** Writes each row less the one above, which `above` is kept up to date with. */
function filterRows(pixels: Int32Array, above: Int32Array, filtered: Uint8Array): void {
  const width = above.length;
  const out = new DataView(filtered.buffer, filtered.byteOffset, filtered.length);
  let previous = above;
  for (let at = 0, to = 0; to < filtered.length; at += width, to += 1 + width * 4) {
    const row = pixels.subarray(at, at + width);
    filtered[to] = FILTER_UP;
    subtractRow(row, previous, out, to + 1);
    previous = row;
  }
  above.set(previous);
}

function composeBand(band: RgbaImage, top: number, placements: Placement[]): void {
  band.data.fill(0);
  for (const { image, x, y } of placements) pasteImage(band, image, x, y - top);
}

/** Composes the page a band of rows at a time. Two buffers take turns: one is filled while the other is compressed. */
async function writeBands({ width, height }: Size, placements: Placement[], to: Writable): Promise<void> {
  const stride = 1 + width * 4;
  const band = createImage(width, Math.ceil(BAND_BYTES / stride));
  const [pixels, above] = [new Int32Array(band.data.buffer), new Int32Array(width)];
  const turns = [0, 1].map(() => ({ bytes: new Uint8Array(stride * band.height), written: Promise.resolve() }));
  for (let top = 0; top < height; top += band.height) {
    const [turn] = turns.reverse();
    await turn.written;
    composeBand(band, top, placements);
    const filtered = turn.bytes.subarray(0, stride * Math.min(band.height, height - top));
    filterRows(pixels, above, filtered);
    // A failure reaches whoever reads the stream.
    turn.written = new Promise((resolve) => to.write(filtered, () => resolve()));
  }
  to.end();
}

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, parts: Buffer[]): Buffer[] {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const checksum = parts.reduce((crc, part) => crc32(part, crc), crc32(type));
  return [word(length), Buffer.from(type), ...parts, word(checksum)];
}

/**
 * A page as an RGBA PNG, in two thirds of the time that `encodeTexture` takes and about a tenth more bytes. An image
 * library needs the whole page, and copies it. Here the page never exists: its rows stream into zlib, and the
 * file comes in the pieces that zlib gave.
 */
export async function encodeQuickPng(size: Size, placements: Placement[]): Promise<Uint8Array[]> {
  // A small window stays in the processor's cache, and after filtering little is found further back.
  const deflate = createDeflate({ level: 2, windowBits: 12, memLevel: 9, chunkSize: BAND_BYTES });
  const [compressed] = await Promise.all([deflate.toArray(), writeBands(size, placements, deflate)]);
  const eightBitRgba = Buffer.of(8, 6, 0, 0, 0);
  return [
    SIGNATURE,
    ...chunk('IHDR', [word(size.width), word(size.height), eightBitRgba]),
    ...chunk('IDAT', compressed),
    ...chunk('IEND', []),
  ];
}
