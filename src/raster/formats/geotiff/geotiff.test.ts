import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fixturePath } from '../../../../test/support/files.ts';
import { geoTiffOf, makeGeoTiff } from '../../../../test/support/geotiff.ts';
import { openFiles } from '../../../../test/support/rasters.ts';
import { read as readGeoTiff } from './geotiff.ts';
import { decodePackBits } from './pack-bits.ts';

const sector = { west: 10, south: 40, east: 11, north: 41 };
const open = (bytes) => openFiles({ 'a.tif': bytes });
const fixture = (name) => readFileSync(fixturePath('tiff', name));
const fixtures = (kind) => readdirSync(fixturePath('tiff')).filter((name) => name.startsWith(kind));
const pixelsOf = async (bytes, width = 20, height = 18) =>
  (await open(bytes)).readWindow(0, { x: 0, y: 0, width, height });
const HOLE = 2 * 20 + 3;

test.each(fixtures('heights'))('%s has its heights, and its hole is no zero', async (name) => {
  const expected = Float32Array.from({ length: 360 }, (_, at) => (at === HOLE ? Number.NaN : 100 + at));
  expect(await pixelsOf(fixture(name))).toEqual(expected);
});

test.each(fixtures('colors'))('%s has its colours, and its hole', async (name) => {
  const bytes = new Uint8Array((await pixelsOf(fixture(name))).buffer);
  const expected = Array.from({ length: 360 }, (_, at) =>
    at === HOLE ? [0, 0, 0, 0] : [10 * (at % 20), 10 * Math.floor(at / 20), 200, 255],
  ).flat();
  const worst = Math.max(...expected.map((value, at) => Math.abs(value - bytes[at])));
  expect(worst).toBeLessThanOrEqual(name.includes('jpeg') ? 2 : 0);
});

test('a damaged Zstandard stream is an error, not a loop', async () => {
  const bytes = fixture('heights-zstd.tif');
  const frame = bytes.indexOf(Buffer.of(0x28, 0xb5, 0x2f, 0xfd));
  await expect(open(bytes.fill(0xee, frame + 9, frame + 20))).rejects.toThrow(/damaged at pixel 0, 0/);
});

test.each([
  ['colors-jpeg-masked.tif', Buffer.of(0xff, 0xc0), 5],
  ['heights-lerc.tif', 'Lerc2', 14],
])('a chunk of %s that claims a huge size is refused', async (name, marker, offset) => {
  const bytes = fixture(name);
  const at = bytes.indexOf(marker) + offset;
  await expect(open(bytes.fill(0xf0, at, at + 4))).rejects.toThrow(/of another size/);
});

test('PackBits gives the example of the standard, and passes over the code that does nothing', () => {
  const packed = Buffer.from('feaa80' + '0280002a' + 'fdaa' + '0380002a22' + 'f7aa', 'hex');
  const unpacked = Buffer.from(`aaaaaa80002aaaaaaaaa80002a22${'aa'.repeat(10)}`, 'hex');
  expect(Buffer.from(decodePackBits(packed, 100))).toEqual(unpacked);
  expect(Buffer.from(decodePackBits(packed, 5))).toEqual(unpacked.subarray(0, 5));
});

test('a tag of an unknown type is passed over, and so is a predictor without compression', async () => {
  const moreTags = [
    [65000, 'unknown', [1, 2]],
    [317, 'short', [2]],
  ];
  const bytes = makeGeoTiff({ width: 2, height: 1, sector, pixel: (column) => column + 7, moreTags });
  expect([...(await pixelsOf(bytes, 2, 1))]).toEqual([7, 8]);
});

test('tiles may be listed under the tags for strips, as libtiff once wrote them', async () => {
  const tiled = makeGeoTiff({ width: 20, height: 18, sector, tile: 16, pixel: (column, row) => row * 20 + column });
  const bytes = Buffer.from(tiled);
  for (const [from, to] of [
    [324, 273],
    [325, 279],
  ])
    bytes.writeUInt16LE(to, bytes.indexOf(Buffer.of(from & 255, from >> 8, 4, 0)));
  expect([...(await pixelsOf(bytes))]).toEqual([...Array(360).keys()]);
});

test('a large uncompressed tile is read in slices, which give the same heights', async () => {
  const [width, height] = [600, 700];
  const bytes = makeGeoTiff({ width, height, sector, tile: 512, pixel: (column, row) => row + column / 1024 });
  const expected = new Float32Array(width * height).map((_, at) => Math.floor(at / width) + (at % width) / 1024);
  expect(Buffer.from((await pixelsOf(bytes, width, height)).buffer).equals(Buffer.from(expected.buffer))).toBe(true);

  const lengths = [];
  const read = async (offset, length) => lengths.push(length) && bytes.subarray(offset, offset + length);
  const { levels } = await readGeoTiff({
    source: { name: 'a.tif', size: bytes.length, read },
    set: { sidecars: [] },
    options: {},
  });
  lengths.length = 0;
  expect((await levels[0].readChunk(1, 9, {}))[0]).toBe(9 * 64 + 0.5);
  expect(lengths).toEqual([2 ** 17]);
});

