import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { between } from '../../../test/support/arbitraries.ts';
import { WGS84 } from '../../geo/ellipsoid.ts';
import { cross, dot, normalize } from '../../math/vector.ts';
import { Features } from '../features.ts';
import { Coverage } from './coverage.ts';
import { pathOf } from './paths.ts';
import { ShapeIndex } from './shape-index.ts';
import { buildShapeTile } from './shape-tile.ts';
import { FLAG } from './vertex-list.ts';

const geometryOf = (type, coordinates) => Features.fromGeoJson({ type, coordinates }).data.geometry;
const STYLE = {
  fill: [0xff0000ff],
  stroke: [0xffffffff],
  width: [1],
  height: [Number.NaN],
  altitude: [0],
  extrude: [0],
};
const tileOf = (geometry, sector, style = {}) =>
  buildShapeTile(new ShapeIndex(geometry, 'straight'), { ...STYLE, ...style }, { sector, columns: 256, rows: 256 });
const closed = (...ring) => [...ring, ring[0]];

/** A polygon whose corners go once round a middle, and so never crosses itself. */
const star = (middle, radius) =>
  fc
    .tuple(middle, middle, fc.array(between(radius / 8, radius), { minLength: 5, maxLength: 12 }))
    .map(([x, y, radii]) =>
      radii.map((each, index) => [
        x + each * Math.cos((index / radii.length) * 2 * Math.PI),
        y + each * Math.sin((index / radii.length) * 2 * Math.PI),
      ]),
    );

function isInside(ring, x, y) {
  return (
    ring.filter(([ax, ay], index) => {
      const [bx, by] = ring[(index + 1) % ring.length];
      return ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
    }).length %
      2 ===
    1
  );
}

const areaOf = (ring) =>
  Math.abs(
    ring.reduce(
      (sum, [x, y], index) => sum + x * ring[(index + 1) % ring.length][1] - y * ring[(index + 1) % ring.length][0],
      0,
    ),
  ) / 2;
const verticesOf = ({ words }) =>
  Array.from({ length: words.length / 4 }, (_, at) => ({
    x: (words[at * 4] & 0xffff) / 0xffff,
    y: (words[at * 4] >>> 16) / 0xffff,
    bits: words[at * 4 + 3],
  }));
const lengthOf = (lines) =>
  verticesOf(lines).reduce(
    (sum, { x, y, bits }, index, all) =>
      bits & FLAG.starts ? sum : sum + Math.hypot(x - all[index - 1].x, y - all[index - 1].y),
    0,
  );

test('coverage agrees with counting samples, for polygons that leave the raster too', () => {
  const coverage = new Coverage(8);
  fc.assert(
    fc.property(star(between(-2, 10), 9), (ring) => {
      for (const [index, [x, y]] of ring.entries()) coverage.addEdge(x, y, ...ring[(index + 1) % ring.length], -1);
      const found = Array(64).fill(0);
      coverage.drain((pixel, share) => {
        found[pixel] = share;
      });
      for (const [pixel, share] of found.entries()) {
        const hits = Array.from({ length: 256 }, (_, at) =>
          isInside(ring, (pixel % 8) + ((at % 16) + 0.5) / 16, (pixel >> 3) + ((at >> 4) + 0.5) / 16),
        ).filter(Boolean);
        expect(Math.abs(share - hits.length / 256)).toBeLessThan(0.07);
      }
    }),
    { numRuns: 40 },
  );
});

test('a great circle stays in its plane, and takes the short way', () => {
  const end = fc.tuple(between(-180, 180), between(-80, 80));
  fc.assert(
    fc.property(end, end, (from, to) => {
      const [a, b] = [from, to].map(([lon, lat]) => WGS84.normal({ lat, lon }));
      fc.pre(Math.abs(dot(a, b)) < 0.99 && Math.abs(from[0] - to[0]) < 359);
      const path = pathOf(geometryOf('LineString', [from, to]), 0, 'great-circle');
      expect(Math.abs(path.at(-3) - path[0])).toBeLessThanOrEqual(180);
      for (let at = 3; at < path.length; at += 30) {
        const halfway = WGS84.normal({ lon: (path[at] + path[at - 3]) / 2, lat: (path[at + 1] + path[at - 2]) / 2 });
        expect(Math.abs(dot(halfway, normalize(cross(a, b)))) * 6371e3).toBeLessThan(100);
      }
    }),
    { numRuns: 30 },
  );
});

