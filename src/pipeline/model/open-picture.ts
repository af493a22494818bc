import type { Texture } from '@gltf-transform/core';
import { KHR_DF_MODEL_ETC1S, read } from 'ktx-parse';
import { isOpaque } from '../../atlas/image.ts';
import { withoutExif } from '../../io/exif.ts';
import { readImageHeader } from '../../io/image-header.ts';
import { decodePixels } from '../../model/images/decode-images.ts';
import { checkImageSize, decodeImage } from '../atlas/stages/decode.ts';
import { isSolid, type Picture } from './picture.ts';

/** The formats that glTF can hold. An image in any other is written as PNG. */
const STORABLE = ['png', 'jpeg', 'webp', 'avif', 'ktx2'];

/** On the GPU, ETC1S without alpha takes half as much as anything else. */
function blocksOf(ktx2: Uint8Array): Picture['blocks'] {
  const { levels, dataFormatDescriptor } = read(ktx2);
  const [{ colorModel, samples }] = dataFormatDescriptor;
  return { bytes: colorModel === KHR_DF_MODEL_ETC1S && samples.length === 1 ? 8 : 16, levels: levels.length };
}

/** Decodes an image once, to learn what it holds and that it is whole, and corrects the type that it claims. */
export async function openPicture(texture: Texture, name: string): Promise<Picture> {
  const bytes = withoutExif(texture.getImage() ?? new Uint8Array());
  const header = readImageHeader(bytes, texture.getURI());
  if (header) checkImageSize(header, name);
  const format = header?.mimeType.slice('image/'.length) ?? 'unknown';
  // The sprite decoder is far quicker for small images, and knows more formats, but not these two.
  const pixels = () => (format === 'ktx2' || format === 'x-tga' ? decodePixels : decodeImage)(bytes, name);
  const image = await pixels();
  texture.setMimeType(`image/${format}`);
  return {
    name,
    width: image.width,
    height: image.height,
    format,
    isStored: STORABLE.includes(format),
    isOpaque: isOpaque(image),
    isSolid: isSolid(image),
    blocks: format === 'ktx2' ? blocksOf(bytes) : undefined,
    pixels,
  };
}
