import { basename } from 'node:path';
import { rolldown } from 'rolldown';
import { projectRoot } from './files.ts';

/** Lets a page import modules of `src` that the package does not export. Gives the address of each. */
export async function serveModules(page, ...paths) {
  const input = paths.map((path) => `${projectRoot}/src/${path}.ts`);
  const { output } = await (await rolldown({ input, platform: 'browser', logLevel: 'silent' })).generate();
  await page.route('**/modules/*.js', (route) => {
    const chunk = output.find(({ fileName }) => fileName === basename(route.request().url()));
    return route.fulfill({ body: chunk?.type === 'chunk' ? chunk.code : '', contentType: 'text/javascript' });
  });
  return paths.map((path) => `/modules/${basename(path)}.js`);
}
