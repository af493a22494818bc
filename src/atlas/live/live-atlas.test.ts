import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createImage, cropImage, pasteImage, pixelsOf } from '../image.ts';
import { LiveAtlas } from './live-atlas.ts';
import { ShelfAllocator } from './shelf-allocator.ts';

/** Opaque, and with no two pixels or seeds alike. */
function pattern(width, height, seed = 0) {
  const image = createImage(width, height);
  pixelsOf(image).forEach((_, at, pixels) => {
    pixels[at] = 0xff000000 | (seed << 12) | at;
  });
  return image;
}

const bare = (options) => new LiveAtlas({ border: 'none', mipLevels: 1, ...options });
const errorWith = (code, text) => expect.objectContaining({ code, message: expect.stringMatching(text) });
const sameBytes = (a, b) => Buffer.compare(a.data, b.data) === 0;

/** A renderer in memory, which knows only what `changesSince` tells it. */
function follow(atlas) {
  const copy = { revision: 0, pages: [], table: [] };
  return () => {
    const changes = atlas.changesSince(copy.revision);
    if (!changes) return copy;
    if (changes.isResized) {
      copy.pages = Array.from({ length: atlas.pageCount }, () =>
        Array.from({ length: atlas.mipLevels }, (_, level) => createImage(atlas.width >> level, atlas.height >> level)),
      );
    }
    for (const patch of changes.patches) pasteImage(copy.pages[patch.page][patch.level], patch, patch.x, patch.y);
    return Object.assign(copy, { revision: changes.revision, table: changes.table.data });
  };
}

test('whatever is done to it, a renderer that follows the changes holds every image where the table says', () => {
  const side = fc.integer({ min: 1, max: 40 });
  const step = fc.oneof(
    { weight: 8, arbitrary: fc.tuple(fc.constant('add'), fc.nat(30), side, side, fc.constantFrom('pad', 'none')) },
    { weight: 3, arbitrary: fc.tuple(fc.constantFrom('remove', 'get'), fc.nat(30)) },
    { weight: 3, arbitrary: fc.tuple(fc.constantFrom('beginFrame', 'beginFrame', 'upload', 'upload', 'compact')) },
  );
  const options = fc.record({
    width: fc.constantFrom(8, 24),
    height: fc.constant(16),
    maxWidth: fc.constantFrom(64, 101),
    maxHeight: fc.constant(72),
    maxPages: fc.integer({ min: 1, max: 3 }),
    preferredPages: fc.constantFrom(1, undefined),
    mipLevels: fc.integer({ min: 1, max: 3 }),
    evict: fc.boolean(),
    maxFragmentation: fc.constantFrom(0, 0.4, 1),
  });
  const seen = { full: 0, evicted: 0 };
  fc.assert(
    fc.property(options, fc.array(step, { minLength: 40, maxLength: 120 }), (options, steps) => {
      const atlas = new LiveAtlas(options);
      const upload = follow(atlas);
      const model = new Map();
      let inFrame = null;
      atlas.on('evict', (key) => {
        expect([options.evict, model.delete(key), inFrame?.has(key) ?? false]).toEqual([true, true, false]);
        seen.evicted++;
      });
      const placeOf = ({ page, x, y }) => `${[page, x / atlas.width, y / atlas.height]}`;

      for (const [seed, [action, key, width, height, border]] of [...steps, ['upload']].entries()) {
        const before = {
          version: atlas.version,
          places: [...model.values()].map(({ entry }) => [entry, placeOf(entry)]),
        };
        if (action === 'add') {
          const image = pattern(width, height, seed);
          try {
            const entry = atlas.add(key, image, { border });
            model.set(key, { image, entry, index: model.get(key)?.index ?? entry.index });
            inFrame?.add(key);
          } catch (error) {
            expect(error).toEqual(errorWith('limit-exceeded', /atlas is full/));
            seen.full++;
          }
        } else if (action === 'remove') expect(atlas.remove(key)).toBe(model.delete(key));
        else if (action === 'get') {
          expect(atlas.get(key)).toBe(model.get(key)?.entry);
          inFrame?.add(key);
        } else if (action === 'upload') {
          const { pages, table } = upload();
          for (const { image, index } of model.values()) {
            const [x, y, width, height, page] = table.subarray(index * 8);
            expect(sameBytes(cropImage(pages[page][0], { x, y, width, height }), image)).toBe(true);
          }
        } else atlas[action]();
        if (action === 'beginFrame') inFrame = new Set();

        atlas.check();
        expect(atlas.size).toBe(model.size);
        if (before.places.some(([entry, place]) => placeOf(entry) !== place)) {
          expect(atlas.version).toBeGreaterThan(before.version);
        }
      }
      expect(atlas.pageCount).toBeLessThanOrEqual(options.maxPages);
      expect(atlas.width).toBeLessThanOrEqual(options.maxWidth);
    }),
    { numRuns: 60 },
  );
  expect(Math.min(seen.full, seen.evicted)).toBeGreaterThan(50);
});

