import type { Device } from '../gpu/device.ts';
import { Indices, Program } from '../gpu/program.ts';
import { ATMOSPHERE_GLSL } from './atmosphere.ts';
import type { Frame } from './frame.ts';
import { airStrength, FRAME_GLSL } from './frame-block.ts';

export const SPACE_COLOR = [0.02, 0.025, 0.04];
/** Behind a local scene: a grey that both white and black models stand out from. */
export const BACKDROP_COLOR = [0.2, 0.22, 0.251];

const VERTEX = /* glsl */ `${FRAME_GLSL}
out vec3 v_sight;

void main() {
  vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;
  // The matrix's rows are the screen's axes, each scaled by how much it magnifies.
  mat4 rows = transpose(u_viewProjection);
  vec2 lean = corner / vec2(dot(rows[0], rows[0]), dot(rows[1], rows[1]));
  v_sight = (rows[3] + lean.x * rows[0] + lean.y * rows[1]).xyz;
  gl_Position = vec4(corner, 1.0, 1.0);
}`;

const FRAGMENT = /* glsl */ `${ATMOSPHERE_GLSL}
in vec3 v_sight;
out vec4 o_color;

void main() {
  float cosine = dot(normalize(v_sight), upAt(vec3(0.0)));
  float air = airToSpace(u_eyeHeight, IS_ROUND ? cosine : max(cosine, 0.0));
  vec3 sky = mix(ZENITH, HORIZON, 1.0 - exp(-air * mix(0.11, 0.035, u_inSpace)));
  float cover = u_air * (1.0 - exp(-air * mix(5.0, 0.16, u_inSpace)));
  // A little noise hides the bands of so gentle a gradient.
  float noise = fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5;
  o_color = vec4(mix(vec3(${SPACE_COLOR.join(', ')}), sky + noise / 255.0, cover), 1.0);
}`;

/** Drawn after the terrain, at the far plane, so that only the pixels left over pay for it. */
export class Sky {
  readonly #program: Program;
  readonly #indices: Indices;

  constructor(device: Device) {
    this.#program = new Program(device, VERTEX, FRAGMENT);
    this.#indices = new Indices(device, Uint16Array.of(0, 1, 2));
  }

  draw(frame: Frame): void {
    if (airStrength(frame) > 0) this.#program.draw({ indices: this.#indices, uniforms: {} });
  }
}
