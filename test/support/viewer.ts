import sharp from 'sharp';
import { expect } from 'vitest';

/** Makes `window.viewer`, which fills the page, with the whole library as `window.terrella`. Flat colours by default. */
export async function createViewer(page, options = {}) {
  await page.evaluate(async (settings) => {
    window.terrella = await import('/dist/browser/index.js');
    const element = document.body.appendChild(document.createElement('div'));
    element.style.cssText = 'position:fixed;inset:0';
    window.viewer = new terrella.Viewer(element, { earth: false, shading: false, antialias: false, ...settings });
    window.notices = [];
    viewer.on('warning', (text) => notices.push(text));
    viewer.on('error', (error) => notices.push(error.message));
  }, options);
  return page;
}

export async function decodePicture(png) {
  const { data, info } = await sharp(png).removeAlpha().raw().toBuffer({ resolveWithObject: true });
  const at = (x, y) => [...data.subarray((Math.floor(y) * info.width + Math.floor(x)) * 3).subarray(0, 3)];
  return { data, width: info.width, height: info.height, at, middle: at(info.width / 2, info.height / 2) };
}

/** Moves the camera if asked to, waits for the view, and gives its picture. */
export async function look(page, view?) {
  const url = await page.evaluate(async (destination) => {
    if (destination) viewer.camera.set(destination);
    await viewer.idle();
    return viewer.canvas.toDataURL();
  }, view);
  return decodePicture(Buffer.from(url.split(',')[1], 'base64'));
}

export function expectColor(actual, expected, tolerance = 2, label = '') {
  const difference = Math.max(...expected.map((channel, index) => Math.abs(channel - actual[index])));
  expect(difference, `${label} ${actual} should be ${expected}`).toBeLessThanOrEqual(tolerance);
}

export const SPACE = [5, 6, 10];

/** The box around the pixels of a colour; undefined if there are none. */
export function boxOf({ width, height, at }, color) {
  const [xs, ys] = [[], []];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (at(x, y).some((channel, index) => Math.abs(channel - color[index]) > 40)) continue;
      xs.push(x);
      ys.push(y);
    }
  }
  if (xs.length === 0) return undefined;
  const [left, right] = [xs.reduce((a, b) => Math.min(a, b)), xs.reduce((a, b) => Math.max(a, b))];
  return { left, top: ys[0], width: right + 1 - left, height: ys.at(-1) + 1 - ys[0] };
}

/** For tests that look only at the middle of the view. At a quarter of the range, it has the usual scale. */
export const PEEPHOLE = { viewport: { width: 100, height: 75 } };
