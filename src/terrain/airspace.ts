import { Box } from '../math/box.ts';
import { add, addScaled } from '../math/vector.ts';
import type { TileMesh } from './tile-mesh.ts';

/**
 * A box as a walk of the tiles asks about it, some hundred times a frame: its numbers lie in one array, and no
 * answer allocates. A typed array would keep them off the heap, which is one more miss of the cache.
 */
class FlatBox {
  /** The centre, and then each axis with its half size. */
  readonly #numbers: number[];

  constructor(readonly box: Box) {
    const { center, axes, halfSizes } = box;
    const [a, b, c] = axes;
    // biome-ignore format: an axis to a line
    this.#numbers = [
      center[0], center[1], center[2],
      a[0], a[1], a[2], halfSizes[0],
      b[0], b[1], b[2], halfSizes[1],
      c[0], c[1], c[2], halfSizes[2],
    ];
  }

  distanceTo(point: Float64Array): number {
    const box = this.#numbers;
    const x = point[0] - box[0];
    const y = point[1] - box[1];
    const z = point[2] - box[2];
    let squared = 0;
    for (let at = 3; at < 15; at += 4) {
      const gap = Math.abs(x * box[at] + y * box[at + 1] + z * box[at + 2]) - box[at + 3];
      if (gap > 0) squared += gap * gap;
    }
    return Math.sqrt(squared);
  }

  /** How far a point is from the box's centre along its third axis. */
  riseTo(point: Float64Array): number {
    const box = this.#numbers;
    return (point[0] - box[0]) * box[11] + (point[1] - box[1]) * box[12] + (point[2] - box[2]) * box[13];
  }

  /** The sine of the angle between the box's third axis and the way to a point. */
  slantTo(point: Float64Array): number {
    const box = this.#numbers;
    const x = point[0] - box[0];
    const y = point[1] - box[1];
    const z = point[2] - box[2];
    return Math.sqrt(Math.max(0, 1 - this.riseTo(point) ** 2 / (x * x + y * y + z * z)));
  }

  /**
   * Tests the box against those planes, of four numbers each, whose bits are set. Gives the bits of the planes that cut
   * it, which are all that its parts need be tested against, or -1 if it lies outside one.
   */
  cutBy(planes: Float64Array, bits: number): number {
    const box = this.#numbers;
    let cutting = 0;
    for (let bit = 1, at = 0; bit <= bits; bit <<= 1, at += 4) {
      if ((bits & bit) === 0) continue;
      const x = planes[at];
      const y = planes[at + 1];
      const z = planes[at + 2];
      const distance = x * box[0] + y * box[1] + z * box[2] + planes[at + 3];
      const reach =
        Math.abs(x * box[3] + y * box[4] + z * box[5]) * box[6] +
        Math.abs(x * box[7] + y * box[8] + z * box[9]) * box[10] +
        Math.abs(x * box[11] + y * box[12] + z * box[13]) * box[14];
      if (distance < -reach) return -1;
      if (distance < reach) cutting |= bit;
    }
    return cutting;
  }
}

/** A tile's extent, and the same raised to hold whatever may be drawn over it. */
export class Airspace {
  readonly ground: FlatBox;
  readonly air: FlatBox;
  /** The greatest height in it, as drawn. */
  readonly top: number;

  /** `rise` is as drawn. `radius` is the globe's, and infinite for a map. */
  constructor(
    readonly mesh: TileMesh,
    readonly rise: number,
    radius: number,
  ) {
    const { extent } = mesh;
    this.ground = new FlatBox(extent);
    // Verticals fan out on a round globe.
    const spread = rise * Math.min(1, extent.radius / radius);
    // An absolute height over the sea floor is further from the ground than it says.
    const height = rise > 0 ? rise - Math.min(0, mesh.minHeight * mesh.exaggeration) : 0;
    const center = addScaled(extent.center, extent.axes[2], height / 2);
    const halfSizes = add(extent.halfSizes, [spread, spread, height / 2]);
    this.air = rise > 0 ? new FlatBox(new Box(center, halfSizes, extent.axes)) : this.ground;
    this.top = mesh.top + height;
  }
}
