import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import sirv from 'sirv';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChrome } from '../../src/cli/chrome.ts';
import { projectRoot } from './files.ts';

const BLANK = '<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><body style="margin:0">';

/**
 * Gives the file's tests a browser and a loopback server. `/` is a blank page, the project's files lie under `/`, and
 * `folders` maps more names to folders: `{ data: path }` serves `/data/…`.
 *
 * Pages get the least WebGL2 that the standard allows, unless `webGl`, here or for one page, or `$TERRELLA_WEBGL` is
 * `full`. That is for tests of an extension, and for other renderers than ours.
 */
export function useBrowser(folders = {}, { webGl: usualWebGl = process.env.TERRELLA_WEBGL } = {}) {
  const mounts = Object.entries(folders).map(([name, folder]) => [`/${name}/`, sirv(folder, { dev: true })]);
  mounts.push(['/', sirv(projectRoot, { dev: true })]);
  const server = createServer((request, response) => {
    if (request.url === '/') return response.writeHead(200, { 'Content-Type': 'text/html' }).end(BLANK);
    const [prefix, serveFile] = mounts.find(([start]) => request.url.startsWith(start));
    request.url = request.url.slice(prefix.length - 1);
    return serveFile(request, response);
  });
  let browser = null;

  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    browser = await launchChrome({ offline: true });
  });
  afterAll(async () => {
    await browser?.close();
    server.close();
  });

  /** Opens a page for this test, which fails if the page throws or asks for anything off loopback. */
  return async function openPage({ url = '/', webGl = usualWebGl, ...options } = {}) {
    const context = await browser.newContext({ viewport: { width: 400, height: 300 }, ...options });
    const page = await context.newPage();
    page.setDefaultTimeout(120_000);
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.stack));
    page.on('console', (message) => /GL_INVALID|WebGL: INVALID/.test(message.text()) && faults.push(message.text()));
    context.on('request', (request) => {
      if (/^https?:\/\/(?!127\.0\.0\.1[:/])/.test(request.url())) faults.push(`Requested ${request.url()}`);
    });
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    // Vitest rewrites import() in the functions that tests hand to the page.
    await page.addInitScript(
      'globalThis.__vi_import__ = globalThis.__vite_ssr_dynamic_import__ = (url) => import(url)',
    );
    if (webGl !== 'full') await page.addInitScript({ path: join(projectRoot, 'test/support/least-webgl.js') });
    await page.goto(new URL(url, `http://127.0.0.1:${server.address().port}`).href);
    return page;
  };
}