test('grows to its largest size, then adds pages, and then says that it is full', () => {
  const atlas = bare({ width: 16, height: 16, maxWidth: 32, maxHeight: 32, maxPages: 2 });
  const shapes = Array.from({ length: 8 }, (_, key) => {
    atlas.add(key, pattern(16, 16));
    return `${atlas.width}×${atlas.height}×${atlas.pageCount}`;
  });
  expect(shapes).toEqual(['16×16×1', '32×16×1', '32×32×1', '32×32×1', ...Array(4).fill('32×32×2')]);
  expect(() => atlas.add('ninth', pattern(16, 16))).toThrow(errorWith('limit-exceeded', /full.*"ninth" of 16×16/));
  expect(() => atlas.add(0, pattern(17, 17))).toThrow(/full/);
  expect(atlas.get(0)).toMatchObject({ width: 16, index: 1 });
  expect(atlas.uv(3)).toEqual({ left: 0.5, top: 0.5, right: 1, bottom: 1 });
  atlas.clear();
  expect([atlas.size, atlas.pageCount, atlas.get(0)]).toEqual([0, 1, undefined]);
});

test('reuses freed space, sends only the newcomer, and leaves a stale handle showing nothing', () => {
  const atlas = new LiveAtlas({ width: 64, height: 16, mipLevels: 2, border: 'inset' });
  const [, second] = ['a', 'b', 'c', 'd'].map((key) => atlas.add(key, pattern(16, 16)));
  atlas.remove('b');
  const { version } = atlas;
  const { revision } = atlas.changesSince();
  expect(atlas.changesSince(revision)).toBeUndefined();
  atlas.add('e', pattern(16, 16));
  expect(atlas.changesSince(revision)).toMatchObject({
    isResized: false,
    patches: [
      { page: 0, level: 0, x: 16, y: 0, width: 16, height: 16 },
      { page: 0, level: 1, x: 8, y: 0, width: 8, height: 8 },
    ],
  });
  expect([atlas.version, second.index, second.page]).toEqual([version, 0, -1]);
});

test.each([
  [0.4, 64],
  [0.6, 128],
])('with half of it holes and a threshold of %d, a wide image leaves it %d wide', (maxFragmentation, width) => {
  const atlas = bare({ width: 64, height: 8, maxHeight: 8, maxFragmentation });
  for (let key = 0; key < 8; key++) atlas.add(key, pattern(8, 8));
  for (let key = 0; key < 8; key += 2) atlas.remove(key);
  expect(atlas.fragmentation).toBe(0.5);
  atlas.add('wide', pattern(32, 8));
  expect(atlas.width).toBe(width);
});

test('a small image keeps off the shelf of a tall one, unless there is nowhere else', () => {
  const pages = [1, 2].map((maxPages) => {
    const atlas = bare({ maxWidth: 32, maxHeight: 32, maxPages });
    atlas.add('tall', pattern(8, 32));
    return atlas.add('small', pattern(8, 4)).page;
  });
  expect(pages).toEqual([0, 1]);
});

test('evicts what was used longest ago, but nothing of this frame', () => {
  const atlas = bare({ maxWidth: 24, maxHeight: 8, maxPages: 1, evict: true });
  const evicted = [];
  atlas.on('evict', (key) => evicted.push(key));
  for (const key of 'abc') atlas.add(key, pattern(8, 8));
  atlas.get('a');
  atlas.has('b');
  for (const key of 'de') atlas.add(key, pattern(8, 8));
  atlas.beginFrame();
  for (const key of 'ad') atlas.get(key);
  atlas.add('f', pattern(8, 8));
  expect(evicted).toEqual(['b', 'c', 'e']);
  expect(() => atlas.add('g', pattern(8, 8))).toThrow(/full/);
});

test('gives back the pages that a busy frame took', () => {
  const atlas = bare({ maxWidth: 16, maxHeight: 16, preferredPages: 1, evict: true });
  atlas.beginFrame();
  for (let key = 0; key < 20; key++) atlas.add(key, pattern(8, 8));
  expect(atlas.pageCount).toBe(5);
  for (let frame = 0; frame < 130; frame++) {
    atlas.beginFrame();
    atlas.get(19);
  }
  expect([atlas.pageCount, atlas.size, atlas.has(19)]).toEqual([1, 1, true]);
});

