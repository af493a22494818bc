import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.ts';
import { scratchFolder } from '../support/files.ts';
import { geoTiffOf } from '../support/geotiff.ts';
import { boxOf, createViewer, expectColor, look } from '../support/viewer.ts';

const folder = scratchFolder();
const sector = { west: 10, south: 40, east: 10.4, north: 40.4 };
const hills = (lat, lon) => 2000 + 400 * Math.sin(lat * 150) * Math.cos(lon * 120);
writeFileSync(join(folder, 'hills.tif'), geoTiffOf(sector, 400, 400, hills));
writeFileSync(
  join(folder, 'ridge.tif'),
  geoTiffOf(sector, 200, 200, (lat) => (Math.abs(lat - 40.2) < 0.01 ? 2500 : 10)),
);
const openPage = useBrowser({ data: folder });
const [RED, BLUE] = [
  [255, 0, 0],
  [0, 0, 255],
];

async function start(options = {}, pageOptions = {}, beforeViewer = () => {}) {
  const page = await openPage(pageOptions);
  await page.evaluate(beforeViewer);
  await page.evaluate(() => {
    window.block = (color, width = 10, height = width) => {
      const canvas = new OffscreenCanvas(width, height);
      Object.assign(canvas.getContext('2d'), { fillStyle: color }).fillRect(0, 0, width, height);
      return canvas;
    };
    window.addMarkers = (settings) => {
      window.layer = viewer.layers.add(new terrella.MarkerLayer(settings));
    };
  });
  return createViewer(page, { heightColors: false, ...options });
}

const pickedAt = (page, x, y) => page.evaluate((pixel) => viewer.pickFeature(...pixel)?.index, [x, y]);
const overNullIsland = { lat: 0, lon: 0, range: 1e6 };

