// The JavaScript that a page with a globe and a picture of the Earth asks for until it is drawn, workers included.
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { launchChrome } from '../../src/cli/chrome.ts';
import { PROJECT } from '../browser/measured-page.ts';
import { isWanted, type Row } from '../row.ts';
import { BUDGET_BYTES, BUILDERS, serveCounting } from './apps.ts';

const PEERS = { 'deck.gl': 'deck', MapLibre: 'maplibre', Cesium: 'cesium' };
const PACKAGES = join(PROJECT, 'bench/node_modules');

function makeApp(root: string, page: string): string {
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(PROJECT, join(root, 'node_modules/terrella'));
  for (const name of readdirSync(PACKAGES)) symlinkSync(join(PACKAGES, name), join(root, 'node_modules', name));
  copyFileSync(join(import.meta.dirname, `pages/${page}.js`), join(root, 'main.js'));
  return root;
}

async function kilobytesOf(page: string, build: (root: string) => Promise<string>): Promise<number> {
  // Inside the project, a bundler would follow its tsconfig.json to the sources.
  const root = mkdtempSync(join(tmpdir(), 'terrella-size-'));
  const folder = await build(makeApp(root, page));
  copyFileSync(join(PROJECT, 'assets/earth-colors.webp'), join(folder, 'earth.webp'));
  symlinkSync(join(PACKAGES, 'cesium/Build/Cesium'), join(folder, 'cesium'));
  const [server, browser] = await Promise.all([serveCounting(folder), launchChrome({ offline: true })]);
  try {
    const tab = await browser.newPage({ viewport: { width: 200, height: 150 } });
    const fault = new Promise((_, reject) => tab.on('pageerror', reject));
    await Promise.race([tab.goto(server.url, { timeout: 0 }).then(() => tab.evaluate('drawn.then(() => {})')), fault]);
    return server.bytes() / 1000;
  } finally {
    await browser.close();
    server.close();
    rmSync(root, { recursive: true });
  }
}

/** What a page with no bundler has to load of deck.gl: its core and its layers, whole. */
function deckAsPlainScripts(): number {
  const sizeOf = (name: string) => gzipSync(readFileSync(join(PACKAGES, `@deck.gl/${name}/dist.min.js`))).length;
  return (sizeOf('core') + sizeOf('layers')) / 1000;
}

export async function run(): Promise<Row[]> {
  const bundled: Record<string, number> = {};
  for (const [peer, page] of Object.entries(PEERS))
    if (isWanted(peer)) bundled[peer] = await kilobytesOf(page, BUILDERS.Vite);
  const limit = 'deck.gl' in bundled ? bundled['deck.gl'] / 2 : BUDGET_BYTES / 1000;
  const measured = { metric: 'JavaScript, gzipped', unit: 'kB' };
  const rows: Row[] = [];
  for (const [name, build] of Object.entries(BUILDERS)) {
    const terrella = await kilobytesOf('terrella', build);
    const target = { text: "at most half of deck.gl's", met: terrella <= limit };
    rows.push({ case: name, ...measured, terrella, peers: name === 'Vite' ? bundled : {}, target });
  }
  const terrella = await kilobytesOf('terrella', (root) => BUILDERS['a plain module script'](root, 'index.js'));
  const peers = { 'deck.gl': deckAsPlainScripts() };
  return [...rows, { case: 'every layer, with no bundler', ...measured, terrella, peers }];
}
