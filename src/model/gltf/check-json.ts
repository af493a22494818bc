import type { GLTF } from '@gltf-transform/core';
import type { JsonObject } from '../../io/json.ts';
import { MAX_NODES, tooMany } from '../limits.ts';
import type { ModelFiles } from '../model-files.ts';
import {
  flag,
  indexIn,
  listOf,
  mapOf,
  number,
  oneOf,
  type Rule,
  record,
  text,
  Violation,
  whole,
} from './json-rules.ts';

function gltfRules(): Rule {
  const numbers = (length?: number) => listOf(number, length);
  const [accessor, view, node] = [indexIn('accessors'), indexIn('bufferViews'), indexIn('nodes')];
  const source = record({ source: indexIn('images') });
  const texture = record(
    { 'index!': indexIn('textures'), texCoord: whole, scale: number, strength: number },
    { KHR_texture_transform: record({ offset: numbers(2), rotation: number, scale: numbers(2), texCoord: whole }) },
  );
  const range = { 'buffer!': indexIn('buffers'), byteOffset: whole, 'byteLength!': whole };
  const meshopt = record({
    ...range,
    'byteStride!': whole,
    'count!': whole,
    'mode!': oneOf('ATTRIBUTES', 'TRIANGLES', 'INDICES'),
    filter: oneOf('NONE', 'OCTAHEDRAL', 'QUATERNION', 'EXPONENTIAL', 'COLOR'),
  });
  const light = record({
    'type!': oneOf('directional', 'point', 'spot'),
    color: numbers(3),
    intensity: number,
    range: number,
    spot: record({ innerConeAngle: number, outerConeAngle: number }),
  });

  const lists: Record<string, Rule> = {
    buffers: record({ uri: text, 'byteLength!': whole }),
    bufferViews: record(
      { ...range, byteStride: whole },
      { EXT_meshopt_compression: meshopt, KHR_meshopt_compression: meshopt },
    ),
    accessors: record({
      bufferView: view,
      byteOffset: whole,
      'componentType!': oneOf(5120, 5121, 5122, 5123, 5125, 5126),
      normalized: flag,
      'count!': whole,
      'type!': oneOf('SCALAR', 'VEC2', 'VEC3', 'VEC4', 'MAT2', 'MAT3', 'MAT4'),
      sparse: record({
        'count!': whole,
        'indices!': record({ 'bufferView!': view, byteOffset: whole, 'componentType!': oneOf(5121, 5123, 5125) }),
        'values!': record({ 'bufferView!': view, byteOffset: whole }),
      }),
    }),
    images: record({ uri: text, bufferView: view, mimeType: text }),
    samplers: record({ magFilter: whole, minFilter: whole, wrapS: whole, wrapT: whole }),
    textures: record(
      { sampler: indexIn('samplers'), source: indexIn('images') },
      { KHR_texture_basisu: source, EXT_texture_webp: source, EXT_texture_avif: source },
    ),
    materials: record(
      {
        pbrMetallicRoughness: record({
          baseColorFactor: numbers(4),
          baseColorTexture: texture,
          metallicFactor: number,
          roughnessFactor: number,
          metallicRoughnessTexture: texture,
        }),
        normalTexture: texture,
        occlusionTexture: texture,
        emissiveTexture: texture,
        emissiveFactor: numbers(3),
        alphaMode: oneOf('OPAQUE', 'MASK', 'BLEND'),
        alphaCutoff: number,
        doubleSided: flag,
      },
      {
        KHR_materials_emissive_strength: record({ emissiveStrength: number }),
        KHR_materials_transmission: record({ transmissionFactor: number, transmissionTexture: texture }),
        KHR_materials_pbrSpecularGlossiness: record({
          diffuseFactor: numbers(4),
          diffuseTexture: texture,
          specularFactor: numbers(3),
          glossinessFactor: number,
          specularGlossinessTexture: texture,
        }),
      },
    ),
    meshes: record({
      weights: numbers(),
      'primitives!': listOf(
        record(
          {
            'attributes!': mapOf(accessor),
            indices: accessor,
            material: indexIn('materials'),
            mode: oneOf(0, 1, 2, 3, 4, 5, 6),
            targets: listOf(mapOf(accessor)),
          },
          { KHR_draco_mesh_compression: record({ 'bufferView!': view, 'attributes!': mapOf(whole) }) },
        ),
      ),
    }),
    cameras: record({
      'type!': oneOf('perspective', 'orthographic'),
      perspective: record({ 'yfov!': number, 'znear!': number, zfar: number }),
      orthographic: record({ 'xmag!': number, 'ymag!': number, 'znear!': number, 'zfar!': number }),
    }),
    nodes: record(
      {
        children: listOf(node),
        mesh: indexIn('meshes'),
        camera: indexIn('cameras'),
        skin: indexIn('skins'),
        matrix: numbers(16),
        translation: numbers(3),
        rotation: numbers(4),
        scale: numbers(3),
        weights: numbers(),
      },
      {
        KHR_lights_punctual: record({ 'light!': indexIn('extensions', 'KHR_lights_punctual', 'lights') }),
        EXT_mesh_gpu_instancing: record({ 'attributes!': mapOf(accessor) }),
        KHR_node_visibility: record({ visible: flag }),
      },
    ),
    skins: record({ 'joints!': listOf(node), inverseBindMatrices: accessor, skeleton: node }),
    animations: record({
      'samplers!': listOf(record({ 'input!': accessor, 'output!': accessor })),
      'channels!': listOf(record({ 'sampler!': whole, 'target!': record({ node, 'path!': text }) })),
    }),
    scenes: record({ nodes: listOf(node) }),
    extensionsUsed: text,
    extensionsRequired: text,
  };
  return record(
    {
      scene: indexIn('scenes'),
      ...Object.fromEntries(Object.entries(lists).map(([key, rule]) => [key, listOf(rule)])),
    },
    { KHR_lights_punctual: record({ lights: listOf(light) }) },
  );
}

