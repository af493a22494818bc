import { type Accessor, type Document, type Mesh, type Node, Primitive, type Texture } from '@gltf-transform/core';
import type { InstancedMesh } from '@gltf-transform/extensions';
import { sumOf, unique } from '../collections.ts';
import { gpuBytesOf } from './picture.ts';
import type { ModelFigures } from './report.ts';
import { isMipmapped, slotsUsing } from './slots.ts';
import { pictureOf, type WorkingModel } from './working-model.ts';

export const INSTANCING = 'EXT_mesh_gpu_instancing';
export const LIGHTS = 'KHR_lights_punctual';

export function trianglesOf(primitive: Primitive): number {
  const corners = (primitive.getIndices() ?? primitive.getAttribute('POSITION'))?.getCount() ?? 0;
  const mode = primitive.getMode();
  if (mode === Primitive.Mode.TRIANGLES) return Math.floor(corners / 3);
  return mode > Primitive.Mode.TRIANGLES ? Math.max(corners - 2, 0) : 0;
}

const instanceDataOf = (node: Node) => node.getExtension<InstancedMesh>(INSTANCING)?.listAttributes() ?? [];
export const instancesOf = (node: Node): number => instanceDataOf(node)[0]?.getCount() ?? 1;
export const primitivesOf = (node: Node): Primitive[] => node.getMesh()?.listPrimitives() ?? [];

export function accessorsOf(mesh: Mesh): Accessor[] {
  return mesh
    .listPrimitives()
    .flatMap((primitive) => [
      primitive.getIndices() ?? [],
      ...[primitive, ...primitive.listTargets()].map((each) => each.listAttributes()),
    ])
    .flat();
}

const bytesOf = (accessors: Accessor[]) => sumOf(unique(accessors), (accessor) => accessor.getByteLength());
export const meshBytesOf = (mesh: Mesh): number => bytesOf(accessorsOf(mesh));

export function textureBytesOf(model: WorkingModel, texture: Texture, picture = pictureOf(model, texture)): number {
  return gpuBytesOf(picture, slotsUsing(texture).some(isMipmapped));
}

/** The nodes of the scene that a loader shows. */
export function shownNodes(document: Document): Node[] {
  const root = document.getRoot();
  const nodes = (root.getDefaultScene() ?? root.listScenes()[0])?.listChildren() ?? [];
  for (const node of nodes) for (const child of node.listChildren()) nodes.push(child);
  return nodes;
}

export function measure(model: WorkingModel): ModelFigures {
  const root = model.document.getRoot();
  const nodes = shownNodes(model.document);
  return {
    drawCalls: sumOf(nodes, (node) => primitivesOf(node).length),
    triangles: sumOf(nodes, (node) => instancesOf(node) * sumOf(primitivesOf(node), trianglesOf)),
    textureBytes: sumOf(root.listTextures(), (texture) => textureBytesOf(model, texture)),
    geometryBytes: bytesOf([...root.listMeshes().flatMap(accessorsOf), ...root.listNodes().flatMap(instanceDataOf)]),
    fileBytes: model.fileBytes,
    materials: root.listMaterials().length,
    lights: nodes.filter((node) => node.getExtension(LIGHTS)).length,
  };
}
