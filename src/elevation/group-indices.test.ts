import fc from 'fast-check';
import { expect, test } from 'vitest';
import { groupIndices } from './group-indices.ts';

test('gives each key its indices, with both in rising order, and leaves out negative keys', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(-1, 0, 1, 2, 9, 10, 2 ** 40), { maxLength: 60 }), (keys) => {
      const { order, runs } = groupIndices(keys.length, (index) => keys[index]);
      const expected = [...new Set(keys)]
        .filter((key) => key >= 0)
        .sort((a, b) => a - b)
        .map((key) => [key, [...keys.keys()].filter((index) => keys[index] === key)]);
      expect(runs.map(({ key, start, end }) => [key, [...order.subarray(start, end)]])).toEqual(expected);
    }),
  );
});
