import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { serve } from '../support/cli.ts';
import { scratchFolder } from '../support/files.ts';
import { geoTiffOf } from '../support/geotiff.ts';
import {
  box,
  button,
  colorAt,
  DESKTOP,
  eventually,
  expectAccessible,
  factsIn,
  numberIn,
  open,
  pixelOf,
  useViewerPage,
} from '../support/page.ts';
import { expectColor } from '../support/viewer.ts';

const { openPage, visit } = useViewerPage();
const plateau = geoTiffOf({ west: -71, south: -31, east: -70, north: -30 }, 8, 8, () => 1234.5);
const readout = (page) => page.getByRole('status', { name: 'Under the cursor' }).textContent();
const view = (page) => page.evaluate(() => viewer.camera.view);

test('view shows its files at a slant, with the place and height under the cursor', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'my dem #1.tif'), plateau);
  const { url } = await serve(['view', '--no-earth', '--no-shading', '--offline', 'my dem #1.tif', 'gone.tif'], {
    cwd: folder,
  });
  const page = await openPage({ ...DESKTOP, url });
  await page.evaluate(() => window.rendered.then(() => viewer.idle()));
  await page.mouse.move(500, 320);
  await eventually(() => readout(page)).toMatch(/^30\.\d{5}° S, 70\.50000° W · 1234\.5 m$/);
  expect((await view(page)).tilt).toBeGreaterThan(30);
  expect(await page.getByRole('log').textContent()).toMatch(/^gone\.tif: no such file/);
  await button(page, 'Dismiss').click();
  await eventually(() => page.getByRole('log').textContent()).toBe('');

  await page.getByRole('button', { name: /^my dem/ }).click();
  expect((await factsIn(page.getByRole('list', { name: 'Elevation' }))).Heights).toBe('1,235 to 1,235 m');
  await page.getByRole('checkbox', { name: 'Show my dem #1.tif' }).uncheck();
  await page.mouse.move(500, 320);
  await eventually(() => readout(page)).toMatch(/no height$/);
  await button(page, 'Remove').click();

  // Which leaves the empty page.
  await page.getByRole('heading', { name: 'Put your own data on the globe' }).waitFor();
  await expectAccessible(page);
  await button(page, 'Try the sample terrain').click();
  await eventually(async () => (await view(page)).lon).toBeCloseTo(-84.25, 1);
});

test('layers are ordered, faded, hidden, styled, framed and removed, and each has its warnings', async () => {
  const page = await visit();
  const solid = (fill, east) => box(0, 0, east, 1, { fill, kind: '#00ff00' });
  await open(page, {
    'red.geojson': solid('#ff0000', 1),
    'blue.geojson': solid('#0000ff', 3),
    'wells.csv': 'lat,lon\n0.9,2.9\n95,2\n',
  });
  const names = () => page.getByRole('list', { name: 'Layers' }).locator('.name .clipped').allTextContents();
  const overlap = () => colorAt(page, { lat: 0.5, lon: 0.5 });
  const strongest = async () => {
    const color = await overlap();
    return ['red', 'green', 'blue'][color.indexOf(Math.max(...color))];
  };
  expect(await names()).toEqual(['wells.csv', 'blue.geojson', 'red.geojson']);
  expect(await strongest()).toBe('blue');

  await page.getByRole('button', { name: 'wells.csv 1 warning' }).click();
  expect(await page.getByRole('list', { name: 'Warnings' }).textContent()).toMatch(/(row|line) 3/i);
  expect(await page.getByRole('log').textContent()).toBe('');
  await expectAccessible(page);
  await button(page, 'Remove').click();

  await button(page, 'red.geojson').click();
  await button(page, 'Move up').press('Enter');
  await button(page, 'Move down').press('Enter');
  await page.keyboard.press('Shift+Tab');
  await page.keyboard.press('Enter');
  expect(await names()).toEqual(['red.geojson', 'blue.geojson']);
  expect(await strongest()).toBe('red');
  await page.getByLabel('Colour by').selectOption('kind');
  expect(await strongest()).toBe('green');
  await page.getByRole('slider', { name: 'Opacity' }).fill('0');
  const faded = await overlap();
  await page.getByRole('slider', { name: 'Opacity' }).fill('100');
  await page.getByRole('checkbox', { name: 'Show red.geojson' }).uncheck();
  expectColor(await overlap(), faded, 0);
  expect(await strongest()).toBe('blue');

  await button(page, 'Zoom to red.geojson').click();
  expect((await view(page)).lon).toBeCloseTo(0.5, 3);
  await button(page, 'red.geojson').click();
  await button(page, 'blue.geojson')
    .locator('..')
    .dragTo(button(page, 'red.geojson'), { sourcePosition: { x: 5, y: 5 } });
  expect(await names()).toEqual(['blue.geojson', 'red.geojson']);
});

