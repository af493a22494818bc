import type { Globe } from '../geo/globe.ts';
import { type Position, sectorContains } from '../geo/sector.ts';
import { clamp } from '../math/scalar.ts';
import type { Viewpoint } from '../math/viewpoint.ts';
import { Airspace } from './airspace.ts';
import type { Ground } from './ground.ts';
import { distanceInView, MAX_SLACK, slackInView } from './slack.ts';
import type { Tile } from './tile.ts';
import { TileGeometry } from './tile-geometry.ts';
import type { TileRequest } from './tile-loader.ts';
import { buildMesh, type TileMesh } from './tile-mesh.ts';
import { TILE_SAMPLES, type TileSource } from './tile-source.ts';
import { isStandIn, MAX_TEXEL, type Sighting, TileWants } from './tile-wants.ts';

/** The most that each kind of error may measure on the screen, in pixels, at a detail of 1. */
const MAX_HEIGHT_ERROR = 3;
const MAX_SHAPE_ERROR = 0.6;

/** Vertices are floats relative to their tile. Counting this share of its size as error keeps them steady up close. */
const ROUNDING = 4e-6;
const FINEST_SPACING = 0.005;
/** Of each walk, for building meshes, in milliseconds. */
const TIME_SLICE = 8;
const MAX_COPIES_EACH_SIDE = 8;
const ALL_PLANES = 0b11111;
/** Those of the walk under way. A typed array is costly to make. */
const EYE = new Float64Array(3);
const PLANES = new Float64Array(20);

export interface TerrainView {
  viewpoint: Viewpoint;
  /** Where the eye is, if that has been worked out already. */
  eye?: Required<Position>;
  exaggeration: number;
  /** The imagery, bottom first. */
  sources: readonly TileSource[];
  /** The greatest height that anything over the terrain is drawn at, in metres. */
  ceiling?: number;
  /** Tiles this many pixels off the screen are kept too, for what stands on them and reaches into view. */
  margin?: number;
  /** Divides every allowed error. */
  detail: number;
  /** The place that the camera looks at. Its height, at this spacing, has to be right even while it is out of view. */
  focus?: { position: Position; distance: number; spacing: number };
}

export interface DrawnTile {
  tile: Tile;
  geometry: TileGeometry;
  /** Along x, to the copy of a repeating map that the tile is drawn in. */
  shift: number;
  distance: number;
}

/** What tells one walk from another. */
export interface Walk {
  serial: number;
  /** Changes whenever a tile may have gained, or come to lack, any data. */
  epoch: number;
  /** Whether the detail has just been lowered. That may be to save memory, so finer tiles have to go at once. */
  isShedding: boolean;
}

/**
 * One walk down the quadtree: what to draw for a view, and what to load for it. It runs for every frame, so over tiles
 * that lack nothing it allocates only its result, and looks nothing up.
 */
export class Selection {
  /** Nearest first. */
  readonly drawn: DrawnTile[] = [];
  readonly requests: TileRequest[];
  /** False when the time for building meshes ran out, so that another walk will get further. */
  isComplete = true;
  /** The tiles that were loaded for, and those of them that were not drawn because they cannot be seen. */
  visited = 0;
  culled = 0;
  readonly #pixelsPerRadian: number;
  readonly #wants: TileWants;
  readonly #underEye: Required<Position>;
  /** Heights as drawn: of what stands highest over the ground, and of the lowest ground. */
  readonly #rise: number;
  readonly #floor: number;
  /** The radius of the globe where it curves least, and the distance to its horizon. Infinite for a map. */
  readonly #flattest: number;
  readonly #horizon: number;
  #shift = 0;
  #deadline: number | undefined;
  /** Set below a tile that waits for its heights. What was drawn there stays until then, and loads nothing. */
  #isHolding = false;

