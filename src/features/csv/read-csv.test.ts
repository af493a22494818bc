import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { between } from '../../../test/support/arbitraries.ts';
import { openFeatures } from '../index.ts';

const file = (name, data) => ({ name, data: Buffer.from(data) });
const open = (data, options = {}) => openFeatures(file('a.csv', data), options);
const valuesOf = (features, name) => [...features].map(({ properties }) => properties[name]);
const placesOf = (features) => [...features].map(({ geometry }) => geometry.coordinates);

const PLAIN = 'id,name,lat,lon,elevation,area\n00123,Café,42.5,1.25,1200.5,1234.5\n7,NA,-3,-70.5,-2,\n';
const GERMAN = PLAIN.replaceAll(',', ';').replaceAll('.', ',');

test.each([
  ['plain', PLAIN],
  ['semicolons, decimal commas and grouped digits', GERMAN.replace('1234,5', '1.234,5')],
  ['UTF-16 with tabs', Buffer.from(`\ufeff${PLAIN.replaceAll(',', '\t')}`, 'utf16le')],
  ['a title, padding and idle columns', `Sites in 2024\n\n${PLAIN.replaceAll(',', ' , ').replaceAll('\n', ',,\r\n')}`],
  ['quotes round everything', Papa.unparse(Papa.parse(PLAIN.trim()).data, { quotes: true })],
  [
    'the marks of a spreadsheet',
    PLAIN.replace('00123', '="00123"').replace('-2,', '−2,#N/A').replace('1234.5', '"1,234.50"'),
  ],
])('reads %s', async (_, data) => {
  const features = await open(data);
  expect([...features].map(({ properties }) => properties)).toEqual([
    { id: '00123', name: 'Café', elevation: 1200.5, area: 1234.5 },
    { id: '7', name: 'NA', elevation: -2, area: null },
  ]);
  expect([placesOf(features), features.warnings]).toEqual([
    [
      [1.25, 42.5, 1200.5],
      [-70.5, -3, -2],
    ],
    [],
  ]);
});

