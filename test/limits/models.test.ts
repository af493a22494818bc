import { expect, test } from 'vitest';
import { readModel } from '../../src/model/read-model.ts';
import { openModel } from '../../src/pipeline/model/open-model.ts';
import { samples as colladaSamples } from '../fuzz/targets/collada.ts';
import { fileOf, GltfWriter, readGlb } from '../support/model-files.ts';
import { expectRefusal } from './support.ts';

const MIB = 2 ** 20;

/** A file of a little over `fileBytes`, with an accessor that is all zeros and so takes no room in it. */
function swelling(fileBytes, unpackedBytes) {
  const writer = new GltfWriter();
  writer.view(new Uint8Array(fileBytes));
  writer.add('accessors', { type: 'SCALAR', componentType: 5121, count: unpackedBytes });
  writer.node({ mesh: writer.mesh() });
  return readGlb(writer);
}

test('geometry unpacks to 64 MiB plus 200 times the size of the files', async () => {
  expect((await swelling(MIB / 8, 88 * MIB)).parts.count).toBe(1);
  await expectRefusal(() => swelling(MIB / 8, 90 * MIB), /over 89 MB/);
});

test('each skinned copy of a primitive counts towards that, however small', async () => {
  const instance = '<instance_controller url="#rig"/>';
  const text = colladaSamples[0]['a.dae']
    .replace(/<polylist.*?<\/polylist>/s, (primitive) => primitive.repeat(250))
    .replace(instance, instance.repeat(250));
  await expectRefusal(() => readModel(fileOf('a.dae', text)), /would unpack to over/);
});

test('and never to over 2 GiB', async () => {
  await expectRefusal(() => swelling(12 * MIB, 2048 * MIB + 1), /over 2048 MB/);
});

test('a glTF file has up to 1,000,000 nodes', async () => {
  const text = JSON.stringify({ asset: { version: '2.0' }, nodes: Array(1_000_001).fill({}) });
  await expectRefusal(() => readModel(fileOf('a.gltf', text)), /over 1000000 nodes/);
});

test('the optimiser takes up to 1,000 scenes, and a scene that lists a node many times', async () => {
  const open = (scenes) => {
    const data = Buffer.from(JSON.stringify({ asset: { version: '2.0' }, nodes: [{}], scenes }));
    return openModel({ name: 'a.gltf', data }, {});
  };
  // Were each repeat added in turn, this would run for hours.
  const { document } = await open(Array.from({ length: 1000 }, () => ({ nodes: Array(1000).fill(0) })));
  const scenes = document.getRoot().listScenes();
  expect(scenes.map((scene) => scene.listChildren().length)).toEqual(Array(1000).fill(1));
  await expectRefusal(() => open(Array(1001).fill({})), /over 1000 scenes/);
});

test('the optimiser takes up to 1,000,000 objects, whether a glTF file lists them or COLLADA implies them', async () => {
  const gltf = { asset: { version: '2.0' }, nodes: Array(600_000).fill({}), materials: Array(400_001).fill({}) };
  // Each sheared copy of the triangle needs a node, a mesh, a primitive and two accessors of its own.
  const collada = `<COLLADA><library_geometries><geometry id="g"><mesh>
<source id="p"><float_array id="f" count="9">0 0 0 1 0 0 0 1 0</float_array><technique_common>
<accessor source="#f" count="3" stride="3"><param name="X"/><param name="Y"/><param name="Z"/></accessor>
</technique_common></source><vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
<triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles></mesh></geometry>
</library_geometries><library_nodes><node id="n">${'<instance_geometry url="#g"/>'.repeat(500)}</node></library_nodes>
<library_visual_scenes><visual_scene id="s"><node><matrix>1 1 0 0 0 1 0 0 0 0 1 0 0 0 0 1</matrix>
${'<instance_node url="#n"/>'.repeat(401)}</node></visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#s"/></scene></COLLADA>`;
  for (const [name, text] of Object.entries({ 'a.gltf': JSON.stringify(gltf), 'a.dae': collada }))
    await expectRefusal(() => openModel({ name, data: Buffer.from(text) }, {}), /over 1000000 nodes, meshes/);
});

test('a COLLADA node may have very many children', async () => {
  const [{ 'a.dae': text }] = colladaSamples;
  // Were they all searched for each one, this would run for most of an hour.
  const wide = text.replace('<node sid="bone">', `$&${'<extra/>'.repeat(500_000)}`);
  expect(wide.length).toBeGreaterThan(4e6);
  const [plain, model] = [await readModel(fileOf('a.dae', text)), await readModel(fileOf('a.dae', wide))];
  expect(model.parts.matrices).toEqual(plain.parts.matrices);
});

test('100 warnings are listed', async () => {
  const writer = new GltfWriter();
  writer.node({ mesh: writer.mesh() });
  writer.json.extensionsUsed = Array.from({ length: 103 }, (_, index) => `ACME_${index}`);
  expect((await readGlb(writer)).warnings.slice(100)).toEqual(['test.glb: there are 3 more warnings.']);
});
