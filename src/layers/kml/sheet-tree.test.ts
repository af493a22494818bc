import { EventEmitter, once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { around, edges, folder, kml, link, placemark } from '../../../test/kml/documents.ts';
import { startServer } from '../../../test/support/server.ts';
import { toFileRef } from '../../io/file-ref.ts';
import { newId } from './context.ts';
import { KmlLayer } from './kml-layer.ts';
import { kmlJobs } from './worker/kml-jobs.ts';

/** A layer that draws nothing, with its jobs on this thread. `files` are functions of how often each was asked for. */
async function openLinks(body, files, ownJobs = {}) {
  const { url, requests } = await startServer(({ pathname }) =>
    pathname === '/root.kml'
      ? kml(`<Document>${body}</Document>`)
      : files[pathname.slice(1)](requests.filter((request) => request.url === pathname).length),
  );
  const run = async (job, input, options = {}) => ({ ...kmlJobs, ...ownJobs })[job](input, options);
  const id = newId();
  const reading = run('open', { id, file: toFileRef(`${url}/root.kml`), name: 'root', options: {} });
  const layer = await KmlLayer.open({ run } as never, id, reading, undefined);
  onTestFinished(() => layer.dispose());
  const settle = (pending = 0) =>
    vi.waitFor(
      () => {
        layer.update({} as never);
        expect(layer.pending).toBe(pending);
      },
      { interval: 2, timeout: 10_000 },
    );
  return { layer, settle };
}

test('no update is lost when they come faster than they are applied', async () => {
  const gate = new EventEmitter();
  const opened = once(gate, 'open');
  const update = (count) =>
    kml(`<NetworkLinkControl><Update><targetHref>data.kml</targetHref>
      <Create><Document targetId="d">${placemark(`made ${count}`)}</Document></Create></Update></NetworkLinkControl>`);
  const { layer, settle } = await openLinks(
    link('data.kml') + link('update.kml'),
    { 'data.kml': () => kml('<Document id="d"/>'), 'update.kml': update },
    { reread: (input, options) => opened.then(() => kmlJobs.reread(input, options)) },
  );
  await layer.preload(new AbortController().signal);
  for (let round = 0; round < 2; round++) {
    await settle(1);
    layer.root.childAt(1).refresh();
  }
  await settle(1);
  gate.emit('open');
  await settle();
  expect(layer.search('made').map(({ name }) => name)).toEqual(['made 1', 'made 2', 'made 3']);
});

test('a link that failed is tried again when it is next switched on', async () => {
  const { layer, settle } = await openLinks(link('a.kml'), {
    'a.kml': (count) => (count > 1 ? kml(placemark('there')) : undefined),
  });
  for (const visible of [true, false, true]) {
    expect(layer.search('there')).toEqual([]);
    layer.root.childAt(0).visible = visible;
    await settle();
  }
  expect(layer.search('there')).toHaveLength(1);
});

test('a link keeps its switch when its file comes with another id', async () => {
  const { layer, settle } = await openLinks(link('a.kml', '<visibility>0</visibility>'), {
    'a.kml': (count) => kml(`<Document id="d${count}">${placemark(`p${count}`)}</Document>`),
  });
  const feed = layer.root.childAt(0);
  feed.visible = true;
  await settle();
  feed.refresh();
  await settle();
  expect([feed.childAt(0).name, feed.visible]).toEqual(['p2', true]);
});

test('an overlay stays while the file that holds it is loaded again', async () => {
  const overlay = `<GroundOverlay><Icon><href>radar.png</href></Icon><LatLonBox>${edges(around(0, 0, 1))}</LatLonBox></GroundOverlay>`;
  const openPicture = vi.fn(() => new Promise(() => {})).mockResolvedValueOnce({});
  const closePicture = vi.fn();
  const { layer, settle } = await openLinks(
    link('a.kml'),
    { 'a.kml': () => kml(overlay) },
    { openPicture, closePicture },
  );
  await settle();
  layer.root.childAt(0).refresh();
  while (openPicture.mock.calls.length < 2) await settle(1).then(() => setTimeout(1));
  expect([layer.surfaces.length, closePicture.mock.calls.length]).toEqual([1, 0]);
  layer.dispose();
  expect(closePicture).toHaveBeenCalledOnce();
});

const HIDDEN = '<visibility>0</visibility>';
const listStyle = (type) => `<Style><ListStyle><listItemType>${type}</listItemType></ListStyle></Style>`;
const lookAt = (lon) => `<LookAt><longitude>${lon}</longitude><latitude>5</latitude><range>900</range></LookAt>`;
const control = (body) => `<NetworkLinkControl>${body}</NetworkLinkControl>`;
const shownOf = (layer) => layer.search('#').flatMap(({ name, visible }) => (visible ? name : []));

test.each([
  [0, ['#off']],
  [1, ['#on']],
])('with refreshVisibility %d, a refresh leaves %s showing', async (setting, shown) => {
  const { layer, settle } = await openLinks(
    link('a.kml', `${HIDDEN}<refreshVisibility>${setting}</refreshVisibility>`),
    {
      'a.kml': () => kml(folder('f', placemark('#on', '', 'on') + placemark('#off', HIDDEN))),
    },
  );
  const feed = layer.root.childAt(0);
  feed.visible = true;
  await settle();
  [feed.childAt(0).visible, feed.childAt(1).visible] = [false, true];
  feed.refresh();
  await settle();
  expect(shownOf(layer)).toEqual(shown);
});

test("flyToView takes the server's view, or else the file's own, and never that of a placemark in it", async () => {
  const flying = (href, setting = 1) => link(href, `${lookAt(1)}<flyToView>${setting}</flyToView>`);
  const inner = placemark('p', lookAt(4));
  const { layer } = await openLinks(
    lookAt(9) + flying('file.kml', 0) + flying('none.kml') + flying('server.kml') + flying('file.kml'),
    {
      'server.kml': () => kml(control(lookAt(2)) + folder('f', lookAt(3) + inner)),
      'file.kml': () => kml(folder('f', lookAt(3) + inner)),
      'none.kml': () => kml(folder('f', inner)),
    },
  );
  expect(layer.view).toMatchObject({ lon: 9 });
  await layer.preload(new AbortController().signal);
  expect([0, 1, 2, 3].map((index) => layer.root.childAt(index).view)).toMatchObject(
    [1, 1, 2, 3].map((lon) => ({ lon })),
  );
  expect(layer.view).toMatchObject({ lon: 2, lat: 5, range: 900 });
});

test("a server's message is told when it first comes and when it changes", async () => {
  const { layer, settle } = await openLinks(link('a.kml'), {
    'a.kml': (count) => kml(control(`<message>${count < 3 ? 'Welcome' : 'Closing'}</message>`) + placemark('p')),
  });
  const told = [];
  layer.on('warning', (message) => told.push(message));
  for (let round = 0; round < 3; round++) {
    layer.root.childAt(0).refresh();
    await settle();
  }
  expect(told).toEqual(['a.kml says: Welcome', 'a.kml says: Closing']);
});

test('checkOffOnly lets all be switched off at once, and on only one by one', async () => {
  const offOnly = listStyle('checkOffOnly');
  const { layer, settle } = await openLinks(
    folder('large', offOnly + placemark('#a') + folder('inner', placemark('#b', HIDDEN + offOnly))) +
      folder('closed', offOnly + HIDDEN + placemark('#c')) +
      placemark('#d', HIDDEN) +
      link('a.kml', offOnly + HIDDEN),
    { 'a.kml': () => kml(placemark('#e')) },
  );
  const after = (feature, visible) => {
    feature.visible = visible;
    return shownOf(layer).join('');
  };
  const large = layer.root.childAt(0);
  expect([after(large, false), after(large, true), after(layer.root, true)]).toEqual(['', '', '#a#d']);
  expect(after(layer.search('#b')[0], true)).toBe('#a#b#d');
  layer.root.childAt(3).visible = true;
  await settle();
  expect(shownOf(layer)).toContain('#e');
});
