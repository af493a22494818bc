import { type Material, Primitive } from '@gltf-transform/core';
import { sumOf } from '../../collections.ts';
import { instancesOf, primitivesOf, shownNodes, trianglesOf } from '../figures.ts';
import { asFloats, columnOf } from '../geometry.ts';
import { counted } from '../report.ts';
import { type Diagnosis, nameOf, pictureOf, usersOf, type WorkingModel } from '../working-model.ts';

function hasOpaqueVertices(primitive: Primitive): boolean {
  const colors = primitive.getAttribute('COLOR_0');
  if (colors?.getElementSize() !== 4) return true;
  if (primitive.listTargets().some((target) => target.getAttribute('COLOR_0'))) return false;
  return asFloats(columnOf(colors)).values.every((value: number, at: number) => at % 4 < 3 || value >= 1);
}

function hidesNothing(model: WorkingModel, material: Material): boolean {
  const texture = material.getBaseColorTexture();
  const mode = material.getAlphaMode();
  return (
    (mode === 'BLEND' || (mode === 'MASK' && material.getAlphaCutoff() <= 1)) &&
    material.getAlpha() >= 1 &&
    (!texture || pictureOf(model, texture).isOpaque) &&
    // That extension has an alpha of its own.
    !material.getExtension('KHR_materials_pbrSpecularGlossiness') &&
    usersOf(material).every((user) => user instanceof Primitive && hasOpaqueVertices(user))
  );
}

export function stopNeedlessBlending(model: WorkingModel): Diagnosis | undefined {
  const all = model.document.getRoot().listMaterials();
  const materials = all.filter((material) => hidesNothing(model, material));
  if (materials.length === 0) return undefined;
  for (const material of materials) material.setAlphaMode('OPAQUE').setAlphaCutoff(0.5);

  const changed = new Set<Material | null>(materials);
  const trianglesChanged = (primitive: Primitive) =>
    changed.has(primitive.getMaterial()) ? trianglesOf(primitive) : 0;
  const nodes = shownNodes(model.document);
  return {
    kind: 'needless-blending',
    message: `${counted(materials.length, 'material is', 'materials are')} set to blend or cut out, with nothing to see through.`,
    subjects: materials.map(nameOf),
    saving: {
      blendedTriangles: sumOf(nodes, (node) => instancesOf(node) * sumOf(primitivesOf(node), trianglesChanged)),
    },
  };
}
