// The geometry of a camera that orbits a place. Nothing here has state, so one view always gives one picture.
import type { Globe, LocalFrame } from '../../geo/globe.ts';
import {
  clampToSector,
  intersectSectors,
  longitudeSpan,
  type Position,
  placeIn,
  type Sector,
} from '../../geo/sector.ts';
import { Box } from '../../math/box.ts';
import { listPoints } from '../../math/extent.ts';
import { UNIT_AXES } from '../../math/principal-axes.ts';
import { clamp, DEGREES, modulo, RADIANS } from '../../math/scalar.ts';
import { add, addScaled, cross, dot, length, scale, subtract, type Vec3 } from '../../math/vector.ts';
import { Viewpoint } from '../../math/viewpoint.ts';

export interface View {
  /** The place in the middle of the picture. */
  lat: number;
  lon: number;
  /** Of that place, in metres before exaggeration. */
  height: number;
  /** From there to the eye, in metres on the ground, so that it means the same zoom in every projection. */
  range: number;
  /** Degrees clockwise from north, or on a flat map from the top of the sheet. */
  heading: number;
  /** Degrees from straight down, up to 90. */
  tilt: number;
}

/** What a view is a view of. */
export interface Stage {
  globe: Globe;
  exaggeration: number;
  /** In CSS pixels. */
  width: number;
  height: number;
  fieldOfView: number;
  /** The height of the ground before exaggeration, as far as it is loaded, down to a spacing in metres. */
  groundAt(position: Position, spacing?: number): number;
}

/** The eye stays this many metres above the ground. */
const CLEARANCE = 1;
const MIN_RANGE = 1;
const MAX_RANGE_IN_RADII = 25;

export function focalLengthOf({ height, fieldOfView }: Stage): number {
  return height / 2 / Math.tan((fieldOfView * RADIANS) / 2);
}

/** North turns as one crosses a polar map, and the sheet should not turn with it. */
export function steeringFrame(globe: Globe, position: Position): LocalFrame {
  if (globe.radii) return globe.frame(position);
  return { origin: globe.toCartesian(position), east: UNIT_AXES[0], north: UNIT_AXES[1], up: UNIT_AXES[2] };
}

export function targetFrame(view: View, { globe, exaggeration }: Stage): LocalFrame {
  return steeringFrame(globe, { lat: view.lat, lon: view.lon, height: view.height * exaggeration });
}

export function directionOf({ east, north }: LocalFrame, heading: number): Vec3 {
  return addScaled(scale(north, Math.cos(heading * RADIANS)), east, Math.sin(heading * RADIANS));
}

export function headingOf({ east, north }: LocalFrame, direction: Vec3): number {
  return Math.atan2(dot(direction, east), dot(direction, north)) * DEGREES;
}

/** Cartesian units from the target to the eye. */
export function distanceOf(view: View, globe: Globe): number {
  return view.range * (globe.scaleAt(view) || 1);
}

/** The nearest view that the stage allows. */
export function constrain(view: View, { globe }: Stage): View {
  let place = clampToSector(globe.limits, view);
  if (Number.isNaN(globe.toCartesian(place)[0])) place = middleOf(globe.limits, globe);
  const farthest = (MAX_RANGE_IN_RADII * (globe.radii?.[0] ?? 6378137)) / Math.max(1, globe.scaleAt(place) || 1);
  return {
    lat: place.lat,
    lon: place.lon,
    height: view.height,
    range: clamp(view.range, MIN_RANGE, farthest),
    heading: modulo(view.heading, 360),
    tilt: clamp(view.tilt, 0, 90),
  };
}

function axesOf(frame: LocalFrame, { heading, tilt }: Pick<View, 'heading' | 'tilt'>): { back: Vec3; right: Vec3 } {
  const ahead = directionOf(frame, heading);
  return {
    back: addScaled(scale(frame.up, Math.cos(tilt * RADIANS)), ahead, -Math.sin(tilt * RADIANS)),
    right: cross(ahead, frame.up),
  };
}

