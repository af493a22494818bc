import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { between } from '../../test/support/arbitraries.ts';
import { geoTiffOf } from '../../test/support/geotiff.ts';
import { LocalElevationModel, openElevation } from '../elevation/index.ts';
import { WGS84_DEGREES } from '../geo/crs/crs.ts';
import { createProjection, FlatGlobe, loadProjection, WGS84 } from '../geo/index.ts';
import { placeIn, sectorContains } from '../geo/sector.ts';
import { addScaled, distance, dot, scale } from '../math/vector.ts';
import { LocalRaster } from '../raster/local-raster.ts';
import { focusSpacing, viewOfSector, viewpointOf } from '../viewer/camera/pose.ts';
import { Ground } from './ground.ts';
import { groundJobs } from './ground-work.ts';
import { Terrain } from './terrain.ts';

const sector = { west: 10, south: 40, east: 10.4, north: 40.4 };
const hills = (lat, lon) => 2000 + 300 * Math.sin(lat * 90) * Math.cos(lon * 70);
const dem = await openElevation({ name: 'hills.tif', data: geoTiffOf(sector, 400, 400, hills) });

function terrainOn(globe, ...models) {
  const ground = new Ground(groundJobs);
  for (const model of models) ground.elevation.add(model);
  return new Terrain(globe, ground);
}

const stageOf = (terrain, exaggeration = 1) => ({
  globe: terrain.globe,
  exaggeration,
  width: 320,
  height: 240,
  fieldOfView: 45,
  groundAt: (place) => terrain.heightAt(place),
});

/** Selects until nothing more arrives, and gives the viewpoint. */
async function settle(terrain, view, { exaggeration = 1, leaving = () => 0, isFocused = false } = {}) {
  for (;;) {
    const viewpoint = viewpointOf({ height: 0, heading: 0, tilt: 0, ...view }, stageOf(terrain, exaggeration));
    const spacing = focusSpacing(view.range, viewpoint.focalLength);
    const focus = isFocused ? { position: view, distance: view.range, spacing } : undefined;
    terrain.select({ viewpoint, exaggeration, sources: [], detail: 1, focus });
    if (terrain.selection.isComplete && terrain.pending === leaving()) return viewpoint;
    await setImmediate();
  }
}

function* raysOf(viewpoint, step = 16) {
  for (let y = 0; y <= viewpoint.height; y += step)
    for (let x = 0; x <= viewpoint.width; x += step) yield viewpoint.rayThrough(x, y);
}

