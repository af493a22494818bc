import { Document, NodeIO } from '@gltf-transform/core';
import { expect, test } from 'vitest';
import {
  button,
  choose,
  download,
  eventually,
  expectAccessible,
  factsIn,
  open,
  pixelOf,
  search,
  useViewerPage,
} from '../support/page.ts';
import { look } from '../support/viewer.ts';

const { visit } = useViewerPage();

const kml = (content) => `<kml xmlns="http://www.opengis.net/kml/2.2"><Document>${content}</Document></kml>`;
const point = (name, lon, more = '') =>
  `<Placemark><name>${name}</name>${more}<Point><coordinates>${lon},10</coordinates></Point></Placemark>`;
const folder = (name, listStyle, ...children) =>
  `<Folder><name>${name}</name><open>1</open><Style><ListStyle><listItemType>${listStyle}</listItemType></ListStyle></Style>${children.join('')}</Folder>`;
const item = (page, name) => page.getByRole('treeitem', { name, exact: true });
const ticked = (page) => page.getByRole('treeitem', { checked: true }).allTextContents();

test('the KML tree follows list styles, opens balloons and keeps HTML names as text, and time has a slider', async () => {
  const html = '<img src=x onerror=alert(1)>';
  const when = (year) => `<TimeStamp><when>${year}-01-01T00:00:00Z</when></TimeStamp>`;
  const page = await visit();
  await open(page, {
    'sites.kml': kml(
      folder('Either', 'radioFolder', point('Left', 1), point('Right', 2, '<visibility>0</visibility>')) +
        folder('Sealed', 'checkHideChildren', point('Early', 3, when(2000)), point('Late', 4, when(2020))) +
        folder('Heavy', 'checkOffOnly', point(`<![CDATA[${html}]]>`, 5, '<description>A well</description>')),
    ),
  });
  const shownAt = async (lon) => {
    const { x, y } = await pixelOf(page, { lat: 10, lon });
    return page.evaluate(([left, top]) => viewer.pickFeature(left, top - 4)?.properties.name, [x, y]);
  };
  expect(await page.getByRole('treeitem').allTextContents()).toEqual([
    'Either',
    'Left',
    'Right',
    'Sealed',
    'Heavy',
    html,
  ]);
  await item(page, 'Right').locator('.tick').click();
  expect(await ticked(page)).toEqual(['Either', 'Right', 'Sealed', 'Heavy', html]);
  expect([await shownAt(1), await shownAt(2)]).toEqual([undefined, 'Right']);
  for (const key of ['End', 'ArrowLeft', ' ', ' ']) await page.keyboard.press(key);
  expect(await ticked(page)).toEqual(['Either', 'Right', 'Sealed']);

  const time = page.getByRole('region', { name: 'Time' });
  await time.getByRole('slider', { name: 'Until' }).fill('100');
  expect(await time.locator('p').textContent()).toMatch(/^1 Jan 2000\s–\s31 Dec 2009$/);
  expect([await shownAt(3), await shownAt(4)]).toEqual(['Early', undefined]);
  await button(page, 'Play').click();
  await eventually(() => page.evaluate(() => viewer.time.start)).toBeGreaterThan(Date.UTC(2000, 1));
  await button(page, 'All times').click();
  expect([await shownAt(3), await shownAt(4)]).toEqual(['Early', 'Late']);

  await item(page, html).click();
  await page.getByRole('dialog', { name: html }).waitFor();
  expect(await page.evaluate(() => viewer.camera.lon)).toBeCloseTo(5);
  for (const frame of page.frames()) expect(await frame.locator('img').count()).toBe(0);
  await expectAccessible(page);
});

test('a tree of 50,000 entries puts only a screenful in the page, and shows what a search finds', async () => {
  const page = await visit();
  const wells = Array.from({ length: 50_000 }, (_, at) =>
    point(`Well ${at + 1}`, at / 1000, '<visibility>0</visibility>'),
  );
  await open(page, { 'wells.kml': kml(`<Folder><name>Wells</name>${wells.join('')}</Folder><Folder/>`) });
  const tree = page.getByRole('tree');
  await tree.press('ArrowRight');
  await tree.press('End');
  expect(await item(page, 'Well 50000').getAttribute('aria-posinset')).toBe('50000');
  await tree.evaluate((element) => element.scrollTo(0, element.scrollHeight / 2));
  await item(page, 'Well 25002').waitFor();
  expect(await page.getByRole('treeitem').count()).toBeLessThan(30);

  await search(page, 'well 31416');
  await item(page, 'Well 31416').waitFor();
  expect(await tree.getAttribute('aria-activedescendant')).toBe(await item(page, 'Well 31416').getAttribute('id'));
  expect(await page.evaluate(() => viewer.camera.lon)).toBeCloseTo(31.415, 5);
});

