import { type Grid, withApron } from '../../geo/grid.ts';
import { mixColors } from '../../raster/resample/interpolate.ts';
import { type TileImage, withMipmaps } from '../../terrain/tile-image.ts';
import { TILE_SAMPLES } from '../../terrain/tile-source.ts';
import { ALTITUDE, EXTRUSION } from '../altitude.ts';
import { fadeColor } from '../fade-color.ts';
import { cutIntoCells, type Vertex } from './clip.ts';
import { Coverage } from './coverage.ts';
import { isAtPole, isCut, type Path, signedArea } from './paths.ts';
import { type Shape, type ShapeIndex, trianglesOf } from './shape-index.ts';
import { addPosts, stroke, tracePath } from './stroke.ts';
import { VertexList, type Vertices } from './vertex-list.ts';

/** Each column has one value for all features, or one for each. Colours are RGBA bytes, not premultiplied. */
export interface ShapeStyle {
  fill: Uint32Array;
  stroke: Uint32Array;
  /** In pixels. */
  width: Float32Array;
  /** In metres. NaN leaves a feature the heights of its own vertices. */
  height: Float32Array;
  /** One of `ALTITUDE`. */
  altitude: Uint8Array;
  /** One of `EXTRUSION`. */
  extrude: Uint8Array;
  /** Multiplies both colours, in 255ths. At 0 a feature is not there at all. */
  opacity?: Uint8Array;
  /** A run of features that look otherwise for the moment. */
  highlight?: { first: number; end: number; fill: number; stroke: number; width: number };
}

/** The lines and polygons in one tile of terrain. Places count across the tile, so they fit any globe. */
export interface ShapeTile {
  /** The fills of polygons on the ground, and for each of its texels the top feature plus one. */
  readonly image?: TileImage;
  readonly owners?: Uint16Array | Uint32Array;
  /** Strips. */
  readonly lines?: Vertices;
  /** The triangles of floating polygons and of walls. */
  readonly solids?: Vertices;
  /** What is left out of it, and why. */
  readonly warnings: readonly string[];
  readonly byteLength: number;
}

/** Solids are cut along a grid this fine, to curve with the globe. */
const SOLID_CELLS = 16;
const LAST = TILE_SAMPLES - 1;

const coverage = new Coverage(TILE_SAMPLES);
const valueAt = (column: ArrayLike<number>, feature: number) => column[column.length > 1 ? feature : 0];

function lookOf(style: ShapeStyle, feature: number) {
  const { highlight, opacity } = style;
  const { fill, stroke, width } =
    highlight && feature >= highlight.first && feature < highlight.end
      ? highlight
      : {
          fill: valueAt(style.fill, feature),
          stroke: valueAt(style.stroke, feature),
          width: valueAt(style.width, feature),
        };
  const share = (opacity?.[feature] ?? 255) / 255;
  return { fill: fadeColor(fill, share), stroke: fadeColor(stroke, share), width };
}

class TileBuilder {
  readonly #lines = new VertexList();
  readonly #solids = new VertexList();
  /** The texels that already show a shape too small to see. Any more there would only be drawn over it. */
  readonly #specks = new Uint8Array(TILE_SAMPLES ** 2);
  readonly #warnings = new Set<string>();
  #colors: Uint32Array | undefined;
  #owners: Uint16Array | Uint32Array | undefined;
  /** The feature whose rings are in `coverage`. They are painted together, so that its parts meet with no seam. */
  #filling = -1;
  /** Of the feature in hand. */
  #fill = 0;

  constructor(
    readonly grid: Grid,
    readonly style: ShapeStyle,
    readonly featureCount: number,
  ) {}

