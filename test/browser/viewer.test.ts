import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openElevation } from 'terrella/elevation';
import { describe, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.ts';
import { scratchFolder } from '../support/files.ts';
import { geoTiffOf, makeGeoTiff } from '../support/geotiff.ts';
import { createViewer, expectColor, look, SPACE } from '../support/viewer.ts';

const folder = scratchFolder();
const sector = { west: 10, south: 40, east: 10.4, north: 40.4 };
const hills = (lat, lon) => 2000 + 400 * Math.sin(lat * 150) * Math.cos(lon * 120);
const solid = (color, area = sector) => geoTiffOf(area, 8, 8, () => color);
const files = {
  'hills.tif': geoTiffOf(sector, 400, 400, hills),
  'red.tif': solid([255, 0, 0]),
  'blue.tif': solid([0, 0, 255]),
  'veil.tif': solid([255, 255, 255, 128], { west: 9, south: 39, east: 12, north: 42 }),
  'cut.tif': solid([0, 255, 0]).subarray(0, 400),
  // Four metres wide: black to the west of 9° E, and white to the east.
  'ruler.tif': makeGeoTiff({
    width: 400,
    height: 8,
    epsg: 32632,
    sector: { west: 499_998, east: 500_002, south: 4_999_990, north: 5_000_010 },
    pixel: (column) => Array(3).fill(column < 200 ? 0 : 255),
  }),
};
for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);

const openPage = useBrowser({ data: folder });
const start = async (options?, pageOptions?) => createViewer(await openPage(pageOptions), options);
const open = (page, ...names) =>
  page.evaluate(async (all) => void (await viewer.open(all.map((name) => `/data/${name}`))), names);
const overHills = { lat: 40.2, lon: 10.2, range: 9000, tilt: 60 };

test('the built-in Earth shows sea, desert and ice in their places, and loads only when wanted', async () => {
  const page = await openPage();
  const requested = [];
  page.context().on('request', (request) => requested.push(request.url()));
  await look(await createViewer(page));
  expect(requested.filter((url) => url.includes('earth-'))).toEqual([]);
  await page.evaluate(() => Object.assign(viewer, { earth: true, shading: true }) && undefined);
  const colorAt = async (lat, lon) => (await look(page, { lat, lon, range: 9e6 })).middle;
  const [sea, desert, ice] = [await colorAt(0, -140), await colorAt(22, 25), await colorAt(-90, 0)];
  expect(sea[2]).toBeGreaterThan(sea[0] + 50);
  expect(desert[0]).toBeGreaterThan(desert[2] + 20);
  expect(Math.min(...ice)).toBeGreaterThan(200);
});