test.each([
  ['clamp', [1, 1, 1, 2, 3, 4, 4, 4]],
  ['repeat', [3, 4, 1, 2, 3, 4, 1, 2]],
  ['mirror', [2, 1, 1, 2, 3, 4, 4, 3]],
])('the border of an entry that wraps by %s continues it', (wrap, reds) => {
  const atlas = new LiveAtlas({ width: 8, height: 8, mipLevels: 2, wrap });
  const data = new Uint8ClampedArray([1, 2, 3, 4].flatMap((red) => [red, 0, 0, 255]));
  expect(atlas.add('row', { width: 4, height: 1, data })).toMatchObject({ x: 2, y: 2 });
  expect([...pixelsOf(atlas.pagePixels(0)).subarray(0, 8)].map((pixel) => pixel & 255)).toEqual(reds);
});

test('multiplies every colour by every alpha exactly, and averages fours for a mipmap', () => {
  const pixels = Array.from({ length: 65_536 }, (_, at) => [at & 255, 255 - (at & 255), (at * 7) & 255, at >> 8]);
  // Bytes that do not start on a whole pixel of their buffer.
  const data = Uint8Array.from([0, ...pixels.flat()]).subarray(1);
  const atlas = bare({ mipLevels: 2 });
  atlas.add('all', { width: 256, height: 256, data });
  const full = Uint8Array.from(data, (value, at) => (at % 4 === 3 ? value : Math.round((value * data[at | 3]) / 255)));
  const half = Uint8Array.from({ length: 65_536 }, (_, at) => {
    const first = (at >> 9) * 2048 + ((at >> 2) & 127) * 8 + (at & 3);
    return Math.round((full[first] + full[first + 4] + full[first + 1024] + full[first + 1028]) / 4);
  });
  expect(sameBytes(atlas.pagePixels(0), { data: full })).toBe(true);
  expect(sameBytes(atlas.pagePixels(0, 1), { data: half })).toBe(true);
});

test.each([
  ['loop', 'bcabcab'],
  ['bounce', 'cbabcba'],
  ['once', 'abccccc'],
])('an animation that plays as %s shows its frames in turn', (playback, expected) => {
  const atlas = bare();
  const letters = Object.fromEntries([...'abc'].map((key) => [atlas.add(key, pattern(4, 4)).x, key]));
  const animation = atlas.animate([...'abc'], { rate: 10, playback });
  const { index } = animation;
  const shown = Array.from({ length: 7 }, (_, step) => {
    atlas.beginFrame(1050 + step * 100);
    return letters[atlas.changesSince().table.data[index * 8]];
  });
  expect(shown.join('')).toBe(expected);
  animation.dispose();
  animation.dispose();
  expect([animation.index, ...[...'de'].map((key) => atlas.add(key, pattern(1, 1)).index)]).toEqual([0, 4, 5]);
});

test('draws its layout, with the keys', () => {
  const atlas = new LiveAtlas();
  atlas.add('<pin>', pattern(10, 20));
  expect(atlas.toSvg()).toMatch(/<rect x="8" y="8" width="10" height="20"[^>]*><title>&lt;pin&gt;</);
});

test('the allocator catches a rectangle that is freed twice, even if another has taken its place', () => {
  const allocator = new ShelfAllocator(8, 8);
  const first = allocator.allocate(8, 8);
  allocator.free(first);
  expect(allocator.allocate(8, 8)).toEqual(first);
  expect(() => allocator.free(first)).toThrow(/was freed/);
});

test.each([
  [() => new LiveAtlas({ width: 0 }), /width must be a whole number/],
  [() => new LiveAtlas({ width: 512, maxWidth: 256 }), /width must be .* to 256, not 512/],
  [() => new LiveAtlas({ maxFragmentation: 2 }), /maxFragmentation/],
  [() => new LiveAtlas({ wrap: 'tile' }), /wrap must be one of clamp, repeat, mirror, not "tile"/],
  [() => new LiveAtlas().add('a', 'pin.png'), /An image is an ImageData/],
  [() => new LiveAtlas().add('a', { width: 2, height: 2, data: new Uint8Array(12) }), /16 bytes of RGBA, not 12/],
  [() => new LiveAtlas().add('a', pattern(2040, 1)), /A page holds 2032×2032, not "a" of 2040×1/],
  [() => new LiveAtlas().animate(['a'], { rate: 5 }), /frame a is not in the atlas/],
  [() => new LiveAtlas().animate(['a'], { rate: 0 }), /rate must be a positive number/],
  [() => new LiveAtlas().pagePixels(1), /page must be/],
])('says what is wrong with bad input: %#', (call, message) => {
  expect(call).toThrow(errorWith(expect.any(String), message));
});
