import { strToU8, zipSync } from 'fflate';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { around, edges, folder, kml, patch, placemark, point, region, track } from '../kml/documents.ts';
import { BLUE, colorsAt, GREEN, openKml, picture, RED, smallViewer, YELLOW } from '../kml/opening.ts';
import { BOX, makeGlb } from '../scenes/make-glb.ts';
import { useBrowser } from '../support/browser.ts';
import { boxOf, expectColor, look } from '../support/viewer.ts';

const openPage = useBrowser();
const ABOVE = { lat: 0, lon: 0, range: 1_000_000, heading: 0, tilt: 0 };
const QUARTERS = [
  [RED, GREEN],
  [BLUE, YELLOW],
];
const kmz = (body, files) => zipSync({ 'doc.kml': strToU8(kml(`<Document>${body}</Document>`)), ...files });
const iconStyle = (id, body) => `<Style id="${id}"><IconStyle>${body}</IconStyle></Style>`;
const nameAt = (page, x, y) => page.evaluate(([x, y]) => viewer.pickFeature(x, y)?.properties.name, [x, y]);

test('icons take their size, hot spot and crop, and their other style under the pointer', async () => {
  const page = await smallViewer(openPage);
  const icon = (crop) => `<Icon><href>Icons\\SHEET.png</href>${crop}</Icon>`;
  await openKml(
    page,
    kmz(
      `${iconStyle('n', `${icon('<gx:y>16</gx:y><gx:w>16</gx:w><gx:h>16</gx:h>')}<hotSpot x="0" y="4" xunits="fraction" yunits="pixels"/>`)}
      ${iconStyle('h', `<scale>2</scale><color>ff00ff00</color>${icon('<gx:x>16</gx:x><gx:w>16</gx:w><gx:h>16</gx:h>')}`)}
      <StyleMap id="m"><Pair><key>normal</key><styleUrl>#n</styleUrl></Pair><Pair><key>highlight</key><styleUrl>#h</styleUrl></Pair></StyleMap>
      <Placemark><styleUrl>#m</styleUrl>${point(0, 0)}</Placemark>`,
      { 'icons/sheet.png': await picture(QUARTERS) },
    ),
  );
  expect(boxOf(await look(page, ABOVE), RED)).toEqual({ left: 100, top: 75 - 24, width: 32, height: 32 });
  await page.mouse.move(120, 60);
  // Green leaves only the green of the yellow quarter.
  expect(boxOf(await look(page), GREEN)).toEqual({ left: 68, top: 43, width: 64, height: 64 });
  await page.mouse.move(5, 5);
  expect(boxOf(await look(page), GREEN)).toBeUndefined();
  expect(await page.evaluate('notices')).toEqual([]);
});

test('a small PNG icon keeps its colour and transparency however it is stored, and a damaged one is a warning', async () => {
  const page = await smallViewer(openPage);
  const create = { width: 8, height: 8, channels: 4, background: { r: 200, g: 100, b: 40, alpha: 0.5 } };
  const plain = await sharp({ create }).png().toBuffer();
  const files = {
    'plain.png': plain,
    'palette.png': await sharp({ create }).png({ palette: true }).toBuffer(),
    'deep.png': await sharp({ create }).toColorspace('rgb16').png({ progressive: true }).toBuffer(),
    'cut.png': plain.subarray(0, 40),
  };
  const places = Object.keys(files).map((name, index) =>
    placemark('', `${iconStyle('', `<Icon><href>${name}</href></Icon>`)}${point(index * 3 - 4.5, 0)}`),
  );
  await openKml(page, kmz(places.join(''), files));
  const shot = await look(page, ABOVE);
  const blended = shot.at(100, 20).map((ground, channel) => (ground + [200, 100, 40][channel]) / 2);
  for (const lon of [-4.5, -1.5, 1.5]) {
    const { x, y } = await page.evaluate((lon) => viewer.project({ lat: 0, lon }), lon);
    expectColor(shot.at(x, y), blended, 3, `at ${lon}°:`);
  }
  expect(await page.evaluate('notices')).toEqual([expect.stringMatching(/cut\.png.*damaged/)]);
});

