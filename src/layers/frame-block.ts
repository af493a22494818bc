// What all the shaders of the globe know of a frame. The two lists here are in the same order, four floats to a line.
import type { Device } from '../gpu/device.ts';
import { UniformBlock } from '../gpu/uniform-block.ts';
import { clamp, mix, smoothstep } from '../math/scalar.ts';
import type { Vec3 } from '../math/vector.ts';
import type { Frame } from './frame.ts';

export const FRAME_GLSL = /* glsl */ `
layout(std140) uniform Frame {
  mat4 u_viewProjection;
  vec3 u_anchor; float u_near;
  vec3 u_upAtEye; float u_eyeHeight;
  vec3 u_upPerOffset; float u_radius;
  vec3 u_light; float u_lit;
  vec2 u_screen; float u_focalLength, u_exaggeration;
  float u_air, u_scaleHeight, u_inSpace, u_handedness;
};

#define IS_ROUND (u_upPerOffset.z > 0.0)`;

const FLOATS = 40;
const NO_LIGHT: Vec3 = [0, 0, 0];
const FLAT_RADIUS = 6378137;

export class FrameBlock extends UniformBlock {
  constructor(device: Device) {
    super(device, FLOATS);
  }

  set(frame: Frame): void {
    this.upload(frame.viewProjection, valuesOf(frame));
  }
}

function valuesOf(frame: Frame): number[] {
  const { globe, viewpoint, anchor, eyeHeight, exaggeration, light = NO_LIGHT } = frame;
  const { eye, width, height, focalLength } = viewpoint;
  const { radii } = globe;
  const radius = radii ? radii[0] : FLAT_RADIUS;
  const perX = radii ? 1 / radius : 0;
  const perY = radii ? radius / (radii[1] * radii[1]) : 0;
  const perZ = radii ? radius / (radii[2] * radii[2]) : 0;
  // True to scale, the air would be a pixel or two thick from orbit.
  const thickness = mix(0.0014 * clamp(exaggeration, 1, 4), 0.0055, smoothstep(0.01, 1.5, eyeHeight / radius));
  // biome-ignore format: as the block is laid out
  return [
    anchor[0] - eye[0], anchor[1] - eye[1], anchor[2] - eye[2], frame.near,
    eye[0] * perX, eye[1] * perY, radii ? eye[2] * perZ : 1, eyeHeight,
    perX, perY, perZ, radius,
    light[0], light[1], light[2], frame.light ? 1 : 0,
    width, height, focalLength, exaggeration,
    airStrength(frame), radius * thickness, smoothstep(0.005, 0.04, eyeHeight / radius), globe.isMirrored ? -1 : 1,
  ];
}

/** A map that is seen from far away is a sheet, with no air over it. */
export function airStrength({ globe, light, eyeHeight }: Frame): number {
  if (!light) return 0;
  return globe.radii ? 1 : 1 - smoothstep(30e3, 300e3, eyeHeight);
}
