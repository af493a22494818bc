import type { Document, Mesh, Node } from '@gltf-transform/core';
import { CORNERS } from '../../../model/topology.ts';
import { sumOf } from '../../collections.ts';
import { INSTANCING } from '../figures.ts';
import { type Geometry, geometryOf, selectElements, setGeometry, vertexCountOf } from '../geometry.ts';
import { isSorted } from '../merging.ts';
import { counted } from '../report.ts';
import { discardIfUnused } from '../sweep.ts';
import { type Diagnosis, hasExtras, nameOf, type WorkingModel } from '../working-model.ts';
import { listMorphedMeshes, nodesShowing } from './bake-morphs.ts';

/** Fewer still vertices than this are not worth a draw call of their own. */
const FEWEST_STILL_VERTICES = 64;

/** Parts the elements that some target moves from those that none does. Vertices on the seam go to both. */
function divide(geometry: Geometry): { moving?: Geometry; still?: Geometry } {
  const moves = new Uint8Array(vertexCountOf(geometry));
  for (const { values, size } of geometry.targets.flatMap(({ attributes }) => [...attributes.values()])) {
    for (let at = 0; at < values.length; at++) if (values[at] !== 0) moves[Math.floor(at / size)] = 1;
  }
  const { indices } = geometry;
  const corners = CORNERS[geometry.mode];
  const isMoved = (at: number) => {
    const first = at - (at % corners);
    return moves[indices[first]] || moves[indices[first + (corners >> 1)]] || moves[indices[first + corners - 1]];
  };
  const select = (from: Geometry, chosen: Uint32Array) =>
    chosen.length > 0 ? selectElements(from, chosen) : undefined;
  const [moved, unmoved] = [indices.filter((_, at) => isMoved(at)), indices.filter((_, at) => !isMoved(at))];
  return { moving: select(geometry, moved), still: select({ ...geometry, targets: [] }, unmoved) };
}

/** All primitives of a mesh must have the same targets, so the still ones need a node of their own. */
function addStillNode(document: Document, node: Node, mesh: Mesh): void {
  const still = document.createNode().setMesh(mesh).setSkin(node.getSkin());
  // A skinned mesh takes no transform from its node, and is best left at the root.
  const scenes = document.getRoot().listScenes();
  const homes = node.getSkin() && !hasExtras(node) ? scenes.filter((scene) => node.listParents().includes(scene)) : [];
  for (const parent of homes.length > 0 && node.listExtensions().length === 0 ? homes : [node]) parent.addChild(still);
}

function splitMesh(model: WorkingModel, mesh: Mesh): boolean {
  const { document } = model;
  const [nodes, primitives] = [nodesShowing(mesh), mesh.listPrimitives()];
  if (nodes.some((node) => node.getExtension(INSTANCING))) return false;
  const divided = primitives
    .filter((primitive) => !isSorted(model, primitive))
    .map((primitive) => ({ primitive, ...divide(geometryOf(primitive)) }));
  const verticesOf = (geometry?: Geometry) => (geometry ? vertexCountOf(geometry) : 0);
  const worthwhile = divided.filter(
    ({ moving, still }) => !moving || verticesOf(still) >= Math.max(verticesOf(moving), FEWEST_STILL_VERTICES),
  );
  const leaving = worthwhile.filter(({ moving }) => !moving).length;
  if (sumOf(worthwhile, ({ still }) => verticesOf(still)) < FEWEST_STILL_VERTICES || leaving === primitives.length) {
    return false;
  }

  const stillMesh = document.createMesh(`${nameOf(mesh)} (still)`);
  for (const { primitive, moving, still } of worthwhile) {
    if (still) stillMesh.addPrimitive(setGeometry(document, primitive.clone(), still));
    if (moving) setGeometry(document, primitive, moving);
    else {
      mesh.removePrimitive(primitive);
      discardIfUnused(primitive);
    }
  }
  for (const node of nodes) addStillNode(document, node, stillMesh);
  return true;
}

export function splitSparseMorphs(model: WorkingModel): Diagnosis | undefined {
  const split = listMorphedMeshes(model.document).filter((mesh) => splitMesh(model, mesh));
  if (split.length === 0) return undefined;
  return {
    kind: 'sparse-morphs',
    message: `In ${counted(split.length, 'mesh', 'meshes')}, morph targets touch few vertices, but all are morphed.`,
    subjects: split.map(nameOf),
  };
}
