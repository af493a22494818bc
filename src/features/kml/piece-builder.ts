import { clamp } from '../../math/scalar.ts';
import { ALTITUDE } from '../altitude.ts';
import { PART } from '../columns.ts';
import type { Reach } from '../reach.ts';
import { Fault } from '../store/faults.ts';
import { GeometryBuilder, type PartKind } from '../store/geometry-builder.ts';
import { NumberList } from '../store/number-list.ts';
import { checkPlace, parseCoordinates } from './coordinates.ts';
import type { Fields } from './fields.ts';
import { FIX_NUMBERS, type KmlData, type KmlModel, type KmlTrack, PIECE_FLAG } from './kml-data.ts';
import { readModel } from './parts.ts';
import { readFixes } from './track.ts';
import { childOf, childrenOf, type Element } from './xml/element.ts';

/** A track is cut into at most so many pieces, each of which shows for its own time. */
const PIECES_PER_TRACK = 256;

/** The placemark in hand, and what its geometry takes over from what holds it. */
interface Owner {
  node: number;
  reach: Reach;
  altitude: number;
  isExtruded: boolean;
  /** Added to each height. */
  offset: number;
  drawOrder: number;
}

class PieceList {
  readonly nodes = new NumberList(Uint32Array);
  readonly flags = new NumberList(Uint8Array);
  readonly times = new NumberList(Uint32Array);

  push({ node, altitude, isExtruded }: Owner, flags = 0, time = 0): number {
    this.nodes.push(node);
    this.flags.push(flags | altitude | (isExtruded && altitude !== ALTITUDE.clamped ? PIECE_FLAG.isExtruded : 0));
    this.times.push(time);
    return this.nodes.length - 1;
  }

  finish() {
    return { nodes: this.nodes.finish(), flags: this.flags.finish(), times: this.times.finish() };
  }
}

const coordinatesOf = (element: Element | undefined, isSingle = false) =>
  parseCoordinates(childOf(element, 'coordinates')?.text ?? '', isSingle);

/** Turns the geometry of placemarks into points, shapes and models. */
export class PieceBuilder {
  readonly #points = new PieceList();
  readonly #positions = new NumberList(Float64Array);
  readonly #heights = new NumberList(Float32Array);
  readonly #shapes = new PieceList();
  readonly #geometry = new GeometryBuilder();
  readonly #greatCircles = new NumberList(Uint8Array);
  /** Reaches only as far as the last shape that has one. */
  readonly #drawOrders = new NumberList(Float32Array);
  readonly #tracks: KmlTrack[] = [];
  readonly #models: KmlModel[] = [];

  /** `addTime` files a range of time, and gives its number. */
  constructor(
    readonly fields: Fields,
    readonly addTime: (start: number, end: number) => number,
  ) {}

  addPlacemark(element: Element, node: number, reach: Reach): void {
    this.#addAll(element, { node, reach, altitude: ALTITUDE.clamped, isExtruded: false, offset: 0, drawOrder: 0 });
  }

  finish(): Pick<KmlData, 'points' | 'shapes' | 'tracks' | 'models'> {
    const geometry = { ...this.#geometry.finish().geometry, greatCircles: this.#greatCircles.finish() };
    return {
      points: { ...this.#points.finish(), positions: this.#positions.finish(), heights: this.#heights.finish() },
      shapes: { ...this.#shapes.finish(), geometry, drawOrders: this.#drawOrders.finish() },
      tracks: this.#tracks,
      models: this.#models,
    };
  }

  /** A bad geometry is left out, and its neighbours stay. */
  #addAll(parent: Element, outer: Owner): void {
    const owner = this.#within(parent, outer);
    for (const element of parent.children) {
      try {
        this.#add(element, owner);
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        this.#geometry.discard();
        this.fields.warnings.fault(element.line, error.message);
      }
    }
  }

  #within(element: Element, owner: Owner): Owner {
    const { fields } = this;
    const altitude = fields.altitude(element);
    const isExtruded = fields.boolean(element, 'extrude');
    const offset = fields.number(element, 'altitudeoffset');
    const drawOrder = fields.number(element, 'draworder');
    if ((altitude ?? isExtruded ?? offset ?? drawOrder) === undefined) return owner;
    return {
      ...owner,
      altitude: altitude ?? owner.altitude,
      isExtruded: isExtruded ?? owner.isExtruded,
      offset: offset ?? owner.offset,
      drawOrder: drawOrder ?? owner.drawOrder,
    };
  }

  /** The same for a ring or a track, which gives way to an altitude mode of the geometry that it is part of. */
  #withinPart(part: Element, whole: Element, owner: Owner): Owner {
    const own = this.#within(part, owner);
    return own === owner || this.fields.altitude(whole) === undefined ? own : { ...own, altitude: owner.altitude };
  }

