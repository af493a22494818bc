import { Document, type Material, type Mesh, type mat4, type Texture, TextureInfo } from '@gltf-transform/core';
import { KHRLightsPunctual, KHRMaterialsUnlit, KHRTextureTransform } from '@gltf-transform/extensions';
import { clamp } from '../../math/scalar.ts';
import { decodePixels } from '../../model/images/decode-images.ts';
import { followRecipe } from '../../model/images/recipes.ts';
import { checkEditable } from '../../model/limits.ts';
import { texturesOf } from '../../model/material.ts';
import type * as Data from '../../model/model-data.ts';
import { encodeTexture } from '../texture/encode-texture.ts';
import { LIGHTS } from './figures.ts';
import { type Columns, type Geometry, selectElements, setGeometry } from './geometry.ts';
import { transformGeometry } from './join-geometry.ts';
import { decompose } from './placements.ts';
import { type Slot, setSlot, slotsOf, TEXTURE_TRANSFORM } from './slots.ts';

const { WrapMode, MagFilter, MinFilter } = TextureInfo;
const WRAPS = { repeat: WrapMode.REPEAT, clamp: WrapMode.CLAMP_TO_EDGE, mirror: WrapMode.MIRRORED_REPEAT };

/** An image that cannot be made is left empty, and is then reported like any other that is missing. */
async function bytesOf(image: Data.ModelImage): Promise<Uint8Array> {
  if (image.kind !== 'encoded') return new Uint8Array();
  const { bytes, name, recipe } = image;
  if (!recipe) return bytes;
  const other = recipe.other && (await decodePixels(recipe.other.bytes, recipe.other.name));
  return encodeTexture(followRecipe(recipe, await decodePixels(bytes, name), other));
}

function createMaterial(document: Document, data: Data.Material, textures: Texture[]): Material {
  const withinRange = <Color extends number[]>(color: Color) => color.map((part) => clamp(part, 0, 1)) as Color;
  const material = document
    .createMaterial(data.name)
    .setBaseColorFactor(withinRange(data.baseColor))
    .setEmissiveFactor(withinRange(data.emissive))
    .setMetallicFactor(data.metallic)
    .setRoughnessFactor(data.roughness)
    .setAlphaMode(data.alphaMode.toUpperCase() as Uppercase<typeof data.alphaMode>)
    .setAlphaCutoff(data.alphaCutoff)
    .setDoubleSided(data.doubleSided);
  if (data.unlit)
    material.setExtension('KHR_materials_unlit', document.createExtension(KHRMaterialsUnlit).createUnlit());
  for (const [slot, use] of texturesOf(data)) {
    const name = `${slot}Texture`;
    setSlot({ owner: material, name }, textures[use.image]);
    const { info } = slotsOf(material).find((each) => each.name === name) as Slot;
    info.setTexCoord(use.uvSet).setWrapS(WRAPS[use.wrapS]).setWrapT(WRAPS[use.wrapT]);
    info.setMagFilter(use.nearest ? MagFilter.NEAREST : MagFilter.LINEAR);
    info.setMinFilter(use.mipmaps ? MinFilter.LINEAR_MIPMAP_LINEAR : MinFilter.LINEAR);
    if (!use.transform) continue;
    // COLLADA's textures are only ever scaled and shifted.
    const [across, , , down, left, top] = use.transform;
    const transform = document.createExtension(KHRTextureTransform).createTransform();
    info.setExtension(TEXTURE_TRANSFORM, transform.setScale([across, down]).setOffset([left, top]));
  }
  return material;
}

function copyGeometry(data: Data.Geometry): Geometry {
  const named = [
    ['POSITION', data.positions, 3],
    ['NORMAL', data.normals, 3],
    ['TEXCOORD_0', data.uv0 ?? data.uv1, 2],
    ['TEXCOORD_1', data.uv1, 2],
    ['COLOR_0', data.colors, 4],
  ] as const;
  const attributes: Columns = new Map();
  for (const [name, values, size] of named) {
    if (values) attributes.set(name, { values, size, normalized: name === 'COLOR_0' });
  }
  const indices = new Uint32Array(data.indices);
  return selectElements({ mode: data.mode, indices, attributes, targets: [] }, indices);
}

/** Parts with one key share a mesh. A glTF node cannot be sheared, so such a part gets its own, with the shear in it. */
function meshOf({ matrices, geometry, material }: Data.ModelData['parts'], part: number) {
  const matrix = matrices.subarray(16 * part, 16 * part + 16);
  const isSheared = !decompose(matrix);
  return { matrix, isSheared, key: isSheared ? `part ${part}` : [geometry[part], material[part]].join() };
}

function countObjects({ parts, geometries, materials }: Data.ModelData): number {
  const keys = new Set<string>();
  let count = parts.count + materials.length;
  for (let part = 0; part < parts.count; part++) {
    const { key } = meshOf(parts, part);
    if (keys.has(key)) continue;
    keys.add(key);
    const { positions, indices, normals, uv0, uv1, colors } = geometries[parts.geometry[part]];
    // A mesh and its primitive, and their accessors.
    count += 2 + [positions, indices, normals, uv0 ?? uv1, uv1, colors].filter(Boolean).length;
  }
  return count;
}

function addParts(document: Document, { parts, geometries, nodes }: Data.ModelData, materials: Material[]): void {
  const [scene] = document.getRoot().listScenes();
  const meshes = new Map<string, Mesh>();
  for (let part = 0; part < parts.count; part++) {
    const name = nodes[parts.node[part]]?.name;
    const { matrix, isSheared, key } = meshOf(parts, part);
    if (!meshes.has(key)) {
      const geometry = copyGeometry(geometries[parts.geometry[part]]);
      if (isSheared) transformGeometry(geometry, matrix);
      const primitive = document.createPrimitive().setMaterial(materials[parts.material[part]]);
      meshes.set(key, document.createMesh(name).addPrimitive(setGeometry(document, primitive, geometry)));
    }
    const node = document.createNode(name).setMesh(meshes.get(key) ?? null);
    scene.addChild(isSheared ? node : node.setMatrix([...matrix] as mat4));
  }
}

function addLights(document: Document, { lights, nodes }: Data.ModelData): void {
  const [scene] = document.getRoot().listScenes();
  for (const { name, node, type, color, intensity, range, innerCone, outerCone } of lights) {
    if (type === 'ambient') continue;
    const light = document.createExtension(KHRLightsPunctual).createLight(name).setType(type);
    const brightest = Math.max(...color, 1);
    light.setColor(color.map((part) => part / brightest) as Data.Rgb).setIntensity(intensity * brightest);
    light.setRange(Number.isFinite(range) ? range : null);
    if (type === 'spot') light.setInnerConeAngle(Math.min(innerCone, 0.999 * outerCone)).setOuterConeAngle(outerCone);
    const lamp = document.createNode(name).setMatrix(nodes[node].matrix as mat4);
    scene.addChild(lamp.setExtension(LIGHTS, light));
  }
}

/** What the viewer would draw of a COLLADA file, as glTF. */
export async function documentFromCollada(data: Data.ModelData, file: string): Promise<Document> {
  checkEditable(file, countObjects(data));
  const document = new Document();
  document.getRoot().setDefaultScene(document.createScene());
  const textures: Texture[] = [];
  for (const image of data.images) {
    const bytes = await bytesOf(image).catch(() => new Uint8Array());
    textures.push(document.createTexture(image.name).setURI(image.name).setImage(bytes));
  }
  const materials = data.materials.map((material) => createMaterial(document, material, textures));
  addParts(document, data, materials);
  addLights(document, data);
  return document;
}
