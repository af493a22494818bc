import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.ts';
import { scratchFolder } from '../support/files.ts';
import { geoTiffOf } from '../support/geotiff.ts';
import { createViewer, look } from '../support/viewer.ts';

const folder = scratchFolder();
writeFileSync(
  join(folder, 'hills.tif'),
  geoTiffOf(
    { west: 10, south: 40, east: 10.4, north: 40.4 },
    200,
    200,
    (lat, lon) => 2000 + 600 * Math.sin(lat * 150) * Math.cos(lon * 120),
  ),
);
const openPage = useBrowser({ data: folder });

async function start(view = { lat: 40.2, lon: 10.2, range: 12_000, tilt: 35 }, pageOptions = {}) {
  const page = await createViewer(await openPage(pageOptions));
  await page.evaluate(async () => void (await viewer.open('/data/hills.tif')));
  await look(page, view);
  return page;
}

const pick = (page, x, y) => page.evaluate((pixel) => viewer.pick(...pixel), [x, y]);
const viewOf = (page) => page.evaluate(() => viewer.camera.view);

async function expectAt(page, position, x, y) {
  const pixel = await page.evaluate((place) => viewer.project(place), position);
  expect(Math.hypot(pixel.x - x, pixel.y - y)).toBeLessThan(1.5);
}

async function drag(page, from, to, button = 'left') {
  await page.mouse.move(...from);
  await page.mouse.down({ button });
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up({ button });
}

test('the mouse drags the grabbed point along, zooms to the cursor, and orbits', async () => {
  const page = await start();
  const grabbed = await pick(page, 120, 100);
  await drag(page, [120, 100], [300, 220]);
  await expectAt(page, grabbed, 300, 220);

  const before = await page.evaluate(() => viewer.camera.position.height);
  await page.mouse.wheel(0, -300);
  await page.waitForFunction((height) => viewer.camera.position.height < height * 0.8, before);
  await expectAt(page, grabbed, 300, 220);

  await drag(page, [200, 200], [300, 150], 'right');
  expect(await viewOf(page)).toMatchObject({ heading: expect.closeTo(30, 0), tilt: expect.closeTo(50, 0) });
});

test('a drag across the pole keeps the grabbed point under the cursor', async () => {
  const page = await start({ lat: -87, lon: 50, range: 2e6, tilt: 0 });
  const grabbed = await pick(page, 205, 270);
  await drag(page, [205, 270], [205, 40]);
  await expectAt(page, grabbed, 205, 40);
  expect(Math.abs((await viewOf(page)).lon - 50)).toBeGreaterThan(150);
});

test('zooming in without end stops above the ground', async () => {
  const page = await start({ lat: 40.2, lon: 10.2, range: 3000, tilt: 88 });
  await page.evaluate(() => {
    for (let turn = 0; turn < 40; turn++)
      viewer.canvas.dispatchEvent(new WheelEvent('wheel', { deltaY: -400, clientX: 200, clientY: 200 }));
  });
  await look(page);
  const clearance = await page.evaluate(() => {
    const eye = viewer.camera.position;
    const ground = viewer.tiles.map((tile) => tile.surfacePoint({ lat: eye.lat, lon: eye.lon })).find(Boolean);
    return ground ? eye.height - viewer.globe.toPosition(ground).height : eye.height - viewer.pick(200, 299).height;
  });
  expect(clearance > 0 && clearance < 20, `${clearance} m`).toBe(true);
});

test('one finger drags, two pinch and turn, and two side by side tilt', async () => {
  const page = await start(undefined, { hasTouch: true });
  const browser = await page.context().newCDPSession(page);
  const gesture = async (from, to) => {
    const send = (type, points) =>
      browser.send('Input.dispatchTouchEvent', { type, touchPoints: points.map(([x, y], id) => ({ x, y, id })) });
    await send('touchStart', from);
    for (const share of [0.25, 0.5, 1])
      await send(
        'touchMove',
        from.map(([x, y], finger) => [x + (to[finger][0] - x) * share, y + (to[finger][1] - y) * share]),
      );
    await send('touchEnd', []);
    await look(page);
  };
  const grabbed = await pick(page, 150, 120);
  await gesture([[150, 120]], [[200, 150]]);
  await expectAt(page, grabbed, 200, 150);

  const before = await page.evaluate(() => viewer.camera.position.height);
  await gesture(
    [
      [160, 150],
      [240, 150],
    ],
    [
      [200, 70],
      [200, 230],
    ],
  );
  await expectAt(page, grabbed, 200, 150);
  const after = await page.evaluate(() => viewer.camera.position.height);
  expect((after - grabbed.height) / (before - grabbed.height)).toBeCloseTo(0.5, 1);
  expect((await viewOf(page)).heading).toBeCloseTo(270, 0);

  await gesture(
    [
      [150, 200],
      [250, 200],
    ],
    [
      [150, 140],
      [250, 140],
    ],
  );
  expect((await viewOf(page)).tilt).toBeCloseTo(53, 0);
});

test('the keyboard moves, zooms, turns and tilts', async () => {
  const page = await start({ lat: 0, lon: 0, range: 1e6, tilt: 0 });
  for (const key of ['Tab', 'ArrowUp', 'ArrowRight', '+', 'Shift+ArrowUp', 'Shift+ArrowRight'])
    await page.keyboard.press(key);
  expect(await viewOf(page)).toMatchObject({
    lat: expect.closeTo(0.9, 1),
    lon: expect.closeTo(0.9, 1),
    range: 7e5,
    heading: 10,
    tilt: 5,
  });
  await page.keyboard.press('N');
  await expect.poll(() => viewOf(page), { timeout: 20_000 }).toMatchObject({ heading: 0, tilt: 0 });
});

test('flyTo passes through the air and arrives, unless it is interrupted', async () => {
  const page = await start();
  const flight = await page.evaluate(async () => {
    const ranges = [];
    viewer.camera.on('change', () => ranges.push(viewer.camera.range));
    const arrived = await viewer.camera.flyTo({ lat: -30, lon: 170, range: 5000, heading: 90 }, { duration: 2500 });
    const { view } = viewer.camera;
    const interrupted = viewer.camera.flyTo({ lat: 0, lon: 0 });
    viewer.camera.set({ tilt: 0 });
    return { arrived, view, highest: Math.max(...ranges), interrupted: await interrupted };
  });
  expect(flight).toMatchObject({
    arrived: true,
    interrupted: false,
    view: { lat: -30, lon: 170, range: 5000, heading: 90 },
  });
  expect(flight.highest).toBeGreaterThan(20_000);
});
