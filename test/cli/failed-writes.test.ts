// A kill or a full disk in mid-write leaves the earlier output whole, in every command that writes.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { newFolder, pattern, toPng } from '../atlas/sprites.ts';
import { run, serve } from '../support/cli.ts';
import { scratchFolder } from '../support/files.ts';
import { geoTiffOf } from '../support/geotiff.ts';
import { GltfWriter } from '../support/model-files.ts';

const scratch = scratchFolder();
const model = new GltfWriter();
model.node({ mesh: model.mesh() });
const INPUTS = {
  'dem.tif': geoTiffOf({ west: 0, south: 0, east: 0.1, north: 0.1 }, 8, 8, (lat) => lat * 1000),
  'model.glb': Buffer.from(model.glb()),
  'art/gem.png': await toPng(pattern(1, 8, 8)),
  'project.json': JSON.stringify({
    version: 1,
    atlases: ['a', 'b'].map((name) => ({ name, inputs: ['art'], output: 'out' })),
  }),
  'config.xml': `<AtlasGenerator><Input path="art"><Image names="gem.png"/></Input>
    <Output path="out"><Image name="page.png"/><AtlasXML name="page.xml"/></Output></AtlasGenerator>`,
};

/** Each has its earlier outputs, and the write that fails: never the first, if there are several. */
const COMMANDS = [
  ['elevation dem.tif --at 0.05,0.05 -o out/a.txt', ['a.txt'], 1],
  ['profile dem.tif --from 0.02,0.02 --to 0.08,0.08 -o out/a.csv', ['a.csv'], 1],
  ['viewshed dem.tif --from 0.05,0.05,2 --radius 3000 -o out/a.tif', ['a.tif'], 1],
  ['contours dem.tif --interval 20 -o out/a.geojson', ['a.geojson'], 1],
  // While the tiles are set aside, and while they are joined.
  ['tile dem.tif --min-zoom 5 --max-zoom 6 --threads 1 -o out/a.pmtiles', ['a.pmtiles'], 2],
  ['tile dem.tif --min-zoom 5 --max-zoom 5 --threads 1 -o out/a.pmtiles', ['a.pmtiles'], 3],
  ['optimize model.glb -o out/a.glb', ['a.glb'], 1],
  ['render --size 16x16 --no-earth --offline -o out/a.png', ['a.png'], 1],
  ['atlas art -o out', ['atlas.png', 'atlas.json'], 2],
  ['atlas project.json', ['a.png', 'a.json', 'b.png', 'b.json'], 5],
  ['atlas-generator -c config.xml', ['page.png', 'page.xml'], 2],
];

describe.each(['full disk', 'kill'])('after a %s', (fault) => {
  const envFor = (write) => ({
    NODE_OPTIONS: `--import ${new URL('../support/failing-disk.js', import.meta.url)}`,
    FAULT: fault,
    FAULTY_WRITE: write,
  });
  /** A killed process cannot take its hidden temporary file away. */
  const contentsOf = (folder) =>
    Object.fromEntries(
      readdirSync(folder)
        .filter((name) => fault !== 'kill' || !name.startsWith('.'))
        .map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
    );

  test.each(COMMANDS)('%s', async (line, outputs, write) => {
    const earlier = outputs.map((name) => [name, `The earlier ${name}`]);
    const cwd = await newFolder(scratch, {
      ...INPUTS,
      ...Object.fromEntries(earlier.map(([name, text]) => [`out/${name}`, text])),
    });
    const words = line.split(' ');
    const command = words[0] === 'atlas-generator' ? words.shift() : 'terrella';
    expect(await run(words, { command, cwd, env: envFor(write) })).toMatchObject(
      fault === 'kill' ? { code: 'SIGKILL' } : { code: 1, stderr: expect.stringMatching(/out.*: the disk is full/) },
    );
    expect(contentsOf(join(cwd, 'out'))).toEqual(Object.fromEntries(earlier));
  });

  test('studio', async () => {
    const project = {
      'atlases.terrella.json': JSON.stringify({ version: 1, atlases: [{ name: 'a', inputs: [], output: 'out' }] }),
    };
    const cwd = await newFolder(scratch, project);
    const { url } = await serve(['studio'], { cwd, env: envFor(1) });
    const edit = {
      method: 'POST',
      headers: { Origin: new URL(url).origin },
      body: '{"atlas":"a","action":"rename","name":"b"}',
    };
    const answer = await fetch(`${url}api/edit`, edit).then(
      (response) => response.text(),
      () => 'gone',
    );
    expect(answer).toMatch(fault === 'kill' ? 'gone' : 'the disk is full');
    expect(contentsOf(cwd)).toEqual(project);
  });
});
