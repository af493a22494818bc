import { type Bytes, viewOf } from './byte-source.ts';

const [APP1, COMMENT, START_OF_SCAN] = [0xe1, 0xfe, 0xda];

/** Where the type of each of a JPEG's segments is. */
function* markersOf(bytes: Uint8Array): Generator<number> {
  for (let at = 2; at + 4 <= bytes.length && bytes[at + 1] !== START_OF_SCAN; ) {
    if (bytes[at] !== 0xff || bytes[at + 1] === 0xff) at++;
    else {
      yield at + 1;
      at += 2 + viewOf(bytes).getUint16(at + 2);
    }
  }
}

const nameAt = (bytes: Uint8Array, at: number) => String.fromCharCode(...bytes.subarray(at, at + 4));

function cleanJpeg(bytes: Bytes): Bytes {
  let clean = bytes;
  for (const at of markersOf(bytes)) {
    if (bytes[at] !== APP1 || nameAt(bytes, at + 3) !== 'Exif') continue;
    if (clean === bytes) clean = new Uint8Array(bytes);
    clean[at] = COMMENT;
  }
  return clean;
}

function cleanPng(bytes: Bytes): Bytes {
  for (let at = 8, end = 0; at + 12 <= bytes.length; at = end) {
    end = at + 12 + viewOf(bytes).getUint32(at);
    if (nameAt(bytes, at + 4) === 'eXIf' && end <= bytes.length)
      return new Uint8Array(bytes).copyWithin(at, end).subarray(0, at - end);
  }
  return bytes;
}

function cleanWebp(bytes: Bytes): Bytes {
  for (let at = 12; at + 8 <= bytes.length; at += 8 + 2 * Math.ceil(viewOf(bytes).getUint32(at + 4, true) / 2)) {
    // Decoders pass over a chunk whose name they do not know.
    if (nameAt(bytes, at) === 'EXIF') return new Uint8Array(bytes).fill(0x20, at, at + 4);
  }
  return bytes;
}

/**
 * An image whose pixels every decoder gives as they are stored. Browsers turn an image as its Exif data says, and have
 * no switch for that. The bytes that are given stay as they are.
 */
export function withoutExif(bytes: Bytes): Bytes {
  if (bytes[0] === 0xff && bytes[1] === 0xd8) return cleanJpeg(bytes);
  if (nameAt(bytes, 0) === '\x89PNG') return cleanPng(bytes);
  return nameAt(bytes, 8) === 'WEBP' ? cleanWebp(bytes) : bytes;
}