/** Two red walls, 2 m wide and 6 m apart, that face south. */
function twoWalls() {
  const document = new Document();
  const corners = Float32Array.of(-1, 0, 0, 1, 0, 0, 1, 2, 0, -1, 0, 0, 1, 2, 0, -1, 2, 0);
  const positions = document.createAccessor().setType('VEC3').setArray(corners).setBuffer(document.createBuffer());
  const red = document.createMaterial().setBaseColorFactor([1, 0, 0, 1]);
  const wall = document
    .createMesh()
    .addPrimitive(document.createPrimitive().setAttribute('POSITION', positions).setMaterial(red));
  const scene = document.createScene();
  for (const [name, z] of Object.entries({ front: 0, back: -6 }))
    scene.addChild(document.createNode(name).setMesh(wall).setTranslation([0, 0, z]));
  return new NodeIO().writeBinary(document);
}

test('a model is orbited and walked through by itself, and then placed on the globe', async () => {
  const page = await visit();
  const files = { 'walls.glb': await twoWalls() };
  await open(page, files);
  const camera = () => page.evaluate(() => ({ ...viewer.localCamera.view, heading: viewer.localCamera.heading }));
  const before = await camera();
  await button(page, 'Orbit').click();
  await page.evaluate('viewer.idle()');
  await page.keyboard.press('ArrowLeft');
  expect((await camera()).target).toEqual(before.target);
  expect((await camera()).heading).not.toBeCloseTo(before.heading);
  await button(page, 'Walk').click();
  // The controls for walking take over a moment later. A key that is held repeats, as it does here.
  await page.evaluate('viewer.idle()');
  await eventually(async () => {
    await page.keyboard.down('w');
    return (await camera()).target[2];
  }).toBeLessThan(before.target[2] - 0.1);
  await page.keyboard.up('w');

  await button(page, 'Performance').click();
  await page.evaluate(() => viewer.localCamera.set({ eye: [0, 1, -3], target: [0, 1, -6] }));
  await eventually(() => factsIn(page.getByRole('region', { name: 'Performance' }))).toMatchObject({
    'Objects drawn': '1',
    'Outside the view': '1',
  });
  await page.mouse.click(500, 300);
  await page.getByRole('region', { name: 'Properties' }).getByRole('heading', { name: 'back' }).waitFor();

  await button(page, 'Layers').click();
  await button(page, 'walls.glb').click();
  await expectAccessible(page);
  await button(page, 'Place on the globe…').click();
  await search(page, '48.858, 2.294');
  await page.getByLabel('Heading').fill('30');
  await page.keyboard.press('Enter');
  await button(page, 'Close tool').click();
  expect(await page.evaluate(() => [viewer.world, viewer.layers.at(0).placements[0]])).toMatchObject([
    'globe',
    { position: { lat: 48.858, lon: 2.294 }, heading: 30 },
  ]);
  const placed = await look(page);
  expect(placed.data.some((red, at) => at % 3 === 0 && red > 200 && placed.data[at + 1] < 60)).toBe(true);

  await button(page, 'Tools').click();
  const saved = await download(page, 'Save view');
  const other = await visit();
  await open(other, { ...files, 'view.terrella.json': saved });
  expect((await look(other)).data.equals(placed.data)).toBe(true);
});

test('of two saved views, the first opens and the second is named', async () => {
  const page = await visit();
  const viewAt = (lat) => ({ format: 'terrella-view', version: 1, earth: false, camera: { lat, lon: 5, range: 1e6 } });
  await choose(page, { 'a.json': viewAt(10), 'b.json': viewAt(20) });
  await page.getByText('b.json: only one saved view').first().waitFor();
  await expect.poll(() => page.evaluate(() => viewer.camera.lat), { timeout: 30_000 }).toBe(10);
});