test('an icon with a heading, or on a track, turns with the map, and one without stays upright', async () => {
  const page = await smallViewer(openPage);
  const icon = (body, geometry) =>
    `<Placemark><Style><IconStyle><scale>.75</scale>${body}<Icon><href>q.png</href></Icon></IconStyle></Style>${geometry}</Placemark>`;
  const heading = (degrees) => `<heading>${degrees}</heading>`;
  const icons = [
    icon(heading(0), point(-2, 2)),
    icon(heading(90), point(0, 2)),
    icon(heading(360), point(2, 2)),
    icon('', track({ 0: '-2 -1.01 0', 1: '-2 -1 0' })),
    icon('', track({ 0: '0.01 -1 0', 1: '0 -1 0' })),
    icon(heading(90), track({ 0: '2 -1.01 0', 1: '2 -1 0' }, '<gx:angles>90 0 0</gx:angles>'.repeat(2))),
  ];
  await openKml(page, kmz(icons.join(''), { 'q.png': await picture(QUARTERS) }));
  const topLeftsAt = async (heading) => {
    const shot = await look(page, { ...ABOVE, heading });
    const pixels = await page.evaluate(() =>
      [2, -1].flatMap((lat) => [-2, 0, 2].map((lon) => viewer.project({ lon, lat }))),
    );
    return pixels.map(({ x, y }) => shot.at(x - 6, y - 6));
  };
  // Each quarter turn clockwise brings the next of red, blue, yellow and green to the top left.
  expect(await topLeftsAt(0)).toEqual([RED, BLUE, RED, RED, GREEN, YELLOW]);
  expect(await topLeftsAt(90)).toEqual([RED, RED, GREEN, GREEN, YELLOW, BLUE]);
});

test('a crop with no size reaches to the edge, draw orders stack shapes, and a TIFF is named as one', async () => {
  const page = await smallViewer(openPage);
  const ordered = (order, geometry) =>
    geometry.replace(/<(Polygon|LineString)>/, `$&<gx:drawOrder>${order}</gx:drawOrder>`);
  const line = (color) =>
    `<Style><LineStyle><color>${color}</color><width>5</width></LineStyle></Style><LineString><coordinates>2,0 4,0</coordinates></LineString>`;
  const shapes = [
    ordered(2, line('ff0000ff')),
    ordered(1, line('ff00ff00')),
    patch(around(-3, 0, 1), 'ffff0000'),
    ordered(-1, patch(around(-3, 0, 1), 'ff00ff00')),
    patch(around(-3, 2, 0.5), 'ff00ff00'),
  ];
  await openKml(
    page,
    kmz(
      `${shapes.map((shape) => placemark('', shape)).join('')}
      ${placemark('', iconStyle('s', '<Icon><href>q.png</href><gx:x>16</gx:x><gx:h>16</gx:h></Icon>') + point(0, 0))}
      <GroundOverlay><Icon><href>scan.tif</href></Icon><LatLonBox>${edges(around(0, 0, 1))}</LatLonBox></GroundOverlay>`,
      {
        'q.png': await picture(QUARTERS),
        'scan.tif': await sharp(await picture(QUARTERS))
          .tiff()
          .toBuffer(),
      },
    ),
  );
  const shot = await look(page, ABOVE);
  expect(
    await colorsAt(page, shot, [
      [3, 0],
      [-3, 0],
      [-3, 2],
    ]),
  ).toEqual([RED, BLUE, GREEN]);
  expect(boxOf(shot, YELLOW)).toEqual({ left: 84, top: 59, width: 32, height: 32 });
  expect(await page.evaluate('notices')).toEqual([expect.stringMatching(/scan.tif: it is a TIFF.* not shown/)]);
});

test("our own icons stand in for Google's and for a missing one, and say so", async () => {
  const page = await smallViewer(openPage);
  const pin = (name, href, lon) =>
    placemark(name, `<Style><IconStyle><Icon><href>${href}</href></Icon></IconStyle></Style>${point(lon, 0)}`);
  await openKml(
    page,
    kml(pin('', 'http://maps.google.com/mapfiles/kml/paddle/grn-blank.png', -2) + pin('', 'gone.png', 2)),
    { networkEnabled: false },
  );
  const shot = await look(page, ABOVE);
  const [paddle, pushpin] = [boxOf(shot, [76, 198, 91]), boxOf(shot, [255, 216, 59])];
  expect([paddle.left < 100, pushpin.left > 100, paddle.top + paddle.height <= 75]).toEqual([true, true, true]);
  expect((await page.evaluate('notices')).sort()).toEqual([
    expect.stringContaining('"gone.png" cannot be found'),
    expect.stringContaining("Google's icons"),
  ]);
});

