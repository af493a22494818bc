// The optimiser reads more of a glTF file than the viewer does, and rewrites it.
import { mend } from '../../../src/pipeline/model/mend.ts';
import { openModel } from '../../../src/pipeline/model/open-model.ts';
import { encodeModel } from '../../../src/pipeline/model/write-model.ts';
import { sourcesOf } from '../exercise.ts';
import { samples as collada } from './collada.ts';
import { samples as gltf } from './gltf.ts';

export const samples = [...gltf, collada[0]].filter((files) => Object.keys(files).length === 1);

export async function read(files) {
  const model = await openModel(sourcesOf(files)[0], {});
  mend(model);
  await encodeModel(model);
}
