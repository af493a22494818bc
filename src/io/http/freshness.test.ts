import { expect, onTestFinished, test, vi } from 'vitest';
import { freshnessOf } from './freshness.ts';

const [NOON, ONE] = ['Sun, 06 Nov 1994 12:00:00 GMT', 'Sun, 06 Nov 1994 13:00:00 GMT'];

test.each([
  [{ 'Cache-Control': 'public, max-age=600', Expires: NOON }, 600],
  [{ 'Cache-Control': 'max-age="600"', Age: '500' }, 100],
  [{ 'Cache-Control': 's-maxage=9, max-age=600, no-cache' }, 0],
  [{ Date: NOON, Expires: ONE }, 3600],
  [{ Expires: 'never' }, 0],
  [{ Expires: '3600' }, 0],
  [{ Date: NOON, Expires: 'Sunday, 06-Nov-94 13:00:00 GMT' }, 3600],
  [{ 'Cache-Control': 'max-age=-1' }, 0],
  [{ 'Cache-Control': 'max-age=600', Age: '500, 7' }, 100],
  [{ 'Cache-Control': 'max-age=600', Age: '-500' }, 600],
  [{ 'Cache-Control': 'max-age=600', Vary: 'Origin, *' }, 0],
  [{}, 30 * 86_400],
])('%j is fresh for %i s', (headers, seconds) => {
  expect(freshnessOf(new Headers(headers), Date.parse('2020-01-01'))).toBe(seconds * 1000);
});

test('no-store is not stored', () => {
  expect(freshnessOf(new Headers({ 'Cache-Control': 'max-age=5, no-store' }), 0)).toBeUndefined();
});

test('a date that names no zone is in UTC', () => {
  vi.stubEnv('TZ', 'America/Denver');
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(freshnessOf(new Headers({ Date: NOON, Expires: 'Sun Nov  6 13:00:00 1994' }), 0)).toBe(3_600_000);
});
