import { type Document, type Property, PropertyType, type Texture } from '@gltf-transform/core';
import type { OptimizeOptions } from './options.ts';
import type { Picture } from './picture.ts';
import type { ModelFinding } from './report.ts';

/** A model in the course of being mended. Its new images are only planned, until it is written. */
export interface WorkingModel {
  file: string;
  fileBytes: number;
  document: Document;
  pictures: Map<Texture, Picture>;
  options: OptimizeOptions;
  warnings: string[];
  /** The names of textures that could not be read, and that the document now lacks. */
  lostTextures: string[];
}

/** A finding whose saving is left to be measured, unless it gives its own. */
export type Diagnosis = Omit<ModelFinding, 'saving'> & Partial<Pick<ModelFinding, 'saving'>>;

export const pictureOf = ({ pictures }: WorkingModel, texture: Texture) => pictures.get(texture) as Picture;

export const hasExtras = (property: Property): boolean => Object.keys(property.getExtras()).length > 0;

export function usersOf(property: Property): Property[] {
  return property.listParents().filter(({ propertyType }) => propertyType !== PropertyType.ROOT);
}

const labels = new WeakMap<Property, string>();

/** Notes where everything is in the file, before anything is removed, to tell apart what has no name. */
export function labelProperties(document: Document): void {
  const root = document.getRoot();
  for (const list of [root.listMeshes(), root.listMaterials(), root.listNodes(), root.listTextures()]) {
    for (const [index, each] of list.entries()) labels.set(each, `${each.propertyType.toLowerCase()} ${index}`);
  }
}

export function nameOf(property: Property): string {
  return property.getName() || (labels.get(property) ?? `merged ${property.propertyType.toLowerCase()}`);
}
