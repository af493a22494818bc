import { join } from 'node:path';
import { createServer } from 'vite';
import { expect, it, onTestFinished } from 'vitest';
import { useBrowser } from '../support/browser.ts';
import { projectRoot } from '../support/files.ts';

const openPage = useBrowser({}, { webGl: 'full' });

/** The x and z of the eye, and its heading: down a line of doors, in a doorway, at a pillar, from within a wall, from a corner and from outside. */
const VIEWS = [
  [-2.5, 7.6, -1.75],
  [12, 16.2, 0.9],
  [15, 15, -2.36],
  [19.97, 10, 1.4],
  [31, 32, 0.7],
  [-9, -9, -2.3],
];

it('three.js draws the same pixels with the culler as without, from far fewer meshes', async () => {
  const server = await createServer({
    root: join(projectRoot, 'examples'),
    // Other tests serve the examples at the same time.
    cacheDir: join(projectRoot, '.cache/three-culling'),
    optimizeDeps: { noDiscovery: true },
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 0, watch: null, hmr: false },
  });
  onTestFinished(() => server.close());
  await server.listen();
  const page = await openPage({
    url: `${server.resolvedUrls.local[0]}three-culling/`,
    viewport: { width: 240, height: 180 },
  });
  const output = () => page.locator('output').textContent();
  await expect.poll(output, { timeout: 60_000 }).toMatch(/^Room A2:/);
  await page.getByLabel('Map').uncheck();
  for (let step = 0; step < 28; step++) await page.keyboard.press('ArrowUp');
  expect(await output()).toMatch(/^Room B2:/);

  const compare = (views) =>
    page.evaluate(async (places) => {
      const { camera, draw } = await import('/three-culling/main.ts');
      const gl = document.querySelector('canvas').getContext('webgl2');
      const frame = (culling) => {
        document.querySelector('[name=culling]').checked = culling;
        draw();
        const pixels = new Uint32Array(gl.drawingBufferWidth * gl.drawingBufferHeight);
        gl.readPixels(
          0,
          0,
          gl.drawingBufferWidth,
          gl.drawingBufferHeight,
          gl.RGBA,
          gl.UNSIGNED_BYTE,
          new Uint8Array(pixels.buffer),
        );
        const [drawn, all, , , occluded] = document
          .querySelector('output')
          .value.split(':')[1]
          .match(/\d+/g)
          .map(Number);
        return { pixels, share: drawn / all, occluded };
      };
      return places.map(([x, z, heading]) => {
        camera.position.set(x, 1.6, z);
        camera.rotation.y = heading;
        const [off, { pixels, ...on }] = [frame(false), frame(true)];
        const different = pixels.filter((pixel, at) => pixel !== off.pixels[at]).length;
        return { ...on, different, colors: new Set(pixels).size, shareWhenOff: off.share };
      });
    }, views);

  const open = await compare(VIEWS);
  await page.getByLabel('Doors open').uncheck();
  const [closed] = await compare([VIEWS[0]]);
  for (const view of [...open, closed]) expect(view).toMatchObject({ different: 0, shareWhenOff: 1 });
  for (const { colors, share } of open.slice(0, -1)) {
    expect(colors).toBeGreaterThan(20);
    expect(share).toBeLessThan(0.1);
  }
  expect(open[2].occluded).toBeGreaterThan(2);
  expect(closed.share).toBeLessThan(open[0].share);
});
