import { mapConcurrently } from '../io/concurrency.ts';
import { TerrellaError } from '../io/errors.ts';
import { folderOf } from '../io/file-names.ts';
import type { FileSet } from '../io/file-set.ts';
import { findMosaics } from './find-mosaics.ts';
import { LocalRaster } from './local-raster.ts';
import { isReadOnOpening, mosaicReader } from './mosaic.ts';
import type { RasterOptions } from './raster.ts';
import { blaming, readHeader } from './read-header.ts';

interface Opened {
  rasters: LocalRaster[];
  errors: TerrellaError[];
}

/** Opens files and services on this thread, in their order. Files that are tiles of one survey become one raster. */
export async function openRasters(sets: readonly FileSet[], options: RasterOptions = {}): Promise<Opened> {
  const placed = sorted(
    await attemptEach(sets, async (set, index) => {
      const raster = await (await readHeader(set, options)).place();
      raster.info.parts = [index];
      return raster;
    }),
  );
  const { rasters, errors } = await joinAndSurvey(placed.rasters);
  return { rasters, errors: [...placed.errors, ...errors] };
}

/** Completes the opening of rasters of which only the headers have been read. */
export async function joinAndSurvey(placed: readonly LocalRaster[]): Promise<Opened> {
  const large = findMosaics(placed).filter((family) => !isReadOnOpening(family));
  const unread = new Set(large.flat().map(({ raster }) => raster));
  // The files of a small mosaic are read before they are joined, so that a damaged one spoils no other.
  const sound = sorted(await attemptEach(placed, async (raster) => (unread.has(raster) ? raster : surveyed(raster))));

  const mosaics = [...large, ...findMosaics(sound.rasters.filter((raster) => !unread.has(raster)))];
  const merged = new Set(mosaics.flatMap((family) => family.slice(1).map(({ raster }) => raster)));
  const leaders = sound.rasters.filter((raster) => !merged.has(raster));
  const { rasters, errors } = sorted(
    await attemptEach(leaders, async (first) => {
      const family = mosaics.find(([{ raster }]) => raster === first);
      if (!family) return first;
      const members = family.map(({ raster }) => raster);
      const mosaic = await LocalRaster.place(nameOfMosaic(members), mosaicReader(family), {}, new Set(), members);
      mosaic.info.parts = members.flatMap(({ info }) => info.parts ?? []);
      return surveyed(mosaic);
    }),
  );
  return { rasters, errors: [...sound.errors, ...errors] };
}

/** The result or the failure for each item, in their order. */
export function attemptEach<Item, Result>(
  items: readonly Item[],
  work: (item: Item, index: number) => Promise<Result>,
): Promise<(Result | TerrellaError)[]> {
  return mapConcurrently(items, 6, (item, index) =>
    work(item, index).catch((error) => {
      if (error instanceof TerrellaError) return error;
      throw error;
    }),
  );
}

function sorted(outcomes: (LocalRaster | TerrellaError)[]): Opened {
  return {
    rasters: outcomes.filter((outcome) => outcome instanceof LocalRaster),
    errors: outcomes.filter((outcome) => outcome instanceof TerrellaError),
  };
}

async function surveyed(raster: LocalRaster): Promise<LocalRaster> {
  await blaming(raster.info.name, () => raster.survey());
  return raster;
}

/** The folder that the files share, or else the first of them. */
function nameOfMosaic(members: LocalRaster[]): string {
  const names = members.map(({ info }) => info.name);
  let folder = names[0];
  do folder = folderOf(folder.slice(0, -1));
  while (!names.every((name) => name.startsWith(folder)));
  return folder.length > 1 ? folder.slice(0, -1) : `${names[0]} and ${names.length - 1} more`;
}
