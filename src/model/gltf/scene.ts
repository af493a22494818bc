import type { Accessor, Document, GLTF, Mesh, Primitive } from '@gltf-transform/core';
import { mat4 } from 'gl-matrix';
import { isObject, type JsonObject } from '../../io/json.ts';
import { BrokenMesh } from '../geometry.ts';
import type { ModelBuilder } from '../model-builder.ts';
import { IDENTITY, identity, type Matrix, multiply } from '../transform.ts';
import { hasRestarts } from './check-primitive.ts';
import { compose, instancesOf } from './instances.ts';
import { GltfMaterials, type MaterialEntry } from './materials.ts';
import { cameraOf, lightOf } from './optics.ts';
import { readPrimitive } from './primitives.ts';
import { labelOf } from './read-document.ts';

/** The nearest node above that is shown. Below a hidden one, `hidden` is the way from there. */
interface Above {
  parent: number;
  hidden?: Matrix;
}

const TOP: Above = { parent: -1 };

const localMatrixOf = ({ matrix, translation, rotation, scale }: GLTF.INode) =>
  matrix ?? compose(translation, rotation, scale);
const isHidden = ({ extensions }: GLTF.INode) =>
  (extensions?.KHR_node_visibility as { visible?: boolean } | undefined)?.visible === false;

function extrasOf(...owners: ({ extras?: unknown } | undefined)[]): JsonObject | undefined {
  const found = owners.map((owner) => owner?.extras).filter(isObject);
  return found.length === 0 ? undefined : Object.fromEntries(found.flatMap(Object.entries));
}

/**
 * Adds a file's default scene to a model. Nodes are read from the JSON: the library's are slow to make in their tens of
 * thousands, and split each matrix into parts, which loses a shear.
 */
export class GltfScene {
  readonly #nodes: GLTF.INode[];
  readonly #meshes: Mesh[];
  readonly #accessors: Accessor[];
  readonly #materials: GltfMaterials;
  /** By primitive, then by pose. */
  readonly #geometries = new Map<Primitive, Map<string, number | undefined>>();
  /** Of every node of a file that has skins, since their joints need not be in the scene. */
  readonly #matrices: Matrix[] = [];
  readonly #roots: number[];
  readonly #restarts: boolean;

