import { DISTANCE_STEPS, FLAG, PAGE_SIDE, PLACE_STEPS } from '../../features/shapes/vertex-list.ts';
import { FRAME_GLSL } from '../frame-block.ts';
import { ON_TILES_GLSL } from '../on-tiles.ts';

export const JOINS = { round: 0, miter: 1, bevel: 2 };
/** Sharper corners than this many half-widths are bevelled. */
const MITER_LIMIT = '3.0';

/** A line is drawn nearer than it is by this many pixels' worth, so that ground seen at a slant does not cut into it. */
export const lineClearance = (width: number): number => 3 * width + 12;

// One instance draws a run of vertices from one page onto one tile. The list has three entries for it:
//   page, first vertex, vertices in the page, tile | the tile's region in the one that the page is of | pixels across that
const RUN_GLSL = /* glsl */ `${ON_TILES_GLSL}
uniform sampler2D u_list;
uniform usampler2DArray u_pages;
uniform float u_opacity;

ivec4 run;
vec4 region;

void beginRun() {
  run = ivec4(entry(u_list, 3 * gl_InstanceID));
  region = entry(u_list, 3 * gl_InstanceID + 1);
}

uvec4 vertexAt(int index) {
  return texelFetch(u_pages, ivec3(index % ${PAGE_SIDE}, index / ${PAGE_SIDE}, run.x), 0);
}

vec2 placeOf(uvec4 vertex) {
  return (vec2(vertex.x & 0xffffu, vertex.x >> 16) / ${PLACE_STEPS}.0 - region.xy) / region.zw;
}

vec4 pointAt(vec2 place, uvec4 vertex) {
  return pointOn(run.w, clamp(place, 0.0, 1.0), uintBitsToFloat(vertex.y), vertex.w & 3u);
}`;

export const LINE_VERTEX = /* glsl */ `${RUN_GLSL}
uniform float u_pixelRatio;

// In pixels, along the segment from its start and across it. The rest is in the same axes.
out vec2 v_local;
flat out vec4 v_color;
// Length, half the width, and the distance along the line at each end.
flat out vec4 v_shape;
// The direction of the segments before and after. Longer than 1 for a round cap, and 0 for a cut.
flat out vec4 v_neighbors;

vec4 clipOf(vec2 place, uvec4 vertex) {
  vec4 point = pointAt(place, vertex);
  return isOffTheMap(point) ? vec4(0.0, 0.0, 0.0, -1.0) : u_viewProjection * vec4(point.xyz, 1.0);
}

vec2 pixelOf(vec4 clip) {
  return clip.xy / clip.w * u_screen * 0.5;
}

// The direction from an end to the vertex beyond it, or what to do where there is none.
vec2 beyond(uvec4 end, vec2 endPixel, int index, bool exists, mat2 toLocal) {
  if (!exists) return (end.w & ${FLAG.isCapped}u) != 0u ? vec2(2.0, 0.0) : vec2(0.0);
  uvec4 vertex = vertexAt(index);
  vec4 clip = clipOf(placeOf(vertex), vertex);
  vec2 way = pixelOf(clip) - endPixel;
  return clip.w < u_near || dot(way, way) < 1e-6 ? vec2(2.0, 0.0) : toLocal * normalize(way);
}

void main() {
  beginRun();
  gl_Position = NOWHERE;
  int index = run.y + (gl_VertexID >> 2);
  if (index + 1 >= run.z) return;
  uvec4 from = vertexAt(index);
  uvec4 to = vertexAt(index + 1);
  vec2 fromPlace = placeOf(from);
  vec2 toPlace = placeOf(to);
  // While an ancestor's lines stand in, most of them lie outside this tile.
  if ((to.w & ${FLAG.starts}u) != 0u || any(lessThan(max(fromPlace, toPlace), vec2(0.0))) || any(greaterThan(min(fromPlace, toPlace), vec2(1.0)))) return;

  vec4 start = clipOf(fromPlace, from);
  vec4 end = clipOf(toPlace, to);
  if (max(start.w, end.w) < u_near || start.xyw == vec3(0.0, 0.0, -1.0) || end.xyw == vec3(0.0, 0.0, -1.0)) return;
  if (start.w < u_near) start = mix(start, end, (u_near - start.w) / (end.w - start.w));
  if (end.w < u_near) end = mix(end, start, (u_near - end.w) / (start.w - end.w));

  vec2 a = pixelOf(start);
  vec2 b = pixelOf(end);
  float span = distance(a, b);
  vec2 along = span > 1e-3 ? (b - a) / span : vec2(1.0, 0.0);
  mat2 toLocal = mat2(along.x, -along.y, along.y, along.x);
  bool goesOn = index + 2 < run.z && (vertexAt(index + 2).w & ${FLAG.starts}u) == 0u;
  v_neighbors = vec4(-beyond(from, a, index - 1, (from.w & ${FLAG.starts}u) == 0u, toLocal), beyond(to, b, index + 2, goesOn, toLocal));

  float width = float((from.w >> 8) & 255u) / 4.0;
  // A line that is thinner than a pixel is drawn fainter instead.
  float drawnWidth = max(width, 1.0 / u_pixelRatio);
  float reach = drawnWidth * 0.5 + 1.0;
  bool isEnd = (gl_VertexID & 1) == 1;
  vec2 neighbor = isEnd ? v_neighbors.zw : v_neighbors.xy;
  float overhang = reach * (dot(neighbor, neighbor) > 2.0 ? 1.0 : min(${MITER_LIMIT}, abs(neighbor.y) / max(1.0 + neighbor.x, 1e-3))) + 0.5;
  v_local = vec2(isEnd ? span + overhang : -overhang, (gl_VertexID & 2) == 0 ? -reach : reach);
  v_shape = vec4(span, drawnWidth * 0.5, vec2(from.w >> 16, to.w >> 16) / ${DISTANCE_STEPS}.0 * entry(u_list, 3 * gl_InstanceID + 2).x);
  v_color = unpackColor(from.z) * u_opacity * width / drawnWidth;
  float clearance = (from.w & ${FLAG.isPost}u) != 0u ? width + 2.0 : ${lineClearance(1) - lineClearance(0)}.0 * width + ${lineClearance(0)}.0;
  gl_Position = vec4((a + v_local * toLocal) * 2.0 / u_screen, depthNearer(isEnd ? end.w : start.w, clearance), 1.0);
}`;

