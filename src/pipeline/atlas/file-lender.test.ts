import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../../test/support/files.ts';
import { mapConcurrently } from '../../io/concurrency.ts';
import { FileLender } from './file-lender.ts';

const folder = scratchFolder();

it('keeps the bytes of each file whole while they are in use, be it smaller or larger than a buffer', async () => {
  const files = [900, 0, 2 ** 19 - 1, 5, 2 ** 19, 2 ** 19 + 1, 70].map((outputLength) => {
    const [path, bytes] = [
      join(folder, `${outputLength}`),
      createHash('shake128', { outputLength }).update(`${outputLength}`).digest(),
    ];
    writeFileSync(path, bytes);
    return { path, bytes };
  });
  const lender = new FileLender();
  const areWhole = await mapConcurrently(files, 3, ({ path, bytes }) =>
    lender.lend(path, async (lent) => (await setImmediate(lent)).equals(bytes)),
  );
  expect(areWhole).toEqual(files.map(() => true));
});

it('names a file that cannot be read', async () => {
  await expect(new FileLender().lend(join(folder, 'gone.png'), async () => {})).rejects.toMatchObject({
    code: 'not-found',
    message: expect.stringContaining('gone.png'),
  });
});