describe('terrain', () => {
  test('is framed when it opens, coloured by height, shaded, and drawn in two calls with the sky', async () => {
    const page = await start({ shading: true });
    await open(page, 'hills.tif');
    expect(await page.evaluate(() => viewer.camera.view)).toMatchObject({
      lat: expect.closeTo(40.2, 2),
      lon: expect.closeTo(10.2, 2),
    });
    const picture = await look(page, { ...overHills, tilt: 80 });
    const colors = new Set(Array.from({ length: 400 }, (_, x) => picture.at(x, 220).join()));
    expect(colors.size).toBeGreaterThan(100);
    expect(picture.at(200, 2)[2]).toBeGreaterThan(200);
    expect(await page.evaluate(() => viewer.stats)).toMatchObject({ drawCalls: 2, pending: 0 });
  });

  test('has one height at a place: from any camera, under any exaggeration, and from Node', async () => {
    const page = await start();
    await open(page, 'hills.tif');
    const inNode = await (await openElevation(join(folder, 'hills.tif'))).sample(40.21, 10.19);
    expect(inNode).toBeCloseTo(hills(40.21, 10.19), -1);
    for (const [range, exaggeration] of [
      [2e7, 1],
      [300, 1],
      [300, 5],
    ]) {
      await page.evaluate((value) => void Object.assign(viewer, { exaggeration: value }), exaggeration);
      await look(page, { lat: 40.21, lon: 10.19, range });
      expect(await page.evaluate(() => viewer.elevation.sample(40.21, 10.19))).toBe(inNode);
    }
    const { picked, eye } = await page.evaluate(() => ({
      picked: viewer.pickMany([{ x: 200, y: 150 }]),
      eye: viewer.camera.position,
    }));
    expect(picked).toEqual([
      { lat: expect.closeTo(40.21, 6), lon: expect.closeTo(10.19, 6), height: expect.closeTo(inNode, -0.5) },
    ]);
    expect(eye.height).toBeCloseTo(5 * picked[0].height + 300, 1);
  });

  test('has no cracks, and no skirts show through half-transparent imagery', async () => {
    const page = await start({ heightColors: false });
    await open(page, 'hills.tif', 'veil.tif');
    for (const view of [overHills, { ...overHills, range: 1500, heading: 133, tilt: 50 }]) {
      const picture = await look(page, view);
      expect(await page.evaluate(() => new Set(viewer.tiles.map((tile) => tile.level)).size)).toBeGreaterThan(1);
      const colors = new Set(Array.from({ length: 400 * 280 }, (_, at) => picture.at(at % 400, 20 + at / 400).join()));
      expect([...colors]).toHaveLength(1);
      expectColor(picture.middle, [162, 166, 171]);
    }
  });

  test('from 2 m above the ground, steps of 1 mm shake nothing', async () => {
    const page = await start({ projection: 'globe' });
    await open(page, 'ruler.tif');
    const [lat, lon] = [45.153477183, 9];
    const edges = [];
    for (let step = 0; step < 12; step++) {
      const picture = await look(page, { lat, lon: lon + step / 78_635_000, range: 2 });
      // The edge between black and white lies as far from the right as the row is white.
      edges.push(Array.from({ length: 400 }, (_, x) => picture.at(x, 150)[0] / 255).reduce((a, b) => a + b));
    }
    const pixelsPerMillimetre = 150 / Math.tan(Math.PI / 8) / 2000;
    for (const [step, edge] of edges.entries())
      expect(Math.abs(edge - edges[0] - step * pixelsPerMillimetre)).toBeLessThan(0.1);
    expect(edges[0]).toBeCloseTo(200, -0.5);
  });

  test('has no specks where its triangles are seen edge on, with antialiasing', async () => {
    const page = await start({ shading: true, antialias: true }, { viewport: { width: 600, height: 100 } });
    const specks = [];
    for (const range of [300, 3000, 30_000]) {
      for (const heading of [10, 100, 230]) {
        const { data } = await look(page, { lat: 43, lon: 1.5, range, heading, tilt: 82 });
        // Bare ground, haze and sky all rise from red to blue, and so must any blend of them.
        for (let at = 0; at < data.length; at += 3) {
          const [red, green, blue] = data.subarray(at, at + 3);
          if (red > green || green > blue) specks.push([red, green, blue]);
        }
      }
    }
    expect(specks).toEqual([]);
  });

  test('stays within a small budget by drawing less detail', async () => {
    const page = await start(
      { memoryBudget: 2 ** 24, detail: 8, shading: true },
      { viewport: { width: 300, height: 200 } },
    );
    await open(page, 'hills.tif', 'veil.tif');
    const picture = await look(page, overHills);
    expect(await page.evaluate(() => viewer.stats.gpuBytes)).toBeLessThanOrEqual(2 ** 24);
    for (let x = 0; x < 300; x += 10) expect(Math.min(...picture.at(x, 150))).toBeGreaterThan(60);
  });

  test('has debug views of triangles, tile edges, bounds and ids, and can be frozen', async () => {
    const page = await start();
    await open(page, 'hills.tif');
    await look(page, overHills);
    const shots = new Set();
    for (const name of ['none', 'wireframe', 'tileEdges', 'bounds', 'tileIds']) {
      await page.evaluate((option) => Object.assign(viewer, { debug: { [option]: true } }).idle(), name);
      shots.add((await page.screenshot()).toString('base64'));
    }
    expect(shots.size).toBe(5);
    await page.evaluate(() => void Object.assign(viewer, { debug: { freeze: true } }));
    expectColor((await look(page, { lat: -40, lon: -100, range: 1e6, tilt: 0 })).middle, SPACE);
  });
});

test('imagery layers follow their order, opacity and visibility, however many there are', async () => {
  const page = await start();
  await open(page, 'red.tif', 'blue.tif');
  const after = async (change) => {
    await page.evaluate(change);
    return (await look(page)).middle;
  };
  expectColor((await look(page)).middle, [0, 0, 255]);
  expectColor(await after(() => void Object.assign(viewer.layers.at(1), { opacity: 0.25 })), [191, 0, 64]);
  expectColor(await after(() => void viewer.layers.add(viewer.layers.at(0))), [255, 0, 0]);
  expectColor(await after(() => void Object.assign(viewer.layers.at(1), { visible: false })), [52, 57, 129]);
  await after(async () => {
    viewer.layers.at(0).dispose();
    viewer.layers.at(0).visible = true;
    for (const layer of (await viewer.open(Array(24).fill('/data/blue.tif'))).layers) layer.opacity = 0.05;
  });
  expectColor((await look(page)).middle, [255 * 0.95 ** 24, 0, 255 * (1 - 0.95 ** 24)]);
  expect(await page.evaluate(() => [viewer.layers.length, viewer.stats.drawCalls])).toEqual([25, 1]);
});