test('a name that is HTML stays text in the list, the search, the properties and the messages', async () => {
  const html = '<img src=x onerror=alert(1)>';
  const page = await visit();
  const files = {
    [`${html}.geojson`]: JSON.stringify(box(10, 10, 12, 12, { name: html, [html]: html })),
    [`${html}.tif`]: '',
  };
  await page.evaluate((texts) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of Object.entries(texts)) dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
  }, files);
  await page.getByRole('log').getByText(`${html}.tif: the file is empty.`).waitFor();
  await button(page, `${html}.geojson`).click();
  expect(await page.getByLabel('Labels').locator('option').allTextContents()).toContain(html);

  const { x, y } = await pixelOf(page, { lat: 11, lon: 11 });
  await page.mouse.click(x, y);
  const properties = page.getByRole('region', { name: 'Properties' });
  expect(await factsIn(properties)).toEqual({ name: html, [html]: html });
  expect(await properties.getByRole('heading').textContent()).toBe(html);
  await page.getByRole('combobox', { name: 'Search' }).fill('<img');
  await page.getByRole('option', { name: `${html} ${html}.geojson` }).waitFor();
  expect(await page.locator('img').count()).toBe(0);
  await expectAccessible(page);
});

test('text that is dropped on the search box is left for the browser to put there', async () => {
  const page = await visit();
  const isLeftAlone = await page.getByRole('combobox', { name: 'Search' }).evaluate(async (input) => {
    const drop = (...item) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(...item);
      return input.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    };
    // The page listens once it has been painted.
    while (drop(new File([], 'empty.tif'))) await new Promise(requestAnimationFrame);
    return drop('46.56, 7.96', 'text/plain');
  });
  expect(isLeftAlone).toBe(true);
});

test('the keyboard alone searches, moves the map, picks a feature and works the performance panel', async () => {
  const page = await visit();
  await open(page, {
    'towns.csv': 'name,lat,lon,people\nBad Zürich,10,20,5\nZürich,47.37,8.54,430000\nBern,46.95,7.45,1',
  });
  await page.keyboard.press('/');
  await page.keyboard.type('zuri');
  await eventually(() => page.getByRole('option').allTextContents()).toEqual([
    'Zürichtowns.csv',
    'Bad Zürichtowns.csv',
  ]);
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  const properties = page.getByRole('region', { name: 'Properties' });
  expect((await factsIn(properties)).people).toBe('5');
  expect(await view(page)).toMatchObject({ lat: 10, lon: 20 });

  await page.keyboard.press('/');
  await page.keyboard.type(`46°57'N 7°27'E\n`);
  await properties.getByText('46.95000° N, 7.45000° E').waitFor();
  await page.keyboard.press('Escape');
  await properties.waitFor({ state: 'detached' });
  await page.evaluate(() => viewer.idle());
  await page.keyboard.press('Enter');
  expect((await factsIn(properties)).name).toBe('Bern');
  await page.keyboard.press('ArrowUp');
  expect((await view(page)).lat).toBeGreaterThan(46.95);

  for (const key of ['Tab', 'Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  await page.getByRole('region', { name: 'Map' }).waitFor();
  await page.keyboard.press('/');
  await page.keyboard.type('Atlantis');
  await page.getByText('No such name in your files.').waitFor();
  await page.keyboard.press('Escape');

  await page.evaluate(() => viewer.idle());
  await button(page, 'Performance').press('Enter');
  const panel = page.getByRole('region', { name: 'Performance' });
  const { drawCalls, triangles, tiles } = await page.evaluate(() => viewer.stats);
  const facts = await factsIn(panel);
  expect([facts['Draw calls'], facts.Triangles, facts['Tiles drawn']].map(numberIn)).toEqual([
    drawCalls,
    triangles,
    tiles,
  ]);
  expect(facts['GPU memory']).toMatch(/^\d+\.\d MiB$/);
  const inked = await panel
    .getByRole('figure', { name: 'Atlas page 1' })
    .locator('canvas')
    .evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((alpha, at) => at % 4 === 3 && alpha > 0).length;
    });
  expect(inked).toBeGreaterThan(20);

  await panel.getByLabel('Wireframe').press('Space');
  await panel.getByLabel('Freeze culling').press('Space');
  expect(await page.evaluate(() => viewer.debug)).toEqual({ wireframe: true, freeze: true });
  await expectAccessible(page);
});

