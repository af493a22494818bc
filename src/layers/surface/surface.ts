import type { Device } from '../../gpu/device.ts';
import { Indices, Program, type Uniforms } from '../../gpu/program.ts';
import { Table } from '../../gpu/table.ts';
import { TexturePool } from '../../gpu/texture-pool.ts';
import type { Ground } from '../../terrain/ground.ts';
import type { HeightField } from '../../terrain/height-field.ts';
import type { DrawnTile } from '../../terrain/select-tiles.ts';
import { type Region, type Tile, WHOLE } from '../../terrain/tile.ts';
import type { TileGeometry } from '../../terrain/tile-geometry.ts';
import { MIP_LEVELS, type TileImage } from '../../terrain/tile-image.ts';
import { TILE_SAMPLES } from '../../terrain/tile-source.ts';
import type { Frame } from '../frame.ts';
import type { Layer } from '../layer.ts';
import type { Coat, IsUsable } from './coat.ts';
import { SKIRTED_SIDE, skirtedIndices, skirtedVertices } from './skirted-mesh.ts';
import { COAT_KINDS, ENTRIES_PER_TILE, SURFACE_FRAGMENT, SURFACE_VERTEX } from './surface-shaders.ts';

const UPLOADS_PER_FRAME = 16;
const MESH_SHARE_OF_BUDGET = 0.1;
const RAMP: Coat = { kind: 'ramp', opacity: 1, isOpaque: false };
const OPAQUE_RAMP: Coat = { kind: 'ramp', opacity: 1, isOpaque: true };

export interface SurfaceScene {
  tiles: readonly DrawnTile[];
  ground: Ground;
  /** Bottom first. `ramp` stands for the height colours of the user's elevation. */
  layers: readonly (Layer | 'ramp')[];
  wireframe: boolean;
  tileEdges: boolean;
}

interface Paint {
  relief: { tile: Tile; data: HeightField } | undefined;
  coats: Coat[];
}

/** Draws all the terrain, with every layer that is painted on it, in one instanced call. */
export class Surface {
  /** The share of the pools that the last frame needed. Above 1, it had to make do with less. */
  load = 0;
  /** Whether the last frame left uploads for the next. */
  hasBacklog = false;
  readonly #program: Program;
  readonly #indices: Indices;
  readonly #table: Table;
  readonly #images: TexturePool<TileImage>;
  readonly #meshes: TexturePool<TileGeometry>;

  constructor(device: Device) {
    this.#program = new Program(device, SURFACE_VERTEX, SURFACE_FRAGMENT);
    this.#indices = new Indices(device, skirtedIndices());
    this.#table = new Table(device);
    this.#images = new TexturePool(device, { size: TILE_SAMPLES, format: 'bytes', mipLevels: MIP_LEVELS });
    this.#meshes = new TexturePool(device, { size: SKIRTED_SIDE, format: 'floats', mipLevels: 1 });
  }

