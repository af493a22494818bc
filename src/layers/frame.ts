import type { Globe } from '../geo/globe.ts';
import type { Position } from '../geo/sector.ts';
import type { TimeRange } from '../geo/time.ts';
import type { Box } from '../math/box.ts';
import type { Vec3 } from '../math/vector.ts';
import type { Viewpoint } from '../math/viewpoint.ts';

/** What things stand on. */
export interface Site {
  /** Whether this is a local scene, with Y up, where the globe and its ground mean nothing. */
  isLocal: boolean;
  globe: Globe;
  exaggeration: number;
  /** Before exaggeration, from what is loaded. */
  groundAt(position: Position): number;
  /** Stays the same for as long as `groundAt` does. */
  groundVersion: number;
}

/** What a layer knows of a view before the tiles for it are chosen. */
export interface Outlook extends Site {
  viewpoint: Viewpoint;
  /** The place that the camera looks at, and how. */
  view: Position & { range: number; heading: number; tilt: number };
  /** Undefined shows all times. */
  time: TimeRange | undefined;
  /** Whether every tile of the view before was loaded, so that `groundAt` has settled. */
  isGroundSettled: boolean;
  /** Keeps the near plane from cutting into something that stands in the world. */
  reserve(box: Box): void;
}

/** What everything that is drawn in one frame shares. */
export interface Frame extends Site {
  viewpoint: Viewpoint;
  /** From points relative to the eye to clip space. */
  viewProjection: ArrayLike<number>;
  /** The depth of the near plane. */
  near: number;
  /** A point near the eye that seldom moves. Tiles are placed from it, so what the GPU knows of them seldom changes. */
  anchor: Vec3;
  /** The place that the camera looks at. */
  target: Position;
  /** Above the globe's surface, in Cartesian units. */
  eyeHeight: number;
  /** On the ground, where the camera looks, for each CSS pixel. */
  metresPerPixel: number;
  /** Device pixels for each CSS pixel. */
  pixelRatio: number;
  /** Level, towards the light, and longer the lower that is: 1 at `SUN_SLOPE`. Undefined when shading is off. */
  light: Vec3 | undefined;
  /** Whether to upload all that is ready now, rather than leave some for the next frame. */
  isThorough: boolean;
  /** How models are culled. The viewpoint and its near plane stay behind while culling is frozen. */
  culling: { isOn: boolean; camera: object; viewpoint: Viewpoint; near: number; detail: number };
}

/** The cotangent of the sun's altitude, unless it has been set. */
export const SUN_SLOPE = 1.25;

/** The farthest near plane that cuts into none of the bodies, for a camera that looks at something so far away. */
export function nearPlaneAmong(bodies: readonly Box[], viewpoint: Viewpoint, distance: number): number {
  if (bodies.length === 0) return Number.POSITIVE_INFINITY;
  const { eye, width, height, focalLength } = viewpoint;
  const cornerCosine = focalLength / Math.hypot(focalLength, width / 2, height / 2);
  let near = Number.POSITIVE_INFINITY;
  for (const body of bodies) {
    // From within a body, any of its surfaces may be at hand. Its size and the zoom say what "at hand" means.
    const least = Math.min(distance / 50, (body.radius || distance) / 1000);
    near = Math.min(near, Math.max(least, body.distanceTo(eye) * cornerCosine * 0.9));
  }
  return near;
}

/** From points relative to the eye to clip space, with no far plane. */
export function viewProjectionOf(
  { right, up, forward, width, height, focalLength }: Viewpoint,
  near: number,
): number[] {
  const across = (2 * focalLength) / width;
  const down = (2 * focalLength) / height;
  // biome-ignore format: a column to a line
  return [
    right[0] * across, up[0] * down, forward[0], forward[0],
    right[1] * across, up[1] * down, forward[1], forward[1],
    right[2] * across, up[2] * down, forward[2], forward[2],
    0, 0, -2 * near, 0,
  ];
}
