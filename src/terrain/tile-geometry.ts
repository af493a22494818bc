import type { Globe } from '../geo/globe.ts';
import { longitudeNear, type Position, placeIn, type Sector, sectorContains, wrapLongitude } from '../geo/sector.ts';
import type { Box } from '../math/box.ts';
import { type Intersection, intersectionAt, type Ray, triangleDistance } from '../math/ray.ts';
import { addScaled, distance, pointAt, scale, subtract, type Vec3 } from '../math/vector.ts';
import { forCellsNear } from './cells-near.ts';
import { CELLS, SIDE, type TileMesh } from './tile-mesh.ts';

/** The triangles that are drawn for one tile of terrain. Vertices run in rows from the north-west. */
export class TileGeometry {
  /** The index of a root tile, then the child that is taken at each level. */
  readonly id: string;
  readonly level: number;
  /** Its longitudes may run on past 180. */
  readonly sector: Sector;
  /** Holds the tile at this and every finer level of detail. */
  readonly extent: Box;
  /** In metres, before exaggeration. */
  readonly minHeight: number;
  readonly maxHeight: number;
  /** @internal */
  readonly mesh: TileMesh;
  readonly #globe: Globe;

  /** @internal */
  constructor(tile: { id: string; level: number; sector: Sector }, globe: Globe, mesh: TileMesh) {
    this.id = tile.id;
    this.level = tile.level;
    this.sector = tile.sector;
    this.extent = mesh.extent;
    this.minHeight = mesh.minHeight;
    this.maxHeight = mesh.maxHeight;
    this.mesh = mesh;
    this.#globe = globe;
  }

  /** The point on the triangles at a place, raised by its `height`; undefined outside the tile. */
  surfacePoint(position: Position): Vec3 | undefined {
    const { sector } = this;
    if (!sectorContains(sector, position.lat, position.lon)) return undefined;
    const x = ((longitudeNear(sector, position.lon) - sector.west) / (sector.east - sector.west)) * CELLS;
    const y = ((sector.north - position.lat) / (sector.north - sector.south)) * CELLS;
    const [column, row] = [Math.min(Math.floor(x), CELLS - 1), Math.min(Math.floor(y), CELLS - 1)];
    const [across, down] = [x - column, y - row];
    const [northWest, northEast, southWest, southEast] = this.#corners(row * SIDE + column);
    const point =
      across + down <= 1
        ? blend(northWest, northEast, southWest, across, down)
        : blend(southEast, southWest, northEast, 1 - across, 1 - down);
    return Number.isNaN(point[0]) ? undefined : addScaled(point, this.#globe.normal(position), position.height ?? 0);
  }

  /** Every point where a ray meets the triangles, nearest first. */
  intersect(ray: Ray): Intersection[] {
    const { longestCell } = this.mesh;
    const distances: number[] = [];
    forCellsNear(this.mesh, { origin: ray.origin, direction: ray.direction, margin: 0, slope: 0 }, (column, row) => {
      const [northWest, northEast, southWest, southEast] = this.#corners(row * SIDE + column);
      distances.push(
        triangleDistance(ray, northWest, southWest, northEast),
        triangleDistance(ray, southEast, northEast, southWest),
      );
    });
    const hits = distances
      .filter((along) => along >= 0)
      .sort((a, b) => a - b)
      .map((along) => intersectionAt(ray, along));
    // A ray through an edge meets both triangles there.
    return hits.filter((hit, index) => index === 0 || distance(hit.point, hits[index - 1].point) > longestCell * 1e-6);
  }

  /** The contour at a height before exaggeration: one segment for each triangle that it crosses. */
  intersectHeight(height: number): [Vec3, Vec3][] {
    const { points, heights } = this.mesh;
    const segments: [Vec3, Vec3][] = [];
    const cross = (triangle: number[]) => {
      const [from, to] = triangle.flatMap((a, corner) => {
        const b = triangle[(corner + 1) % 3];
        if (heights[a] >= height === heights[b] >= height) return [];
        const start = pointAt(points, a);
        return [
          addScaled(start, subtract(pointAt(points, b), start), (height - heights[a]) / (heights[b] - heights[a])),
        ];
      });
      if (from && distance(from, to) > 0) segments.push([from, to]);
    };
    forEachCell((index) => {
      cross([index, index + SIDE, index + 1]);
      cross([index + SIDE + 1, index + 1, index + SIDE]);
    });
    return segments;
  }

  /** Two numbers for each vertex, from a function of its place. */
  textureCoordinates(compute: (lat: number, lon: number) => readonly [u: number, v: number]): Float64Array {
    const coordinates = new Float64Array(SIDE * SIDE * 2);
    for (let index = 0; index < SIDE * SIDE; index++) {
      const { lat, lon } = placeIn(this.sector, (index % SIDE) / CELLS, Math.floor(index / SIDE) / CELLS);
      coordinates.set(compute(lat, wrapLongitude(lon)), index * 2);
    }
    return coordinates;
  }

  #corners(index: number): Vec3[] {
    return [index, index + 1, index + SIDE, index + SIDE + 1].map((corner) => pointAt(this.mesh.points, corner));
  }
}

/** Calls back with each cell's north-west vertex. */
function forEachCell(visit: (index: number) => void): void {
  for (let row = 0; row < CELLS; row++) for (let column = 0; column < CELLS; column++) visit(row * SIDE + column);
}

function blend(corner: Vec3, a: Vec3, b: Vec3, towardsA: number, towardsB: number): Vec3 {
  return addScaled(addScaled(scale(corner, 1 - towardsA - towardsB), a, towardsA), b, towardsB);
}
