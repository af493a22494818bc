// The files that the questions are asked of.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SAMPLE_DEM } from './paths.ts';

/** Of a viewshed that spans the DEM. */
export const RADIUS = 14_000;
/** The centre of the middle cell, in EPSG:32616. */
export const OBSERVER = { x: 746_002.5, y: 4_052_997.5, height: 30 };

export function gdal(cwd: string, line: string, input = ''): string {
  const [program, ...args] = line.split(' ').map((word) => (word === 'SAMPLE' ? SAMPLE_DEM : word));
  return execFileSync(program, args, { cwd, input, encoding: 'utf8' });
}

/** Writes raw.tif: 28 km of real terrain in UTM, as uncompressed floats. */
export function makeDem(folder: string, side: number): void {
  const grid = `-t_srs EPSG:32616 -te 732000 4039000 760000 4067000 -ts ${side} ${side}`;
  gdal(folder, `gdalwarp -q ${grid} -r cubic -ot Float32 SAMPLE raw.tif`);
}

export function observerIn(folder: string): { lat: number; lon: number; height: number } {
  const answer = gdal(folder, 'gdaltransform -s_srs EPSG:32616 -t_srs EPSG:4326', `${OBSERVER.x} ${OBSERVER.y}`);
  const [lon, lat] = answer.split(' ').map(Number);
  return { lat, lon, height: OBSERVER.height };
}

/** Writes points.csv, and gives its rows. They are scattered evenly and in no order, by two irrational numbers. */
export function writePoints(folder: string, count: number): string[] {
  const rows = Array.from({ length: count }, (_, index) => {
    const [across, up] = [(index * 0.7548776662466927) % 1, (index * 0.5698402909980532) % 1];
    return [(-84.39 + across * 0.28).toFixed(6), (36.48 + up * 0.22).toFixed(6)].join();
  });
  writeFileSync(join(folder, 'points.csv'), `lon,lat\n${rows.join('\n')}\n`);
  return rows;
}
