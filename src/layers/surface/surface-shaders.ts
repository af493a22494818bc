import { TABLE_GLSL } from '../../gpu/table.ts';
import { RAMP_SHORE } from '../../terrain/height-ramp.ts';
import { CELLS } from '../../terrain/tile-mesh.ts';
import { ATMOSPHERE_GLSL } from '../atmosphere.ts';
import { SUN_SLOPE } from '../frame.ts';
import { FRAME_GLSL } from '../frame-block.ts';
import { OFF_THE_MAP, SKIRTED_SIDE } from './skirted-mesh.ts';

// The table holds three entries for each tile, and after those two for each coat.
//   tile: offset from the anchor, mesh layer | region of the relief | relief layer, steepest slope, first coat, coats
//   coat: region | kind, opacity, layer or colour, line width
export const ENTRIES_PER_TILE = 3;
export const COAT_KINDS = { image: 0, ramp: 1, lines: 2 };

export const SURFACE_VERTEX = /* glsl */ `${TABLE_GLSL}${ATMOSPHERE_GLSL}
uniform sampler2D u_table;
uniform sampler2DArray u_meshes;

out vec2 v_uv;
// An antialiased pixel's middle may lie far outside a triangle that is seen edge on, where these would run wild.
centroid out vec3 v_light;
centroid out vec4 v_haze;
flat out vec4 v_reliefRegion;
flat out vec4 v_tile;
flat out vec4 v_baseRegion;
flat out vec2 v_base;

void main() {
  vec4 placement = entry(u_table, gl_InstanceID * ${ENTRIES_PER_TILE});
  v_reliefRegion = entry(u_table, gl_InstanceID * ${ENTRIES_PER_TILE} + 1);
  v_tile = entry(u_table, gl_InstanceID * ${ENTRIES_PER_TILE} + 2);
  // The lowest coat is most often an image, and then has a quick way of its own: its opacity and layer go straight on.
  v_baseRegion = entry(u_table, int(v_tile.z));
  vec4 base = entry(u_table, int(v_tile.z) + 1);
  bool hasBase = v_tile.w > 0.0 && base.x == ${COAT_KINDS.image}.0;
  v_base = hasBase ? base.yz : vec2(0.0);
  if (hasBase) v_tile.zw += vec2(2.0, -1.0);

  int layer = int(placement.w);
  ivec2 at = ivec2(gl_VertexID % ${SKIRTED_SIDE}, gl_VertexID / ${SKIRTED_SIDE});
  vec4 vertex = texelFetch(u_meshes, ivec3(at, layer), 0);
  vec3 fromEye = (placement.xyz + u_anchor) + vertex.xyz;
  // A corner at the origin of clip space leaves its triangles no area.
  gl_Position = layer < 0 || vertex.w > ${OFF_THE_MAP / 2} ? vec4(0.0) : u_viewProjection * vec4(fromEye, 1.0);

  // A skirt takes the colours of the edge that it hangs from.
  ivec2 inside = clamp(at, 1, ${CELLS + 1});
  v_uv = vec2(inside - 1) / ${CELLS}.0;

  // Slopes are stored along east and north. The mesh's own columns say where north is, on any globe.
  vec3 up = upAt(fromEye);
  vec3 north = texelFetch(u_meshes, ivec3(inside.x, max(inside.y - 1, 1), layer), 0).xyz
    - texelFetch(u_meshes, ivec3(inside.x, min(inside.y + 1, ${CELLS + 1}), layer), 0).xyz;
  north -= up * dot(north, up);
  north /= max(length(north), 1e-9);
  // From afar, slopes are averaged almost flat. Like a map-maker, make up for some of that.
  float emphasis = pow(max(1.0, length(fromEye) / u_focalLength / 40.0), 0.36);
  v_light = vec3(dot(u_light, cross(north, up)) * u_handedness, dot(u_light, north), emphasis);

  v_haze = haze(airToGround(fromEye, vertex.w, up) * u_air);
}`;

