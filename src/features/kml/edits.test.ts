import { expect, test } from 'vitest';
import { kml, placemark, point } from '../../../test/kml/documents.ts';
import { namesOf, readText, readWhole, stylesOf } from '../../../test/kml/reading.ts';
import { ALTITUDE } from '../altitude.ts';
import { Edits } from './edits.ts';

const TARGET =
  kml(`<Document id="d"><name>doc</name><Style id="s"><LineStyle id="l"><color>ff0000ff</color><width>1</width></LineStyle></Style>
  <Folder id="f"><name>folder</name>${placemark('a', '<styleUrl>#s</styleUrl><Point id="p"><coordinates>1,1</coordinates></Point>', 'a')}</Folder>
  ${placemark('b', point(2, 2), 'b')}</Document>`);

/** Applies each update in turn, reading the file again after each as a layer does. */
async function updated(...updates) {
  const edits = new Edits();
  let data = null;
  for (const steps of updates) {
    const control = await readWhole(
      kml(`<NetworkLinkControl><Update><targetHref>t.kml</targetHref>${steps}</Update></NetworkLinkControl>`),
    );
    edits.add(control.updates[0]);
    data = await readText(TARGET, { edits });
  }
  return data;
}

test('Change sets only what it names, in features, geometry, styles and containers', async () => {
  const data = await updated(
    '<Change><Point targetId="p"><coordinates>5,6</coordinates></Point><LineStyle targetId="l"><width>4</width></LineStyle></Change>',
    '<Change><Placemark targetId="a"><name>A</name></Placemark><Document targetId="d"><name>Doc</name></Document></Change>',
  );
  expect(namesOf(data).slice(1)).toEqual(['Doc', 'folder', 'A', 'b']);
  expect([...data.points.positions]).toEqual([5, 6, 2, 2]);
  expect(stylesOf(data, 3).normal).toEqual({ lineColor: 0xff0000ff, lineWidth: 4 });
});

test('Change keeps what it leaves out of a nested object too', async () => {
  const data = await updated(
    '<Change><Placemark targetId="b"><Point><altitudeMode>absolute</altitudeMode></Point></Placemark></Change>',
    '<Change><Placemark targetId="b"><Point><coordinates>7,8,9</coordinates></Point></Placemark></Change>',
    '<Change><Style targetId="s"><LineStyle><width>4</width></LineStyle></Style></Change>',
  );
  expect([...data.points.positions, data.points.flags[1]]).toEqual([1, 1, 7, 8, ALTITUDE.absolute]);
  expect(stylesOf(data, 3).normal).toEqual({ lineColor: 0xff0000ff, lineWidth: 4 });
});

test('what Create made can be filled, changed and deleted', async () => {
  const data = await updated(
    `<Create><Folder targetId="f"><Folder id="g"><name>made</name></Folder>${placemark('c', point(3, 3), 'c')}</Folder></Create>`,
    `<Create><Folder targetId="g">${placemark('e', point(4, 4), 'e')}</Folder></Create><Delete><Placemark targetId="c"/></Delete>`,
    '<Change><Placemark targetId="e"><name>E</name></Placemark></Change>',
  );
  expect(namesOf(data).slice(1)).toEqual(['doc', 'folder', 'a', 'made', 'E', 'b']);
  expect(data.warnings).toEqual([]);
});

test('Delete takes a folder with all in it, and an id can be used again', async () => {
  const data = await updated(`<Delete><Folder targetId="f"/><Placemark targetId="b"/></Delete>
    <Create><Document targetId="d">${placemark('new b', point(9, 9), 'b')}</Document></Create>`);
  expect(namesOf(data).slice(1)).toEqual(['doc', 'new b']);
});

test('an update for an id that is not there is a warning', async () => {
  const { warnings } = await updated('<Change><Placemark targetId="z"><name>Z</name></Placemark></Change>');
  expect(warnings).toEqual(['test.kml: an update is for "z", which it does not have.']);
});

test('the steps of one update build on each other', async () => {
  const data =
    await updated(`<Create><Folder targetId="f">${placemark('c', '', 'c')}${placemark('e', '', 'e')}</Folder></Create>
    <Change><Placemark targetId="c"><Point id="q"><coordinates>3,3</coordinates></Point></Placemark></Change>
    <Change><Point targetId="q"><coordinates>7,8</coordinates></Point></Change><Delete><Placemark targetId="e"/></Delete>`);
  expect([namesOf(data).slice(3), [...data.points.positions]]).toEqual([
    ['a', 'c', 'b'],
    [1, 1, 7, 8, 2, 2],
  ]);
});
