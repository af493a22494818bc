import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../../test/support/files.ts';
import { geoTiffOf, makeGeoTiff } from '../../../test/support/geotiff.ts';
import {
  mercatorValues,
  pngOf,
  ranged,
  startServer,
  terrainRgb,
  terrarium,
  tileIn,
} from '../../../test/support/server.ts';
import { openElevation } from '../../elevation/index.ts';

const folder = scratchFolder();
const slope = (lat, lon) => 20 * lat + 3 * lon;
const PLACES = [
  [42.5, 1.5],
  [-33.9, 151.2],
  [0, -70],
];

async function expectSlope(model, tolerance = 0.1) {
  for (const [lat, lon] of PLACES)
    expect(Math.abs((await model.sample(lat, lon)) - slope(lat, lon))).toBeLessThan(tolerance);
}

const encoded = (encode, size?) => (zoom, column, row) =>
  pngOf(mercatorValues(zoom, column, row, slope, size).map(encode));
const raw = (Values) => (zoom, column, row) =>
  Buffer.from(Values.from(mercatorValues(zoom, column, row, slope, 128)).buffer);
const tiff = (zoom, column, row) => {
  const values = mercatorValues(zoom, column, row, slope, 64);
  return makeGeoTiff({ width: 64, height: 64, pixel: (x, y) => values[y * 64 + x] });
};

