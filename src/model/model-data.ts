// A model as plain data that can change threads without a copy. Whatever the file's conventions were, model space is
// glTF's: metres, right-handed, Y up, and north towards -Z when it stands on a globe. Matrices are column-major.

import type { RoomPlan } from '../culling/read-rooms.ts';

export type Rgb = [red: number, green: number, blue: number];
export type Rgba = [red: number, green: number, blue: number, alpha: number];
/** The least x, y and z, then the greatest. */
export type Extent3 = [number, number, number, number, number, number];
export type Indices = Uint16Array | Uint32Array;

export interface ModelData {
  /** How messages name it. */
  name: string;
  format: 'gltf' | 'glb' | 'collada';
  /** Parents come before their children. */
  nodes: ModelNode[];
  parts: Parts;
  geometries: Geometry[];
  materials: Material[];
  images: ModelImage[];
  lights: ModelLight[];
  cameras: ModelCamera[];
  /** Of every vertex in model space. Undefined when there is nothing to draw. */
  bounds: Extent3 | undefined;
  /** The rooms, portals and occluders that the nodes declare. Its warnings are among the model's. */
  plan: RoomPlan;
  /** What the file attaches to its scene. */
  extras: Record<string, unknown> | undefined;
  warnings: string[];
}

export interface ModelNode {
  /** Empty where it has none. */
  name: string;
  /** -1 at the top. */
  parent: number;
  /** From the node to model space. */
  matrix: number[];
  extras?: Record<string, unknown>;
}

/**
 * What there is to draw, in columns: a part is one geometry with one material in one place. Parts that share both
 * geometry and material can be instances of one call.
 */
export interface Parts {
  count: number;
  /** -1 for a merged part, whose geometry lists its `members`. */
  node: Int32Array;
  geometry: Uint32Array;
  material: Uint32Array;
  /** 16 a part, from the geometry to model space. A negative determinant turns the winding round. */
  matrices: Float64Array;
  /** An `Extent3` a part, in model space. */
  bounds: Float64Array;
}

/** Always indexed, and never strips, fans or loops. Front faces wind counter-clockwise. */
export interface Geometry {
  mode: 'triangles' | 'lines' | 'points';
  positions: Float32Array;
  /** Of unit length. Without them, triangles are shaded flat, and lines and points are unlit. */
  normals?: Float32Array;
  /** Four a vertex, the last being the sign of the bitangent. Without them, a normal map needs derivatives. */
  tangents?: Float32Array;
  /** (0, 0) is the first texel of an image's first row, which is its top. */
  uv0?: Float32Array;
  uv1?: Float32Array;
  /** Linear RGBA, where 65535 is 1. It multiplies the base colour. */
  colors?: Uint16Array;
  indices: Indices;
  bounds: Extent3;
  /** Coarser triangles over the same vertices, each level coarser than the last. */
  levels: DetailLevel[];
  /** For a merged geometry, the nodes whose runs of `indices` it is made of. */
  members?: Members;
}

export interface DetailLevel {
  indices: Indices;
  /** How far it strays from the full geometry, in the units of `positions`. */
  error: number;
}

export interface Members {
  nodes: Uint32Array;
  /** Member `i` has the indices from `starts[i]` to `starts[i + 1]`. */
  starts: Uint32Array;
  /** An `Extent3` a member, in model space. */
  bounds: Float64Array;
}

/** glTF's metallic-roughness model. Factors are linear. */
export interface Material {
  name: string;
  baseColor: Rgba;
  metallic: number;
  roughness: number;
  /** With its strength multiplied in, so it may pass 1. */
  emissive: Rgb;
  normalScale: number;
  occlusionStrength: number;
  alphaMode: 'opaque' | 'mask' | 'blend';
  alphaCutoff: number;
  doubleSided: boolean;
  unlit: boolean;
  /** Those of `baseColor` and `emissive` hold sRGB. Roughness is in green, metal in blue, occlusion in red. */
  textures: Partial<Record<TextureSlot, TextureUse>>;
}

export type TextureSlot = 'baseColor' | 'metallicRoughness' | 'normal' | 'occlusion' | 'emissive';
export type Wrap = 'repeat' | 'clamp' | 'mirror';

/** u′ = a·u + c·v + e and v′ = b·u + d·v + f. */
export type UvMatrix = [a: number, b: number, c: number, d: number, e: number, f: number];

export interface TextureUse {
  image: number;
  uvSet: 0 | 1;
  transform?: UvMatrix;
  wrapS: Wrap;
  wrapT: Wrap;
  /** Whether magnified texels are sharp squares. */
  nearest: boolean;
  mipmaps: boolean;
}

/** Families of block formats, as WebGL's extensions offer them: `bc7` is BPTC, and `s3tc` has BC1 and BC3. */
export type Compression = 'astc' | 'bc7' | 'etc2' | 's3tc';
/** Blocks are all 4 × 4. `bc1` and `etc2-rgb` have no alpha. */
export type TexelFormat = 'rgba8' | 'astc' | 'bc7' | 'bc1' | 'bc3' | 'etc2-rgb' | 'etc2-rgba';

/** Rows run from the top, alpha is not multiplied in, and no colour profile is applied. */
export type ModelImage = { name: string; width: number; height: number } & (
  | { kind: 'encoded'; mimeType: string; bytes: Uint8Array; recipe?: Recipe }
  | { kind: 'bitmap'; bitmap: ImageBitmap }
  /** The full size first. A single level of `rgba8` is yet to have its mipmaps made. */
  | { kind: 'texels'; format: TexelFormat; levels: Uint8Array[] }
);

export interface ImageFile {
  name: string;
  bytes: Uint8Array;
}

/** How to make an image that a file's material implies but does not hold. */
export type Recipe =
  | {
      make: 'base-color' | 'metallic-roughness';
      /** Which texture the image itself is. `other` is the other one. */
      from: 'diffuse' | 'specular';
      other?: ImageFile;
      diffuse: Rgba;
      /** With glossiness last. */
      specular: Rgba;
    }
  /** The image gives the opacity, and `other` the colour, which is otherwise white. */
  | { make: 'opacity'; channel: 'alpha' | 'luminance'; inverted: boolean; factor: number; other?: ImageFile };

/** As in KHR_lights_punctual. It stands at its node's origin and shines along the node's -Z. */
export interface ModelLight {
  name: string;
  node: number;
  type: 'directional' | 'point' | 'spot' | 'ambient';
  color: Rgb;
  /** Lux for a directional light and candela for a point or spot. An ambient light's is a plain factor. */
  intensity: number;
  /** Metres, or Infinity. */
  range: number;
  /** Radians from the axis. */
  innerCone: number;
  outerCone: number;
}

/** It stands at its node's origin and looks along the node's -Z, with +Y up. */
export interface ModelCamera {
  name: string;
  node: number;
  /** The vertical field of view in radians. Undefined for an orthographic camera. */
  fieldOfView: number | undefined;
  /** The height of an orthographic camera's view. */
  height: number | undefined;
  near: number;
  /** May be Infinity. */
  far: number;
}
