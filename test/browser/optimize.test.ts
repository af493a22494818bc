import { basename } from 'node:path';
import { expect, it } from 'vitest';
import { threeComparer } from '../optimize/in-three.ts';
import { layered, manyParts, morphing, repeated, skinned, tiled } from '../optimize/models.ts';
import { useOptimizer } from '../optimize/run.ts';
import { useBrowser } from '../support/browser.ts';
import { scratchFolder } from '../support/files.ts';

const folder = scratchFolder();
const openPage = useBrowser({ models: folder }, { webGl: 'full' });
const optimize = useOptimizer(folder);

const PLAYING = [{ time: 0 }, { time: 0.9 }];

/** `mean` is in levels of 255, and `wrong` is the share of pixels that are more than 16 out. */
const CASES = [
  // A tile that is not a multiple of its gutter has its mipmaps out of step with the original's, which shows a little.
  { make: manyParts, views: [{ size: 512 }], calls: [200, 1], mean: 1, wrong: 0.015 },
  { make: tiled, views: [{}], calls: [9, 3], mean: 0.2, wrong: 0.001 },
  // Textures of unlike sizes are enlarged to share a layout.
  { make: layered, views: [{}], calls: [16, 5], mean: 0.8, wrong: 0.012 },
  { make: skinned, views: PLAYING, calls: [7, 3], mean: 0.1, wrong: 0.001 },
  { make: morphing, views: PLAYING, calls: [2, 3], mean: 0.1, wrong: 0.001 },
  { make: repeated, views: [{}], calls: [25, 2], mean: 0.1, wrong: 0.001 },
];

it('writes valid models that look the same in three.js, in as many calls as it says', async () => {
  const compare = await threeComparer(await openPage());
  for (const { make, views, calls, mean, wrong } of CASES) {
    const { input, output, report } = await optimize(make());
    expect.soft([report.before.drawCalls, report.drawCalls], make.name).toEqual(calls);
    const urls = [input, output].map((path) => `/models/${basename(path)}`);
    const results = await compare(urls, views);
    for (const result of results) {
      expect.soft(result.calls, make.name).toEqual(calls);
      expect.soft(result.covered, make.name).toBeGreaterThan(0.2);
      expect.soft(result.mean, make.name).toBeLessThan(mean);
      expect.soft(result.wrong, make.name).toBeLessThan(wrong);
    }
    expect.soft(new Set(results.map(({ pictures }) => pictures[1])).size, `${make.name} moves`).toBe(views.length);
  }
});