describe('selection', () => {
  test('in a sweep at 75° S, the tiles cover every ray that hits the ground, once', async () => {
    const terrain = terrainOn(WGS84);
    let rays = 0;
    for (let step = 0; step < 24; step++) {
      const viewpoint = await settle(terrain, {
        lat: -75,
        lon: step * 15 - 180,
        range: 3000 * 4 ** (step % 6),
        heading: step * 70,
        tilt: (step * 23) % 86,
      });
      for (const ray of raysOf(viewpoint)) {
        const [hit] = WGS84.intersect(ray);
        if (!hit) continue;
        rays++;
        const { lat, lon } = WGS84.toPosition(hit.point);
        const around = (slack) =>
          terrain.drawn.filter(({ tile: { sector } }) =>
            sectorContains(
              {
                west: sector.west - slack,
                east: sector.east + slack,
                south: sector.south - slack,
                north: sector.north + slack,
              },
              lat,
              lon,
            ),
          );
        expect(around(1e-9).length).toBeGreaterThan(0);
        expect(around(-1e-9).length).toBeLessThan(2);
      }
    }
    expect(rays).toBeGreaterThan(5000);
  });

  test('leaves out what is off the screen or behind the horizon', async () => {
    const terrain = terrainOn(WGS84);
    const viewpoint = await settle(terrain, { lat: 30, lon: 30, range: 300_000 });
    expect(terrain.selection.culled).toBeGreaterThan(7);
    expect(terrain.drawn.every(({ geometry }) => geometry.extent.distanceTo(viewpoint.eye) < 1e6)).toBe(true);
  });

  test.each([90, -90])('gets within 2 m of the pole at %d° with few tiles', async (lat) => {
    const terrain = terrainOn(WGS84);
    const viewpoint = await settle(terrain, { lat, lon: 0, range: 2 });
    expect(terrain.drawn.length).toBeLessThan(40);
    for (const ray of raysOf(viewpoint, 40))
      expect(terrain.intersect(ray).distance).toBeCloseTo(WGS84.intersect(ray)[0].distance, 2);
  });

  test('keeps the drawn ground within a few pixels of the true one', async () => {
    const terrain = terrainOn(WGS84, dem);
    const viewpoint = await settle(
      terrain,
      { lat: 40.2, lon: 10.2, height: 2000, range: 6000, tilt: 55 },
      { exaggeration: 2 },
    );
    for (const ray of raysOf(viewpoint, 40)) {
      const hit = terrain.intersect(ray);
      const { lat, lon, height } = WGS84.toPosition(hit.point);
      if (dem.contains(lat, lon))
        expect((Math.abs(height - 2 * hills(lat, lon)) / hit.distance) * viewpoint.focalLength).toBeLessThan(3);
    }
  });

  test('while one tile is late, its parent fills in: no hole, no wall', async () => {
    const terrain = terrainOn(WGS84, dem);
    const { ground } = terrain;
    const load = ground.load.bind(ground);
    let late = 0;
    ground.load = (grid, options) => {
      if (grid.sector.north - grid.sector.south > 0.2 || !sectorContains(grid.sector, 40.2, 10.2))
        return load(grid, options);
      late = 1;
      return new Promise(() => {});
    };
    const viewpoint = await settle(
      terrain,
      { lat: 40.2, lon: 10.2, height: 2000, range: 15_000 },
      { leaving: () => late },
    );
    expect(terrain.drawn.filter(({ tile }) => tile.contentOf(ground).state === 'wanted')).toHaveLength(1);
    for (const ray of raysOf(viewpoint)) {
      const { lat, lon, height } = WGS84.toPosition(terrain.intersect(ray).point);
      expect(Math.abs(height - hills(lat, lon))).toBeLessThan(60);
    }
  });

  test('the ground meets the edge of the data with no cliff', async () => {
    const terrain = terrainOn(WGS84, dem);
    await settle(terrain, { lat: 40.2, lon: 10.4, height: 2000, range: 8000 });
    expect(Math.abs(terrain.heightAt({ lat: 40.2, lon: 10.402 }) - hills(40.2, 10.4))).toBeLessThan(100);
    expect(terrain.heightAt({ lat: 40.2, lon: 10.7 })).toBeCloseTo(0, 0);
  });

  test('forgets the tiles of earlier views when over its budget', async () => {
    const terrain = terrainOn(WGS84, dem);
    terrain.budget = 0;
    await settle(terrain, { lat: 40.05, lon: 10.05, height: 2000, range: 3000 });
    const { tile } = terrain.drawn[0];
    await settle(terrain, { lat: 40.35, lon: 10.35, height: 2000, range: 3000 });
    const isAttached = (node) =>
      !node.parent || (node.parent.children?.includes(node) === true && isAttached(node.parent));
    expect(isAttached(tile)).toBe(false);
    expect(terrain.drawn.every((drawn) => isAttached(drawn.tile))).toBe(true);
  });

  test('a detail hint asks for more triangles', async () => {
    const count = async (hint) => {
      const terrain = terrainOn(WGS84, dem);
      terrain.ground.elevation.detailHint = hint;
      await settle(terrain, { lat: 40.2, lon: 10.2, height: 2000, range: 4000, tilt: 60 });
      return terrain.drawn.length;
    };
    expect(await count(3)).toBeGreaterThan(await count(0));
  });
});

