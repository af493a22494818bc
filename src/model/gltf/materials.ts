import type { Material as StoredMaterial, Texture, TextureInfo } from '@gltf-transform/core';
import type { EmissiveStrength, PBRSpecularGlossiness, Transform, Transmission } from '@gltf-transform/extensions';
import { chooseUvSets, plainMaterial } from '../material.ts';
import type { ModelBuilder } from '../model-builder.ts';
import type { ImageFile, Material, Recipe, Rgb, Rgba, TextureSlot, Wrap } from '../model-data.ts';
import { toMetallicRoughness } from '../specular-glossiness.ts';
import { uvMatrixOf } from './uv-matrix.ts';

type Slots = Partial<Record<TextureSlot, [Texture | null, TextureInfo | null, Recipe?]>>;

const WRAPS: Record<number, Wrap> = { 33071: 'clamp', 33648: 'mirror' };
const [NEAREST, LINEAR] = [9728, 9729];
/** Glass is drawn by blending, and would vanish if it kept none of its opacity. */
const OPACITY_OF_GLASS = 0.25;

const transformOf = (info: TextureInfo) => info.getExtension<Transform>('KHR_texture_transform');
const uvSetOf = (info: TextureInfo) => transformOf(info)?.getTexCoord() ?? info.getTexCoord();

function fileOf(texture: Texture | null): ImageFile | undefined {
  const bytes = texture?.getImage();
  return bytes?.length ? { name: texture?.getURI() || texture?.getName() || 'embedded image', bytes } : undefined;
}

function lieApart(...infos: (TextureInfo | null)[]): boolean {
  const placeOf = (info: TextureInfo) => String([uvSetOf(info), uvMatrixOf(transformOf(info))]);
  return new Set(infos.flatMap((info) => (info ? placeOf(info) : []))).size > 1;
}

function convertSpecularGlossiness(stored: PBRSpecularGlossiness, material: Material, slots: Slots): void {
  const diffuse = stored.getDiffuseFactor();
  const specular: Rgba = [...stored.getSpecularFactor(), stored.getGlossinessFactor()];
  const [colors, shine] = [stored.getDiffuseTexture(), stored.getSpecularGlossinessTexture()];
  const [colorsInfo, shineInfo] = [stored.getDiffuseTextureInfo(), stored.getSpecularGlossinessTextureInfo()];
  Object.assign(material, toMetallicRoughness(diffuse, specular));
  slots.baseColor = [colors, colorsInfo];
  slots.metallicRoughness = undefined;
  // With little or no shine the conversion only scales the colour, and the factor has done that.
  if (!fileOf(shine) && (!fileOf(colors) || material.metallic === 0)) return;

  const recipe = (make: 'base-color' | 'metallic-roughness', from: 'diffuse' | 'specular'): Slots['baseColor'] =>
    from === 'diffuse'
      ? [colors, colorsInfo, { make, from, other: fileOf(shine), diffuse, specular }]
      : [shine, shineInfo, { make, from, other: fileOf(colors), diffuse, specular }];
  slots.baseColor = recipe('base-color', fileOf(colors) ? 'diffuse' : 'specular');
  slots.metallicRoughness = recipe('metallic-roughness', fileOf(shine) ? 'specular' : 'diffuse');
  Object.assign(material, { baseColor: [1, 1, 1, 1], metallic: 1, roughness: 1 });
}

export interface MaterialEntry {
  index: number;
  /** The file's sets of texture coordinates that are `uv0` and `uv1` to this material. */
  uvSets: number[];
  /** Those that it cannot do without. */
  usedUvSets: number[];
}

/** Converts materials, and takes in their images, as meshes turn out to use them. */
export class GltfMaterials {
  readonly #entries = new Map<StoredMaterial | null, MaterialEntry>();
  readonly #images = new Map<Texture, number | undefined>();

  constructor(readonly builder: ModelBuilder) {}

  get(stored: StoredMaterial | null): MaterialEntry {
    const entry = this.#entries.get(stored) ?? this.#add(stored);
    this.#entries.set(stored, entry);
    return entry;
  }

