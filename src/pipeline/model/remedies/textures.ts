import type { Texture } from '@gltf-transform/core';
import type { Size } from '../../../math/rect.ts';
import { sumOf } from '../../collections.ts';
import { isAtlas } from '../atlas/mark.ts';
import { textureBytesOf } from '../figures.ts';
import { atlasLimit, textureLimit } from '../options.ts';
import { type Picture, resizePicture } from '../picture.ts';
import { counted } from '../report.ts';
import { isMipmapped, isPixelated, slotsUsing } from '../slots.ts';
import { type Diagnosis, pictureOf, type WorkingModel } from '../working-model.ts';

/** Along a shorter side than this each pixel tells, as in a ramp or a palette, and resampling would show. */
const SHORTEST_RESAMPLED = 16;
/** Compressing fewer pixels than this saves under a kilobyte. */
const FEWEST_COMPRESSED = 256;
/** What the ETC1S encoder takes, with room for mipmaps. */
const MOST_ETC1S_PIXELS = 9 * 2 ** 20;

export const holdsColor = (texture: Texture): boolean => slotsUsing(texture).some(({ isColor }) => isColor);
const isInBlocks = ({ width, height }: Size) => width % 4 === 0 && height % 4 === 0;
const listTextures = ({ document }: WorkingModel) => document.getRoot().listTextures();

function resize(model: WorkingModel, texture: Texture, size: Size): void {
  model.pictures.set(texture, resizePicture(pictureOf(model, texture), size, holdsColor(texture)));
}

function sizeNeeded(model: WorkingModel, texture: Texture): Size | undefined {
  const { width, height, isSolid } = pictureOf(model, texture);
  if (isSolid && width * height > 16) return { width: 4, height: 4 };
  const limit = (isAtlas(texture) ? atlasLimit : textureLimit)(model.options);
  const scale = limit / Math.max(width, height);
  const scaled = (side: number) => Math.max(4 * Math.floor((side * scale) / 4 + 1e-9), 4);
  return scale < 1 ? { width: scaled(width), height: scaled(height) } : undefined;
}

export function shrinkOversizedTextures(model: WorkingModel): Diagnosis | undefined {
  const shrunk = listTextures(model).flatMap((texture) => {
    const size = sizeNeeded(model, texture);
    if (size) resize(model, texture, size);
    return size ? pictureOf(model, texture) : [];
  });
  if (shrunk.length === 0) return undefined;
  const reasons = [
    ...(shrunk.some(({ isSolid }) => !isSolid) ? [`over ${textureLimit(model.options)} pixels on a side`] : []),
    ...(shrunk.some(({ isSolid }) => isSolid) ? ['all one colour'] : []),
  ];
  return {
    kind: 'oversized-textures',
    message: `${counted(shrunk.length, 'texture is', 'textures are')} larger than needed: ${reasons.join(', or ')}.`,
    subjects: shrunk.map(({ name }) => name),
  };
}

/** The nearest size in whole blocks of 4×4. There is none for pixel art, which must keep its pixels. */
function blockSizeOf(model: WorkingModel, texture: Texture): Size | undefined {
  const { width, height } = pictureOf(model, texture);
  const isResamplable = (side: number) => side % 4 === 0 || side === 1 || side >= SHORTEST_RESAMPLED;
  if (width * height < FEWEST_COMPRESSED || slotsUsing(texture).some(isPixelated)) return undefined;
  if (![width, height].every(isResamplable)) return undefined;
  const limit = textureLimit(model.options);
  const rounded = (side: number) => {
    const nearest = Math.max(4 * Math.round(side / 4), 4);
    return nearest > Math.max(side, limit) ? nearest - 4 : nearest;
  };
  return { width: rounded(width), height: rounded(height) };
}

/** How a texture would be compressed. ETC1S would ruin normals and other data. */
export function compressionOf(model: WorkingModel, texture: Texture): 'etc1s' | 'uastc' {
  const { width, height } = pictureOf(model, texture);
  const fits = width * height < MOST_ETC1S_PIXELS && slotsUsing(texture).every(({ isColor }) => isColor);
  return model.options.ktx2 === 'etc1s' && fits ? 'etc1s' : 'uastc';
}

function blocksOf(model: WorkingModel, texture: Texture): Picture['blocks'] {
  const isHalved = compressionOf(model, texture) === 'etc1s' && pictureOf(model, texture).isOpaque;
  return { bytes: isHalved ? 8 : 16, levels: slotsUsing(texture).some(isMipmapped) ? Infinity : 1 };
}

/** These two are mended last, so that nothing is resampled or compressed on its way into an atlas. */
export function findUncompressedTextures(model: WorkingModel): Diagnosis[] {
  const candidates = listTextures(model).flatMap((texture) => {
    const [picture, size] = [pictureOf(model, texture), blockSizeOf(model, texture)];
    if (picture.blocks || !size) return [];
    const compressed = { ...picture, ...size, blocks: blocksOf(model, texture) };
    return { picture, saving: textureBytesOf(model, texture) - textureBytesOf(model, texture, compressed) };
  });
  const kinds = [
    ['uncompressed-textures', true, 'is unpacked on the GPU', 'are unpacked on the GPU', ', to four bytes a pixel'],
    ['not-multiple-of-4', false, 'has', 'have', ' a side that is not a multiple of 4, which rules out compression'],
  ] as const;
  return kinds.flatMap(([kind, inBlocks, one, several, rest]) => {
    const found = candidates.filter(({ picture }) => isInBlocks(picture) === inBlocks);
    if (found.length === 0) return [];
    return {
      kind,
      message: `${counted(found.length, `texture ${one}`, `textures ${several}`)}${rest}.`,
      subjects: found.map(({ picture }) => picture.name),
      saving: { textureBytes: sumOf(found, ({ saving }) => saving) },
      needs: 'ktx2',
    };
  });
}

/** Settles the size and the compression with which each texture is written. */
export function finishTextures(model: WorkingModel): void {
  for (const texture of listTextures(model)) {
    const size = blockSizeOf(model, texture);
    if (size && !isInBlocks(pictureOf(model, texture))) resize(model, texture, size);
    const picture = pictureOf(model, texture);
    if (model.options.ktx2 && picture.blocks && picture.isStored) continue;
    const blocks = model.options.ktx2 && size ? blocksOf(model, texture) : undefined;
    if (blocks || picture.blocks) model.pictures.set(texture, { ...picture, blocks, isStored: false });
  }
}
