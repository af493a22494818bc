// Real engines load what the command writes, and draw every sprite. The expected picture comes from the sources alone.
import sharp from 'sharp';
import { beforeAll, expect, it } from 'vitest';
import { paint, pattern, pixelAt, writeFiles } from '../atlas/sprites.ts';
import { useBrowser } from '../support/browser.ts';
import { run } from '../support/cli.ts';
import { scratchFolder } from '../support/files.ts';

const scratch = scratchFolder();
const openPage = useBrowser({ out: scratch }, { webGl: 'full' });

const [CELL, COLUMNS, WIDTH, HEIGHT] = [64, 4, 256, 256];
const BACKGROUND = [30, 60, 90];
const sprites = {
  ...Object.fromEntries(
    Array.from({ length: 11 }, (_, n) => [
      `héros/walk_${n}`,
      pattern(n, 8 + n * 3, 37 - n * 3, [n % 3, n % 4, 2, n % 2]),
    ]),
  ),
  'too wide to stand': pattern(20, 56, 9, [1, 2, 3, 0]),
  twin: pattern(0, 8, 37, [5, 0, 0, 7]),
  dot: pattern(21, 1, 1),
  blank: paint(6, 6, () => [0, 0, 0, 0]),
};
const places = Object.keys(sprites).map((name, n) => ({
  name,
  x: (n % COLUMNS) * CELL,
  y: Math.floor(n / COLUMNS) * CELL,
}));
const scene = { places, width: WIDTH, height: HEIGHT, background: `rgb(${BACKGROUND})` };
const walk = Array.from({ length: 11 }, (_, n) => `héros/walk_${n}.png`);

beforeAll(() =>
  writeFiles(scratch, Object.fromEntries(Object.entries(sprites).map(([name, image]) => [`in/${name}.png`, image]))),
);

/** Pages this narrow force rotation, and several pages. */
const TIGHT = '--rotate --max-size 48x96 --extrude 1';

async function pack(flags, input = 'in') {
  const folder = flags.replace(/\W+/g, '');
  const { stdout, stderr } = await run(['atlas', input, '-o', folder, '--json', ...flags.split(' ')], { cwd: scratch });
  expect(stderr).toBe('');
  return { url: `/out/${folder}/`, pages: JSON.parse(stdout).pages.length };
}

/** The difference from the expected picture, for each colour of each pixel. */
async function errorsOn(page, images = Object.values(sprites)) {
  const shot = await page.screenshot({ clip: { x: 0, y: 0, width: WIDTH, height: HEIGHT } });
  const drawn = await sharp(shot).ensureAlpha().raw().toBuffer();
  const expected = paint(WIDTH, HEIGHT, (x, y) => {
    const image = images[Math.floor(y / CELL) * COLUMNS + Math.floor(x / CELL)];
    const pixel =
      x % CELL < image?.width && y % CELL < image.height ? pixelAt(image, x % CELL, y % CELL) : [0, 0, 0, 0];
    return [...BACKGROUND.map((under, n) => (pixel[n] * pixel[3] + under * (255 - pixel[3])) / 255), 255];
  });
  return expected.data.map((value, at) => Math.abs(value - drawn[at]));
}

const wrongValues = async (page) => (await errorsOn(page)).filter(Boolean).length;

async function drawWithPixi(page, src, data = {}, scale = 1) {
  await page.addScriptTag({ url: '/node_modules/pixi.js/dist/pixi.min.js' });
  return page.evaluate(
    async ({ src, data, scale, places, width, height, background }) => {
      const { Application, AnimatedSprite, Assets, Sprite, extensions, loadKTX2, setKTXTranscoderPath } =
        globalThis.PIXI;
      const transcoder = `${location.origin}/node_modules/pixi.js/transcoders/ktx/libktx`;
      setKTXTranscoderPath({ jsUrl: `${transcoder}.js`, wasmUrl: `${transcoder}.wasm` });
      extensions.add(loadKTX2);
      const app = new Application();
      await app.init({ width, height, background, preference: 'webgl', autoStart: false, preserveDrawingBuffer: true });
      document.body.append(app.canvas);
      const sheet = await Assets.load({ src, data });
      for (const { name, x, y } of places)
        app.stage.addChild(Sprite.from(`${name}.png`)).updateTransform({ x, y, scaleX: scale, scaleY: scale });
      app.render();
      return AnimatedSprite.fromFrames(sheet.data.animations['héros/walk']).textures.map(({ label }) => label);
    },
    { src, data, scale, ...scene },
  );
}

it.each([
  [TIGHT, {}],
  ['--rotate --max-size 48x96 --padding 0 --image-format webp', {}],
  [`${TIGHT} --premultiply`, { textureOptions: { alphaMode: 'premultiplied-alpha' } }],
  [`${TIGHT} --scale 0.5 --source-scale 0.5`, {}],
])('pixi.js draws %s', async (flags, data) => {
  const { url, pages } = await pack(flags);
  expect(pages).toBeGreaterThan(1);
  const scale = flags.includes('--scale') ? 0.5 : 1;
  const page = await openPage();
  const animation = await drawWithPixi(page, `${url}atlas${scale === 1 ? '' : '@0.5x'}.json`, data, scale);
  expect(await wrongValues(page)).toBe(0);
  expect(animation).toEqual(walk);
});

