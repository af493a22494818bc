// What may be drawn together with what.
import type { Mesh, Primitive } from '@gltf-transform/core';
import { mat4 } from 'gl-matrix';
import { groupBy, idOf } from '../collections.ts';
import { meshBytesOf } from './figures.ts';
import { hasShape, listModeOf } from './geometry.ts';
import { BYTES_PER_DRAW_CALL } from './options.ts';
import { listMeshPlacements, type MeshPlacement } from './placements.ts';
import { isNormalMap, slotsOf, uvSetOf } from './slots.ts';
import { hasExtras, usersOf, type WorkingModel } from './working-model.ts';

/** A mesh this small may be copied however many nodes show it. */
const TINY_MESH_BYTES = 4096;

/** Blended parts are drawn from back to front, which needs them apart. */
export function isSorted({ options }: WorkingModel, primitive: Primitive): boolean {
  return primitive.getMaterial()?.getAlphaMode() === 'BLEND' && !options.mergeBlended;
}

export function isMergeable(model: WorkingModel, primitive: Primitive): boolean {
  return hasShape(primitive) && !isSorted(model, primitive) && !hasExtras(primitive) && !hasExtensions(primitive);
}

const hasExtensions = (holder: Primitive | Mesh) => holder.listExtensions().length > 0;

/** Equal for primitives that one call can draw. Attributes that nothing reads do not keep them apart. */
export function drawKeyOf(primitive: Primitive): string {
  const material = primitive.getMaterial();
  const slots = material ? slotsOf(material) : [];
  const setsRead = Math.max(-1, ...slots.map(uvSetOf)) + 1;
  const readsTangents = slots.some(isNormalMap) || Boolean(material?.getExtension('KHR_materials_anisotropy'));
  const attributes = primitive.listSemantics().flatMap((name) => {
    if (name === 'COLOR_0' || (name === 'TANGENT' && !readsTangents)) return [];
    if (name.startsWith('TEXCOORD_') && Number(name.slice('TEXCOORD_'.length)) >= setsRead) return [];
    return name.startsWith('_') ? `${name} ${primitive.getAttribute(name)?.getType()}` : name;
  });
  return [idOf(material), listModeOf(primitive), ...attributes.sort()].join();
}

/** Whether a mesh would look the same, and mean the same, if its node's transform were put into something else. */
function isMovable({ node, anchor, mesh, matrix }: MeshPlacement): boolean {
  if (node === anchor || hasExtras(mesh) || hasExtensions(mesh)) return false;
  const determinant = mat4.determinant(matrix);
  if (!(Math.abs(determinant) > 0 && Number.isFinite(determinant))) return false;
  return mesh.listPrimitives().every(
    (primitive) =>
      primitive.listTargets().length === 0 &&
      // The thickness of a volume is scaled by its node.
      !primitive.getMaterial()?.getExtension('KHR_materials_volume') &&
      // Renderers disagree on what a mirror does to tangents and to skins.
      (determinant > 0 || !(primitive.getAttribute('TANGENT') || node.getSkin())),
  );
}

export interface Copies {
  placements: MeshPlacement[];
  /** Whether a draw call is worth the memory that it takes to store each copy. */
  areCheap: boolean;
}

/** The movable nodes that show each mesh beneath each anchor. */
export function listCopies(model: WorkingModel): Copies[] {
  const movable = listMeshPlacements(model).filter(isMovable);
  return groupBy(movable, ({ mesh }) => mesh).flatMap((all) => {
    const bytes = meshBytesOf(all[0].mesh);
    const users = usersOf(all[0].mesh);
    return groupBy(all, ({ anchor }) => anchor).map((placements) => {
      const copies = bytes <= TINY_MESH_BYTES ? placements.length : users.length;
      return { placements, areCheap: (copies - 1) * bytes <= BYTES_PER_DRAW_CALL };
    });
  });
}

/** The nodes whose geometry may be merged with that of others. */
export function listLoosePlacements(model: WorkingModel): MeshPlacement[] {
  return listCopies(model).flatMap(({ placements, areCheap }) => (areCheap ? placements : []));
}
