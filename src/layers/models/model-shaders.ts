import { ATTRIBUTES_GLSL } from '../../gpu/mesh.ts';
import { TABLE_GLSL } from '../../gpu/table.ts';
import { type Look, TEXTURE_SLOTS } from './look.ts';

export const ENTRIES_PER_INSTANCE = 4;

/** What a batch needs of the shaders, as lines to put before both. */
export function definesFor({ geometry, finish }: Look, isShaded: boolean): string {
  const { textures, feed, alphaMode } = finish;
  const isLit = isShaded && !finish.unlit && (geometry.mode === 'triangles' || !!geometry.normals);
  const wanted = {
    LIT: isLit,
    NORMALS: isLit && geometry.normals,
    TANGENTS: isLit && geometry.normals && geometry.tangents && textures.normal,
    COLORS: geometry.colors,
    BASE_COLOR_MAP: textures.baseColor,
    METALLIC_ROUGHNESS_MAP: isLit && textures.metallicRoughness,
    NORMAL_MAP: isLit && (geometry.mode === 'triangles' || geometry.tangents) && textures.normal,
    OCCLUSION_MAP: isLit && textures.occlusion,
    EMISSIVE: !finish.unlit,
    EMISSIVE_MAP: !finish.unlit && textures.emissive,
    MASK: alphaMode === 'mask',
    BLEND: alphaMode === 'blend',
    FEED: feed,
  };
  return Object.entries(wanted)
    .map(([name, isWanted]) => (isWanted ? `#define ${name}\n` : ''))
    .join('');
}

const varyings = (way: 'in' | 'out') => /* glsl */ `
${way} vec3 v_fromEye;
${way} vec3 v_normal;
${way} vec4 v_tangent;
${way} vec4 v_uvs;
${way} vec4 v_color;
// Emissive colour and alpha cutoff; metal, roughness, normal scale and occlusion strength; lighting and opacity.
flat ${way} vec4 v_emissive;
flat ${way} vec4 v_factors;
flat ${way} vec2 v_instance;
uniform sampler2D u_table;
${TABLE_GLSL}`;

export const MODEL_VERTEX = /* glsl */ `${ATTRIBUTES_GLSL}
${varyings('out')}
uniform mat4 u_viewProjection;
uniform int u_first;
uniform float u_pointSize;

void main() {
  int at = u_first + gl_InstanceID * ${ENTRIES_PER_INSTANCE};
  mat4x3 toEye = transpose(mat3x4(entry(u_table, at), entry(u_table, at + 1), entry(u_table, at + 2)));
  vec4 instance = entry(u_table, at + 3);
  int material = int(instance.x);
  v_color = entry(u_table, material);
  v_emissive = entry(u_table, material + 1);
  v_factors = entry(u_table, material + 2);
  v_instance = instance.yz;
  v_uvs = vec4(a_uv0, a_uv1);
#ifdef COLORS
  v_color *= a_colors;
#endif
#ifdef NORMALS
  // The cofactors stand in for the inverse transpose. Scaling first keeps them within a float's range.
  mat3 axes = mat3(toEye) / (length(toEye[0]) + length(toEye[1]) + length(toEye[2]));
  mat3 cofactors = mat3(cross(axes[1], axes[2]), cross(axes[2], axes[0]), cross(axes[0], axes[1]));
  float handedness = dot(axes[0], cofactors[0]) < 0.0 ? -1.0 : 1.0;
  v_normal = cofactors * a_normals;
  v_normal *= handedness / max(length(v_normal), 1e-30);
#endif
#ifdef TANGENTS
  v_tangent = vec4(normalize(axes * a_tangents.xyz), a_tangents.w * handedness);
#endif
  v_fromEye = toEye * vec4(a_positions, 1.0);
  gl_Position = u_viewProjection * vec4(v_fromEye, 1.0);
  gl_PointSize = u_pointSize;
}`;

const MAPS_GLSL = /* glsl */ `
// For each map, two rows of its transform. The first ends in the set of coordinates to use.
uniform vec4 u_mappings[${TEXTURE_SLOTS.length * 2}];
${TEXTURE_SLOTS.map(
  (slot, index) => `
