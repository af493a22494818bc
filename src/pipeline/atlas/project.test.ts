import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { newFolder, pattern, readJson, toPng, writeFiles } from '../../../test/atlas/sprites.ts';
import { projectRoot, scratchFolder } from '../../../test/support/files.ts';
import { buildProject, formatProject, PROJECT_FILE, readProject } from './project.ts';

const scratch = scratchFolder();
const fixture = join(projectRoot, 'test/fixtures/atlas-project-v1');
const text = readFileSync(join(fixture, PROJECT_FILE), 'utf8');

async function copyOfFixture(files = {}) {
  const folder = await newFolder(scratch);
  cpSync(fixture, folder, { recursive: true });
  return writeFiles(folder, files);
}

const read = async (contents) => readProject(join(await newFolder(scratch, { 'p.json': contents }), 'p.json'));
const withAtlases = (...atlases) =>
  JSON.stringify({ version: 1, atlases: atlases.map((atlas) => ({ inputs: [], output: 'out', ...atlas })) });

it('builds a project of version 1', async () => {
  const folder = await copyOfFixture();
  const [game, icons] = await buildProject(join(folder, PROJECT_FILE));
  expect(game.files).toEqual(['game.png', 'game.json', 'game@2x.png', 'game@2x.json']);
  expect(game.leftOut).toMatchObject([{ width: 100, height: 40 }]);
  expect(readJson(join(folder, 'public/game@2x.json')).frames).toEqual({
    'café sign.svg': expect.objectContaining({ spriteSourceSize: { x: 2, y: 2, w: 20, h: 12 } }),
    'pin.svg': expect.objectContaining({ sourceSize: { w: 12, h: 20 } }),
  });
  expect(icons.sprites).toBe(2);
  expect(readJson(join(folder, 'public/map/map icons.json'))['art/pin']).toMatchObject({ width: 6, height: 10 });
});

it('writes no atlas when a later one fails', async () => {
  const folder = await copyOfFixture({ 'icons.txt': 'gone.png' });
  await expect(buildProject(join(folder, PROJECT_FILE))).rejects.toThrow('gone.png');
  expect(existsSync(join(folder, 'public'))).toBe(false);
});

it('saves keys in one order, whatever order they were set in', async () => {
  const reversed = (await read(text)).map((atlas) => Object.fromEntries(Object.entries(atlas).reverse()));
  expect(formatProject(reversed)).toBe(text);
});

it('reads a project as Windows saves it', async () => {
  const saved = Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n').replace('public/map', 'public\\\\map')}`, 'utf16le');
  expect(await read(saved)).toEqual(await read(text));
});

it.each([
  ['latin1', [expect.stringMatching(/terrella\.json: it is not Unicode, and is read as windows-1252/)]],
  ['utf8', []],
  ['utf16le', []],
] as const)('says of a project in %s: %j', async (encoding, warnings) => {
  const project = Buffer.from(withAtlases({ name: 'café', inputs: ['a.png'] }), encoding);
  const folder = await newFolder(scratch, { [PROJECT_FILE]: project, 'a.png': await toPng(pattern(1, 8, 8)) });
  expect(await buildProject(join(folder, PROJECT_FILE))).toMatchObject([{ name: 'café', warnings }]);
});

it.each([
  ['{ "version": 2, "sheets": {} }', /p\.json: this project is of version 2.*Update Terrella/],
  ['{ "frames": {} }', /not an atlas project/],
  ['', /the file is empty/],
  ['{\n"version": 1,\n}', /line 3: not valid JSON/],
  ['{ "version": 1,\n"version": 1 }', /line 2: "version" is given twice/],
  ['{ "version": 1, "atlases": [], "padding": 1 }', /"padding" means nothing here/],
  [withAtlases({ name: 'ui', rotate: 'false' }), /atlas "ui": rotate must be true or false/],
  [withAtlases({ input: ['a'] }), /Did you mean "inputs"/],
  [withAtlases({ name: 'ui' }, { name: 'UI', output: 'other' }), /clash/],
  [withAtlases({ name: 'ui' }, { name: 'ui-1' }), /clash/],
])('refuses %j', async (contents, message) => {
  await expect(read(contents)).rejects.toThrow(message);
});
