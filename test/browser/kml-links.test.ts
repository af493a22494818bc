import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { around, edges, folder, kml, link, patch, placemark, point, region } from '../kml/documents.ts';
import { BLUE, colorsAt, GREEN, openKml, picture, RED, smallViewer, treeOf, YELLOW } from '../kml/opening.ts';
import { useBrowser } from '../support/browser.ts';
import { startServer } from '../support/server.ts';
import { look } from '../support/viewer.ts';

const openPage = useBrowser();
const document = (name, body) => kml(`<Document id="${name}"><name>${name}</name>${body}</Document>`);
const pathsOf = ({ requests }) => requests.map(({ url }) => url);
const serve = (files) => startServer(({ pathname }) => files[pathname.slice(1)]);

test('a four-level super-overlay loads only what the view needs, and frees what leaves it', async () => {
  const colors = [RED, GREEN, BLUE, YELLOW];
  const pictures = await Promise.all(colors.map((color) => picture([[color]], 4)));
  const sectorOf = (level, x, y) => around(((x + 0.5) * 8) / 2 ** level, ((y + 0.5) * 8) / 2 ** level, 4 / 2 ** level);
  const gate = (...tile) => region(sectorOf(...tile), { minLodPixels: 64 });
  const server = await startServer(({ pathname }) => {
    const [level, x, y] = pathname.match(/\d+/g).map(Number);
    if (pathname.endsWith('.png')) return pictures[level];
    const children =
      level < 3 ? [0, 1, 2, 3].map((child) => [level + 1, 2 * x + (child & 1), 2 * y + (child >> 1)]) : [];
    return document(
      'tile',
      `${gate(level, x, y)}${children.map((tile) => link(`/${tile.join('/')}.kml`, gate(...tile), '<viewRefreshMode>onRegion</viewRefreshMode>')).join('')}
      <GroundOverlay><drawOrder>${level}</drawOrder><Icon><href>${y}.png</href></Icon><LatLonBox>${edges(sectorOf(level, x, y))}</LatLonBox></GroundOverlay>`,
    );
  });
  const files = (level) => pathsOf(server).filter((path) => path.startsWith(`/${level}/`) && path.endsWith('.kml'));
  const page = await smallViewer(openPage, { projection: 'equirectangular' });
  await page.evaluate('viewer.camera.set({ lat: 4.5, lon: 4.5, range: 2e6 })');
  await openKml(page, `${server.url}/0/0/0.kml`);

  expect((await look(page)).middle).toEqual(RED);
  expect(pathsOf(server)).toEqual(['/0/0/0.kml', '/0/0/0.png']);
  expect((await look(page, { range: 1e6 })).middle).toEqual(GREEN);
  expect([1, 2, 3].map((level) => files(level).length)).toEqual([4, 0, 0]);
  expect((await look(page, { range: 50_000 })).middle).toEqual(YELLOW);
  expect([files(2), files(3)]).toEqual([['/2/2/2.kml'], ['/3/4/4.kml']]);

  for (const [lon, lat] of [
    [1, 1],
    [7, 1],
    [7, 7],
    [1, 7],
    [3, 3],
    [5, 3],
    [4.5, 4.5],
  ])
    await look(page, { lon, lat });
  const loaded = await page.evaluate(() => {
    const count = (feature) =>
      Array.from({ length: feature.childCount }, (_, index) => count(feature.childAt(index))).reduce(
        (a, b) => a + b,
        Number(feature.childCount > 0),
      );
    return count(layer.root);
  });
  // The four in view, and sixteen to spare.
  expect([files(3).length > 24, loaded <= 20, (await look(page)).middle]).toEqual([true, true, YELLOW]);
  expect(await page.evaluate('notices')).toEqual([]);
});

test('of 1,000 links behind regions only the active are asked for, a few at a time', async () => {
  const cells = Array.from({ length: 1000 }, (_, index) => [index % 40, Math.floor(index / 40)]);
  let [running, most] = [0, 0];
  const server = await startServer(async ({ pathname }) => {
    if (pathname === '/all.kml')
      return document(
        'all',
        cells
          .map(([lon, lat]) => link(`${lon}_${lat}.kml`, region(around(lon, lat, 0.2), { minLodPixels: 8 })))
          .join(''),
      );
    most = Math.max(most, ++running);
    await new Promise((resolve) => setTimeout(resolve, 20));
    running--;
    return document('cell', placemark('p'));
  });
  const page = await smallViewer(openPage, { projection: 'equirectangular' });
  await openKml(page, `${server.url}/all.kml`);
  await look(page);
  expect(pathsOf(server)).toEqual(['/all.kml']);
  // This shows 2.48° to each side, and 1.86° up and down.
  await look(page, { lon: 20, lat: 12, range: 500_000 });
  const inView = cells.filter(([lon, lat]) => Math.abs(lon - 20) - 0.2 < 2.48 && Math.abs(lat - 12) - 0.2 < 1.86);
  expect(pathsOf(server).slice(1).sort()).toEqual(inView.map(([lon, lat]) => `/${lon}_${lat}.kml`).sort());
  expect(most).toBeLessThanOrEqual(4);
});

