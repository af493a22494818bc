import type { Accessor, Material, Mesh, Primitive, Property, Skin } from '@gltf-transform/core';
import { digest } from '../../atlas/digest.ts';
import { groupBy, idOf, unique } from '../../collections.ts';
import { accessorsOf } from '../figures.ts';
import { counted } from '../report.ts';
import { slotsOf } from '../slots.ts';
import { discardIfUnused, isLibrary } from '../sweep.ts';
import { type Diagnosis, nameOf, pictureOf, usersOf, type WorkingModel } from '../working-model.ts';

/**
 * Points the users of each property at the first that equals it, and gives those that were replaced. The library's own
 * `dedup` compares all pairs, and takes meshes for equal whose morph weights or variants differ.
 */
function shareEqual<Kind extends Property>(
  properties: Kind[],
  keyOf: (property: Kind) => unknown[],
  areEqual = (_a: Kind, _b: Kind) => true,
): Kind[] {
  const replaced: Kind[] = [];
  for (const group of groupBy(properties, (property) => JSON.stringify([keyOf(property), property.getExtras()]))) {
    const kept: Kind[] = [];
    for (const property of group) {
      const twin = kept.find((other) => areEqual(other, property));
      if (twin) for (const user of usersOf(property)) user.swap(property, twin);
      (twin ? replaced : kept).push(property);
    }
  }
  replaced.forEach(discardIfUnused);
  return replaced;
}

function accessorKey(accessor: Accessor): unknown[] {
  const { buffer, byteOffset, byteLength } = accessor.getArray() ?? new Uint8Array();
  // glTF does not let one accessor serve in two ways, such as for both times and values.
  const edges = accessor.getGraph().listParentEdges(accessor);
  const usage = unique(edges.map((edge) => `${edge.getParent().propertyType} ${edge.getName()}`)).sort();
  const content = digest(new Uint8Array(buffer, byteOffset, byteLength));
  return [usage, accessor.getType(), accessor.getComponentType(), accessor.getNormalized(), content];
}

function primitiveKey(primitive: Primitive): unknown[] {
  const holders = [primitive, ...primitive.listTargets()];
  return [
    primitive.getMode(),
    primitive.getExtras(),
    [primitive.getMaterial(), primitive.getIndices(), ...primitive.listExtensions()].map(idOf),
    holders.map((holder) => holder.listSemantics().map((name) => [name, idOf(holder.getAttribute(name))])),
  ];
}

const meshKey = (mesh: Mesh) => [
  mesh.getWeights(),
  mesh.listExtensions().map(idOf),
  mesh.listPrimitives().map(primitiveKey),
];
const skinKey = (skin: Skin) => [skin.getInverseBindMatrices(), skin.getSkeleton(), ...skin.listJoints()].map(idOf);
const materialKey = (material: Material) => [
  material.getBaseColorFactor(),
  material.getEmissiveFactor(),
  material.getRoughnessFactor(),
  slotsOf(material).map(({ texture }) => idOf(texture)),
];

export function shareEqualTextures(model: WorkingModel): Diagnosis | undefined {
  const textures = model.document.getRoot().listTextures();
  const replaced = shareEqual(textures, (texture) => [digest(texture.getImage() ?? '')]);
  if (replaced.length === 0) return undefined;
  return {
    kind: 'duplicate-textures',
    message: `${counted(replaced.length, 'texture is a copy of another', 'textures are copies of others')}.`,
    subjects: replaced.map((texture) => pictureOf(model, texture).name),
  };
}

export function shareEqualAccessors({ document }: WorkingModel): void {
  shareEqual(document.getRoot().listAccessors(), accessorKey);
}

/** Exporters often write a mesh and its material anew for each copy, which hides that it repeats. */
export function shareEqualData(model: WorkingModel): Diagnosis | undefined {
  const root = model.document.getRoot();
  const meshes = root.listMeshes().map((mesh) => ({ mesh, accessors: accessorsOf(mesh) }));
  shareEqualAccessors(model);
  shareEqual(root.listSkins(), skinKey);
  const copies: Property[] = meshes
    .filter(({ accessors }) => accessors.some((each) => each.isDisposed()))
    .map(({ mesh }) => mesh);
  if (!isLibrary(model.document)) {
    const materials = shareEqual(root.listMaterials(), materialKey, (a, b) => a.equals(b, new Set(['name'])));
    for (const material of materials) copies.push(material);
    shareEqual(root.listMeshes(), meshKey);
  }
  if (copies.length === 0) return undefined;
  const message = `${counted(copies.length, 'mesh or material stores', 'meshes or materials store')} again what another holds.`;
  return { kind: 'duplicate-data', message, subjects: copies.map(nameOf) };
}