describe('a marker', () => {
  test('keeps the shape of a 64 × 32 icon, and follows its scale, anchor, rotation and colour', async () => {
    const page = await start();
    await page.evaluate(() =>
      addMarkers({ positions: new Float64Array([0, 0]), icons: [block('white', 64, 32)], color: 'red' }),
    );
    expect(boxOf(await look(page, overNullIsland), RED)).toEqual({ left: 168, top: 134, width: 64, height: 32 });
    await page.evaluate(() => layer.set(0, { scale: 0.5, anchor: [0, 1], rotation: 90, color: 0x0000ffff }));
    expect(boxOf(await look(page), BLUE)).toEqual({ left: 200, top: 150, width: 16, height: 32 });
    expect([await pickedAt(page, 210, 175), await pickedAt(page, 220, 175), await pickedAt(page, 195, 155)]).toEqual([
      0,
      undefined,
      undefined,
    ]);
  });

  test('is added, moved and removed by itself, and a bad one changes nothing', async () => {
    const page = await start();
    const outcome = await page.evaluate(() => {
      addMarkers({ icons: [block('red')] });
      const [first, second] = [
        layer.add({ lat: 1, lon: 1 }),
        layer.add({ lat: -1.2345678, lon: 0, icon: block('blue'), properties: { name: 'b' } }),
      ];
      layer.set(second, { lon: 2 });
      layer.remove(first);
      const refusals = [{ lat: 91 }, { icon: 7 }, { color: 'reddish' }].map((change) => {
        try {
          return layer.set(second, change);
        } catch (error) {
          return error.code;
        }
      });
      const { lat, lon, properties } = layer.get(second);
      return { refusals, count: layer.count, gone: layer.get(first), kept: { lat, lon, properties } };
    });
    expect(outcome).toEqual({
      refusals: Array(3).fill('invalid-argument'),
      count: 1,
      kept: { lat: -1.2345678, lon: 2, properties: { name: 'b' } },
    });
    const picture = await look(page, overNullIsland);
    const { x, y } = await page.evaluate(() => viewer.project({ lat: -1.2345678, lon: 2 }));
    expect(boxOf(picture, RED)).toBeUndefined();
    expectColor(picture.at(x, y), BLUE);
  });

  test('is the same whether it was added with an image and a height, or given them later', async () => {
    const page = await start();
    const [added, changed, tinted, back] = await page.evaluate(() => {
      addMarkers({ positions: [0, 0, 0, 0] });
      const changes = { icon: block('red'), height: 500 };
      const index = layer.add({ lat: 0, lon: 0, ...changes });
      layer.set(0, changes);
      layer.set(1, { color: 'blue' });
      layer.set(1, { ...changes, altitudeMode: 'clamped' });
      const read = (marker) => [layer.get(marker).color, layer.get(marker).altitudeMode];
      const seen = [index, 0, 1].map(read);
      layer.set(0, { icon: 0 });
      return [...seen, read(0)];
    });
    expect([added, changed]).toEqual(Array(2).fill([0xffffffff, 'absolute']));
    expect(tinted).toEqual([0x0000ffff, 'clamped']);
    expect(back).toEqual([0xff6b4aff, 'absolute']);
  });

  test('is hidden by the horizon and by terrain, unless it is raised above them', async () => {
    const page = await start();
    await page.evaluate(async () => {
      await viewer.open('/data/ridge.tif');
      addMarkers({ icons: [block('red')], positions: [10.2, 40.22] });
    });
    const fromSouth = { lat: 40.17, lon: 10.2, range: 9000, tilt: 75 };
    expect(boxOf(await look(page, fromSouth), RED)).toBeUndefined();
    const hidden = await page.evaluate(() => viewer.project({ lat: 40.22, lon: 10.2 }));
    expect(await pickedAt(page, hidden.x, hidden.y)).toBeUndefined();
    for (const altitudeMode of ['absolute', 'relative']) {
      await page.evaluate((mode) => layer.set(0, { altitudeMode: mode, height: 3500 }), altitudeMode);
      const picture = await look(page);
      const { x, y } = await page.evaluate(
        (height) => viewer.project({ lat: 40.22, lon: 10.2, height }),
        altitudeMode === 'absolute' ? 3500 : 3510,
      );
      expectColor(picture.at(x, y), RED);
      expect(await pickedAt(page, x, y)).toBe(0);
    }

    await page.evaluate(() => layer.set(0, { lat: 0, lon: 82, altitudeMode: 'clamped' }));
    expect(boxOf(await look(page, { lat: 0, lon: 0, range: 2e7, tilt: 0 }), RED)).toBeUndefined();
    await page.evaluate(() => layer.set(0, { lon: 110, altitudeMode: 'absolute', height: 6e6 }));
    expect(boxOf(await look(page), RED).left).toBeGreaterThan(320);
  });

  test('that is clamped to a slope sits on the surface after every refinement', async () => {
    const page = await start({ exaggeration: 2 });
    const reds = await page.evaluate(async () => {
      const place = { lat: 40.2013, lon: 10.2027 };
      addMarkers({ icons: [block('red', 4)], positions: [place.lon, place.lat] });
      await viewer.open('/data/hills.tif');
      viewer.camera.set({ ...place, range: 3000, tilt: 30 });
      const gl = viewer.canvas.getContext('webgl2');
      const seen = new Map();
      let isIdle = false;
      viewer.idle().then(() => {
        isIdle = true;
      });
      while (!isIdle) {
        await new Promise((resolve) => setTimeout(resolve, 5));
        viewer.redraw();
        const tile = viewer.tiles.find((each) => each.surfacePoint(place));
        const { x, y } = tile ? viewer.camera.viewpoint.project(tile.surfacePoint(place)) : {};
        if (!(y > 5 && y < 295)) continue;
        const pixel = new Uint8Array(4);
        gl.readPixels(Math.floor(x), 299 - Math.floor(y), 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
        seen.set(tile, pixel[0]);
      }
      return [...seen.values()];
    });
    expect(reds.length).toBeGreaterThan(1);
    expect(new Set(reds)).toEqual(new Set([255]));
  });

  test('shows and picks in every projection, on each copy and on either side of the antimeridian', async () => {
    const page = await start();
    const places = [
      [60, 179.5],
      [62, -179.5],
      [64, 180],
      [84, 170],
    ];
    await page.evaluate(
      (all) => addMarkers({ icons: [block('red', 6)], positions: all.flatMap(([lat, lon]) => [lon, lat]) }),
      places,
    );
    for (const projection of [
      'globe',
      'equirectangular',
      'mercator',
      'transverse-mercator:180',
      'ups:north',
      'EPSG:3413',
    ]) {
      await page.evaluate((name) => Object.assign(viewer, { projection: name }).idle(), projection);
      const picture = await look(page, { lat: 74, lon: 179, range: 6e6 });
      for (const [index, [lat, lon]] of places.entries()) {
        const { x, y } = await page.evaluate((place) => viewer.project(place), { lat, lon });
        expectColor(picture.at(x, y), RED, 2, `${projection} ${index}:`);
        expect(await pickedAt(page, x, y)).toBe(index);
      }
    }
  });
});

test('100,000 markers take one call, are culled in chunks, and one moves with one small upload', async () => {
  const page = await start();
  await page.evaluate(() => {
    const positions = Float64Array.from({ length: 200_000 }, (_, at) =>
      at % 2 ? ((at * 0.618034) % 160) - 80 : ((at * 0.754877) % 360) - 180,
    );
    addMarkers({ positions, icons: [block('red', 2), block('blue', 8)], icon: new Uint8Array(100_000) });
  });
  await look(page, overNullIsland);
  const { drawCalls, triangles } = await page.evaluate(() => viewer.stats);
  expect(drawCalls).toBe(2);
  expect(triangles).toBeLessThan(50_000);
  const uploaded = await page.evaluate(() => {
    const gl = viewer.canvas.getContext('webgl2');
    let records = 0;
    gl.texSubImage2D = (...args) => {
      if (args[6] === gl.RGBA_INTEGER) records += args[4] * args[5];
      WebGL2RenderingContext.prototype.texSubImage2D.apply(gl, args);
    };
    layer.set(77_777, { lat: 0, lon: 0, icon: 1 });
    viewer.redraw();
    return records;
  });
  expect(uploaded).toBe(512);
  expect(boxOf(await look(page), BLUE)).toMatchObject({ left: 196, width: 8 });

  const before = await look(page);
  await page.evaluate(() => viewer.canvas.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext());
  expect((await look(page)).data.equals(before.data)).toBe(true);
});

test('50 icons of 100 to 300 px replaced again and again: memory levels off, and none turns black', async () => {
  const page = await start();
  const { sizes, wrong } = await page.evaluate(async () => {
    addMarkers({
      positions: Array.from({ length: 100 }, (_, at) => (at % 2 ? Math.floor(at / 20) - 2 : ((at / 2) % 10) * 0.9 - 4)),
    });
    viewer.camera.set({ lat: 0, lon: 0, range: 1e6 });
    const gl = viewer.canvas.getContext('webgl2');
    const result = { sizes: [], wrong: [] };
    for (let round = 0; round < 24; round++) {
      for (let index = 0; index < 50; index++) {
        const side = 100 + ((index * 37 + round * 53) % 201);
        layer.set(index, {
          icon: block(`rgb(255 ${index * 5} ${round * 10})`, side),
          color: 'white',
          scale: 16 / side,
        });
      }
      await viewer.idle();
      result.sizes.push(viewer.stats.gpuBytes);
      const pixels = new Uint8Array(400 * 300 * 4);
      gl.readPixels(0, 0, 400, 300, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
      for (let index = 0; index < 50; index++) {
        const { x, y } = viewer.project({ ...layer.get(index), height: 0 });
        const [red, green, blue] = pixels.subarray(((299 - Math.floor(y)) * 400 + Math.floor(x)) * 4);
        if (Math.abs(red - 255) + Math.abs(green - index * 5) + Math.abs(blue - round * 10) > 6)
          result.wrong.push([round, index, red, green, blue]);
      }
    }
    return result;
  });
  expect(wrong).toEqual([]);
  expect(Math.max(...sizes.slice(12))).toBeLessThanOrEqual(Math.max(...sizes.slice(0, 12)));
});

test('500 icons of 124 px all show with textures limited to 1024 px', async () => {
  const page = await start({ projection: 'equirectangular' }, {}, () => {
    const { getParameter } = WebGL2RenderingContext.prototype;
    WebGL2RenderingContext.prototype.getParameter = function (name) {
      return name === this.MAX_TEXTURE_SIZE ? 1024 : getParameter.call(this, name);
    };
  });
  const colorOf = (index) => [(index % 25) * 10, Math.floor(index / 25) * 12, 200];
  const colors = Array.from({ length: 500 }, (_, index) => colorOf(index));
  await page.evaluate((all) => {
    const positions = all.flatMap((_, index) => [(index % 25) * 0.3 - 3.6, Math.floor(index / 25) * 0.3 - 2.85]);
    addMarkers({
      positions,
      icons: all.map((color) => block(`rgb(${color})`, 124)),
      icon: all.map((_, index) => index),
      scale: 0.07,
    });
  }, colors);
  const picture = await look(page, overNullIsland);
  const pixels = await page.evaluate(() => Array.from({ length: 500 }, (_, index) => viewer.project(layer.get(index))));
  for (const [index, { x, y }] of pixels.entries()) expectColor(picture.at(x, y), colors[index], 3, `icon ${index}:`);
});

test('icons that a frame has no time for come with the next, and those in the atlas never wait', async () => {
  const page = await start();
  await look(page, overNullIsland);
  const shown = await page.evaluate(async () => {
    // On this clock, whatever is timed takes longer than a frame can spare.
    let now = performance.now();
    performance.now = () => (now += 10);
    const positions = Array.from({ length: 10 }, (_, index) => [index / 2 - 2, 0]);
    const icons = positions.map(() => block('red'));
    const settings = { positions: positions.flat(), icons, icon: [...positions.keys()] };
    addMarkers(settings);
    const count = () =>
      positions.filter(([lon, lat]) => viewer.pickFeature(...Object.values(viewer.project({ lat, lon })))).length;
    const counts = [];
    let isShown = () => {};
    viewer.on('frame', () => counts.push(count()) && counts.at(-1) === 10 && isShown());
    const allShown = () => new Promise((resolve) => (isShown = resolve));
    await allShown();
    layer.dispose();
    addMarkers(settings);
    await allShown();
    return counts;
  });
  expect(shown).toEqual([1, 10, 10]);
});

test('an icon that does not load is a warning, and its markers show as dots', async () => {
  const page = await start();
  await page.evaluate(() => addMarkers({ positions: [0, 0, 500, 500], icons: ['/data/gone.png'] }));
  expectColor((await look(page, overNullIsland)).middle, [255, 255, 255]);
  expect(await page.evaluate(() => [notices, layer.warnings])).toEqual([
    [expect.stringContaining('gone.png')],
    [expect.stringMatching(/1 positions .* index 1/)],
  ]);
});

describe('labels', () => {
  test('1,000 of them: none overlap, priority holds, and they do not flicker while panning', async () => {
    const page = await start();
    const { frames, priorities } = await page.evaluate(async () => {
      const count = 1000;
      const positions = Float64Array.from({ length: count * 2 }, (_, at) =>
        at % 2 ? ((at * 0.2849) % 1) * 6 - 3 : ((at * 0.37744) % 1) * 9 - 4.5,
      );
      const priority = Array.from({ length: count }, (_, index) => (index * 389) % count);
      const labels = viewer.layers.add(
        new terrella.LabelLayer({ positions, priority, text: (index) => `Place ${index}` }),
      );
      const all = [];
      for (let step = 0; step < 25; step++) {
        viewer.camera.set({ lat: step * 0.004, lon: step * 0.017, range: 1e6 });
        await viewer.idle();
        const places = Array.from({ length: count }, (_, index) =>
          viewer.project({ lon: positions[index * 2], lat: positions[index * 2 + 1] }),
        );
        all.push({ shown: labels.shown, places });
      }
      return { frames: all, priorities: priority };
    });

    const touches = (a, b, gap = 0) =>
      a.x < b.x + b.width + gap &&
      b.x < a.x + a.width + gap &&
      a.y < b.y + b.height + gap &&
      b.y < a.y + a.height + gap;
    for (const { shown } of frames)
      expect(shown.filter((a, index) => shown.slice(0, index).some((b) => touches(a, b)))).toEqual([]);

    const [{ shown, places }] = frames;
    expect(shown.length).toBeGreaterThan(20);
    const { width, height } = shown.reduce((a, b) => (a.width > b.width ? a : b));
    for (const [index, { x, y }] of places.entries()) {
      if (shown.some((label) => label.index === index)) continue;
      const box = { x: x - width / 2, y: y - height / 2, width, height };
      expect(
        shown.some((label) => priorities[label.index] > priorities[index] && touches(label, box, 6)),
        `label ${index} gave way to none above it`,
      ).toBe(true);
    }

    const histories = places.map((_, index) =>
      frames.map((frame) => Number(frame.shown.some((label) => label.index === index))).join(''),
    );
    expect(histories.filter((history) => /10+1|01+0/.test(history))).toEqual([]);
  });

  test('that have long been out of sight leave the atlas', async () => {
    const page = await start();
    const inks = await page.evaluate(async () => {
      viewer.camera.set({ lat: 0, lon: 0, range: 1e6 });
      const positions = Array.from({ length: 20 }, (_, at) => [(at % 4) * 1.5 - 2, Math.floor(at / 4) - 2]).flat();
      const found = [];
      for (let round = 10; round < 34; round++) {
        const layer = viewer.layers.add(new terrella.LabelLayer({ positions, text: (at) => `${round}.${at + 10}` }));
        await viewer.idle();
        layer.dispose();
        if (round % 12 === 9)
          found.push(viewer.atlasPages().reduce((sum, { data }) => sum + data.filter(Boolean).length, 0));
      }
      return found;
    });
    expect(inks[1] / inks[0]).toSatisfy((ratio) => ratio > 0.8 && ratio < 1.2);
  });

  test('have halos, lines and any script, and can be picked', async () => {
    const page = await start();
    await page.evaluate(() => {
      const style = { font: 'bold 30px sans-serif', color: 'red', haloColor: 'blue', haloWidth: 3 };
      window.layer = viewer.layers.add(
        new terrella.LabelLayer({ positions: [0, 0], text: ['مرحبا\nΑθήνα'], ...style }),
      );
    });
    const picture = await look(page, overNullIsland);
    const [ink, halo, [box]] = [boxOf(picture, RED), boxOf(picture, BLUE), await page.evaluate(() => layer.shown)];
    expect(halo.width - ink.width).toBeGreaterThanOrEqual(4);
    expect(ink.height).toBeGreaterThan(40);
    expect(halo.left >= box.x - 1 && halo.left + halo.width <= box.x + box.width + 1).toBe(true);
    expect(await page.evaluate(() => viewer.pickFeature(200, 150).properties)).toEqual({ text: 'مرحبا\nΑθήνα' });
  });
});
