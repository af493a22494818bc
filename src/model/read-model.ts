import type { FileRef } from '../io/file-ref.ts';
import { decodeText } from '../io/text.ts';
import type { ModelData } from './model-data.ts';
import { type ModelFileOptions, ModelFiles } from './model-files.ts';

/** The head may end within a character, and then a byte-order mark is read as three. */
const startOf = (bytes: Uint8Array) => decodeText(bytes.subarray(0, 4096)).replace(/^(ï»¿)?\s*/, '');

export const isGltf = (bytes: Uint8Array): boolean => /^(glTF|\{)/.test(startOf(bytes));

/** A model as its file has it, with its images still encoded. The format is judged by content. */
export async function readModel(file: FileRef, options: ModelFileOptions = {}): Promise<ModelData> {
  const files = new ModelFiles(file, options);
  const bytes = await files.read();
  if (bytes.length === 0) throw files.invalid('the file is empty.');
  if (isGltf(bytes)) return (await import('./gltf/read-gltf.ts')).readGltf(bytes, files);
  const start = startOf(bytes);
  if (!/^(<|PK)/.test(start)) throw files.invalid('this is not glTF, GLB or COLLADA.');

  const { readCollada } = await import('./collada/read-collada.ts');
  if (start.startsWith('<')) return readCollada(bytes, files);
  const inner = await (await import('./collada/archive.ts')).openArchive(bytes, files);
  return readCollada(await inner.read(), inner);
}
