import { expect, test } from 'vitest';
import { seededRandom } from '../atlas/random.ts';
import { boundsOf, sortPlaces } from './spatial-order.ts';

test.each([
  ['one grid', 64],
  ['two coarse grids', 4],
])('places sorted through %s keep their index, and lie in compact runs', (_, grain) => {
  const [count, run, random] = [65_536, 256, seededRandom(1)];
  const from = { words: Uint32Array.from({ length: count * 2 }, () => random() * 2 ** 32), stride: 2 };
  const to = { words: new Uint32Array(count * 3), stride: 3 };
  const order = sortPlaces(from, to, count, grain);
  expect(new Set(order).size).toBe(count);
  const isIntact = (index, slot) => [0, 1].every((word) => to.words[slot * 3 + word] === from.words[index * 2 + word]);
  expect(order.every(isIntact)).toBe(true);

  let covered = 0;
  for (let first = 0; first < count; first += run) {
    const [left, right, top, bottom] = boundsOf(to.words.subarray(first * 3), 3, run);
    covered += ((right - left) * (bottom - top)) / 2 ** 64;
  }
  // Perfect runs would cover the square once, and unsorted ones 256 times.
  expect(covered).toBeLessThan(2.5);
});
