import { TextureInfo } from '@gltf-transform/core';
import { type WrapMode, wrapIndex } from '../../../atlas/extrude.ts';
import { createImage, pixelsOf, type RgbaImage } from '../../../atlas/image.ts';
import { forEachConcurrently } from '../../../io/concurrency.ts';
import type { Rect, Size } from '../../../math/rect.ts';
import { groupBy, sumOf } from '../../collections.ts';
import type { Picture } from '../picture.ts';
import { type SlotRule, scalingTable } from './factors.ts';

/** One slot of one material, as it goes onto a page. */
export interface Stroke {
  rule: SlotRule;
  area: Rect;
  /** The material's factors over those of the merged material, for each channel that is painted. */
  ratios: number[];
  /** Without one, the slot's neutral pixel is painted. */
  source?: {
    picture: Picture;
    /** Where the area's corner lies in the plane that the picture fills at this resolution. */
    x: number;
    y: number;
    resolution: Size;
    wraps: [across: number, down: number];
    isPixelated: boolean;
  };
}

const { CLAMP_TO_EDGE, MIRRORED_REPEAT } = TextureInfo.WrapMode;
const wrapModeOf = (code: number): WrapMode =>
  code === CLAMP_TO_EDGE ? 'clamp' : code === MIRRORED_REPEAT ? 'mirror' : 'repeat';

/** For each pixel along one side, the two of the picture that a sampler would mix. At its own size that is one. */
function tapsAlong(start: number, length: number, scale: number, side: number, wrap: number, isPixelated: boolean) {
  return Array.from({ length }, (_, at) => {
    const exact = (start + at + 0.5) * scale - 0.5;
    const first = isPixelated ? Math.round(exact) : Math.floor(exact);
    const [before, after] = [first, first + 1].map((index) => wrapIndex(index, side, wrapModeOf(wrap)));
    return { before, after, share: isPixelated ? 0 : exact - first };
  });
}

function paintStroke(page: RgbaImage, { rule, area, ratios, source }: Stroke, image?: RgbaImage): void {
  const { width, height, data } = image ?? { width: 1, height: 1, data: rule.neutral };
  const { x = 0, y = 0, resolution = { width, height }, wraps = [0, 0], isPixelated = true } = source ?? {};
  const columns = tapsAlong(x, area.width, width / resolution.width, width, wraps[0], isPixelated);
  const rows = tapsAlong(y, area.height, height / resolution.height, height, wraps[1], isPixelated);
  for (const [index, ratio] of ratios.entries()) {
    const channel = rule.channels[index];
    const table = scalingTable(rule, channel, ratio);
    for (const [line, row] of rows.entries()) {
      const upper = 4 * row.before * width + channel;
      const lower = 4 * row.after * width + channel;
      let target = 4 * ((area.y + line) * page.width + area.x) + channel;
      for (const { before, after, share } of columns) {
        const above = data[upper + 4 * before] * (1 - share) + data[upper + 4 * after] * share;
        const below = data[lower + 4 * before] * (1 - share) + data[lower + 4 * after] * share;
        page.data[target] = table[Math.round(above + (below - above) * row.share)];
        target += 4;
      }
    }
  }
}

/** The smallest mipmaps mix in the space between tiles, so it had better be like them than black. */
function fillGaps(page: RgbaImage, areas: Rect[]): void {
  const painted = new Uint8Array(page.width * page.height);
  for (const { x, y, width, height } of areas) {
    for (let row = y; row < y + height; row++) painted.fill(1, row * page.width + x, row * page.width + x + width);
  }
  const middles = areas.map(({ x, y, width, height }) => (y + (height >> 1)) * page.width + x + (width >> 1));
  const mean = createImage(1, 1);
  for (let channel = 0; channel < 4; channel++) {
    mean.data[channel] = Math.round(sumOf(middles, (at) => page.data[4 * at + channel]) / middles.length);
  }
  const [pixels, [filler]] = [pixelsOf(page), pixelsOf(mean)];
  for (let at = 0; at < pixels.length; at++) if (!painted[at]) pixels[at] = filler;
}

export async function paintPage({ width, height }: Size, strokes: Stroke[]): Promise<RgbaImage> {
  const page = createImage(width, height);
  page.data.fill(255);
  const byPicture = groupBy(strokes, ({ source }) => source?.picture);
  await forEachConcurrently(byPicture, 4, async (sharing) => {
    const image = await sharing[0].source?.picture.pixels();
    for (const stroke of sharing) paintStroke(page, stroke, image);
  });
  fillGaps(
    page,
    strokes.map(({ area }) => area),
  );
  return page;
}
