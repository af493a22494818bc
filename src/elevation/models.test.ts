import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { between } from '../../test/support/arbitraries.ts';
import { geoTiffOf, makeGeoTiff } from '../../test/support/geotiff.ts';
import { CompoundElevationModel, LocalElevationModel, openElevation, ZeroElevationModel } from './index.ts';

const open = (data, options?) => openElevation({ name: 'dem.tif', data }, options);
const sector = { west: 10, south: 40, east: 11, north: 41 };
const plane = (lat, lon) => 1000 + 800 * (lat - 40) - 300 * (lon - 10);
const bumps = (lat, lon) => 500 * Math.sin(lat * 40) * Math.cos(lon * 55);
const inside = fc.record({ lat: between(40.02, 40.98), lon: between(10.02, 10.98) });
const level = (height, area, size = 2) =>
  LocalElevationModel.fromGrid({ sector: area, columns: size, rows: size, heights: Array(size * size).fill(height) });

describe('a local model', () => {
  test('gives the same tilted plane from PixelIsPoint and PixelIsArea twins', async () => {
    const twins = await Promise.all(
      [true, false].map((isPoint) => open(geoTiffOf(sector, 300, 280, plane, { isPoint }))),
    );
    await fc.assert(
      fc.asyncProperty(inside, async ({ lat, lon }) => {
        for (const twin of twins) expect(await twin.sample(lat, lon)).toBeCloseTo(plane(lat, lon), 3);
      }),
    );
  });

  test('answers a sweep over more heights than its cache holds', async () => {
    const side = 5200;
    const heights = new Float32Array(side * side);
    for (let index = 0; index < heights.length; index++)
      heights[index] = plane(41 - Math.floor(index / side) / (side - 1), 10 + (index % side) / (side - 1));
    const model = await LocalElevationModel.fromGrid({ sector, columns: side, rows: side, heights });
    const places = Array.from({ length: 2500 }, (_, at) => [10.01 + (at % 50) / 50, 40.01 + Math.floor(at / 50) / 50]);
    const out = new Float64Array(places.length);
    await model.sampleMany(places.flat(), out);
    model.dispose();
    for (const [at, [lon, lat]] of places.entries()) expect(out[at]).toBeCloseTo(plane(lat, lon), 2);
  });

  test('interpolates a grid in memory bilinearly, at once or awaited', async () => {
    const model = await LocalElevationModel.fromGrid({ sector, columns: 2, rows: 2, heights: [0, 10, 20, 70] });
    expect(await model.sample(40.75, 10.5)).toBe(15);
    expect(model.peek(40.75, 10.5)).toBe(15);
    expect(await model.sample(40, 11)).toBe(70);
  });

  test('answers at once from what it has, and says how coarse that is', async () => {
    const model = await open(geoTiffOf(sector, 1024, 1024, bumps));
    const [positions, out] = [[10.4, 40.6], [0]];
    const finest = model.bestResolution();
    expect(finest).toBeCloseTo(111_044 / 1024, 1);
    expect(model.peekMany(positions, out)).toBe(finest * 4);
    expect(await model.sampleMany(positions, out, { resolution: finest * 2.5 })).toBe(finest * 2);
    expect(model.peekMany(positions, out)).toBe(finest * 2);
    const exact = await model.sample(40.6, 10.4);
    expect(model.peekMany(positions, out)).toBe(finest);
    expect(out[0]).toBe(exact);
    expect(exact).toBeCloseTo(bumps(40.6, 10.4), 0);
  });

  test('fills a grid with what it gives place by place', async () => {
    const model = await open(geoTiffOf(sector, 300, 300, bumps));
    const grid = { sector: { west: 10.9, south: 40.4, east: 11.1, north: 40.6 }, columns: 20, rows: 5 };
    const heights = new Float32Array(100);
    expect(await model.sampleGrid(grid, heights, { resolution: 0 })).toBe(model.bestResolution());
    for (const [index, height] of heights.entries()) {
      const alone = await model.sample(40.6 - Math.floor(index / 20) * 0.05, 10.9 + ((index % 20) * 0.2) / 19);
      expect(height).toEqual(index % 20 < 10 ? expect.closeTo(alone, 2) : Number.NaN);
    }
  });

  test('has extremes that hold every height of a sector, and are closer than those of the whole', async () => {
    const model = await open(geoTiffOf(sector, 400, 400, (lat, lon) => plane(lat, lon) + bumps(lat, lon) / 10));
    const whole = model.extremes();
    await fc.assert(
      fc.asyncProperty(inside, between(0, 1), between(0, 1), async ({ lat, lon }, east, north) => {
        const { min, max } = model.extremes({ west: lon, south: lat, east: lon + 0.02, north: lat + 0.02 });
        const height = await model.sample(lat + 0.02 * north, lon + 0.02 * east);
        expect(height >= min && height <= max).toBe(true);
        expect(max - min).toBeLessThan((whole.max - whole.min) / 3);
      }),
    );
    expect(model.extremes({ west: 0, south: 0, east: 1, north: 1 }).min).toBeNaN();
  });

  test('tells how far it covers a sector, by its real outline', async () => {
    // In a polar projection, this square's corners leave much of its bounds empty.
    const model = await open(
      makeGeoTiff({
        width: 9,
        height: 9,
        pixel: () => 1,
        epsg: 3413,
        sector: { west: 1e6, south: 1e6, east: 2e6, north: 2e6 },
      }),
    );
    const around = (lat, lon) => ({ west: lon - 0.1, south: lat - 0.1, east: lon + 0.1, north: lat + 0.1 });
    const corner = [model.bounds.north - 0.2, model.bounds.west + 0.2];
    expect([model.coverage(around(70.5, 90)), model.coverage(model.bounds), model.coverage(around(...corner))]).toEqual(
      ['full', 'partial', 'none'],
    );
    expect([model.contains(70.5, 90), model.contains(...corner)]).toEqual([true, false]);
    expect(model.bestResolution(around(0, 0))).toBe(Infinity);
  });

  test('gives NaN, the replacement or nothing where data is missing', async () => {
    const model = await LocalElevationModel.fromGrid({
      sector,
      columns: 2,
      rows: 2,
      heights: [-1, 10, 10, 10],
      missingDataSignal: -1,
    });
    const ask = async (options?) => {
      const out = [7, 7, 7];
      await model.sampleMany([10, 41, 10.6, 40.9, 50, 0], out, options);
      return out;
    };
    expect(await ask()).toEqual([Number.NaN, 10, Number.NaN]);
    model.missingDataReplacement = -5;
    expect(await ask()).toEqual([-5, 10, -5]);
    expect(await ask({ missing: 'nan' })).toEqual([Number.NaN, 10, Number.NaN]);
    expect(await ask({ missing: 'keep' })).toEqual([7, 10, 7]);
    (model as LocalElevationModel).missingDataSignal = 10;
    expect(await ask({ missing: 'nan' })).toEqual([-1, Number.NaN, Number.NaN]);
    expect(model.extremes()).toEqual({ min: -1, max: -1 });
  });

  test('takes an undeclared -9999 for missing, unless the data comes close to it', async () => {
    const withFloor = (floor) =>
      open(makeGeoTiff({ width: 2, height: 1, sector, pixel: (column) => [-9999, floor][column] }));
    const [land, trench] = [await withFloor(12), await withFloor(-9950)];
    expect(await land.sample(40.5, 10.25)).toBeNaN();
    expect(land.warnings).toEqual([expect.stringMatching(/dem.tif: the value -9999 is not declared/)]);
    expect(await trench.sample(40.5, 10.25)).toBe(-9999);
    expect(trench.warnings).toEqual([]);
  });

  test.each([
    ['runs past 180', { west: 170, east: 190 }],
    ['starts before -180', { west: -190, east: -170 }],
  ])('crosses the antimeridian when it %s', async (_, span) => {
    const model = await open(geoTiffOf({ ...span, south: -5, north: 5 }, 40, 20, (_lat, lon) => lon - span.west));
    expect(model.bounds).toEqual({ west: 170, south: -5, east: -170, north: 5 });
    expect(await Promise.all([175, 180, -180, -175, 0].map((lon) => model.sample(0, lon)))).toEqual([
      5,
      10,
      10,
      15,
      Number.NaN,
    ]);
  });

  test.each([-180, 0])('of the whole world from %d° has no seam', async (west) => {
    const model = await open(
      geoTiffOf(
        { west, east: west + 360, south: -90, north: 90 },
        720,
        10,
        (_lat, lon) => 100 * Math.sin((lon * Math.PI) / 180),
      ),
    );
    for (const lon of [-180, -179.9, -0.1, 0, 0.1, 179.9, 180, 359.9])
      expect(await model.sample(0, lon)).toBeCloseTo(100 * Math.sin((lon * Math.PI) / 180), 2);
  });

  test('opens a sparse 50,000 × 50,000 file in bounded memory', async () => {
    const hasTile = (column, row) => column === 100 && row === 50;
    const file = makeGeoTiff({
      width: 50_000,
      height: 50_000,
      sector,
      tile: 256,
      hasTile,
      pixel: (column) => column / 100,
      noData: -9999,
    });
    const before = process.memoryUsage().arrayBuffers;
    const model = await open(file);
    expect(await model.sample(41 - 12_900.5 / 50_000, 10 + 25_700.5 / 50_000)).toBeCloseTo(257, 3);
    expect(await model.sample(40.1, 10.1)).toBeNaN();
    await model.sampleGrid({ sector, columns: 500, rows: 500 }, new Float32Array(250_000));
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(64 * 2 ** 20);
    expect(model.warnings).toEqual([expect.stringContaining('no overviews')]);
  });

  test('refuses a short buffer, and any use after disposal', async () => {
    const model = await level(1, sector);
    expect(() => model.peekMany([0, 0, 1, 1], [0])).toThrow(/room for 1 heights/);
    model.dispose();
    await expect(model.sample(40.5, 10.5)).rejects.toMatchObject({ code: 'disposed' });
  });
});