describe('heights with overviews', () => {
  const SIDE = 2 ** 14;
  /** Of a pixel at full resolution, from north to south, in metres. */
  const PIXEL = (0.4 / SIDE) * 111_000;
  const view = { lat: 40.2, lon: 10.2, height: 0, heading: 0, tilt: 0 };

  /** Level ground whose height is the number of the level that it was read from. It counts the chunks of each. */
  async function tellTale({ lastLevel = 7, isService = false } = {}) {
    const reads = Array(8).fill(0);
    const levels = reads.map((_, level) => ({
      ...{ width: SIDE >> level, height: SIDE >> level, chunkWidth: 64, chunkHeight: 64 },
      readChunk: async () => (++reads[level] && level <= lastLevel ? new Float32Array(64 * 64).fill(level) : undefined),
    }));
    const transform = [sector.west, 0.4 / SIDE, 0, sector.north, 0, -0.4 / SIDE];
    const reader = {
      format: 'Grid',
      kind: 'elevation',
      levels,
      crs: WGS84_DEGREES,
      transform,
      isService,
      isLazy: isService,
    };
    const model = await LocalElevationModel.fromRaster(await LocalRaster.place('levels', reader, {}));
    return { terrain: terrainOn(WGS84, model), reads };
  }

  /** For each ray that meets the data: the side of a square as large on the screen as the sample that is drawn there. */
  function sampleSizes(terrain, viewpoint) {
    return [...raysOf(viewpoint, 8)].flatMap((ray) => {
      const [hit] = WGS84.intersect(ray);
      const place = hit && WGS84.toPosition(hit.point);
      if (!place || !sectorContains(sector, place.lat, place.lon)) return [];
      const { geometry } = terrain.drawn.find(({ tile }) => sectorContains(tile.sector, place.lat, place.lon));
      const sample = PIXEL * 2 ** Math.round(WGS84.toPosition(geometry.surfacePoint({ ...place, height: 0 })).height);
      const facing = -dot(ray.direction, WGS84.normal(place));
      return (sample / hit.distance) * viewpoint.focalLength * Math.sqrt(facing);
    });
  }

  test.each([0, 60])(
    'at a tilt of %d°, are never too coarse nor all too fine as the camera closes in',
    async (tilt) => {
      const { terrain } = await tellTale();
      for (let range = 9000; range > 1500; range /= 1.15) {
        const sizes = sampleSizes(terrain, await settle(terrain, { ...view, tilt, range }));
        // A texel may cover 1.6 pixels, and a sample 1.2 texels.
        expect(Math.max(...sizes), `from ${range} m`).toBeLessThan(1.96);
        expect(Math.max(...sizes), `from ${range} m`).toBeGreaterThan(0.85);
      }
    },
  );

  test('a slanted view reads under half of what the tiles could hold', async () => {
    const chunksRead = async (takesSlack) => {
      const { terrain, reads } = await tellTale();
      const load = terrain.ground.load.bind(terrain.ground);
      if (!takesSlack) terrain.ground.load = (grid, options) => load(grid, options, 1);
      await settle(terrain, { ...view, range: 2500, tilt: 60 });
      return reads.reduce((a, b) => a + b);
    };
    expect(await chunksRead(true)).toBeLessThan((await chunksRead(false)) / 2);
  });

  /** What a camera finds under the place that it looks at, after a view from each of these ranges. */
  async function heightAfter(terrain, ranges) {
    for (const range of ranges) await settle(terrain, { ...view, range }, { isFocused: true });
    return terrain.heightAt(view, terrain.selection.view.focus.spacing);
  }

  test.each([2000, 2600, 3400])("the camera's height from %d m does not depend on the way there", async (range) => {
    const heights = [];
    for (const way of [[], [8, 4, 2], [0.25, 0.5]])
      heights.push(
        await heightAfter(
          (await tellTale()).terrain,
          [...way, 1].map((times) => times * range),
        ),
      );
    expect(new Set(heights).size).toBe(1);
  });

  test.each([12_000, 24_000])('the camera follows a change of the ground from %d m', async (range) => {
    const terrain = terrainOn(WGS84, dem);
    await heightAfter(terrain, [4 * range, 2 * range, range]);
    const data = geoTiffOf(sector, 500, 500, () => 300);
    terrain.ground.elevation.add(await openElevation({ name: 'plain.tif', data }));
    expect(await heightAfter(terrain, [range])).toBeCloseTo(300);
  });

  test('a service that lacks its coarser zooms still shows wherever its tiles suit', async () => {
    const { terrain } = await tellTale({ lastLevel: 1, isService: true });
    await settle(terrain, { ...view, range: 1500, tilt: 60 });
    const suited = terrain.drawn.filter(({ tile }) => tile.spacing * 1.2 < 4 * PIXEL);
    expect(suited.length).toBeGreaterThan(3);
    expect(suited.every(({ geometry }) => geometry.mesh.field.hasUserData)).toBe(true);
  });

  test('coarse ground beside a fine inset has all its detail', async () => {
    const inset = { west: 10.2, south: 40.2, east: 10.201, north: 40.201 };
    const fine = await openElevation({ name: 'inset.tif', data: geoTiffOf(inset, 100, 100, hills) });
    const terrain = terrainOn(WGS84, dem, fine);
    await settle(terrain, { ...view, height: 2000, range: 600, tilt: 70 });
    for (const { tile } of terrain.drawn.filter(({ tile }) => tile.spacing < 70))
      expect(tile.supplierOf(terrain.ground).tile.spacing).toBeLessThan(70);
  });

  test('rough heights stay when sharper ones fail to load, but not once the ground has changed', async () => {
    const { terrain } = await tellTale();
    const { ground } = terrain;
    const slanted = { ...view, range: 2500, tilt: 60 };
    await settle(terrain, slanted);
    const held = terrain.drawn.map(({ tile }) => ({ tile, data: tile.contentOf(ground).data }));
    ground.load = () => Promise.reject(new Error('damaged'));
    await settle(terrain, { ...slanted, range: 1200, tilt: 0 });
    await settle(terrain, { ...slanted, heading: 180 });
    const failed = held.filter(({ tile, data }) => data && tile.contentOf(ground).state === 'failed');
    expect(failed.length).toBeGreaterThan(0);
    for (const { tile, data } of failed) expect(tile.supplierOf(ground).data === data).toBe(true);

    ground.elevation.add(dem);
    await settle(terrain, slanted);
    expect(terrain.drawn.filter(({ tile }) => tile.contentOf(ground).data).length).toBe(0);
  });

  test('without overviews, no tile is rough', async () => {
    const terrain = terrainOn(WGS84, dem);
    await settle(terrain, { ...view, range: 200_000, tilt: 60 });
    expect(new Set(terrain.drawn.flatMap(({ geometry }) => geometry.mesh.field?.roughness ?? []))).toEqual(
      new Set([1]),
    );
  });

  test('as the camera draws back, finer tiles stay until their heights have come, unless detail is given up', async () => {
    const { terrain } = await tellTale();
    const select = (range, detail = 1) => {
      const viewpoint = viewpointOf({ ...view, range }, stageOf(terrain));
      do terrain.select({ viewpoint, exaggeration: 1, sources: [], detail });
      while (!terrain.selection.isComplete);
    };
    const finest = () => Math.max(...terrain.drawn.map(({ tile }) => tile.level));
    await settle(terrain, { ...view, range: 2000 });
    const close = finest();
    select(8000);
    expect(finest()).toBe(close);
    expect(new Set(terrain.selection.requests.map(({ tile }) => tile.level))).toEqual(new Set([close - 2]));
    await settle(terrain, { ...view, range: 8000 });
    expect(finest()).toBe(close - 2);

    select(16_000, 0.99);
    expect(finest()).toBe(close - 3);
  });
});

