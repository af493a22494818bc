// The decoders are not ours, but what we hand them and take back from them is. The damage falls in their data.
import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import sharp from 'sharp';
import { SphereGeometry } from 'three';
import { encodeTexture } from '../../../src/pipeline/texture/encode-texture.ts';
import { compress, unpackGlb } from '../../support/compressed-models.ts';
import { GltfWriter, TRIANGLE } from '../../support/model-files.ts';
import { read as prepare } from '../read-model.ts';

async function packedBall(extension) {
  const [writer, { attributes, index }] = [new GltfWriter(), new SphereGeometry(1, 8, 6)];
  const primitive = {
    attributes: {
      NORMAL: writer.accessor(attributes.normal.array, 3),
      TEXCOORD_0: writer.accessor(attributes.uv.array, 2),
    },
    indices: writer.accessor(index.array, 1),
  };
  writer.node({ mesh: writer.mesh([...attributes.position.array], primitive) });
  const { json, binary } = unpackGlb(await compress(writer, extension));
  return { 'a.gltf': JSON.stringify(json), 'a.bin': binary };
}

const writer = new GltfWriter();
const emissiveTexture = { index: writer.add('textures', { source: writer.add('images', { uri: 'image' }) }) };
const material = writer.add('materials', { emissiveTexture });
writer.node({
  mesh: writer.mesh(TRIANGLE, { material, attributes: { TEXCOORD_0: writer.accessor(Array(6).fill(0), 2) } }),
});
const painted = writer.glb();

const pixels = { width: 16, height: 16, data: Uint8Array.from({ length: 1024 }, (_, at) => at * 7) };
const ktx2 = (compression) => encodeTexture(pixels, { format: 'ktx2', compression, mipmaps: 'plain' });
const turned = (format) =>
  sharp(pixels.data, { raw: { width: 16, height: 16, channels: 4 } })
    .withExif({ IFD0: { Orientation: '6' } })
    .toFormat(format)
    .toBuffer();

export const samples = [
  await packedBall(KHRDracoMeshCompression),
  await packedBall(EXTMeshoptCompression),
  { image: await ktx2('etc1s') },
  { image: await ktx2('uastc') },
  ...(await Promise.all(
    ['png', 'jpeg', 'webp', 'avif', 'gif'].map(async (format) => ({ image: await turned(format) })),
  )),
];

export const read = (files) => prepare(files.image ? { 'a.glb': painted, ...files } : files, { compression: ['etc2'] });
