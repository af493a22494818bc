import { expect, test } from 'vitest';
import { GridHeader } from './grid-header.ts';

test('a blank value in an ENVI header is no value, and leaves the next line alone', () => {
  const header = new GridHeader('ENVI\nheader offset = \ndata ignore value = -9\nmap info =\n  {UTM,\n 1}\n', 'a.hdr');
  expect(header.number('header offset')).toBeUndefined();
  expect(header.number('data ignore value')).toBe(-9);
  expect(header.text('map info')).toBe('UTM,\n 1');
});

test('an ENVI header may have a comment above it', () => {
  expect(new GridHeader('; From the survey\nENVI\nbyte order = 1\n', 'a.hdr').number('byte order')).toBe(1);
});

test('a brace that is never closed costs an ENVI header no other line', () => {
  const header = new GridHeader('ENVI\nband names = {Band 1\nbyte order = 1\nmap info = {UTM}\n', 'a.hdr');
  expect([header.number('byte order'), header.text('map info')]).toEqual([1, 'UTM']);
});

test('a remark about ENVI leaves an ESRI header one', () => {
  expect(new GridHeader('NROWS 2\nENVI export, converted\n', 'a.hdr').number('nrows')).toBe(2);
});
