import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { Box3, Vector3 } from 'three';
import { globSync } from 'tinyglobby';
import { expect, it } from 'vitest';
import { toFileRef } from '../../src/io/file-ref.ts';
import { resolveLink } from '../../src/io/links.ts';
import { prepareModel } from '../../src/model/prepare-model.ts';
import { useBrowser } from '../support/browser.ts';
import { installPackages, unpackPackage } from '../support/debian.ts';
import { corpusPath, scratchFolder } from '../support/files.ts';
import { areaOf, shapesOf } from '../support/model-files.ts';

installPackages('assimp-utils');
const models = join(unpackPackage('assimp-testmodels'), 'usr/share/assimp/models');
const openPage = useBrowser({ models });
const scratch = scratchFolder();
const read = (path) => prepareModel(toFileRef(join(models, path)), { detail: false });

const REFUSALS: [RegExp, RegExp][] = [
  [/^glTF\//, /only glTF 2.0 can be read/],
  [/techniqueWebGL/, /requires the extension KHR_technique_webgl/],
  [/BoxWithInfinites/, /position that is not a finite number/],
  [/IncorrectVertexArrays/, /buffers\[0\] is truncated/],
  [/IndexOutOfRange/, /uses vertex \d+, but has only 24/],
  [/MissingBin/, /"BoxTextured0.bin" cannot be found/],
  [/RecursiveNodes/, /cycle/],
  [/NoScene/, /scene is 0, but "scenes" has 0 entries/],
  [/SchemaFailures|wrongTypes/, /should be .*, but is/],
];
const EMPTY = /SceneWithoutNodes|cameras.dae|lights.dae/;
const all = globSync('{glTF,glTF2,Collada}/**/*.{gltf,glb,dae,DAE,zae}', { cwd: models }).sort();
const broken = all.filter((path) => REFUSALS.some(([pattern]) => pattern.test(path)));
const ordinary = all.filter((path) => !broken.includes(path) && !EMPTY.test(path));

/** The triangles, lines and points that assimp makes of a file, in its scene's space. */
function byAssimp(path) {
  const output = join(scratch, 'out.obj');
  execFileSync('assimp', ['export', path, output, '-tri'], { stdio: 'ignore' });
  const rows = readFileSync(output, 'utf8')
    .split('\n')
    .map((row) => row.trim().split(/\s+/));
  const points = rows.filter(([kind]) => kind === 'v').map((row) => new Vector3(...row.slice(1, 4).map(Number)));
  const shapes = (wanted) =>
    rows
      .filter(([kind]) => kind === wanted)
      .map((row) => ({ corners: row.slice(1).map((corner) => points[parseInt(corner, 10) - 1]) }));
  return { triangles: shapes('f'), lines: shapes('l'), points: shapes('p') };
}

/** The triangles that three.js makes of a file, posed. */
async function byThree(path) {
  const page = await openPage();
  await page.addScriptTag({
    type: 'importmap',
    content: '{ "imports": { "three": "/node_modules/three/build/three.module.js" } }',
  });
  const corners = await page.evaluate(async (url) => {
    const { ColladaLoader } = await import('/node_modules/three/examples/jsm/loaders/ColladaLoader.js');
    const { GLTFLoader } = await import('/node_modules/three/examples/jsm/loaders/GLTFLoader.js');
    const { scene } = await new (url.endsWith('.dae') ? ColladaLoader : GLTFLoader)().loadAsync(url);
    scene.updateMatrixWorld();
    return scene.getObjectsByProperty('isMesh', true).flatMap((mesh) => {
      const vertices = mesh.geometry.index?.array ?? Array(mesh.geometry.attributes.position.count).keys();
      return [...vertices].map((vertex) => [
        ...mesh.localToWorld(mesh.getVertexPosition(vertex, mesh.position.clone())),
      ]);
    });
  }, `/models/${path}`);
  const triangles = Array.from({ length: corners.length / 3 }, (_, at) => ({
    corners: corners.slice(3 * at, 3 * at + 3).map((corner) => new Vector3(...corner)),
  }));
  return { triangles, lines: [], points: [] };
}

/** Assimp poses no skin, and refuses three files. It takes two of them once they are UTF-8 with no space before numbers. */
async function expectedOf(path) {
  if (/box_nested_animation|simple_skin|texcoord_crash/.test(path)) return byThree(path);
  if (!/UTF16|library_animation_clips/.test(path)) return byAssimp(join(models, path));
  const text = readFileSync(join(models, path), /UTF16/.test(path) ? 'utf16le' : 'utf8');
  writeFileSync(join(scratch, 'plain.dae'), text.replace(/^.*?\?>/, '').replace(/>\s+/g, '>'));
  return byAssimp(join(scratch, 'plain.dae'));
}

function expectLike(model, theirs) {
  const box = new Box3().setFromPoints(
    Object.values(theirs).flatMap((shapes: { corners }[]) => shapes.flatMap(({ corners }) => corners)),
  );
  const size = box.getSize(new Vector3()).length();
  expect(model.bounds.map((value) => value / size)).toEqual(
    [...box.min, ...box.max].map((value) => expect.closeTo(value / size, 3)),
  );
  for (const mode of ['triangles', 'lines', 'points'])
    expect(shapesOf(model, mode).length, mode).toBe(theirs[mode].length);
  expect(areaOf(shapesOf(model)) / size ** 2).toBeCloseTo(areaOf(theirs.triangles) / size ** 2, 2);
}

it('has the whole collection', () => {
  expect([ordinary.length, broken.length]).toEqual([56, 22]);
});

it.each(ordinary)('reads %s as assimp or three.js does', async (path) => {
  const model = await read(path);
  expectLike(model, await expectedOf(path));
  // These two pictures are not in the package.
  expect(
    model.warnings.filter((warning) => /left out/.test(warning) && !/default.png|transp.png/.test(warning)),
  ).toEqual([]);
});

it.each(broken)('refuses %s, and says why', async (path) => {
  const [, reason] = REFUSALS.find(([pattern]) => pattern.test(path));
  await expect(read(path)).rejects.toMatchObject({ file: join(models, path), message: expect.stringMatching(reason) });
});

it('reads files that have only lights or cameras', async () => {
  const [{ lights, warnings }, { cameras }] = await Promise.all([
    read('Collada/lights.dae'),
    read('Collada/cameras.dae'),
  ]);
  expect(lights.map(({ type }) => type).sort()).toEqual(['ambient', 'directional', 'point', 'point', 'spot']);
  expect([cameras.length, warnings]).toEqual([3, [expect.stringMatching(/nothing to draw/)]]);
});

it('reads the SketchUp model in a KMZ, solid and with every texture', async () => {
  const kmz = corpusPath('kml/worldwind/macky-normal.kmz');
  const model = await prepareModel(await resolveLink(toFileRef(kmz), 'macky-normal.kmz/geometry/CU-Macky.dae'), {
    resourceMap: { '../files/roofnoCulling.jpg': '../textures/roofnoCulling.jpg' },
  });
  expect([model.images.length, model.warnings]).toEqual([20, []]);
  expect(new Set(model.materials.map(({ alphaMode }) => alphaMode))).toEqual(new Set(['opaque']));
  writeFileSync(join(scratch, 'macky.dae'), unzipSync(readFileSync(kmz))['geometry/CU-Macky.dae']);
  // Its flat roofs are written from below only, so it gains some triangles.
  const [ours, { triangles: theirs }] = [shapesOf(model), byAssimp(join(scratch, 'macky.dae'))];
  const [ourBox, theirBox] = [ours, theirs].map((shapes) =>
    new Box3().setFromPoints(shapes.flatMap(({ corners }) => corners)),
  );
  expect(ourBox.min.distanceTo(theirBox.min) + ourBox.max.distanceTo(theirBox.max)).toBeLessThan(0.001);
  expect(areaOf(ours) / areaOf(theirs)).toSatisfy((ratio) => ratio > 1 && ratio < 1.05);
  // Where every face has both its sides, and each is wound its own way, their directions cancel.
  const flux = ours.reduce(
    (sum, { corners: [a, b, c] }) => sum.add(b.clone().sub(a).cross(c.clone().sub(a))),
    new Vector3(),
  );
  expect(flux.length() / areaOf(ours)).toBeLessThan(0.001);
});
