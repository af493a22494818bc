import type { FileSet } from '../../io/file-set.ts';
import { type KmlServices, newId } from '../../layers/kml/context.ts';
import type { KmlLayer } from '../../layers/kml/kml-layer.ts';
import { paintersOf } from '../painters-of.ts';
import { loadModel } from './open-model.ts';
import type { Opening } from './open-sources.ts';

/** How long opening waits for links to tell where a file lies, in milliseconds: if it has places of its own, and if not. */
const [SHORT_WAIT, LONG_WAIT] = [2000, 15_000];

export async function openKml(
  { name, file, companions }: FileSet,
  { options: all, workers }: Opening,
): Promise<KmlLayer> {
  const { cache, networkEnabled, expiryTime, timeout, textEncoding } = all;
  const options = { cache, networkEnabled, expiryTime, timeout, textEncoding, companions };
  const worker = workers.next();
  const services: KmlServices = {
    run: (job, input, load) => worker.run('kml', { job, input }, load) as never,
    loadModel: (model, resourceMap) => loadModel(workers, model, { ...options, resourceMap }),
  };
  // The file is read while the layer's code arrives, and its shaders compile.
  const id = newId();
  const reading = services.run('open', { id, file, name, options });
  const [layer] = await Promise.all([
    import('../../layers/kml/kml-layer.ts').then(({ KmlLayer }) =>
      KmlLayer.open(services, id, reading, paintersOf.get(workers)),
    ),
    reading,
  ]).catch((error) => {
    // If it is the code that did not arrive, the worker has a document that nothing will show.
    reading.then(() => services.run('close', { id })).catch(() => {});
    throw error;
  });

  const patience = AbortSignal.timeout(layer.bounds ? SHORT_WAIT : LONG_WAIT);
  await Promise.race([layer.preload(patience), new Promise((resolve) => patience.addEventListener('abort', resolve))]);
  return layer;
}