describe('a compound model', () => {
  test.each([1, -1])(
    'shows the coarse model through -9999 and NaN holes in the fine one, with no pit or spike',
    async (order) => {
      const holed = (lat, lon) =>
        Math.abs(lat - 40.5) > 0.1 ? 520 : lon < 10.3 ? -9999 : lon > 10.7 ? Number.NaN : 520;
      const models = [
        await open(geoTiffOf(sector, 600, 600, holed, { noData: -9999 })),
        await level(500, { west: 0, south: 30, east: 20, north: 50 }),
      ];
      const compound = new CompoundElevationModel(order > 0 ? models : models.reverse());
      expect(await Promise.all([10.2, 10.5, 10.8, 15].map((lon) => compound.sample(40.5, lon)))).toEqual([
        500, 520, 500, 500,
      ]);
      expect(compound.peek(40.5, 10.2)).toBe(500);
      for (const size of [37, 901]) {
        const heights = new Float32Array(size * size);
        await compound.sampleGrid({ sector, columns: size, rows: size }, heights);
        expect(new Set(heights)).toEqual(new Set([500, 520]));
      }
    },
  );

  test('follows its models as they are disabled, added and removed', async () => {
    const [first, second] = [await level(1, sector), await level(2, sector)];
    const compound = new CompoundElevationModel([new ZeroElevationModel(), first, second]);
    const onChange = vi.fn();
    compound.on('change', onChange);
    expect(compound.peek(40.5, 10.5)).toBe(2);
    second.enabled = false;
    expect([compound.peek(40.5, 10.5), second.peek(40.5, 10.5)]).toEqual([1, Number.NaN]);
    expect(compound.extremes(sector)).toEqual({ min: 0, max: 1 });
    expect([compound.remove(first), compound.remove(first), compound.has(second)]).toEqual([true, false, true]);
    expect(await compound.sample(40.5, 10.5)).toBe(0);
    first.enabled = false;
    expect(onChange).toHaveBeenCalledTimes(2);
    expect(() => compound.add(new CompoundElevationModel([compound]))).toThrow(/cannot hold itself/);
  });

  test('covers a sector that its models cover only together', async () => {
    const compound = new CompoundElevationModel([
      await level(1, sector, 101),
      await level(1, { ...sector, west: 11, east: 12 }, 101),
    ]);
    expect([12, 13].map((east) => compound.coverage({ ...sector, east }))).toEqual(['full', 'partial']);
    expect(compound.coverage({ ...sector, west: 20, east: 21 })).toBe('none');
  });

  test('has the detail hint and resolution of the finest model in a sector', async () => {
    const [fine, coarse] = [
      await level(1, sector, 11),
      await level(1, { west: 0, south: 30, east: 20, north: 50 }, 11),
    ];
    [fine.detailHint, coarse.detailHint] = [1, -1];
    const compound = new CompoundElevationModel([fine, coarse]);
    const elsewhere = { ...sector, west: 1, east: 2 };
    expect([compound.detailHintIn(sector), compound.detailHintIn(elsewhere)]).toEqual([1, -1]);
    expect([compound.bestResolution(sector), compound.bestResolution(elsewhere)]).toEqual([
      fine.bestResolution(),
      coarse.bestResolution(),
    ]);
  });

  test('that is empty has no heights, bounds or resolution', async () => {
    const empty = new CompoundElevationModel();
    expect([await empty.sample(0, 0), empty.bounds, empty.peekMany([0, 0], [0])]).toEqual([
      Number.NaN,
      undefined,
      Infinity,
    ]);
  });
});

test('a model that is removed and disposed while a question is under way is passed over', async () => {
  const [fine, removed, coarse] = await Promise.all([
    level(Number.NaN, sector, 8),
    level(5, sector, 4),
    level(7, sector),
  ]);
  const compound = new CompoundElevationModel([fine, removed, coarse]);
  const heights = new Float32Array(4).fill(Number.NaN);
  const filling = compound.fillGrid({ sector, columns: 2, rows: 2 }, heights, {});
  compound.remove(removed);
  removed.dispose();
  await filling;
  expect([...heights]).toEqual([7, 7, 7, 7]);
});
