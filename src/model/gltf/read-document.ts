import { type Document, type Extension, type GLTF, Logger, type Mesh, PlatformIO } from '@gltf-transform/core';
import type { Bytes } from '../../io/byte-source.ts';
import { messageOf, TerrellaError } from '../../io/errors.ts';
import { checkEditable } from '../limits.ts';
import type { ModelFiles } from '../model-files.ts';
import { adaptJson } from './adapt-json.ts';
import { checkJson } from './check-json.ts';
import { faultOf, hasRestarts } from './check-primitive.ts';
import { openContainer } from './container.ts';
import { loadResources } from './resources.ts';

export interface DocumentOptions {
  /** A file that requires any other is refused. */
  extensions: readonly (typeof Extension)[];
  /** Whether an extension may be passed over even where a file requires it. */
  isDispensable?(name: string): boolean;
  /** Leaves scenes, nodes, skins, cameras and animations out of the document. They are still in `json`. */
  meshesOnly?: boolean;
  /** The file's content, if it has been read already. */
  bytes?: Bytes;
  /** Hears of each broken primitive, which is then removed. Without it, a broken primitive is an error. */
  onBroken?(label: string, reason: string): void;
}

/** Every file is read before the library is called, so it needs no way to find one. */
class MemoryIO extends PlatformIO {
  protected readURI(uri: string): never {
    throw new Error(`"${uri}" was not read beforehand`);
  }
  protected resolve = (_base: string, path: string) => path;
  protected dirname = () => '';
}

export const labelOf = (mesh: Mesh, index: number): string =>
  mesh.getName() ? `mesh "${mesh.getName()}"` : `meshes[${index}]`;

function countObjects({ nodes, accessors, materials, meshes = [], animations = [] }: GLTF.IGLTF): number {
  const lists = [
    ...[nodes, accessors, materials, meshes],
    ...meshes.map(({ primitives }) => primitives),
    ...animations.flatMap(({ channels, samplers }) => [channels, samplers]),
  ];
  return lists.reduce((sum, list) => sum + (list?.length ?? 0), 0);
}

async function loadDecoders({ extensionsUsed = [] }: GLTF.IGLTF): Promise<Record<string, unknown>> {
  const decoders: Record<string, unknown> = {};
  if (extensionsUsed.includes('KHR_draco_mesh_compression')) {
    decoders['draco3d.decoder'] = await (await import('../decoders/draco.ts')).loadDraco();
  }
  if (extensionsUsed.includes('EXT_meshopt_compression')) {
    const { MeshoptDecoder } = await import('meshoptimizer/decoder');
    await MeshoptDecoder.ready;
    decoders['meshopt.decoder'] = MeshoptDecoder;
  }
  return decoders;
}

/**
 * Reads glTF or GLB into a checked document, with its geometry decompressed and its images as they are stored. Its
 * lists are in the order of `json`'s, whose `extensionsUsed` is complete. Warnings and the bytes read are in `files`.
 */
export async function readDocument(
  files: ModelFiles,
  { extensions, isDispensable, meshesOnly, bytes, onBroken }: DocumentOptions,
): Promise<{ document: Document; json: GLTF.IGLTF }> {
  const container = openContainer(bytes ?? (await files.read()), files);
  const json = checkJson(container.json, files);
  if (!meshesOnly) checkEditable(files.name, countObjects(json), json.scenes?.length);
  adaptJson(json);
  json.extensionsRequired = json.extensionsRequired?.filter((name) => !isDispensable?.(name));
  const lacking = json.extensionsRequired?.find((name) => !extensions.some((each) => each.EXTENSION_NAME === name));
  if (lacking !== undefined) {
    const message = `it requires the extension ${lacking.slice(0, 80)}, which is not supported. Export it without that.`;
    throw new TerrellaError('unsupported', message, { file: files.name });
  }

  const [stored, decoders] = await Promise.all([loadResources(json, container.binary, files), loadDecoders(json)]);
  if (meshesOnly)
    stored.json = { ...json, scene: undefined, scenes: [], nodes: [], skins: [], cameras: [], animations: [] };
  const io = new MemoryIO().setLogger(new Logger(Logger.Verbosity.SILENT));
  let document: Document;
  try {
    document = await io
      .registerExtensions([...extensions])
      .registerDependencies(decoders)
      .readJSON(stored);
  } catch (cause) {
    throw files.invalid(`its data is damaged (${messageOf(cause).replace(/\.$/, '')}).`, cause);
  }

  const restarts = hasRestarts(json);
  for (const [index, mesh] of document.getRoot().listMeshes().entries()) {
    for (const primitive of mesh.listPrimitives()) {
      const fault = faultOf(primitive, restarts);
      if (!fault) continue;
      if (!onBroken) throw files.invalid(`${labelOf(mesh, index)} is broken: ${fault}.`);
      onBroken(labelOf(mesh, index), fault);
      primitive.dispose();
    }
  }
  return { document, json };
}
