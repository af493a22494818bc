import { mat4 } from 'gl-matrix';
import type { XmlElement } from '../../io/xml.ts';
import { BrokenMesh } from '../geometry.ts';
import type { ModelBuilder } from '../model-builder.ts';
import { IDENTITY, identity, type Matrix, multiply, translation } from '../transform.ts';
import { applyMorph, applySkin, type Controlled, resolveInstance } from './controllers.ts';
import { PRIMITIVES } from './corners.ts';
import { attributeOf, type ColladaDocument, childOf, childrenOf, descendantsOf, nameOf } from './document.ts';
import { isDoubleSided } from './effects.ts';
import type { ColladaMaterials } from './materials.ts';
import { inputsOf, readPiece, uvInputsOf } from './meshes.ts';
import type { NodeTree } from './node-tree.ts';

interface Shape {
  geometry: number;
  local: Matrix | undefined;
}
type Piece = Shape & { material: number };

/** An `<instance_…>` element, in one of the places where its node is. */
export interface Placed {
  instance: XmlElement;
  node: number;
}

/** A `sid` counts before an `id`, and that before a `name`. */
function nodesByName(nodes: readonly XmlElement[]): Map<string | undefined, XmlElement> {
  const found = new Map<string | undefined, XmlElement>();
  for (const key of ['sid', 'id', 'name']) {
    for (const each of nodes) if (!found.has(attributeOf(each, key))) found.set(attributeOf(each, key), each);
  }
  return found;
}

/** Adds a visual scene's nodes and meshes to a model. */
export class ColladaScene {
  readonly placed: Placed[] = [];
  /** Where each `<node>` is first placed. */
  readonly #places = new Map<XmlElement, number>();
  /** Of all the placed nodes, once a skin needs them. */
  #everyJoint: Map<string | undefined, XmlElement> | undefined;
  readonly #pieces = new Map<XmlElement, Piece[]>();
  /** By primitive, then by sets of coordinates. */
  readonly #shapes = new Map<XmlElement, Map<string, Shape | undefined>>();

  constructor(
    readonly document: ColladaDocument,
    readonly builder: ModelBuilder,
    readonly materials: ColladaMaterials,
  ) {}

  addNodes({ element, matrix, instances, children }: NodeTree, parent = -1): void {
    const node = this.builder.addNode(nameOf(element), parent, matrix);
    if (!this.#places.has(element)) this.#places.set(element, node);
    for (const instance of instances) this.placed.push({ instance, node });
    for (const child of children) this.addNodes(child, node);
  }

  /** After the nodes, since a skin needs its joints. */
  addMeshes(): void {
    for (const { instance, node } of this.placed) {
      if (instance.name !== 'instance_geometry' && instance.name !== 'instance_controller') continue;
      const pieces = this.#pieces.get(instance) ?? this.#readInstance(instance, node);
      this.#pieces.set(instance, pieces);
      for (const { geometry, material, local } of pieces) this.builder.addPart(node, geometry, material, local);
    }
  }

  #readInstance(instance: XmlElement, node: number): Piece[] {
    let controlled: Controlled;
    try {
      controlled = resolveInstance(this.document, instance);
    } catch (error) {
      if (!(error instanceof BrokenMesh)) throw error;
      this.builder.leaveOut(`the instance on line ${instance.line}`, error.message);
      return [];
    }
    const { geometry, morph, skin } = controlled;
    const mesh = childOf(geometry, 'mesh');
    const label = `geometry "${nameOf(geometry)}"`;
    if (!mesh) {
      this.document.files.warn(`${label} is left out: only meshes are supported.`);
      return [];
    }

    const bindings = new Map(
      descendantsOf(instance, 'instance_material').map((each) => [attributeOf(each, 'symbol'), each]),
    );
    const doubleSided = childrenOf(geometry, 'extra').some(isDoubleSided);
    return mesh.children.flatMap((primitive) => {
      if (!PRIMITIVES.has(primitive.name) || !primitive.children.some(({ name }) => /^(p|ph|vcount)$/.test(name)))
        return [];
      const symbol = attributeOf(primitive, 'material');
      const binding = bindings.get(symbol) ?? (bindings.size === 1 && !symbol ? [...bindings.values()][0] : undefined);
      const sets = uvInputsOf(inputsOf(primitive, mesh)).map(({ set }) => set);
      const { index: material, uvSets } = this.materials.get(binding, symbol, sets, doubleSided);

      const shapes = this.#shapes.get(primitive) ?? new Map<string, Shape | undefined>();
      this.#shapes.set(primitive, shapes);
      const key = `${uvSets} ${morph || skin ? this.#pieces.size : ''}`;
      if (!shapes.has(key)) {
        let local: Matrix | undefined;
        const index = this.builder.addGeometry(`${label} (line ${primitive.line})`, () => {
          const piece = readPiece(this.document, primitive, mesh, uvSets);
          if (morph) applyMorph(this.document, morph, piece);
          if (skin) applySkin(this.document, skin, piece, this.#jointFinder(instance, node));
          if (piece.origin.some(Boolean)) local = translation(piece.origin);
          return piece.draft;
        });
        shapes.set(key, index === undefined ? undefined : { geometry: index, local });
      }
      const shape = shapes.get(key);
      return shape ? { ...shape, material } : [];
    });
  }

  /** A skin names a joint by its sid beneath one of the skeleton's roots, or failing that by anything, anywhere. */
  #jointFinder(instance: XmlElement, node: number): (name: string) => Matrix | undefined {
    const roots = childrenOf(instance, 'skeleton').flatMap(({ text }) => this.document.find('node', text) ?? []);
    const skeleton = roots.flatMap((root) => [root, ...descendantsOf(root, 'node')]);
    const own = nodesByName(skeleton);
    this.#everyJoint ??= nodesByName([...this.#places.keys()]);
    const others = this.#everyJoint;
    const { nodes } = this.builder;
    const toNode = mat4.invert(identity(), nodes[node].matrix) ?? IDENTITY;
    return (name) => {
      const place = this.#places.get((own.get(name) ?? others.get(name)) as XmlElement);
      return place === undefined ? undefined : multiply(toNode, nodes[place].matrix);
    };
  }
}
