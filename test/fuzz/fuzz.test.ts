import { expect, test } from 'vitest';
import { TARGETS } from './cases.ts';
import { fuzz } from './fuzz.ts';

test.each(Object.keys(TARGETS))('damaged %s give a result or our error', { timeout: 240_000 }, async (target) => {
  const { findings, read, refused } = await fuzz(target, { runs: 100 });
  expect(findings).toEqual([]);
  // Text of any kind is HTML.
  if (target === 'html') return expect(read).toBe(100);
  // Were it all one or the other, the damage would be too light or too heavy to test anything.
  expect(Math.min(read, refused)).toBeGreaterThan(5);
});
