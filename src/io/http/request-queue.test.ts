import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startServer } from '../../../test/support/server.ts';
import { enqueue } from './request-queue.ts';

const ask = (url, options = {}) => enqueue(url, { timeout: 60_000, limit: () => 1000, ...options });

/** A server that holds each request until it is let go. */
async function startGate() {
  const held = [];
  const server = await startServer(({ pathname }) => new Promise((resolve) => held.push(() => resolve(pathname))));
  return { ...server, held, paths: () => server.requests.map(({ url }) => url) };
}

test('runs six requests to a host at a time, the most urgent next, and never sends those that were cancelled', async () => {
  const { url, held, paths } = await startGate();
  const controller = new AbortController();
  const all = [
    ...[1, 2, 3, 4, 5, 6].map((index) => ask(`${url}/${index}`)),
    ask(`${url}/far`, { priority: 9 }),
    ask(`${url}/gone`, { priority: 1, signal: controller.signal }).catch(({ name }) => name),
    ask(`${url}/near`, { priority: 2 }),
  ];
  await expect.poll(() => held.length).toBe(6);
  await setTimeout(50);
  expect(held).toHaveLength(6);
  controller.abort();
  for (const count of [7, 8]) {
    held[count - 7]();
    await expect.poll(() => held.length).toBe(count);
  }
  for (const release of held) release();
  expect((await Promise.all(all))[7]).toBe('AbortError');
  expect(paths().slice(6)).toEqual(['/near', '/far']);
});

test('cancelling a request that is under way closes its connection', async () => {
  const { url, requests } = await startGate();
  const controller = new AbortController();
  const result = ask(url, { signal: controller.signal });
  await expect.poll(() => requests.length).toBe(1);
  controller.abort();
  await expect(result).rejects.toMatchObject({ name: 'AbortError' });
  await expect.poll(() => requests[0].socket.destroyed).toBe(true);
});

test('tries again after a 500, and waits as long as Retry-After asks', async () => {
  const times = [];
  const answers = [{ status: 500 }, { status: 429, headers: { 'Retry-After': '1' } }, 'done'];
  const { url } = await startServer(() => answers[times.push(Date.now()) - 1]);
  expect((await ask(url)).status).toBe(200);
  expect(times[1] - times[0]).toBeGreaterThanOrEqual(140);
  expect(times[2] - times[1]).toBeGreaterThanOrEqual(990);
});

test('takes a 404 as final, and leaves a host alone that asks for a long pause', async () => {
  const { url, requests } = await startServer(({ pathname }) =>
    pathname === '/busy'
      ? { status: 503, headers: { 'Retry-After': new Date(Date.now() + 60_000).toUTCString() } }
      : undefined,
  );
  expect((await ask(url)).status).toBe(404);
  await expect(ask(`${url}/busy`)).rejects.toThrow('the server answered 503');
  await expect(ask(url)).rejects.toThrow('the server answered 503');
  expect(requests).toHaveLength(2);
});

test('asks a host again after an hour, however long a pause it wanted', async () => {
  const answers = [{ status: 503, headers: { 'Retry-After': '31536000' } }, 'done'];
  const { url } = await startServer(() => answers.shift());
  await expect(ask(url)).rejects.toThrow('the server answered 503');
  onTestFinished(() => void vi.useRealTimers());
  vi.setSystemTime(Date.now() + 59 * 60_000);
  await expect(ask(url)).rejects.toThrow('the server answered 503');
  vi.setSystemTime(Date.now() + 60_000);
  expect((await ask(url)).status).toBe(200);
});

test('a date in Retry-After is by the clock of the server', async () => {
  const headers = { Date: 'Sun, 06 Nov 2094 12:00:00 GMT', 'Retry-After': 'Sun, 06 Nov 2094 12:00:00 GMT' };
  const answers = [{ status: 503, headers }, 'done'];
  const { url } = await startServer(() => answers.shift());
  expect((await ask(url)).status).toBe(200);
});

test('after a stall, the requests behind it fail without each waiting its turn', async () => {
  const { url, requests } = await startGate();
  const results = await Promise.all(
    Array.from({ length: 30 }, () => ask(url, { timeout: 1000 }).catch(({ message }) => message)),
  );
  expect(new Set(results)).toEqual(new Set(['the server sent nothing for 1 s']));
  expect(requests.length).toBeLessThanOrEqual(6);
});