/** An eye that would be in the ground is lifted out, and still looks at the same place. */
export function viewpointOf(view: View, stage: Stage, frame = targetFrame(view, stage)): Viewpoint {
  const { globe, exaggeration, width, height, fieldOfView } = stage;
  const { back, right } = axesOf(frame, view);
  let offset = scale(back, distanceOf(view, globe));
  const below = globe.toPosition(add(frame.origin, offset));
  const lift = (Number.isNaN(below.lat) ? 0 : stage.groundAt(below) * exaggeration) + CLEARANCE - below.height;
  if (lift > 0) offset = addScaled(offset, globe.normal(below), lift);
  const forward = scale(offset, -1);
  return new Viewpoint({
    eye: add(frame.origin, offset),
    forward,
    up: cross(right, forward),
    fieldOfView,
    width,
    height,
  });
}

/** The view that gives the same picture while orbiting another point on the line of sight. */
export function viewAround(point: Vec3, { eye, right }: Viewpoint, { globe, exaggeration }: Stage): View {
  const target = globe.toPosition(point);
  const frame = steeringFrame(globe, target);
  const offset = subtract(eye, point);
  return {
    ...target,
    height: exaggeration ? target.height / exaggeration : 0,
    range: length(offset) / (globe.scaleAt(target) || 1),
    heading: headingOf(frame, cross(frame.up, right)),
    tilt: Math.atan2(length(cross(offset, frame.up)), dot(offset, frame.up)) * DEGREES,
  };
}

function pointsOf(sector: Sector, globe: Globe, height = 0): Vec3[] {
  return listPoints(globe.gridToCartesian({ sector, columns: 25, rows: 25 }, height));
}

export function showsAnyOf(globe: Globe, sector: Sector): boolean {
  return intersectSectors(sector, globe.limits).some((part) => pointsOf(part, globe).length > 0);
}

function middleOf(sector: Sector, globe: Globe): Position {
  const middle = placeIn(sector, 0.5, 0.5);
  if (!globe.radii) {
    const box = Box.fromPoints(pointsOf(sector, globe), UNIT_AXES);
    const onMap = box && globe.toPosition(box.center);
    return onMap && !Number.isNaN(onMap.lat) ? onMap : middle;
  }
  const { south, north } = sector;
  const isCap = longitudeSpan(sector) >= 360 && ((south > -10 && north > 70) || (north < 10 && south < -70));
  return isCap ? { lat: Math.sign(middle.lat) * 90, lon: 0 } : middle;
}

/** The view from a direction that just holds a sector, whose ground lies at about `height`. */
export function viewOfSector(
  sector: Sector,
  height: number,
  direction: Pick<View, 'heading' | 'tilt'>,
  stage: Stage,
): View {
  const { globe } = stage;
  const shown = pointsOf(sector, globe).length > 0 ? sector : globe.limits;
  const { lat, lon } = middleOf(shown, globe);
  const view = constrain({ lat, lon, height, range: 1, heading: direction.heading, tilt: direction.tilt }, stage);
  const frame = targetFrame(view, stage);
  const { back, right } = axesOf(frame, view);
  const up = cross(back, right);
  const margin = 1.1;
  const reach = 2 * margin * focalLengthOf(stage);
  let distance = 0;
  for (const point of pointsOf(shown, globe, height * stage.exaggeration)) {
    const offset = subtract(point, frame.origin);
    const aside = Math.max(Math.abs(dot(offset, right)) / stage.width, Math.abs(dot(offset, up)) / stage.height);
    distance = Math.max(distance, dot(offset, back) + aside * reach);
  }
  return constrain({ ...view, range: distance / (globe.scaleAt(view) || 1) }, stage);
}

/** Of the heights that a camera takes for the place that it looks at. Every view loads those in full. */
export const focusSpacing = (range: number, focalLength: number): number => (4 * range) / focalLength;
