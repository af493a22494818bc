// Markers, labels, lines and solids all hang from the terrain's tiles: each knows where it is across a tile, and takes
// its point from that tile's mesh. They therefore sit exactly on the ground at every level of detail, fit any projection
// with no work, and are culled with the tiles. The same sums are here twice: for shaders, and for picking.
import { ABSOLUTE_OR_GROUND, ALTITUDE } from '../features/altitude.ts';
import { TABLE_GLSL } from '../gpu/table.ts';
import type { Vec3 } from '../math/vector.ts';
import type { DrawnTile } from '../terrain/select-tiles.ts';
import { CELLS, SIDE } from '../terrain/tile-mesh.ts';
import { ATMOSPHERE_GLSL } from './atmosphere.ts';
import type { Frame } from './frame.ts';
import { OFF_THE_MAP } from './surface/skirted-mesh.ts';
import { ENTRIES_PER_TILE } from './surface/surface-shaders.ts';

/** The mesh cuts corners, so what lies a hair beyond the true horizon is still let through. */
const HORIZON_SLACK = 0.004;
/** A sprite is drawn nearer than it is by this many times its size, to clear the slope that it stands on. */
const SPRITE_CLEARANCE = 2;
/** The size, in metres, past which a sprite outgrows the terrain. */
const HILL = 4000;

export const ON_TILES_GLSL = /* glsl */ `${TABLE_GLSL}${ATMOSPHERE_GLSL}
uniform sampler2D u_table;
uniform sampler2DArray u_meshes;

const vec4 NOWHERE = vec4(2.0, 2.0, 2.0, 1.0);

// From the eye, and the height as drawn, which is huge where the tile is off the map.
vec4 pointOn(int tile, vec2 place, float height, uint altitude) {
  vec4 placement = entry(u_table, tile * ${ENTRIES_PER_TILE});
  vec2 cell = min(floor(place * ${CELLS}.0), ${CELLS - 1}.0);
  vec2 within = place * ${CELLS}.0 - cell;
  bool isLower = within.x + within.y > 1.0;
  vec2 weights = isLower ? 1.0 - within.yx : within;
  ivec3 at = ivec3(cell + 1.0, placement.w);
  vec4 corner = texelFetch(u_meshes, at + (isLower ? ivec3(1, 1, 0) : ivec3(0)), 0);
  vec4 east = texelFetch(u_meshes, at + ivec3(1, 0, 0), 0);
  vec4 south = texelFetch(u_meshes, at + ivec3(0, 1, 0), 0);
  if (placement.w < 0.0 || max(corner.w, max(east.w, south.w)) > ${OFF_THE_MAP / 2}) return vec4(${OFF_THE_MAP});

  vec4 ground = corner + (east - corner) * weights.x + (south - corner) * weights.y;
  ground.xyz += placement.xyz + u_anchor;
  float lift = altitude == ${ALTITUDE.clamped}u ? 0.0 : height * u_exaggeration - (altitude >= ${ALTITUDE.absolute}u ? ground.w : 0.0);
  if (altitude == ${ABSOLUTE_OR_GROUND}u) lift = max(lift, 0.0);
  return ground + vec4(upAt(ground.xyz), 1.0) * lift;
}

bool isOffTheMap(vec4 point) {
  return point.w > ${OFF_THE_MAP / 2};
}

bool isBehindHorizon(vec4 point) {
  float distance = length(point.xyz);
  float sinking = dot(upAt(point.xyz), point.xyz) / distance;
  float radius = u_radius + max(point.w, 0.0);
  float dip = sqrt(max(point.w, 0.0) * (radius + u_radius)) / radius;
  return IS_ROUND && sinking > dip + ${HORIZON_SLACK} && radius * sinking < distance;
}

// The depth of a point that is brought so many pixels' worth towards the eye. Something flat on the screen would
// otherwise be cut off by the very ground that it stands on.
float depthNearer(float depth, float pixels) {
  return 1.0 - 2.0 * u_near / max(u_near * 1.001, depth * max(0.5, 1.0 - pixels / u_focalLength));
}

// The same for an icon or a label of a size in pixels. One that spans many kilometres could be hidden by no mountain,
// but would be cut by the curve of the globe, so it is brought much nearer.
float depthOfSprite(float depth, float size) {
  float pixels = ${SPRITE_CLEARANCE}.0 * size;
  return depthNearer(depth, pixels * max(1.0, pixels * depth / u_focalLength / (${HILL}.0 * max(u_exaggeration, 1.0))));
}

vec4 unpackColor(uint color) {
  vec4 straight = vec4((uvec4(color) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0;
  return vec4(straight.rgb, 1.0) * straight.a;
}`;

/** A point as the screen has it, in CSS pixels. `depth` is along the line of sight. */
export interface ScreenPoint {
  x: number;
  y: number;
  depth: number;
}

/** Puts places on tiles onto the screen, without allocating. Its fields hold the latest. */
export class Projector implements ScreenPoint {
  x = 0;
  y = 0;
  depth = 0;
  isBehindHorizon = false;
  /** About how far the eye lies under the point's horizon, in radians. NaN on a flat map. */
  #sunk = 0;
  readonly #upPerUnit: Vec3;

