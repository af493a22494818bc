import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { useBrowser } from '../support/browser.ts';
import { scratchFolder } from '../support/files.ts';
import { createViewer, look } from '../support/viewer.ts';
import { makeGlb } from './make-glb.ts';

/** Gives a file's tests a browser, and the means to put scenes before it. */
export function useStage() {
  const folder = scratchFolder();
  const openPage = useBrowser({ data: folder });
  let count = 0;
  const serve = (name, bytes) => {
    writeFileSync(join(folder, name), bytes);
    return `/data/${name}`;
  };
  const serveScene = async (nodes) => serve(`scene-${++count}.glb`, await makeGlb(nodes));
  /** Opens a scene as `window.model`. */
  const open = async (page, nodes, options = {}) =>
    page.evaluate(
      async ([url, placement]) => {
        window.model = await viewer.openModel(url, placement);
      },
      [await serveScene(nodes), options],
    );
  const start = async (nodes, { viewer = {}, placement = {}, page: pageOptions = {}, webGl = undefined } = {}) => {
    const page = await openPage({ viewport: { width: 200, height: 150 }, webGl, ...pageOptions });
    await open(await createViewer(page, viewer), nodes, placement);
    return page;
  };
  return { openPage, serve, serveScene, open, start };
}

/** The picture from a view of the local scene, with its stats and the colour at any point of the scene. */
export async function see(page, view?) {
  if (view) await page.evaluate((to) => viewer.localCamera.set(to), view);
  const picture = await look(page);
  const pixelOf = (point) => page.evaluate((position) => viewer.project(position), point);
  const colorOf = async (point) => {
    const { x, y } = await pixelOf(point);
    return picture.at(x, y);
  };
  return { ...picture, stats: await page.evaluate(() => viewer.stats), pixelOf, colorOf };
}

/** Runs code in the page, then takes its picture. */
export async function after(page, change, argument?) {
  await page.evaluate(change, argument);
  return see(page);
}

export const differingPixels = (a, b) =>
  Array.from({ length: a.width * a.height }, (_, at) => at * 3).filter((at) =>
    [0, 1, 2].some((channel) => a.data[at + channel] !== b.data[at + channel]),
  ).length;

export const FROM_THE_FRONT = { eye: [0, 0, 5], target: [0, 0, 0] };
