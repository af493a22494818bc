import { FRAME_GLSL } from './frame-block.ts';

/**
 * A thin haze whose density falls off exponentially with height. The amount of air along a line of sight then has a
 * closed form, so nothing is ray-marched. Amounts count in vertical columns from sea level.
 */
export const ATMOSPHERE_GLSL = /* glsl */ `${FRAME_GLSL}
const vec3 HORIZON = vec3(0.76, 0.85, 0.95);
const vec3 ZENITH = vec3(0.22, 0.45, 0.85);

// The ellipsoid's normal is linear in the point, and a flat map's is constant, so this serves both.
vec3 upAt(vec3 fromEye) {
  return normalize(u_upAtEye + fromEye * u_upPerOffset);
}

float densityAt(float height) {
  return exp(-max(height, 0.0) / u_scaleHeight);
}

// From a height out into space, by Schüler's fit to the Chapman function. The cosine is taken from straight up.
float airToSpace(float height, float cosine) {
  float level = sqrt(1.57 * u_radius / u_scaleHeight);
  float rising = densityAt(height) * level / ((level - 1.0) * abs(cosine) + 1.0);
  if (cosine >= 0.0) return rising;
  float lowest = (u_radius + height) * sqrt(1.0 - cosine * cosine) - u_radius;
  return 2.0 * level * densityAt(lowest) - rising;
}

float airToGround(vec3 fromEye, float height, vec3 up) {
  float distance = length(fromEye);
  float climb = (max(u_eyeHeight, 0.0) - max(height, 0.0)) / u_scaleHeight;
  float meanDensity = abs(climb) < 0.01 ? densityAt(height) : (densityAt(height) - densityAt(u_eyeHeight)) / climb;
  float overFlatGround = meanDensity * distance / u_scaleHeight;
  return mix(overFlatGround, airToSpace(0.0, max(0.0, dot(up, -fromEye) / distance)), u_inSpace);
}

// Thin air scatters blue, and a lot of it turns white.
vec4 haze(float air) {
  // The square leaves what is near, or straight below, almost clear.
  float cover = 1.0 - exp(-air * (0.04 + air * mix(0.012, 0.003, u_inSpace)));
  return vec4(mix(vec3(0.42, 0.62, 0.98), HORIZON, smoothstep(0.0, 0.9, cover)), cover);
}`;