test('gives back any table, in any dialect', async () => {
  const note = fc.string({ unit: fc.constantFrom(...'aé ,;\t"\n') }).map((text) => `<${text}>`);
  const rows = fc.array(fc.tuple(note, between(-90, 90), between(-180, 180), between(-1e6, 1e6)), { minLength: 1 });
  const dialect = fc.record({
    delimiter: fc.constantFrom(...',;\t|'),
    newline: fc.constantFrom('\n', '\r\n'),
    quotes: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(rows, dialect, fc.constantFrom('.', ','), async (rows, dialect, mark) => {
      const texts = rows.map(([note, ...numbers]) => [note, ...numbers.map((number) => number.toFixed(3))]);
      const cells = texts.map(([note, ...numbers]) => [note, ...numbers.map((number) => number.replace('.', mark))]);
      const features = await open(Papa.unparse([['note', 'lat', 'lon', 'size'], ...cells], dialect));
      expect(
        [...features].map(({ properties, geometry }) => [
          properties.note,
          ...geometry.coordinates.toReversed(),
          properties.size,
        ]),
      ).toEqual(texts.map(([note, ...numbers]) => [note, ...numbers.map(Number)]));
      expect(features.warnings).toEqual([]);
    }),
  );
});

test.each(['007', '+33612345678', '12345678901234567', '0x10', '1.2.3', '2024-01-31'])(
  'keeps %s as text',
  async (cell) => {
    expect(valuesOf(await open(`lat,lon,a\n1,2,5\n1,2,${cell}`), 'a')).toEqual(['5', cell]);
  },
);

test('changes its mind about a column, however late the cell that decides', async () => {
  const features = await open(`lat;lon;code;size;late\n${'1;2;10;1.500;\n'.repeat(3000)}1;2;010;2.5;4`);
  expect(features.feature(0).properties).toEqual({ code: '10', size: 1.5, late: null });
  expect(features.feature(3000).properties).toEqual({ code: '010', size: 2.5, late: 4 });
});

test('says how it reads a number that could be either', async () => {
  const features = await open('lat;lon;people\n1,5;2,5;1.234');
  expect(features.warnings).toEqual(['a.csv: in the column "people", 1.234 is read as 1234.']);
  expect(features.value(0, 'people')).toBe(1234);
});

test('leaves out bad rows by their numbers, and lets them turn no column into text', async () => {
  const features = await open(
    'n,lat,lon\n1,1,1\n2,95,2\n"3,3,3\n"4",4,4\n\nn,lat,lon\n5,5,5,5\n"6"x,6,6\n7,7,7\n"8,8,8\n9,9,9',
  );
  expect(valuesOf(features, 'n')).toEqual([1, 4, 7, 9]);
  expect(features.warnings.map((warning) => warning.slice(7, 30))).toEqual([
    'row 3 has "95", which i',
    'row 4 has a quotation m',
    'row 7 has "lat", which ',
    'row 8 has 4 cells, not ',
    'row 9 has a quotation m',
    'row 11 has a quotation ',
  ]);
});

test('keeps a row that is short or has a bad height, with a warning', async () => {
  const features = await open('lat,lon,Altitude (ft),a,a,\n1,2,1000,x,y,z\n3,4,high,,,\n5,6');
  expect(placesOf(features)).toEqual([
    [2, 1, 304.8],
    [4, 3],
    [6, 5],
  ]);
  expect(features.propertyNames).toEqual(['Altitude (ft)', 'a', 'a_2', 'column_6']);
  expect(features.warnings).toEqual([
    'a.csv: row 3 has "high", which is no height.',
    'a.csv: row 4 has only 2 of 5 cells.',
  ]);
});

test('takes the columns that it is given', async () => {
  expect(placesOf(await open('a,b,c\n1,2,3', { columns: ['B', 'a', 'c'] }))).toEqual([[1, 2, 3]]);
  expect(placesOf(await open('1,2,3', { columns: ['3', '2', '1'] }))).toEqual([[2, 3, 1]]);
  await expect(open('a,b\n1,2', { columns: ['a', 'b', 'z'] })).rejects.toThrow(/no column "z"/);
  await expect(open('1,2', { columns: [2, 1] })).rejects.toThrow(/a list of strings/);
});

test('reads projected coordinates, and takes them for nothing else', async () => {
  // Where the central meridian of UTM zone 33 meets the equator.
  const origin = [[expect.closeTo(15, 9), expect.closeTo(0, 9)]];
  const prj = file('a.prj', '+proj=utm +zone=33 +datum=WGS84');
  expect(placesOf(await open('Easting (m);Northing (m);lat;lon\n500.000,00;0,00;1;1', { crs: 'EPSG:32633' }))).toEqual(
    origin,
  );
  expect(placesOf(await openFeatures([file('a.csv', 'X,Y\n500000,0'), prj]))).toEqual(origin);
  expect(placesOf(await openFeatures([file('a.csv', 'lon,lat\n15,0'), prj]))).toEqual(origin);
  expect(placesOf(await open('lon,lat\n15,0', { crs: 'EPSG:32633' }))).toEqual(origin);
  expect(placesOf(await open('lon,lat\n500000,0', { crs: 'EPSG:32633' }))).toEqual(origin);
  await expect(open('x,y\n500000,0')).rejects.toThrow(/row 2 has "500000", which is no longitude in degrees.*--crs/);
  expect((await open('x,y\n5,0')).warnings).toEqual([expect.stringContaining('taken for WGS 84')]);
});

test('reads the euro sign of windows-1252', async () => {
  expect(valuesOf(await open(Buffer.from('lat,lon,a\n1,2,\x80\x92', 'latin1')), 'a')).toEqual(['€’']);
});

test('a row of totals is no place, but a place may be called Total', async () => {
  const features = await open('name,lat,lon\nA,10,1\nB,20,2\nTotal,5,5\nTotal,35,8\n');
  expect(valuesOf(features, 'name')).toEqual(['A', 'B', 'Total']);
  expect(features.warnings).toEqual([expect.stringMatching(/row 5 holds the totals/)]);
});
