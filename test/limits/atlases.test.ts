import { expect, test } from 'vitest';
import { createImage } from '../../src/atlas/image.ts';
import { LiveAtlas, readAtlas } from '../../src/atlas/index.ts';
import { parseSize } from '../../src/cli/view-flags.ts';
import { checkDefinition } from '../../src/pipeline/atlas/definition.ts';

const atlasWith = (frame) => {
  const text = JSON.stringify({ frames: { a: { frame } }, meta: { image: 'a.png' } });
  return readAtlas('a.json', { bytes: async () => Buffer.from(text), image: async () => createImage(8, 8) });
};

test('a page has up to 16,384 pixels a side, and one of a live atlas 32,768', () => {
  checkDefinition({ inputs: [], output: 'out', maxSize: 16_384 });
  expect(() => checkDefinition({ inputs: [], output: 'out', maxSize: 16_385 })).toThrow(/16384/);
  expect(() => new LiveAtlas({ maxWidth: 32_769 })).toThrow(/to 32768/);
});

test('a number in metadata is up to 65,536', async () => {
  await expect(atlasWith({ x: 65_537, y: 0, w: 1, h: 1 })).rejects.toThrow(/from 0 to 65536/);
});

test('a tiling mask has up to 1,000,000 sprites', async () => {
  const atlas = await atlasWith({ x: 0, y: 0, w: 1, h: 1 });
  expect(() => atlas.tilingMask({ width: 8, height: 8, count: 1_000_001 })).toThrow(/from 0 to 1000000/);
});

test('`render` makes up to 8,192 pixels a side', () => {
  expect(parseSize('8192x1')).toEqual({ width: 8192, height: 1 });
  expect(() => parseSize('1x8193')).toThrow(/up to 8192/);
});