describe('a tile', () => {
  const sector = { west: 0, south: 0, east: 10, north: 10 };
  const isFilled = (geometry, lat, lon) => {
    const [west, south] = [Math.floor(lon / 45) * 45, Math.min(45, Math.floor(lat / 45) * 45)];
    const tile = tileOf(geometry, { west, south, east: west + 45, north: south + 45 });
    return (
      tile?.image?.texels[
        (Math.round(((south + 45 - lat) / 45) * 255) * 256 + Math.round(((lon - west) / 45) * 255)) * 4 + 3
      ] === 255
    );
  };

  test.each([
    [
      'a box from 170° to -170°',
      [closed([170, 10], [-170, 10], [-170, 20], [170, 20])],
      [
        [15, 175],
        [15, -175],
        [15, -180],
      ],
      [
        [15, 0],
        [15, 165],
      ],
    ],
    [
      'a ring round the north pole',
      [closed([0, 70], [90, 70], [180, 70], [-90, 70])],
      [
        [80, 0],
        [90, 33],
        [75, -135],
      ],
      [
        [60, 0],
        [-80, 0],
      ],
    ],
    [
      'a ring round the south pole, cut at 180°',
      [closed([-180, -70], [-60, -70], [60, -70], [180, -70])],
      [
        [-80, -180],
        [-90, 100],
      ],
      [
        [-60, 0],
        [80, 0],
      ],
    ],
    [
      'a cap written as a box',
      [closed([-180, -90], [180, -90], [180, -70], [-180, -70])],
      [
        [-80, 0],
        [-80, 170],
      ],
      [[-60, 0]],
    ],
    [
      'a band round the world',
      [closed([-180, -10], [180, -10], [180, 10], [-180, 10])],
      [
        [0, 0],
        [5, -180],
      ],
      [
        [20, 0],
        [80, 0],
      ],
    ],
    [
      'a cap with a cap for a hole',
      [closed([0, 60], [120, 60], [-120, 60]), closed([50, 80], [170, 80], [-70, 80])],
      [
        [70, 20],
        [70, -100],
      ],
      [
        [85, 20],
        [85, 60],
        [85, -100],
      ],
    ],
    [
      'a hole across the antimeridian',
      [closed([160, 0], [-160, 0], [-160, 30], [160, 30]), closed([-175, 10], [175, 10], [175, 20], [-175, 20])],
      [[5, -180]],
      [
        [15, 178],
        [15, -178],
      ],
    ],
  ])('fills %s, wound either way', (_, rings, inside, outside) => {
    for (const geometry of [rings, rings.map((ring) => ring.toReversed())].map((each) => geometryOf('Polygon', each))) {
      expect([...inside, ...outside].map(([lat, lon]) => isFilled(geometry, lat, lon))).toEqual([
        ...inside.map(() => true),
        ...outside.map(() => false),
      ]);
    }
  });

  test('does not outline the cut through a cap', () => {
    for (const ring of [
      closed([10, 70], [130, 70], [-110, 70]),
      closed([-180, 70], [0, 70], [180, 70], [180, 90], [-180, 90]),
    ]) {
      for (const west of [0, -180])
        expect(
          lengthOf(tileOf(geometryOf('Polygon', [ring]), { west, south: 45, east: west + 45, north: 90 }).lines),
        ).toBeCloseTo(1, 3);
    }
  });

  test('holds as much of a line as lies in it, in short pieces', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(between(-5, 15), between(-5, 15)), { minLength: 2, maxLength: 90 }), (line) => {
        let expected = 0;
        for (let edge = 1; edge < line.length; edge++) {
          const [[ax, ay], [bx, by]] = [line[edge - 1], line[edge]];
          const inside = Array.from({ length: 400 }, (_, step) => (step + 0.5) / 400).filter((t) =>
            [ax + (bx - ax) * t, ay + (by - ay) * t].every((value) => value >= 0 && value <= 10),
          );
          expected += (Math.hypot(bx - ax, by - ay) / 10) * (inside.length / 400);
        }
        const lines = tileOf(geometryOf('LineString', line), sector)?.lines;
        expect(Math.abs((lines ? lengthOf(lines) : 0) - expected)).toBeLessThan(0.01 + expected / 200);
      }),
      { numRuns: 30 },
    );
  });

  test('outlines a floating tangle with a warning, and fills one on the ground', () => {
    const lap = [
      [1, 1],
      [9, 1],
      [9, 9],
      [1, 9],
    ];
    const geometry = geometryOf('Polygon', [closed(...Array(1000).fill(lap).flat())]);
    const floating = tileOf(geometry, sector, { altitude: [2], height: [100] });
    expect(floating).toMatchObject({ solids: undefined, lines: expect.anything() });
    expect(floating.warnings).toEqual([expect.stringMatching('is not filled')]);
    expect(tileOf(geometry, sector)).toMatchObject({ image: expect.anything(), warnings: [] });
  });

  test('roofs a floating polygon with triangles of the same area, less its hole', () => {
    fc.assert(
      fc.property(star(between(4.5, 5.5), 4), (ring) => {
        const [x, y] = ring[0];
        fc.pre(
          isInside(ring, x - 0.3, y) &&
            [
              [0.01, 0],
              [0, 0.01],
            ].every(([dx, dy]) => isInside(ring, x - 0.3 + dx, y + dy)),
        );
        const hole = [
          [x - 0.3, y],
          [x - 0.29, y],
          [x - 0.3, y + 0.01],
        ];
        const corners = verticesOf(
          tileOf(geometryOf('Polygon', [closed(...ring), closed(...hole)]), sector, { altitude: [2], height: [100] })
            .solids,
        );
        let area = 0;
        for (let at = 0; at < corners.length; at += 3)
          area += areaOf(corners.slice(at, at + 3).map((corner) => [corner.x * 10, corner.y * 10]));
        expect(area).toBeCloseTo(areaOf(ring) - areaOf(hole), 2);
      }),
      { numRuns: 30 },
    );
  });
});