test('a bad file is named, and the others still open', async () => {
  const page = await start();
  await open(page, 'cut.tif', 'red.tif', 'missing.tif');
  expectColor((await look(page)).middle, [255, 0, 0]);
  expect(await page.evaluate(() => notices)).toEqual([
    expect.stringMatching(/^cut.tif: .*truncated/),
    expect.stringMatching(/^missing.tif: .*404/),
  ]);
  const failure = await page.evaluate(() =>
    viewer
      .open(new File([], 'none.tif'))
      .catch((error) => [error instanceof terrella.TerrellaError, error.code, error.message]),
  );
  expect(failure).toEqual([true, 'invalid-data', 'none.tif: the file is empty.']);
});

test('a still scene draws no frames', async () => {
  const page = await start({ earth: true, shading: true });
  await open(page, 'hills.tif');
  await look(page, overHills);
  const counts = await page.evaluate(async () => {
    let draws = 0;
    const { drawElementsInstanced } = WebGL2RenderingContext.prototype;
    WebGL2RenderingContext.prototype.drawElementsInstanced = function (...args) {
      draws++;
      drawElementsInstanced.apply(this, args);
    };
    await new Promise((resolve) => setTimeout(resolve, 1000));
    const whileStill = draws;
    viewer.redraw();
    return [whileStill, draws, viewer.stats.drawCalls];
  });
  expect(counts).toEqual([0, 2, 2]);
});

test('follows the size of its element at high density', async () => {
  const page = await start({}, { deviceScaleFactor: 2, viewport: { width: 200, height: 150 } });
  await open(page, 'red.tif');
  expect(await look(page)).toMatchObject({ width: 400, height: 300, middle: [255, 0, 0] });
  await page.setViewportSize({ width: 120, height: 160 });
  await page.waitForFunction(() => viewer.canvas.width === 240 && viewer.canvas.height === 320);
  expect(await page.evaluate(() => viewer.pick(60, 80).lon)).toBeCloseTo(10.2, 4);
});

test('several viewers share a page, and dispose frees canvas, context and workers', async () => {
  const page = await start();
  await open(page, 'red.tif');
  const outcome = await page.evaluate(async () => {
    const element = document.body.appendChild(document.createElement('div'));
    let last = null;
    // More than a browser allows at once, so a leaked context would cost the first viewer its own.
    for (let count = 0; count < 18; count++) {
      last = new terrella.Viewer(element, { earth: count === 0 });
      if (count < 2) last.open('/data/hills.tif').catch(() => {});
      if (count === 1) await last.idle();
      last.dispose();
    }
    await last.idle();
    last.redraw();
    const code = await last.open('/data/red.tif').catch((error) => error.code);
    return [
      element.childElementCount,
      last.stats.gpuBytes,
      code,
      last.canvas.getContext('webgl2').isContextLost(),
      viewer.canvas.getContext('webgl2').isContextLost(),
    ];
  });
  expect(outcome).toEqual([0, 0, 'disposed', true, false]);
  expectColor((await look(page)).middle, [255, 0, 0]);
  await page.evaluate(() => viewer.dispose());
  await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(0);
});

describe('a lost context', () => {
  const lose = (page, restores) =>
    page.evaluate(async (byHand) => {
      const extension = viewer.canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
      const lost = new Promise((resolve) =>
        viewer.canvas.addEventListener('webglcontextlost', () => setTimeout(resolve), { once: true }),
      );
      extension.loseContext();
      viewer.redraw();
      await lost;
      viewer.redraw();
      viewer.pick(10, 10);
      viewer.layers.remove(viewer.layers.add(new terrella.GraticuleLayer()));
      if (byHand) extension.restoreContext();
    }, restores);

  test('gives the same picture again, whether lost at rest, at start-up or while tiles load', async () => {
    const first = await start({ shading: true });
    await open(first, 'hills.tif', 'veil.tif');
    const before = await look(first, overHills);
    await lose(first, true);
    expect((await look(first)).data.equals(before.data)).toBe(true);

    const second = await start({ shading: true });
    await lose(second, true);
    await open(second, 'hills.tif', 'veil.tif');
    await second.evaluate((view) => viewer.camera.set(view), overHills);
    await second.waitForFunction(() => viewer.stats.pending > 0 || viewer.stats.tiles > 9);
    await lose(second, false);
    expect((await look(second)).data.equals(before.data)).toBe(true);
  });
});