test('ground overlays lie in their box, turned, in a quad or in the air, and screen overlays over them', async () => {
  const page = await smallViewer(openPage);
  const overlay = (body) => `<GroundOverlay><Icon><href>q.png</href></Icon>${body}</GroundOverlay>`;
  const box = (lon, lat, rest = '') => `<LatLonBox>${edges(around(lon, lat, 1))}${rest}</LatLonBox>`;
  await openKml(
    page,
    kmz(
      `${overlay(`<drawOrder>1</drawOrder>${box(-3, 2)}`)}${overlay(box(0, 2, '<rotation>90</rotation>'))}
      <GroundOverlay><color>ffff00ff</color><LatLonBox>${edges({ west: -4.6, south: 1, east: -3, north: 3 })}</LatLonBox></GroundOverlay>
      ${overlay('<gx:LatLonQuad><coordinates>4,3 2,3 2,1 4,1</coordinates></gx:LatLonQuad>')}
      ${overlay(`<altitude>300000</altitude><altitudeMode>absolute</altitudeMode>${box(2, -1.2)}`)}
      <ScreenOverlay><Icon><href>q.png</href></Icon><overlayXY x="0" y="0"/><screenXY x="4" y="6" xunits="pixels" yunits="pixels"/><size x="0.2" y="0"/></ScreenOverlay>`,
      { 'q.png': await picture(QUARTERS) },
    ),
  );
  for (const projection of ['globe', 'sinusoidal']) {
    await page.evaluate(`viewer.projection = '${projection}'`);
    const shot = await look(page, ABOVE);
    const places = [
      [-3.5, 2.5],
      [-4.3, 2],
      [-0.5, 2.5],
      [2.5, 2.5],
      [1.5, -0.7, 3e5],
      [2.7, -1.9, 3e5],
    ];
    expect(await colorsAt(page, shot, places)).toEqual([RED, [255, 0, 255], GREEN, YELLOW, RED, YELLOW]);
    expect([shot.at(6, 106), shot.at(42, 142)]).toEqual([RED, YELLOW]);
  }
});

test('a wall that stands on its edge is filled, and an extruded point has a stem', async () => {
  const page = await smallViewer(openPage);
  const style =
    '<Style><PolyStyle><color>ff0000ff</color><outline>0</outline></PolyStyle><LineStyle><color>ff00ff00</color><width>4</width></LineStyle></Style>';
  const wall =
    '<outerBoundaryIs><LinearRing><coordinates>-.002,0,0 0,0,0 0,0,200 -.002,0,200</coordinates></LinearRing></outerBoundaryIs>';
  await openKml(
    page,
    kml(
      placemark('wall', `${style}<Polygon><altitudeMode>absolute</altitudeMode>${wall}</Polygon>`) +
        placemark(
          'mast',
          `${style}<Point><extrude>1</extrude><altitudeMode>relativeToGround</altitudeMode><coordinates>.002,0,300</coordinates></Point>`,
        ),
    ),
  );
  const shot = await look(page, { ...ABOVE, range: 1000, tilt: 70 });
  expect(
    await colorsAt(page, shot, [
      [-0.001, 0, 100],
      [0.002, 0, 100],
    ]),
  ).toEqual([RED, GREEN]);
  expect(await nameAt(page, 80, 60)).toBe('wall');
});

test('what an absolute height would bury shows on the ground', async () => {
  const page = await smallViewer(openPage);
  const line =
    '<LineString><altitudeMode>absolute</altitudeMode><coordinates>-.002,0,-300 .002,0,-300</coordinates></LineString>';
  await openKml(
    page,
    kml(placemark('tunnel', `<Style><LineStyle><color>ff0000ff</color><width>4</width></LineStyle></Style>${line}`)),
  );
  expect((await look(page, { ...ABOVE, range: 1000, tilt: 60 })).middle).toEqual(RED);
  expect(await nameAt(page, 100, 75)).toBe('tunnel');
});

