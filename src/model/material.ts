import type { Material, TextureSlot, TextureUse } from './model-data.ts';

/** What glTF gives a material that sets nothing. */
export function plainMaterial(name = ''): Material {
  return {
    name,
    baseColor: [1, 1, 1, 1],
    metallic: 1,
    roughness: 1,
    emissive: [0, 0, 0],
    normalScale: 1,
    occlusionStrength: 1,
    alphaMode: 'opaque',
    alphaCutoff: 0.5,
    doubleSided: false,
    unlit: false,
    textures: {},
  };
}

/** Such a texture holds sRGB. The others hold plain numbers. */
export const isColorSlot = (slot: TextureSlot): boolean => slot === 'baseColor' || slot === 'emissive';

export const texturesOf = ({ textures }: Material) => Object.entries(textures) as [TextureSlot, TextureUse][];

/**
 * Chooses which of a file's sets of texture coordinates become `uv0` and `uv1`: the first two, unless the material
 * uses later ones. A third that is in use has no place, and is missing from the result.
 */
export function chooseUvSets(used: readonly number[]): number[] {
  return [...new Set([...used, 0, 1])].slice(0, 2).sort((a, b) => a - b);
}

/** With the weights that COLLADA prescribes. */
export const luminanceOf = (color: ArrayLike<number>): number =>
  0.212671 * color[0] + 0.71516 * color[1] + 0.072169 * color[2];

export const toLinear = (srgb: number): number => (srgb <= 0.04045 ? srgb / 12.92 : ((srgb + 0.055) / 1.055) ** 2.4);
export const toSrgb = (linear: number): number =>
  linear <= 0.0031308 ? linear * 12.92 : 1.055 * linear ** (1 / 2.4) - 0.055;