it('pixi.js draws KTX2 pages, through the Khronos decoder', async () => {
  // Block compression cannot hold noise, so these are sprites of the same sizes in two flat colours each.
  const flat = Object.values(sprites).map((image, n) =>
    paint(image.width, image.height, (_, y) => (y < 6 ? [n * 15, 120, 210, 255] : [210, n * 15, 60, 85])),
  );
  await writeFiles(scratch, Object.fromEntries(places.map(({ name }, n) => [`flat/${name}.png`, flat[n]])));
  const { url } = await pack('--rotate --max-size 48x96 --extrude 4 --image-format ktx2', 'flat');
  const page = await openPage();
  await drawWithPixi(page, `${url}atlas.json`);
  expect((await errorsOn(page, flat)).reduce((worst, error) => Math.max(worst, error))).toBeLessThanOrEqual(4);
});

it.each([
  ['--format phaser --max-size 64', 'multiatlas'],
  ['--format json-array --extrude 2', 'atlas'],
  ['--format json-hash --extrude 2', 'atlas'],
])('phaser draws %s', async (flags, loader) => {
  const { url, pages } = await pack(flags);
  expect(pages > 1).toBe(loader === 'multiatlas');
  const page = await openPage();
  await page.addScriptTag({ url: '/node_modules/phaser/dist/phaser.min.js' });
  const animation = await page.evaluate(
    ({ url, loader, places, width, height, background }) =>
      new Promise((resolve) => {
        const { Game, WEBGL } = globalThis.Phaser;
        const scene = {
          preload() {
            if (loader === 'multiatlas') this.load.multiatlas('all', `${url}atlas.json`, url);
            else this.load.atlas('all', `${url}atlas.png`, `${url}atlas.json`);
          },
          create() {
            for (const { name, x, y } of places) this.add.image(x, y, 'all', `${name}.png`).setOrigin(0);
            this.game.events.once('postrender', () => {
              this.game.loop.sleep();
              resolve(this.textures.get('all').customData.animations['héros/walk']);
            });
          },
        };
        new Game({
          type: WEBGL,
          width,
          height,
          backgroundColor: background,
          banner: false,
          audio: { noAudio: true },
          scene,
        });
      }),
    { url, loader, ...scene },
  );
  expect(await wrongValues(page)).toBe(0);
  expect(animation).toEqual(walk);
});

it.each([1, 2])('maplibre-gl draws at a pixel ratio of %i', async (ratio) => {
  const { url } = await pack(`--format maplibre --source-scale ${ratio} --scale 1,2`);
  const page = await openPage({ deviceScaleFactor: ratio, viewport: { width: WIDTH / ratio, height: HEIGHT / ratio } });
  await page.evaluate(
    async ({ url, ratio, places, background }) => {
      const maplibre = await import('/node_modules/maplibre-gl/dist/maplibre-gl.mjs');
      maplibre.setWorkerUrl('/node_modules/maplibre-gl/dist/maplibre-gl-worker.mjs');
      const container = document.body.appendChild(document.createElement('div'));
      container.style = 'position: fixed; inset: 0';
      const layers = [{ id: 'ground', type: 'background', paint: { 'background-color': background } }];
      const style = { version: 8, sprite: new URL(`${url}atlas`, location).href, sources: {}, layers };
      const map = new maplibre.Map({ container, style, zoom: 4, fadeDuration: 0, attributionControl: false });
      await map.once('load');
      const features = places.map(({ name, x, y }) => {
        const coordinates = map.unproject([x / ratio, y / ratio]).toArray();
        return { type: 'Feature', properties: { name }, geometry: { type: 'Point', coordinates } };
      });
      map.addLayer({
        id: 'icons',
        type: 'symbol',
        source: { type: 'geojson', data: { type: 'FeatureCollection', features } },
        layout: { 'icon-image': ['get', 'name'], 'icon-anchor': 'top-left', 'icon-allow-overlap': true },
      });
      await map.once('idle');
    },
    { url, ratio, ...scene },
  );
  expect(await wrongValues(page)).toBe(0);
});

it.each([1, 2])('a browser draws the CSS at a pixel ratio of %i', async (ratio) => {
  const { url, pages } = await pack(`--format css --max-size 64 --source-scale ${ratio} --filter nearest`);
  expect(pages).toBeGreaterThan(1);
  const page = await openPage({ viewport: { width: WIDTH, height: HEIGHT } });
  await page.addStyleTag({ url: `${url}atlas${ratio === 1 ? '' : '@2x'}.css` });
  const loaded = Array.from({ length: pages }, (_, n) =>
    page.waitForEvent('requestfinished', (request) =>
      new RegExp(`atlas${n ? `-${n}` : ''}(@2x)?\\.png`).test(request.url()),
    ),
  );
  await page.evaluate(
    ({ ratio, places, background }) => {
      document.body.style.cssText = `background: ${background}; zoom: ${ratio}`;
      for (const { name, x, y } of places) {
        const element = document.body.appendChild(document.createElement('span'));
        element.className = `atlas-${name.replace(/[/ ]/g, '-')}`;
        element.style = `position: absolute; left: ${x / ratio}px; top: ${y / ratio}px`;
      }
    },
    { ratio, ...scene },
  );
  await Promise.all(loaded);
  await expect.poll(() => wrongValues(page), { timeout: 10_000 }).toBe(0);
});
