// A page built as people build one: with a bundler and no configuration, or with none at all.
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import sirv from 'sirv';

/** Half of the 210 kB that deck.gl 9.4 needs for a globe, built with Vite. */
export const BUDGET_BYTES = 105_000;

const pageWith = (scripts: string) =>
  `<!doctype html><link rel="icon" href="data:,"><div id="map" style="position:fixed;inset:0"></div>${scripts}`;

/** Each takes a folder with a main.js and its packages, and gives the folder to serve. */
export const BUILDERS = {
  async Vite(root: string): Promise<string> {
    const { build } = await import('vite');
    writeFileSync(join(root, 'index.html'), pageWith('<script type="module" src="/main.js"></script>'));
    await build({ root, configFile: false, logLevel: 'error', build: { outDir: 'vite' } });
    return join(root, 'vite');
  },

  async webpack(root: string): Promise<string> {
    const { default: webpack } = await import('webpack');
    const path = join(root, 'webpack');
    const compiler = webpack({ context: root, mode: 'production', entry: './main.js', output: { path } });
    const stats = await promisify(compiler.run.bind(compiler))();
    const { errors = [], warnings = [] } = stats?.toJson({ all: false, errors: true, warnings: true }) ?? {};
    // Its advice on size counts files that are never requested.
    const faults = [...errors, ...warnings].filter(({ message }) => !/size limit|performance recomm/.test(message));
    if (faults.length > 0) throw new Error(faults.map(({ message }) => message).join('\n'));
    writeFileSync(join(path, 'index.html'), pageWith('<script src="main.js"></script>'));
    return path;
  },

  async 'a plain module script'(root: string, file = 'viewer.js'): Promise<string> {
    const imports = { terrella: `/node_modules/terrella/dist/browser/${file}` };
    const map = `<script type="importmap">${JSON.stringify({ imports })}</script>`;
    writeFileSync(join(root, 'index.html'), pageWith(`${map}<script type="module" src="/main.js"></script>`));
    return root;
  },
};

/** Serves a folder on loopback, and counts the scripts that are asked for, by pages and by workers. */
export async function serveCounting(folder: string) {
  const scripts = new Set<string>();
  const serveFile = sirv(folder, { dev: true });
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? '/', 'http://127.0.0.1');
    if (/\.(m?js|wasm)$/.test(pathname)) scripts.add(decodeURIComponent(pathname));
    response.setHeader('Access-Control-Allow-Origin', '*');
    serveFile(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    /** Each file gzipped by itself, and counted once however many workers load it. */
    bytes: () => [...scripts].reduce((sum, path) => sum + gzipSync(readFileSync(join(folder, path))).length, 0),
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
