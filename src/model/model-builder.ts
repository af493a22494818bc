import { readRooms } from '../culling/read-rooms.ts';
import { readImageHeader } from '../io/image-header.ts';
import { BrokenMesh, byteLengthOf, finishGeometry, type GeometryDraft, vertexCountOf } from './geometry.ts';
import { Allowance, GEOMETRY_OVERHEAD, MAX_NODES, MAX_PARTS, tooMany } from './limits.ts';
import type {
  Extent3,
  Geometry,
  ImageFile,
  Material,
  ModelCamera,
  ModelData,
  ModelImage,
  ModelLight,
  ModelNode,
  Recipe,
} from './model-data.ts';
import type { ModelFiles } from './model-files.ts';
import { PartList } from './part-list.ts';
import { emptyExtent, extentOfBox, extentOfPoints, IDENTITY, include, type Matrix, multiply } from './transform.ts';

/** A turned box is looser than the box of the turned vertices. So many vertices are turned before that is accepted. */
const EXACTLY_BOUNDED_VERTICES = 20_000_000;
const keepsAxes = (m: Matrix) => [0, 1, 2].every((row) => +!m[row] + +!m[row + 4] + +!m[row + 8] >= 2);

/** Collects what a reader finds, within the limits. */
export class ModelBuilder {
  readonly nodes: ModelNode[] = [];
  readonly materials: Material[] = [];
  readonly lights: ModelLight[] = [];
  readonly cameras: ModelCamera[] = [];
  readonly allowance: Allowance;
  readonly #images: ModelImage[] = [];
  readonly #geometries: Geometry[] = [];
  readonly #parts = new PartList();
  /** Of each node's parts, in the node's space. Rooms are fitted to them. */
  readonly #ownBounds: Extent3[] = [];
  #boundedVertices = 0;
  #firstFault: string | undefined;

  constructor(readonly files: ModelFiles) {
    this.allowance = new Allowance(files.name, files.bytesRead);
  }

  addNode(name: string, parent: number, local: Matrix, extras?: ModelNode['extras']): number {
    if (this.nodes.length === MAX_NODES) throw tooMany(this.files.name, MAX_NODES, 'nodes');
    const matrix = multiply(this.nodes[parent]?.matrix ?? IDENTITY, local);
    return this.nodes.push({ name, parent, matrix, ...(extras && { extras }) }) - 1;
  }

  addImage({ name, bytes }: ImageFile, recipe?: Recipe): number | undefined {
    const header = readImageHeader(bytes, name);
    if (header) return this.#images.push({ name, kind: 'encoded', ...header, bytes, recipe }) - 1;
    this.files.warn(
      `a texture is left out: "${name}" is damaged, or not PNG, JPEG, WebP, AVIF, KTX2, GIF, BMP or TGA.`,
    );
    return undefined;
  }

  /** Gives undefined for a mesh that is empty, or broken. */
  addGeometry(label: string, read: () => GeometryDraft | undefined): number | undefined {
    this.allowance.spend(GEOMETRY_OVERHEAD);
    try {
      const draft = read();
      if (!draft || draft.indices.length === 0) return undefined;
      this.allowance.spend(byteLengthOf(draft));
      return this.#geometries.push(finishGeometry(draft, (message) => this.files.warn(message))) - 1;
    } catch (error) {
      if (!(error instanceof BrokenMesh)) throw error;
      this.leaveOut(label, error.message);
      return undefined;
    }
  }

  /** A broken piece is a warning, unless it turns out that there is nothing else. */
  leaveOut(label: string, reason: string): void {
    this.#firstFault ??= `${label} is broken: ${reason}.`;
    this.files.warn(`${label} is left out: ${reason}.`);
  }

  /** `local` places the geometry within its node. */
  addPart(node: number, geometry: number, material: number, local?: Matrix): void {
    const matrix = local ? multiply(this.nodes[node].matrix, local) : this.nodes[node].matrix;
    if (this.#parts.count === MAX_PARTS) throw tooMany(this.files.name, MAX_PARTS, 'parts');
    const shape = this.#geometries[geometry];
    const isExact = !keepsAxes(matrix) && this.#boundedVertices < EXACTLY_BOUNDED_VERTICES;
    if (isExact) this.#boundedVertices += vertexCountOf(shape);
    const bounds = isExact ? extentOfPoints(shape.positions, matrix) : extentOfBox(shape.bounds, matrix);
    if (bounds.every((value) => Number.isFinite(Math.fround(value)))) {
      this.#parts.add(node, geometry, material, matrix, bounds);
      this.#ownBounds[node] ??= emptyExtent();
      include(this.#ownBounds[node], local ? extentOfBox(shape.bounds, local) : shape.bounds);
    } else this.leaveOut(`node "${this.nodes[node].name}"`, 'its transform is not finite');
  }

  finish(format: ModelData['format'], extras?: ModelData['extras']): ModelData {
    const { files, nodes, materials, lights, cameras } = this;
    if (this.#parts.count === 0) {
      if (this.#firstFault) throw files.invalid(this.#firstFault);
      files.warn('it holds nothing to draw.');
    }
    const plan = readRooms(nodes.map((node, index) => ({ ...node, bounds: this.#ownBounds[index] })));
    for (const warning of plan.warnings) files.warn(warning);
    return {
      name: files.name,
      format,
      nodes,
      parts: this.#parts.finish(),
      geometries: this.#geometries,
      materials,
      images: this.#images,
      lights,
      cameras,
      bounds: this.#parts.count > 0 ? this.#parts.extent : undefined,
      plan,
      extras,
      warnings: files.warnings,
    };
  }
}
