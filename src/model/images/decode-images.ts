import type { RgbaImage } from '../../atlas/image.ts';
import { fitWithin, scaleImage } from '../../atlas/scale-image.ts';
import type { Bytes } from '../../io/byte-source.ts';
import { forEachConcurrently } from '../../io/concurrency.ts';
import { messageOf, TerrellaError } from '../../io/errors.ts';
import { withoutExif } from '../../io/exif.ts';
import { readImageHeader } from '../../io/image-header.ts';
import type { Size } from '../../math/rect.ts';
import { decodeImage } from '../../raster/formats/decode-image.ts';
import { MAX_TEXELS, MAX_TEXTURE_SIDE } from '../limits.ts';
import { isColorSlot, texturesOf } from '../material.ts';
import type { Compression, Material, ModelData, ModelImage } from '../model-data.ts';
import { followRecipe } from './recipes.ts';
import { decodeTga } from './tga.ts';

export interface ImageOptions {
  /** What the GPU takes. KTX2 is transcoded to one of these, or else to RGBA. */
  compression?: readonly Compression[];
  /** Images with a longer side are scaled down. */
  maxTextureSize?: number;
  signal?: AbortSignal;
}

type Encoded = Extract<ModelImage, { kind: 'encoded' }>;

const AT_ONCE = 4;

function checkSize({ width, height }: Size): void {
  if (Math.max(width, height) <= MAX_TEXTURE_SIDE) return;
  throw new Error(`it is ${width} × ${height}, and the limit is ${MAX_TEXTURE_SIDE} a side`);
}

const shrunk = (size: Size, maxSide: number) => fitWithin(size, { width: maxSide, height: maxSide });

/** Any image that a model may hold, as RGBA. TGA is known only by its name. */
export async function decodePixels(bytes: Uint8Array, name: string): Promise<RgbaImage> {
  const header = readImageHeader(bytes, name);
  if (header) checkSize(header);
  if (header?.mimeType === 'image/x-tga') return decodeTga(bytes);
  if (header?.mimeType === 'image/ktx2') {
    const { width, height, levels } = await (await import('./ktx2.ts')).transcodeKtx2(bytes);
    return { width, height, data: levels[0] };
  }
  const { width, height, data } = await decodeImage(bytes as Bytes, name);
  return { width, height, data: new Uint8Array(data) };
}

async function toBitmap({ bytes, ...size }: Encoded, maxSide: number): Promise<ImageBitmap> {
  const { width: resizeWidth, height: resizeHeight } = shrunk(size, maxSide);
  const resize = { resizeWidth, resizeHeight, resizeQuality: 'high' } as const;
  const options = { colorSpaceConversion: 'none', premultiplyAlpha: 'none' } as const;
  return createImageBitmap(
    new Blob([withoutExif(bytes as Bytes)]),
    Math.max(size.width, size.height) > maxSide ? { ...options, ...resize } : options,
  );
}

async function decode(
  image: Encoded,
  compression: ImageOptions['compression'],
  maxSide: number,
  isColor: boolean,
): Promise<ModelImage> {
  const { name, mimeType, bytes, recipe } = image;
  checkSize(image);
  let pixels: RgbaImage;
  if (recipe) {
    const other = recipe.other && (await decodePixels(recipe.other.bytes, recipe.other.name));
    pixels = followRecipe(recipe, await decodePixels(bytes, name), other);
  } else if (mimeType === 'image/ktx2') {
    const texels = await (await import('./ktx2.ts')).transcodeKtx2(bytes, compression, maxSide, isColor);
    if (texels.format !== 'rgba8') return { name, kind: 'texels', ...texels };
    pixels = { ...texels, data: texels.levels[0] };
  } else if (mimeType === 'image/x-tga' || typeof createImageBitmap === 'undefined') {
    pixels = await decodePixels(bytes, name);
  } else {
    const bitmap = await toBitmap(image, maxSide);
    return { name, kind: 'bitmap', width: bitmap.width, height: bitmap.height, bitmap };
  }
  const { width, height, data } = scaleImage(pixels, shrunk(pixels, maxSide));
  return { name, kind: 'texels', format: 'rgba8', width, height, levels: [data] };
}

/** The longest side at which all the images together stay within the limit. */
function affordableSide(images: readonly ModelImage[], side: number): number {
  const texels = images.map((image) => shrunk(image, side)).reduce((sum, { width, height }) => sum + width * height, 0);
  return texels <= MAX_TEXELS || side === 1 ? side : affordableSide(images, side >> 1);
}

/** Makes every image ready to upload. One that fails is a warning, and its materials do without it. */
export async function decodeImages(model: ModelData, options: ImageOptions = {}): Promise<ModelData> {
  const warnings = [...model.warnings];
  const wantedSide = Math.min(options.maxTextureSize ?? Infinity, MAX_TEXTURE_SIDE);
  const maxSide = affordableSide(model.images, wantedSide);
  if (
    model.images.some(
      ({ width, height }) => Math.max(width, height) > maxSide && Math.max(width, height) <= MAX_TEXTURE_SIDE,
    )
  ) {
    const cause = maxSide < wantedSide ? 'to fit in memory' : 'which is the most that can be drawn here';
    warnings.push(`${model.name}: its larger textures are scaled down to ${maxSide} pixels a side, ${cause}.`);
  }

  const uses = model.materials.flatMap(texturesOf);
  const dataImages = new Set(uses.flatMap(([slot, { image }]) => (isColorSlot(slot) ? [] : image)));
  const decoded: (ModelImage | undefined)[] = [];
  await forEachConcurrently(model.images.entries(), AT_ONCE, async ([index, image]) => {
    options.signal?.throwIfAborted();
    try {
      decoded[index] =
        image.kind === 'encoded' ? await decode(image, options.compression, maxSide, !dataImages.has(index)) : image;
    } catch (error) {
      const reason =
        error instanceof TerrellaError && error.file ? error.message : `${image.name}: ${messageOf(error)}`;
      warnings.push(`${model.name}: a texture is left out: ${reason.replace(/\.?$/, '.')}`);
    }
  });

  const images: ModelImage[] = [];
  const places = Array.from(decoded, (image) => image && images.push(image) - 1);
  const materials = model.materials.map((material): Material => {
    const kept = texturesOf(material).filter(([, { image }]) => places[image] !== undefined);
    return {
      ...material,
      textures: Object.fromEntries(kept.map(([slot, use]) => [slot, { ...use, image: places[use.image] }])),
    };
  });
  return { ...model, images, materials, warnings: [...new Set(warnings)] };
}
