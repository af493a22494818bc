import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SpareTime } from './spare-time.ts';

/** Each piece of work takes 2 ms, on a clock that nothing else moves. */
function start() {
  const done = [];
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => done.length * 2);
  onTestFinished(() => clock.mockRestore());
  const askForFrame = vi.fn();
  const time = new SpareTime(askForFrame);
  const frame = (names, hurries = 0) => {
    time.reset();
    for (let left = hurries; left > 0; left--) time.hurry();
    return [...names].map((name) => time.use(() => done.push(name) && name) ?? '-').join('');
  };
  return { time, done, askForFrame, frame };
}

test('work beyond a slice is done a slice a task, and then one frame is asked for', async () => {
  const { time, done, askForFrame, frame } = start();
  expect(frame('abcdef')).toBe('ab----');
  await setImmediate();
  expect([done.join(''), askForFrame.mock.calls.length]).toEqual(['abcd', 0]);
  await setImmediate();
  expect([done.join(''), askForFrame.mock.calls.length, time.hasRunOut]).toEqual(['abcdef', 1, true]);
  expect([frame('g'), time.hasRunOut]).toEqual(['g', false]);
});

test('a new frame drops what the last one left, and takes twice the time itself', async () => {
  const { done, askForFrame, frame } = start();
  frame('abcd');
  frame('efgh');
  await setImmediate();
  expect([done.join(''), askForFrame.mock.calls.length]).toEqual(['abefgh', 0]);
});

test.each([
  [0, 'ef----'],
  [1, 'efgh--'],
  [2, 'efgh--'],
])('after catching up, a frame that is told %i times to hurry does %s', async (times, expected) => {
  const { frame } = start();
  frame('abcd');
  await setImmediate();
  expect(frame('efghij', times)).toBe(expected);
});

test('work that has gone stale and throws still leads to a frame', async () => {
  const { time, askForFrame } = start();
  time.putOff(() => {
    throw new Error('Its layer is gone.');
  });
  await setImmediate();
  expect(askForFrame).toHaveBeenCalledOnce();
});
