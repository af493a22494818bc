// From a camera to what a frame needs: the viewpoint, the near plane and the light.
import type { LocalFrame } from '../geo/globe.ts';
import type { Position } from '../geo/sector.ts';
import { nearPlaneAmong, type Site, SUN_SLOPE } from '../layers/frame.ts';
import { SCENE_FRAME, type SceneCamera } from '../layers/scene-camera.ts';
import type { Box } from '../math/box.ts';
import { RADIANS } from '../math/scalar.ts';
import { distance, scale, type Vec3 } from '../math/vector.ts';
import type { Viewpoint } from '../math/viewpoint.ts';
import type { Camera } from './camera/camera.ts';
import { directionOf, distanceOf, type Stage, targetFrame, type View, viewAround, viewpointOf } from './camera/pose.ts';
import type { Sun } from './options.ts';

/** One camera at one moment. */
export interface Shot {
  camera: Camera | SceneCamera;
  view: View;
  viewpoint: Viewpoint;
  /** Undefined in a local scene. */
  eye: Required<Position> | undefined;
  /** Cartesian units from the eye to what it looks at. */
  distance: number;
  /** The directions there. */
  compass: LocalFrame;
}

/** Over the left shoulder of a camera that has just framed a model. It stays put, as a light in a room would. */
const LOCAL_SUN: Sun = { azimuth: 205, altitude: 50 };

export function globeShot(camera: Camera): Shot {
  const { view, stage } = camera;
  const compass = targetFrame(view, stage);
  const viewpoint = viewpointOf(view, stage, compass);
  const eye = stage.globe.toPosition(viewpoint.eye);
  return { camera, view, viewpoint, eye, distance: distanceOf(view, stage.globe), compass };
}

export function sceneShot(camera: SceneCamera, site: Site, stage: Stage): Shot {
  const { viewpoint, target } = camera.pose(camera.mount?.(site), stage);
  const { range, heading, tilt } = camera;
  const view = site.isLocal
    ? { lat: 0, lon: 0, height: 0, range, heading, tilt }
    : viewAround(target, viewpoint, stage);
  const compass = site.isLocal ? SCENE_FRAME : targetFrame(view, stage);
  const eye = site.isLocal ? undefined : site.globe.toPosition(viewpoint.eye);
  return { camera, view, viewpoint, eye, distance: distance(viewpoint.eye, target), compass };
}

/** The depth buffer is spent mostly just beyond the near plane, so that stays as far out as it can. */
export function nearPlaneOf({ viewpoint, eye, distance }: Shot, site: Site, bodies: readonly Box[]): number {
  const aboveGround = eye ? eye.height - site.groundAt(eye) * site.exaggeration : distance;
  return Math.min(Math.max(0.1, Math.min(aboveGround, distance) / 8), nearPlaneAmong(bodies, viewpoint, distance));
}

/** See `Frame.anchor`. It is no further off than the nearest ground, so it costs floats no precision. */
export function anchorOf(eye: Vec3, near: number): Vec3 {
  // The power of two at or below that distance.
  const step = 1 << (31 - Math.clz32(Math.min(near * 8 + 1, 2 ** 30)));
  return [Math.round(eye[0] / step) * step, Math.round(eye[1] / step) * step, Math.round(eye[2] / step) * step];
}

/** See `Frame.light`. */
export function lightOf({ view, compass }: Shot, sun: Sun | undefined, isLocal: boolean): Vec3 {
  // Light from the upper left makes relief read the right way round. As the view tilts, it comes round to the side.
  const { azimuth = view.heading - 45 - view.tilt * 0.8, altitude }: Partial<Sun> = sun ?? (isLocal ? LOCAL_SUN : {});
  const slope = altitude === undefined ? 1 : 1 / Math.tan(altitude * RADIANS) / SUN_SLOPE;
  return scale(directionOf(compass, azimuth), slope);
}