test('a file of nothing but links shows them, and says why not of the others', async () => {
  const named = (name, href, rest = '') => link(href, `<name>${name}</name>${rest}`);
  const server = await serve({
    'root.kml': document(
      'root',
      named('good', 'a/good') +
        named('gone', 'gone.kml') +
        named('page', 'page') +
        named('loop', 'loop.kml') +
        named('off', 'off.kml', '<visibility>0</visibility>'),
    ),
    'a/good': document('inner', named('deeper', '../last.kml')),
    'last.kml': kml(placemark('patch', patch(around(50, 20, 1), 'ff0000ff'))),
    page: '<html><body>Log in</body></html>',
    'loop.kml': document('loop', named('back', 'root.kml')),
    'off.kml': kml(placemark('late')),
  });
  const page = await smallViewer(openPage);
  await openKml(page, `${server.url}/root.kml`);
  expect((await look(page)).middle).toEqual(RED);
  expect(await treeOf(page)).toEqual({
    root: [{ good: [{ deeper: ['patch'] }] }, 'gone', 'page', { loop: ['back'] }, 'off'],
  });
  expect((await page.evaluate('notices')).sort()).toEqual([
    expect.stringContaining('a web page'),
    expect.stringMatching(/^gone.kml: .*404/),
    expect.stringContaining('in a circle'),
  ]);
  await page.evaluate("layer.visibility = { '4/0': true }");
  await look(page);
  expect(
    await page.evaluate("layer.search('late').map(({ path, visible, parent }) => [path, visible, parent.name])"),
  ).toEqual([['4/0', true, 'off']]);
});

test('links without end are cut off', async () => {
  const server = await startServer(({ pathname }) =>
    document('d', link(`${Number.parseInt(pathname.slice(1), 10) + 1}.kml`)),
  );
  const page = await smallViewer(openPage);
  await openKml(page, `${server.url}/0.kml`);
  await look(page);
  expect([server.requests.length, await page.evaluate('notices')]).toEqual([
    65,
    [expect.stringContaining('64.kml: links lead more than 64 files deep.')],
  ]);
});

test('links are asked again on an interval, on expiry and when the camera stops, past any cache', async () => {
  const counts = { interval: 0, expiry: 0, stop: 0 };
  const server = await startServer(({ pathname }) => {
    const name = pathname.slice(1);
    if (name === 'root.kml')
      return document(
        'root',
        link('interval', '', '<refreshMode>onInterval</refreshMode><refreshInterval>0.3</refreshInterval>') +
          link('expiry', '', '<refreshMode>onExpire</refreshMode>') +
          link(
            'stop',
            '',
            '<viewRefreshMode>onStop</viewRefreshMode><viewRefreshTime>0.1</viewRefreshTime><viewFormat>lon=[lookatLon]</viewFormat>',
          ),
      );
    const expires =
      name === 'expiry' && counts.expiry === 0 ? `<expires>${new Date(Date.now() + 300).toISOString()}</expires>` : '';
    const control = `<NetworkLinkControl><cookie>seen=${++counts[name]}</cookie>${expires}<linkName>${name} ${counts[name]}</linkName></NetworkLinkControl>`;
    return { body: kml(control + placemark('p')), headers: { 'Cache-Control': 'max-age=1000' } };
  });
  const page = await smallViewer(openPage);
  await page.evaluate('viewer.camera.set({ lon: 7 })');
  await openKml(page, `${server.url}/root.kml`);
  await look(page);
  await page.evaluate('viewer.camera.set({ lon: 8 })');
  await page.waitForFunction(() =>
    /^interval ([3-9]|\d\d+),expiry 2,stop 2$/.test([0, 1, 2].map((index) => layer.root.childAt(index).name)),
  );
  expect(
    pathsOf(server)
      .filter((path) => !path.startsWith('/interval'))
      .sort(),
  ).toEqual(['/expiry', '/expiry?seen=1', '/root.kml', '/stop?lon=7', '/stop?lon=8&seen=1']);
});