  #add(stored: StoredMaterial | null): MaterialEntry {
    const material = plainMaterial(stored?.getName());
    const slots = Object.entries(stored ? this.#convert(stored, material) : {}).flatMap(([slot, source]) => {
      const [texture, info, recipe] = source ?? [];
      const image = texture ? this.#imageOf(texture, recipe) : undefined;
      return info && image !== undefined ? { slot: slot as TextureSlot, info, image } : [];
    });
    const usedUvSets = slots.map(({ info }) => uvSetOf(info));
    const uvSets = chooseUvSets(usedUvSets);
    for (const { slot, info, image } of slots) {
      const uvSet = uvSets.indexOf(uvSetOf(info));
      if (uvSet < 0) {
        this.builder.files.warn(`material "${material.name}" loses a texture that needs a third set of coordinates.`);
        continue;
      }
      const transform = transformOf(info);
      material.textures[slot] = {
        image,
        uvSet: uvSet as 0 | 1,
        ...(transform && { transform: uvMatrixOf(transform) }),
        wrapS: WRAPS[info.getWrapS()] ?? 'repeat',
        wrapT: WRAPS[info.getWrapT()] ?? 'repeat',
        nearest: info.getMagFilter() === NEAREST,
        mipmaps: info.getMinFilter() !== NEAREST && info.getMinFilter() !== LINEAR,
      };
    }
    return { index: this.builder.materials.push(material) - 1, uvSets, usedUvSets };
  }

  #convert(stored: StoredMaterial, material: Material): Slots {
    const strength =
      stored.getExtension<EmissiveStrength>('KHR_materials_emissive_strength')?.getEmissiveStrength() ?? 1;
    Object.assign(material, {
      baseColor: [...stored.getBaseColorFactor()],
      metallic: stored.getMetallicFactor(),
      roughness: stored.getRoughnessFactor(),
      emissive: stored.getEmissiveFactor().map((value) => value * strength) as Rgb,
      normalScale: stored.getNormalScale(),
      occlusionStrength: stored.getOcclusionStrength(),
      alphaMode: stored.getAlphaMode().toLowerCase() as Material['alphaMode'],
      alphaCutoff: stored.getAlphaCutoff(),
      doubleSided: stored.getDoubleSided(),
      unlit: stored.getExtension('KHR_materials_unlit') !== null,
    } satisfies Partial<Material>);
    const baseColor: Slots['baseColor'] = [stored.getBaseColorTexture(), stored.getBaseColorTextureInfo()];
    if (material.unlit) {
      material.emissive = [0, 0, 0];
      return { baseColor };
    }

    const slots: Slots = {
      baseColor,
      metallicRoughness: [stored.getMetallicRoughnessTexture(), stored.getMetallicRoughnessTextureInfo()],
      normal: [stored.getNormalTexture(), stored.getNormalTextureInfo()],
      emissive: [stored.getEmissiveTexture(), stored.getEmissiveTextureInfo()],
      occlusion: [stored.getOcclusionTexture(), stored.getOcclusionTextureInfo()],
    };
    const specularGlossiness = stored.getExtension<PBRSpecularGlossiness>('KHR_materials_pbrSpecularGlossiness');
    if (specularGlossiness) {
      convertSpecularGlossiness(specularGlossiness, material, slots);
      if (lieApart(specularGlossiness.getDiffuseTextureInfo(), specularGlossiness.getSpecularGlossinessTextureInfo())) {
        const fault =
          'its diffuse and specular textures lie differently on the mesh, but are mixed as if they lay alike';
        this.builder.files.warn(`material "${material.name}": ${fault}.`);
      }
    }

    const glass = stored.getExtension<Transmission>('KHR_materials_transmission');
    const transmission =
      (glass?.getTransmissionFactor() ?? 0) * (slots.metallicRoughness?.[0] ? 1 : 1 - material.metallic);
    if (transmission > 0) {
      if (material.alphaMode === 'opaque') material.baseColor[3] = 1;
      material.baseColor[3] *= 1 - transmission * (1 - OPACITY_OF_GLASS);
      material.alphaMode = 'blend';
      this.builder.files.warn('KHR_materials_transmission is drawn as plain transparency.');
    }
    return slots;
  }

  #imageOf(texture: Texture, recipe: Recipe | undefined): number | undefined {
    const file = fileOf(texture);
    const add = () => file && this.builder.addImage(file, recipe);
    if (recipe) return add();
    if (!this.#images.has(texture)) this.#images.set(texture, add());
    return this.#images.get(texture);
  }
}