export const LINE_FRAGMENT = /* glsl */ `
uniform int u_join;
uniform vec2 u_dash;
uniform float u_pixelRatio;
in vec2 v_local;
flat in vec4 v_color;
flat in vec4 v_shape;
flat in vec4 v_neighbors;
out vec4 o_color;

// How far a pixel is from the line as one end shapes it, with x pointing out of the segment and on to its neighbour.
float atEnd(vec2 pixel, vec2 neighbor) {
  float kind = dot(neighbor, neighbor);
  if (kind < 0.5) return pixel.x > 0.0 ? 1e3 : 0.0;
  if (kind > 2.0) return pixel.x > 0.0 ? length(pixel) : 0.0;
  // Each of two segments takes its side of the corner, so that a translucent line is not blended twice there.
  bool isNeighbors = dot(pixel, neighbor + vec2(1.0, 0.0)) > 0.0;
  if (isNeighbors && (pixel.x > 0.0 || v_color.a < 0.99)) return 1e3;
  if (pixel.x <= 0.0) return 0.0;
  if (u_join == ${JOINS.round}) return length(pixel);
  float cosine = sqrt(0.5 + 0.5 * neighbor.x);
  if (u_join == ${JOINS.miter} && cosine * ${MITER_LIMIT} > 1.0) return 0.0;
  return dot(pixel, normalize(vec2(1.0 + 1e-4, 0.0) - neighbor)) + v_shape.y * (1.0 - cosine);
}

void main() {
  float away = max(abs(v_local.y), max(atEnd(-v_local, v_neighbors.xy), atEnd(v_local - vec2(v_shape.x, 0.0), v_neighbors.zw)));
  float cover = clamp((v_shape.y - away) * u_pixelRatio + 0.5, 0.0, 1.0);
  if (u_dash.y > 0.0) {
    float distance = mix(v_shape.z, v_shape.w, clamp(v_local.x / max(v_shape.x, 1e-3), 0.0, 1.0));
    float fromMiddle = abs(mod(distance + u_dash.y * 0.5, u_dash.x + u_dash.y) - (u_dash.x + u_dash.y) * 0.5);
    cover *= clamp(u_dash.x * 0.5 - fromMiddle + 0.5, 0.0, 1.0);
  }
  o_color = v_color * cover;
}`;

/** A solid at the very height of the ground should show, and not flicker through it. In pixels' worth. */
export const SOLID_CLEARANCE = 1;

export const SOLID_VERTEX = /* glsl */ `${RUN_GLSL}
out vec3 v_fromEye;
out vec3 v_up;
flat out vec4 v_color;

void main() {
  beginRun();
  int index = run.y + gl_VertexID;
  uvec4 vertex = vertexAt(min(index, run.z - 1));
  vec4 point = pointAt(placeOf(vertex), vertex);
  v_fromEye = point.xyz;
  v_up = upAt(point.xyz);
  v_color = unpackColor(vertex.z) * u_opacity;
  vec3 nearer = point.xyz * (1.0 - ${SOLID_CLEARANCE}.0 / u_focalLength);
  gl_Position = index >= run.z || isOffTheMap(point) ? vec4(0.0) : u_viewProjection * vec4(nearer, 1.0);
}`;

export const SOLID_FRAGMENT = /* glsl */ `${FRAME_GLSL}
in vec3 v_fromEye;
in vec3 v_up;
flat in vec4 v_color;
out vec4 o_color;

void main() {
  vec3 facing = cross(dFdx(v_fromEye), dFdy(v_fromEye));
  vec3 normal = facing / max(length(facing), 1e-20);
  float upness = abs(dot(normal, v_up));
  // A level roof keeps its colour, and walls are darker the further they turn from the light.
  float light = mix(0.72 + 0.2 * dot(normal, u_light) / max(length(u_light), 1.0), 1.0, upness * upness);
  o_color = vec4(v_color.rgb * (u_lit > 0.0 ? light : 1.0), v_color.a);
}`;
