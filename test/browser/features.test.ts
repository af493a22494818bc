import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.ts';
import { serve } from '../support/cli.ts';
import { scratchFolder } from '../support/files.ts';
import { geoTiffOf, makeGeoTiff } from '../support/geotiff.ts';
import { boxOf, createViewer, expectColor, look, PEEPHOLE } from '../support/viewer.ts';

const [RED, BLUE, BARE] = [
  [255, 0, 0],
  [0, 0, 255],
  [69, 76, 87],
];
const box = (west, south, east, north) => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
  [west, south],
];
const feature = (type, coordinates, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type, coordinates },
});
const collection = (...features) => ({ type: 'FeatureCollection', features });

const folder = scratchFolder();
const files = {
  'hills.tif': geoTiffOf(
    { west: 10, south: 40, east: 10.4, north: 40.4 },
    400,
    400,
    (lat, lon) => 2000 + 300 * Math.sin(lat * 150) * Math.cos(lon * 120),
  ),
  'arctic.tif': makeGeoTiff({
    width: 200,
    height: 200,
    epsg: 3413,
    sector: { west: -2e6, south: -2e6, east: 2e6, north: 2e6 },
    pixel: (column, row) => (column >= 100 && row < 100 ? RED : [0, 0, 0]),
  }),
  'plot.geojson': JSON.stringify(feature('Polygon', [box(0, 0, 1, 1)], { name: '<img src=x onerror=alert(1)>' })),
  'wells.csv': 'Wells\r\n\r\nId;Kind;Lat;Lon\r\n007;a;0,5;0,5\r\n008;b;north;1\r\n009;c;0,25;0,75\r\n',
};
for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
const openPage = useBrowser({ data: folder });

async function start(data, style, { viewport, ...options } = {}) {
  const page = await createViewer(await openPage(viewport && { viewport }), { heightColors: false, ...options });
  await page.evaluate(
    ([geoJson, settings]) => {
      window.layer = viewer.layers.add(new terrella.FeatureLayer(geoJson, { style: settings }));
    },
    [data, style],
  );
  return page;
}

const restyle = (page, style) =>
  page.evaluate((changes) => void Object.assign(layer, { style: { ...layer.style, ...changes } }), style);
const pixelOf = (page, lat, lon, height?) => page.evaluate((place) => viewer.project(place), { lat, lon, height });
const pickedAt = (page, { x, y }) => page.evaluate((pixel) => viewer.pickFeature(...pixel)?.index, [x, y]);
const overNullIsland = { lat: 0, lon: 0, range: 1e6 };

describe('a line', () => {
  test('is as many pixels wide at any zoom, and is picked', async () => {
    const page = await start(
      feature('LineString', [
        [-20, 0],
        [20, 0],
      ]),
      { stroke: 'red', width: 8 },
    );
    for (const range of [50, 2e4, 3e6])
      expect(boxOf(await look(page, { lat: 0, lon: 1, range }), RED)).toEqual({
        left: 0,
        top: 146,
        width: 400,
        height: 8,
      });
    expect([await pickedAt(page, { x: 90, y: 155 }), await pickedAt(page, { x: 90, y: 160 })]).toEqual([0, undefined]);
  });

  test('has round, mitred or bevelled joins that are blended once, and round caps', async () => {
    const page = await start(
      feature('LineString', [
        [0.5, 1],
        [2, 1],
        [2, 2.5],
      ]),
      { stroke: '#ff000080', width: 24 },
    );
    await look(page, overNullIsland);
    const [corner, end] = [await pixelOf(page, 1, 2), await pixelOf(page, 1, 0.5)];
    const half = [162, 38, 43];
    // Out from the corner, a bevel ends after 8.5 pixels, a round join after 12, and a mitre after 17.
    for (const [join, reach] of [
      ['bevel', 8.5],
      ['round', 12],
      ['miter', 17],
    ]) {
      await restyle(page, { join });
      const picture = await look(page);
      const outward = (pixels) => picture.at(corner.x + pixels / Math.SQRT2, corner.y + pixels / Math.SQRT2);
      for (const pixels of [-8, -3, 3, reach - 2]) expectColor(outward(pixels), half, 3, `${join} at ${pixels}:`);
      expectColor(outward(reach + 2), BARE, 3, join);
      expectColor(picture.at(end.x - 9, end.y), half, 3);
      expectColor(picture.at(end.x - 11, end.y + 10), BARE);
    }
  });

  test('has dashes of about the lengths that are asked for', async () => {
    const page = await start(
      feature('LineString', [
        [-20, 0.5],
        [20, 0.5],
      ]),
      { stroke: 'red', width: 4, dash: [20, 10] },
    );
    const picture = await look(page, { lat: 0.5, lon: 5, range: 1e6 });
    const row = Array.from({ length: 400 }, (_, x) => Number(picture.at(x, 150)[0] > 160)).join('');
    const median = (pattern) =>
      row
        .match(pattern)
        .map((run) => run.length)
        .sort((a, b) => a - b)
        .at(row.match(pattern).length >> 1);
    expect(Math.abs(median(/1+/g) - 20)).toBeLessThanOrEqual(3);
    expect(Math.abs(median(/0+/g) - 10)).toBeLessThanOrEqual(2);
  });

  test('runs straight in latitude and longitude, or along a great circle', async () => {
    const page = await start(
      feature('LineString', [
        [135, 45],
        [-135, 45],
      ]),
      { stroke: 'red', width: 5 },
    );
    // Halfway, the great circle is at the latitude whose tangent is √2.
    for (const [path, on, off] of [
      ['straight', 45, 54.7356],
      ['great-circle', 54.7356, 45],
    ]) {
      await restyle(page, { path });
      const picture = await look(page, { lat: 50, lon: 180, range: 5e6 });
      const [hit, miss] = [await pixelOf(page, on, 180), await pixelOf(page, off, 180)];
      expect([picture.at(hit.x, hit.y), picture.at(miss.x, miss.y)]).toEqual([RED, BARE]);
    }
  });
});

