import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.ts';
import { geoTiffOf, makeGeoTiff } from '../support/geotiff.ts';
import { mercatorValues, pngOf, ranged, startServer, terrarium, tileIn } from '../support/server.ts';
import { createViewer, expectColor, look } from '../support/viewer.ts';

const openPage = useBrowser();
const [RED, GREEN] = [
  [200, 0, 0],
  [0, 200, 0],
];
const [coarseTile, fineTile] = await Promise.all([RED, GREEN].map((color) => pngOf(Array(256 * 256).fill(color))));
const closeUp = { lat: 20, lon: 20, range: 400_000 };

async function start(source, options = {}, view = closeUp) {
  const page = await createViewer(await openPage({ viewport: { width: 200, height: 150 } }));
  await page.evaluate(
    async ([data, settings, destination]) => {
      viewer.camera.set(destination);
      await viewer.open(data, settings);
    },
    [source, options, view],
  );
  return page;
}

/** Waits without touching the viewer, which has to recover by itself. */
async function expectRecovery(page) {
  const middle = () =>
    page.evaluate(() => {
      viewer.redraw();
      const [gl, pixel] = [viewer.canvas.getContext('webgl2'), new Uint8Array(4)];
      gl.readPixels(100, 75, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
      return [...pixel.subarray(0, 3)];
    });
  await expect.poll(middle, { timeout: 90_000, interval: 300 }).toEqual(GREEN);
}

test('a tile server that fails gives a coarser picture and one warning, and then recovers', async () => {
  const faults = [
    ['stalls', () => new Promise(() => {}), /sent nothing for 3 s/],
    ['answers 429', () => ({ status: 429, headers: { 'Retry-After': '0' } }), /429 \(too many requests\)/],
    ['answers 500', () => ({ status: 500 }), /answered 500/],
    ['sends a page with status 200', () => '<!DOCTYPE html><title>Sign in</title>', /web page/],
    [
      'sends an exception with status 200',
      () =>
        '<?xml version="1.0"?><ServiceExceptionReport><ServiceException>Disk full</ServiceException></ServiceExceptionReport>',
      /reports "Disk full"/,
    ],
  ];
  const check = async ([name, fault, cause]) => {
    let isBroken = true;
    const { url } = await startServer((address) =>
      tileIn(address)[0] < 6 ? coarseTile : isBroken ? fault() : fineTile,
    );
    const page = await start(`${url}/{z}/{x}/{y}.png`, { timeout: 3000, maxZoom: 6 });
    expectColor((await look(page)).middle, RED, 2, name);
    isBroken = false;
    await expectRecovery(page);
    expect(await page.evaluate(() => notices), name).toEqual([
      expect.stringMatching(new RegExp(`^127.0.0.1.*${cause.source}.*Coarser data`)),
    ]);
  };
  // Side by side, since each mostly waits.
  await Promise.all(faults.map(check));
});

test('a server that stops answering ranges of a huge file gives a coarser picture and one warning, and then recovers', async () => {
  const sector = { west: 19, south: 19, east: 21, north: 21 };
  const small = geoTiffOf(sector, 256, 256, () => GREEN);
  // The pixels are moved past what is worth downloading whole, and a red overview comes from beside the file.
  const gap = 140 * 2 ** 20;
  const pixelsAt = small.length - 256 * 256 * 3;
  const huge = Buffer.alloc(small.length + gap);
  small.copy(huge, 0, 0, pixelsAt);
  small.copy(huge, pixelsAt + gap, pixelsAt);
  huge.writeUInt32LE(pixelsAt + gap, huge.indexOf(Buffer.of(0x11, 1, 4, 0)) + 8);
  const overview = makeGeoTiff({ width: 64, height: 64, pixel: () => RED });
  let knowsRanges = false;
  const { url } = await startServer(({ pathname }, request) =>
    pathname.endsWith('.ovr') ? overview : knowsRanges ? ranged(huge, request) : huge,
  );

  const page = await start([`${url}/huge.tif`, `${url}/huge.tif.ovr`], {}, { ...closeUp, range: 100_000 });
  expectColor((await look(page)).middle, RED);
  knowsRanges = true;
  await expectRecovery(page);
  expect(await page.evaluate(() => notices)).toEqual([
    expect.stringMatching(/^huge.tif: the server ignores range requests/),
  ]);
});

test('requests for a view that has been left are cancelled', async () => {
  const { url, requests } = await startServer((address) =>
    tileIn(address)[0] < 6 ? coarseTile : new Promise(() => {}),
  );
  const page = await start(`${url}/{z}/{x}/{y}.png`, { timeout: 600_000 });
  const open = () =>
    requests.filter((request) => Number(request.url.split('/')[1]) >= 6 && !request.socket.destroyed).length;
  await expect.poll(open, { timeout: 60_000 }).toBeGreaterThan(0);
  await look(page, { range: 3e7 });
  await expect.poll(open, { timeout: 60_000 }).toBe(0);
  expect(await page.evaluate(() => notices)).toEqual([]);
});

test('terrain tiles are drawn and sampled, their credit shows as text, and the cache serves a later viewer', async () => {
  const server = await startServer((address) =>
    pngOf(mercatorValues(...tileIn(address), (lat) => 100 * lat).map(terrarium)),
  );
  const source = `${server.url}/{z}/{x}/{y}.png#encoding=terrarium&maxzoom=3`;
  const page = await start(source, { cache: 'tiles', attribution: 'Heights &lt;img src=x&gt;' });
  await look(page);
  expect(await page.evaluate(() => viewer.pick(100, 75).height)).toBeCloseTo(2000, 0);
  expect(await page.evaluate(() => viewer.elevation.sample(20, 20))).toBeCloseTo(2000, 1);
  expect(await page.locator('body').innerText()).toBe('Heights <img src=x>');

  const count = server.requests.length;
  const later = await page.evaluate(async (data) => {
    const [model] = (await viewer.open(data, { cache: 'tiles', networkEnabled: false })).elevation;
    return [
      await model.sample(20, 20),
      await model.localAvailability({ west: 19, south: 19, east: 21, north: 21 }),
      await model.localAvailability({ west: -99, south: -60, east: -98, north: -59 }),
    ];
  }, source);
  expect([...later, server.requests.length]).toEqual([expect.closeTo(2000, 1), 1, 0, count]);
});

test('Mercator tiles and an EPSG:3413 raster line up on the globe and in UPS', async () => {
  const { url } = await startServer((address) =>
    pngOf(mercatorValues(...tileIn(address), (_, lon) => (lon > 45 && lon < 135 ? [255, 0, 0] : [0, 0, 0]))),
  );
  const raster = makeGeoTiff({
    width: 200,
    height: 200,
    epsg: 3413,
    sector: { west: -2e6, south: -2e6, east: 2e6, north: 2e6 },
    pixel: (column, row) => [0, column >= 100 && row < 100 ? 255 : 0, 0, 128],
  });
  const files = await startServer(() => raster);
  const page = await start(
    [`${url}/{z}/{x}/{y}.png#maxzoom=3`, `${files.url}/arctic.tif`],
    {},
    { lat: 80, lon: 45, range: 1e6 },
  );
  for (const projection of ['globe', 'ups:north']) {
    await page.evaluate((name) => void Object.assign(viewer, { projection: name }), projection);
    const picture = await look(page);
    const pixels = await page.evaluate(() => [44, 46].map((lon) => viewer.project({ lat: 80, lon })));
    expectColor(picture.at(pixels[0].x, pixels[0].y), [0, 0, 0]);
    expectColor(picture.at(pixels[1].x, pixels[1].y), [127, 128, 0]);
  }
});

test('a close view of a folder of many files reads few of them', async () => {
  const tile = (column, row) =>
    geoTiffOf({ west: column, south: row, east: column + 1, north: row + 1 }, 300, 300, () => 500);
  const sample = tile(0, 0);
  const { url, requests } = await startServer(({ pathname }, request) => {
    const [column, row] = pathname.match(/\d+/g).map(Number);
    // Only the headers differ, and making 400 whole files would be slow.
    const header = geoTiffOf({ west: column, south: row, east: column + 1, north: row + 1 }, 300, 300, () => 500, {
      hasTile: () => false,
    });
    const file = Buffer.from(sample);
    header.copy(file, header.length - 104, header.length - 104);
    return ranged(file, request, { 'Access-Control-Expose-Headers': '*' });
  });
  const sources = Array.from(
    { length: 400 },
    (_, index) => `${url}/${10 + (index % 20)}_${10 + Math.floor(index / 20)}.tif`,
  );
  const page = await start(sources, {}, { lat: 20.5, lon: 20.5, range: 30_000 });
  await look(page);
  expect(await page.evaluate(() => [viewer.elevation.models.length, viewer.pick(100, 75).height])).toEqual([1, 500]);
  const read = new Set(
    requests.filter(({ headers }) => !headers.range.startsWith('bytes=0-')).map((request) => request.url),
  );
  expect(read.size).toBeLessThan(80);
});

test('a file that is stored with Content-Encoding is read whole', async () => {
  const sector = { west: 10, south: 10, east: 30, north: 30 };
  const packed = gzipSync(makeGeoTiff({ width: 300, height: 300, sector, pixel: () => GREEN }));
  const { url } = await startServer((_, request) => ranged(packed, request, { 'Content-Encoding': 'gzip' }));
  expectColor((await look(await start(`${url}/photo.tif`))).middle, GREEN);
});
