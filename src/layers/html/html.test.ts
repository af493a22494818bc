import fc from 'fast-check';
import { expect, test } from 'vitest';
import { WGS84 } from '../../geo/ellipsoid.ts';
import { length } from '../../math/vector.ts';
import { Viewpoint } from '../../math/viewpoint.ts';
import { joinAddress, splitCss, webUrlOf } from './addresses.ts';
import { meetQuad, quadOf } from './panel-quad.ts';
import { placeBalloon, roomWithin } from './place-balloon.ts';

const between = (min, max) => fc.integer({ min, max });

test('a balloon stays on the canvas, and covers its anchor only when it has no tail', () => {
  const size = (most) => fc.record({ width: between(40, most), height: between(40, most) });
  const share = fc.double({ min: 0, max: 1, noNaN: true });
  fc.assert(
    fc.property(size(900), size(900), share, share, between(0, 400), (wanted, canvas, across, down, left) => {
      const anchor = { x: across * canvas.width, y: down * canvas.height };
      const room = roomWithin(canvas, { left });
      const { x, y, width, height, tail } = placeBalloon(wanted, room, anchor);
      expect(Math.min(x - room.x, y - room.y, canvas.width - x - width, canvas.height - y - height)).toBeGreaterThan(
        -1e-9,
      );
      if (tail) expect(anchor.x > x && anchor.x < x + width && anchor.y > y && anchor.y < y + height).toBe(false);
      if (wanted.height + 30 < anchor.y) expect([height, y < anchor.y]).toEqual([wanted.height, true]);
    }),
  );
});

test('addresses join as URLs do', () => {
  const path = fc
    .array(fc.constantFrom('a', 'b', '..', '.'), { maxLength: 4 })
    .map((steps) => [...steps, 'f'].join('/'));
  const base = 'http://host/1/2/3/4/5/6/7/8/9/';
  fc.assert(
    fc.property(path, path, (first, address) => {
      const from = joinAddress('doc.html', first);
      expect(new URL(joinAddress(from, address), base).href).toBe(new URL(address, new URL(first, base)).href);
    }),
  );
});

test('an address keeps its query and fragment, and without a path means the file that it is in', () => {
  const base = 'https://host/a/';
  for (const from of ['pages/list.html', 'pages/list.html?page=1#top'])
    for (const address of ['', '?page=2', 'map.png?from=x/../y/./z', '../b.html#/c/../d'])
      expect(new URL(joinAddress(from, address), base).href).toBe(new URL(address, new URL(from, base)).href);
});

test('only the web, mail and telephones count as places to go', () => {
  const refused = ['javascript:x()', ' JaVa\nScript:x()', 'data:text/html,x', 'file:///a', 'blob:http://a/b', 'a.html'];
  expect(refused.map((address) => webUrlOf(address))).toEqual(refused.map(() => undefined));
  expect(webUrlOf('../a.html', 'https://host/x/y/z.kml')).toBe('https://host/x/a.html');
});

test('CSS is cut at its files, but not in comments, strings, fragments or data', () => {
  const css = `@import "a.css" print; @import url(b.css);@import url("f.css?w=1;2"); /* url(no) */
    p { content: "url(no)"; background: URL( 'c (1).png' ), url(d.png), url("data:,x"); fill: url(#g) }`;
  expect(splitCss(css).filter((part) => typeof part !== 'string')).toEqual([
    { address: 'a.css', media: 'print' },
    { address: 'b.css', media: '' },
    { address: 'f.css?w=1;2', media: '' },
    { address: 'c (1).png' },
    { address: 'd.png' },
  ]);
});

test('a panel has its width and its anchor, and a ray finds the place that it was aimed at', () => {
  const origin = [1, 2, -10];
  const viewpoint = new Viewpoint({
    eye: [0, 5, 3],
    forward: [0, -0.2, -1],
    up: [0, 1, 0],
    fieldOfView: 45,
    width: 400,
    height: 300,
  });
  const stage = { isLocal: true, globe: WGS84, viewpoint };
  const share = fc.double({ min: 0.01, max: 0.99, noNaN: true });
  fc.assert(
    fc.property(between(-60, 60), between(0, 90), share, share, (heading, tilt, x, y) => {
      const placement = { position: origin, width: 4, facing: { heading, tilt }, anchor: [x, y] };
      const quad = quadOf(placement, { width: 200, height: 100 }, stage);
      expect([length(quad.across), length(quad.down)]).toEqual([expect.closeTo(4), expect.closeTo(2)]);
      expect(-quad.down[1]).toBeCloseTo(2 * Math.sin((tilt * Math.PI) / 180));
      const pixel = viewpoint.project(origin);
      expect(meetQuad(quad, viewpoint.rayThrough(pixel.x, pixel.y))).toMatchObject({
        x: expect.closeTo(x),
        y: expect.closeTo(y),
      });
    }),
  );
});