describe('a polygon', () => {
  const ring = box(10.17, 40.17, 10.23, 40.23);

  test('with a hole is draped exactly on terrain, outline and all', async () => {
    const page = await start(feature('Polygon', [ring, box(10.19, 40.19, 10.21, 40.21)]), {
      fill: 'red',
      stroke: 'blue',
      width: 3,
    });
    await page.evaluate(async () => void (await viewer.open('/data/hills.tif')));
    const picture = await look(page, { lat: 40.2, lon: 10.2, range: 11_000, tilt: 40, heading: 20 });
    const pixels = Array.from({ length: 1200 }, (_, at) => ({
      x: (at % 40) * 10 + 0.5,
      y: Math.floor(at / 40) * 10 + 0.5,
    }));
    const grounds = await page.evaluate((all) => viewer.pickMany(all), pixels);
    let inside = 0;
    for (const [index, { lat, lon }] of grounds.entries()) {
      const out = Math.max(Math.abs(lat - 40.2), Math.abs(lon - 10.2));
      if (Math.abs(out - 0.01) < 0.002 || Math.abs(out - 0.03) < 0.002) continue;
      inside += Number(out > 0.01 && out < 0.03);
      expectColor(
        picture.at(pixels[index].x, pixels[index].y),
        out > 0.01 && out < 0.03 ? RED : BARE,
        3,
        `${lat}, ${lon}:`,
      );
    }
    expect(inside).toBeGreaterThan(150);
    for (let lon = 10.171; lon < 10.23; lon += 0.002) {
      const { x, y } = await pixelOf(page, 40.17, lon);
      expect(
        [-1, 0, 1].some((down) => picture.at(x, y + down)[2] > 240),
        `outline at ${lon}`,
      ).toBe(true);
    }
  });

  test('floats, or stands on walls', async () => {
    const page = await start(feature('Polygon', [ring]), {
      fill: 'red',
      width: 0,
      height: 6000,
      altitudeMode: 'absolute',
    });
    const floating = await look(page, { lat: 40.2, lon: 10.2, range: 30_000, tilt: 65 });
    const [roof, wall] = [await pixelOf(page, 40.2, 10.2, 6000), await pixelOf(page, 40.17, 10.2, 2500)];
    expect([floating.at(roof.x, roof.y), floating.at(wall.x, wall.y)]).toEqual([RED, BARE]);
    expect([await pickedAt(page, roof), await pickedAt(page, wall)]).toEqual([0, undefined]);
    await restyle(page, { extrude: true });
    expect((await look(page)).at(wall.x, wall.y)).toEqual(RED);
    expect(await pickedAt(page, wall)).toBe(0);
    // Seen level from its own height, the ground beneath it is off the screen.
    expect((await look(page, { lat: 40.17, lon: 10.2, height: 5000, range: 500, tilt: 90 })).middle).toEqual(RED);
  });

  test('over a pole or across the antimeridian fills and picks rightly in every projection', async () => {
    const cap = feature(
      'Polygon',
      [
        [
          [0, 80],
          [90, 80],
          [180, 80],
          [-90, 80],
          [0, 80],
        ],
      ],
      { color: 'blue' },
    );
    const page = await start(
      collection(cap, feature('Polygon', [box(170, 50, -170, 70)], { color: 'red' })),
      {
        fill: { property: 'color' },
        width: 0,
      },
      PEEPHOLE,
    );
    const probes = [
      [83, 175, BLUE, 0],
      [83, -160, BLUE, 0],
      [60, 174, RED, 1],
      [60, -174, RED, 1],
      [60, 164, BARE],
      [75, -175, BARE],
    ];
    for (const projection of [
      'globe',
      'equirectangular',
      'mercator',
      'sinusoidal',
      'modified-sinusoidal',
      'transverse-mercator:180',
      'polar-equidistant:north',
      'ups:north',
    ]) {
      await page.evaluate((name) => void Object.assign(viewer, { projection: name }), projection);
      for (const [lat, lon, color, index] of probes) {
        expectColor(
          (await look(page, { lat, lon, range: 2e6 / 4 })).middle,
          color,
          2,
          `${projection} at ${lat}, ${lon}:`,
        );
        expect(await pickedAt(page, { x: 50, y: 37.5 })).toBe(index);
      }
    }
  });

  test.each(['globe', 'ups:north'])('lines up with an EPSG:3413 raster: %s', async (projection) => {
    const page = await start(
      feature('Polygon', [box(45, 75, 135, 90)]),
      { fill: '#0000ff80', width: 0 },
      { projection },
    );
    await page.evaluate(async () => void viewer.layers.add((await viewer.open('/data/arctic.tif')).layers[0], 0));
    const picture = await look(page, { lat: 82, lon: 45, range: 1e6 });
    const [outside, inside] = [await pixelOf(page, 82, 44), await pixelOf(page, 82, 46)];
    expectColor(picture.at(outside.x, outside.y), [0, 0, 0]);
    expectColor(picture.at(inside.x, inside.y), [127, 0, 128]);
  });
});