describe('tile templates', () => {
  test.each([
    ['Terrarium', '/{z}/{x}/{y}.png#encoding=terrarium', encoded(terrarium), 0.1],
    ['Terrain-RGB at 512 px', '/{z}/{x}/{y}.png?key=1#Encoding=terrain-rgb', encoded(terrainRgb, 512), 0.1],
    [
      'TMS',
      '/{z}/{x}/{-y}.png#encoding=terrarium',
      (zoom, column, row) => encoded(terrarium)(zoom, column, 2 ** zoom - 1 - row),
      0.1,
    ],
    ['GeoTIFF', '/{z}/{x}/{y}.tif#', tiff, 0.1],
    ['BIL of floats', '/{z}/{x}/{y}.bil#', raw(Float32Array), 0.1],
    ['BIL of integers', '/{z}/{x}/{y}.bil#', raw(Int16Array), 1],
  ])('%s gives heights', async (_, path, tileAt, tolerance) => {
    const { url } = await startServer((address) => tileAt(...tileIn(address)));
    const model = await openElevation(
      `${url}${path}&maxzoom=6&attribution=<b>Survey</b> %26copy; %26%23169; %26%23xA9;`,
    );
    await expectSlope(model, tolerance);
    expect([model.credits, model.warnings]).toEqual([['Survey © © ©'], []]);
  });

  test('a server that refuses every tile is an error on opening, and one that refuses some is not', async () => {
    const { url } = await startServer((address) =>
      address.search && tileIn(address)[0] > 2 ? encoded(terrarium, 8)(...tileIn(address)) : { status: 401 },
    );
    const open = (query) => openElevation(`${url}/{z}/{x}/{y}.png${query}`, { encoding: 'terrarium' });
    await expect(open('')).rejects.toMatchObject({ code: 'network', message: expect.stringMatching(/answered 401/) });
    expect((await open('?key=1')).warnings).toEqual([]);
  });

  test.each([
    ['a passing fault', { status: 503, headers: { 'Retry-After': '0' } }, /on opening: .*answered 503/],
    ['no tile anywhere', { status: 404 }, /address may be wrong/],
  ])('%s is a warning on opening', async (_, answer, warning) => {
    const { url } = await startServer(() => answer);
    const model = await openElevation(`${url}/{z}/{x}/{y}.png`, { encoding: 'terrarium' });
    expect(model.warnings).toEqual([expect.stringMatching(warning)]);
  });

  test('quadkeys are spelled as Bing documents them', async () => {
    const { url, requests } = await startServer(() => undefined);
    await (await openElevation(`${url}/{q}`, { encoding: 'terrarium', minZoom: 3, maxZoom: 3 })).sample(-50, -20);
    expect(requests.at(-1).url).toBe('/213');
  });

  test.each([4, 256])('tiles of %d pixels that start at a high zoom are not asked for from afar', async (size) => {
    const { url, requests } = await startServer(() => Buffer.alloc(size * size * 2, 1));
    const model = await openElevation(`${url}/{z}/{x}/{y}.bil#minzoom=5&maxzoom=5`);
    const sector = { west: -170, south: -80, east: 170, north: 80 };
    await model.sampleGrid({ sector, columns: 8, rows: 8 }, new Float32Array(64));
    // That one asked what kind of tiles there are.
    expect(requests.length).toBe(1);
    expect(await model.sample(10, 10)).toBe(257);
  });

  test.each([
    [{ minZoom: 9, maxZoom: 3 }, /lowest zoom, 9, is above its highest, 3/],
    [{ maxZoom: 1e9 }, /from 0 to 30, not 1000000000/],
    [{ minZoom: 1.5 }, /whole number from 0 to 30, not 1.5/],
  ])('refuses the zooms %j', async (options, message) => {
    const { url } = await startServer(() => undefined);
    await expect(openElevation(`${url}/{z}/{x}/{y}.bil`, options)).rejects.toThrow(message);
  });

  test('a 404 means no tile there: a coarser zoom answers, or nothing does', async () => {
    const { url, requests } = await startServer((address) => {
      const [zoom, column, row] = tileIn(address);
      return zoom >= 1 && zoom <= 5 && column >= 2 ** zoom / 2 ? encoded(terrarium)(zoom, column, row) : undefined;
    });
    const model = await openElevation(`${url}/terrarium/{z}/{x}/{y}.png`);
    expect(await model.sample(42.5, 1.5)).toBeCloseTo(slope(42.5, 1.5), 1);
    expect(await model.sample(42.5, -90)).toBeNaN();
    // The first request only asked what kind of tiles there are.
    expect(new Set(requests.slice(1).map((request) => request.url)).size).toBe(requests.length - 1);
    expect(model.warnings).toEqual([expect.stringContaining('going by its address')]);
  });

  test('an answer is never taken from a coarser zoom because the server failed', async () => {
    const { url } = await startServer((address) =>
      tileIn(address)[0] < 3 ? encoded(terrarium)(...tileIn(address)) : '<html><body>Sign in</body></html>',
    );
    const model = await openElevation(`${url}/{z}/{x}/{y}.png`, { encoding: 'terrarium' });
    await expect(model.sample(1, 1)).rejects.toMatchObject({
      code: 'network',
      message: expect.stringMatching(/^127.0.0.1:\d+\/\{z\}\/\{x\}\/\{y\}.png: .*web page/),
    });
  });

  test.each([
    ['/{z}/{x}/{y}.png', /#encoding=terrarium/],
    ['/{z}/{x}/{y}.png?key={key}', /\{key\} in its address/],
    ['/{z}/{x}.png', /needs \{z\}, \{x\} and \{y\}/],
    ['/{z}/{x}/{y}.png#zoom=3', /"zoom" is not one of encoding/],
  ])('%s is refused with advice', async (path, advice) => {
    const { url } = await startServer(() => pngOf(Array(4).fill([1, 2, 3])));
    await expect(openElevation(url + path)).rejects.toThrow(advice);
  });
});

describe('WMS', () => {
  /** Answers in GeoTIFF, and is strict about the order of axes and the names of parameters. */
  const wms =
    (version) =>
    ({ searchParams: query }) => {
      if (query.get('REQUEST') === 'GetCapabilities') {
        const layers = ['dem', 'photo'].map((name) => `<Layer><Name>${name}</Name></Layer>`).join('');
        return `<WMS_Capabilities version="${version}"><Capability><Request><GetMap><Format>image/png</Format><Format>image/tiff</Format></GetMap></Request>
        <Layer><CRS>EPSG:4326</CRS><Attribution><Title>Survey</Title></Attribution>${layers}</Layer></Capability></WMS_Capabilities>`;
      }
      const isRight =
        query.get(version === '1.3.0' ? 'CRS' : 'SRS') === 'EPSG:4326' &&
        query.get('FORMAT') === 'image/tiff' &&
        query.get('map') === 'a b';
      if (!isRight)
        return '<ServiceExceptionReport><ServiceException code="x">\n Wrong\n request </ServiceException></ServiceExceptionReport>';
      const [a, b, c, d] = query.get('BBOX').split(',').map(Number);
      return geoTiffOf(
        version === '1.3.0' ? { south: a, west: b, north: c, east: d } : { west: a, south: b, east: c, north: d },
        512,
        512,
        slope,
      );
    };

  test.each(['1.1.1', '1.3.0'])('%s that serves float32 GeoTIFF works as terrain', async (version) => {
    const { url } = await startServer(wms(version));
    const model = await openElevation(`${url}/wms?map=a+b&service=WMS&layers=dem#maxzoom=2`);
    await expectSlope(model, 0.01);
    expect(model.credits).toEqual(['Survey']);
  });

  test('gives no height outside its bounds, where a server sends zeros', async () => {
    const box = '<LatLonBoundingBox minx="10" miny="40" maxx="11" maxy="41"/>';
    const { url } = await startServer(({ searchParams: query }) => {
      if (query.get('REQUEST') === 'GetCapabilities')
        return `<WMT_MS_Capabilities version="1.1.1"><Capability><Layer><Name>dem</Name><SRS>EPSG:4326</SRS>${box}</Layer></Capability></WMT_MS_Capabilities>`;
      const [west, south, east, north] = query.get('BBOX').split(',').map(Number);
      return geoTiffOf({ west, south, east, north }, 512, 512, (_, lon) => (lon < 11 ? 1500 : 0));
    });
    const model = await openElevation(`${url}/wms?SERVICE=WMS&LAYERS=dem#maxzoom=10`);
    expect([await model.sample(40.5, 10.99995), await model.sample(40.5, 11.0006)]).toEqual([1500, Number.NaN]);
  });

  test('lists its layers when none is chosen, and quotes an exception', async () => {
    const { url } = await startServer(wms('1.3.0'));
    await expect(openElevation(`${url}/wms?SERVICE=WMS`)).rejects.toThrow(/#layer=NAME.*dem, photo/);
    await expect(openElevation(`${url}/wms?SERVICE=WMS#layer=dem`)).rejects.toThrow(
      'the server reports "Wrong request".',
    );
  });
});

describe('a file on a server', () => {
  const sector = { west: 0, south: 40, east: 4, north: 44 };
  const file = geoTiffOf(sector, 600, 600, slope, { tile: 256 });
  const large = geoTiffOf(sector, 5120, 5120, slope, {
    tile: 256,
    hasTile: (column, row) => column === 7 || row === 7,
  });

  test('is read in part, even when Content-Range is hidden', async () => {
    let sent = 0;
    const { url } = await startServer((_, request) => {
      const { headers: _hidden, ...answer } = ranged(large, request);
      if (request.method === 'GET') sent += answer.body.length;
      return answer;
    });
    const model = await openElevation(`${url}/dem.tif`);
    sent = 0;
    expect(await model.sample(42.5, 1.5)).toBeCloseTo(slope(42.5, 1.5), 2);
    expect(sent).toBeLessThan(large.length / 5);
  });

  test('is taken whole, with a warning, from a server that ignores Range', async () => {
    const { url, requests } = await startServer(() => file);
    const model = await openElevation(`${url}/dem.tif`);
    expect(await model.sample(42.5, 1.5)).toBeCloseTo(slope(42.5, 1.5), 2);
    expect([requests.length, model.warnings]).toEqual([
      1,
      [expect.stringMatching(/^dem.tif: the server ignores range requests/)],
    ]);
  });

  test('is never mixed from two versions', async () => {
    let count = 0;
    const { url } = await startServer((_, request) => ranged(file, request, { ETag: count++ < 2 ? '"a"' : '"b"' }));
    await expect(openElevation(`${url}/dem.tif`)).rejects.toThrow(/changed on the server/);
  });

  test('comes from the cache while the server is away', async () => {
    const server = await startServer((_, request) => ranged(file, request, { ETag: '"a"' }));
    const open = (options = {}) => openElevation(`${server.url}/dem.tif`, { cache: join(folder, 'file'), ...options });
    await open();
    const count = server.requests.length;
    await open();
    expect(server.requests).toHaveLength(count + 1);
    server.close();
    expect(await (await open({ networkEnabled: false })).sample(42.5, 1.5)).toBeCloseTo(slope(42.5, 1.5), 2);
  });
});

test('the cache outlives a model, obeys the network switch and the expiry time, and tells what it holds', async () => {
  let height = 100;
  const { url, requests } = await startServer(() => pngOf(Array(256 * 256).fill(terrarium(height))));
  const cache = join(folder, 'tiles');
  const open = () => openElevation(`${url}/{z}/{x}/{y}.png`, { cache, encoding: 'terrarium', maxZoom: 4 });
  const row = { west: 1, south: 1, east: 89, north: 20 };
  const first = await open();
  expect(await first.localAvailability(row)).toBe(0);

  await first.sample(10, 10);
  const count = requests.length;

  height = 200;
  const second = await open();
  expect(await second.sample(10, 10)).toBe(100);
  expect(await second.localAvailability(row)).toBe(1 / 4);
  expect(await second.localAvailability(row, 1e6)).toBe(1);
  second.networkEnabled = false;
  await expect(second.sample(-50, -100)).rejects.toThrow(/network is switched off/);
  expect(requests).toHaveLength(count);

  await setTimeout(5);
  Object.assign(second, { networkEnabled: true, expiryTime: Date.now() });
  expect(await second.sample(10, 10)).toBe(200);

  height = 300;
  for (const name of readdirSync(cache)) writeFileSync(join(cache, name), '\x01damaged');
  expect(await (await open()).sample(10, 10)).toBe(300);
});
