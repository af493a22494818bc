import type { Globe } from '../geo/globe.ts';
import { longitudeNear, type Position, type Sector, sectorContains } from '../geo/sector.ts';
import { Emitter } from '../io/emitter.ts';
import { type Intersection, intersectionAt, type Ray } from '../math/ray.ts';
import { dot, subtract } from '../math/vector.ts';
import type { Ground } from './ground.ts';
import { type HeightField, heightIn } from './height-field.ts';
import { type DrawnTile, Selection, type TerrainView } from './select-tiles.ts';
import { Tile } from './tile.ts';
import { TileLoader } from './tile-loader.ts';
import type { TileSource } from './tile-source.ts';

const MESH_BYTES = 60_000;

/** The tiles of one globe: chooses them for a view, loads them, and forgets those not seen for longest. */
export class Terrain extends Emitter<{ progress: undefined; failure: unknown }> {
  /** For tile data in main memory, in bytes. What the current view needs is kept regardless. */
  budget = 384 * 2 ** 20;
  selection: Selection | undefined;
  readonly #roots: Tile[];
  readonly #loader = new TileLoader(
    () => {
      this.#needsTrim = true;
      this.#epoch++;
      this.emit('progress', undefined);
    },
    (error) => this.emit('failure', error),
  );
  #serial = 1;
  #epoch = 0;
  /** What the epoch stands for, besides the loads that have ended. */
  #inputs: unknown[] = [];
  #needsTrim = false;

  constructor(
    readonly globe: Globe,
    readonly ground: Ground,
  ) {
    super();
    this.#roots = Tile.roots(globe.limits);
  }

  get drawn(): readonly DrawnTile[] {
    return this.selection?.drawn ?? [];
  }

  /** The loads that the view still waits for. */
  get pending(): number {
    return this.#loader.pending;
  }

  get isSettled(): boolean {
    return this.pending === 0 && this.selection?.isComplete === true;
  }

  select(view: TerrainView): void {
    const inputs: unknown[] = [view.exaggeration, this.ground.version];
    for (const source of view.sources) inputs.push(source, source.version);
    if (inputs.length !== this.#inputs.length || inputs.some((input, at) => input !== this.#inputs[at])) {
      this.#epoch++;
      // What the tiles hold of a source that has gone must not wait for the next load.
      this.#needsTrim = true;
    }
    this.#inputs = inputs;
    const isShedding = view.detail < (this.selection?.view.detail ?? 0);
    const walk = { serial: ++this.#serial, epoch: this.#epoch, isShedding };
    const selection = new Selection(this.#roots, this.globe, this.ground, view, walk);
    this.selection = selection;
    this.#loader.want(selection.requests);
    // Meshes pile up too, though slowly.
    if (this.#needsTrim || this.#serial % 64 === 0) this.#trim([this.ground, ...view.sources]);
    if (!selection.isComplete) this.emit('progress', undefined);
  }

  /** Makes the tiles that a server failed to give count as wanted again, now. */
  retry(): void {
    for (const { content } of this.selection?.requests ?? []) if (content.retry) content.state = 'wanted';
  }

  /** The height of the ground before exaggeration, from what is loaded down to a spacing in metres. */
  heightAt({ lat, lon }: Position, spacing = 0): number {
    // The finest tile that has heights is found first, so that only one is sampled.
    let finest: { sector: Sector; data: HeightField } | undefined;
    for (let tiles: readonly Tile[] | undefined = this.#roots; tiles; ) {
      let tile: Tile | undefined;
      for (let index = 0; !tile && index < tiles.length; index++)
        if (sectorContains(tiles[index].sector, lat, lon)) tile = tiles[index];
      const content = tile?.contentOf(this.ground);
      const data = content?.data;
      if (tile && data) finest = { sector: tile.sector, data };
      const isSharp = content?.state !== 'wanted' && data?.roughness === 1;
      tiles = tile && isSharp && tile.spacing <= spacing ? undefined : tile?.children;
    }
    if (!finest) return 0;
    const { sector, data } = finest;
    const eastward = (longitudeNear(sector, lon) - sector.west) / (sector.east - sector.west);
    return heightIn(data, eastward, (sector.north - lat) / (sector.north - sector.south));
  }

  /** Where a ray first meets the tiles that are drawn. */
  intersect(ray: Ray): Intersection | undefined {
    let nearest = Number.POSITIVE_INFINITY;
    for (const { geometry, shift } of this.drawn) {
      const shifted = { origin: subtract(ray.origin, [shift, 0, 0]), direction: ray.direction };
      const { extent, mesh } = geometry;
      // Triangles cut corners, so they may leave the box by as much as they stray.
      if (
        !extent
          .grown(mesh.shapeError + extent.radius * 1e-6)
          .intersectLine(shifted)
          .some(({ distance }) => distance < nearest)
      )
        continue;
      nearest = Math.min(nearest, geometry.intersect(shifted)[0]?.distance ?? nearest);
    }
    return Number.isFinite(nearest) ? intersectionAt(ray, nearest) : undefined;
  }

  /** Like `intersect`, but moved along the ray from the triangles to the heights, which have more detail. */
  intersectGround(ray: Ray): Intersection | undefined {
    const { globe } = this;
    const drawn = this.intersect(ray);
    if (!drawn) return undefined;
    let hit = drawn;
    for (let round = 0; round < 3; round++) {
      const position = globe.toPosition(hit.point);
      const gap = this.heightAt(position) * (this.selection?.view.exaggeration ?? 1) - position.height;
      const closer = intersectionAt(ray, hit.distance + gap / dot(ray.direction, globe.normal(position)));
      // Where the ray grazes the ground, a small gap is a long way, and the triangles know best.
      if (!(Math.abs(closer.distance / drawn.distance - 1) < 0.03)) return drawn;
      hit = closer;
    }
    return hit;
  }

  dispose(): void {
    this.#loader.want([]);
    this.#roots.length = 0;
    this.selection = undefined;
  }

  #trim(sources: TileSource[]): void {
    this.#needsTrim = false;
    const families: { parent: Tile; bytes: number; visited: number }[] = [];
    const inUse = new Set(sources);
    let total = 0;
    const measure = (tile: Tile): number => {
      let bytes = MESH_BYTES;
      for (const [source, { data }] of tile.contents) {
        if (inUse.has(source)) bytes += data?.byteLength ?? 0;
        else tile.contents.delete(source);
      }
      total += bytes;
      if (tile.children) {
        const visited = Math.max(...tile.children.map((child) => child.visited));
        families.push({ parent: tile, visited, bytes: tile.children.reduce((sum, child) => sum + measure(child), 0) });
      }
      return bytes;
    };
    for (const root of this.#roots) measure(root);

    // No tile is visited later than its parent, so in this order children go before their parents.
    families.sort((a, b) => a.visited - b.visited || b.parent.level - a.parent.level);
    for (const { parent, bytes, visited } of families) {
      if (total <= this.budget || visited === this.#serial) break;
      if (parent.visited === this.#serial && visited === 0) continue;
      parent.children = undefined;
      total -= bytes;
    }
  }
}