  add(shape: Shape, shift: number): void {
    const { style } = this;
    const { west, south, east, north } = this.grid.sector;
    const { feature, isPolygon, bounds } = shape;
    const altitude = valueAt(style.altitude, feature);
    const toX = (lon: number) => (lon + shift - west) / (east - west);
    const toY = (lat: number) => (north - lat) / (north - south);

    if (style.opacity?.[feature] === 0) return;
    if (feature !== this.#filling) this.#paint();
    const { fill, stroke: color, width } = lookOf(style, feature);
    const extrusion = altitude === ALTITUDE.clamped ? EXTRUSION.none : valueAt(style.extrude, feature);
    this.#fill = fill;
    if (isPolygon && altitude === ALTITUDE.clamped) this.#addRings(shape, toX, toY);
    if (
      altitude === ALTITUDE.clamped &&
      Math.max(toX(bounds[2]) - toX(bounds[0]), toY(bounds[1]) - toY(bounds[3])) < 1 / LAST
    ) {
      const texel = Math.round(toY(bounds[3]) * LAST) * TILE_SAMPLES + Math.round(toX(bounds[0]) * LAST);
      if (this.#specks[texel]) return;
      this.#specks[texel] = 1;
    }

    const height = valueAt(style.height, feature);
    const toVertices = (path: Path) =>
      Array.from(
        { length: path.length / 3 },
        (_, at): Vertex => [toX(path[at * 3]), toY(path[at * 3 + 1]), Number.isNaN(height) ? path[at * 3 + 2] : height],
      );
    const pen = { feature, altitude, color, width };
    const isStroked = pen.width > 0 && pen.color >>> 24 > 0 && !this.#lines.isFull;
    const isSolid = altitude !== ALTITUDE.clamped && fill >>> 24 > 0 && !this.#solids.isFull;
    if (!isStroked && !isSolid) return;

    const paths = shape.paths.map(toVertices);
    for (const [index, vertices] of paths.entries()) {
      const skips = (edge: number) => isPolygon && isCut(shape.paths[index], edge * 3);
      if (isStroked) stroke(this.#lines, vertices, skips, pen);
      if (isStroked && extrusion === EXTRUSION.wallsAndPosts && !shape.isSubdivided)
        addPosts(this.#lines, vertices, pen);
      if (isSolid && extrusion !== EXTRUSION.none)
        tracePath(vertices, skips, (from, to) => this.#addWall(from, to, feature));
    }
    if (isSolid && isPolygon) this.#addRoof(shape, paths.flat());
  }

  finish(): ShapeTile | undefined {
    this.#paint();
    const image = this.#colors && withMipmaps(this.#colors);
    const [owners, lines, solids] = [this.#owners, this.#lines.finish(), this.#solids.finish()];
    const byteLength = [image, owners, lines?.words, lines?.features, solids?.words, solids?.features].reduce(
      (sum, part) => sum + (part?.byteLength ?? 0),
      0,
    );
    if (this.#lines.isFull || this.#solids.isFull)
      this.#warnings.add('there are too many lines or solids to draw from afar, so some show only closer up.');
    const warnings = [...this.#warnings];
    return byteLength > 0 || warnings.length > 0 ? { image, owners, lines, solids, warnings, byteLength } : undefined;
  }

  #addRings({ feature, paths }: Shape, toX: (lon: number) => number, toY: (lat: number) => number): void {
    this.#filling = feature;
    // A tile's edges run through the centres of its outer texels, whose other halves a pole has to cover too.
    const texelY = (lat: number) => toY(lat) * LAST + 0.5 - (isAtPole(lat) ? Math.sign(lat) : 0);
    for (const [index, ring] of paths.entries()) {
      const sign = Math.sign(signedArea(ring)) * (index === 0 ? 1 : -1);
      for (let at = 3; at < ring.length; at += 3) {
        coverage.addEdge(
          toX(ring[at - 3]) * LAST + 0.5,
          texelY(ring[at - 2]),
          toX(ring[at]) * LAST + 0.5,
          texelY(ring[at + 1]),
          sign,
        );
      }
    }
  }

  #paint(): void {
    const feature = this.#filling;
    if (feature < 0) return;
    this.#filling = -1;
    const fill = this.#fill;
    const [opaque, weight] = [fill | 0xff000000, ((fill >>> 24) * 256) / 255];
    coverage.drain((texel, share) => {
      this.#colors ??= new Uint32Array(TILE_SAMPLES ** 2);
      this.#owners ??= new (this.featureCount < 0xffff ? Uint16Array : Uint32Array)(TILE_SAMPLES ** 2);
      // Mixing in the opaque colour is the same as laying the premultiplied one on top.
      this.#colors[texel] = mixColors(this.#colors[texel], opaque, Math.round(weight * share));
      if (share >= 0.5 || this.#owners[texel] === 0) this.#owners[texel] = feature + 1;
    });
  }

  #addWall(from: Vertex, to: Vertex, feature: number): void {
    const [color, altitude] = [this.#fill, valueAt(this.style.altitude, feature)];
    for (const [vertex, isTop] of [
      [from, true],
      [from, false],
      [to, true],
      [to, true],
      [from, false],
      [to, false],
    ] as const) {
      this.#solids.push(vertex, color, isTop ? altitude : ALTITUDE.clamped, feature);
    }
  }

  #addRoof(shape: Shape, vertices: Vertex[]): void {
    const { feature } = shape;
    const [color, altitude] = [this.#fill, valueAt(this.style.altitude, feature)];
    const triangles = trianglesOf(shape, shape.paths.flat());
    if (!triangles) {
      this.#warnings.add('a polygon above the ground is not filled, as its edges cross or cover each other too often.');
      return;
    }
    for (let at = 0; at < triangles.length; at += 3) {
      cutIntoCells(
        [vertices[triangles[at]], vertices[triangles[at + 1]], vertices[triangles[at + 2]]],
        SOLID_CELLS,
        (piece) => {
          for (let corner = 2; corner < piece.length; corner++) {
            for (const vertex of [piece[0], piece[corner - 1], piece[corner]])
              this.#solids.push(vertex, color, altitude, feature);
          }
        },
      );
    }
  }
}

/** Undefined when nothing reaches into the tile. */
export function buildShapeTile(index: ShapeIndex, style: ShapeStyle, grid: Grid): ShapeTile | undefined {
  const builder = new TileBuilder(grid, style, index.geometry.firstPart.length - 1);
  for (const { shape, shift } of index.search(withApron(grid).sector)) builder.add(shape, shift);
  return builder.finish();
}
