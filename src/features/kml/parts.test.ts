import { expect, test } from 'vitest';
import { around, edges, kml, link, placemark } from '../../../test/kml/documents.ts';
import { readText } from '../../../test/kml/reading.ts';
import { ALTITUDE } from '../altitude.ts';

const camera = (body) => placemark('p', `<Camera><longitude>1</longitude>${body}</Camera>`);
const EVERY_SECOND = '<refreshMode>onInterval</refreshMode><refreshInterval>1</refreshInterval>';

test.each([
  ['the roll of a Camera', camera('<roll>10</roll>')],
  ['looks upwards', camera('<tilt>100</tilt>')],
  ['the time of a LookAt', camera('<gx:TimeStamp><when>2020</when></gx:TimeStamp>')],
  ['<horizFov>, <ViewerOptions> have no effect', camera('<gx:horizfov>30</gx:horizfov><gx:ViewerOptions/>')],
  ['<ItemIcon> has no effect', placemark('p', '<Style><ListStyle><ItemIcon/></ListStyle></Style>')],
  ['"hourly" in <refreshMode>', link('a.kml', '', '<refreshMode>hourly</refreshMode>')],
  ['"onMove" in <viewRefreshMode>', link('a.kml', '', '<viewRefreshMode>onMove</viewRefreshMode>')],
  ['a refresh does not move the camera', link('a.kml', '<flyToView>1</flyToView>', EVERY_SECOND)],
  ['never refreshed', placemark('p', `<Model><Link><href>a.dae</href>${EVERY_SECOND}</Link></Model>`)],
  ['"px" in <screenXY>', '<ScreenOverlay><screenXY x="9" y="0" xunits="px"/></ScreenOverlay>'],
  ['"left" in <screenXY>', '<ScreenOverlay><screenXY x="left" y="0"/></ScreenOverlay>'],
  [
    'is draped',
    `<GroundOverlay><altitude>9</altitude><gx:altitudeMode>relativeToSeaFloor</gx:altitudeMode><LatLonBox>${edges(around(0, 0, 1))}</LatLonBox></GroundOverlay>`,
  ],
])('what cannot be shown as it is written is a warning: %s', async (words, body) => {
  expect((await readText(kml(body))).warnings).toEqual([expect.stringContaining(words)]);
});

test('a level Camera is no warning, and a file for another world is', async () => {
  const { warnings } = await readText(`<kml hint="target=moon">${camera('<tilt>90</tilt><roll>0</roll>')}</kml>`);
  expect(warnings).toEqual([expect.stringContaining('"target=moon" has no effect')]);
});

test.each([
  ['', 'q'],
  ['never', 'q'],
  ['onRequest', 'v&q'],
  ['onRegion', 'v&q'],
])('with a viewRefreshMode of "%s", a link adds "%s" to its address', async (mode, query) => {
  const settings = `<viewRefreshMode>${mode}</viewRefreshMode><viewFormat>v</viewFormat><httpQuery>q</httpQuery>`;
  expect((await readText(kml(link('a.kml', '', settings)))).links[0].link.query).toBe(query);
});

test('a mode for the sea floor wins wherever it stands, and an offset lifts a line or a ring', async () => {
  const modes = '<gx:altitudeMode>relativeToSeaFloor</gx:altitudeMode><altitudeMode>clampToGround</altitudeMode>';
  const lifted = (offset, tuples) => `<altitudeOffset>${offset}</altitudeOffset><coordinates>${tuples}</coordinates>`;
  const ring = (side, offset, tuples) =>
    `<${side}BoundaryIs><LinearRing>${lifted(offset, tuples)}</LinearRing></${side}BoundaryIs>`;
  const { shapes } = await readText(
    kml(
      placemark('line', `<LineString>${modes}${lifted(100, '0,0,1 1,1,2')}</LineString>`) +
        placemark(
          'roof',
          `<Polygon>${modes}${ring('outer', 7, '0,0 9,0 9,9')}${ring('inner', 8, '5,1 6,1 6,2')}</Polygon>`,
        ),
    ),
  );
  expect([...shapes.flags].map((flags) => flags & 3)).toEqual([ALTITUDE.relative, ALTITUDE.relative]);
  expect([...shapes.geometry.heights]).toEqual([101, 102, 7, 7, 7, 8, 8, 8]);
});
