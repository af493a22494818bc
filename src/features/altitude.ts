import { TerrellaError } from '../io/errors.ts';

/** `clamped` lies on the ground, `relative` counts heights from it, and `absolute` counts them from sea level. */
export type AltitudeMode = 'clamped' | 'relative' | 'absolute';

/** As they are stored. */
export const ALTITUDE = { clamped: 0, relative: 1, absolute: 2 } as const;
/** By their codes. */
export const ALTITUDE_MODES = /* @__PURE__ */ Object.keys(ALTITUDE) as AltitudeMode[];

/**
 * Absolute, but never under the ground. KML is drawn so, because the terrain at hand is seldom the one that its heights
 * were measured over, and a track through a valley would vanish under a coarse one.
 */
export const ABSOLUTE_OR_GROUND = 3;

/** What joins a shape to the ground. Posts are lines down from its vertices. */
export const EXTRUSION = { none: 0, walls: 1, wallsAndPosts: 2 } as const;

export function altitudeCode(mode: AltitudeMode): number {
  if (Object.hasOwn(ALTITUDE, mode)) return ALTITUDE[mode];
  throw new TerrellaError('invalid-argument', `An altitude mode is clamped, relative or absolute, not "${mode}".`);
}