test('switches, radio folders, time and regions decide what shows', async () => {
  const page = await smallViewer(openPage);
  const square = (name, lon, lat, color, rest = '') => placemark(name, rest + patch(around(lon, lat, 0.7), color));
  const radio = '<Style><ListStyle><listItemType>radioFolder</listItemType></ListStyle></Style>';
  await openKml(
    page,
    kml(`<Document>${folder('off', `<visibility>0</visibility>${square('a', -3, 2, 'ff0000ff')}${square('b', -1, 2, 'ff0000ff', '<visibility>0</visibility>')}`)}
      ${folder('radio', radio + square('c', 1, 2, 'ff0000ff') + square('d', 3, 2, 'ff0000ff'))}
      ${square('past', -3, -2, 'ff0000ff', '<TimeSpan><end>1990-01-01T00:00:00Z</end></TimeSpan>')}
      ${folder('near', region(around(0, 0, 1), { minLodPixels: 60, minFadeExtent: 41 }) + square('heir', 0, 0, 'ff0000ff') + square('own', 3, -2, 'ff0000ff', region(around(3, -2, 1))))}</Document>`),
  );
  const places = { a: [-3, 2], b: [-1, 2], c: [1, 2], d: [3, 2], past: [-3, -2], heir: [0, 0], own: [3, -2] };
  const shownAfter = async (change) => {
    await page.evaluate(change);
    const colors = await colorsAt(page, await look(page, ABOVE), Object.values(places));
    return Object.keys(places)
      .filter((_, index) => colors[index].join() === RED.join())
      .join(' ');
  };
  expect(await shownAfter('')).toBe('c past own');
  expect(
    await shownAfter(
      "layer.search('B')[0].visible = layer.search('d').at(-1).visible = true; viewer.time = { start: 1e12, end: 1e12 }",
    ),
  ).toBe('b d own');
  expect(await page.evaluate('[layer.root.childAt(0).visible, layer.root.childAt(0).childAt(0).visible]')).toEqual([
    true,
    false,
  ]);
  expect(
    await shownAfter('window.kept = layer.visibility; layer.root.childAt(0).visible = true; viewer.time = undefined'),
  ).toBe('a b d past own');
  expect(await shownAfter('layer.visibility = kept')).toBe('b d past own');

  // From here the region spans 222 km × 181 px / 500 km, which is 80.5 pixels: halfway through its fade.
  const bare = (await look(page)).middle;
  expectColor(
    (await look(page, { range: 500_000 })).middle,
    bare.map((channel, index) => (channel + RED[index]) / 2),
    12,
  );
});

test('a track moves with the time, and is drawn as far as it has come', async () => {
  const page = await smallViewer(openPage);
  const fixes = [-4, -2, 0, 2, 4]
    .map((lon, hour) => `<when>1970-01-01T0${hour}:00:00Z</when><gx:coord>${lon} 0 0</gx:coord>`)
    .join('');
  await openKml(
    page,
    kml(
      `<Placemark><Style><LineStyle><color>ff0000ff</color><width>5</width></LineStyle></Style><gx:Track>${fixes}</gx:Track></Placemark>`,
    ),
  );
  expect(await page.evaluate('layer.timeExtent')).toEqual({ start: 0, end: 4 * 3.6e6 });
  await page.evaluate('viewer.time = { start: 0, end: 1.75 * 3.6e6 }');
  const colors = await colorsAt(page, await look(page, ABOVE), [
    [-3, 0],
    [1, 0],
    [3, 0],
  ]);
  expect(colors.map((color) => color.join() === RED.join())).toEqual([true, false, false]);
  expect((await page.evaluate('layer.root.childAt(0).position')).lon).toBeCloseTo(-0.5, 5);
});

