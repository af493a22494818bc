import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../test/support/files.ts';
import { ranged, startServer } from '../../../test/support/server.ts';
import { readWhole } from '../byte-source.ts';
import { HttpClient } from './http-client.ts';
import { httpSource } from './http-source.ts';

const cache = scratchFolder();
const file = createHash('shake128', { outputLength: 200_000 }).digest();

async function open(answer) {
  const { url } = await startServer((_, request) => answer(request));
  return httpSource(`${url}/a.bin`, new HttpClient('a.bin'));
}

const atMost = (most) => (request) => {
  const [start, end] = request.headers.range.match(/\d+/g).map(Number);
  return ranged(file, { headers: { range: `bytes=${start}-${Math.min(end, start + most - 1)}` } });
};

test('a server may send less of a range than was asked for', async () => {
  const source = await open(atMost(20_000));
  for (const [offset, length] of [
    [19_990, 20],
    [60_000, 100_000],
  ])
    expect(file.subarray(offset, offset + length).equals(await source.read(offset, length))).toBe(true);
});

test('but not a few bytes at a time', async () => {
  await expect(open(atMost(10))).rejects.toThrow(/another range/);
});

test('where Content-Range is hidden, the size is not taken from a compressed answer', async () => {
  const source = await open((request) => {
    const isCompressed = request.headers['accept-encoding'].includes('gzip') && !request.headers.range;
    return { ...ranged(isCompressed ? file.subarray(0, 90_000) : file, request), headers: {} };
  });
  expect(source.size).toBe(file.length);
});

test.each([500, 150_000])('a file that is stored with Content-Encoding is read whole: %i bytes', async (length) => {
  const text = Buffer.from(file.toString('hex', 0, length));
  const source = await open((request) => ranged(gzipSync(text), request, { 'Content-Encoding': 'gzip' }));
  expect(text.equals(await readWhole(source))).toBe(true);
});

test.each([0, 100])('a server may answer 416 to a range that runs past a file of %i bytes', async (length) => {
  const small = file.subarray(0, length);
  const source = await open(({ headers }) => (headers.range ? { status: 416 } : small));
  expect(small.equals(await readWhole(source))).toBe(true);
});

test('another length tells that a file has changed', async () => {
  let served = file;
  const source = await open((request) => ranged(served, request));
  served = file.subarray(1);
  await expect(source.read(100_000, 10)).rejects.toThrow(/changed on the server/);
});

test('the ranges of a file that has no version are taken from the cache only without a network', async () => {
  let served = file;
  const { url } = await startServer((_, request) => ranged(served, request));
  const read = async (settings = {}) =>
    Buffer.from(await (await httpSource(url, new HttpClient('a.bin', { cache, ...settings }))).read(100_000, 10));
  await read();
  served = Buffer.alloc(file.length, 7);
  expect([await read(), await read({ networkEnabled: false })]).toEqual(Array(2).fill(Buffer.alloc(10, 7)));
});

test.each([
  ['knows', ranged],
  ['ignores', (body, _, headers) => ({ body, headers })],
])('a packed file of over 128 MiB is refused, from a server that %s ranges', async (_, answer) => {
  const packed = gzipSync(Buffer.alloc(2 ** 27 + 1), { level: 1 });
  const size = open((request) => answer(packed, request, { 'Content-Encoding': 'gzip' })).then(({ size }) => size);
  await expect(size).rejects.toMatchObject({ code: 'limit-exceeded', message: expect.stringContaining('128 MiB') });
});

test.each(['*', '-5', '1e400', '70000.5', '9'.repeat(20)])(
  'a Content-Range that ends in /%s tells no size',
  async (end) => {
    const source = await open((request) => ({
      ...ranged(file, request),
      headers: { 'Content-Range': `bytes 0-65535/${end}` },
    }));
    expect(source.size).toBe(file.length);
  },
);
