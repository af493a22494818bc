import type { Accessor, GLTF } from '@gltf-transform/core';
import { mat4, quat } from 'gl-matrix';
import { MAX_PARTS, tooMany } from '../limits.ts';
import type { ModelBuilder } from '../model-builder.ts';
import { sequence } from '../topology.ts';
import { identity, type Matrix } from '../transform.ts';
import { gather } from './primitives.ts';

type Numbers = number[] | Float32Array;

export interface Instances {
  count: number;
  matrixAt(index: number): Matrix | undefined;
}

const ONE_PLAIN: Instances = { count: 1, matrixAt: () => undefined };
const SIZES = { TRANSLATION: 3, ROTATION: 4, SCALE: 3 };

export function compose(
  translation: Numbers = [0, 0, 0],
  rotation: Numbers = [0, 0, 0, 1],
  scale: Numbers = [1, 1, 1],
) {
  return mat4.fromRotationTranslationScale(identity(), quat.normalize([0, 0, 0, 0], rotation), translation, scale);
}

/** Where a node has its mesh, by EXT_mesh_gpu_instancing. `label` names the mesh. */
export function instancesOf(node: GLTF.INode, accessors: Accessor[], builder: ModelBuilder, label: string): Instances {
  const { attributes = {} } = (node.extensions?.EXT_mesh_gpu_instancing ?? {}) as {
    attributes?: Record<string, number>;
  };
  const counts = Object.values(attributes).map((index) => accessors[index].getCount());
  if (counts.length === 0) return ONE_PLAIN;
  const [count] = counts;
  if (count > MAX_PARTS) throw tooMany(builder.files.name, MAX_PARTS, 'parts');
  const none = (reason: string) => {
    builder.leaveOut(label, reason);
    return { ...ONE_PLAIN, count: 0 };
  };
  if (counts.some((each) => each !== count)) return none('the attributes of its instances differ in number');

  builder.allowance.spend(40 * count);
  const columns: ((index: number) => Float32Array | undefined)[] = [];
  for (const [name, size] of Object.entries(SIZES)) {
    const accessor: Accessor | undefined = accessors[attributes[name]];
    if (accessor && accessor.getType() !== `VEC${size}`)
      return none(`the ${name} of its instances cannot be a ${accessor.getType()}`);
    const values = accessor && gather(accessor, sequence(count));
    columns.push((index) => values?.subarray(index * size, (index + 1) * size));
  }
  const [translations, rotations, scales] = columns;
  return { count, matrixAt: (index) => compose(translations(index), rotations(index), scales(index)) };
}
