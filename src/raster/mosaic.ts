import { forEachConcurrently } from '../io/concurrency.ts';
import type { LoadOptions } from '../io/load-cache.ts';
import { clamp } from '../math/scalar.ts';
import { FEWEST_MEMBERS, type Member } from './find-mosaics.ts';
import { mergeHeights, SCANNED_PIXELS, uniformHeights } from './height-ranges.ts';
import type { LocalRaster } from './local-raster.ts';
import { blankPixels, type HeightRanges, type Pixels } from './raster.ts';
import type { RasterReader, StoredLevel } from './reader.ts';
import { levelFor } from './resample/resample.ts';
import { areaOf, extentOf, sharedArea } from './windows.ts';

const CHUNK = 256;
const SAMPLED_MEMBERS = 6;
const MOST_SCANNED_MEMBERS = 64;
/** What one terrain tile may read before it counts as costly. */
const AFFORDABLE = { files: 16, pixels: 2 ** 28 };

/** Whether its files are read as each would be by itself: they are few, or together no larger than one that is scanned. */
export function isReadOnOpening(family: readonly Member[]): boolean {
  if (family[0].raster.info.kind !== 'elevation' || family.length > MOST_SCANNED_MEMBERS) return false;
  return family.length < FEWEST_MEMBERS || areaOf(extentOf(family)) <= SCANNED_PIXELS;
}

/** The spacing, in pixels, from which a tile of 256 samples a side reads more than is affordable. */
function costlyScaleOf(members: readonly Member[]): number {
  const area = members.reduce((sum, member) => sum + areaOf(member), 0) / members.length;
  // However large the files are, a tile must be able to reach one and its neighbours.
  const files = clamp(AFFORDABLE.pixels / area, 9, AFFORDABLE.files);
  return members.length <= files ? Number.POSITIVE_INFINITY : Math.sqrt(files * area) / CHUNK;
}

/** Files as one raster, with no seams. In a large one, each is read only when a view or a question reaches it. */
export function mosaicReader(family: readonly Member[]): RasterReader {
  const first = family[0].raster.info;
  const { x: left, y: top, width, height } = extentOf(family);
  const members = family.map((member) => ({ ...member, x: member.x - left, y: member.y - top }));
  const rasters = members.map(({ raster }) => raster);
  const isLazy = !isReadOnOpening(family);

  const levelAt = (scale: number): StoredLevel => {
    const inChunk = (column: number, row: number) => {
      const span = CHUNK * scale;
      return members.filter(
        (member) => sharedArea(member, { x: column * span, y: row * span, width: span, height: span }) > 0,
      );
    };
    return {
      width: Math.ceil(width / scale),
      height: Math.ceil(height / scale),
      scale,
      chunkWidth: CHUNK,
      chunkHeight: CHUNK,
      async readChunk(column, row, options) {
        const found = inChunk(column, row);
        if (found.length === 0) return undefined;
        const chunk = blankPixels(first.kind, CHUNK * CHUNK);
        // One at a time, so that where files overlap, the later always wins.
        for (const member of found) await paste(member, chunk, column * CHUNK, row * CHUNK, scale, options);
        return chunk;
      },
    };
  };

  const scales = Array.from(
    { length: 1 + Math.max(0, Math.ceil(Math.log2(Math.max(width, height) / CHUNK))) },
    (_, level) => 2 ** level,
  );
  const [x, across, , y, , down] = first.transform;
  return {
    format: `${members.length} files of ${first.format}`,
    kind: first.kind,
    levels: scales.map(levelAt),
    crs: first.crs,
    crsName: first.crsName,
    transform: [x - members[0].x * across, across, 0, y - members[0].y * down, 0, down],
    isCategorical: first.isCategorical,
    attribution: first.attribution,
    noData: rasters.every(({ info }) => info.noData === first.noData) ? first.noData : undefined,
    metresPerUnit: 1,
    isLazy,
    costlyScale: isLazy ? costlyScaleOf(members) : undefined,
    async measureHeights() {
      if (isLazy) return sampleHeights(rasters);
      const parts = members.flatMap(({ raster: { info }, ...window }) =>
        info.heights ? { ...window, heights: info.heights } : [],
      );
      return mergeHeights(parts, width, height);
    },
    forget() {
      for (const raster of rasters) raster.dispose();
    },
  };
}

/** Copies a member's pixels into a chunk whose first pixel is at `left` and `top` of its level. */
async function paste(
  member: Member,
  chunk: Pixels,
  left: number,
  top: number,
  scale: number,
  options: LoadOptions,
): Promise<void> {
  const { levels } = member.raster.info;
  const levelIndex = levelFor(levels, scale);
  const level = levels[levelIndex];
  /** For each pixel of the chunk that the member touches: its place in the chunk, and the member's nearest pixel. */
  const match = (start: number, origin: number, size: number, levelScale: number, levelSize: number) =>
    Array.from({ length: CHUNK }, (_, to) => ({ to, edge: (start + to) * scale - origin }))
      .filter(({ edge }) => edge + scale > 0 && edge < size)
      .map(({ to, edge }) => ({ to, from: clamp(Math.floor((edge + scale / 2) / levelScale), 0, levelSize - 1) }));
  const columns = match(left, member.x, member.width, level.scaleX, level.width);
  const rows = match(top, member.y, member.height, level.scaleY, level.height);
  const [x, y] = [columns[0].from, rows[0].from];
  const window = { x, y, width: columns[columns.length - 1].from + 1 - x, height: rows[rows.length - 1].from + 1 - y };
  const pixels = await member.raster.readWindow(levelIndex, window, options);
  const isHeights = pixels instanceof Float32Array;
  for (const row of rows) {
    for (const column of columns) {
      const value = pixels[(row.from - y) * window.width + column.from - x];
      if (isHeights ? !Number.isNaN(value) : value !== 0) chunk[row.to * CHUNK + column.to] = value;
    }
  }
}

/** From a few members, spread through the list. One that is damaged says so when it is really needed. */
async function sampleHeights(rasters: LocalRaster[]): Promise<HeightRanges> {
  let [min, max] = [Infinity, -Infinity];
  await forEachConcurrently(Array(SAMPLED_MEMBERS).keys(), 2, async (step) => {
    const raster = rasters[Math.floor(((step + 0.5) * rasters.length) / SAMPLED_MEMBERS)];
    await raster.survey().catch(() => {});
    [min, max] = [Math.min(min, raster.info.heights?.min ?? min), Math.max(max, raster.info.heights?.max ?? max)];
  });
  return uniformHeights({ min, max });
}
