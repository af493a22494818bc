import { expect, test } from 'vitest';
import { scratchFolder } from '../../../test/support/files.ts';
import { startServer } from '../../../test/support/server.ts';
import { decodeText } from '../text.ts';
import { HttpClient } from './http-client.ts';

const cache = scratchFolder();
const get = (url, settings = {}) =>
  new HttpClient('a', { cache, ...settings }).get(url, decodeText).catch(({ message }) => message);

test.each([
  ['max-age=0', 501, 'kept'],
  ['max-age=0', 403, 'a: the server answered 403.'],
  ['max-age=0, must-revalidate', 501, 'a: the server answered 501.'],
  ['no-cache', 501, 'a: the server answered 501.'],
])('after %s, an answer of %i gives "%s"', async (control, status, outcome) => {
  const answers = [{ body: 'kept', headers: { 'Cache-Control': control } }, { status }];
  const { url } = await startServer(() => answers.shift());
  const address = `${url}/${status}/${control}`;
  expect([await get(address), await get(address)]).toEqual(['kept', outcome]);
  expect(await get(address, { networkEnabled: false })).toBe('kept');
});

test('once the expiry time has passed, the caches on the way must ask the server too', async () => {
  const { url } = await startServer((_, { headers }) => headers['cache-control'] ?? 'any');
  const ask = (expiryTime) => get(url, { cache: undefined, expiryTime });
  expect([await ask(Date.now() + 60_000), await ask(Date.now())]).toEqual(['any', 'max-age=0']);
});

test.each([
  '<ServiceExceptionReport><ServiceException code="InvalidCRS"/></ServiceExceptionReport>',
  '<ows:ExceptionReport><ows:Exception locator="x" exceptionCode="InvalidCRS"/></ows:ExceptionReport>',
])('an exception with no text is quoted by its code: %s', async (body) => {
  const { url } = await startServer(() => ({ status: 400, body }));
  expect(await get(url, { cache: undefined })).toBe('a: the server reports "InvalidCRS".');
});
