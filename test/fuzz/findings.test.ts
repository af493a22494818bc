// Inputs that a regular expression once went back and forth over. Each is so long that, were the work still to grow with
// the square of its length, the test would run for hours. Findings of other kinds are tested beside their readers.
import { expect, test } from 'vitest';
import { parseDegrees } from '../../src/features/csv/parse-degrees.ts';
import { parseJson } from '../../src/features/geojson/parse-json.ts';
import { hasWildcard, matchesWildcard } from '../../src/pipeline/atlas/murl/wildcard.ts';
import { GridHeader } from '../../src/raster/formats/grid-header.ts';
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

test('spaces in an ENVI header', () => {
  const gap = ' '.repeat(LONG);
  const header = new GridHeader(`ENVI\n${gap}a${gap}b\n  Map Info = { a,${gap}b }\n`, 'a.hdr');
  expect(header.text('map info') === `a,${gap}b`).toBe(true);
});

test('braces that never close in an ENVI header', () => {
  const header = new GridHeader(`ENVI\nsamples = 3\n${'a = {\n'.repeat(LONG / 4)}`, 'a.hdr');
  expect(header.text('samples')).toBe('3');
});

test('spaces in an angle', () => {
  expect(parseDegrees(`N${' '.repeat(LONG)}x`, 'latitude')).toBeNaN();
});

test('spaces beside a long identifier in GeoJSON', () => {
  expect(parseJson(`{"id":${' '.repeat(LONG)}12345678901234567891}`)).toEqual({ id: '12345678901234567891' });
});