describe('on a flat map', () => {
  const names = [
    'sinusoidal',
    'modified-sinusoidal',
    'mercator',
    'transverse-mercator:180',
    'polar-equidistant:north',
    'ups:south',
    '+proj=moll +lon_0=150',
  ];
  // The cut of this one runs through the middle of tiles, and nothing says where.
  const turned = {
    forward: (lat, lon) => ({ x: (((lon + 410) % 360) - 180) * 1e5, y: lat * 1e5 }),
    inverse: (x, y) => ({ lat: y / 1e5, lon: x / 1e5 + 130 }),
  };

  test.each([...names, turned])('%s has tiles exactly within its outline, each in its place', async (source) => {
    const globe = new FlatGlobe(await loadProjection(source), { wrap: false });
    const terrain = terrainOn(globe);
    const viewpoint = await settle(terrain, viewOfSector(globe.limits, 0, { heading: 0, tilt: 0 }, stageOf(terrain)));
    const isOnMap = (x, y) => globe.intersect(viewpoint.rayThrough(x, y)).length > 0;
    for (let y = 0; y < 240; y += 5) {
      for (let x = 0; x < 320; x += 5) {
        const near = [
          [-2, -2],
          [2, -2],
          [-2, 2],
          [2, 2],
        ].map(([dx, dy]) => isOnMap(x + dx, y + dy));
        if (near.every((each) => each === near[0]))
          expect(terrain.intersect(viewpoint.rayThrough(x, y)) !== undefined, `${x}, ${y}`).toBe(near[0]);
      }
    }
    for (const { geometry } of terrain.drawn) {
      for (let step = 0.01; step < 1; step += 0.013) {
        const place = placeIn(geometry.sector, step, (step * 7) % 1);
        const drawn = geometry.surfacePoint(place);
        if (drawn)
          expect(distance(drawn, globe.toCartesian(place)) / viewpoint.eye[2]).toBeLessThan(
            1.5 / viewpoint.focalLength,
          );
      }
    }
  });

  test('tiles are as large on the screen at 75° as at the equator of Mercator', async () => {
    const terrain = terrainOn(new FlatGlobe(createProjection('mercator')));
    const source = { version: 0, resolutionIn: () => 1, load: async () => undefined };
    for (const lat of [0, 75]) {
      const viewpoint = viewpointOf({ lat, lon: 5, height: 0, range: 1e5, heading: 0, tilt: 0 }, stageOf(terrain));
      do terrain.select({ viewpoint, exaggeration: 1, sources: [source], detail: 1 });
      while (!terrain.selection.isComplete);
      const { mesh } = terrain.drawn[0].geometry;
      for (const side of [mesh.width, mesh.height]) {
        const pixels = (side / viewpoint.eye[2]) * viewpoint.focalLength;
        expect(pixels > 140 && pixels < 420, `${pixels} px at ${lat}°`).toBe(true);
      }
    }
  });
});

