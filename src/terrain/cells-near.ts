import type { Ray } from '../math/ray.ts';
import { normalize } from '../math/vector.ts';
import { CELLS, SIDE, type TileMesh } from './tile-mesh.ts';

/** What the difference of two large squares may be out by. */
const ROUNDING = 1e-14;

/** Around a ray: whatever is within `margin` of it, and `slope` more for each unit along it. */
export interface Beam extends Ray {
  margin: number;
  slope: number;
}

/**
 * Calls back with every cell of a mesh that may reach into a beam. A block of cells is ruled out as a ball, since none of
 * its points is more edges away from its middle than the block is wide. Blocks that the margin dwarfs come whole.
 */
export function forCellsNear(
  { points, longestCell, isWhole }: TileMesh,
  beam: Beam,
  visit: (column: number, row: number, size: number) => void,
): void {
  const { origin, margin, slope } = beam;
  const direction = normalize(beam.direction);
  const search = (column: number, row: number, size: number): void => {
    const half = size >> 1;
    const radius = size * longestCell + margin;
    // The middle of one cell is that of the diagonal which its triangles share.
    const a = ((row + half) * SIDE + column + (half || 1)) * 3;
    const b = ((row + (half || 1)) * SIDE + column + half) * 3;
    const x = (points[a] + points[b]) / 2 - origin[0];
    const y = (points[a + 1] + points[b + 1]) / 2 - origin[1];
    const z = (points[a + 2] + points[b + 2]) / 2 - origin[2];
    const along = x * direction[0] + y * direction[1] + z * direction[2];
    const reach = radius + slope * (along + radius);
    const isNear = along > -radius && x * x + y * y + z * z - along * along <= reach * reach + along * along * ROUNDING;
    // Across a tear in the map, the middle of a block says nothing of the rest.
    if (!isNear && (isWhole || size === 1)) return;
    if (size === 1 || radius < 2 * margin) visit(column, row, size);
    else
      for (let quarter = 0; quarter < 4; quarter++)
        search(column + (quarter & 1) * half, row + (quarter >> 1) * half, half);
  };
  search(0, 0, CELLS);
}
