import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.ts';
import { LOWER_COLOR, squaresByDecoder, UPPER_COLOR } from '../support/compressed-models.ts';
import { scratchFolder } from '../support/files.ts';
import { createViewer, expectColor, look } from '../support/viewer.ts';

const data = scratchFolder();
const openPage = useBrowser({ data });
for (const [name, bytes] of Object.entries(await squaresByDecoder())) writeFileSync(join(data, `${name}.glb`), bytes);

async function openViewer(webGl) {
  const page = await openPage({ viewport: { width: 40, height: 40 }, webGl });
  return createViewer(page, { world: 'local' });
}

async function expectSquare(page, name) {
  await page.evaluate(async (url) => {
    for (const layer of [...viewer.layers]) viewer.layers.remove(layer);
    await viewer.open(url);
    viewer.localCamera.set({ eye: [0, 0, 1], target: [0, 0, 0], fieldOfView: 90 });
  }, `/data/${name}.glb`);
  const picture = await look(page);
  expectColor(picture.at(20, 8), UPPER_COLOR, 4, name);
  expectColor(picture.at(20, 32), LOWER_COLOR, 4, name);
  expect(await page.evaluate('notices')).toEqual([]);
}

test('each decoder loads only with the first file that needs it', async () => {
  const page = await openViewer('least');
  const loaded = new Set();
  page.context().on('request', (request) => {
    for (const name of /\/dist\/.*(meshopt|draco|basis)/.exec(request.url())?.slice(1) ?? []) loaded.add(name);
  });
  const needed = [];
  for (const name of ['webp', 'meshopt', 'draco', 'basis']) {
    await expectSquare(page, name);
    if (name !== 'webp') needed.push(name);
    expect([...loaded]).toEqual(needed);
  }
});

test('KTX2 stays compressed on a GPU that takes blocks', async () => {
  const page = await openViewer('full');
  await page.evaluate(() => {
    const { prototype } = WebGL2RenderingContext;
    window.blockUploads = 0;
    for (const name of ['compressedTexImage2D', 'compressedTexSubImage2D']) {
      prototype[name] = new Proxy(prototype[name], {
        apply: (...call) => ++window.blockUploads && Reflect.apply(...call),
      });
    }
  });
  await expectSquare(page, 'basis');
  expect(await page.evaluate('blockUploads')).toBeGreaterThan(0);
});
