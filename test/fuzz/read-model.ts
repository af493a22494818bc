import { toFileRef } from '../../src/io/file-ref.ts';
import { prepareModel } from '../../src/model/prepare-model.ts';
import { sourcesOf } from './exercise.ts';

/** The first file is the model. As if they had been dropped together, it can name only the others. */
export function read(files, options = {}) {
  const companions = sourcesOf(files).map(toFileRef);
  return prepareModel(companions[0], { companions, ...options });
}