  constructor(
    roots: readonly Tile[],
    readonly globe: Globe,
    readonly ground: Ground,
    readonly view: TerrainView,
    readonly walk: Walk,
  ) {
    const { eye, focalLength } = view.viewpoint;
    const { radii, wrapWidth } = globe;
    const frustum = view.margin ? view.viewpoint.widenedFrustum(view.margin) : view.viewpoint.frustum;
    this.#pixelsPerRadian = focalLength * view.detail;
    this.#wants = new TileWants(ground, view.sources, walk.serial);
    this.requests = this.#wants.requests;
    this.#underEye = view.eye ?? globe.toPosition(eye);
    this.#rise = Math.max(0, (view.ceiling ?? 0) * view.exaggeration) || 0;
    this.#floor = ground.floor * view.exaggeration;
    this.#flattest = radii
      ? Math.max((radii[0] * radii[0]) / radii[2], (radii[2] * radii[2]) / radii[0])
      : Number.POSITIVE_INFINITY;
    this.#horizon = radii ? this.#toHorizon(this.#underEye.height) : Number.POSITIVE_INFINITY;

    const copies = wrapWidth ? MAX_COPIES_EACH_SIDE : 0;
    for (let copy = -copies; copy <= copies; copy++) {
      // The copy stays where the tiles are, and the camera moves the other way.
      const shift = copy * wrapWidth;
      this.#shift = shift;
      EYE[0] = eye[0] - shift;
      EYE[1] = eye[1];
      EYE[2] = eye[2];
      for (let index = 0; index < frustum.length; index++) {
        const { normal, offset } = frustum[index];
        for (let axis = 0; axis < 3; axis++) PLANES[index * 4 + axis] = normal[axis];
        PLANES[index * 4 + 3] = offset + normal[0] * shift;
      }
      for (const root of roots) this.#visit(root, ALL_PLANES, copy === 0 && !!view.focus, copy === 0);
    }
    this.drawn.sort((a, b) => a.distance - b.distance);
  }

