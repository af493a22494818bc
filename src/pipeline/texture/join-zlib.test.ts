import { constants, createDeflate, deflateSync, inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { joinZlib } from './join-zlib.ts';

async function partOf(bytes, pieceLength) {
  const deflate = createDeflate();
  deflate.write(bytes);
  deflate.flush(constants.Z_SYNC_FLUSH, () => deflate.end());
  const whole = Buffer.concat(await deflate.toArray());
  const pieces = Array.from({ length: Math.ceil(whole.length / pieceLength) }, (_, index) =>
    whole.subarray(index * pieceLength, (index + 1) * pieceLength),
  );
  return { pieces, unpackedLength: bytes.length };
}

it('makes a stream that zlib reads and finds the checksum of right, however the parts are cut up', async () => {
  const contents = fc
    .tuple(fc.uint8Array({ minLength: 1 }), fc.integer({ min: 0, max: 200_000 }))
    .map(([pattern, length]) => Buffer.alloc(length, pattern));
  await fc.assert(
    fc.asyncProperty(
      fc.array(contents, { minLength: 1, maxLength: 5 }),
      fc.integer({ min: 1, max: 20 }),
      async (all, pieceLength) => {
        const parts = await Promise.all(all.map((bytes) => partOf(bytes, pieceLength)));
        expect(inflateSync(Buffer.concat(joinZlib(parts))).equals(Buffer.concat(all))).toBe(true);
      },
    ),
    { numRuns: 40 },
  );
});

it('refuses a part whose last block holds data', () => {
  expect(() => joinZlib([{ pieces: [deflateSync('not flushed')], unpackedLength: 11 }])).toThrow('not flushed');
});
