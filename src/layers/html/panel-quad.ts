import type { LocalFrame } from '../../geo/globe.ts';
import type { Position } from '../../geo/sector.ts';
import type { Ray } from '../../math/ray.ts';
import type { Size } from '../../math/rect.ts';
import { nearestTurn, RADIANS } from '../../math/scalar.ts';
import { add, addScaled, cross, dot, scale, subtract, type Vec3 } from '../../math/vector.ts';
import type { Frame, Site } from '../frame.ts';
import { SCENE_FRAME } from '../scene-camera.ts';
import type { PanelPlacement } from './html-panel.ts';

export type Stage = Site & Pick<Frame, 'viewpoint' | 'target'>;

/** A rectangle in Cartesian space: its top left corner, and its two sides from there. */
export interface Quad {
  corner: Vec3;
  across: Vec3;
  down: Vec3;
}

/** The directions at a position, and the Cartesian units in a metre there. Undefined where the scene has no such place. */
function groundFrame({ position, altitudeMode }: PanelPlacement, stage: Stage): [LocalFrame, number] | undefined {
  if ('lat' in position === stage.isLocal) return undefined;
  if (!('lat' in position)) return [{ ...SCENE_FRAME, origin: position }, 1];
  const { globe, target } = stage;
  const mode = altitudeMode ?? (position.height === undefined ? 'clamped' : 'absolute');
  const height =
    (mode === 'absolute' ? 0 : stage.groundAt(position)) + (mode === 'clamped' ? 0 : (position.height ?? 0));
  const drawn: Position = { ...position, height: height * stage.exaggeration };
  const frame = globe.frame(drawn);
  const [x, y, z] = frame.origin;
  if (Number.isNaN(x)) return undefined;
  const nearest = globe.wrapWidth ? nearestTurn(x, globe.toCartesian(target)[0], globe.wrapWidth) : x;
  // On a mirrored map, text must still read from left to right.
  return [{ ...frame, origin: [nearest, y, z], east: cross(frame.north, frame.up) }, globe.scaleAt(position)];
}

export function quadOf(placement: PanelPlacement, size: Size, stage: Stage): Quad | undefined {
  const found = groundFrame(placement, stage);
  if (!found) return undefined;
  const [{ origin, east, north, up: zenith }, unitsPerMetre] = found;
  const { facing = 'camera', anchor = [0.5, 1], width } = placement;
  const { viewpoint } = stage;
  let { right, up } = viewpoint;
  if (facing !== 'camera') {
    const [heading, tilt] = [facing.heading * RADIANS, facing.tilt * RADIANS];
    const ahead = addScaled(scale(north, Math.cos(heading)), east, Math.sin(heading));
    right = cross(ahead, zenith);
    up = addScaled(scale(ahead, Math.cos(tilt)), zenith, Math.sin(tilt));
  }
  const seen = viewpoint.project(origin);
  const pixel = width === undefined ? seen.depth / viewpoint.focalLength : (width * unitsPerMetre) / size.width;
  if (!(pixel > 0)) return undefined;
  let [left, top] = [anchor[0] * size.width, anchor[1] * size.height];
  // Text that lies between the pixels of the screen blurs.
  if (width === undefined && facing === 'camera')
    [left, top] = [seen.x - Math.round(seen.x - left), seen.y - Math.round(seen.y - top)];
  return {
    corner: add(origin, addScaled(scale(right, -left * pixel), up, top * pixel)),
    across: scale(right, size.width * pixel),
    down: scale(up, -size.height * pixel),
  };
}

/** Where a ray meets the plane of a quad, in shares of its sides. */
export function meetQuad({ corner, across, down }: Quad, { origin, direction }: Ray) {
  const normal = cross(down, across);
  const distance = dot(subtract(corner, origin), normal) / dot(direction, normal);
  const offset = subtract(addScaled(origin, direction, distance), corner);
  const [x, y] = [dot(offset, across) / dot(across, across), dot(offset, down) / dot(down, down)];
  return { x, y, distance, isWithin: distance > 0 && x >= 0 && x < 1 && y >= 0 && y < 1 };
}