export const SURFACE_FRAGMENT = /* glsl */ `${TABLE_GLSL}${FRAME_GLSL}
uniform sampler2D u_table;
uniform sampler2DArray u_images;
uniform bool u_hasRelief;
uniform bool u_hasImages;
uniform bool u_hasWireframe;
uniform bool u_hasTileEdges;

in vec2 v_uv;
centroid in vec3 v_light;
centroid in vec4 v_haze;
flat in vec4 v_reliefRegion;
flat in vec4 v_tile;
flat in vec4 v_baseRegion;
flat in vec2 v_base;
out vec4 o_color;

const vec3 BARE_GROUND = vec3(69.0, 76.0, 87.0) / 255.0;

vec3 ramp(float place) {
  if (place < ${RAMP_SHORE}) {
    float shallow = place / ${RAMP_SHORE};
    return mix(vec3(0.04, 0.13, 0.30), vec3(0.42, 0.66, 0.80), shallow * shallow);
  }
  float stop = (place - ${RAMP_SHORE}) / ${1 - RAMP_SHORE} * 6.0;
  vec3 color = vec3(0.29, 0.46, 0.30);
  color = mix(color, vec3(0.44, 0.57, 0.34), clamp(stop, 0.0, 1.0));
  color = mix(color, vec3(0.66, 0.68, 0.43), clamp(stop - 1.0, 0.0, 1.0));
  color = mix(color, vec3(0.76, 0.66, 0.46), clamp(stop - 2.0, 0.0, 1.0));
  color = mix(color, vec3(0.66, 0.55, 0.45), clamp(stop - 3.0, 0.0, 1.0));
  color = mix(color, vec3(0.73, 0.70, 0.68), clamp(stop - 4.0, 0.0, 1.0));
  // Short of white, which leaves room for slopes that face the sun.
  return mix(color, vec3(0.85, 0.86, 0.87), clamp(stop - 5.0, 0.0, 1.0));
}

// How much of this pixel is covered by lines at whole coordinates. They fade where they would run together.
float lines(vec2 coordinate, vec2 perPixel, float width) {
  perPixel = max(perPixel, 1e-12);
  vec2 pixelsAway = abs(coordinate - round(coordinate)) / perPixel;
  vec2 cover = clamp(width * 0.5 + 0.5 - pixelsAway, 0.0, 1.0) * smoothstep(1.0, 5.0, 1.0 / (perPixel * width));
  return max(cover.x, cover.y);
}

void main() {
  // Taken once, out here, because derivatives are undefined inside a loop that differs between tiles.
  vec2 alongX = dFdx(v_uv);
  vec2 alongY = dFdy(v_uv);
  vec2 perPixel = sqrt(alongX * alongX + alongY * alongY);
  #define PLACE(region, layer) vec3(region.xy + v_uv * region.zw, layer)

  // Sampling with given derivatives is much slower, so these two are read where every pixel of the frame goes alike.
  vec4 relief = vec4(0.0);
  vec4 base = vec4(0.0);
  if (u_hasRelief) relief = texture(u_images, PLACE(v_reliefRegion, v_tile.x));
  if (u_hasImages) base = texture(u_images, PLACE(v_baseRegion, v_base.y)) * v_base.x;
  if (v_tile.x < 0.0) relief = vec4(128.0 / 255.0, 128.0 / 255.0, 0.0, 0.0);

  vec3 color = BARE_GROUND * (1.0 - base.a) + base.rgb;
  // Photographs bring shadows of their own, and get less of ours.
  float shading = mix(1.0, 0.7, base.a);
  for (int coat = int(v_tile.z), end = coat + 2 * int(v_tile.w); coat < end; coat += 2) {
    vec4 region = entry(u_table, coat);
    vec4 paint = entry(u_table, coat + 1);
    vec4 over;
    if (paint.x == ${COAT_KINDS.image}.0) {
      over = textureGrad(u_images, PLACE(region, paint.z), alongX * region.zw, alongY * region.zw) * paint.y;
      shading = mix(shading, 0.7, over.a);
    } else if (paint.x == ${COAT_KINDS.ramp}.0) {
      over = vec4(ramp(relief.b), 1.0) * relief.a;
      shading = mix(shading, 1.0, over.a);
    } else {
      vec3 ink = vec3((ivec3(paint.z) >> ivec3(16, 8, 0)) & 255) / 255.0;
      over = vec4(ink, 1.0) * paint.y * lines(region.xy + v_uv * region.zw, perPixel * region.zw, paint.w);
    }
    color = color * (1.0 - over.a) + over.rgb;
  }

  if (u_lit > 0.0) {
    vec2 root = (relief.rg * 255.0 - 128.0) / 127.0;
    vec3 normal = normalize(vec3(-root * abs(root) * v_tile.y * u_exaggeration * v_light.z, 1.0));
    // A warm sun and a cool sky that add up to 1 on level ground, which therefore keeps its colour.
    float sun = max(0.0, normal.z + dot(normal.xy, v_light.xy) * ${SUN_SLOPE});
    sun = sun > 1.0 ? 1.0 + (sun - 1.0) * 0.6 : sun;
    vec3 light = vec3(0.64, 0.59, 0.49) * sun + vec3(0.36, 0.41, 0.51) * (0.55 + 0.45 * normal.z);
    color = mix(color * mix(vec3(1.0), light, shading), v_haze.rgb, v_haze.a);
  }

  if (u_hasWireframe) {
    vec2 cell = v_uv * ${CELLS}.0;
    float diagonal = length(vec2(alongX.x + alongX.y, alongY.x + alongY.y)) * ${CELLS}.0;
    float edges = max(lines(cell, perPixel * ${CELLS}.0, 1.0), lines(vec2(cell.x + cell.y), vec2(diagonal), 1.0));
    color = mix(color, vec3(1.0), edges * 0.55);
  }
  if (u_hasTileEdges) color = mix(color, vec3(1.0, 0.15, 0.1), lines(v_uv, perPixel, 2.0));
  o_color = vec4(color, 1.0);
}`;
