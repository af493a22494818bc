import type { Document, Texture } from '@gltf-transform/core';
import { ALL_EXTENSIONS } from '@gltf-transform/extensions';
import type { Bytes } from '../../io/byte-source.ts';
import { forEachConcurrently } from '../../io/concurrency.ts';
import { messageOf, TerrellaError } from '../../io/errors.ts';
import { type Source, toFileRef } from '../../io/file-ref.ts';
import { labelOf, readDocument } from '../../model/gltf/read-document.ts';
import { ModelFiles } from '../../model/model-files.ts';
import { isGltf, readModel } from '../../model/read-model.ts';
import { sumOf, unique } from '../collections.ts';
import { settleExtras } from './extras.ts';
import { documentFromCollada } from './from-collada.ts';
import { openPicture } from './open-picture.ts';
import { checkOptions, type OptimizeOptions } from './options.ts';
import type { Picture } from './picture.ts';
import { discardIfUnused } from './sweep.ts';
import { labelProperties, nameOf, usersOf, type WorkingModel } from './working-model.ts';

/** These change what indices and accessors mean, and the remedies would misread them. */
const REFUSED = /^KHR_(mesh_primitive_restart|accessor_float\d+)$/;
export const EXTENSIONS = ALL_EXTENSIONS.filter(({ EXTENSION_NAME }) => !REFUSED.test(EXTENSION_NAME));

const imageNameOf = (texture: Texture) => texture.getURI() || nameOf(texture);

async function openPictures(
  document: Document,
  files: ModelFiles,
): Promise<Pick<WorkingModel, 'pictures' | 'lostTextures'>> {
  const textures = document.getRoot().listTextures();
  const pictures = new Map<Texture, Picture>();
  const faults = new Map<Texture, string>();
  await forEachConcurrently(textures, 2, async (texture) => {
    // The reader has already warned of an image that it could not find.
    if (usersOf(texture).length === 0 || !texture.getImage()?.length) return;
    const name = imageNameOf(texture);
    try {
      pictures.set(texture, await openPicture(texture, name));
    } catch (error) {
      if (error instanceof TerrellaError && error.code === 'limit-exceeded') {
        throw new TerrellaError(error.code, error.message, { file: files.name });
      }
      faults.set(texture, error instanceof TerrellaError ? error.message : `${name}: ${messageOf(error)}.`);
    }
  });
  const unread = textures.filter((texture) => !pictures.has(texture));
  const lostTextures = unread.filter((texture) => usersOf(texture).length > 0).map(imageNameOf);
  for (const texture of unread) {
    if (faults.has(texture)) files.warn(`a texture is left out: ${faults.get(texture)}`);
    texture.dispose();
  }
  return { pictures, lostTextures };
}

/** A channel without a node belongs to an extension that is not kept, and would be invalid by itself. */
function removeAimlessChannels(document: Document): void {
  for (const animation of document.getRoot().listAnimations()) {
    const aimless = animation.listChannels().filter((channel) => !channel.getTargetNode());
    if (aimless.length === 0) continue;
    for (const channel of aimless) channel.dispose();
    const used = new Set(animation.listChannels().map((channel) => channel.getSampler()));
    for (const sampler of animation.listSamplers()) if (!used.has(sampler)) sampler.dispose();
    if (used.size === 0) discardIfUnused(animation);
  }
}

/** Such a mesh has no bounds, and merging would spread that to every part that joined it. */
function checkPositions(document: Document, files: ModelFiles): void {
  for (const [index, mesh] of document.getRoot().listMeshes().entries()) {
    const positions = mesh.listPrimitives().flatMap((primitive) => primitive.getAttribute('POSITION') ?? []);
    if (unique(positions).every((accessor) => accessor.getArray()?.every(Number.isFinite))) continue;
    throw files.invalid(`${labelOf(mesh, index)} is broken: some of its positions are infinite or not numbers.`);
  }
}

async function readGltf(files: ModelFiles, bytes: Bytes): Promise<Document> {
  const { document, json } = await readDocument(files, { extensions: EXTENSIONS, bytes });
  for (const name of json.extensionsUsed ?? []) {
    if (EXTENSIONS.some(({ EXTENSION_NAME }) => EXTENSION_NAME === name)) continue;
    files.warn(`the extension ${name.slice(0, 80)} is not understood, and the optimiser leaves it out.`);
  }
  removeAimlessChannels(document);
  return document;
}

/** Also gives the error for a file that is no model at all. */
async function readCollada(files: ModelFiles): Promise<Document> {
  const data = await readModel(files.file);
  for (const warning of data.warnings) files.warn(files.reasonOf(warning));
  files.warn('COLLADA is taken as it stands at rest. The optimiser leaves out its animations, skins and cameras.');
  files.bytesRead += sumOf(data.images, (image) => (image.kind === 'encoded' ? image.bytes.length : 0));
  return documentFromCollada(data, files.name);
}

export async function openModel(source: Source, options: OptimizeOptions): Promise<WorkingModel> {
  checkOptions(options);
  const files = new ModelFiles(toFileRef(source));
  const bytes = await files.read();
  const document = await (isGltf(bytes) ? readGltf(files, bytes) : readCollada(files));
  checkPositions(document, files);
  labelProperties(document);
  settleExtras(document, files, options);
  const pictures = await openPictures(document, files);
  return { file: files.name, fileBytes: files.bytesRead, document, ...pictures, options, warnings: files.warnings };
}
