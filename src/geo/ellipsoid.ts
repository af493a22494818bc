import { TerrellaError } from '../io/errors.ts';
import type { Box } from '../math/box.ts';
import { type Intersection, intersectionAt, type Ray, unitSphereDistances } from '../math/ray.ts';
import { DEGREES, RADIANS } from '../math/scalar.ts';
import { add, cross, divide, dot, scale, subtract, type Vec3 } from '../math/vector.ts';
import { type Globe, type LocalFrame, sampledExtent } from './globe.ts';
import { type Grid, gridLatitude, gridLongitude } from './grid.ts';
import { EARTH_RADIUS, type Position, type Sector, WORLD } from './sector.ts';

export const WGS84_FLATTENING = 1 / 298.257223563;

/** A round globe in Earth-centred, Earth-fixed space: x through 0° N 0° E, and z through the north pole. */
export class Ellipsoid implements Globe {
  readonly key: string;
  readonly limits: Sector = WORLD;
  readonly radii: Vec3;
  readonly wrapWidth: number = 0;
  readonly isMirrored: boolean = false;
  readonly #eccentricitySquared: number;

  /** WGS 84 by default. With one radius, a sphere. */
  constructor(equatorialRadius?: number, polarRadius = equatorialRadius) {
    const a = equatorialRadius ?? EARTH_RADIUS;
    const b = polarRadius ?? EARTH_RADIUS * (1 - WGS84_FLATTENING);
    if (!(a > 0 && b > 0 && Number.isFinite(a + b))) {
      throw new TerrellaError('invalid-argument', `An ellipsoid needs positive radii, not ${a} and ${b}.`);
    }
    this.key = `ellipsoid:${a}:${b}`;
    this.radii = [a, a, b];
    this.#eccentricitySquared = 1 - (b / a) ** 2;
  }

