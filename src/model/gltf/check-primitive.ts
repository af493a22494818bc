import type { Accessor, GLTF, Primitive } from '@gltf-transform/core';

const COMPONENTS: [RegExp, number[]][] = [
  [/^(POSITION|NORMAL)$/, [3]],
  [/^TEXCOORD_/, [2]],
  [/^(TANGENT$|COLOR_)/, [3, 4]],
  [/^(JOINTS|WEIGHTS)_/, [4]],
];

export const hasRestarts = ({ extensionsUsed = [] }: GLTF.IGLTF): boolean =>
  extensionsUsed.includes('KHR_mesh_primitive_restart');

/** The index that ends a strip under KHR_mesh_primitive_restart. */
export const restartIndexOf = (indices: Accessor): number => 256 ** indices.getComponentSize() - 1;

const greatestIndices = new WeakMap<Accessor, number>();

function greatestIndex(indices: Accessor, restarts: boolean): number {
  const known = greatestIndices.get(indices);
  if (known !== undefined) return known;
  const [list, restart] = [indices.getArray() ?? [], restarts ? restartIndexOf(indices) : -1];
  let greatest = -1;
  for (let at = 0; at < list.length; at++) if (list[at] > greatest && list[at] !== restart) greatest = list[at];
  greatestIndices.set(indices, greatest);
  return greatest;
}

/** What makes a primitive unsafe to read, if anything. */
export function faultOf(primitive: Primitive, restarts: boolean): string | undefined {
  const count = primitive.getAttribute('POSITION')?.getCount();
  if (count === undefined) return undefined;
  for (const owner of [primitive, ...primitive.listTargets()]) {
    for (const semantic of owner.listSemantics()) {
      const accessor = owner.getAttribute(semantic) as Accessor;
      if (accessor.getCount() !== count) return `it has ${count} positions, but ${accessor.getCount()} of ${semantic}`;
      const sizes = COMPONENTS.find(([pattern]) => pattern.test(semantic))?.[1];
      if (sizes?.includes(accessor.getElementSize()) === false)
        return `its ${semantic} cannot be a ${accessor.getType()}`;
    }
  }
  const indices = primitive.getIndices();
  if (!indices) return undefined;
  if (indices.getType() !== 'SCALAR' || ![5121, 5123, 5125].includes(indices.getComponentType())) {
    return 'its indices are not unsigned integers';
  }
  const greatest = greatestIndex(indices, restarts);
  return greatest < count ? undefined : `it uses vertex ${greatest}, but has only ${count} vertices`;
}
