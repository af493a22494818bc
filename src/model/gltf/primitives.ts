import type { Accessor, Primitive } from '@gltf-transform/core';
import { BrokenMesh, type GeometryDraft, packColors } from '../geometry.ts';
import { poseVertices } from '../skinning.ts';
import { compact, modeOf, sequence, TOPOLOGIES, toList } from '../topology.ts';
import { restartIndexOf } from './check-primitive.ts';

/** How one node holds its mesh. */
export interface Pose {
  /** Of the morph targets. */
  weights: readonly number[];
  /** A matrix for each joint. */
  joints?: readonly number[][];
}

export interface Reading {
  /** The sets of texture coordinates that become `uv0` and `uv1`. */
  uvSets: readonly number[];
  /** Whether the greatest index of its type ends a strip. */
  restarts: boolean;
  warn(message: string): void;
}

const FULL_SCALE: Record<number, number> = { 5120: 127, 5121: 255, 5122: 32_767, 5123: 65_535 };

/** The chosen items as floats, `width` components each. Components that the accessor lacks are 1. */
export function gather(accessor: Accessor, items: Uint32Array, width = accessor.getElementSize()): Float32Array {
  const [stored, size] = [accessor.getArray() ?? [], accessor.getElementSize()];
  const scale = (accessor.getNormalized() && FULL_SCALE[accessor.getComponentType()]) || 1;
  const least = scale === 1 ? -Infinity : -1;
  const values = new Float32Array(items.length * width);
  for (let item = 0; item < items.length; item++) {
    for (let component = 0; component < width; component++) {
      values[item * width + component] =
        component < size ? Math.max(stored[items[item] * size + component] / scale, least) : 1;
    }
  }
  return values;
}

function listIndices(primitive: Primitive, vertexCount: number, { restarts, warn }: Reading): Uint32Array {
  const topology = TOPOLOGIES[primitive.getMode()];
  const accessor = primitive.getIndices();
  const stored = (accessor?.getArray() as Uint32Array | undefined) ?? sequence(vertexCount);
  if (topology === modeOf(topology)) {
    const list = toList(topology, stored);
    if (list.length < stored.length) warn(`its last ${topology.slice(0, -1)} is unfinished, and is left out.`);
    if (list.some((index) => index >= vertexCount)) throw new BrokenMesh('only strips, loops and fans can restart');
    return list;
  }
  const restart = accessor && restarts ? restartIndexOf(accessor) : -1;
  const lists: Uint32Array[] = [];
  for (let start = 0, end = 0; end >= 0; start = end + 1) {
    end = stored.indexOf(restart, start);
    lists.push(toList(topology, stored.subarray(start, end < 0 ? undefined : end)));
  }
  return lists.length === 1 ? lists[0] : Uint32Array.from(lists.flatMap((list) => [...list]));
}

/** A primitive's own vertices, in its pose. */
export function readPrimitive(
  primitive: Primitive,
  { weights, joints }: Pose,
  reading: Reading,
): GeometryDraft | undefined {
  const { uvSets, warn } = reading;
  const vertexCount = primitive.getAttribute('POSITION')?.getCount();
  if (vertexCount === undefined) return void warn('a primitive has no positions, and is left out.');
  const { indices, vertices } = compact(listIndices(primitive, vertexCount, reading));
  const targets = primitive.listTargets();

  const read = (semantic: string, width: number) => {
    const accessor = primitive.getAttribute(semantic);
    if (!accessor) return undefined;
    const values = gather(accessor, vertices, width);
    for (const [index, target] of targets.entries()) {
      const offsets = weights[index] ? target.getAttribute(semantic) : undefined;
      if (!offsets) continue;
      const [moves, size] = [gather(offsets, vertices, width), offsets.getElementSize()];
      for (let at = 0; at < values.length; at++) if (at % width < size) values[at] += weights[index] * moves[at];
    }
    return values;
  };

  const colors = read('COLOR_0', 4);
  const normals = read('NORMAL', 3);
  const draft: GeometryDraft = {
    mode: modeOf(TOPOLOGIES[primitive.getMode()]),
    positions: read('POSITION', 3) as Float32Array,
    normals,
    tangents: normals && primitive.getMaterial()?.getNormalTexture() ? read('TANGENT', 4) : undefined,
    uv0: read(`TEXCOORD_${uvSets[0]}`, 2),
    uv1: read(`TEXCOORD_${uvSets[1]}`, 2),
    colors: colors && packColors(colors),
    indices,
  };
  if (!joints) return draft;

  const sets: { joints: Float32Array; weights: Float32Array }[] = [];
  for (let set = 0; ; set++) {
    const [jointsOfSet, weightsOfSet] = [read(`JOINTS_${set}`, 4), read(`WEIGHTS_${set}`, 4)];
    if (!jointsOfSet || !weightsOfSet) break;
    sets.push({ joints: jointsOfSet, weights: weightsOfSet });
  }
  poseVertices(draft, joints, (vertex, add) => {
    for (const set of sets) for (let at = 4 * vertex; at < 4 * vertex + 4; at++) add(set.joints[at], set.weights[at]);
  });
  return draft;
}
