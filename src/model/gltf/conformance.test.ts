// What the texts of glTF 2.0 and its extensions allow or demand, in files that the usual exporters do not write.
import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { compress, unpackGlb } from '../../../test/support/compressed-models.ts';
import {
  areaOf,
  cornersOf,
  fileOf,
  GltfWriter,
  readGlb,
  shapesOf,
  TRIANGLE,
} from '../../../test/support/model-files.ts';
import { readModel } from '../read-model.ts';

const png = await sharp({ create: { width: 4, height: 2, channels: 3, background: 'red' } })
  .png()
  .toBuffer();

function readParts({ json, binary }, others = {}) {
  const files = Object.entries({ 'a.gltf': JSON.stringify(json), 'a.bin': binary, ...others });
  const companions = files.map(([name, content]) => fileOf(name, content));
  return readModel(companions[0], { companions });
}

/** A triangle whose material `make` gives, among the files `others`. */
function readPainted(make: (writer: GltfWriter) => object, others = {}) {
  const writer = new GltfWriter();
  const uvs = writer.accessor([0, 0, 1, 0, 0, 1], 2);
  const attributes = { TEXCOORD_0: uvs, TEXCOORD_1: uvs };
  writer.node({ mesh: writer.mesh(TRIANGLE, { attributes, material: writer.add('materials', make(writer)) }) });
  return readParts({ json: writer.document({ uri: 'a.bin' }), binary: writer.binary }, others);
}

/** Squares with these sides, as a mesh each. */
async function packedSquares(extension, ...sides: number[]) {
  const writer = new GltfWriter();
  for (const side of sides) {
    const indices = writer.accessor(Uint16Array.of(0, 1, 2, 0, 2, 3), 1);
    writer.node({ mesh: writer.mesh([0, 0, 0, side, 0, 0, side, side, 0, 0, side, 0], { indices }) });
  }
  return unpackGlb(await compress(writer, extension));
}

describe('textures', () => {
  const glowing = (writer: GltfWriter, texture: object) => ({
    emissiveTexture: { index: writer.add('textures', texture) },
  });

  it('may have no source', async () => {
    const model = await readPainted((writer) => glowing(writer, { sampler: writer.add('samplers', { wrapS: 33071 }) }));
    expect([model.parts.count, model.warnings]).toEqual([1, [expect.stringMatching(/a texture is left out/)]]);
  });

  it('use the fallback where their extension names no source', async () => {
    const model = await readPainted((writer) => ({
      emissiveTexture: writer.texture(png, { extensions: { EXT_texture_webp: {} } }),
    }));
    expect([model.images.length, model.warnings]).toEqual([1, []]);
  });

  it('do not need the fallback otherwise', async () => {
    const model = await readPainted(
      (writer) => {
        const [source, better] = ['absent.png', 'a.webp'].map((uri) => writer.add('images', { uri }));
        return glowing(writer, { source, extensions: { EXT_texture_webp: { source: better } } });
      },
      { 'a.webp': await sharp(png).webp().toBuffer() },
    );
    expect([model.images, model.warnings]).toMatchObject([[{ mimeType: 'image/webp' }], []]);
  });

  it.each([
    ['a%2520b.png', 'a%20b.png'],
    ['a\n\t.png', 'a.png'],
  ])('at %j are the file %j', async (uri, name) => {
    const make = (writer) => glowing(writer, { source: writer.add('images', { uri }) });
    expect((await readPainted(make, { [name]: png })).images).toHaveLength(1);
  });
});

describe('materials', () => {
  it('ignore the alpha of glass that is opaque', async () => {
    const opacityAt = async (alpha: number) => {
      const { materials } = await readPainted(() => ({
        pbrMetallicRoughness: { baseColorFactor: [1, 1, 1, alpha], metallicFactor: 0 },
        extensions: { KHR_materials_transmission: { transmissionFactor: 0.5 } },
      }));
      return materials[0].baseColor[3];
    };
    expect(await opacityAt(0)).toBe(await opacityAt(1));
  });

  it.each([
    [0, []],
    [1, [expect.stringMatching(/specular textures lie differently/)]],
  ])('with a specular texture on set %i warn %j', async (texCoord, warnings) => {
    const model = await readPainted((writer) => {
      const diffuseTexture = writer.texture(png);
      const specularGlossinessTexture = { ...diffuseTexture, texCoord };
      return { extensions: { KHR_materials_pbrSpecularGlossiness: { diffuseTexture, specularGlossinessTexture } } };
    });
    expect(model.warnings).toEqual(warnings);
  });
});