/** Nodes must make trees: then every walk over them ends, and meets each once. */
function checkTrees({ nodes = [] }: GLTF.IGLTF, files: ModelFiles): void {
  if (nodes.length > MAX_NODES) throw tooMany(files.name, MAX_NODES, 'nodes');
  const parents = new Int32Array(nodes.length).fill(-1);
  let shared: number | undefined;
  for (const [index, { children = [] }] of nodes.entries()) {
    for (const child of children) {
      if (parents[child] >= 0) shared ??= child;
      parents[child] = index;
    }
  }
  const walkedFrom = new Int32Array(nodes.length).fill(-1);
  for (let start = 0; start < nodes.length; start++) {
    let at = start;
    for (; at >= 0 && walkedFrom[at] < 0; at = parents[at]) walkedFrom[at] = start;
    if (at >= 0 && walkedFrom[at] === start)
      throw files.invalid(`its nodes form a cycle: nodes[${at}] is inside itself.`);
  }
  if (shared !== undefined) throw files.invalid(`nodes[${shared}] is a child in more than one place.`);
}

/** Checks the type of everything that is read, and that every index points at something. */
export function checkJson(root: JsonObject, files: ModelFiles): GLTF.IGLTF {
  const extensions = new Set<string>();
  try {
    gltfRules()(root, { root, extensions });
  } catch (error) {
    if (!(error instanceof Violation)) throw error;
    throw files.invalid(`${error.path.slice(1)} ${error.message}.`);
  }
  const json = root as unknown as GLTF.IGLTF;
  json.extensionsUsed = [
    ...new Set([...(json.extensionsUsed ?? []), ...(json.extensionsRequired ?? []), ...extensions]),
  ];
  checkTrees(json, files);
  return json;
}
