import { EXTMeshGPUInstancing } from '@gltf-transform/extensions';
import { sumOf, unique } from '../../collections.ts';
import { INSTANCING } from '../figures.ts';
import { createAccessor } from '../geometry.ts';
import { isSorted, listCopies } from '../merging.ts';
import { decompose, type MeshPlacement, type Pose, removeIfEmpty } from '../placements.ts';
import { counted } from '../report.ts';
import { type Diagnosis, nameOf, type WorkingModel } from '../working-model.ts';
import { mergePlacements } from './merge-meshes.ts';

/** An instance cannot be sheared or skinned, and a mirrored one would need the other winding. */
function asInstance(placement: MeshPlacement): (MeshPlacement & Pose)[] {
  const pose = decompose(placement.matrix);
  return pose && pose.scale[0] > 0 && !placement.node.getSkin() ? [{ ...placement, ...pose }] : [];
}

function instantiate(model: WorkingModel, placements: MeshPlacement[]): MeshPlacement[] {
  const instances = placements.flatMap(asInstance);
  const [{ mesh, anchor }] = placements;
  if (instances.length < 2 || mesh.listPrimitives().some((primitive) => isSorted(model, primitive))) return [];

  const { document } = model;
  const batch = document.createExtension(EXTMeshGPUInstancing).setRequired(true).createInstancedMesh();
  const setColumn = (name: string, rows: number[][]) => {
    const column = { values: new Float32Array(rows.flat()), size: rows[0].length, normalized: false };
    batch.setAttribute(name, createAccessor(document, column));
  };
  // Offsets from the first instance keep their precision as floats, however far out the group is.
  const origin = instances[0].translation;
  const offsets = instances.map(({ translation }) => translation.map((value, axis) => value - origin[axis]));
  setColumn('TRANSLATION', offsets);
  for (const name of ['rotation', 'scale'] as const) {
    const rows = instances.map((instance) => instance[name]);
    setColumn(name.toUpperCase(), rows);
  }
  anchor.addChild(document.createNode().setMesh(mesh).setTranslation(origin).setExtension(INSTANCING, batch));
  for (const { node } of instances) removeIfEmpty(model, node.setMesh(null));
  return instances;
}

/** Small copies are merged, since they can then join other parts too. The rest become instances. */
export function batchRepeatedMeshes(model: WorkingModel): Diagnosis | undefined {
  const repeated = listCopies(model).filter(({ placements }) => placements.length > 1);
  const batched = repeated.filter(
    ({ placements, areCheap }) => (areCheap ? mergePlacements : instantiate)(model, placements).length > 0,
  );
  if (batched.length === 0) return undefined;
  const subjects = unique(batched.map(({ placements }) => placements[0].mesh)).map(nameOf);
  const times = sumOf(batched, ({ placements }) => placements.length);
  const message = `${counted(subjects.length, 'mesh is', 'meshes are')} drawn ${times} times, one copy at a time.`;
  return { kind: 'repeated-meshes', message, subjects };
}
