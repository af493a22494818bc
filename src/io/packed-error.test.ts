import { expect, test } from 'vitest';
import { TerrellaError } from './errors.ts';
import { packError, unpackError } from './packed-error.ts';

test.each([{ file: 'dem.tif' }, {}])(
  'an error keeps its class, code, message and file between threads: %o',
  (where) => {
    const error = new TerrellaError('unsupported', 'this is: odd.', where);
    const received = unpackError(structuredClone(packError(error)));
    expect(received).toBeInstanceOf(TerrellaError);
    expect([received.code, received.message, received.file]).toEqual(['unsupported', error.message, where.file]);
  },
);
