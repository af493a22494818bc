import { type Frustum, planeThrough } from './frustum.ts';
import type { Ray } from './ray.ts';
import { RADIANS } from './scalar.ts';
import { addScaled, cross, dot, normalize, scale, subtract, type Vec3 } from './vector.ts';

export interface ViewpointOptions {
  eye: Vec3;
  forward: Vec3;
  /** Any direction that leans towards the top of the screen. */
  up: Vec3;
  /** From the top of the screen to its bottom, in degrees. */
  fieldOfView: number;
  width: number;
  height: number;
}

/** A pinhole camera in Cartesian space. Pixels count from the top left corner of the screen. */
export class Viewpoint {
  readonly eye: Vec3;
  readonly forward: Vec3;
  readonly right: Vec3;
  readonly up: Vec3;
  readonly width: number;
  readonly height: number;
  /** The pixels that one unit covers, one unit away. */
  readonly focalLength: number;
  #frustum: Frustum | undefined;

  constructor({ eye, forward, up, fieldOfView, width, height }: ViewpointOptions) {
    this.eye = eye;
    this.forward = normalize(forward);
    this.right = normalize(cross(forward, up));
    this.up = cross(this.right, this.forward);
    this.width = width;
    this.height = height;
    this.focalLength = height / 2 / Math.tan((fieldOfView * RADIANS) / 2);
  }

  /** Has no far plane, and its near plane passes through the eye. */
  get frustum(): Frustum {
    this.#frustum ??= this.widenedFrustum(0);
    return this.#frustum;
  }

  /** @internal The frustum of a screen with so many more pixels all round. */
  widenedFrustum(margin: number): Frustum {
    const { eye, forward, right, up, width, height } = this;
    const side = (axis: Vec3, sign: number, pixels: number) =>
      planeThrough(eye, addScaled(scale(forward, pixels / 2 + margin), axis, sign * this.focalLength));
    return [
      side(right, 1, width),
      side(right, -1, width),
      side(up, 1, height),
      side(up, -1, height),
      planeThrough(eye, forward),
    ];
  }

  /** The pixel that shows a point. Its `depth` is negative when the point is behind the eye. */
  project(point: Vec3): { x: number; y: number; depth: number } {
    const relative = subtract(point, this.eye);
    const depth = dot(relative, this.forward);
    const pixels = this.focalLength / depth;
    return {
      x: this.width / 2 + dot(relative, this.right) * pixels,
      y: this.height / 2 - dot(relative, this.up) * pixels,
      depth,
    };
  }

  rayThrough(x: number, y: number): Ray {
    const across = addScaled(scale(this.forward, this.focalLength), this.right, x - this.width / 2);
    return { origin: this.eye, direction: normalize(addScaled(across, this.up, this.height / 2 - y)) };
  }
}
