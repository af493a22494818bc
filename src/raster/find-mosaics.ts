import type { LocalRaster } from './local-raster.ts';
import type { RasterInfo, Window } from './raster.ts';
import { areaOf, extentOf, sharedArea } from './windows.ts';

/** Fewer images than this stay apart, each a layer of its own. Fewer elevation files join only where they touch. */
export const FEWEST_MEMBERS = 9;
/** How far off the common grid a file may lie, in pixels. */
const MISALIGNMENT = 0.02;

/** A file, and where it lies on the common grid. */
export interface Member extends Window {
  raster: LocalRaster;
}

/** Finds the files that are tiles of one survey: alike, on one grid, and side by side. Each keeps their order. */
export function findMosaics(rasters: readonly LocalRaster[]): Member[][] {
  const families: Member[][] = [];
  for (const raster of rasters.filter(({ info }) => !info.isLazy)) {
    const joins = families.some((family) => {
      const window = placeOnGrid(raster, family[0].raster.info);
      if (!window || family.some((member) => sharedArea(member, window) > Math.min(areaOf(member), areaOf(window)) / 2))
        return false;
      return family.push({ raster, ...window });
    });
    const own = !joins && placeOnGrid(raster, raster.info);
    if (own) families.push([{ raster, ...own }]);
  }
  return families.map(onNearestTurn).flatMap((family) => {
    if (family.length >= FEWEST_MEMBERS) return [family];
    return family[0].raster.info.kind === 'elevation' ? clustersOf(family).filter(({ length }) => length > 1) : [];
  });
}

function placeOnGrid({ info }: LocalRaster, grid: RasterInfo): Window | undefined {
  const [left, across, shearX, top, shearY, down] = info.transform;
  const { width, height } = info.levels[0];
  const [x, y] = [(left - grid.transform[0]) / grid.transform[1], (top - grid.transform[3]) / grid.transform[5]];
  const errors = [
    x - Math.round(x),
    y - Math.round(y),
    width * (across / grid.transform[1] - 1),
    height * (down / grid.transform[5] - 1),
  ];
  const fits =
    info.kind === grid.kind &&
    info.crs === grid.crs &&
    !shearX &&
    !shearY &&
    errors.every((error) => Math.abs(error) < MISALIGNMENT);
  return fits ? { x: Math.round(x), y: Math.round(y), width, height } : undefined;
}

/** Cuts the globe at the widest gap between the files, so that those on both sides of 180° lie together. */
function onNearestTurn(family: Member[]): Member[] {
  const { columnsPerTurn } = family[0].raster;
  const turn = Math.round(columnsPerTurn);
  if (!(Math.abs(columnsPerTurn - turn) < MISALIGNMENT)) return family;
  const { x: left, width } = extentOf(family);
  let [cut, widest, reached] = [left, Math.max(0, turn - width), left];
  for (const member of family.toSorted((a, b) => a.x - b.x)) {
    if (member.x - reached > widest) [cut, widest] = [member.x, member.x - reached];
    reached = Math.max(reached, member.x + member.width);
  }
  return family.map((member) => (member.x < cut ? { ...member, x: member.x + turn } : member));
}

/** The groups of files that touch, if only at a corner. */
function clustersOf(family: Member[]): Member[][] {
  let clusters: Member[][] = [];
  for (const member of family) {
    const touched = clusters.filter((cluster) => cluster.some((other) => sharedArea(member, other, 1) > 0));
    const joined = new Set([member, ...touched.flat()]);
    clusters = [...clusters.filter((cluster) => !touched.includes(cluster)), family.filter((each) => joined.has(each))];
  }
  return clusters;
}
