import { cutPolygon } from '../../math/cut-polygon.ts';
import { BrokenMesh } from '../geometry.ts';

/**
 * Cuts a flat polygon in space into triangles that wind as it does. `points` has x, y and z for the outline and then
 * for each hole, and `holes` the index of each hole's first point.
 */
export function triangulate(points: readonly number[], holes: readonly number[] = []): number[] {
  const count = points.length / 3;
  const outline = holes[0] ?? count;
  const at = (point: number, axis: number) => points[3 * point + (axis % 3)] - points[axis % 3];
  /** Twice the area of a triangle, as seen along an axis. */
  const area = (a: number, b: number, c: number, axis: number) =>
    (at(b, axis + 1) - at(a, axis + 1)) * (at(c, axis + 2) - at(a, axis + 2)) -
    (at(b, axis + 2) - at(a, axis + 2)) * (at(c, axis + 1) - at(a, axis + 1));
  const normal = [0, 0, 0];
  for (let point = 2; point < outline; point++)
    for (const axis of [0, 1, 2]) normal[axis] += area(0, point - 1, point, axis);
  const sizes = normal.map(Math.abs);
  const axis = Math.max(0, sizes.indexOf(Math.max(...sizes)));
  const facesBack = (a: number, b: number, c: number) => area(a, b, c, axis) * normal[axis] < 0;

  // A quad is seldom quite flat, and modelling tools expect it to fold along the diagonal from its second corner.
  if (count === 4 && holes.length === 0)
    return facesBack(0, 1, 3) || facesBack(1, 2, 3) ? [0, 1, 2, 0, 2, 3] : [0, 1, 3, 1, 2, 3];
  const flat = Array.from({ length: 2 * count }, (_, index) => at(index >> 1, axis + 1 + (index % 2)));
  const triangles = flat.every(Number.isFinite) ? cutPolygon(flat, holes, 2) : [0, 1, 2];
  if (!triangles) throw new BrokenMesh('the edges of one of its polygons cross or cover each other too often');
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = triangles.slice(first, first + 3);
    if (facesBack(a, b, c)) [triangles[first + 1], triangles[first + 2]] = [c, b];
  }
  return triangles;
}
