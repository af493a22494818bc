import { createHash } from 'node:crypto';
import fc from 'fast-check';
import sharp from 'sharp';
import { expect, it } from 'vitest';
import { composePage } from '../atlas/stages/compose.ts';
import { encodeQuickPng } from './quick-png.ts';

const noise = (width, height, seed = '') => ({
  width,
  height,
  data: new Uint8Array(
    createHash('shake128', { outputLength: width * height * 4 })
      .update(seed)
      .digest(),
  ),
});
const decoded = (pieces) => sharp(Buffer.concat(pieces)).raw().toBuffer();

it.each([
  [1, 1],
  [3, 5],
  [701, 400],
  // Several strips, the last of them short.
  [1500, 1501],
])('writes %i×%i of noise so that another decoder reads it exactly', async (width, height) => {
  const image = noise(width, height);
  const pieces = await encodeQuickPng({ width: width + 2, height: height + 300 }, [{ image, x: 2, y: 100 }]);
  const margins = { left: 2, top: 100, bottom: 200, background: '#0000' };
  const expected = await sharp(image.data, { raw: { width, height, channels: 4 } })
    .extend(margins)
    .raw()
    .toBuffer();
  expect((await decoded(pieces)).equals(expected)).toBe(true);
});

it('writes pictures that touch, in any order, across bands and off any side of the page', async () => {
  // So wide a page has bands of 8 rows.
  const size = { width: 16_384, height: 20 };
  const piece = fc.record({
    gap: fc.nat(1),
    height: fc.integer({ min: 1, max: 9 }),
    shift: fc.nat(3),
    order: fc.nat(),
  });
  const column = fc.tuple(fc.integer({ min: -12, max: 2 }), fc.array(piece, { maxLength: 10 }));
  await fc.assert(
    fc.asyncProperty(fc.tuple(column, column, column), async (columns) => {
      const placements = columns.flatMap(([start, pieces], index) => {
        let y = start;
        return pieces.map(({ gap, height, shift, order }) => {
          y += gap + height;
          const x = [-5, 100, size.width - 2][index] + shift;
          return { image: noise(4, height, `${y}`), x, y: y - height, order };
        });
      });
      placements.sort((a, b) => a.order - b.order);
      const pixels = await decoded(await encodeQuickPng(size, placements));
      expect(pixels.equals(composePage(size, placements).data)).toBe(true);
    }),
    { numRuns: 40 },
  );
});