test('a style follows a property by value, by stops or by itself, and a wrong name lists the right ones', async () => {
  const points = [0, 5, 10].map((depth, index) => feature('Point', [index * 2 - 2, 0], { depth, kind: 'aab'[index] }));
  const page = await start(collection(...points), { scale: 2 });
  const colors = async (color) => {
    await restyle(page, { color });
    const picture = await look(page, overNullIsland);
    return [119, 200, 281].map((x) => picture.at(x, 150));
  };
  expect(await colors({ property: 'kind', values: { a: 'red' }, otherwise: 'blue' })).toEqual([RED, RED, BLUE]);
  expect(
    await colors({
      property: 'depth',
      stops: [
        [0, 'red'],
        [10, 'blue'],
      ],
    }),
  ).toEqual([RED, [128, 0, 128], BLUE]);
  expect(new Set((await colors({ property: 'kind' })).map(String)).size).toBe(2);
  expect(new Set((await colors({ property: 'depth' })).map(String)).size).toBe(3);
  await expect(restyle(page, { color: { property: 'deep' } })).rejects.toThrow(
    /no property "deep". It has: depth, kind/,
  );
});

test('files open as layers, a bad row is a warning, and hover and click give the feature', async () => {
  const page = await createViewer(await openPage());
  await page.evaluate(async () => {
    await viewer.open(['/data/plot.geojson', '/data/wells.csv']);
    window.events = [];
    for (const name of ['hover', 'click'])
      viewer.on(name, ({ feature: found }) => events.push([name, found?.layer.name, found?.properties.Id]));
  });
  await look(page);
  expect(await page.evaluate(() => notices)).toEqual([expect.stringMatching(/wells.csv: .*\b5\b/)]);
  const well = await pixelOf(page, 0.25, 0.75);
  for (const [x, y] of [
    [120, 60],
    [125, 60],
    [5, 5],
  ])
    await page.mouse.move(x, y);
  await page.mouse.click(well.x, well.y);
  await page.mouse.down();
  await page.mouse.move(well.x + 30, well.y);
  await page.mouse.up();
  expect((await page.evaluate(() => events)).slice(0, 5)).toEqual([
    ['hover', 'plot.geojson', undefined],
    ['hover', undefined, undefined],
    ['hover', 'wells.csv', '009'],
    ['click', 'wells.csv', '009'],
  ]);
});

test('the page shows the properties of what is clicked, as text', async () => {
  const { url } = await serve(['view', 'plot.geojson', '--no-earth', '--at', '0.5,0.5'], { cwd: folder });
  const page = await openPage({ url, viewport: { width: 640, height: 400 } });
  await page.evaluate(() => window.rendered.then(() => viewer.idle()));
  await page.mouse.click(450, 250);
  expect(await page.getByRole('definition').textContent()).toBe('<img src=x onerror=alert(1)>');
});

test('a misspelt field of a style is a warning, for as long as the style has it', async () => {
  const page = await createViewer(await openPage());
  const warnings = await page.evaluate(() => {
    const spot = { type: 'Point', coordinates: [0, 0] };
    const layer = new terrella.FeatureLayer(spot, { name: 'Well', style: { altitude: 'absolute', scale: 3 } });
    const first = viewer.layers.add(layer).warnings;
    layer.style = { colour: 'red' };
    layer.style = { color: 'red' };
    return [first, notices, layer.warnings];
  });
  expect(warnings).toEqual([
    ['Well: a style has no "altitude", so that is ignored.'],
    [expect.stringContaining('"colour"')],
    [],
  ]);
});
