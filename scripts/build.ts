// Builds dist. `tsx scripts/build.ts browser` builds only that folder of it, as do `node` and `app`.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { build as bundle, type Plugin, type RenderedChunk } from 'rolldown';
import { globSync } from 'tinyglobby';
import { build as buildPage } from 'vite';
import { bundleWorker } from './bundle-worker.ts';
import { entryPoints } from './entry-points.ts';
import { collectLicences } from './licences.ts';
import { modelDecoders } from './model-decoders.ts';
import { trimShaders } from './trim-shaders.ts';

const browserEntries = entryPoints.filter((entry) => entry.inBrowser);

/** One module for each source file, with the types of every entry point. */
function buildForNode(): void {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json'], {
    stdio: 'inherit',
  });
  const { bin }: { bin: Record<string, string> } = JSON.parse(readFileSync('package.json', 'utf8'));
  for (const file of Object.values(bin)) chmodSync(file, 0o755);
}

/** Dependencies that also run in Node name its modules, on paths that no browser takes. Some bundlers stop at those. */
const withoutNode: Plugin = {
  name: 'without-node',
  resolveId: { filter: { id: /^node:/ }, handler: () => '\0nothing' },
  load: { filter: { id: /^\0nothing$/ }, handler: () => 'export {}' },
};

/**
 * Has Chrome compile the code that draws and picks on another thread, as it arrives. Otherwise each function is compiled
 * at its first call, which is most of the time of a first pick.
 */
function compileHint({ moduleIds }: RenderedChunk): string {
  return moduleIds.some((id) => /src[\\/](math|terrain|gpu|layers)[\\/]/.test(id))
    ? '//# allFunctionsCalledOnLoad'
    : '';
}

/** Dependencies are bundled in, so that a plain module script needs no import map. */
async function buildForBrowsers(): Promise<void> {
  const licences = collectLicences();
  const workerFiles = await bundleWorker('dist/browser', [withoutNode, modelDecoders(), licences.plugin]);
  await bundle({
    input: {
      ...Object.fromEntries(browserEntries.map(({ name, source }) => [name, source])),
      // For a page with no bundler to leave out the layers that it does not name. They load when a file needs them.
      viewer: 'src/viewer/viewer.ts',
    },
    platform: 'browser',
    plugins: [withoutNode, trimShaders, modelDecoders(), workerFiles, licences.plugin],
    preserveEntrySignatures: 'strict',
    logLevel: 'warn',
    output: { dir: 'dist/browser', minify: true, chunkFileNames: 'chunk-[name]-[hash].js', postBanner: compileHint },
  });
  writeFileSync('dist/browser/LICENSES.txt', licences.text());
}

/** The pages import the built library, as any other application would. */
async function buildApp(page: string): Promise<void> {
  await buildPage({
    configFile: false,
    root: dirname(page),
    base: './',
    logLevel: 'warn',
    resolve: {
      alias: browserEntries.map(({ name }) => ({
        find: new RegExp(name === 'index' ? '^terrella$' : `^terrella/${name}$`),
        replacement: resolve(`dist/browser/${name}.js`),
      })),
    },
    build: { outDir: resolve('dist/app', basename(dirname(page))), emptyOutDir: true, chunkSizeWarningLimit: 1000 },
  });
}

const PARTS = {
  node: buildForNode,
  browser: buildForBrowsers,
  async app() {
    for (const page of globSync('src/app/*/index.html')) await buildApp(page);
  },
};

const wanted = process.argv.slice(2);
rmSync(wanted.length > 0 ? 'dist/.built' : 'dist', { recursive: true, force: true });
for (const [name, buildPart] of Object.entries(PARTS)) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  rmSync(`dist/${name}`, { recursive: true, force: true });
  await buildPart();
}