test('the map takes a projection, exaggeration and sun, and the compass and scale bar tell the truth', async () => {
  const page = await visit({ hash: '#at=60,10,100000,90,0' });
  await page.evaluate(() => viewer.idle());
  const needle = () => page.locator('.compass').evaluate(({ style }) => Number.parseFloat(style.rotate));
  await eventually(needle).toBe(-90);
  await button(page, 'Turn north up').click();
  await eventually(needle).toBe(0);
  await button(page, 'Zoom in').click();
  expect((await view(page)).range).toBe(50_000);

  await button(page, 'Map').click();
  // At 60° this map is stretched twofold across, and a degree of longitude is 55.8 km long.
  await page.getByLabel('Projection').selectOption('Equirectangular');
  const [west, east] = [await pixelOf(page, { lat: 60, lon: 9.5 }), await pixelOf(page, { lat: 60, lon: 10.5 })];
  const scale = page.getByRole('img', { name: /^Scale: \d+ km$/ });
  const barRatio = async () =>
    numberIn(await scale.textContent()) / (await scale.locator('i').boundingBox()).width / (55.8 / (east.x - west.x));
  await eventually(barRatio).toBeCloseTo(1, 2);

  // On a map of the north pole, meridians run in to its middle.
  await page.getByLabel('Projection').selectOption('UPS north');
  await eventually(needle).toBeCloseTo(-10, 2);
  await page.getByLabel('Projection').selectOption('Other…');
  await page.getByLabel('EPSG code or PROJ string').fill('nonsense');
  await button(page, 'Use').click();
  await page.getByRole('alert').getByText('"nonsense" is not a known projection').waitFor();
  await page.getByLabel('EPSG code or PROJ string').fill('3035');
  await button(page, 'Use').click();
  await eventually(() => page.getByLabel('Projection', { exact: true }).inputValue()).toBe('EPSG:3035');

  await page.getByRole('slider', { name: 'Exaggeration' }).press('ArrowRight');
  for (const name of ['Shading', 'Graticule', 'Set the sun']) await page.getByRole('checkbox', { name }).check();
  await page.getByRole('slider', { name: 'Direction' }).fill('90');
  await page.getByRole('slider', { name: 'Altitude' }).fill('20');
  await button(page, 'Tilt').click();
  expect(
    await page.evaluate(() => [viewer.exaggeration, viewer.sun, viewer.layers.at(0).kind, viewer.camera.tilt]),
  ).toEqual([1.5, { azimuth: 90, altitude: 20 }, 'graticule', 60]);
  await expectAccessible(page);
});

test('on a phone nothing overflows, and the sheet makes way for the map', async () => {
  const viewport = { width: 360, height: 640 };
  const page = await visit({ viewport, hasTouch: true });
  const overflowing = () =>
    page.evaluate(() =>
      [...document.querySelectorAll('#panels :is(button, input, select, dd)')]
        .filter((element) => {
          const { left, right, top, bottom } = element.getBoundingClientRect();
          return left < 0 || top < 0 || right > innerWidth || bottom > innerHeight;
        })
        .map(({ outerHTML }) => outerHTML),
    );
  expect(await overflowing()).toEqual([]);
  await open(page, { 'a plateau with a name that is far too long for one line.tif': plateau });
  await page.getByRole('region', { name: 'Layers' }).waitFor({ state: 'detached' });
  await button(page, 'Tools').tap();
  await button(page, 'Line of sight').tap();
  await page.getByRole('region', { name: 'Tools' }).waitFor({ state: 'detached' });
  for (const x of [140, 220]) await page.touchscreen.tap(x, 320);
  await page.getByText(/^Hidden\./).waitFor();
  expect(await overflowing()).toEqual([]);
  await expectAccessible(page);
  await button(page, 'Layers').tap();
  expect(await overflowing()).toEqual([]);
});

test('without WebGL2 the page says so', async () => {
  const page = await openPage();
  await page.addInitScript(() => {
    HTMLCanvasElement.prototype.getContext = () => null;
  });
  await page.goto(`${page.url()}some/where/`);
  expect(await page.getByRole('alert').textContent()).toMatch(
    /This browser has no WebGL2\. Turn on hardware acceleration/,
  );
});
