import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { between } from '../../test/support/arbitraries.ts';
import { geoTiffOf } from '../../test/support/geotiff.ts';
import { openElevation } from '../elevation/index.ts';
import { ALTITUDE } from '../features/altitude.ts';
import { createProjection, FlatGlobe, loadProjection, WGS84 } from '../geo/index.ts';
import { Ground } from '../terrain/ground.ts';
import { groundJobs } from '../terrain/ground-work.ts';
import { Terrain } from '../terrain/terrain.ts';
import { viewpointOf } from '../viewer/camera/pose.ts';
import { Projector } from './on-tiles.ts';
import { windowOn } from './pixel-window.ts';

const sector = { west: 10, south: 40, east: 10.4, north: 40.4 };
const hills = (lat, lon) => 2000 + 900 * Math.sin(lat * 90) * Math.cos(lon * 70);
const dem = await openElevation({ name: 'hills.tif', data: geoTiffOf(sector, 200, 200, hills) });

async function sceneOf(globe, view, model) {
  const ground = new Ground(groundJobs);
  if (model) ground.elevation.add(model);
  const terrain = new Terrain(globe, ground);
  const groundAt = (place) => terrain.heightAt(place);
  const stage = { globe, exaggeration: 1, width: 400, height: 300, fieldOfView: 60, groundAt };
  for (;;) {
    const viewpoint = viewpointOf({ height: model ? 2000 : 0, heading: 30, tilt: 0, ...view }, stage);
    terrain.select({ viewpoint, exaggeration: 1, sources: [], detail: 0.5 });
    if (terrain.isSettled)
      return { tiles: terrain.drawn, projector: new Projector({ globe, viewpoint, exaggeration: 1 }) };
    await setImmediate();
  }
}

const SCENES = {
  'the whole globe': [WGS84, { lat: 20, lon: 0, range: 12e6 }],
  'the horizon over a pole': [WGS84, { lat: 85, lon: 170, range: 2e6, tilt: 70 }],
  'steep hills at a slant': [WGS84, { lat: 40.2, lon: 10.2, range: 6000, tilt: 75 }, dem],
  'a repeating map': [new FlatGlobe(createProjection('mercator')), { lat: 60, lon: 175, range: 2e7, tilt: 40 }],
  'a map with a ragged rim': [
    new FlatGlobe(await loadProjection('+proj=ortho +lat_0=40')),
    { lat: 40, lon: 0, range: 1.5e7 },
  ],
};

test.each(Object.keys(SCENES))('on %s, a window holds any place that shows within the aim', async (name) => {
  const { tiles, projector } = await sceneOf(...SCENES[name]);
  const { range } = SCENES[name][1];
  const share = between(0, 1);
  const offset = fc.oneof(between(-1, 1), fc.constantFrom(-0.999, 0.999));
  const lifts = fc.constantFrom(0, 0, 0, range / 1000, range / 20);
  let checked = 0;
  fc.assert(
    fc.property(fc.nat(), share, share, offset, offset, between(0.5, 60), lifts, offset, (...drawnAtRandom) => {
      const [index, across, down, right, below, reach, lift, raised] = drawnAtRandom;
      const drawn = tiles[index % tiles.length];
      if (!projector.onTile(drawn, across, down, lift * raised, ALTITUDE.relative) || projector.isBehindHorizon) return;
      const aim = { x: projector.x + right * reach, y: projector.y + below * reach, reach };
      if (Math.abs(aim.x - 200) > 400 || Math.abs(aim.y - 150) > 300) return;
      checked++;
      const { west, north, east, south } = windowOn(drawn, projector, aim, lift) ?? {};
      expect([west <= across, across <= east, north <= down, down <= south]).toEqual([true, true, true, true]);
    }),
    { numRuns: 600 },
  );
  expect(checked).toBeGreaterThan(90);
});

test('seen from above, a window is hardly larger than the aim', async () => {
  const { tiles, projector } = await sceneOf(WGS84, { lat: 20, lon: 30, range: 12e6, heading: 0 });
  const windows = tiles.flatMap((drawn) => {
    const window = windowOn(drawn, projector, { x: 200, y: 150, reach: 4 }, 0);
    return window ? { ...window, ...drawn.tile } : [];
  });
  const degrees = (8 * 12e6) / projector.frame.viewpoint.focalLength / 111e3;
  expect(windows).toHaveLength(1);
  const [{ south, north, sector }] = windows;
  expect(((south - north) * (sector.north - sector.south)) / degrees).toBeCloseTo(1.05, 1);
});
