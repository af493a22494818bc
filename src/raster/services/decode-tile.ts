import { type Bytes, memorySource } from '../../io/byte-source.ts';
import { messageOf, TerrellaError } from '../../io/errors.ts';
import { decodeImage, premultiply } from '../formats/decode-image.ts';
import { toSamples } from '../formats/samples.ts';
import { Pyramid } from '../pyramid.ts';
import { blankPixels, type Pixels, type RasterKind, type RasterOptions } from '../raster.ts';
import { heightFormula } from '../reader.ts';

export interface DecodedTile {
  kind: RasterKind;
  width: number;
  height: number;
  pixels: Pixels;
}

const MAX_TILE_SIDE = 4096;

/** Metres from the red, green and blue of a pixel, read as one number. */
const FORMULAS = {
  terrarium: (value: number) => value / 256 - 32768,
  'terrain-rgb': (value: number) => value / 10 - 10000,
};

export function checkTileSize({ width, height }: { width: number; height: number }, file: string): void {
  if (Math.max(width, height) <= MAX_TILE_SIDE) return;
  const message = `a tile may be ${MAX_TILE_SIDE} pixels a side, not ${width} × ${height}.`;
  throw new TerrellaError('limit-exceeded', message, { file });
}

/** Goes by what a tile holds, since servers' content types are often wrong. */
export async function decodeTile(
  bytes: Bytes,
  file: string,
  options: Pick<RasterOptions, 'encoding' | 'kind' | 'noData'>,
): Promise<DecodedTile> {
  const { encoding } = options;
  if (/^(II[*+]\0|MM\0[*+])/.test(String.fromCharCode(...bytes.subarray(0, 4))))
    return decodeTiff(bytes, file, options);
  if (encoding === 'bil') return decodeBil(bytes, file);

  const { width, height, data } = await decodeImage(bytes, file, MAX_TILE_SIDE ** 2);
  if (!encoding) return { kind: 'imagery', width, height, pixels: premultiply(data, options.noData) };
  const toMetres = FORMULAS[encoding];
  const pixels = new Float32Array(width * height);
  for (let index = 0, at = 0; index < pixels.length; index++, at += 4) {
    pixels[index] = data[at + 3] === 255 ? toMetres((data[at] << 16) | (data[at + 1] << 8) | data[at + 2]) : Number.NaN;
  }
  return { kind: 'elevation', width, height, pixels };
}

/** A square with no header. No length is that of both a square of 16-bit integers and one of floats. */
function decodeBil(bytes: Bytes, file: string): DecodedTile {
  const type = Number.isInteger(Math.sqrt(bytes.length / 2)) ? 'int16' : 'float32';
  const pixels = Float32Array.from(toSamples(bytes, type, true));
  const side = Math.sqrt(pixels.length);
  if (!Number.isInteger(side) || side < 2)
    throw new TerrellaError('invalid-data', `a tile of ${bytes.length} bytes is no square of heights.`, { file });
  return { kind: 'elevation', width: side, height: side, pixels };
}

async function decodeTiff(bytes: Bytes, name: string, { kind, noData }: RasterOptions): Promise<DecodedTile> {
  const { read } = await import('../formats/geotiff/geotiff.ts');
  const set = { name, file: { name, blob: new Blob() }, sidecars: [] };
  // The service has said where the tile lies, so its own system need not be resolved.
  const reader = await read({
    source: memorySource(name, bytes),
    set,
    options: { kind, noData, crs: 'unused' },
    warn() {},
  }).catch((cause) => {
    throw cause instanceof TerrellaError
      ? cause
      : new TerrellaError('invalid-data', `a tile is damaged (${messageOf(cause)}).`, { file: name, cause });
  });
  const [level] = reader.levels;
  const { width, height } = level;
  checkTileSize(level, name);
  const pyramid = new Pyramid(reader.kind, [level], 0);
  const pixels = await pyramid.readWindow(0, { x: 0, y: 0, width, height }).finally(() => pyramid.forget());
  if (pixels instanceof Float32Array) {
    const { scale, offset } = heightFormula(reader);
    const missing = Math.fround(reader.noData ?? Number.NaN);
    for (const [index, value] of pixels.entries())
      pixels[index] = value === missing ? Number.NaN : value * scale + offset;
  }
  return { kind: reader.kind, width, height, pixels };
}

/** For the odd tile of another size, such as the single pixel that some servers send for open sea. */
export function resized(tile: DecodedTile, width: number, height: number): Pixels {
  if (tile.width === width && tile.height === height) return tile.pixels;
  const pixels = blankPixels(tile.kind, width * height);
  for (let index = 0; index < pixels.length; index++) {
    const column = Math.floor((((index % width) + 0.5) * tile.width) / width);
    const row = Math.floor(((Math.floor(index / width) + 0.5) * tile.height) / height);
    pixels[index] = tile.pixels[row * tile.width + column];
  }
  return pixels;
}
