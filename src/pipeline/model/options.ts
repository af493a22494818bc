import { TerrellaError } from '../../io/errors.ts';

/** What `optimizeModel` may do, and so what `auditModel` counts on. */
export interface OptimizeOptions {
  /** The longest side of any texture, in pixels. By default it is 2,048, and 4,096 for an atlas. */
  maxTextureSize?: number;
  /** `false` leaves textures and materials apart. */
  atlas?: boolean;
  /** Pixels around each texture in an atlas: 4, 8, 16, 32 or 64. By default it grows with the textures, up to 16. */
  gutter?: number;
  /** Keeps every node that has a name, with its own mesh, for code that looks parts up. */
  keepNames?: boolean;
  /** Keeps morph targets that no animation drives, for code that drives them. */
  keepMorphs?: boolean;
  /** Removes the extras of nodes, meshes and materials, which keep them apart. Rooms and portals stay. */
  dropExtras?: boolean;
  /** Also merges see-through parts, which a renderer can then no longer sort. */
  mergeBlended?: boolean;
  /** Removes the weakest lights of any room that has more. By default, more than 8 are only reported. */
  maxLights?: number;
  /** Compresses textures for the GPU: `true` is UASTC, and `etc1s` is smaller and coarser. Loading needs a transcoder. */
  ktx2?: boolean | 'etc1s';
  /** Compresses geometry and animations in the file, without loss. Loading needs a decoder. */
  meshopt?: boolean;
}

export const GUTTERS = [4, 8, 16, 32, 64];
export const TEXTURE_SIZES = { min: 64, max: 16384 };

/** The GPU memory that is worth spending to save one draw call. It ranks findings and settles what may be copied. */
export const BYTES_PER_DRAW_CALL = 256 * 1024;

export const textureLimit = ({ maxTextureSize = 2048 }: OptimizeOptions): number => maxTextureSize;
export const atlasLimit = ({ maxTextureSize = 4096 }: OptimizeOptions): number => maxTextureSize;

export function checkOptions({ maxTextureSize, gutter, maxLights, ktx2 }: OptimizeOptions): void {
  const isWhole = (value: number | undefined, min: number, max: number) =>
    value === undefined || (Number.isInteger(value) && value >= min && value <= max);
  const { min, max } = TEXTURE_SIZES;
  const fault =
    (!isWhole(maxTextureSize, min, max) && `maxTextureSize must be from ${min} to ${max}, not ${maxTextureSize}.`) ||
    (gutter !== undefined && !GUTTERS.includes(gutter) && `gutter must be ${GUTTERS.join(', ')}, not ${gutter}.`) ||
    (!isWhole(maxLights, 0, Infinity) && `maxLights must be a whole number, not ${maxLights}.`) ||
    (![undefined, true, false, 'etc1s'].includes(ktx2) && `ktx2 must be true, false or etc1s, not ${ktx2}.`);
  if (fault) throw new TerrellaError('invalid-argument', fault);
}