test("a file's Camera puts the eye where it says", async () => {
  const page = await smallViewer(openPage);
  const camera =
    '<longitude>10</longitude><latitude>60</latitude><altitude>200000</altitude><heading>80</heading><tilt>50</tilt><altitudeMode>absolute</altitudeMode>';
  await openKml(page, kml(`<Document><Camera>${camera}</Camera>${placemark('p', point(0, 0))}</Document>`));
  const { lat, lon, height } = await page.evaluate('viewer.camera.position');
  expect([lat, lon, height / 1000].map((value) => +value.toFixed(3))).toEqual([60, 10, 200]);
});

test('a balloon shows its picture from the archive, runs no script, and leads to other features', async () => {
  const page = await smallViewer(openPage);
  await page.setViewportSize({ width: 400, height: 400 });
  const description = `<![CDATA[<img src="files/a b.png" onerror="top.hacked = 1" onload="top.hacked = 1"><script>top.hacked = 1</script>
    <a name="top">anchor</a> <a href="#far;balloonFlyto">onward</a>]]>`;
  const data =
    '<ExtendedData><Data name="depth"><displayName>Depth</displayName><value>12</value></Data></ExtendedData>';
  await openKml(
    page,
    kmz(
      placemark(
        '&lt;img src=x onerror=alert(1)&gt;',
        `<description>${description}</description>${patch(around(0, 0, 1), 'ff0000ff')}`,
      ) + placemark('Far', data + point(20, 10), 'far'),
      { 'files/a b.png': await picture(QUARTERS) },
    ),
  );
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await look(page, ABOVE);
  await page.mouse.click(200, 200);
  const balloon = page.frameLocator('iframe');
  expect(await balloon.locator('h3').textContent()).toBe('<img src=x onerror=alert(1)>');
  await expect.poll(() => balloon.locator('img').evaluate((image) => image.naturalWidth), { timeout: 60_000 }).toBe(32);
  await balloon.getByText('anchor').click();
  await balloon.getByText('onward').click();
  await page.waitForFunction('viewer.balloon.content?.title === "Far"');
  await balloon.getByRole('row', { name: 'Depth 12' }).waitFor();
  expect(await page.evaluate('[window.hacked, viewer.camera.lon]')).toEqual([undefined, 20]);
});

test('a file that is taken out of the viewer frees its models on the GPU, and shows them when it is put back', async () => {
  const page = await smallViewer(openPage);
  const model = `<Placemark><Model><Location><longitude>0</longitude><latitude>0</latitude></Location>
    <Scale><x>100</x><y>100</y><z>100</z></Scale><Link><href>box.glb</href></Link></Model></Placemark>`;
  const image = await picture([[RED]], 512);
  await openKml(
    page,
    kmz(model, {
      'box.glb': await makeGlb([{ shape: BOX, material: { maps: { BaseColor: { image } }, unlit: true } }]),
    }),
  );
  const gpuBytes = () => page.evaluate(() => viewer.stats.gpuBytes);
  expectColor((await look(page, { ...ABOVE, range: 500 })).middle, RED);
  const before = await gpuBytes();

  await page.evaluate(() => void viewer.layers.remove(layer));
  await look(page);
  expect(before - (await gpuBytes())).toBeGreaterThanOrEqual(512 * 512 * 4);
  await page.evaluate(() => void viewer.layers.add(layer));
  expectColor((await look(page)).middle, RED);
});

test('points that were sent ahead of their first frame survive a context that is lost just then', async () => {
  const named = kml(placemark('Harbour', point(0, 0)));
  const pictureOf = async (losesContext) => {
    const page = await smallViewer(openPage);
    await page.evaluate((isLost) => {
      const gl = viewer.canvas.getContext('webgl2');
      const { texSubImage2D } = gl;
      gl.texSubImage2D = (...args) => {
        texSubImage2D.apply(gl, args);
        if (args[6] !== gl.RGBA_INTEGER) return;
        window.wasOpenWhenSent ??= !!window.layer;
        delete gl.texSubImage2D;
        if (isLost) gl.getExtension('WEBGL_lose_context').loseContext();
      };
    }, losesContext);
    await openKml(page, named);
    const shot = await look(page, ABOVE);
    expect(await page.evaluate('[wasOpenWhenSent, notices]')).toEqual([false, []]);
    expect(await nameAt(page, 140, 62)).toBe('Harbour');
    return shot.data;
  };
  expect((await pictureOf(true)).equals(await pictureOf(false))).toBe(true);
});
