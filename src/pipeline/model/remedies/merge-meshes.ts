import type { Mesh, Node, Primitive } from '@gltf-transform/core';
import { mat4, vec3 } from 'gl-matrix';
import { groupBy, idOf, quantileOf, sumOf, unique } from '../../collections.ts';
import { geometryOf, setGeometry } from '../geometry.ts';
import { joinGeometries, transformGeometry } from '../join-geometry.ts';
import { drawKeyOf, isMergeable, listLoosePlacements } from '../merging.ts';
import { type MeshPlacement, removeIfEmpty } from '../placements.ts';
import { discardIfUnused } from '../sweep.ts';
import { type Diagnosis, nameOf, type WorkingModel } from '../working-model.ts';

/** Past this a draw call no longer counts, and what could be culled does. */
const MOST_VERTICES = 2 ** 19;
/** Of a batch's extent to a typical part's. Floats then still place a vertex to a thousandth of its part. */
const MOST_SPREAD = 2 ** 13;

interface Part extends MeshPlacement {
  primitive: Primitive;
  vertices: number;
  /** In the anchor's space. */
  centre: vec3;
  size: number;
}

function partOf(placement: MeshPlacement, primitive: Primitive): Part {
  const positions = primitive.getAttribute('POSITION');
  // A skin places its vertices by itself: the node's transform does not apply.
  const matrix = placement.node.getSkin() ? mat4.create() : placement.matrix;
  const [low, high] = [positions?.getMinNormalized([]), positions?.getMaxNormalized([])].map((corner) =>
    vec3.transformMat4([0, 0, 0], corner as vec3, matrix),
  );
  const vertices = Math.min(positions?.getCount() ?? 0, primitive.getIndices()?.getCount() ?? Infinity);
  const centre = vec3.lerp([0, 0, 0], low, high, 0.5);
  return { ...placement, matrix, primitive, vertices, centre, size: vec3.distance(low, high) };
}

function boundsOf(parts: Part[]): { centre: vec3; sides: vec3 } {
  const low = parts.reduce<vec3>((least, { centre }) => vec3.min(least, least, centre), [...parts[0].centre]);
  const high = parts.reduce<vec3>((most, { centre }) => vec3.max(most, most, centre), [...parts[0].centre]);
  return { centre: vec3.lerp([0, 0, 0], low, high, 0.5), sides: vec3.subtract([0, 0, 0], high, low) };
}

/** Halves a set of parts along its longest side, until each half is fit to be one mesh. */
function splitIntoBatches(parts: Part[]): Part[][] {
  if (parts.length < 2) return [];
  const { sides } = boundsOf(parts);
  const longest = Math.max(...sides);
  const sizes = parts.map(({ size }) => size);
  const isTooSpread = longest > MOST_SPREAD * (quantileOf(sizes, 0.5) || Infinity);
  if (!isTooSpread && sumOf(parts, ({ vertices }) => vertices) <= MOST_VERTICES) return [parts];
  const axis = Math.max([...sides].indexOf(longest), 0);
  const sorted = parts.toSorted((a, b) => a.centre[axis] - b.centre[axis]);
  const middle = sorted.length >> 1;
  return [sorted.slice(0, middle), sorted.slice(middle)].flatMap(splitIntoBatches);
}

function addBatch({ document }: WorkingModel, parts: Part[]): void {
  const [{ anchor, node, primitive }] = parts;
  // Far from the origin, vertices keep their precision only as offsets from a node nearby.
  const { centre, sides } = boundsOf(parts);
  const isFar = !node.getSkin() && vec3.length(centre) > 16 * (vec3.length(sides) + parts[0].size);
  const origin: [number, number, number] = isFar ? [centre[0], centre[1], centre[2]] : [0, 0, 0];
  const pieces = parts.map((part) => {
    const geometry = geometryOf(part.primitive);
    const matrix = Float64Array.from(part.matrix, (value, at) => value - (origin[at - 12] ?? 0));
    transformGeometry(geometry, matrix);
    return geometry;
  });
  const material = primitive.getMaterial();
  const joined = setGeometry(document, document.createPrimitive().setMaterial(material), joinGeometries(pieces));
  const mesh = document.createMesh(material?.getName()).addPrimitive(joined);
  anchor.addChild(document.createNode().setMesh(mesh).setSkin(node.getSkin()).setTranslation(origin));
}

/** Leaves each node with what was not merged of its mesh. Other nodes may still show all of it. */
function removeParts(model: WorkingModel, parts: Part[]): void {
  const remainders = new Map<string, Mesh>();
  const emptied: Node[] = [];
  for (const taken of groupBy(parts, ({ node }) => node)) {
    const [{ node, mesh }] = taken;
    const gone = new Set(taken.map(({ primitive }) => primitive));
    const rest = mesh.listPrimitives().filter((primitive) => !gone.has(primitive));
    if (rest.length === 0) {
      emptied.push(node.setMesh(null).setSkin(null));
      continue;
    }
    const key = rest.map(idOf).join();
    const remainder = remainders.get(key) ?? model.document.createMesh(mesh.getName());
    for (const primitive of rest) remainder.addPrimitive(primitive);
    remainders.set(key, remainder);
    node.setMesh(remainder);
  }
  for (const node of emptied) removeIfEmpty(model, node);
}

/** Merges, beneath each anchor, the primitives that one call can draw. Gives the meshes that took part. */
export function mergePlacements(model: WorkingModel, placements: MeshPlacement[]): Mesh[] {
  const parts = placements.flatMap((placement) =>
    placement.mesh
      .listPrimitives()
      .filter((primitive) => isMergeable(model, primitive))
      .map((primitive) => partOf(placement, primitive)),
  );
  const keyOf = ({ anchor, node, primitive }: Part) =>
    [idOf(anchor), idOf(node.getSkin()), drawKeyOf(primitive)].join();
  const batches = groupBy(parts, keyOf).flatMap(splitIntoBatches);
  for (const batch of batches) addBatch(model, batch);
  removeParts(model, batches.flat());
  return batches.flat().map(({ mesh }) => mesh);
}

/** Needs no transform, so it is also open to meshes that are animated, instanced or morphed. */
function mergeWithin(model: WorkingModel, mesh: Mesh): boolean {
  const mergeable = mesh.listPrimitives().filter((primitive) => isMergeable(model, primitive));
  const groups = groupBy(mergeable, drawKeyOf).filter((group) => group.length > 1);
  for (const group of groups) {
    const joined = model.document.createPrimitive().setMaterial(group[0].getMaterial());
    mesh.addPrimitive(setGeometry(model.document, joined, joinGeometries(group.map(geometryOf))));
    for (const primitive of group) {
      mesh.removePrimitive(primitive);
      discardIfUnused(primitive);
    }
  }
  return groups.length > 0;
}

export function mergeMeshes(model: WorkingModel): Diagnosis | undefined {
  const within = model.document
    .getRoot()
    .listMeshes()
    .filter((mesh) => mergeWithin(model, mesh));
  const subjects = unique([...within, ...mergePlacements(model, listLoosePlacements(model))]).map(nameOf);
  if (subjects.length === 0) return undefined;
  const message = 'Parts that share a material and never move apart are drawn one by one.';
  return { kind: 'unmerged-meshes', message, subjects };
}
