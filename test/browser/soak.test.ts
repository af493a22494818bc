// 200 steps in `npm test`, and 10,000 in `npm run test:soak`. $SOAK_SEED chooses others.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { watchMemory } from '../soak/memory.ts';
import { useBrowser } from '../support/browser.ts';
import { scratchFolder } from '../support/files.ts';
import { geoTiffOf } from '../support/geotiff.ts';
import { GltfWriter, TRIANGLE } from '../support/model-files.ts';
import { pngOf, startServer } from '../support/server.ts';
import { createViewer } from '../support/viewer.ts';

const isFull = process.env.npm_lifecycle_event === 'test:soak';
const [ROUNDS, STEPS] = isFull ? [20, 500] : [2, 100];
const BUDGET = 64 * 2 ** 20;
const CODE_BYTES = 16 * 2 ** 20;
const KINDS = ['elevation', 'features', 'graticule', 'html', 'imagery', 'kml', 'labels', 'markers', 'model'];

const folder = scratchFolder();
const sector = { west: 10, south: 40, east: 10.4, north: 40.4 };
const tile = await pngOf(Array(64 * 64).fill([0, 99, 200]));
const model = new GltfWriter();
const material = model.add('materials', { pbrMetallicRoughness: { baseColorTexture: model.texture(tile) } });
model.node({
  mesh: model.mesh(TRIANGLE, { material, attributes: { TEXCOORD_0: model.accessor([0, 0, 1, 0, 0, 1], 2) } }),
});
const ring = [0, 1, 2, 3, 4, 0].map((corner) => [10.2 + 0.1 * Math.cos(corner), 40.2 + 0.1 * Math.sin(corner)]);
const box = Object.entries(sector)
  .map(([side, degrees]) => `<${side}>${degrees}</${side}>`)
  .join('');
const files = {
  'hills.tif': geoTiffOf(sector, 200, 200, (lat, lon) => 900 + 400 * Math.sin(lat * 90) * Math.cos(lon * 70)),
  'photo.tif': geoTiffOf(sector, 64, 64, (lat) => [200, (lat * 5000) & 255, 0]),
  'field.geojson': JSON.stringify({ type: 'Polygon', coordinates: [ring] }),
  'wells.csv': `name,lat,lon\n${ring.map(([lon, lat], index) => `Well ${index},${lat},${lon}`).join('\n')}`,
  'sail.glb': model.glb(),
  'tile.png': tile,
  'camp.kml': `<kml><Document><GroundOverlay><Icon><href>tile.png</href></Icon><LatLonBox>${box}</LatLonBox></GroundOverlay>
    <ScreenOverlay><Icon><href>tile.png</href></Icon><size x="0.1" y="0.1"/></ScreenOverlay>
    <NetworkLink><Region><LatLonAltBox>${box}</LatLonAltBox><Lod><minLodPixels>20</minLodPixels></Lod></Region>
    <Link><href>linked.kml</href></Link></NetworkLink></Document></kml>`,
  'linked.kml': `<kml><Placemark><name>Camp</name><TimeStamp><when>2001</when></TimeStamp><MultiGeometry>
    <Point><coordinates>10.2,40.2</coordinates></Point><LineString><coordinates>${ring.join(' ')}</coordinates></LineString>
    <Model><Location><longitude>10.2</longitude><latitude>40.2</latitude></Location><Link><href>sail.glb</href></Link></Model>
    </MultiGeometry></Placemark></kml>`,
};
for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
const openPage = useBrowser({ data: folder });

test(`${ROUNDS * STEPS} steps leave memory level and within budget`, { timeout: isFull ? 0 : undefined }, async () => {
  const { url } = await startServer(() => tile);
  const sources = [
    ...Object.keys(files)
      .filter((name) => !/^(tile|linked)/.test(name))
      .map((name) => `/data/${name}`),
    `${url}/{z}/{x}/{y}.png#maxzoom=6`,
  ];
  const page = await openPage({ viewport: { width: 96, height: 64 }, webGl: 'least' });
  await page.evaluate(async () => {
    Object.assign(window, leastWebGl, await import('/test/soak/count-gl-objects.js'));
    keptExtensions.clear();
  });
  await createViewer(page, { memoryBudget: BUDGET, detail: 0.5 });
  await page.evaluate(
    async (settings) => {
      const loser = getExtension.call(viewer.canvas.getContext('webgl2'), 'WEBGL_lose_context');
      window.round = (await import('/test/soak/steps.js')).startSoak({ viewer, terrella, loser, ...settings });
    },
    { sources, seed: process.env.SOAK_SEED ?? 1 },
  );

  const measure = await watchMemory(page);
  const levels = [];
  for (let round = 0; round < ROUNDS; round++) {
    // A lost context would free whatever has leaked on the GPU, so the last rounds keep theirs.
    const losses = round < ROUNDS * 0.7 - 1 ? 1 : 0;
    const { kinds, glErrors, mostGpuBytes, frames } = await page.evaluate((args) => round(...args), [STEPS, losses]);
    let memory = await measure();
    // Now and then a dropped layer outlives a collection, though a heap snapshot then shows nothing that holds it. A leak
    // outlives the next one too.
    if (await page.evaluate('countKept().length')) memory = await measure();
    const { kept, ...gpu } = await page.evaluate(() => ({
      kept: countKept(),
      glObjects: liveObjects.size,
      gpuBytes: viewer.stats.gpuBytes,
    }));
    levels.push({ ...memory, ...gpu });
    if (isFull)
      console.log(`${(round + 1) * STEPS} steps:`, JSON.stringify({ ...levels.at(-1), mostGpuBytes, frames }));
    expect({ glErrors, kept }).toEqual({ glErrors: [], kept: [] });
    expect(mostGpuBytes).toBeLessThanOrEqual(BUDGET);
    // Tiles may take one and a half times the budget in main memory.
    expect(memory.pageBytes).toBeLessThan(1.5 * BUDGET + CODE_BYTES);
    if (round === ROUNDS - 1) expect(kinds).toEqual(KINDS);
  }
  expect(await page.evaluate(() => notices.filter((text) => !/lies outside/.test(text)))).toEqual([]);

  // Caches fill in the first half. A short run is all warming up, but for what is counted.
  const SLACK = { nodes: 0, listeners: 2, glObjects: 12, ...(isFull && { pageBytes: 2 ** 23, workerBytes: 2 ** 21 }) };
  for (const [name, slack] of Object.entries(SLACK)) {
    const most = (rounds) => Math.max(...rounds.map((level) => level[name]));
    expect(most(levels.slice(ROUNDS / 2)), name).toBeLessThanOrEqual(most(levels.slice(0, ROUNDS / 2)) + slack);
  }
});
