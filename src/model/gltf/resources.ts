import { GLB_BUFFER, type GLTF, type JSONDocument } from '@gltf-transform/core';
import type { Bytes } from '../../io/byte-source.ts';
import { forEachConcurrently } from '../../io/concurrency.ts';
import { TerrellaError } from '../../io/errors.ts';
import type { ModelFiles } from '../model-files.ts';
import { checkRanges, meshoptOf } from './check-ranges.ts';

const AT_ONCE = 8;

/** Reads the buffers and images that a document names. An image that cannot be had is left with no bytes. */
export async function loadResources(
  json: GLTF.IGLTF,
  binary: Bytes | undefined,
  files: ModelFiles,
): Promise<JSONDocument> {
  const { buffers = [], bufferViews = [], images = [], textures = [] } = json;
  const resources: JSONDocument['resources'] = Object.create(null);
  if (binary) resources[GLB_BUFFER] = binary;
  let unnamed = 0;
  const keep = (owner: { uri?: string }, bytes: Bytes = new Uint8Array()) => {
    // The library takes a name that starts with two underscores for no name at all.
    if (!owner.uri || /^(data:|__|@)/i.test(owner.uri)) owner.uri = `__${unnamed++}`;
    resources[owner.uri] = bytes;
  };

  // A buffer that only stands in for compressed data need not exist.
  const needed = new Set(bufferViews.map((view) => (meshoptOf(view) ?? view).buffer));
  await forEachConcurrently(needed, AT_ONCE, async (index) => {
    const { uri } = buffers[index];
    if (!uri && (index > 0 || !binary)) throw files.invalid(`buffers[${index}] has no data: it names no file.`);
    if (!uri) return;
    try {
      keep(buffers[index], await files.readLinked(uri));
    } catch (cause) {
      if (!(cause instanceof TerrellaError)) throw cause;
      const message = `its geometry cannot be read: ${files.reasonOf(cause)}`;
      throw new TerrellaError(cause.code, message, { file: files.name, cause });
    }
  });
  for (const [index, buffer] of buffers.entries()) if (!needed.has(index) && buffer.uri) keep(buffer);
  // Nor need an image that is only there for readers that lack an extension.
  const shown = new Set(textures.map(({ source }) => source));
  await forEachConcurrently(images.entries(), AT_ONCE, async ([index, image]) => {
    if (image.bufferView !== undefined) return void delete image.uri;
    if (!shown.has(index)) return keep(image);
    if (!image.uri) files.warn('a texture is left out: it names no image, or one without data.');
    image.mimeType ??= /^data:(image\/\w+)/.exec(image.uri ?? '')?.[1];
    keep(image, image.uri ? await files.readTexture(image.uri) : undefined);
  });

  checkRanges(
    json,
    buffers.map(({ uri }) => resources[uri || GLB_BUFFER]?.length ?? 0),
    files,
  );
  return { json, resources };
}