  #add(element: Element, outer: Owner): void {
    switch (element.name) {
      case 'point':
        this.#addPoint(coordinatesOf(element, true), this.#within(element, outer));
        break;
      case 'linestring':
        this.#addLine(coordinatesOf(element), this.#within(element, outer));
        break;
      case 'linearring':
        this.#addLine(closed(coordinatesOf(element)), this.#within(element, outer));
        break;
      case 'polygon':
        this.#addPolygon(element, this.#within(element, outer));
        break;
      case 'track':
      case 'multitrack':
        this.#addTracks(element, this.#within(element, outer));
        break;
      case 'model':
        this.#addModel(element, this.#within(element, outer));
        break;
      case 'multigeometry':
      case 'geometrycollection':
      case 'multipoint':
      case 'multilinestring':
      case 'multipolygon':
        this.#addAll(element, outer);
    }
  }

  #addPoint([lon, lat, height]: ArrayLike<number> & Iterable<number>, owner: Owner, flags = 0, time = 0): number {
    if (lon === undefined) throw new Fault('has a Point without coordinates.');
    checkPlace(lon, lat);
    owner.reach.addPlace(lon, lat);
    // The stem of a point is a wall of no length.
    if (owner.isExtruded && owner.altitude !== ALTITUDE.clamped)
      this.#addLine([lon, lat, height, lon, lat, height], owner, PIECE_FLAG.isStem);
    this.#positions.push(lon);
    this.#positions.push(clamp(lat, -90, 90));
    this.#heights.push(height + owner.offset);
    return this.#points.push(owner, flags, time);
  }

  #addPart(tuples: number[], kind: PartKind, { reach, altitude, offset }: Owner): void {
    for (let at = 0; at < tuples.length; at += 3) checkPlace(tuples[at], tuples[at + 1]);
    for (let at = 0; at < tuples.length; at += 3) {
      this.#geometry.addVertex(
        tuples[at],
        tuples[at + 1],
        altitude === ALTITUDE.clamped ? Number.NaN : tuples[at + 2] + offset,
      );
      reach.addPlace(tuples[at], tuples[at + 1]);
    }
    this.#geometry.endPart(kind);
  }

  #addLine(tuples: number[], owner: Owner, flags = 0, time = 0): void {
    if (tuples.length === 0) throw new Fault('has a line without coordinates.');
    this.#addPart(tuples, PART.line, owner);
    this.#geometry.endFeature('LineString');
    this.#endShape(owner, true, flags, time);
  }

  #endShape(owner: Owner, followsGreatCircles: boolean, flags: number, time = 0): void {
    this.#greatCircles.push(Number(followsGreatCircles));
    const shape = this.#shapes.push(owner, flags, time);
    if (owner.drawOrder === 0) return;
    while (this.#drawOrders.length < shape) this.#drawOrders.push(0);
    this.#drawOrders.push(owner.drawOrder);
  }

  #addPolygon(element: Element, outer: Owner): void {
    const ringsIn = (name: string) =>
      childrenOf(element, name).flatMap((boundary) =>
        childOf(boundary, 'coordinates') ? boundary : childrenOf(boundary, 'linearring'),
      );
    // Some programs leave out the boundary, and some put the holes in it too.
    const [ring, ...holes] = [
      ...ringsIn('outerboundaryis'),
      ...childrenOf(element, 'linearring'),
      ...ringsIn('innerboundaryis'),
    ];
    const tuples = coordinatesOf(ring ?? element);
    if (tuples.length === 0) throw new Fault('has a Polygon without coordinates.');
    const owner = ring ? this.#withinPart(ring, element, outer) : outer;
    this.#addPart(tuples, PART.outerRing, owner);
    for (const hole of holes) {
      const offset = this.fields.number(hole, 'altitudeoffset') ?? outer.offset;
      this.#addPart(coordinatesOf(hole), PART.hole, { ...owner, offset });
    }
    const { flaw } = this.#geometry;
    this.#geometry.endFeature('Polygon');
    if (flaw) this.fields.warnings.fault(element.line, `has ${flaw}, which is left out.`);
    // On the ground, the edges of a polygon are straight in latitude and longitude.
    this.#endShape(owner, owner.altitude !== ALTITUDE.clamped, PIECE_FLAG.isPolygon);
  }

  #addTracks(element: Element, outer: Owner): void {
    const tracks = element.name === 'track' ? [element] : childrenOf(element, 'track');
    const isJoined = this.fields.boolean(element, 'interpolate') ?? false;
    const runs = tracks
      .map((track) => ({ fixes: readFixes(track, this.fields), owner: this.#withinPart(track, element, outer) }))
      .filter(({ fixes }) => fixes.length > 0)
      .sort((a, b) => a.fixes[0] - b.fixes[0] || 0);
    if (tracks.some((track) => childOf(track, 'model')))
      this.fields.warnings.warn('the Model of a track is shown as its icon.');
    if (runs.length === 0) return;
    const [{ owner }] = runs;
    const joined = runs.flatMap((run) => run.fixes);
    for (const run of isJoined ? [{ fixes: joined, owner }] : runs) this.#addPath(run.fixes, run.owner);

    const fixes = Float64Array.from(joined);
    const last = fixes.subarray(-FIX_NUMBERS);
    const hasTimes = !fixes.some((value, at) => at % FIX_NUMBERS === 0 && Number.isNaN(value));
    const point = this.#addPoint(
      last.subarray(1),
      { ...owner, isExtruded: false },
      PIECE_FLAG.isTrackIcon,
      hasTimes ? this.addTime(fixes[0], last[0]) : 0,
    );
    let count = 0;
    const gaps = runs.map((run) => (count += run.fixes.length / FIX_NUMBERS));
    if (hasTimes) this.#tracks.push({ point, fixes, gaps: isJoined ? [] : gaps });
  }

  #addPath(fixes: number[], owner: Owner): void {
    const last = fixes.length / FIX_NUMBERS - 1;
    const step = Number.isNaN(fixes[0]) ? last : Math.ceil(last / PIECES_PER_TRACK);
    for (let first = 0; first < last; first += step) {
      const run = fixes.slice(first * FIX_NUMBERS, (Math.min(first + step, last) + 1) * FIX_NUMBERS);
      const [start, end] = [run[0], run[run.length - FIX_NUMBERS]];
      // A piece shows once the track has left its first fix.
      const time = Number.isNaN(start + end) ? 0 : this.addTime(Math.min(start + 1, end), end);
      this.#addLine(
        run.filter((_, at) => at % FIX_NUMBERS >= 1 && at % FIX_NUMBERS <= 3),
        owner,
        first > 0 ? PIECE_FLAG.continues : 0,
        time,
      );
    }
  }

  #addModel(element: Element, { node, reach, altitude }: Owner): void {
    const model = readModel(element, node, altitude, this.fields);
    reach.addPlace(model.position.lon, model.position.lat);
    this.#models.push(model);
  }
}

function closed(tuples: number[]): number[] {
  const isOpen = tuples.length > 6 && (tuples[0] !== tuples.at(-3) || tuples[1] !== tuples.at(-2));
  return isOpen ? [...tuples, ...tuples.slice(0, 3)] : tuples;
}
