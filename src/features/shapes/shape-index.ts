import Flatbush from 'flatbush';
import { METRES_PER_DEGREE, type Sector } from '../../geo/sector.ts';
import { LruCache } from '../../io/lru-cache.ts';
import { cutPolygon } from '../../math/cut-polygon.ts';
import { nearestTurn, RADIANS } from '../../math/scalar.ts';
import { type GeometryColumns, PART } from '../columns.ts';
import { boundsOfPath, type Path, type PathKind, pathOf } from './paths.ts';

/** A line, or a polygon with its holes. */
export interface Shape {
  feature: number;
  isPolygon: boolean;
  paths: Path[];
  /** Whether its first path has gained vertices, to follow great circles or to close over a pole. */
  isSubdivided: boolean;
  /** West, south, east and north. */
  bounds: number[];
  /** Three indices for each triangle, into the vertices of all its rings. Made on first use. */
  /** Null once it has proved too tangled to cut up. */
  triangles?: number[] | null;
}

/** Short paths are made again faster than they are looked up. */
const WORTH_KEEPING = 300;

/** Finds the lines and polygons that reach into a sector. */
export class ShapeIndex {
  /** For each shape: its feature and its first part. */
  readonly #features: Uint32Array;
  readonly #parts: Uint32Array;
  readonly #tree: Flatbush | undefined;
  readonly #kept = new LruCache<number, Shape>(8e6);

  constructor(
    readonly geometry: GeometryColumns,
    readonly kind: PathKind,
  ) {
    const { firstPart, partKinds, firstVertex } = geometry;
    const [features, parts]: number[][] = [[], []];
    for (let feature = 0; feature < firstPart.length - 1; feature++) {
      for (let part = firstPart[feature]; part < firstPart[feature + 1]; part++) {
        if (
          (partKinds[part] !== PART.line && partKinds[part] !== PART.outerRing) ||
          firstVertex[part + 1] - firstVertex[part] < 2
        )
          continue;
        features.push(feature);
        parts.push(part);
      }
    }
    [this.#features, this.#parts] = [Uint32Array.from(features), Uint32Array.from(parts)];
    if (parts.length === 0) return;
    this.#tree = new Flatbush(parts.length, 16, Float32Array);
    for (let index = 0; index < parts.length; index++) {
      const [west, south, east, north] = this.#shapeAt(index).bounds;
      // Floats round by up to a few metres, which must never be inwards.
      this.#tree.add(west - 1e-4, south - 1e-4, east + 1e-4, north + 1e-4);
    }
    this.#tree.finish();
  }

  /** In the order of the features. `shift` is the whole turns, in degrees, that bring the shape into the sector. */
  *search({ west, south, east, north }: Sector): Generator<{ shape: Shape; shift: number }> {
    const tree = this.#tree;
    if (!tree) return;
    const [firstTurn, lastTurn] = [Math.ceil((west - tree.maxX) / 360), Math.floor((east - tree.minX) / 360)];
    const turns = lastTurn - firstTurn + 1;
    const keys: number[] = [];
    for (let turn = 0; turn < turns; turn++) {
      const shift = (firstTurn + turn) * 360;
      for (const index of tree.search(west - shift, south, east - shift, north)) keys.push(index * turns + turn);
    }
    for (const key of Float64Array.from(keys).sort())
      yield { shape: this.#shapeAt(Math.floor(key / turns)), shift: (firstTurn + (key % turns)) * 360 };
  }

  #shapeAt(index: number): Shape {
    const kept = this.#kept.get(index);
    if (kept) return kept;
    const { geometry } = this;
    const [feature, part] = [this.#features[index], this.#parts[index]];
    const kind = geometry.greatCircles?.[feature] ? 'great-circle' : this.kind;
    const paths = [pathOf(geometry, part, kind)];
    const bounds = boundsOfPath(paths[0]);
    const isPolygon = geometry.partKinds[part] === PART.outerRing;
    for (
      let next = part + 1;
      isPolygon && next < geometry.firstPart[feature + 1] && geometry.partKinds[next] === PART.hole;
      next++
    ) {
      const hole = pathOf(geometry, next, kind);
      if (hole.length === 0) continue;
      const [holeWest, , holeEast] = boundsOfPath(hole);
      const shift = nearestTurn((holeWest + holeEast) / 2, (bounds[0] + bounds[2]) / 2) - (holeWest + holeEast) / 2;
      paths.push(Math.abs(shift) < 1 ? hole : hole.map((value, at) => (at % 3 === 0 ? value + shift : value)));
      // A hole in a polar cap may start at another meridian than the cap, and so stick out of its side.
      [bounds[0], bounds[2]] = [Math.min(bounds[0], holeWest + shift), Math.max(bounds[2], holeEast + shift)];
    }
    const isSubdivided =
      paths[0].length / 3 > geometry.firstVertex[part + 1] - geometry.firstVertex[part] + Number(isPolygon);
    const shape = { feature, isPolygon, paths, isSubdivided, bounds };
    const size = paths.reduce((sum, path) => sum + path.length, 0);
    if (size > WORTH_KEEPING) this.#kept.set(index, shape, size);
    return shape;
  }
}

export function trianglesOf(shape: Shape, vertices: readonly number[]): number[] | null {
  let start = 0;
  const holes = shape.paths.slice(0, -1).map((path) => {
    start += path.length / 3;
    return start;
  });
  if (shape.triangles === undefined) shape.triangles = cutPolygon(faceOn(vertices, shape.paths[0]), holes, 3) ?? null;
  return shape.triangles;
}

/** The vertices as seen along the axis that their ring faces most. From above, a wall has no area to cut up. */
function faceOn(vertices: readonly number[], ring: Path): readonly number[] {
  const metres = [METRES_PER_DEGREE * Math.cos(ring[1] * RADIANS), METRES_PER_DEGREE, 1];
  const at = (index: number, axis: number) => (ring[index + (axis % 3)] - ring[axis % 3]) * metres[axis % 3];
  const areas = [0, 1, 2].map((axis) => {
    let area = 0;
    for (let index = 3; index < ring.length; index += 3)
      area += at(index - 3, axis + 1) * at(index, axis + 2) - at(index, axis + 1) * at(index - 3, axis + 2);
    return Math.abs(area);
  });
  if (areas[2] >= Math.max(areas[0], areas[1])) return vertices;
  const along = areas[0] > areas[1] ? 1 : 0;
  return vertices.map((_, index) => vertices[index - (index % 3) + (index % 3 === 0 ? along : 2)]);
}
