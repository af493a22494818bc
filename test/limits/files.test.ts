import { mkdirSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { readPoints } from '../../src/cli/answers/points.ts';
import { contours, openElevation, viewshed } from '../../src/elevation/index.ts';
import { Features } from '../../src/features/features.ts';
import { openFeatures } from '../../src/features/index.ts';
import { ShapeIndex } from '../../src/features/shapes/shape-index.ts';
import { buildShapeTile } from '../../src/features/shapes/shape-tile.ts';
import { openFile, toFileRef } from '../../src/io/file-ref.ts';
import { HttpClient } from '../../src/io/http/http-client.ts';
import { PersistentCache } from '../../src/io/http/persistent-cache.ts';
import { checkTileOptions } from '../../src/pipeline/tiling/tile-plan.ts';
import { readDirectories } from '../../src/raster/formats/geotiff/directories.ts';
import { decodeTile } from '../../src/raster/services/decode-tile.ts';
import { zipOf } from '../fuzz/exercise.ts';
import { scratchFolder } from '../support/files.ts';
import { geoTiffOf, makeGeoTiff } from '../support/geotiff.ts';
import { openFiles } from '../support/rasters.ts';
import { startServer } from '../support/server.ts';
import { expectRefusal, slowTest, sourceOf, sparseFile } from './support.ts';

const folder = scratchFolder();
const [MIB, GIB] = [2 ** 20, 2 ** 30];
const sector = { west: 10, south: 40, east: 11, north: 41 };
const grid = (width, height) => `ncols ${width}\nnrows ${height}\nxllcorner 0\nyllcorner 0\ncellsize 0.001\n1`;

describe('files', () => {
  test('a zip entry has up to 1 GiB', async () => {
    const zip = Buffer.from(zipOf({ 'a.asc': grid(1, 1) }));
    zip.writeUInt32LE(GIB + 1, zip.indexOf('PK\x01\x02') + 24);
    await expectRefusal(() => openFiles({ 'a.zip': zip }), /limit is 1073741824/);
  });

  test('archives nest up to three deep', async () => {
    const nested = (depth) => (depth === 0 ? zipOf({ 'a.asc': grid(1, 1) }) : zipOf({ 'a.zip': nested(depth - 1) }));
    expect((await openFiles({ 'a.zip': nested(2) })).info.format).toBe('ASCII grid');
    await expect(openElevation({ name: 'a.zip', data: nested(3) })).rejects.toThrow(/^a.zip.*archives nest/);
  });

  test('a sidecar has up to 16 MiB', async () => {
    writeFileSync(join(folder, 'placed.asc'), grid(1, 1));
    sparseFile(folder, 'placed.prj', 16 * MIB + 1);
    await expectRefusal(() => openElevation(join(folder, 'placed.asc')), /placed.prj.*limit is 16777216/);
  });

  slowTest('a folder has up to 100,000 files', async () => {
    mkdirSync(join(folder, 'many'));
    for (let count = 0; count <= 100_000; count++) writeFileSync(join(folder, 'many', String(count)), '');
    await expectRefusal(() => openElevation(join(folder, 'many')), /over 100000 files/);
  });
});

describe('rasters', () => {
  const tiff = (width, height) => {
    const moreTags = [256, 257, 278].map((tag) => [tag, 'long', [tag === 256 ? width : height]]);
    return {
      'a.tif': makeGeoTiff({ width: 1, height: 1, pixel: () => 1, moreTags: [...moreTags, [259, 'short', [8]]] }),
    };
  };

  test('a GeoTIFF has up to 16 million pixels a side, and 67 million in a strip', async () => {
    await expectRefusal(() => openFiles(tiff(2 ** 24 + 1, 1)), /16777216 pixels a side/);
    await expectRefusal(() => openFiles(tiff(8192, 8193)), /pieces of 8192 × 8193/);
  });

  test('a grid has up to 16 million pixels a side', async () => {
    await expect(openElevation(sourceOf('a.asc', grid(2 ** 24 + 1, 1)))).rejects.toThrow(/from 1 to 16777216/);
  });

  test('the first 64 directories of a TIFF are read', async () => {
    // Each has no tags, and names the next.
    const data = Buffer.alloc(8 + 6 * 65);
    data.write('II*\0\x08', 'latin1');
    for (let at = 8; at + 6 < data.length; at += 6) data.writeUInt32LE(at + 6, at + 2);
    expect(await readDirectories(await openFile(toFileRef({ name: 'a.tif', data })))).toHaveLength(64);
  });

  test('tiles are made up to zoom 24', () => {
    checkTileOptions({ maxZoom: 24 });
    expect(() => checkTileOptions({ maxZoom: 25 })).toThrow(/24/);
  });

  test('an ASCII grid has up to 134 million cells and 1 GiB', async () => {
    await expectRefusal(() => openElevation(sourceOf('a.asc', grid(2 ** 14, 2 ** 13 + 1))), /134217728 cells/);
    await expectRefusal(() => openElevation(sparseFile(folder, 'a.asc', GIB + 1, grid(9, 9))), /limit is 1073741824/);
  });

  test('a plain image has up to 268 million pixels, and a tile 4096 a side', async () => {
    const png = await sharp({ create: { width: 4097, height: 4096, channels: 3, background: 'red' } })
      .png({ compressionLevel: 1 })
      .toBuffer();
    await expect(decodeTile(png, 'tile', {})).rejects.toThrow(/larger than 16777216 pixels/);
    png.writeUInt32BE(65_537, 16);
    await expectRefusal(() => openFiles({ 'a.png': png }), /268435456 pixels/);
  });
});

describe('servers', () => {
  test('one answer has up to 64 MiB', async () => {
    const { url } = await startServer(() => Buffer.alloc(64 * MIB + 1));
    await expect(new HttpClient('server').get(url, () => 0)).rejects.toThrow(/sent over 67108864 bytes/);
  });

  test('of a file over 128 MiB from a server that ignores Range, the first 32 MiB are used', async () => {
    const { url } = await startServer(() => ({
      headers: { 'Content-Length': 128 * MIB + 1 },
      body: Buffer.alloc(128 * MIB + 1, 7),
    }));
    const source = await openFile(toFileRef(`${url}/a.tif`), new HttpClient('a.tif'));
    expect([...(await source.read(32 * MIB - 1, 1))]).toEqual([7]);
    await expect(source.read(32 * MIB, 1)).rejects.toThrow(/ignores range requests/);
  });

  test('a request is made up to four times', async () => {
    const { url, requests } = await startServer(() => ({ status: 503 }));
    await expect(new HttpClient('server').get(url, () => 0)).rejects.toMatchObject({ code: 'network' });
    expect(requests).toHaveLength(4);
  });

  slowTest('a server may be silent for 15 s', async () => {
    const { url } = await startServer(() => new Promise(() => {}));
    await expect(new HttpClient('server').get(url, () => 0)).rejects.toThrow(/sent nothing for 15 s/);
  });

  test('a cache folder is trimmed to 2 GiB, oldest first', async () => {
    const cache = join(folder, 'cache');
    mkdirSync(cache);
    for (const age of [1, 2]) utimesSync(sparseFile(cache, `${String(age).repeat(64)}.entry`, GIB), 9 - age, 9 - age);
    await new PersistentCache(cache).set('key', { bytes: new Uint8Array(1), status: 200, storedAt: 0, staleAt: 0 });
    expect(readdirSync(cache).map((name) => name.slice(0, 9))).toSatisfy(
      (names) => names.length === 2 && names.includes('111111111') && !names.includes('222222222'),
    );
  });
});

describe('features', () => {
  test.each([
    ['a.csv', 500 * MIB],
    ['a.shp', GIB],
  ])('%s has up to %i bytes', async (name, limit) => {
    await expectRefusal(() => openFeatures(sparseFile(folder, name, limit + 1)), `limit is ${limit}`);
  });

  test('a table for `elevation --points` has up to 256 MiB', async () => {
    await expectRefusal(() => readPoints(sparseFile(folder, 'points.csv', 256 * MIB + 1), {}), /limit is 268435456/);
  });

  test('a file has up to 65,536 property names', async () => {
    const properties = Object.fromEntries(Array.from({ length: 65_537 }, (_, index) => [`p${index}`, 1]));
    const feature = JSON.stringify({ type: 'Feature', geometry: null, properties });
    await expectRefusal(() => openFeatures(sourceOf('a.geojson', feature)), /over 65536 property names/);
  });

  test('a tile takes no more lines once it has 221,184 vertices of them', () => {
    const zigzag = Array.from({ length: 100 }, (_, at) => [10.1 + at / 200, 40.5 + (at % 2) / 100]);
    const features = Array(2500).fill({ type: 'Feature', geometry: { type: 'LineString', coordinates: zigzag } });
    const { geometry } = Features.fromGeoJson({ type: 'FeatureCollection', features }).data;
    const style = { fill: [0], stroke: [0xffffffff], width: [1], height: [Number.NaN], altitude: [0], extrude: [0] };
    const { lines } = buildShapeTile(new ShapeIndex(geometry, 'straight'), style, { sector, columns: 256, rows: 256 });
    expect(lines.features.length).toSatisfy((count) => count >= 221_184 && count < 225_000);
  });

  slowTest('a GeoJSON feature has up to 268 million characters', async () => {
    const path = sparseFile(folder, 'a.geojson', 257 * MIB, '{"type":"Feature","id":"');
    await expectRefusal(() => openFeatures(path), /over 268435456 characters/);
  });

  slowTest('a table has up to 134 million cells', async () => {
    const header = Array.from({ length: 8192 }, (_, index) => `c${index}`);
    const table = `lat,lon,${header}\n${'1,2\n'.repeat(16_400)}`;
    await expectRefusal(() => openFeatures(sourceOf('a.csv', table)), /over 134217728 cells/);
  });
});

describe('analysis', () => {
  const open = (size, heightAt, area = sector) =>
    openElevation({ name: 'a.tif', data: geoTiffOf(area, size, size, heightAt) });

  test('a viewshed reaches 2,000 km, from up to 1,000 km above the ground', async () => {
    const [model, place] = [await open(4, () => 0), { lat: 40.5, lon: 10.5 }];
    await expect(viewshed(model, place, { radius: 2e6 + 1 })).rejects.toThrow(/2000000/);
    await expect(viewshed(model, { ...place, height: 1e6 + 1 }, { radius: 9 })).rejects.toThrow(/1000000/);
  });

  test('an exact viewshed has up to 16 million cells', async () => {
    const data = geoTiffOf(sector, 8192, 8192, () => 0, {
      tile: 64,
      hasTile: (column, row) => column === 64 && row === 64,
    });
    const model = await openElevation({ name: 'a.tif', data });
    const ask = () => viewshed(model, { lat: 40.499, lon: 10.501 }, { radius: 30_000, method: 'exact' });
    await expectRefusal(ask, /limit is 16,777,216/);
  });

  slowTest('contours have up to 16 million vertices', async () => {
    const model = await open(300, (lat, lon) => ((Math.floor(lat * 300) + Math.floor(lon * 300)) % 2) * 1000);
    await expectRefusal(() => contours(model, { interval: 5 }), /over 16,777,216 vertices/);
  });
});