  constructor(readonly frame: Frame) {
    const { radii } = frame.globe;
    this.#upPerUnit = radii ? [1 / radii[0] ** 2, 1 / radii[1] ** 2, 1 / radii[2] ** 2] : [0, 0, 0];
  }

  /** Says whether the point is on the map and in front of the eye. */
  onTile({ geometry, shift }: DrawnTile, across: number, down: number, height: number, altitude: number): boolean {
    const { points, heights } = geometry.mesh;
    const column = Math.min(Math.floor(across * CELLS), CELLS - 1);
    const row = Math.min(Math.floor(down * CELLS), CELLS - 1);
    const withinX = across * CELLS - column;
    const withinY = down * CELLS - row;
    const isLower = withinX + withinY > 1;
    const east = row * SIDE + column + 1;
    const south = east + SIDE - 1;
    const corner = isLower ? south + 1 : east - 1;
    const a = isLower ? 1 - withinY : withinX;
    const b = isLower ? 1 - withinX : withinY;
    const c = 1 - a - b;
    const ground = (heights[corner] * c + heights[east] * a + heights[south] * b) * this.frame.exaggeration;
    const above = height * this.frame.exaggeration - (altitude >= ALTITUDE.absolute ? ground : 0);
    const lift = altitude === ALTITUDE.clamped || (altitude === ABSOLUTE_OR_GROUND && above < 0) ? 0 : above;
    return this.above(
      points[corner * 3] * c + points[east * 3] * a + points[south * 3] * b + shift,
      points[corner * 3 + 1] * c + points[east * 3 + 1] * a + points[south * 3 + 1] * b,
      points[corner * 3 + 2] * c + points[east * 3 + 2] * a + points[south * 3 + 2] * b,
      lift,
      ground + lift,
    );
  }

  /** The same for a Cartesian point that is lifted to end up at a height. */
  above(x: number, y: number, z: number, lift: number, height: number): boolean {
    const { viewpoint, globe } = this.frame;
    const { eye, forward, right, up } = viewpoint;
    let upX = x * this.#upPerUnit[0];
    let upY = y * this.#upPerUnit[1];
    let upZ = globe.radii ? z * this.#upPerUnit[2] : 1;
    const shrink = 1 / Math.sqrt(upX * upX + upY * upY + upZ * upZ);
    upX *= shrink;
    upY *= shrink;
    upZ *= shrink;
    const dx = x + upX * lift - eye[0];
    const dy = y + upY * lift - eye[1];
    const dz = z + upZ * lift - eye[2];
    this.depth = dx * forward[0] + dy * forward[1] + dz * forward[2];
    const pixels = viewpoint.focalLength / this.depth;
    this.x = viewpoint.width / 2 + (dx * right[0] + dy * right[1] + dz * right[2]) * pixels;
    this.y = viewpoint.height / 2 - (dx * up[0] + dy * up[1] + dz * up[2]) * pixels;

    const distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
    const sinking = (upX * dx + upY * dy + upZ * dz) / distance;
    const surface = globe.radii?.[0] ?? Number.NaN;
    const radius = surface + Math.max(height, 0);
    this.#sunk = sinking - Math.sqrt(radius * radius - surface * surface) / radius - HORIZON_SLACK;
    this.isBehindHorizon = this.#sunk > 0 && radius * sinking < distance;
    return this.depth > 0;
  }

  /** Whether something that lies within `radius` of the latest point could come within so many pixels of a pixel. */
  couldReach(radius: number, pixel: { x: number; y: number }, pixels: number): boolean {
    if (!(this.depth > 2 * radius)) return !(this.depth < -radius);
    return Math.hypot(this.x - pixel.x, this.y - pixel.y) <= pixels + (radius * this.spread) / (this.depth - radius);
  }

  /** Whether all that lies within `radius` of the latest point, and up to `rise` higher, is behind the horizon. */
  isSunk(radius: number, rise: number): boolean {
    if (!this.isBehindHorizon || !(this.depth > 2 * radius)) return false;
    const surface = this.frame.globe.radii?.[0] ?? 0;
    return this.#sunk > radius / surface + (2 * radius) / this.depth + Math.sqrt((2 * rise) / surface);
  }

  /** The most pixels that the latest point moves for a step as long as its depth. Off the axis, depth moves it too. */
  get spread(): number {
    const { focalLength, width, height } = this.frame.viewpoint;
    return focalLength + Math.hypot(this.x - width / 2, this.y - height / 2);
  }
}

/** Along the line of sight, as `depthOfSprite` has it in shaders. */
export function depthOfSprite(depth: number, size: number, { viewpoint, exaggeration }: Frame): number {
  const share = (SPRITE_CLEARANCE * size) / viewpoint.focalLength;
  return depth * Math.max(0.5, 1 - share * Math.max(1, (share * depth) / (HILL * Math.max(exaggeration, 1))));
}

/** Two triangles for each of so many quads, whose corners a shader tells apart by `gl_VertexID & 3`. */
export function quadIndices(count: number): Uint16Array {
  const corners = [0, 1, 2, 2, 1, 3];
  const indices = new Uint16Array(count * 6);
  for (let at = 0; at < indices.length; at++) indices[at] = Math.floor(at / 6) * 4 + corners[at % 6];
  return indices;
}
