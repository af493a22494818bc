export { type ErrorCode, TerrellaError } from '../io/errors.ts';
export type { Rect, Size } from '../math/rect.ts';
export type { WrapMode } from './extrude.ts';
export type { RgbaImage } from './image.ts';
export type { AnimationOptions } from './live/animation.ts';
export type { AtlasEntry } from './live/entry.ts';
export {
  type AnimationSource,
  type LazyElement,
  LazyElements,
  type LazyElementsOptions,
} from './live/lazy-elements.ts';
export { type LazyTexture, LazyTextures, type LazyTexturesOptions } from './live/lazy-textures.ts';
export { type AtlasAnimation, type AtlasChanges, type AtlasPatch, LiveAtlas } from './live/live-atlas.ts';
export { loadAtlas } from './live/load-picture.ts';
export type { BorderStrategy, EntryOptions, ImageDataLike, LiveAtlasOptions } from './live/options.ts';
export type { ImageSource } from './live/picture.ts';
export { ATLAS_GLSL } from './live/sampler-glsl.ts';
export { type PackedRect, type PackOptions, type PackResult, packRects } from './packing/pack-rects.ts';
export { type Atlas, type AtlasReader, readAtlas } from './read-atlas.ts';
export type { AtlasPage, AtlasSprite, AtlasTable } from './table.ts';
export type { TilingMaskOptions } from './tiling-mask.ts';
