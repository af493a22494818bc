// The edits that the studio's page sends. They are applied in memory, to a project in a folder of its own.
import { dirname } from 'node:path';
import { parseJsonObject } from '../../../src/atlas/json.ts';
import { applyEdit, isEdit } from '../../../src/cli/studio/edits.ts';
import { TerrellaError } from '../../../src/io/errors.ts';
import { checkAtlases, formatProject } from '../../../src/pipeline/atlas/project.ts';
import { fromDisk } from '../exercise.ts';

const atlases = ['a', 'b'].map((name) => ({ name, inputs: ['file'], output: 'out' }));

export const samples = [
  { action: 'rename', name: 'heroes 2' },
  { action: 'move', output: 'public/art' },
  { action: 'set', key: 'maxSize', value: '2048x1024' },
  { action: 'set', key: 'rotate', value: true },
  { action: 'add', list: 'exclude', paths: ['file', './f*'] },
  { action: 'remove', list: 'inputs', paths: ['file'] },
].map((edit) => ({ 'edit.json': JSON.stringify({ atlas: 'a', ...edit }) }));

export function read(files) {
  const edit = parseJsonObject(Buffer.from(files['edit.json']), 'edit.json');
  if (!isEdit(edit)) throw new TerrellaError('invalid-argument', 'This is no edit.');
  return fromDisk('', (path) => formatProject(checkAtlases(applyEdit(atlases, edit, dirname(path)))));
}
