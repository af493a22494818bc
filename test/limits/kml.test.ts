import { expect, test } from 'vitest';
import { readKml } from '../../src/features/kml/read-kml.ts';
import { toFileRef } from '../../src/io/file-ref.ts';
import { zipOf } from '../fuzz/exercise.ts';
import { stylesOf } from '../kml/reading.ts';
import { scratchFolder } from '../support/files.ts';
import { expectRefusal, slowTest, sourceOf, sparseFile } from './support.ts';

const folder = scratchFolder();
const read = (content) => readKml(toFileRef(sourceOf('a.kml', content)));
const listOf = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');

test('a file has up to 65,536 names of elements', async () => {
  await expectRefusal(() => read(`<kml>${listOf(65_536, (index) => `<e${index}/>`)}</kml>`), /over 65536 names/);
});

test('a tag has up to 65,536 characters', async () => {
  const tagged = (length) => read(`<kml><Placemark id="${'a'.repeat(length)}"/></kml>`);
  expect((await tagged(65_000)).data.counts.Placemark).toBe(1);
  await expect(tagged(65_536)).rejects.toMatchObject({ name: 'TerrellaError' });
});

test('a style is found through up to 2 style maps', async () => {
  const styleThrough = async (count) => {
    const pair = (to) => `<Pair><key>normal</key><styleUrl>#s${to}</styleUrl></Pair>`;
    const maps = listOf(count, (index) => `<StyleMap id="s${index + 1}">${pair(index)}</StyleMap>`);
    const style = '<Style id="s0"><LineStyle><width>7</width></LineStyle></Style>';
    const placemark = `<Placemark><styleUrl>#s${count}</styleUrl></Placemark>`;
    const { data } = await read(`<kml><Document>${style}${maps}${placemark}</Document></kml>`);
    return [Object.values(stylesOf(data, 2).normal), /too many style maps/.test(data.warnings.join())];
  };
  expect(await styleThrough(2)).toEqual([[7], false]);
  expect(await styleThrough(3)).toEqual([[], true]);
});

test('archives nest up to four deep', async () => {
  const nested = (depth) =>
    zipOf(depth === 1 ? { 'doc.kml': '<kml><Placemark/></kml>' } : { 'a.kmz': nested(depth - 1) });
  expect((await read(nested(4))).data.counts.Placemark).toBe(1);
  await expectRefusal(() => read(nested(5)), /nest more than 4 deep/);
});

test('a file takes styles from up to 32 others', async () => {
  const sheets = Array.from({ length: 33 }, (_, index) => [`${index}.kml`, '<kml><Style id="a"/></kml>']);
  const placemarks = listOf(33, (index) => `<Placemark><styleUrl>${index}.kml#a</styleUrl></Placemark>`);
  const { data } = await read(zipOf({ 'doc.kml': `<kml>${placemarks}</kml>`, ...Object.fromEntries(sheets) }));
  expect(data.warnings).toEqual([expect.stringMatching(/"32.kml".*over 32 files of styles/)]);
});

slowTest('a file has up to 8 million features', async () => {
  await expectRefusal(() => read(`<kml>${'<Folder/>'.repeat(2 ** 23)}</kml>`), /over 8388608 features/);
});

slowTest('a feature has up to 8 million elements', async () => {
  await expectRefusal(() => read(`<kml><Placemark>${'<a/>'.repeat(2 ** 23)}`), /over 8388608 elements/);
});

slowTest('a text has up to 268 million characters', async () => {
  const path = sparseFile(folder, 'a.kml', 2 ** 28 + 2 ** 20, '<kml><Placemark><name>');
  await expectRefusal(() => readKml(toFileRef(path)), /over 268435456 characters/);
});
