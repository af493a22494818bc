import { expect, test } from 'vitest';
import { kml, placemark } from '../../../test/kml/documents.ts';
import { readText, stylesOf } from '../../../test/kml/reading.ts';
import { labelColorOf, markerLookOf, shapeLookOf } from './looks.ts';

test.each([
  ['Icon', (style, node) => markerLookOf(style, node).color],
  ['Label', labelColorOf],
  ['Line', (style, node) => shapeLookOf(style, node, 0).stroke],
  ['Poly', (style, node) => shapeLookOf(style, node, 0).fill],
])('a random colour of a %sStyle scales each channel by itself, and keeps the opacity', async (kind, colorOf) => {
  const style = `<${kind}Style><color>c0ff0080</color><colorMode>random</colorMode></${kind}Style>`;
  const { normal } = stylesOf(await readText(kml(placemark('p', `<Style>${style}</Style>`))), 1);
  const colors = Array.from({ length: 1000 }, (_, node) => colorOf(normal, node));
  const [red, green, blue, alpha] = [0, 8, 16, 24].map((shift) => colors.map((color) => (color >>> shift) & 255));
  expect([new Set(green), new Set(alpha), Math.max(...red)]).toEqual([new Set([0]), new Set([0xc0]), 0x80]);
  // Even and independent shares put a quarter into each quadrant.
  const quadrants = [0, 0, 0, 0];
  for (const [at, value] of red.entries()) quadrants[Number(value > 0x40) + 2 * Number(blue[at] > 0x80)]++;
  for (const count of quadrants) expect(Math.abs(count - 250)).toBeLessThan(50);
});
