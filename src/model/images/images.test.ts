import { encodeToKTX2 } from 'ktx2-encoder';
import sharp from 'sharp';
import { TGALoader } from 'three/examples/jsm/loaders/TGALoader.js';
import { describe, expect, it, vi } from 'vitest';
import { fileOf, GltfWriter, TRIANGLE } from '../../../test/support/model-files.ts';
import { readImageHeader } from '../../io/image-header.ts';
import { prepareModel } from '../prepare-model.ts';
import { decodeImages } from './decode-images.ts';
import { transcodeKtx2 } from './ktx2.ts';
import { decodeTga } from './tga.ts';

const plain = (width: number, height: number, [r, g, b, alpha = 255]: number[]) =>
  sharp({ create: { width, height, channels: 4, background: { r, g, b, alpha: alpha / 255 } } });

function prepared(make: (writer: GltfWriter) => object, options = {}) {
  const writer = new GltfWriter();
  const attributes = { TEXCOORD_0: writer.accessor([0, 0, 1, 0, 0, 1], 2) };
  writer.node({ mesh: writer.mesh(TRIANGLE, { attributes, material: writer.add('materials', make(writer)) }) });
  return prepareModel(fileOf('test.glb', writer.glb()), options);
}

it.each([
  ['png', {}, 255],
  ['jpeg', { progressive: true }, 255],
  ['gif', {}, 255],
  ['avif', { effort: 0 }, 255],
  ['webp', {}, 255],
  ['webp', {}, 100],
  ['webp', { lossless: true }, 255],
] as const)('reads the size of %s %j with alpha %i', async (format, options, alpha) => {
  const bytes = await plain(300, 70, [1, 2, 3, alpha]).toFormat(format, options).toBuffer();
  expect(readImageHeader(bytes)).toEqual({ mimeType: `image/${format}`, width: 300, height: 70 });
  expect(readImageHeader(bytes.subarray(0, 7))).toBeUndefined();
});

describe('TGA', () => {
  const tga = (kind: number, bits: number, flags: number, body: number[], palette = [0, 0, 0, 0, 0]) =>
    Uint8Array.of(0, kind === 1 ? 1 : 0, kind, ...palette, 0, 0, 0, 0, 2, 0, 2, 0, bits, flags, ...body);

  it.each([
    ['24 bits from the bottom', tga(2, 24, 0, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12])],
    ['runs with alpha, from the top', tga(10, 32, 0x28, [0x82, 1, 2, 3, 4, 0, 5, 6, 7, 8])],
    ['grey, from the right', tga(3, 8, 0x10, [1, 2, 3, 4])],
    ['a palette', tga(1, 8, 0, [1, 2, 3, 4, 5, 6, 0, 1, 1, 1], [0, 0, 2, 0, 24])],
  ])('decodes %s as three.js does', (_, bytes) => {
    expect(decodeTga(bytes).data).toEqual(
      (new TGALoader().parse(bytes.buffer) as unknown as { data: Uint8Array }).data,
    );
    expect(() => decodeTga(bytes.subarray(0, -1))).toThrow('truncated');
  });
});