  toCartesian({ lat, lon, height = 0 }: Position): Vec3 {
    const sine = Math.sin(lat * RADIANS);
    const toAxis = this.#distanceToAxis(sine);
    const fromAxis = (toAxis + height) * Math.cos(lat * RADIANS);
    return [
      fromAxis * Math.cos(lon * RADIANS),
      fromAxis * Math.sin(lon * RADIANS),
      (toAxis * (1 - this.#eccentricitySquared) + height) * sine,
    ];
  }

  toPosition(point: Vec3): Required<Position> {
    const a = this.radii[0];
    const b = this.radii[2];
    const z = point[2];
    const fromAxis = Math.sqrt(point[0] * point[0] + point[1] * point[1]);
    // Bowring's iteration on the reduced latitude. It takes two rounds near the surface, more only near the centre.
    // Angles are kept as the two sides of their triangle, which needs no trigonometry.
    let up = a * a * z;
    let out = b * b * fromAxis || (z === 0 ? 1 : 0);
    for (let round = 0, lastSine = 0, lastCosine = 0; round < 100; round++) {
      const shrink = 1 / Math.sqrt(b * up * b * up + a * out * a * out);
      const sine = b * up * shrink;
      const cosine = a * out * shrink;
      if (!(Math.abs(sine - lastSine) + Math.abs(cosine - lastCosine) > 1e-14)) break;
      up = z + ((a * a - b * b) / b) * sine * sine * sine;
      out = Math.max(0, fromAxis - ((a * a - b * b) / a) * cosine * cosine * cosine) || (up === 0 ? 1 : 0);
      lastSine = sine;
      lastCosine = cosine;
    }
    const size = Math.sqrt(up * up + out * out);
    const height = (fromAxis * out + z * up) / size - (a * a) / this.#distanceToAxis(up / size);
    return { lat: Math.atan2(up, out) * DEGREES, lon: Math.atan2(point[1], point[0]) * DEGREES, height };
  }

  gridToCartesian(
    grid: Grid,
    heights: number | ArrayLike<number> = 0,
    out: Float64Array = new Float64Array(grid.columns * grid.rows * 3),
  ): Float64Array {
    // One sine and cosine for each row and each column, not for each point.
    const longitudes = Array.from({ length: grid.columns }, (_, column) => gridLongitude(grid, column) * RADIANS);
    const [cosines, sines] = [longitudes.map(Math.cos), longitudes.map(Math.sin)];
    for (let row = 0, index = 0; row < grid.rows; row++) {
      const lat = gridLatitude(grid, row) * RADIANS;
      const [cosine, sine] = [Math.cos(lat), Math.sin(lat)];
      const toAxis = this.#distanceToAxis(sine);
      for (let column = 0; column < grid.columns; column++, index++) {
        const height = typeof heights === 'number' ? heights : heights[index];
        const fromAxis = (toAxis + height) * cosine;
        out[index * 3] = fromAxis * cosines[column];
        out[index * 3 + 1] = fromAxis * sines[column];
        out[index * 3 + 2] = (toAxis * (1 - this.#eccentricitySquared) + height) * sine;
      }
    }
    return out;
  }

  normal({ lat, lon }: Position): Vec3 {
    const cosine = Math.cos(lat * RADIANS);
    return [cosine * Math.cos(lon * RADIANS), cosine * Math.sin(lon * RADIANS), Math.sin(lat * RADIANS)];
  }

  northTangent({ lat, lon }: Position): Vec3 {
    return this.normal({ lat: lat + 90, lon });
  }

  frame(position: Position): LocalFrame {
    const north = this.northTangent(position);
    const up = this.normal(position);
    return { origin: this.toCartesian(position), east: cross(north, up), north, up };
  }

  scaleAt(_position: Position): number {
    return 1;
  }

  intersect(ray: Ray, height = 0): Intersection[] {
    const radii = add(this.radii, [height, height, height]);
    const distances = unitSphereDistances(divide(ray.origin, radii), divide(ray.direction, radii));
    const hits = distances.map((distance) => intersectionAt(ray, distance, distances.length === 1));
    return hits
      .map((hit) => (height === 0 ? hit : this.#settle(ray, hit, height)))
      .filter(({ distance }) => distance >= 0);
  }

  extent(sector: Sector, minHeight = 0, maxHeight = minHeight): Box | undefined {
    return sampledExtent(this, sector, minHeight, maxHeight);
  }

  hides(box: Box, eye: Vec3, floor = 0): boolean {
    // Scaled so that the globe is the unit sphere. Its shadow is convex, so hidden corners mean a hidden box.
    const radii = add(this.radii, [floor, floor, floor]);
    const scaledEye = divide(eye, radii);
    const toHorizonSquared = dot(scaledEye, scaledEye) - 1;
    if (toHorizonSquared <= 0) return false;
    const isHidden = (x: number, y: number, z: number) => {
      const inward = -(x * scaledEye[0] + y * scaledEye[1] + z * scaledEye[2]);
      return inward > toHorizonSquared && inward * inward > toHorizonSquared * (x * x + y * y + z * z);
    };
    const sight = subtract(divide(box.center, radii), scaledEye);
    if (!isHidden(...sight)) return false;
    const [a, b, c] = box.axes.map((axis, index) => divide(scale(axis, box.halfSizes[index]), radii));
    for (let corner = 0; corner < 8; corner++) {
      const along = (n: number) =>
        sight[n] + (corner & 1 ? a[n] : -a[n]) + (corner & 2 ? b[n] : -b[n]) + (corner & 4 ? c[n] : -c[n]);
      if (!isHidden(along(0), along(1), along(2))) return false;
    }
    return true;
  }

  /** The length of the normal from the surface to the polar axis. */
  #distanceToAxis(sineOfLatitude: number): number {
    return this.radii[0] / Math.sqrt(1 - this.#eccentricitySquared * sineOfLatitude * sineOfLatitude);
  }

  /** A surface of constant height is not quite an ellipsoid. One step of Newton's method closes the gap. */
  #settle(ray: Ray, hit: Intersection, height: number): Intersection {
    const position = this.toPosition(hit.point);
    const climb = dot(ray.direction, this.normal(position));
    const grazes = climb * climb < 1e-6 * dot(ray.direction, ray.direction);
    return grazes ? hit : intersectionAt(ray, hit.distance + (height - position.height) / climb);
  }
}

export const WGS84: Ellipsoid = /* @__PURE__ */ new Ellipsoid();
