import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { findFiles } from '../../src/io/file-set.ts';
import { openRasters } from '../../src/raster/open-raster.ts';

export const sourcesOf = (files) =>
  Object.entries(files).map(([name, data]) => ({ name, data: Buffer.from(data as string) }));

/** With a fixed date, so that a case is the same on every run. */
export const zipOf = (files, level: 0 | 6 = 6) =>
  zipSync(Object.fromEntries(sourcesOf(files).map(({ name, data }) => [name, data])), {
    level,
    mtime: '2020-01-01T12:00',
  });

/** Opens rasters, and reads of each what a viewer would: its whole extent, and some of its finest pixels. */
export async function readRasters(sources, options = {}) {
  const found = await findFiles(sources);
  const { rasters, errors } = await openRasters(
    found.groups.flatMap(({ sets }) => sets),
    options,
  );
  try {
    for (const raster of rasters) {
      await raster.resample({ sector: raster.info.bounds, columns: 8, rows: 8 });
      await raster.readWindow(0, { x: 0, y: 0, width: 32, height: 32 });
    }
  } finally {
    for (const raster of rasters) raster.dispose();
  }
  for (const error of [...found.errors, ...errors]) throw error;
}

/** For a reader that takes only a path. */
export function fromDisk(content, readFile) {
  const folder = mkdtempSync(join(tmpdir(), 'terrella-fuzz-'));
  try {
    writeFileSync(join(folder, 'file'), content);
    return readFile(join(folder, 'file'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