uniform sampler2D u_${slot};
vec2 ${slot}Uv() {
  vec3 uv = vec3(u_mappings[${index * 2}].w > 0.0 ? v_uvs.zw : v_uvs.xy, 1.0);
  return vec2(dot(u_mappings[${index * 2}].xyz, uv), dot(u_mappings[${index * 2 + 1}].xyz, uv));
}`,
).join('')}`;

const NORMAL_GLSL = /* glsl */ `
vec3 surfaceNormal() {
  vec3 alongX = dFdx(v_fromEye), alongY = dFdy(v_fromEye);
  float side = gl_FrontFacing ? 1.0 : -1.0;
  vec3 normal = normalize(cross(normalize(alongX), normalize(alongY))) * side;
#ifdef NORMALS
  if (dot(v_normal, v_normal) > 0.0) normal = normalize(v_normal);
#endif
#ifdef NORMAL_MAP
  vec2 uv = normalUv();
#ifdef TANGENTS
  vec3 tangent = normalize(v_tangent.xyz), bitangent = cross(normal, tangent) * v_tangent.w;
#else
  // The ways in which u grows and v falls, since green is up and v runs down.
  vec2 uvX = dFdx(uv), uvY = dFdy(uv);
  float turn = sign(uvX.x * uvY.y - uvY.x * uvX.y);
  vec3 tangent = (alongX * uvY.y - alongY * uvX.y) * turn, bitangent = (alongX * uvY.x - alongY * uvX.x) * turn;
  tangent -= normal * dot(normal, tangent);
  bitangent -= normal * dot(normal, bitangent);
  tangent /= max(length(tangent), 1e-30);
  bitangent /= max(length(bitangent), 1e-30);
#endif
  vec3 bump = (texture(u_normal, uv).xyz * 2.0 - 1.0) * vec3(v_factors.zz, 1.0);
  normal = normalize(mat3(tangent, bitangent, normal) * bump);
#endif
  return normal * side;
}`;

/** The reflectance of glTF's appendix B, under the lights and the ambient light of one room. */
const SHADING_GLSL = /* glsl */ `
const float PI = 3.14159265;
// A perfect mirror would show a point of light in no pixel at all.
const float LEAST_ROUGHNESS = 0.05;

struct Surface { vec3 normal; vec3 toEye; vec3 diffuse; vec3 headOn; float roughness; };

// Of the light from one direction, the share that leaves towards the eye, with the cosine multiplied in.
vec3 reflected(Surface surface, vec3 toLight) {
  vec3 halfway = normalize(toLight + surface.toEye);
  float lit = max(dot(surface.normal, toLight), 0.0), seen = abs(dot(surface.normal, surface.toEye));
  float aligned = max(dot(surface.normal, halfway), 0.0);
  float alpha2 = pow(surface.roughness, 4.0);
  float spread = aligned * aligned * (alpha2 - 1.0) + 1.0;
  float shadowing = lit * sqrt(alpha2 + (1.0 - alpha2) * seen * seen) + seen * sqrt(alpha2 + (1.0 - alpha2) * lit * lit);
  float specular = alpha2 / (PI * spread * spread) * 0.5 / max(shadowing, 1e-6);
  float grazing = pow(1.0 - min(abs(dot(surface.toEye, halfway)), 1.0), 5.0);
  return lit * (surface.diffuse * 0.96 * (1.0 - grazing) / PI + mix(surface.headOn, vec3(1.0), grazing) * specular);
}

// A bright sky over darker ground, a little brighter to the south so that no two walls look alike. Even if up is 0.
float surroundings(vec3 direction, float blur, vec3 up, vec3 north) {
  float sky = smoothstep(-blur, blur, dot(direction, up)) * 2.0 - 1.0;
  return 1.0 + 0.4 * sky - 0.14 * dot(direction, north);
}

vec3 shade(Surface surface, float openness) {
  int at = int(v_instance.x);
  vec4 ambient = entry(u_table, at);
  vec3 up = entry(u_table, at + 1).xyz, north = entry(u_table, at + 2).xyz;
  float grazing = pow(1.0 - min(abs(dot(surface.normal, surface.toEye)), 1.0), 5.0);
  vec3 mirrored = mix(surface.headOn, max(surface.headOn, 1.0 - surface.roughness), grazing);
  vec3 bounce = normalize(mix(reflect(-surface.toEye, surface.normal), surface.normal, surface.roughness * surface.roughness));
  vec3 color = ambient.rgb * openness * (
    surface.diffuse * surroundings(surface.normal, 1.4, up, north) +
    mirrored * (1.0 - 0.5 * surface.roughness * (1.0 - surface.headOn)) * surroundings(bounce, mix(0.15, 1.4, surface.roughness), up, north));

  for (int left = int(ambient.w); left > 0; left--) {
    at += 3;
    // Where it is, and one over its range; or the way to it, and -1.
    vec4 place = entry(u_table, at), power = entry(u_table, at + 1), axis = entry(u_table, at + 2);
    vec3 toLight = place.xyz;
    float share = 1.0;
    if (place.w >= 0.0) {
      toLight -= v_fromEye;
      float squared = max(dot(toLight, toLight), 1e-12), ofRange = squared * place.w * place.w;
      toLight *= inversesqrt(squared);
      float inCone = clamp(dot(axis.xyz, toLight) * power.w + axis.w, 0.0, 1.0);
      share = inCone * inCone * max(1.0 - ofRange * ofRange, 0.0) / squared;
    }
    color += power.rgb * share * reflected(surface, toLight);
  }
  return color;
}

// Leaves colours alone up to a knee. Brighter ones keep their hue, and pale as film does.
vec3 softenHighlights(vec3 color) {
  const float KNEE = 0.8;
  float peak = max(color.r, max(color.g, color.b));
  if (peak <= KNEE) return color;
  float softened = 1.0 - (1.0 - KNEE) * exp((KNEE - peak) / (1.0 - KNEE));
  return mix(vec3(softened), color * softened / peak, exp(0.12 * (softened - peak)));
}`;

