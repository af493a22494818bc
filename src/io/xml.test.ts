import { expect, test } from 'vitest';
import { parseXml } from './xml.ts';
import { DEEPEST_NESTING } from './xml-rules.ts';

function read(source) {
  const warnings = [];
  return { root: parseXml(source, { file: 'in.xml', warn: (message) => warnings.push(message) }), warnings };
}

test('gives names, attributes, text and lines', () => {
  const { root, warnings } = read(
    '\r\n <?xml version="1.0"?>\r\n<kml\r\n  a="1 &lt; &#x32;">one<!-- & -->\n<gx:Tour xsi:b="x"/><![CDATA[<b>&</b>]]></kml>',
  );
  expect(root).toEqual({
    name: 'kml',
    prefix: '',
    line: 3,
    attributes: new Map([['a', { value: '1 < 2', line: 4 }]]),
    text: 'one\n<b>&</b>',
    children: [
      {
        name: 'Tour',
        prefix: 'gx',
        line: 5,
        attributes: new Map([['xsi:b', { value: 'x', line: 5 }]]),
        children: [],
        text: '',
      },
    ],
  });
  expect(warnings).toEqual([]);
});

const declared = (encoding, text) => `<?xml version="1.0" encoding="${encoding}"?><a>${text}</a>`;

test.each([
  ['UTF-8 with a mark', Buffer.from(`\ufeff${declared('utf-8', 'é')}`), 'é'],
  ['UTF-16 that claims to be UTF-8', Buffer.from(`\ufeff${declared('utf-8', 'é')}`, 'utf16le'), 'é'],
  ['UTF-8 that claims to be UTF-16', Buffer.from(declared('UTF-16', 'é')), 'é'],
  ['UTF-8 that claims to be Latin-1', Buffer.from(declared('ISO-8859-1', 'é')), 'é'],
  ['a replacement character that is meant', Buffer.from(declared('ISO-8859-1', 'é\ufffd')), 'é\ufffd'],
  ['Latin-1', Buffer.from(declared('ISO-8859-1', 'é'), 'latin1'), 'é'],
  ['Windows-1251', Buffer.from(declared('windows-1251', '\xcc\xe8\xf0'), 'latin1'), 'Мир'],
  ['Shift JIS', Buffer.from(declared('Shift_JIS', '\x93\xfa\x96\x7b'), 'latin1'), '日本'],
  ['ISO-2022-JP', Buffer.from(declared('ISO-2022-JP', '\x1b$BF|K\\\x1b(B')), '日本'],
])('reads %s', (_, bytes, text) => {
  expect(read(bytes)).toMatchObject({ root: { text }, warnings: [] });
});

test.each([
  [Buffer.from(declared('UTF-8', 'é'), 'latin1'), 'é', 'read as Windows-1252'],
  [Buffer.from(declared('UTF-8', '\xc3\xa9\xc3\xa8 \xff'), 'latin1'), 'éè \ufffd', '1 of its characters are damaged'],
  ['<a>\nR&D &amp; q?a=1&b=2</a>', '\nR&D & q?a=1&b=2', 'line 2: a bare "&"'],
])('warns of what it assumes in %s', (source, text, words) => {
  expect(read(source)).toMatchObject({ root: { text }, warnings: [expect.stringContaining(words)] });
});

test.each([
  ['nothing', ' \n', 'invalid-data', 'the file is empty'],
  ['plain text', 'hello', 'invalid-data', 'line 1: this is not well-formed XML'],
  ['only a comment', '<!-- a -->', 'invalid-data', 'root element'],
  ['a file cut short', '<a>\n<b>text', 'invalid-data', 'line 2: this is not well-formed XML (unclosed tag: b)'],
  [
    'a tag left open',
    '<a>\n<b>\n</a>',
    'invalid-data',
    'line 3: this is not well-formed XML (<b> of line 2 is still open)',
  ],
  ['an attribute given twice', '<a b="1" b="2"/>', 'invalid-data', 'duplicate attribute'],
  ['an external entity', '<!DOCTYPE a [<!ENTITY e SYSTEM "other.txt">]><a>&e;</a>', 'invalid-data', 'undefined entity'],
  ['an internal entity', '<!DOCTYPE a [<!ENTITY e "ha">]><a>&e;</a>', 'invalid-data', 'undefined entity'],
  ['an unknown encoding', Buffer.from(declared('klingon', 'é'), 'latin1'), 'unsupported', '"klingon"'],
  ['endless nesting', '<a>'.repeat(100_000), 'limit-exceeded', 'nest more than 256'],
])('refuses %s', (_, source, code, words) => {
  expect(() => read(source)).toThrow(
    expect.objectContaining({ code, file: 'in.xml', message: expect.stringContaining(words) }),
  );
});

test('takes nesting up to the limit', () => {
  expect(read('<a>'.repeat(DEEPEST_NESTING) + '</a>'.repeat(DEEPEST_NESTING)).root.name).toBe('a');
});
