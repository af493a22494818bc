// The limits of docs/limits.md that only a page can reach.
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { zipOf } from '../fuzz/exercise.ts';
import { kml, link } from '../kml/documents.ts';
import { slowTest } from '../limits/support.ts';
import { useBrowser } from '../support/browser.ts';
import { serveModules } from '../support/source-modules.ts';
import { createViewer, PEEPHOLE } from '../support/viewer.ts';

const openPage = useBrowser();
const start = async () => createViewer(await openPage(PEEPHOLE));

function warningsOf(page, kmz) {
  return page.evaluate(
    async (bytes) => {
      const [layer] = (await viewer.open({ name: 'a.kmz', data: Uint8Array.from(bytes) })).layers;
      await viewer.idle();
      return layer.warnings;
    },
    [...kmz],
  );
}

test('HTML, icons and labels', async () => {
  const page = await start();
  /** `file` is the text of every file that the HTML names, or its size. */
  const complaintsOf = (html, file) =>
    page.evaluate(
      async ([text, content]) => {
        const heard = [];
        const blob = new Blob([typeof content === 'number' ? new Uint8Array(content) : content]);
        const shown = new terrella.HtmlPage({ html: text || 'a'.repeat(2 ** 24 + 1), resolve: () => blob });
        for (const name of ['warning', 'error']) shown.on(name, (notice) => heard.push(String(notice)));
        await shown.idle().catch((error) => heard.push(error.message));
        shown.dispose();
        return heard.join();
      },
      [html, file],
    );
  const pictures = Array.from({ length: 1001 }, (_, index) => `#a${index} { background: url(${index}.png) }`);
  expect(await complaintsOf('', '')).toMatch('longer than 16 million');
  expect(await complaintsOf(`<style>${pictures.join('')}</style>`, '')).toMatch('more than 1000 files');
  expect(await complaintsOf('<img src="a.png">', 2 ** 25 + 1)).toMatch('over 32 MB');
  expect(await complaintsOf('<style>@import "a.css";</style>', '@import "a.css";')).toMatch('more than 4 deep');

  await expect(page.evaluate(() => new terrella.MarkerLayer({ icons: Array(65_537).fill('a.png') }))).rejects.toThrow(
    '65536 icons',
  );
  const widths = await page.evaluate(async () => {
    const labelsOf = (count) =>
      new terrella.LabelLayer({ positions: [15, 25], text: ['i'.repeat(count)], font: '6px sans-serif' });
    const found = [];
    for (const count of [100, 201, 400]) {
      const layer = viewer.layers.add(labelsOf(count));
      await viewer.idle();
      found.push(layer.shown[0].width);
      layer.dispose();
    }
    return found;
  });
  expect([widths[1] > widths[0], widths[2]]).toEqual([true, widths[1]]);
});

/** The size at which the picture of a ground overlay is kept, for the closest view. */
async function overlaySizeOf(width, height) {
  const page = await openPage();
  const png = await sharp({ create: { width, height, channels: 3, background: 'red' } })
    .png()
    .toBuffer();
  return page.evaluate(
    async ([[url], bytes]) => {
      const file = { name: 'a.png', blob: new Blob([Uint8Array.from(bytes)]) };
      const { picture } = await (await import(url)).Picture.open(1, file, {});
      const [finest] = await picture.levelsFor(picture.width, picture.height);
      return [finest.width, finest.height];
    },
    [await serveModules(page, 'layers/kml/worker/pictures'), [...png]],
  );
}

test('a ground overlay is scaled down to 16,384 pixels a side', async () => {
  expect(await overlaySizeOf(20_480, 10)).toEqual([16_384, 8]);
});

slowTest('and to 67 million pixels', async () => {
  expect(await overlaySizeOf(8300, 8300)).toEqual([8192, 8192]);
});

/** Uses so many icons of one size in one frame. Gives how many find room, and the side that the first is kept at. */
async function fillIcons(count, side) {
  const page = await openPage();
  return page.evaluate(
    async ([modules, length, width]) => {
      const [{ SpriteAtlas }, { Device }] = await Promise.all(modules.map((url) => import(url)));
      const sprites = new SpriteAtlas(new Device(document.createElement('canvas'), false));
      const data = new Uint8Array(4 * width * width);
      const icons = Array.from({ length }, () => ({ width, height: width, data }));
      sprites.beginFrame(0);
      for (const icon of icons) sprites.use(icon);
      while (sprites.pending > 0) await new Promise((resolve) => setTimeout(resolve, 10));
      return [sprites.atlas.size, sprites.atlas.get(sprites.use(icons[0])).width];
    },
    [await serveModules(page, 'layers/sprites/sprite-atlas', 'gpu/device'), count, side],
  );
}

test('an icon is scaled down to 512 pixels a side', async () => {
  expect(await fillIcons(1, 600)).toEqual([1, 512]);
});

slowTest('the icons of one frame take up to 512 MiB', async () => {
  const bytesWithMipmaps = (4 * 512 ** 2 * 4) / 3;
  expect(await fillIcons(400, 512)).toEqual([Math.round(2 ** 29 / bytesWithMipmaps), 512]);
});

test('a KML file has up to 200 warnings', async () => {
  const page = await start();
  const links = Array.from({ length: 210 }, (_, index) => link(`${index}.kml`));
  const warnings = await warningsOf(page, zipOf({ 'doc.kml': kml(`<Folder>${links.join('')}</Folder>`) }));
  expect(warnings.slice(200)).toEqual([expect.stringContaining('over 200 warnings')]);
});

slowTest('on the least GPU, a layer has up to 4 million points', async () => {
  const page = await start();
  const draw = () => {
    const layer = viewer.layers.add(
      new terrella.MarkerLayer({ positions: new Float64Array(2 * (2 ** 22 + 1)).fill(20) }),
    );
    try {
      viewer.redraw();
    } finally {
      layer.dispose();
    }
  };
  await expect(page.evaluate(draw)).rejects.toThrow('a layer may have 4194304 points');
});

slowTest('KML has up to 4,096 files open at once', async () => {
  const page = await start();
  // The loads that are under way when the last place is taken may still end.
  const names = Array.from({ length: 4110 }, (_, index) => `${index}.kml`);
  const kmz = zipOf({
    'doc.kml': kml(`<Folder>${names.map((name) => link(name)).join('')}</Folder>`),
    ...Object.fromEntries(names.map((name) => [name, kml('<Folder/>')])),
  });
  expect((await warningsOf(page, kmz)).join()).toMatch('over 4096 files at once');
});

test('a layer with more lines than a tile takes says so once', async () => {
  const page = await start();
  const notices = await page.evaluate(async () => {
    const coordinates = Array.from({ length: 100 }, (_, at) => [10 + at / 2, 20 + (at % 2) * 2]);
    const lines = { type: 'MultiLineString', coordinates: Array(5000).fill(coordinates) };
    viewer.layers.add(new terrella.FeatureLayer(lines, { name: 'Roads' }));
    viewer.camera.set({ lat: 21, lon: 35, range: 1e8 });
    await viewer.idle();
    return notices;
  });
  expect(notices).toEqual([expect.stringMatching(/^Roads: there are too many lines/)]);
});
