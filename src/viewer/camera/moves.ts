// What gestures do to a view.

import type { Position } from '../../geo/sector.ts';
import type { Pixel } from '../../math/rect.ts';
import { mix, nearestTurn } from '../../math/scalar.ts';
import { add, addScaled, distance, dot, normalize, rotateBetween, subtract, type Vec3 } from '../../math/vector.ts';
import {
  constrain,
  directionOf,
  distanceOf,
  headingOf,
  type Stage,
  steeringFrame,
  targetFrame,
  type View,
  viewpointOf,
} from './pose.ts';

/** A place that a finger or the cursor has hold of. Its height is exaggerated, as drawn. */
export type Anchor = Required<Position>;

/** Nearer to a pole than this, north is allowed to turn, or the globe would spin under the cursor. */
const POLAR_LATITUDE = 72;

/** Where a pixel meets the surface at a height. Past the edge of a round globe, the nearest point of that edge. */
function pointUnder({ x, y }: Pixel, height: number, view: View, stage: Stage): Vec3 | undefined {
  const { globe } = stage;
  const ray = viewpointOf(view, stage).rayThrough(x, y);
  const { origin, direction } = ray;
  if (!globe.radii) {
    const along = (height - origin[2]) / direction[2];
    // Near the horizon, one pixel would throw the map any distance.
    return along > 0 && Math.abs(direction[2]) > 0.01 ? addScaled(origin, direction, along) : undefined;
  }
  const [hit] = globe.intersect(ray, height);
  const isAbove = globe.toPosition(origin).height > height;
  if (hit) return isAbove || dot(direction, origin) > 0 ? hit.point : undefined;
  return view.range > globe.radii[0] / 4 ? addScaled(origin, direction, -dot(origin, direction)) : undefined;
}

/** Moves the camera rigidly over the globe, as much as takes one point to another. */
function carry(view: View, from: Vec3, to: Vec3, stage: Stage): View {
  const { globe } = stage;
  const frame = targetFrame(view, stage);
  if (globe.radii) {
    const turn = (vector: Vec3) => rotateBetween(vector, normalize(from), normalize(to));
    const { lat, lon } = globe.toPosition(turn(frame.origin));
    return { ...view, lat, lon, heading: headingOf(globe.frame({ lat, lon }), turn(directionOf(frame, view.heading))) };
  }
  const [x, y] = subtract(to, from);
  const shortX = globe.wrapWidth ? nearestTurn(x, 0, globe.wrapWidth) : x;
  // Against the edge of the map, the camera slides along it.
  for (const step of [
    [shortX, y, 0],
    [shortX, 0, 0],
    [0, y, 0],
  ] as const) {
    const { lat, lon } = globe.toPosition(add(frame.origin, step));
    if (Number.isNaN(lat)) continue;
    const moved = constrain({ ...view, lat, lon }, stage);
    return { ...moved, range: (moved.range * distanceOf(view, globe)) / distanceOf(moved, globe) };
  }
  return view;
}

/** The view in which an anchor shows at a pixel. */
export function hold(view: View, anchor: Anchor, pixel: Pixel, stage: Stage): View {
  const { globe } = stage;
  const wanted = globe.toCartesian(anchor);
  const attempt = (keepsNorth: boolean) => {
    let current = view;
    for (let round = 0; round < 24; round++) {
      const found = pointUnder(pixel, anchor.height, current, stage);
      if (!found) break;
      if (distance(found, wanted) < view.range * 1e-6) return { view: current, holds: true };
      const moved = carry(current, found, wanted, stage);
      if (distance(targetFrame(moved, stage).origin, targetFrame(current, stage).origin) < view.range * 1e-7)
        return { view: current, holds: true };
      current = keepsNorth ? { ...moved, heading: view.heading } : moved;
    }
    return { view: current, holds: false };
  };

  // Whether a pole is near depends on the zoom: from close by, it is only when it is almost in view.
  const isPolar = (place: Position) => Math.abs(place.lat) > Math.max(POLAR_LATITUDE, 90 - view.range / 50_000);
  if (globe.radii && !isPolar(anchor) && !isPolar(view)) {
    const upright = attempt(true);
    if (upright.holds && !isPolar(upright.view)) return upright.view;
  }
  return attempt(false).view;
}

/** Brings the eye to `factor` times its distance from an anchor, which stays at its pixel. */
export function zoomAt(view: View, factor: number, anchor: Anchor, pixel: Pixel, stage: Stage): View {
  const { range } = constrain({ ...view, range: view.range * factor }, stage);
  const anchorHeight = stage.exaggeration ? anchor.height / stage.exaggeration : 0;
  return hold({ ...view, range, height: mix(anchorHeight, view.height, range / view.range) }, anchor, pixel, stage);
}

/** Moves by shares of the picture's height: to the right, and ahead. */
export function slide(view: View, right: number, ahead: number, stage: Stage): View {
  const frame = steeringFrame(stage.globe, view);
  const reach = Math.min(distanceOf(view, stage.globe), stage.globe.radii?.[0] ?? Number.POSITIVE_INFINITY);
  const to = addScaled(
    addScaled(frame.origin, directionOf(frame, view.heading), ahead * reach),
    directionOf(frame, view.heading + 90),
    right * reach,
  );
  const moved = carry(view, frame.origin, to, stage);
  return Math.abs(moved.lat) > POLAR_LATITUDE ? moved : { ...moved, heading: view.heading };
}