describe('KTX2', () => {
  // The encoder reports its progress.
  vi.spyOn(console, 'log').mockImplementation(() => {});
  const encode = (isUASTC: boolean, side: number, alpha: number) => {
    const data = Uint8Array.from({ length: 4 * side * side }, (_, at) => [255, 0, 0, alpha][at % 4]);
    return encodeToKTX2(data, {
      isUASTC,
      generateMipmap: true,
      isKTX2File: true,
      imageDecoder: async () => ({ width: side, height: side, data }),
    });
  };

  it.each([
    [false, 255, ['s3tc', 'etc2'], 'etc2-rgb', 8],
    [false, 128, ['s3tc'], 'bc3', 16],
    [true, 255, ['s3tc', 'bc7'], 'bc7', 16],
    [true, 128, ['etc2', 'astc'], 'astc', 16],
  ] as const)('UASTC %s with alpha %i, offered %j, becomes %s', async (isUastc, alpha, offered, format, blockBytes) => {
    const texels = await transcodeKtx2(await encode(isUastc, 8, alpha), offered);
    expect([texels.format, texels.levels.map(({ length }) => length / blockBytes)]).toEqual([format, [4, 1, 1, 1]]);
  });

  it('writes red as BC1 has it, and skips levels that are too large', async () => {
    const { width, levels } = await transcodeKtx2(await encode(true, 16, 255), ['s3tc'], 8);
    const [first, second, choices] = new Uint16Array(levels[0].buffer);
    expect([width, choices & 1 ? second : first]).toEqual([8, 0xf800]);
  });

  it.each([
    ['normalTexture', true, 'etc2', 'rgba8'],
    ['normalTexture', true, 'bc7', 'bc7'],
    ['normalTexture', false, 'etc2', 'etc2-rgb'],
    ['emissiveTexture', true, 'etc2', 'etc2-rgb'],
  ])('a %s in UASTC %s, offered %s, becomes %s', async (slot, isUastc, offered, format) => {
    const bytes = await encode(isUastc, 8, 255);
    const { images } = await prepared((writer) => ({ [slot]: writer.texture(bytes) }), { compression: [offered] });
    expect(images).toMatchObject([{ format }]);
  });

  it.each([
    ['layers', 32, 2 ** 26, /an array/],
    ['faces', 36, 6, /a cube map/],
    ['levels', 40, 5, /its levels/],
    ['bytes in a level', 96, 2 ** 29, /its levels/],
  ])('refuses too many %s before the transcoder makes room for them', async (_, at, value, message) => {
    const bytes = Buffer.from(await encode(true, 8, 255));
    bytes.writeUInt32LE(value, at);
    await expect(transcodeKtx2(bytes)).rejects.toThrow(message);
  });

  it('falls back to RGBA where blocks do not fit', async () => {
    const bytes = await encode(true, 6, 255);
    const { images } = await prepared(
      (writer) => ({
        emissiveTexture: writer.texture(bytes, {
          source: undefined,
          extensions: { KHR_texture_basisu: { source: 0 } },
        }),
      }),
      { compression: ['bc7'] },
    );
    expect(images).toMatchObject([
      { format: 'rgba8', width: 6, levels: [Uint8Array.from({ length: 144 }, (_, at) => [255, 0, 0, 255][at % 4])] },
    ]);
  });
});

describe('decodeImages', () => {
  it('shares equal images, scales large ones down, and does without a damaged one', async () => {
    const bytes = await plain(8, 4, [10, 20, 30]).png().toBuffer();
    const { images, materials, warnings } = await prepared(
      (writer) => ({
        normalTexture: writer.texture(bytes.subarray(0, 40)),
        emissiveTexture: writer.texture(bytes),
        occlusionTexture: writer.texture(bytes),
      }),
      { maxTextureSize: 2 },
    );
    expect(images).toMatchObject([{ width: 2, height: 1, levels: [Uint8Array.of(10, 20, 30, 255, 10, 20, 30, 255)] }]);
    expect(Object.entries(materials[0].textures).map(([slot, { image }]) => `${slot} ${image}`)).toEqual([
      'emissive 0',
      'occlusion 0',
    ]);
    expect(warnings).toEqual([
      expect.stringMatching(/scaled down to 2 pixels/),
      expect.stringMatching(/left out: .*truncated/),
    ]);
  });

  it('refuses an image that claims a huge size, without decoding it', async () => {
    const bytes = await plain(1, 1, [0, 0, 0]).png().toBuffer();
    bytes.writeUInt32BE(100_000, 16);
    const { warnings } = await prepared((writer) => ({ emissiveTexture: writer.texture(bytes) }));
    expect(warnings).toEqual([expect.stringMatching(/100000 × 1, and the limit is 16384/)]);
  });

  it('scales the largest down when all together would not fit in memory', async () => {
    const model = await prepared(() => ({}));
    const ready = { name: 'large', kind: 'texels', format: 'bc7', width: 16_384, height: 16_384, levels: [] } as const;
    const bytes = await plain(10_000, 1, [0, 0, 0]).png().toBuffer();
    const strip = { name: 'strip', kind: 'encoded', mimeType: 'image/png', width: 10_000, height: 1, bytes } as const;
    const { images, warnings } = await decodeImages({ ...model, images: [strip, ready, ready] });
    expect([images[0].width, warnings]).toEqual([
      8192,
      [expect.stringMatching(/8192 pixels a side, to fit in memory/)],
    ]);
  });

  it('converts a specular-glossiness texture of gold, texel by texel', async () => {
    const gold = await plain(1, 1, [255, 227, 157, 204]).png().toBuffer();
    const { images, materials } = await prepared((writer) => ({
      extensions: {
        KHR_materials_pbrSpecularGlossiness: {
          diffuseFactor: [0, 0, 0, 1],
          specularGlossinessTexture: writer.texture(gold),
        },
      },
    }));
    const { baseColor, metallicRoughness } = materials[0].textures;
    expect(images[baseColor?.image ?? -1]).toMatchObject({ levels: [Uint8Array.of(255, 227, 157, 255)] });
    expect(images[metallicRoughness?.image ?? -1]).toMatchObject({ levels: [Uint8Array.of(255, 51, 255, 255)] });
  });
});