export const MODEL_FRAGMENT = /* glsl */ `${varyings('in')}
${MAPS_GLSL}
#ifdef LIT
${NORMAL_GLSL}
${SHADING_GLSL}
#endif
out vec4 o_color;

vec3 toSrgb(vec3 linear) {
  vec3 color = clamp(linear, 0.0, 1.0);
  return mix(color * 12.92, 1.055 * pow(color, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, color));
}

void main() {
#ifdef FEED
  // It is in sRGB already, and its rows run from the bottom.
  o_color = vec4(texture(u_baseColor, vec2(v_uvs.x, 1.0 - v_uvs.y)).rgb, 1.0) * v_instance.y;
#else
  vec4 base = v_color;
#ifdef BASE_COLOR_MAP
  base *= texture(u_baseColor, baseColorUv());
#endif
  vec3 color = base.rgb;
#ifdef LIT
  vec2 metalAndRough = v_factors.xy;
  float openness = 1.0;
#ifdef METALLIC_ROUGHNESS_MAP
  metalAndRough *= texture(u_metallicRoughness, metallicRoughnessUv()).bg;
#endif
#ifdef OCCLUSION_MAP
  openness = mix(1.0, texture(u_occlusion, occlusionUv()).r, v_factors.w);
#endif
  float metal = clamp(metalAndRough.x, 0.0, 1.0), roughness = clamp(metalAndRough.y, LEAST_ROUGHNESS, 1.0);
  Surface surface = Surface(surfaceNormal(), normalize(-v_fromEye), color * (1.0 - metal), mix(vec3(0.04), color, metal), roughness);
  color = softenHighlights(shade(surface, openness));
#endif
#ifdef EMISSIVE_MAP
  color += v_emissive.rgb * texture(u_emissive, emissiveUv()).rgb;
#elif defined(EMISSIVE)
  color += v_emissive.rgb;
#endif
  float alpha = v_instance.y;
#ifdef BLEND
  alpha *= base.a;
#endif
#ifdef MASK
  // Last, since derivatives mean nothing once a neighbour has been discarded.
  if (base.a < v_emissive.w) discard;
#endif
  o_color = vec4(toSrgb(color), 1.0) * alpha;
#endif
}`;
