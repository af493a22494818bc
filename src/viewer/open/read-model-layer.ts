import { textureSupportOf } from '../../gpu/texture-support.ts';
import type { FileRef } from '../../io/file-ref.ts';
import { Model } from '../../layers/models/model.ts';
import { ModelLayer } from '../../layers/models/model-layer.ts';
import { isSlowToSimplify } from '../../model/batching/detail-levels.ts';
import type { ModelFileOptions } from '../../model/model-files.ts';
import { paintersOf } from '../painters-of.ts';
import type { Workers } from '../workers.ts';

export async function readModelLayer(
  workers: Workers,
  file: FileRef,
  { signal, ...reading }: ModelFileOptions,
): Promise<ModelLayer> {
  const device = paintersOf.get(workers)?.device;
  const options = { ...reading, ...(device && textureSupportOf(device)), detail: 'if-quick' as const };
  const data = await workers.leastBusy().run('readModel', { file, options }, { signal });
  const layer = new ModelLayer(await Model.from(data, signal), file.name);
  // A job takes its arrays away, so it is given copies.
  if (isSlowToSimplify(data))
    void layer.simplify((lot) => workers.leastBusy().run('simplifyMeshes', { geometries: structuredClone(lot) }));
  return layer;
}
