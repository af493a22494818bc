import { expect, test } from 'vitest';
import { balloonHtml } from './balloon-html.ts';

const [depth, photo, owner] = [
  { name: 'depth', schema: 'Well', displayName: '<b>Depth</b>' },
  { name: 'photo' },
  { name: 'owner' },
];
const facts = {
  id: 'w1',
  name: 'A <i>well</i>',
  description: '<p>$[depth] m, $[description]</p>',
  data: [
    { field: depth, value: '12' },
    { field: photo, value: 'a".png' },
  ],
};
const html = (template, changes = {}) => balloonHtml(template, { ...facts, ...changes }, [depth, photo, owner]);

test('a template is filled once, and a name is never markup', () => {
  expect(
    html(
      '<h1>$[name]</h1>$[description]$[Well/depth/displayName] $[id]$[geDirections]<img src="$[photo]">[$[owner]] $[unknown]',
    ),
  ).toBe(
    '<div><h1>A &#60;i&#62;well&#60;/i&#62;</h1><p>12 m, </p><b>Depth</b> w1<img src="a&#34;.png">[] $[unknown]</div>',
  );
});

test('without a template, the data makes a table of text', () => {
  const made = html(undefined, { name: 'W', description: undefined, data: [{ field: depth, value: '<img src=x>' }] });
  expect(made.replace(/ style="[^"]*"/, '')).toBe(
    '<h3>W</h3><table><tr><th><b>Depth</b></th><td>&#60;img src=x&#62;</td></tr></table>',
  );
  expect(html(undefined, { name: undefined, description: undefined, data: [] })).toBe('');
});

test('plain text keeps its lines, and its addresses become links', () => {
  expect(
    html(undefined, { name: undefined, data: [], description: '1 < 2\nSee "https://example.org/?a=1&b=2".' }),
  ).toBe(
    '<div>1 &#60; 2<br>See &#34;<a href="https://example.org/?a=1&#38;b=2">https://example.org/?a=1&#38;b=2</a>&#34;.</div>',
  );
});

test('an address in a plain template may end in an entity', () => {
  expect(html('[https://example.org/$[id]]')).toBe(
    '<div>[<a href="https://example.org/w1">https://example.org/w1</a>]</div>',
  );
});

test('a long run of spaces is passed once', () => {
  const description = `a${' '.repeat(2 ** 22)}b \nc`;
  expect(html(undefined, { description, data: [] }).slice(-12)).toBe('b<br>c</div>');
});

test('a long value that is named thousands of times is filled in only until the balloon is too long to show', () => {
  const facts = { name: 'a'.repeat(2 ** 20), description: '$[name]'.repeat(5000), data: [] };
  const { length } = balloonHtml('$[description]'.repeat(5000), facts, []);
  expect(length).toBeGreaterThan(2 ** 24);
  expect(length).toBeLessThan(2 ** 25);
});