  /** The last three tell of the parent: the planes that cut it, and whether it holds the focus and lies under the eye. */
  #visit(tile: Tile, planes: number, mayHoldFocus: boolean, mayBeUnderEye: boolean): void {
    const { serial, epoch } = this.walk;
    const geometry = tile.meshedAt === epoch ? tile.geometry : this.#geometryOf(tile);
    if (!geometry) return;
    const { mesh } = geometry;
    if (tile.airspace?.mesh !== mesh || tile.airspace.rise !== this.#rise)
      tile.airspace = new Airspace(mesh, this.#rise, this.globe.radii?.[2] ?? Number.POSITIVE_INFINITY);
    const { airspace } = tile;
    const cutting = airspace.air.cutBy(PLANES, planes);
    const airDistance = cutting < 0 ? Number.NaN : airspace.air.distanceTo(EYE);
    const isVisible = cutting >= 0 && !this.#isBehindHorizon(airspace, airDistance);
    const { focus } = this.view;
    const holdsFocus = mayHoldFocus && !!focus && holds(tile, focus.position);
    // The ground under the eye is kept detailed too, since the camera must stay above it.
    const isUnderEye = mayBeUnderEye && holds(tile, this.#underEye);
    if (!isVisible && !holdsFocus && !isUnderEye) {
      this.culled++;
      return;
    }

    const reach = cutting >= 0 && airspace.air === airspace.ground ? airDistance : airspace.ground.distanceTo(EYE);
    const distance = holdsFocus ? Math.min(reach, focus.distance) : reach;
    const texel = (texelSizeOf(mesh) / distance) * this.#pixelsPerRadian;
    const isComplete = tile.completeAt === epoch;
    const isForCamera = holdsFocus && isFirstAt(tile, focus.spacing);
    const isSharp = isForCamera || (isComplete && tile.roughness === 1);
    const slack = isSharp ? 1 : this.#slackOf(tile, airspace, distance, texel, cutting);
    let isKnown = !this.#isHolding;
    if (isKnown && !(isComplete && tile.roughness <= slack)) {
      const remoteness = distance / (distance + geometry.extent.radius * 4);
      isKnown = this.#request(tile, { isVisible, isForCamera, remoteness, texel, slack });
    }
    tile.visited = serial;
    this.visited++;

    const isBlurred =
      texel > MAX_TEXEL && tile.spacing > (isVisible ? tile.resolution : tile.contentOf(this.ground).resolution);
    const isSplit = isKnown && tile.spacing > FINEST_SPACING && (isBlurred || this.#isTooAngular(airspace, distance));
    if (isSplit && !tile.children && this.#hasTime()) tile.split(mesh.width, mesh.height);
    const { children } = tile;
    if (children && (isSplit || this.#keepsChildren(tile))) {
      const wasHolding = this.#isHolding;
      this.#isHolding = !isSplit;
      for (let index = 0; index < children.length; index++)
        this.#visit(children[index], cutting < 0 ? planes : cutting, holdsFocus, isUnderEye);
      this.#isHolding = wasHolding;
    } else if (isVisible) this.drawn.push({ tile, geometry, shift: this.#shift, distance });
  }

  /** Otherwise the ground would blur for a moment whenever the camera draws back. */
  #keepsChildren(tile: Tile): boolean {
    const { serial, epoch, isShedding } = this.walk;
    const waits = this.#isHolding || (tile.completeAt !== epoch && tile.contentOf(this.ground).state === 'wanted');
    return waits && !isShedding && wasSplit(tile, serial);
  }

  /** `cutting` has the bits of the planes that cut the tile, and is negative for one that is out of view. */
  #slackOf(tile: Tile, airspace: Airspace, distance: number, texel: number, cutting: number): number {
    const heights = tile.contentOf(this.ground);
    if (isStandIn(tile, heights, texel)) return MAX_SLACK;
    const sharpFrom = (texelSizeOf(airspace.mesh) * this.#pixelsPerRadian) / MAX_TEXEL;
    const slack = slackInView(airspace, EYE, distance, sharpFrom);
    // The closer look takes every vertex, so it is spared where the heights at hand will do anyway.
    if (cutting === 0 || (heights.state !== 'wanted' && (heights.data?.roughness ?? 1) <= slack)) return slack;
    const inView = cutting < 0 ? Number.POSITIVE_INFINITY : distanceInView(airspace.mesh, EYE, PLANES, cutting);
    // What stands on the ground, and the camera, need its height even where it is out of view.
    return slackInView(airspace, EYE, Math.min(inView, distance * MAX_SLACK), sharpFrom);
  }

  /** Asks for what a tile lacks. Says whether enough is known of it to go deeper. */
  #request(tile: Tile, sighting: Sighting): boolean {
    const { isComplete, awaitsHeights } = this.#wants.add(tile, sighting);
    tile.completeAt = isComplete && this.isComplete ? this.walk.epoch : -1;
    // Until a tile has its own heights its parent's stand in, and nothing is known about what lies deeper.
    return !awaitsHeights || wasSplit(tile, this.walk.serial);
  }

  #toHorizon(height: number): number {
    return Math.sqrt((height - this.#floor) * (2 * this.#flattest + height - this.#floor));
  }

  #isBehindHorizon({ air, top }: Airspace, distance: number): boolean {
    // What comes well within the horizon is not behind it, and that is most tiles.
    if (!(distance > 0.9 * this.#horizon)) return false;
    // A large tile's box sticks far out of the globe, so how far the tile can be seen from is checked as well.
    return (
      distance > this.#horizon + this.#toHorizon(top) || this.globe.hides(air.box, this.view.viewpoint.eye, this.#floor)
    );
  }

  #isTooAngular({ mesh, ground, air }: Airspace, distance: number): boolean {
    const size = Math.max(mesh.width, mesh.height);
    // What floats over a tile takes its shape from it, and may be much nearer to the eye.
    const nearest = air === ground ? distance : clamp(air.distanceTo(EYE), distance / 16, distance);
    if (Math.max(mesh.shapeError, size * ROUNDING) > (MAX_SHAPE_ERROR * nearest) / this.#pixelsPerRadian) return true;
    if (mesh.heightError === 0) return false;
    // From straight above, a wrong height hardly moves anything on the screen.
    const slant = Math.min(1, ground.slantTo(EYE) + size / 2 / (distance + size));
    // A cliff never fits, so there it is enough for cells to be small.
    const error = Math.min(mesh.heightError * slant, size / 32);
    return error * 2 ** mesh.detailHint > (MAX_HEIGHT_ERROR * distance) / this.#pixelsPerRadian;
  }

  #geometryOf(tile: Tile): TileGeometry | null {
    const { globe, ground } = this;
    const { exaggeration } = this.view;
    const mesh = tile.geometry?.mesh;
    if (tile.geometry === null) return null;
    if (mesh && mesh.exaggeration === exaggeration) {
      const isCurrent = mesh.groundVersion === ground.version && mesh.field === tile.supplierOf(ground)?.data;
      if (isCurrent) tile.meshedAt = this.walk.epoch;
      if (isCurrent || !this.#hasTime()) return tile.geometry as TileGeometry;
    }
    const built = buildMesh(tile, globe, ground, exaggeration);
    tile.geometry = built ? new TileGeometry(tile, globe, built) : null;
    return tile.geometry;
  }

  #hasTime(): boolean {
    const now = performance.now();
    this.#deadline ??= now + TIME_SLICE;
    if (now > this.#deadline) this.isComplete = false;
    return this.isComplete;
  }
}

const texelSizeOf = ({ width, height }: TileMesh) => Math.max(width, height) / TILE_SAMPLES;

/** Whether a tile is the coarsest in its place with samples so close together. */
const isFirstAt = (tile: Tile, spacing: number) =>
  tile.spacing <= spacing && (!tile.parent || tile.parent.spacing > spacing);

/** Whether this walk or the one before went below a tile. */
const wasSplit = ({ children }: Tile, serial: number) => !!children?.some(({ visited }) => visited >= serial - 1);

const holds = ({ sector }: Tile, { lat, lon }: Position) => sectorContains(sector, lat, lon);
