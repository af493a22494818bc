import { Transformer } from '@napi-rs/image';
import { KHR_DF_PRIMARIES_BT709, KHR_DF_PRIMARIES_UNSPECIFIED, read } from 'ktx-parse';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { decodePvrtc, errorBetween, expectedPixels, sampleImage } from '../../../test/checks/texture.ts';
import { encodeTexture, textureExtension } from './encode-texture.ts';

const image = sampleImage(37, 22);
const decode = (file) => sharp(file).toColourspace('srgb').ensureAlpha().raw().toBuffer();

test.each([
  ['png', 4, undefined, 4, 0],
  ['png', 3, undefined, 3, 0],
  ['png', 1, undefined, 1, 0.6],
  ['webp', 4, undefined, 4, 0],
  ['webp', 3, undefined, 3, 0],
  ['webp', 1, undefined, 3, 0.6],
  ['webp', 4, 90, 4, 3],
  ['jpeg', 3, undefined, 3, 2],
  ['jpeg', 1, undefined, 1, 2],
])('%s with %i channels and quality %s', async (format, channels, quality, stored, tolerance) => {
  const file = await encodeTexture(image, { format, channels, quality });
  expect(await sharp(file).metadata()).toMatchObject({ format, channels: stored, width: 37, height: 22 });
  expect(errorBetween(await decode(file), expectedPixels(image, channels))).toBeLessThanOrEqual(tolerance);
  expect(image).toEqual(sampleImage(37, 22));
});

test.each(['png', 'webp'])('%s keeps the colours under transparent pixels', async (format) => {
  const data = Uint8Array.of(10, 200, 30, 0, 1, 2, 3, 255);
  const file = await encodeTexture({ width: 2, height: 1, data }, { format });
  expect([...(await new Transformer(file).rawPixels())]).toEqual([...data]);
});

test('premultiplied colours are not darkened again when alpha is dropped', async () => {
  const pixel = { width: 1, height: 1, data: Uint8Array.of(100, 50, 0, 128) };
  expect([...(await decode(await encodeTexture(pixel, { channels: 3, premultiplied: true })))]).toEqual([
    100, 50, 0, 255,
  ]);
});

test.each([{ format: 'jpeg' }, { format: 'webp' }, { format: 'ktx2', compression: 'etc1s' }])(
  'a lower quality makes a smaller file with %o',
  async (options) => {
    const [low, high] = await Promise.all(
      [0, 100].map((quality) => encodeTexture(sampleImage(), { ...options, quality })),
    );
    expect(low.length).toBeLessThan(high.length);
  },
);

test.each([3, 4])('PVRTC1 with %i channels decodes to the image', async (channels) => {
  const square = sampleImage(128, 128);
  const file = await encodeTexture(square, { format: 'ktx2', compression: 'pvrtc1', channels });
  const pixels = decodePvrtc(file.subarray(-(128 * 128) / 2), 128);
  // PVRTC1 blends opposite edges, and those of this image differ sharply.
  expect(errorBetween(pixels, expectedPixels(square, channels))).toBeLessThan(10);
});

// Offsets and numbers are those of the KTX 2.0, Khronos Data Format and Vulkan specifications.
test.each([
  [
    { compression: 'none', channels: 3 },
    { vulkan: 29, model: 1, transfer: 2, flags: 0, sizes: [768, 192, 48, 12, 3] },
  ],
  [{ compression: 'pvrtc1' }, { vulkan: 1000054005, model: 164, transfer: 2, flags: 0, sizes: [128, 32, 32, 32, 32] }],
  [
    { compression: 'etc2', colorSpace: 'linear', premultiplied: true },
    { vulkan: 151, model: 161, transfer: 1, flags: 1, sizes: [256, 64, 16, 16, 16] },
  ],
])('the KTX2 header describes %o', async (options, expected) => {
  const file = Buffer.from(await encodeTexture(sampleImage(16, 16), { format: 'ktx2', mipmaps: 'plain', ...options }));
  const [model, , transfer, flags] = file.subarray(file.readUInt32LE(48) + 12);
  const sizes = Array.from({ length: file.readUInt32LE(40) }, (_, level) => file.readUInt32LE(88 + 24 * level));
  expect({ vulkan: file.readUInt32LE(12), model, transfer, flags, sizes }).toEqual(expected);
});

test.each([
  [{ format: 'gif' }, 'png, webp, jpeg, dds, ktx2'],
  [{ format: 'png', compression: 'bc7' }, 'png file cannot be bc7'],
  [{ format: 'dds', compression: 'astc' }, 'none, bc1, bc3, bc7'],
  [{ format: 'jpeg', channels: 4 }, 'jpeg holds no alpha'],
  [{ format: 'dds', compression: 'bc1', channels: 4 }, 'bc1 holds no alpha'],
  [{ channels: 2 }, '1, 3, 4'],
  [{ format: 'webp', mipmaps: 'plain' }, 'holds no mipmaps'],
  [{ format: 'jpeg', quality: 101 }, 'from 0 to 100'],
  [{ format: 'ktx2', compression: 'pvrtc1' }, 'power of two, not 37×22'],
])('refuses %o', async (options, words) => {
  await expect(encodeTexture(image, options)).rejects.toMatchObject({
    code: 'invalid-argument',
    message: expect.stringContaining(words),
  });
});

test.each([
  [16384, 1, { format: 'webp' }, 'at most 16383'],
  [4096, 4096, { format: 'ktx2', compression: 'etc1s' }, 'use uastc'],
])('refuses %i×%i pixels for %o', async (width, height, options, words) => {
  const large = { width, height, data: new Uint8Array(width * height * 4) };
  await expect(encodeTexture(large, options)).rejects.toMatchObject({
    code: 'limit-exceeded',
    message: expect.stringContaining(words),
  });
});

test('refuses bytes that do not match the size', async () => {
  await expect(encodeTexture({ ...image, width: 36 })).rejects.toThrow('no RGBA image of 36×22');
});

test('names files as is usual', () => {
  expect([undefined, 'jpeg', 'ktx2'].map(textureExtension)).toEqual(['.png', '.jpg', '.ktx2']);
});

test.each([
  ['srgb', KHR_DF_PRIMARIES_BT709],
  ['linear', KHR_DF_PRIMARIES_UNSPECIFIED],
] as const)('UASTC that is %s names the primaries that glTF asks for', async (colorSpace, colorPrimaries) => {
  const image = { width: 4, height: 4, data: new Uint8Array(64) };
  const bytes = await encodeTexture(image, { format: 'ktx2', compression: 'uastc', colorSpace });
  expect(read(bytes).dataFormatDescriptor).toMatchObject([{ colorPrimaries }]);
});
