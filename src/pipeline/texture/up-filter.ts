// PNG's "Up" filter stores each byte less the one above it. That is a sum of one term for each picture on a page, so
// pictures that do not overlap can be filtered straight into place, and the page never has to be put together.
import { pixelsOf } from '../../atlas/image.ts';
import type { Placement } from '../atlas/stages/compose.ts';

const FILTER_UP = 2;
const TOP_BITS = 0x80808080 | 0;

/** Each row starts with a byte that names its filter. */
export const strideOf = (width: number): number => 1 + width * 4;

/** Subtracts four bytes at once. Setting the top bit of each keeps a borrow from crossing into the next. */
function subtractBytes(a: number, b: number): number {
  return ((a | TOP_BITS) - (b & ~TOP_BITS)) ^ ((a ^ ~b) & TOP_BITS);
}

function writeDifference(pixels: Uint32Array, from: number, above: number, count: number, out: DataView, to: number) {
  for (let x = 0; x < count; x++) out.setInt32(to + x * 4, subtractBytes(pixels[from + x], pixels[above + x]), true);
}

function addRow(pixels: Uint8Array, from: number, count: number, sign: number, out: Uint8Array, to: number): void {
  for (let byte = 0; byte < count * 4; byte++) out[to + byte] += sign * pixels[from * 4 + byte];
}

/** Fills `band` with the filtered rows of a page, from row `top` on. What lies off the page is dropped. */
export function filterBand(band: Uint8Array, top: number, width: number, placements: readonly Placement[]): void {
  const stride = strideOf(width);
  const bottom = top + band.length / stride;
  const out = new DataView(band.buffer, band.byteOffset, band.length);
  band.fill(0);
  for (let start = 0; start < band.length; start += stride) band[start] = FILTER_UP;

  for (const { image, x, y } of placements) {
    const first = Math.max(y, 0);
    const end = y + image.height;
    if (end < top || first >= Math.min(end, bottom)) continue;
    const left = Math.max(x, 0);
    const count = Math.min(x + image.width, width) - left;
    const pixels = pixelsOf(image);
    for (let row = Math.max(first, top); row <= end && row < bottom; row++) {
      const from = (row - y) * image.width + left - x;
      const to = (row - top) * stride + 1 + left * 4;
      // A picture's first row, and the one after its last, may have a term from its neighbour too.
      if (row === first) addRow(image.data, from, count, 1, band, to);
      else if (row === end) addRow(image.data, from - image.width, count, -1, band, to);
      else writeDifference(pixels, from, from - image.width, count, out, to);
    }
  }
}
