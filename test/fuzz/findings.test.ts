// Inputs that a regular expression once went back and forth over. Each is so long that, were the work still to grow with
// the square of its length, the test would run for hours. Findings of other kinds are tested beside their readers.
import { expect, test } from 'vitest';
import { hasWildcard, matchesWildcard } from '../../src/pipeline/atlas/murl/wildcard.ts';
import { parseProjectionFile } from '../../src/raster/projection-file.ts';

const LONG = 2 ** 22;

test('blank lines in a .prj file', () => {
  const text = `Projection GEOGRAPHIC${'\n'.repeat(LONG)}Datum WGS84`;
  expect(parseProjectionFile(text, () => {}).crs).toBe('+proj=longlat +datum=WGS84');
});

test('brackets that never close in a wildcard', () => {
  const pattern = '['.repeat(LONG);
  expect([hasWildcard(pattern), matchesWildcard('[[', pattern)]).toEqual([false, false]);
});