test('a ground overlay refreshes in its box, or lies where it told its server that the view was', async () => {
  const [red, green, blue] = await Promise.all([RED, GREEN, BLUE].map((color) => picture([[color]], 4)));
  let radar = red;
  const server = await startServer(({ pathname }) => ({
    body: pathname === '/radar' ? radar : blue,
    headers: { 'Cache-Control': 'max-age=1000' },
  }));
  const overlay = (href, settings, box) =>
    `<GroundOverlay><Icon><href>${href}</href>${settings}</Icon>${box ? `<LatLonBox>${edges(box)}</LatLonBox>` : ''}</GroundOverlay>`;
  const onStop =
    '<viewRefreshMode>onStop</viewRefreshMode><viewRefreshTime>0</viewRefreshTime><viewBoundScale>0.5</viewBoundScale>';
  const body =
    overlay(`${server.url}/map`, onStop) +
    overlay(
      `${server.url}/radar`,
      '<refreshMode>onInterval</refreshMode><refreshInterval>0.5</refreshInterval>',
      around(2, 0, 0.3),
    ) +
    overlay('local.png', onStop, around(-2, 0, 0.3));
  const page = await smallViewer(openPage, { projection: 'equirectangular' });
  await openKml(page, zipSync({ 'doc.kml': strToU8(document('d', body)), 'local.png': green }));
  const colorsFrom = async (lon, lons) =>
    colorsAt(
      page,
      await look(page, { lat: 0, lon, range: 500_000 }),
      lons.map((each) => [each, 0]),
    );
  const patiently = { timeout: 60_000 };
  // The view reaches 2.48° to each side, and the map half as far.
  await expect.poll(() => colorsFrom(0, [-2, 1.1, 2]), patiently).toEqual([GREEN, BLUE, RED]);
  radar = green;
  await expect.poll(() => colorsFrom(4, [2, 2.9, 5.1]), patiently).toEqual([GREEN, BLUE, BLUE]);
  expect(await colorsFrom(4, [2.6, 5.4])).not.toContainEqual(BLUE);
  const box = pathsOf(server)
    .findLast((path) => path.startsWith('/map'))
    .split('=')[1]
    .split(',')
    .map(Number);
  expect(box).toEqual([2.76, -0.93, 5.24, 0.93].map((degrees) => expect.closeTo(degrees, 1)));
  expect(await page.evaluate('notices')).toEqual([]);
});

test('NetworkLinkControl creates, changes and deletes in a file that another link loaded', async () => {
  const square = (id, color) =>
    placemark(id, patch(around(0, 0, 1), color).replace('<PolyStyle>', `<PolyStyle id="${id}-fill">`), id);
  const update = (target, steps) =>
    kml(`<NetworkLinkControl><Update><targetHref>${target}</targetHref>${steps}</Update></NetworkLinkControl>`);
  const server = await serve({
    'root.kml': document(
      'root',
      link('data.kml', '<name>data</name>') +
        link('update.kml', '<name>update</name><visibility>0</visibility>') +
        link('stray.kml', '<name>stray</name>'),
    ),
    'data.kml': document('d', square('a', 'ff0000ff') + square('b', 'ff00ff00') + placemark('c', point(3, 3), 'c')),
    'update.kml': update(
      'data.kml',
      `<Delete><Placemark targetId="b"/></Delete><Change><PolyStyle targetId="a-fill"><color>ffff0000</color></PolyStyle></Change>
      <Create><Document targetId="d">${folder('made', placemark('e'))}</Document></Create>`,
    ),
    'stray.kml': update('other.kml', '<Delete><Placemark targetId="a"/></Delete>'),
  });
  const page = await smallViewer(openPage);
  await openKml(page, `${server.url}/root.kml`);
  expect((await look(page, { lat: 0, lon: 0, range: 1e6 })).middle).toEqual(GREEN);
  await page.evaluate("layer.search('c')[0].visible = false; layer.search('update')[0].visible = true");
  expect((await look(page)).middle).toEqual(BLUE);
  expect(await treeOf(page)).toEqual({ root: [{ data: ['a', 'c', { made: ['e'] }] }, 'update', 'stray'] });
  expect(await page.evaluate("[layer.search('c')[0].visible, layer.search('made')[0].visible]")).toEqual([false, true]);
  expect(pathsOf(server).filter((path) => path === '/data.kml')).toHaveLength(1);
  expect(await page.evaluate('notices')).toEqual([
    expect.stringMatching(/^stray.kml: an update is left out: .*other.kml", which is not loaded/),
  ]);
});
