import type { Document, Property } from '@gltf-transform/core';
import type { ModelFiles } from '../../model/model-files.ts';
import type { OptimizeOptions } from './options.ts';

/** A few marked parts are meant to stay apart. This many are more likely an exporter's habit. */
const MANY = 10;

const hasForeignExtras = (property: Property) =>
  Object.keys(property.getExtras()).some((key) => key !== 'terrella' && key !== 'targetNames');

/** What carries extras is never merged. That can leave a model as slow as it was, so the user hears of it. */
export function settleExtras(document: Document, files: ModelFiles, { dropExtras }: OptimizeOptions): void {
  const root = document.getRoot();
  const meshes = root.listMeshes();
  const nodes = root.listNodes().filter((node) => dropExtras || node.getMesh());
  const all = [...nodes, ...meshes, ...meshes.flatMap((mesh) => mesh.listPrimitives()), ...root.listMaterials()];
  const marked = all.filter(hasForeignExtras);
  if (dropExtras) {
    for (const property of marked) {
      const { terrella } = property.getExtras();
      property.setExtras(terrella === undefined ? {} : { terrella });
    }
  } else if (marked.length >= MANY) {
    files.warn(
      `${marked.length} nodes, meshes or materials have extras, which keep them from merging. See --drop-extras.`,
    );
  }
}
