import { closeSync, existsSync, mkdirSync, openSync, renameSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { mix } from '../../src/math/scalar.ts';
import { PROJECT, withMeasuredPage } from '../browser/measured-page.ts';
import { heightAt, PLACE } from './scenes/mountains.js';

const FOLDER = '.cache/bench';
/** Working out every sample would take minutes, so they are interpolated between so many to a degree. */
const KNOTS = 1200;

/** One degree of the mountains as 16-bit samples with no overviews, as SRTM has them, but of any size. */
function makeDem(side: number): string {
  const name = `${FOLDER}/dem-${side}`;
  const path = join(PROJECT, name);
  if (existsSync(`${path}.bil`)) return name;
  mkdirSync(join(PROJECT, FOLDER), { recursive: true });
  const [west, north, step] = [PLACE.lon - 0.5, PLACE.lat + 0.5, 1 / (side - 1)];
  const header = {
    BYTEORDER: 'I',
    NROWS: side,
    NCOLS: side,
    NBITS: 16,
    PIXELTYPE: 'SIGNEDINT',
    ULXMAP: west,
    ULYMAP: north,
    XDIM: step,
    YDIM: step,
  };
  writeFileSync(
    `${path}.hdr`,
    Object.entries(header)
      .map((entry) => `${entry.join(' ')}\n`)
      .join(''),
  );
  const file = openSync(`${path}.part`, 'w');
  const knots = Array.from({ length: KNOTS + 2 }, (_, row) =>
    Float32Array.from({ length: KNOTS + 2 }, (_, column) => heightAt(north - row / KNOTS, west + column / KNOTS)),
  );
  const line = new Int16Array(side);
  for (let row = 0; row < side; row++) {
    const y = row * step * KNOTS;
    const between = knots[Math.floor(y)].map((height, column) => mix(height, knots[Math.floor(y) + 1][column], y % 1));
    for (let column = 0; column < side; column++) {
      const x = column * step * KNOTS;
      line[column] = mix(between[Math.floor(x)], between[Math.floor(x) + 1], x % 1);
    }
    writeSync(file, line);
  }
  closeSync(file);
  renameSync(`${path}.part`, `${path}.bil`);
  return name;
}

/** From dropping the file on the built-in Earth until it is drawn, and then again close up and tilted. */
export function measureOpening(side: number) {
  const name = makeDem(side);
  return withMeasuredPage(async (page) => {
    await page.run(`import('/dist/browser/index.js').then(async ({ Viewer }) => {
      globalThis.viewer = new Viewer(document.querySelector('#map'), { antialias: false });
      globalThis.files = await Promise.all(['bil', 'hdr'].map(async (ending) =>
        new File([await (await fetch('/${name}.' + ending)).blob()], 'dem.' + ending)));
      await viewer.idle();
    })`);
    const bytesBefore = await page.memory();
    const longest = await page.longestTask(`(async () => {
      const start = performance.now();
      await viewer.open(files, { crs: 'EPSG:4326' });
      await viewer.idle();
      globalThis.elapsed = performance.now() - start;
      viewer.camera.set({ lat: ${PLACE.lat}, lon: ${PLACE.lon}, range: 12000, tilt: 70 });
      await viewer.idle();
    })()`);
    const height = await page.run<number>('viewer.camera.height');
    if (!(Math.abs(height - heightAt(PLACE.lat, PLACE.lon)) < 30))
      throw new Error(`The DEM shows a height of ${height} m.`);
    return {
      longest: longest.wall,
      longestCpu: longest.cpu,
      elapsed: await page.run<number>('elapsed'),
      megabytes: ((await page.memory()) - bytesBefore) / 1e6,
    };
  });
}
