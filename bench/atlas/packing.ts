import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MaxRectsPacker } from 'maxrects-packer/dist/maxrects-packer.mjs';
import potpack from 'potpack';
import { packRects } from '../../dist/node/atlas/packing/pack-rects.js';
import type { Size } from '../../src/math/rect.ts';
import type { Row } from '../row.ts';

/** The occupancy of maxrects-packer when page sizes and options are searched, which takes up to a minute a list. */
const SEARCHED_MAXRECTS = { 'wesnoth-halo': 97.85, lincity: 97.97, pingus: 98.23, supertux: 98.05 };
const PAGE_LIMITS = [512, 1024, 2048];
const corpusFolder = process.env.TERRELLA_CORPUS ?? join(import.meta.dirname, '../../../shared/data');

const areaOf = (sizes: Size[]) => sizes.reduce((sum, { width, height }) => sum + width * height, 0);

function measure(sizes: Size[], pack: (sizes: Size[]) => Size[]) {
  const start = process.cpuUsage();
  const pages = pack(sizes);
  const { user, system } = process.cpuUsage(start);
  return { pages, occupancy: (100 * areaOf(sizes)) / areaOf(pages), milliseconds: (user + system) / 1000 };
}

function withPotpack(sizes: Size[]): Size[] {
  const { w, h } = potpack(sizes.map(({ width, height }) => ({ w: width, h: height })));
  return [{ width: w, height: h }];
}

function withMaxRects(sizes: Size[], side: number): Size[] {
  const packer = new MaxRectsPacker(side, side, 0, { smart: true, pot: false });
  packer.addArray(sizes.map((size) => ({ ...size })));
  return packer.bins;
}

function listRows(name: string, searched: number): Row[] {
  const list: { sizes: number[][] } = JSON.parse(readFileSync(`${corpusFolder}/packing/${name}.json`, 'utf8'));
  const sizes = list.sizes.map(([width, height]) => ({ width, height }));
  const ours = measure(sizes, () => packRects(sizes).pages);
  const pot = measure(sizes, withPotpack);
  // It packs best under a limit that barely holds the list.
  const maxRects = measure(sizes, () => withMaxRects(sizes, Math.ceil(1.03 * Math.sqrt(areaOf(sizes)))));
  const peers = { potpack: pot.occupancy, 'maxrects-packer': maxRects.occupancy, 'searched (recorded)': searched };
  const floor = sizes.length >= 2000 ? 99 : 0;
  const label = `${name}, ${sizes.length.toLocaleString('en')} sprites`;

  return [
    {
      case: label,
      metric: 'occupancy',
      unit: '%',
      terrella: ours.occupancy,
      peers,
      target: {
        text: floor ? 'above every peer and 99%' : 'above every peer',
        met: ours.occupancy > Math.max(floor, ...Object.values(peers)),
      },
    },
    {
      case: label,
      metric: 'CPU time',
      unit: 'ms',
      terrella: ours.milliseconds,
      peers: { potpack: pot.milliseconds, 'maxrects-packer': maxRects.milliseconds },
      target: { text: 'half a second', met: ours.milliseconds <= 500 },
    },
    ...PAGE_LIMITS.map((side) => {
      const terrella = packRects(sizes, { maxWidth: side, maxHeight: side }).pages.length;
      const theirs = withMaxRects(sizes, side).length;
      const target = { text: 'no more', met: terrella <= theirs };
      return {
        case: label,
        metric: `pages of ${side}`,
        unit: '',
        terrella,
        peers: { 'maxrects-packer': theirs },
        target,
      };
    }),
  ];
}

/** From 4 to 128 pixels a side. */
export function randomSizes(length: number): Size[] {
  let state = 1;
  const side = () => {
    state = (state * 48271) % 2147483647;
    return 4 + (state % 125);
  };
  return Array.from({ length }, () => ({ width: side(), height: side() }));
}

/** maxrects-packer is left out: its time grows with about the square of the count. */
function largeListRows(): Row[] {
  const sizes = randomSizes(100_000);
  const ours = measure(sizes, () => packRects(sizes).pages);
  const pot = measure(sizes, withPotpack);
  const label = '100,000 random rectangles';
  return [
    { case: label, metric: 'occupancy', unit: '%', terrella: ours.occupancy, peers: { potpack: pot.occupancy } },
    {
      case: label,
      metric: 'CPU time',
      unit: 'ms',
      terrella: ours.milliseconds,
      peers: { potpack: pot.milliseconds },
      target: { text: 'under 3 s', met: ours.milliseconds < 3000 },
    },
  ];
}

export async function run(): Promise<Row[]> {
  const rows = Object.entries(SEARCHED_MAXRECTS).flatMap(([name, searched]) => listRows(name, searched));
  const occupancies = rows.filter((row) => row.metric === 'occupancy');
  const mean = occupancies.reduce((sum, row) => sum + row.terrella, 0) / occupancies.length;
  const target = { text: 'at least 98.5%', met: mean >= 98.5 };
  return [
    ...rows,
    { case: 'all lists', metric: 'mean occupancy', unit: '%', terrella: mean, target },
    ...largeListRows(),
  ];
}