test('a slice past the stated end of its tile is an error, not the next tile', async () => {
  const moreTags = [[325, 'long', [2 ** 19, 2 ** 20]]];
  const bytes = makeGeoTiff({ width: 1024, height: 512, sector, tile: 512, pixel: () => 1, moreTags });
  await expect(open(bytes)).rejects.toThrow(/damaged at pixel 0, 256/);
});

test('the stretch of a deep picture comes from all over it', async () => {
  const bytes = makeGeoTiff({ width: 64, height: 400, sector, tile: 16, pixel: (column) => column * 100 });
  const raster = await openFiles({ 'a.tif': bytes }, { kind: 'imagery' });
  const row = await raster.readWindow(0, { x: 0, y: 0, width: 64, height: 1 });
  for (const [column, color] of row.entries()) expect(Math.abs((color & 255) - (column * 255) / 63)).toBeLessThan(12);
});

const GRAD = 9105;
test.each([
  ['grads', { 2054: GRAD }, 50, 10, 45, 9],
  ['degrees beside a unit of grads, as GDAL 3.6 writes it', { 2054: GRAD }, 46.7999999999998, 0, 46.8, 0],
  ['degrees', { 2054: 9102 }, 50, 10, 50, 10],
  ['radians', { 2054: 9101 }, 0.5, 0.25, 90 / Math.PI, 45 / Math.PI],
  ['a unit of its own', { 2054: 32767, 2055: [Math.PI / 360] }, 50, 10, 25, 5],
  ['degrees from Paris, by its code', { 2051: 8903 }, 50, 10, 50, 12.337229],
  ['grads from Paris, by its longitude', { 2054: GRAD, 2061: [2.5969213] }, 50, 10, 45, 11.337229],
])('a user-defined projection has its origin in %s', async (_, more, lat, lon, north, west) => {
  const keys = { 1024: 1, 2048: 32767, 2057: [6378137], 2059: [298.257223563], 3072: 32767, 3075: 1, ...more };
  const doubles = [];
  const entries = Object.entries({ ...keys, 3080: [lon], 3081: [lat], 3092: [1] }).flatMap(([id, value]) =>
    Array.isArray(value) ? [id, 34736, 1, doubles.push(...value) - 1] : [id, 0, 1, value],
  );
  const moreTags = [
    [34735, 'short', [1, 1, 0, entries.length / 4, ...entries]],
    [34736, 'double', doubles],
  ];
  const { info } = await open(geoTiffOf({ west: 0, south: -10, east: 10, north: 0 }, 2, 2, () => 1, { moreTags }));
  expect(info.bounds).toMatchObject({ north: expect.closeTo(north, 5), west: expect.closeTo(west, 5) });
});

test('bits in reverse order are refused, not misread', async () => {
  const bytes = geoTiffOf(sector, 2, 2, () => 1, { moreTags: [[266, 'short', [2]]] });
  await expect(open(bytes)).rejects.toMatchObject({ code: 'unsupported' });
});

test('a linear unit overrides that of the EPSG code', async () => {
  const inMetres = { west: 400_000, south: 4_000_000, east: 401_000, north: 4_001_000 };
  const inFeet = Object.fromEntries(Object.entries(inMetres).map(([side, metres]) => [side, (metres * 3937) / 1200]));
  const infoOf = async (corners, unit) =>
    (await open(geoTiffOf(corners, 4, 4, () => 1, { epsg: 26912, geoKeys: { 3076: unit } }))).info;
  const [plain, overridden] = [await infoOf(inMetres, 9001), await infoOf(inFeet, 9003)];
  for (const side in plain.bounds) expect(overridden.bounds[side]).toBeCloseTo(plain.bounds[side], 9);
  expect([plain.warnings, overridden.warnings]).toEqual([[], [expect.stringContaining('another unit')]]);
});

test.each([
  [1033, 2.5, []],
  [9099, 250, [expect.stringContaining('EPSG:9099')]],
])('the vertical unit %i makes 250 into %d m', async (unit, metres, warnings) => {
  const { info } = await open(geoTiffOf(sector, 2, 2, () => 250, { geoKeys: { 4099: unit } }));
  expect([info.heights.max, info.warnings]).toEqual([metres, warnings]);
});
