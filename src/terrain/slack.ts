// How much coarser than a tile's own samples the heights that it is made of may be. A coarser overview is a quarter of
// the bytes, and most tiles are drawn well under the size at which they would be split, or at a slant.
import { clamp } from '../math/scalar.ts';
import type { Airspace } from './airspace.ts';
import type { TileMesh } from './tile-mesh.ts';

/** Tiles that only stand in for finer ones take all of it. */
export const MAX_SLACK = 4;

/** `sharpFrom` is the distance from which the tile's own texels are just small enough. */
export function slackInView(
  { mesh, ground }: Airspace,
  eye: Float64Array,
  distance: number,
  sharpFrom: number,
): number {
  // Seen at a slant a sample covers less of the screen, unless it lies on a slope that faces the eye.
  const slope = ((mesh.maxHeight - mesh.minHeight) * mesh.exaggeration) / Math.max(mesh.width, mesh.height);
  const facing = Math.min(1, Math.abs(ground.riseTo(eye)) / distance + slope);
  return clamp(distance / sharpFrom / Math.sqrt(facing), 1, MAX_SLACK) || 1;
}

/**
 * From the eye to the nearest vertex within a cell of the view; infinity if there is none. Of the `planes`, which have
 * four numbers each, only those whose `bits` are set are tested.
 */
export function distanceInView(mesh: TileMesh, eye: Float64Array, planes: Float64Array, bits: number): number {
  const { points, longestCell } = mesh;
  let nearest = Number.POSITIVE_INFINITY;
  for (let vertex = 0; vertex < points.length; vertex += 3) {
    const x = points[vertex];
    const y = points[vertex + 1];
    const z = points[vertex + 2];
    const squared = (x - eye[0]) ** 2 + (y - eye[1]) ** 2 + (z - eye[2]) ** 2;
    let isNearest = squared < nearest;
    for (let bit = 1, at = 0; isNearest && bit <= bits; bit <<= 1, at += 4)
      isNearest =
        !(bits & bit) || planes[at] * x + planes[at + 1] * y + planes[at + 2] * z + planes[at + 3] > -longestCell;
    if (isNearest) nearest = squared;
  }
  return Math.sqrt(nearest);
}
