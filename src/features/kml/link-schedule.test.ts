import { expect, test } from 'vitest';
import { kml, link } from '../../../test/kml/documents.ts';
import { readText } from '../../../test/kml/reading.ts';
import { WGS84 } from '../../geo/ellipsoid.ts';
import { FlatGlobe } from '../../geo/flat-globe.ts';
import { createProjection } from '../../geo/projections/create-projection.ts';
import { METRES_PER_DEGREE } from '../../geo/sector.ts';
import { Viewpoint } from '../../math/viewpoint.ts';
import { LinkSchedule } from './link-schedule.ts';
import { boundsInView } from './view-format.ts';

const FLAT = new FlatGlobe(createProjection('equirectangular'), { wrap: true });

/** On the map, a range of one degree shows two degrees each way across, and one up and down. */
function seen(lat, lon, range = METRES_PER_DEGREE, globe = FLAT) {
  const { origin: eye, north, up } = globe.frame({ lat, lon, height: range });
  const viewpoint = new Viewpoint({
    eye,
    forward: up.map((value) => -value),
    up: north,
    fieldOfView: 90,
    width: 200,
    height: 100,
  });
  return { globe, viewpoint, view: { lat, lon, height: 0, range, heading: 0, tilt: 0 } };
}

/** Asked for and answered at time 0. */
async function started(settings, control = {}, href = 'a.kml') {
  const schedule = new LinkSchedule((await readText(kml(link(href, '', settings)))).links[0].link);
  expect(schedule.dueAt(seen(10, 20), 0)).toBe(0);
  const address = schedule.ask(seen(10, 20), 0);
  schedule.answer(control, 0);
  return { schedule, address, dueAt: (now = 1, view = seen(10, 20)) => schedule.dueAt(view, now) };
}

test('an interval yields to what the server asks', async () => {
  const every = (seconds) => `<refreshMode>onInterval</refreshMode><refreshInterval>${seconds}</refreshInterval>`;
  const cases = [
    [''],
    [every(3)],
    [every(0)],
    [every(3), { minInterval: 60 }],
    [every(3), { maxSession: 2 }],
    ['<refreshMode>onExpire</refreshMode>', { expires: 7000 }],
    ['<refreshMode>onExpire</refreshMode>', { expires: -1 }],
  ];
  const times = await Promise.all(cases.map(async (each) => (await started(...each)).dueAt()));
  expect(times).toEqual([Infinity, 3000, 250, 60_000, Infinity, 7000, 30_000]);
});

test('a link on stop waits until the camera has stood still, and tells its bounds', async () => {
  const { schedule, address, dueAt } = await started(
    '<viewRefreshMode>onStop</viewRefreshMode><viewRefreshTime>2</viewRefreshTime>',
    { cookie: 'n=1' },
  );
  expect(address).toBe('a.kml?BBOX=18,9,22,11');
  expect([dueAt(500), dueAt(1000, seen(10, 21)), dueAt(1500, seen(0, 179)), dueAt(2500, seen(0, 179))]).toEqual([
    Infinity,
    3000,
    3500,
    3500,
  ]);
  expect(schedule.ask(seen(0, 179), 3500)).toBe('a.kml?BBOX=177,-1,181,1&n=1');
});

test('a view format and a query are filled in', async () => {
  const format =
    '<viewFormat>w=[bboxWest]&amp;c=[lookatLon],[lookatLat]&amp;p=[horizPixels]&amp;f=[vertFov]&amp;x=[other]</viewFormat>';
  const { address } = await started(
    `<viewRefreshMode>onRequest</viewRefreshMode>${format}<viewBoundScale>0.5</viewBoundScale><httpQuery>v=[kmlVersion]</httpQuery>`,
    {},
    'a?k=1',
  );
  expect(address).toBe('a?k=1&w=19&c=20,10&p=200&f=90&x=[other]&v=2.2');
});

test('from afar the bounds end at the horizon, and hold a pole that is in view', () => {
  // From one radius up, the horizon is 60° away.
  const { west, east, north } = boundsInView(seen(0, 0, 6378137, WGS84));
  for (const degrees of [-west, east, north]) expect(degrees).toBeCloseTo(60, -0.3);
  expect(boundsInView(seen(85, 0, 2e6, WGS84))).toMatchObject({ west: -180, east: 180, north: 90 });
});
