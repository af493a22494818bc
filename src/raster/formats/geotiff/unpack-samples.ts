// From the bytes of a chunk, once they are decompressed, to its samples: predictors, packed bits and half floats.
import type { Samples } from '../samples.ts';

export function fromHalfFloat(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return Number.NaN;
  return exponent === 0 ? sign * fraction * 2 ** -14 : sign * (1 + fraction) * 2 ** (exponent - 15);
}

export function addUpRows(samples: Samples, rowLength: number, stride: number): void {
  for (let start = 0; start < samples.length; start += rowLength) {
    for (let at = start + stride; at < start + rowLength; at++) samples[at] += samples[at - stride];
  }
}

/** The floating-point predictor stores a row as all first bytes, then all second bytes, each as a difference. */
export function gatherFloatBytes(bytes: Uint8Array, rowBytes: number, stride: number, size: number): Uint8Array {
  const planes = bytes.slice();
  addUpRows(planes, rowBytes, stride);
  const gathered = new Uint8Array(bytes.length);
  const count = rowBytes / size;
  for (let start = 0; start < bytes.length; start += rowBytes) {
    for (let byte = 0; byte < size; byte++) {
      for (let index = 0; index < count; index++)
        gathered[start + index * size + byte] = planes[start + byte * count + index];
    }
  }
  return gathered;
}

/** The same for one band of 32-bit floats, which most DEMs are, with the four runs of bytes added up side by side. */
export function gatherFloats(bytes: Uint8Array, width: number): Float32Array<ArrayBuffer> {
  const words = new Int32Array(bytes.length / 4);
  for (let start = 0; start < words.length; start += width) gatherRow(bytes, words, start, width);
  return new Float32Array(words.buffer);
}

function gatherRow(bytes: Uint8Array, words: Int32Array, start: number, width: number): void {
  let [a, b, c, d] = [0, 0, 0, 0];
  for (let index = start, at = start * 4; index < start + width; index++, at++) {
    a = (a + bytes[at]) & 255;
    b = (b + bytes[at + width]) & 255;
    c = (c + bytes[at + 2 * width]) & 255;
    d = (d + bytes[at + 3 * width]) & 255;
    words[index] = (a << 24) | (b << 16) | (c << 8) | d;
  }
  // Each run goes on from the sum of those before it. This adds that to every byte, with no carry between them.
  const before = (a << 16) | (((a + b) & 255) << 8) | ((a + b + c) & 255);
  for (let index = start; index < start + width; index++) {
    const word = words[index];
    words[index] = ((word & 0x7f7f7f7f) + (before & 0x7f7f7f7f)) ^ ((word ^ before) & 0x80808080);
  }
}

export function unpackBits(bytes: Uint8Array, bits: number, rowBytes: number, rowSamples: number): Samples {
  const samples = new Uint16Array((bytes.length / rowBytes) * rowSamples);
  for (let index = 0; index < samples.length; index++) {
    const bit = (index % rowSamples) * bits;
    const at = Math.floor(index / rowSamples) * rowBytes + (bit >> 3);
    const threeBytes = (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
    samples[index] = (threeBytes >> (24 - bits - (bit & 7))) & ((1 << bits) - 1);
  }
  return samples;
}
