import { expect, test } from 'vitest';
import { kml, placemark, track } from '../../../test/kml/documents.ts';
import { readText } from '../../../test/kml/reading.ts';
import { ALTITUDE } from '../altitude.ts';
import { placeOnTrack } from './track.ts';

const HOUR = 3.6e6;
const EASTWARD = { 0: '0 0 10', 1: '1 0 10' };
const NORTHWARD = { 3: '1 2 30', 4: '1 3 30' };
const multiTrack = (body) => readText(kml(placemark('t', `<gx:MultiTrack>${body}</gx:MultiTrack>`)));

test.each([
  [0, [0, 0, 1, 0, 1, 2, 1, 3], { lon: 1, lat: 0, height: 10, course: 90 }],
  [1, [0, 0, 1, 0, 1, 0, 1, 2, 1, 2, 1, 3], { lon: 1, lat: 1, height: 20, course: 0 }],
])(
  'with interpolate %d, a MultiTrack has its tracks in the order of time, joined or not',
  async (setting, edges, between) => {
    const { shapes, tracks } = await multiTrack(
      `<gx:interpolate>${setting}</gx:interpolate>${track(NORTHWARD)}${track(EASTWARD)}`,
    );
    expect([...shapes.geometry.positions]).toEqual(edges);
    expect(placeOnTrack(tracks[0], 2 * HOUR)).toEqual(between);
    expect(placeOnTrack(tracks[0], 9 * HOUR)).toEqual({ lon: 1, lat: 3, height: 30, course: 0 });
  },
);

test('each track has its own altitude mode, unless the MultiTrack has one', async () => {
  const mode = (name) => `<altitudeMode>${name}</altitudeMode>`;
  const tracks = track(EASTWARD) + track(NORTHWARD, mode('absolute'));
  expect([...(await multiTrack(tracks)).shapes.flags]).toEqual([ALTITUDE.clamped, ALTITUDE.absolute]);
  const { shapes } = await multiTrack(mode('relativeToGround') + tracks);
  expect([...shapes.flags]).toEqual([ALTITUDE.relative, ALTITUDE.relative]);
});
