import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { inTurns } from './concurrency.ts';

test('tasks take turns in order, and one that fails gives up its place', async () => {
  const run = inTurns(2, 60_000);
  const started = [];
  const ends = [];
  const add = (name) =>
    run(() => new Promise((resolve, reject) => ends.push({ resolve, reject }) && started.push(name))).catch(String);
  const results = ['a', 'b', 'c', 'd'].map(add);
  expect(started).toEqual(['a', 'b']);
  ends[1].reject('broken');
  await setImmediate();
  results.push(add('e'));
  expect(started).toEqual(['a', 'b', 'c']);
  for (const index of [0, 2, 3, 4]) {
    ends[index].resolve(index);
    await setImmediate();
  }
  expect(await Promise.all(results)).toEqual([0, 'broken', 2, 3, 4]);
  for (const name of 'fgh') add(name);
  expect(started.join('')).toBe('abcdefg');
});

test('a task that stalls holds the others up only for a while', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const run = inTurns(1, 300);
  const stall = vi.fn(() => new Promise(() => {}));
  for (let count = 0; count < 5; count++) run(stall);
  await vi.advanceTimersByTimeAsync(299);
  expect(stall).toHaveBeenCalledTimes(1);
  await vi.advanceTimersByTimeAsync(1);
  expect(stall).toHaveBeenCalledTimes(5);
});
