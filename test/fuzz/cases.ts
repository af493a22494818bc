import { seededRandom } from '../../src/atlas/random.ts';
import { mutate } from './mutate.ts';

/**
 * A target has `samples`, each a map of file names to text or bytes, and `read(files)`, which must give a result or
 * throw a TerrellaError. With `answer(url, files, request)`, which gives a body or a Response, it also stands in for servers.
 */
export const TARGETS = {
  geotiff: () => import('./targets/geotiff.ts'),
  grids: () => import('./targets/grids.ts'),
  services: () => import('./targets/services.ts'),
  ranges: () => import('./targets/ranges.ts'),
  systems: () => import('./targets/systems.ts'),
  features: () => import('./targets/features.ts'),
  kml: () => import('./targets/kml.ts'),
  atlases: () => import('./targets/atlases.ts'),
  studio: () => import('./targets/studio.ts'),
  gltf: () => import('./targets/gltf.ts'),
  collada: () => import('./targets/collada.ts'),
  compressed: () => import('./targets/compressed.ts'),
  optimizer: () => import('./targets/optimizer.ts'),
  html: () => import('./targets/html.ts'),
  phrases: () => import('./targets/phrases.ts'),
  state: () => import('./targets/state.ts'),
};

/** Each case has random numbers of its own, so that it can be made again without those before it. */
export function makeCase({ samples }, seed, index) {
  return mutate(samples[index % samples.length], seededRandom(`${seed}/${index}`));
}
