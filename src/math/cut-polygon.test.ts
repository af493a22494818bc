import { describe, expect, test } from 'vitest';
import { seededRandom } from '../atlas/random.ts';
import { cutPolygon } from './cut-polygon.ts';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const square = (x, y, side) => [x, y, x + side, y, x + side, y + side, x, y + side];

function cut(...rings) {
  const holes = rings.slice(1).map((_, index) => rings.slice(0, index + 1).flat().length / 2);
  return cutPolygon(rings.flat(), holes, 2);
}

function areaOf(ring) {
  const at = (index) => ring[index % ring.length];
  const crosses = times(
    ring.length / 2,
    (index) => at(2 * index) * at(2 * index + 3) - at(2 * index + 1) * at(2 * index + 2),
  );
  return Math.abs(crosses.reduce((sum, each) => sum + each)) / 2;
}

function areaCut(...rings) {
  const [points, corners] = [rings.flat(), cut(...rings)];
  const triangle = (index) => corners.slice(3 * index, 3 * index + 3).flatMap((at) => points.slice(2 * at, 2 * at + 2));
  return times(corners.length / 3, (index) => areaOf(triangle(index))).reduce((sum, each) => sum + each);
}

describe('a large polygon that is sound is cut', () => {
  test.each([1, 2, 3])('a star of long spikes, seed %i', (seed) => {
    const random = seededRandom(seed);
    const ring = times(2000, (index) => {
      const [angle, radius] = [(index / 1000) * Math.PI, 0.1 + random()];
      return [radius * Math.cos(angle), radius * Math.sin(angle)];
    }).flat();
    expect(areaCut(ring)).toBeCloseTo(areaOf(ring), 9);
  });

  test('holes that touch at their corners, as those traced from a raster do', () => {
    const holes = times(200, (index) =>
      square(1 + 2 * (index % 10) + (Math.floor(index / 10) % 2), 1 + Math.floor(index / 10), 1),
    );
    expect(cut(square(0, 0, 22), ...holes).length).toBeGreaterThan(200);
  });

  test('a wind rose, whose petals all touch in the middle', () => {
    const ring = times(72, (petal) => {
      const angles = times(8, (step) => ((petal + step / 10) * Math.PI) / 36);
      return [0, 0, ...angles.flatMap((angle) => [Math.cos(angle), Math.sin(angle)])];
    }).flat();
    expect(areaCut(ring)).toBeCloseTo(areaOf(ring), 9);
  });

  test('straight sides of many corners, each of them repeated', () => {
    const side = times(20, (x) => times(100, () => [x, 0])).flat(2);
    expect(areaCut([...side, ...times(500, (x) => [20 + x, 0]).flat(), 520, 0, 520, 2, 0, 2])).toBe(1040);
  });
});

test('a track whose closing edge crosses it many times is cut', () => {
  expect(cut(times(1000, (x) => [x, x % 2 ? 1 : -1]).flat())).toBeInstanceOf(Array);
});

describe('a tangle is refused', () => {
  const random = seededRandom(4);
  test.each([
    ['a ring that goes round many times', [times(1000, () => square(0, 0, 1)).flat()]],
    ['the same hole many times', [square(-1, -1, 3), ...times(500, () => square(0, 0, 1))]],
    ['holes that all overlap', [square(-1, -1, 4), ...times(500, () => square(random(), random(), 1))]],
    ['a scribble', [times(4000, random)]],
  ])('%s', (_, rings) => expect(cut(...rings)).toBeUndefined());

  test('but not one of 256 corners, or one whose edges each cover 64 others', () => {
    const laps = (count) => times(count, () => square(0, 0, 1)).flat();
    const zigzag = (corners) => times(corners, (index) => [index % 2, 0]).flat();
    expect([laps(65), zigzag(256)].map((ring) => Array.isArray(cut(ring)))).toEqual([true, true]);
    expect([laps(66), zigzag(258)].map((ring) => cut(ring))).toEqual([undefined, undefined]);
  });
});