describe('tile geometry', async () => {
  const terrain = terrainOn(WGS84, dem);
  await settle(terrain, { lat: 40.2, lon: 10.2, height: 2000, range: 5000 });
  const { geometry } = terrain.drawn[0];
  const share = between(0.001, 0.999);

  test('has surface points that lie on its triangles, within its extent', () => {
    fc.assert(
      fc.property(share, share, (east, south) => {
        const place = placeIn(geometry.sector, east, south);
        const [point, up] = [geometry.surfacePoint(place), WGS84.normal(place)];
        const hits = geometry.intersect({ origin: addScaled(point, up, 5000), direction: scale(up, -1) });
        expect(hits.map((hit) => hit.distance)).toEqual([expect.closeTo(5000, 4)]);
        expect(distance(geometry.surfacePoint({ ...place, height: 7 }), addScaled(point, up, 7))).toBeLessThan(1e-6);
        expect(geometry.extent.distanceTo(point)).toBe(0);
      }),
    );
    expect(geometry.surfacePoint({ lat: 0, lon: 0 })).toBeUndefined();
  });

  test('has contour segments at the height asked for, which join up', () => {
    const segments = geometry.intersectHeight(2100);
    expect(segments.length).toBeGreaterThan(20);
    for (const end of segments.flat()) {
      const { lat, lon, height } = WGS84.toPosition(end);
      expect(height).toBeCloseTo(2100, 1);
      const { west, south, east, north } = geometry.sector;
      const isOnEdge = Math.min(lon - west, east - lon, lat - south, north - lat) < 1e-6;
      expect(segments.flat().filter((other) => distance(other, end) < 1e-3)).toHaveLength(isOnEdge ? 1 : 2);
    }
    expect(geometry.intersectHeight(5000)).toEqual([]);
  });

  test('has texture coordinates for each vertex, from the north-west', () => {
    const coordinates = geometry.textureCoordinates((lat, lon) => [lon, lat]);
    const { west, south, east, north } = geometry.sector;
    expect([...coordinates.slice(0, 2), ...coordinates.slice(-2)]).toEqual([west, north, east, south]);
    expect(coordinates).toHaveLength(33 * 33 * 2);
  });
});
