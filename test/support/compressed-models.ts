import { NodeIO } from '@gltf-transform/core';
import { ALL_EXTENSIONS, EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { MeshoptEncoder } from 'meshoptimizer';
import sharp from 'sharp';
import { runEncoder } from '../../src/pipeline/texture/basis.ts';
import { GltfWriter } from './model-files.ts';

/** A GLB that requires one of the extensions that compress geometry. */
export async function compress(writer, extension) {
  await MeshoptEncoder.ready;
  const encoders = { 'draco3d.encoder': await draco.createEncoderModule(), 'meshopt.encoder': MeshoptEncoder };
  const io = new NodeIO().registerExtensions(ALL_EXTENSIONS).registerDependencies(encoders);
  const document = await io.readBinary(writer.glb());
  document.createExtension(extension).setRequired(true);
  return io.writeBinary(document);
}

/** A GLB as a document and the buffer `a.bin` that it names. */
export function unpackGlb(glb) {
  const bytes = Buffer.from(glb);
  const end = 20 + bytes.readUInt32LE(12);
  const json = JSON.parse(bytes.toString('utf8', 20, end));
  json.buffers[0].uri = 'a.bin';
  return { json, binary: bytes.subarray(end + 8) };
}

export const [UPPER_COLOR, LOWER_COLOR] = [
  [200, 100, 40],
  [30, 90, 160],
];

/** An unlit square from -1 to 1 that faces +Z, in each form that needs a decoder. Its halves differ in colour. */
export async function squaresByDecoder() {
  const data = Uint8Array.from(
    { length: 4 * 16 * 16 },
    (_, at) => (at < 512 ? UPPER_COLOR : LOWER_COLOR)[at % 4] ?? 255,
  );
  const picture = sharp(data, { raw: { width: 16, height: 16, channels: 4 } });
  const ktx2 = await runEncoder([{ width: 16, height: 16, data }], (encoder) => {
    encoder.setCreateKTX2File(true);
    encoder.setUASTC(true);
    encoder.setKTX2UASTCSupercompression(true);
  });
  const square = (image, extension?) => {
    const writer = new GltfWriter();
    const baseColorTexture = writer.texture(
      image,
      extension && { source: undefined, extensions: { [extension]: { source: 0 } } },
    );
    writer.json.extensionsUsed = ['KHR_materials_unlit', ...(extension ? [extension] : [])];
    const primitive = {
      attributes: { TEXCOORD_0: writer.accessor([0, 1, 1, 1, 1, 0, 0, 0], 2) },
      indices: writer.accessor(Uint16Array.of(0, 1, 2, 0, 2, 3), 1),
      material: writer.add('materials', {
        pbrMetallicRoughness: { baseColorTexture },
        extensions: { KHR_materials_unlit: {} },
      }),
    };
    writer.node({ mesh: writer.mesh([-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0], primitive) });
    return writer;
  };
  const plain = square(await picture.png().toBuffer());
  return {
    webp: square(await picture.webp({ lossless: true }).toBuffer(), 'EXT_texture_webp').glb(),
    meshopt: await compress(plain, EXTMeshoptCompression),
    draco: await compress(plain, KHRDracoMeshCompression),
    basis: square(ktx2, 'KHR_texture_basisu').glb(),
  };
}
