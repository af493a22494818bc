import { loadCrs, WGS84_DEGREES } from '../../geo/crs/crs.ts';
import { METRES_PER_DEGREE, type Position, type Sector } from '../../geo/sector.ts';
import { Georeference } from '../../raster/georeference.ts';
import type { Level } from '../../raster/raster.ts';
import { levelFor } from '../../raster/resample/resample.ts';
import type { ElevationModel } from '../elevation-model.ts';
import { finestGrid } from '../finest-grid.ts';
import { Lattice } from './lattice.ts';

/**
 * One raster is worked on in its own pixels. Several are sampled on the grid of the finest, continued past its edges,
 * so that it and the tiles that line up with it are still read unchanged.
 */
export async function latticeFor(model: ElevationModel, sector: Sector, resolution = 0): Promise<Lattice> {
  const grid = await finestGrid(model, sector);
  if (!grid) return latticeInDegrees(model, Math.max(resolution, model.bestResolution(sector)));

  const { georeference, raster, isAlone } = grid;
  const name = raster?.info.crsName ?? '';
  const crs = /^EPSG:\d+$/i.test(name) ? name.toUpperCase() : georeference.crs.definition;
  if (raster && isAlone) {
    const level = levelFor(raster.info.levels, resolution / raster.info.resolution);
    return new Lattice(coarsen(georeference, raster.info.levels[level]), crs, { raster, level });
  }
  const scale = Math.max(1, Math.floor(resolution / model.bestResolution(sector)));
  const [width, height] = [georeference.width / scale, georeference.height / scale];
  return new Lattice(coarsen(georeference, { width, height, scaleX: scale, scaleY: scale }), crs, { model });
}

function coarsen(
  georeference: Georeference,
  { width, height, scaleX, scaleY }: Omit<Level, 'chunkWidth'>,
): Georeference {
  if (scaleX === 1 && scaleY === 1) return georeference;
  const [x, across, shearX, y, shearY, down] = georeference.transform;
  const transform = [x, across * scaleX, shearX * scaleY, y, shearY * scaleX, down * scaleY] as const;
  return new Georeference(georeference.crs, transform, width, height);
}

/** Reaches everywhere, with nodes about `spacing` metres apart along a meridian. */
export async function latticeInDegrees(model: ElevationModel, spacing: number): Promise<Lattice> {
  const rows = Math.max(180, Math.ceil((180 * METRES_PER_DEGREE) / spacing));
  const transform = [-180, 180 / rows, 0, 90, 0, -180 / rows] as const;
  const georeference = new Georeference(await loadCrs(WGS84_DEGREES), transform, 2 * rows, rows);
  return new Lattice(georeference, WGS84_DEGREES, { model });
}

/** Azimuthal equidistant: every line from node 0, 0 is straight and true to scale, however long and even at a pole. */
export async function latticeAround(model: ElevationModel, { lat, lon }: Position, spacing: number): Promise<Lattice> {
  const crs = `+proj=aeqd +lat_0=${lat} +lon_0=${lon} +x_0=0 +y_0=0 +datum=WGS84 +units=m +no_defs`;
  const transform = [-spacing / 2, spacing, 0, spacing / 2, 0, -spacing] as const;
  return new Lattice(new Georeference(await loadCrs(crs), transform, 1, 1), crs, { model });
}