  /** Gives the uniforms that let other shaders find their way on these tiles. */
  draw(frame: Frame, scene: SurfaceScene, budget: number): Uniforms {
    const { tiles } = scene;
    const { globe, anchor } = frame;
    const paints = this.#paintsWithin(frame, scene, budget);
    const table = this.#table;

    let hasRelief = false;
    let hasImages = false;
    let end = tiles.length * ENTRIES_PER_TILE;
    for (let index = 0; index < tiles.length; index++) {
      const drawn = tiles[index];
      const meshLayer = this.#meshes.layerOf(drawn.geometry, () => skirtedVertices(drawn, globe));
      const { relief, coats } = paints[index];
      const firstCoat = end;
      hasRelief ||= relief !== undefined;
      for (let at = 0; at < coats.length; at++) {
        hasImages ||= coats[at].kind === 'image';
        if (this.#writeCoat(end, coats[at])) end += 2;
      }

      // The subtraction is done in doubles, so the GPU only ever sees small numbers near the eye.
      const { center } = drawn.geometry.extent;
      const at = index * ENTRIES_PER_TILE;
      table.set(at, center[0] + drawn.shift - anchor[0], center[1] - anchor[1], center[2] - anchor[2], meshLayer);
      this.#writeTexelRegion(at + 1, relief ? drawn.tile.regionIn(relief.tile) : WHOLE);
      table.set(
        at + 2,
        relief ? this.#layerOf(relief.data.relief) : -1,
        relief?.data.steepestSlope ?? 0,
        firstCoat,
        (end - firstCoat) / 2,
      );
    }

    const shared = {
      u_table: table.upload(),
      u_meshes: this.#meshes.handle,
      u_images: this.#images.handle,
      u_hasRelief: hasRelief,
      u_hasImages: hasImages,
      u_hasWireframe: scene.wireframe,
      u_hasTileEdges: scene.tileEdges,
    };
    this.#program.draw({
      indices: this.#indices,
      instances: tiles.length,
      front: globe.isMirrored ? 'clockwise' : 'counterclockwise',
      uniforms: shared,
    });
    return shared;
  }

  /** Decides what each tile shows, and makes room for it. */
  #paintsWithin(frame: Frame, scene: SurfaceScene, budget: number): Paint[] {
    const images = this.#images;
    const meshes = this.#meshes;
    images.setBudget(budget * (1 - MESH_SHARE_OF_BUDGET));
    meshes.setBudget(budget * MESH_SHARE_OF_BUDGET);

    let paints = scene.tiles.map(({ tile }) => paintOf(tile, frame, scene));
    let wanted = imagesIn(paints);
    const geometries = new Set<TileGeometry>();
    for (const { geometry } of scene.tiles) geometries.add(geometry);
    this.load = Math.max(wanted.size / images.limit, geometries.size / meshes.limit);

    // Past this frame's share of uploads, a tile keeps to an ancestor's image if one is already there.
    const missing = frame.isThorough ? [] : [...wanted].filter((image) => !images.has(image));
    this.hasBacklog = missing.length > UPLOADS_PER_FRAME && this.load <= 1;
    if (this.hasBacklog) {
      const allowed = new Set(missing.slice(0, UPLOADS_PER_FRAME));
      const isUsable = (image: TileImage) => images.has(image) || allowed.has(image);
      paints = paints.map((best, index) => {
        const atHand = paintOf(scene.tiles[index].tile, frame, scene, isUsable);
        return atHand.coats.length >= best.coats.length && (atHand.relief || !best.relief) ? atHand : best;
      });
      wanted = imagesIn(paints);
    }
    images.beginFrame(wanted);
    meshes.beginFrame(geometries);
    return paints;
  }

  #layerOf(image: TileImage): number {
    return this.#images.layerOf(image, () => image.texels);
  }

  #writeCoat(at: number, coat: Coat): boolean {
    const kind = COAT_KINDS[coat.kind];
    if (coat.kind === 'image') {
      const layer = this.#layerOf(coat.image);
      this.#writeTexelRegion(at, coat.region);
      this.#table.set(at + 1, kind, coat.opacity, layer, 0);
      return layer >= 0;
    }
    const { region = WHOLE, color = 0, width = 0 } = coat.kind === 'lines' ? coat : {};
    this.#table.set(at, region.left, region.top, region.width, region.height);
    this.#table.set(at + 1, kind, coat.opacity, color, width);
    return true;
  }

  /** A tile's edges run through the centres of its outer texels. */
  #writeTexelRegion(at: number, { left, top, width, height }: Region): void {
    const inset = 0.5 / TILE_SAMPLES;
    const span = 1 - 2 * inset;
    this.#table.set(at, inset + left * span, inset + top * span, width * span, height * span);
  }
}

function paintOf(tile: Tile, frame: Frame, { ground, layers }: SurfaceScene, isUsable?: IsUsable): Paint {
  const relief = tile.supplierOf(ground, isUsable && ((field) => isUsable(field.relief)));
  const ramp = relief?.data.hasUserData ? (relief.data.relief.isOpaque ? OPAQUE_RAMP : RAMP) : undefined;
  const coats: Coat[] = [];
  // From the top down, as far as the first that hides the rest.
  for (let index = layers.length - 1; index >= 0 && !coats.at(-1)?.isOpaque; index--) {
    const layer = layers[index];
    const coat = layer === 'ramp' ? ramp : layer.coatFor(tile, frame, isUsable);
    if (coat) coats.push(coat);
  }
  return { relief: frame.light || (ramp && coats.includes(ramp)) ? relief : undefined, coats: coats.reverse() };
}

function imagesIn(paints: readonly Paint[]): Set<TileImage> {
  const images = new Set<TileImage>();
  for (const { relief, coats } of paints) {
    if (relief) images.add(relief.data.relief);
    for (const coat of coats) if (coat.kind === 'image') images.add(coat.image);
  }
  return images;
}
