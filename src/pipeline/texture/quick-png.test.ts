import { createHash } from 'node:crypto';
import sharp from 'sharp';
import { expect, it } from 'vitest';
import { encodeQuickPng } from './quick-png.ts';

it.each([
  [1, 1],
  [3, 5],
  [701, 400],
])('writes %i×%i of noise so that another decoder reads it exactly', async (width, height) => {
  const data = new Uint8Array(createHash('shake128', { outputLength: width * height * 4 }).digest());
  const pieces = await encodeQuickPng({ width: width + 2, height: height + 300 }, [
    { image: { width, height, data }, x: 2, y: 100 },
  ]);
  const margins = { left: 2, top: 100, bottom: 200, background: '#0000' };
  const expected = await sharp(data, { raw: { width, height, channels: 4 } })
    .extend(margins)
    .raw()
    .toBuffer();
  expect((await sharp(Buffer.concat(pieces)).raw().toBuffer()).equals(expected)).toBe(true);
});
