// Rewrites what glTF allows, but the library that reads the buffers would refuse or misread.
import type { GLTF } from '@gltf-transform/core';

const [TRIANGLES, TRIANGLE_STRIP] = [4, 5] as const;
/** Each names an image that takes the place of a texture's own. The best comes first. */
const IMAGE_EXTENSIONS = ['KHR_texture_basisu', 'EXT_texture_webp', 'EXT_texture_avif'];

interface Draco {
  bufferView: number;
  attributes: Record<string, number>;
}

/** The library knows meshopt by its first name only. The decoder reads both versions. */
function renameMeshopt(json: GLTF.IGLTF): void {
  const rename = (name: string) => name.replace('KHR_meshopt_compression', 'EXT_meshopt_compression');
  json.extensionsUsed &&= json.extensionsUsed.map(rename);
  json.extensionsRequired &&= json.extensionsRequired.map(rename);
  for (const owner of [...(json.buffers ?? []), ...(json.bufferViews ?? [])]) {
    owner.extensions &&= Object.fromEntries(
      Object.entries(owner.extensions).map(([name, value]) => [rename(name), value]),
    );
  }
}

/** Leaves each texture with one source. One that has none gets an image without data. */
function settleSources(json: GLTF.IGLTF): void {
  let blank: number | undefined;
  for (const texture of json.textures ?? []) {
    const extensions = (texture.extensions ?? {}) as Record<string, { source?: number } | undefined>;
    const sources = [...IMAGE_EXTENSIONS.map((name) => extensions[name]?.source), texture.source];
    for (const name of IMAGE_EXTENSIONS) delete extensions[name];
    texture.source = sources.find((source) => source !== undefined);
    if (texture.source !== undefined) continue;
    json.images ??= [];
    blank ??= json.images.push({}) - 1;
    texture.source = blank;
  }
}

/**
 * Draco holds a list of triangles, whatever its primitive says. Its accessors only describe it, so one may stand for
 * different data in different primitives, where the library would keep the last.
 */
function settleDraco({ meshes = [], accessors = [] }: GLTF.IGLTF): void {
  const contents = new Map<number, string>();
  const claim = (index: number, content: string) => {
    const own = (contents.get(index) ?? content) === content ? index : accessors.push({ ...accessors[index] }) - 1;
    contents.set(own, content);
    return own;
  };
  for (const primitive of meshes.flatMap(({ primitives }) => primitives)) {
    const draco = primitive.extensions?.KHR_draco_mesh_compression as Draco | undefined;
    if (!draco) continue;
    for (const [semantic, id] of Object.entries(draco.attributes)) {
      if (!Object.hasOwn(primitive.attributes, semantic)) delete draco.attributes[semantic];
      else primitive.attributes[semantic] = claim(primitive.attributes[semantic], `${draco.bufferView}/${id}`);
    }
    if (primitive.mode === TRIANGLE_STRIP) primitive.mode = TRIANGLES;
    if ((primitive.mode ?? TRIANGLES) === TRIANGLES)
      primitive.indices ??= accessors.push({ type: 'SCALAR', componentType: 5125, count: 0 }) - 1;
    if (primitive.indices !== undefined) primitive.indices = claim(primitive.indices, `${draco.bufferView}`);
  }
}

/** Takes a checked document. Whatever is added goes at the end of its list, so every index keeps its meaning. */
export function adaptJson(json: GLTF.IGLTF): void {
  json.accessors ??= [];
  // A repeat means nothing, and the library takes longer over each.
  for (const scene of json.scenes ?? []) scene.nodes &&= [...new Set(scene.nodes)];
  renameMeshopt(json);
  settleSources(json);
  settleDraco(json);
}
