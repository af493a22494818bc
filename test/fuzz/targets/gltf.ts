import sharp from 'sharp';
import { GltfWriter, TRIANGLE } from '../../support/model-files.ts';

const png = await sharp({ create: { width: 2, height: 2, channels: 4, background: '#3698' } })
  .png()
  .toBuffer();
const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

function textured() {
  const writer = new GltfWriter();
  const texture = writer.texture(png, { sampler: writer.add('samplers', { wrapS: 33071, minFilter: 9728 }) });
  const baseColorTexture = { ...texture, extensions: { KHR_texture_transform: { scale: [2, 2], rotation: 1 } } };
  const material = writer.add('materials', {
    pbrMetallicRoughness: { baseColorTexture },
    normalTexture: texture,
    alphaMode: 'BLEND',
  });
  const attributes = {
    NORMAL: writer.accessor(TRIANGLE, 3),
    TEXCOORD_0: writer.accessor(Uint16Array.of(0, 0, 9, 0, 0, 9), 2, { normalized: true }),
    COLOR_0: writer.accessor(new Uint8Array(12), 4, { normalized: true }),
  };
  const mesh = writer.mesh(TRIANGLE, {
    attributes,
    material,
    mode: 5,
    indices: writer.accessor(Uint8Array.of(0, 1, 2), 1),
  });
  const copies = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: writer.accessor(TRIANGLE, 3) } } };
  const camera = writer.add('cameras', { type: 'perspective', perspective: { yfov: 1, znear: 0.1 } });
  const lamp = writer.node({ camera, matrix: IDENTITY, extensions: { KHR_lights_punctual: { light: 0 } } });
  writer.node({
    mesh,
    children: [lamp, writer.node({ mesh, extensions: copies })],
    rotation: [0, 0, 0, 1],
    scale: [1, -1, 1],
  });
  writer.json.extensions = {
    KHR_lights_punctual: { lights: [{ type: 'spot', spot: { outerConeAngle: 1 }, range: 5 }] },
  };
  writer.json.extensionsUsed = ['KHR_lights_punctual', 'EXT_mesh_gpu_instancing', 'KHR_texture_transform'];
  return writer;
}

function posed() {
  const writer = new GltfWriter();
  const sparse = {
    count: 1,
    indices: { bufferView: writer.view(Uint8Array.of(2)), componentType: 5121 },
    values: { bufferView: writer.view(Float32Array.of(0, 1, 0)) },
  };
  const targets = [{ POSITION: writer.add('accessors', { componentType: 5126, type: 'VEC3', count: 3, sparse }) }];
  const attributes = {
    JOINTS_0: writer.accessor(new Uint8Array(12), 4),
    WEIGHTS_0: writer.accessor(Array(12).fill(0.25), 4),
  };
  const joints = [writer.node({ translation: [1, 2, 3] })];
  const skin = writer.add('skins', { joints, inverseBindMatrices: writer.accessor(IDENTITY, 16) });
  writer.node({ mesh: writer.mesh(TRIANGLE, { attributes, targets }, { weights: [0.5] }), skin });
  return writer;
}

function roomy() {
  const writer = new GltfWriter();
  const mesh = writer.mesh();
  const marks = [
    { room: { name: 'a', ambient: [1, 1, 1], boxes: [[0, 0, 0, 1, 1, 1]] }, occluder: true },
    { room: { name: 'b', outside: 1 } },
    { portal: { rooms: ['a', 'b'], size: [1, 2], open: false } },
    { portal: { rooms: ['a', 'b'], radius: 1 } },
    { portal: { rooms: ['b', 'a'], points: [0, 3, 6].map((at) => TRIANGLE.slice(at, at + 3)) } },
  ];
  for (const terrella of marks) writer.node({ mesh, extras: { terrella } });
  const [input, output] = [writer.accessor([0, 1, 2], 1), writer.accessor(TRIANGLE, 3)];
  writer.add('animations', {
    samplers: [{ input, output }],
    channels: [{ sampler: 0, target: { node: 1, path: 'scale' } }],
  });
  return writer;
}

export const samples = [textured(), posed(), roomy()].flatMap((writer) => {
  const embedded = { uri: `data:application/octet-stream;base64,${writer.binary.toString('base64')}` };
  return [
    { 'a.glb': writer.glb() },
    { 'a.gltf': JSON.stringify(writer.document(embedded)) },
    { 'a.gltf': JSON.stringify(writer.document({ uri: 'a.bin' })), 'a.bin': writer.binary },
  ];
});

export { read } from '../read-model.ts';
