import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import * as library from 'terrella/elevation';
import { bakeTiles } from 'terrella/pipeline';
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.ts';
import { projectRoot, scratchFolder } from '../support/files.ts';
import { geoTiffOf } from '../support/geotiff.ts';
import { createViewer, decodePicture, expectColor, look, PEEPHOLE } from '../support/viewer.ts';

const folder = scratchFolder();
const openPage = useBrowser({ data: folder });

/** Runs here and in the browser, so it may use nothing but its arguments. */
async function askEverything({ openElevation, profile, lineOfSight, viewshed, contours, loadEgm96 }, source) {
  const model = (await loadEgm96()).convert(await openElevation(source), 'ellipsoid');
  const [from, to] = [
    { lat: 36.6, lon: -84.3, height: 30 },
    { lat: 36.5, lon: -84.15, height: 2 },
  ];
  const millimetres = (values) => Array.from(values, (value) => Math.round(value * 1000));
  return {
    profile: millimetres((await profile(model, from, to)).heights),
    obstruction: millimetres(Object.values((await lineOfSight(model, from, to)).obstruction)),
    viewshed: (await viewshed(model, from, { radius: 6000 })).cells.join(''),
    contours: (await contours(model, { interval: 200 })).map(({ height, positions }) => [height, positions.length]),
  };
}

test('the page and a worker give the answers that Node does', async () => {
  const expected = await askEverything(library, join(projectRoot, 'assets/jacksboro.tif'));
  expect(expected.viewshed).toMatch(/0001111/);
  const page = await openPage();
  const answers = await page.evaluate(async (ask) => {
    const call = `(${ask})(await import('${origin}/dist/browser/elevation.js'), '${origin}/assets/jacksboro.tif')`;
    const script = (code) => URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));
    const worker = new Worker(script(`postMessage(await ${call})`), { type: 'module' });
    const fromWorker = new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = ({ message }) => reject(new Error(message));
    });
    return [(await import(script(`export default await ${call}`))).default, await fromWorker];
  }, String(askEverything));
  expect(answers).toEqual([expected, expected]);
});

test('maplibre-gl draws our imagery and stands on our terrain', async () => {
  const sector = { west: 10, south: 45, east: 11, north: 46 };
  const quarters = (lat, lon) => [lon < 10.5 ? 220 : 20, lat < 45.5 ? 220 : 20, 90];
  writeFileSync(join(folder, 'photo.tif'), geoTiffOf(sector, 200, 200, quarters));
  writeFileSync(
    join(folder, 'dem.tif'),
    geoTiffOf(sector, 200, 200, (_lat, lon) => 500 + 100 * (lon - 10)),
  );
  await bakeTiles(join(folder, 'photo.tif'), join(folder, 'photo.pmtiles'), { format: 'webp', attribution: 'Survey' });
  await bakeTiles(join(folder, 'dem.tif'), join(folder, 'dem.pmtiles'), { fill: 0 });

  const page = await openPage();
  await page.addScriptTag({ url: '/node_modules/pmtiles/dist/pmtiles.js' });
  const { heights, errors, credit, png } = await page.evaluate(async () => {
    const maplibre = await import('/node_modules/maplibre-gl/dist/maplibre-gl.mjs');
    maplibre.setWorkerUrl('/node_modules/maplibre-gl/dist/maplibre-gl-worker.mjs');
    maplibre.addProtocol('pmtiles', new pmtiles.Protocol({ metadata: true }).tile);
    const container = document.body.appendChild(document.createElement('div'));
    container.style = 'position: fixed; inset: 0';
    const archive = (name) => ({ url: `pmtiles://${origin}/data/${name}.pmtiles`, tileSize: 256 });
    const style = {
      version: 8,
      sources: {
        photo: { type: 'raster', ...archive('photo') },
        dem: { type: 'raster-dem', encoding: 'terrarium', ...archive('dem') },
      },
      layers: [{ id: 'photo', type: 'raster', source: 'photo', paint: { 'raster-fade-duration': 0 } }],
      terrain: { source: 'dem' },
    };
    const canvasContextAttributes = { preserveDrawingBuffer: true };
    const map = new maplibre.Map({ container, style, center: [10.5, 45.5], zoom: 8.5, canvasContextAttributes });
    const errors = [];
    map.on('error', ({ error }) => errors.push(error.message));
    await map.once('idle');
    return {
      errors,
      heights: [10.4, 10.6].map((lon) => map.queryTerrainElevation([lon, 45.5])),
      credit: container.textContent,
      png: map.getCanvas().toDataURL().split(',')[1],
    };
  });

  expect(errors).toEqual([]);
  expect(heights).toEqual([expect.closeTo(540, -0.3), expect.closeTo(560, -0.3)]);
  expect(credit).toContain('Survey');
  const picture = await decodePicture(Buffer.from(png, 'base64'));
  for (const [across, down] of [
    [-1, -1],
    [-1, 1],
    [1, -1],
    [1, 1],
  ]) {
    expectColor(picture.at(200 + 15 * across, 150 + 15 * down), quarters(45.5 - down, 10.5 + across), 6);
  }
});

test('a photo with a world file lies as it is stored, as GDAL has it, whatever its Exif data says', async () => {
  const pixels = Uint8Array.from({ length: 64 * 64 * 3 }, (_, at) => (at % 3 === (at < 32 * 64 * 3 ? 0 : 2) ? 255 : 0));
  const photo = sharp(pixels, { raw: { width: 64, height: 64, channels: 3 } });
  await photo.withMetadata({ orientation: 3 }).toFile(join(folder, 'turned.jpg'));
  writeFileSync(join(folder, 'turned.jgw'), [0.01, 0, 0, -0.01, 10, 46].join('\n'));
  const page = await createViewer(await openPage(PEEPHOLE));
  await page.evaluate(
    async () => void (await viewer.open(['/data/turned.jpg', '/data/turned.jgw'], { crs: 'EPSG:4326' })),
  );
  expectColor((await look(page, { lat: 45.9, lon: 10.3, range: 5000 })).middle, [255, 0, 0], 8);
});
