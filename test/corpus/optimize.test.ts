// Assimp's test models, through the optimiser, the Khronos validator and three.js.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { auditModel, optimizeModel } from '../../src/pipeline/index.ts';
import { threeComparer } from '../optimize/in-three.ts';
import { validatorErrors } from '../optimize/workshop.ts';
import { useBrowser } from '../support/browser.ts';
import { unpackPackage } from '../support/debian.ts';
import { scratchFolder } from '../support/files.ts';

const models = join(unpackPackage('assimp-testmodels'), 'usr/share/assimp/models');
const scratch = scratchFolder();
const openPage = useBrowser({ models, scratch }, { webGl: 'full' });

const listed = (folder, pattern) =>
  readdirSync(join(models, folder), { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => `${folder}/${name}`)
    .sort();

const BROKEN = [
  [/techniqueWebGL/, /requires the extension KHR_technique_webgl/],
  [/BoxWithInfinites/, /positions are infinite/],
  [/IncorrectVertexArrays/, /truncated/],
  [/IndexOutOfRange/, /uses vertex \d+, but has only 24/],
  [/MissingBin/, /BoxTextured0.bin/],
  [/RecursiveNodes/, /cycle/],
  [/NoScene/, /scene is 0/],
  [/SchemaFailures|wrongTypes/, /should be .*, but is/],
];
const faultOf = (name) => BROKEN.find(([pattern]) => pattern.test(name))?.[1];
const gltf = listed('glTF2', /\.(gltf|glb)$/);
const sound = gltf.filter((name) => !faultOf(name));

describe('glTF', () => {
  it.each(gltf.filter(faultOf))('%s gets a clear error', async (name) => {
    const path = join(models, name);
    const error = { name: 'TerrellaError', file: path, message: expect.stringMatching(faultOf(name)) };
    await expect(auditModel(path)).rejects.toMatchObject(error);
    await expect(optimizeModel(path, join(scratch, 'never.glb'))).rejects.toMatchObject(error);
  });

  it.each(sound)('%s gains no validator error and no draw call', async (name) => {
    const [path, output] = [join(models, name), join(scratch, 'out.glb')];
    const { before, drawCalls, triangles } = await optimizeModel(path, output);
    expect(await auditModel(path)).toEqual(before);
    expect(drawCalls).toBeLessThanOrEqual(before.drawCalls);
    expect(triangles).toBe(before.triangles);
    const beside = async (uri) => new Uint8Array(readFileSync(join(dirname(path), decodeURIComponent(uri))));
    const known = await validatorErrors(readFileSync(path), beside);
    expect((await validatorErrors(readFileSync(output))).filter((code) => !known.includes(code))).toEqual([]);
  });

  it('looks the same in three.js', async () => {
    const compare = await threeComparer(await openPage());
    // The plain loader has no Draco, one scene is empty, and the primitive modes are written as they were read.
    const drawable = sound.filter((name) => !/draco|SceneWithoutNodes|PrimitiveMode_(0[1-9]|1)/.test(name));
    expect(drawable.length).toBeGreaterThan(10);
    for (const [index, name] of drawable.entries()) {
      const { drawCalls } = await optimizeModel(join(models, name), join(scratch, `${index}.glb`));
      const [{ mean, wrong, calls }] = await compare([`/models/${name}`, `/scratch/${index}.glb`], [{ time: 0.7 }]);
      // The box's logo is resampled from 211 pixels to 212, which moves its edges under a filter that takes the nearest.
      const slack = /BoxTextured/.test(name) ? 4 : 1;
      expect
        .soft([mean < 0.5 * slack, wrong < 0.008 * slack, calls[1]], `${name}: ${mean}, ${wrong}`)
        .toEqual([true, true, drawCalls]);
    }
  });
});

it.each(listed('Collada', /\.[dz]ae$/i))('%s becomes valid glTF', async (name) => {
  const output = join(scratch, 'out.glb');
  const { before, triangles } = await optimizeModel(join(models, name), output);
  expect(triangles).toBe(before.triangles);
  expect(await validatorErrors(readFileSync(output))).toEqual([]);
});