  constructor(
    document: Document,
    readonly json: GLTF.IGLTF,
    readonly builder: ModelBuilder,
  ) {
    this.#nodes = json.nodes ?? [];
    this.#restarts = hasRestarts(json);
    this.#meshes = document.getRoot().listMeshes();
    this.#accessors = document.getRoot().listAccessors();
    this.#materials = new GltfMaterials(builder);
    const children = new Set(this.#nodes.flatMap(({ children = [] }) => children));
    this.#roots = [...this.#nodes.keys()].filter((index) => !children.has(index));
    this.#walk(json.skins?.length ? this.#roots : [], IDENTITY, (node, above, index) => {
      this.#matrices[index] = multiply(above, localMatrixOf(node));
      return this.#matrices[index];
    });
  }

  /** Gives the extras of the file and its scene. */
  add(): JsonObject | undefined {
    const { json, builder } = this;
    const { scenes = [] } = json;
    const scene = scenes.at(json.scene ?? 0);
    if (scenes.length > 1) builder.files.warn(`only the default of its ${scenes.length} scenes is shown.`);
    this.#walk(scene ? (scene.nodes ?? []) : this.#roots, TOP, (node, above) => this.#visit(node, above));
    // A library of meshes, with nothing to place them.
    if (this.#nodes.length === 0)
      for (const [mesh, { name }] of (json.meshes ?? []).entries()) this.#addNode({ name, mesh }, -1);
    return extrasOf(json, scene);
  }

  /** Depth first, without recursion. What `visit` gives is passed to the node's children. */
  #walk<State>(roots: number[], first: State, visit: (node: GLTF.INode, above: State, index: number) => State) {
    const seen = new Set<number>();
    const pending = roots.toReversed().map((index) => ({ index, above: first }));
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (seen.has(next.index)) continue;
      seen.add(next.index);
      const node = this.#nodes[next.index];
      const above = visit(node, next.above, next.index);
      for (const index of node.children?.toReversed() ?? []) pending.push({ index, above });
    }
  }

  /** Of what is hidden, only the cameras are kept. */
  #visit(node: GLTF.INode, { parent, hidden }: Above): Above {
    if (!hidden && !isHidden(node)) return { parent: this.#addNode(node, parent) };
    const { name, camera } = node;
    const matrix = multiply(hidden ?? IDENTITY, localMatrixOf(node));
    if (camera !== undefined) this.#addNode({ name, camera, matrix }, parent);
    return { parent, hidden: matrix };
  }

  #addNode(node: GLTF.INode, parent: number): number {
    const { json, builder } = this;
    const added = builder.addNode(node.name ?? '', parent, localMatrixOf(node), extrasOf(node));
    const [light, camera] = [lightOf(json, node), cameraOf(json, node)];
    if (light) builder.lights.push({ ...light, node: added });
    if (camera) builder.cameras.push({ ...camera, node: added });
    if (node.mesh === undefined) return added;

    const mesh = this.#meshes[node.mesh];
    const label = labelOf(mesh, node.mesh);
    const instances = instancesOf(node, this.#accessors, builder, label);
    let unbound: number | undefined;
    for (const primitive of mesh.listPrimitives()) {
      // A node that flattens cannot hold a skinned mesh, on which its matrix is to have no effect.
      const isFree = this.#skinOf(primitive, node) && !mat4.invert(identity(), builder.nodes[added].matrix);
      if (isFree) unbound ??= builder.addNode(node.name ?? '', -1, IDENTITY);
      const holder = isFree ? (unbound as number) : added;
      const material = this.#materials.get(primitive.getMaterial());
      const geometry = this.#geometryOf(
        primitive,
        material,
        { ...node, weights: node.weights ?? mesh.getWeights() },
        holder,
        label,
      );
      for (let at = 0; geometry !== undefined && at < instances.count; at++) {
        builder.addPart(holder, geometry, material.index, instances.matrixAt(at));
      }
    }
    return added;
  }

  #skinOf(primitive: Primitive, { skin = -1 }: GLTF.INode): GLTF.ISkin | undefined {
    return primitive.getAttribute('JOINTS_0') ? this.json.skins?.[skin] : undefined;
  }

  #geometryOf(
    primitive: Primitive,
    material: MaterialEntry,
    node: GLTF.INode,
    added: number,
    label: string,
  ): number | undefined {
    const { weights = [] } = node;
    const skin = this.#skinOf(primitive, node);
    const poses = this.#geometries.get(primitive) ?? new Map<string, number | undefined>();
    this.#geometries.set(primitive, poses);
    const key = skin ? `node ${added}` : String(weights);
    if (poses.has(key)) return poses.get(key);

    const warn = (message: string) => this.builder.files.warn(`${label}: ${message}`);
    if (material.usedUvSets.some((set) => !primitive.getAttribute(`TEXCOORD_${set}`))) {
      warn('it has a texture, but no coordinates for it.');
    }
    // The work is counted before it is done, since any number of primitives and targets may share one long accessor.
    const indexCount = (primitive.getIndices() ?? primitive.getAttribute('POSITION'))?.getCount() ?? 0;
    this.builder.allowance.spend(indexCount * (1 + weights.filter(Boolean).length));
    const reading = { uvSets: material.uvSets, restarts: this.#restarts, warn };
    const geometry = this.builder.addGeometry(label, () =>
      readPrimitive(primitive, { weights, joints: skin && this.#jointsOf(skin, added) }, reading),
    );
    poses.set(key, geometry);
    return geometry;
  }

  /** Joints put their vertices in model space, wherever the mesh's own node is. So that node's matrix is undone. */
  #jointsOf({ joints, inverseBindMatrices = -1 }: GLTF.ISkin, added: number): number[][] {
    const inverses: Accessor | undefined = this.#accessors[inverseBindMatrices];
    if (inverses && (inverses.getType() !== 'MAT4' || inverses.getCount() < joints.length)) {
      throw new BrokenMesh('its skin lacks an inverse bind matrix for each joint');
    }
    this.builder.allowance.spend(128 * joints.length);
    const toNode = mat4.invert(identity(), this.builder.nodes[added].matrix) ?? IDENTITY;
    return joints.map((joint, index) =>
      multiply(toNode, multiply(this.#matrices[joint], inverses?.getElement(index, []) ?? IDENTITY)),
    );
  }
}