describe('nodes', () => {
  it('keep their cameras when they are hidden', async () => {
    const writer = new GltfWriter();
    const camera = writer.add('cameras', { type: 'perspective', perspective: { yfov: 1, znear: 1 } });
    const eye = writer.node({ camera, mesh: writer.mesh(), translation: [0, 0, 3] });
    const extensions = { KHR_node_visibility: { visible: false } };
    const hidden = writer.node({ children: [eye], translation: [0, 2, 0], extensions });
    writer.node({ mesh: 0, children: [hidden], translation: [1, 0, 0] });
    const { cameras, nodes, parts } = await readGlb(writer);
    expect([parts.count, cameras.map(({ node }) => nodes[node].matrix.slice(12, 15))]).toEqual([1, [[1, 2, 3]]]);
  });

  it('do not flatten a skinned mesh by their own scale', async () => {
    const writer = new GltfWriter();
    const attributes = {
      JOINTS_0: writer.accessor(new Uint8Array(12), 4),
      WEIGHTS_0: writer.accessor([1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0], 4),
    };
    const skin = writer.add('skins', { joints: [writer.node({ translation: [0, 0, 5] })] });
    writer.node({ mesh: writer.mesh(TRIANGLE, { attributes }), skin, scale: [0, 0, 0] });
    expect(cornersOf(await readGlb(writer))).toEqual([[0, 0, 5, 1, 0, 5, 0, 1, 5]]);
  });

  it('cannot move instances by two numbers', async () => {
    const writer = new GltfWriter();
    const attributes = { TRANSLATION: writer.accessor([1, 2], 2) };
    writer.node({ mesh: writer.mesh(), extensions: { EXT_mesh_gpu_instancing: { attributes } } });
    await expect(readGlb(writer)).rejects.toThrow('the TRANSLATION of its instances cannot be a VEC2');
  });
});

it('restarts at index 255 even where there is such a vertex', async () => {
  const writer = new GltfWriter();
  const positions = Array.from({ length: 3 * 300 }, (_, at) => (at % 3 ? 0 : at / 3));
  const indices = writer.accessor(Uint8Array.of(0, 1, 255, 2, 3), 1);
  writer.node({ mesh: writer.mesh(positions, { mode: 3, indices }) });
  writer.json.extensionsUsed = ['KHR_mesh_primitive_restart'];
  expect(cornersOf(await readGlb(writer), 'lines')).toEqual([
    [0, 0, 0, 1, 0, 0],
    [2, 0, 0, 3, 0, 0],
  ]);
});

describe('Draco', () => {
  it.each([
    ['a strip', { mode: 5 }],
    ['no indices', { indices: undefined }],
  ])('gives its own faces to a primitive with %s', async (_, change) => {
    const parts = await packedSquares(KHRDracoMeshCompression, 3);
    const expected = cornersOf(await readParts(parts));
    Object.assign(parts.json.meshes[0].primitives[0], change);
    expect(cornersOf(await readParts(parts))).toEqual(expected);
  });

  it('keeps apart two meshes that one accessor describes', async () => {
    const parts = await packedSquares(KHRDracoMeshCompression, 1, 3);
    const [first, second] = parts.json.meshes.map(({ primitives }) => primitives[0]);
    Object.assign(second, { attributes: first.attributes, indices: first.indices });
    expect(areaOf(shapesOf(await readParts(parts)))).toBeCloseTo(1 + 9, 2);
  });
});

it.each([
  ['ATTRIBUTES', { filter: 'QUATERNION' }],
  ['ATTRIBUTES', { byteStride: 6 }],
  ['TRIANGLES', { byteStride: 3 }],
  ['TRIANGLES', { count: 7 }],
  ['TRIANGLES', { filter: 'EXPONENTIAL' }],
])('refuses meshopt %s with %j', async (mode, change) => {
  const parts = await packedSquares(EXTMeshoptCompression, 1);
  const packed = parts.json.bufferViews.map(({ extensions }) => extensions.EXT_meshopt_compression);
  Object.assign(
    packed.find((each) => each.mode === mode),
    change,
  );
  await expect(readParts(parts)).rejects.toThrow(
    /bufferViews\[\d\] is compressed in a way that meshopt does not allow/,
  );
});
