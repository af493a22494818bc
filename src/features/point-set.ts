import { longitudeSpan, type Position, type Sector, wrapLongitude } from '../geo/sector.ts';
import { Reach } from './reach.ts';
import { boundsOf, sortPlaces } from './spatial-order.ts';

/** Points are culled, drawn and uploaded in runs of this many. */
export const CHUNK_POINTS = 512;
/** Each point is a longitude, a latitude, a height, and a word for its owner to use. */
export const POINT_WORDS = 4;

const TURN = 2 ** 32;
const HALF_TURN = 2 ** 31;

/** Places are whole numbers, eastwards from -180° and southwards from the pole. A step is under a centimetre. */
// Two extra turns keep the sum positive, so that truncating it rounds. `>>>` then drops them.
const toEastward = (lon: number): number => ((lon + 900) * (TURN / 360) + 0.5) >>> 0;
const toSouthward = (lat: number): number => ((90 - lat) * (HALF_TURN / 180) + 0.5) >>> 0;

export const isPlace = (lat: number, lon: number): boolean => Math.abs(lat) <= 90 && Number.isFinite(lon);

/** A sector in those numbers. It holds its north and west edges, so that each point is in exactly one tile. */
export interface Area {
  left: number;
  top: number;
  width: number;
  height: number;
}

export function areaOf(sector: Sector): Area {
  const [left, top] = [toEastward(sector.west), toSouthward(sector.north)];
  const width = (toEastward(sector.west + longitudeSpan(sector)) - left) >>> 0;
  return {
    left,
    top,
    width: width || (longitudeSpan(sector) > 180 ? TURN : 0),
    height: toSouthward(sector.south) - top,
  };
}

export type PointData = Pick<PointSet, 'count' | 'words' | 'extras' | 'chunkBounds'> & {
  indexOf: Uint32Array<ArrayBuffer>;
};

/**
 * Points in the form that the GPU reads, kept in chunks of neighbours. A point keeps its index for good, while its slot
 * changes whenever the set is organised.
 */
export class PointSet {
  count = 0;
  words = new Uint32Array();
  /** The same memory, for the heights. */
  floats = new Float32Array();
  /** More words for each slot, which move with it. Left out until some point needs them. */
  extras: Uint32Array<ArrayBuffer> | undefined;
  /** Least and greatest eastward and southward, for each chunk. */
  chunkBounds = new Uint32Array();
  /** Changes when a chunk's bounds do. */
  layout = 0;
  /** Counts all changes. `changedAt` holds its value at each chunk's last. */
  revision = 0;
  changedAt: number[] = [];
  #indexOf = new Uint32Array();
  #slotOf: Uint32Array | undefined;
  /** Points that have been added or have left their chunk's bounds since the last sort. */
  #strays = 0;

  constructor(readonly extraDefaults: readonly number[] = []) {}

  get chunkCount(): number {
    return Math.ceil(this.count / CHUNK_POINTS);
  }

  /** The sector around those slots that count. */
  boundsOf(counts: (slot: number) => boolean): Sector | undefined {
    const { words } = this;
    const reach = new Reach();
    for (let slot = 0, at = 0; slot < this.count; slot++, at += POINT_WORDS)
      if (counts(slot)) reach.addPlace((words[at] / TURN) * 360 - 180, 90 - (words[at + 1] / HALF_TURN) * 180);
    return reach.sector;
  }

  /** Makes room for points at the end, and gives the index and slot of the first. They must then be placed. */
  append(count: number): number {
    const first = this.count;
    this.count += count;
    if (this.count > this.#indexOf.length) this.#grow(Math.max(this.count, first * 1.5));
    for (let slot = first; slot < this.count; slot++) this.#indexOf[slot] = slot;
    if (this.#slotOf) for (let slot = first; slot < this.count; slot++) this.#slotOf[slot] = slot;
    return first;
  }

  place(slot: number, lat: number, lon: number, height: number): void {
    const eastward = toEastward(lon);
    const southward = Math.min(toSouthward(lat), HALF_TURN - 1);
    this.words[slot * POINT_WORDS] = eastward;
    this.words[slot * POINT_WORDS + 1] = southward;
    this.floats[slot * POINT_WORDS + 2] = height;
    if (this.#include(slot)) this.#strays++;
    this.touch(slot);
  }

  /**
   * Fills an empty set from longitudes and latitudes, and sorts it. Gives the indices of those that are not on the
   * globe, which hold a slot all the same. Heights and the rest are best written afterwards, slot by slot.
   */
  load(positions: ArrayLike<number>): number[] {
    const count = positions.length / 2;
    this.#grow(count);
    this.count = count;
    const unplaced: number[] = [];
    const places = toPlaces(positions, unplaced);
    // One chunk gains nothing from a sort, and so keeps the order that it was given in.
    if (count > CHUNK_POINTS)
      sortPlaces(
        { words: places, stride: 2 },
        { words: this.words, stride: POINT_WORDS },
        count,
        CHUNK_POINTS / 2,
        this.#indexOf,
      );
    for (let slot = 0; count <= CHUNK_POINTS && slot < count; slot++) {
      this.#indexOf[slot] = slot;
      this.words.set(places.subarray(slot * 2, slot * 2 + 2), slot * POINT_WORDS);
    }
    this.#measureChunks();
    return unplaced;
  }

  /** All that the set holds, to be handed to another thread. */
  toData(): PointData {
    const { count, words, extras, chunkBounds } = this;
    return { count, words, extras, chunkBounds, indexOf: this.#indexOf };
  }

  /** Fills an empty set with one that another thread has sorted. */
  adopt({ indexOf, ...rest }: PointData): void {
    Object.assign(this, rest);
    this.floats = new Float32Array(this.words.buffer);
    this.#indexOf = indexOf;
    this.changedAt = Array(this.chunkCount).fill(++this.revision);
    this.layout++;
  }

  /** Marks a slot as changed. */
  touch(slot: number): void {
    this.changedAt[(slot / CHUNK_POINTS) | 0] = ++this.revision;
  }

  positionAt(slot: number): Required<Position> {
    const degrees = (value: number) => Math.round(value * 1e7) / 1e7 + 0;
    const at = slot * POINT_WORDS;
    return {
      lat: degrees(90 - (this.words[at + 1] / HALF_TURN) * 180),
      lon: wrapLongitude(degrees((this.words[at] / TURN) * 360 - 180)),
      height: this.floats[at + 2],
    };
  }

  /** The index of the point in each slot. */
  get indices(): Readonly<Uint32Array> {
    return this.#indexOf;
  }

  indexAt(slot: number): number {
    return this.#indexOf[slot];
  }

  slotOf(index: number): number {
    if (!this.#slotOf) {
      this.#slotOf = new Uint32Array(this.#indexOf.length);
      for (let slot = 0; slot < this.count; slot++) this.#slotOf[this.#indexOf[slot]] = slot;
    }
    return this.#slotOf[index];
  }

  useExtras(): Uint32Array {
    const { extraDefaults } = this;
    if (!this.extras) {
      this.extras = new Uint32Array(this.#indexOf.length * extraDefaults.length);
      this.#fillExtras(0);
      this.changedAt.fill(++this.revision);
    }
    return this.extras;
  }

  /** The chunks, out of some or all, that may have points in an area. */
  chunksIn({ left, top, width, height }: Area, among: Iterable<number> = Array(this.chunkCount).keys()): number[] {
    const bounds = this.chunkBounds;
    const found: number[] = [];
    for (const chunk of among) {
      const at = chunk * 4;
      const sharesLongitudes =
        (bounds[at] - left) >>> 0 < width || (left - bounds[at]) >>> 0 <= bounds[at + 1] - bounds[at];
      if (sharesLongitudes && bounds[at + 2] < top + height && bounds[at + 3] >= top) found.push(chunk);
    }
    return found;
  }

  /** Sorts the points into compact chunks, if enough have strayed since the last time to be worth it. */
  organise(): void {
    if (this.count <= CHUNK_POINTS || this.#strays < 64 + this.chunkCount * 8) return;
    const scratch = { words: new Uint32Array(this.count * 2), stride: 2 };
    const order = sortPlaces({ words: this.words, stride: POINT_WORDS }, scratch, this.count, CHUNK_POINTS / 2);
    const gather = (values: Uint32Array, size: number) => {
      const sorted = new Uint32Array(values.length);
      for (let slot = 0, to = 0; slot < order.length; slot++) {
        for (let from = order[slot] * size, end = from + size; from < end; ) sorted[to++] = values[from++];
      }
      sorted.set(values.subarray(order.length * size), order.length * size);
      return sorted;
    };
    this.words = gather(this.words, POINT_WORDS);
    this.floats = new Float32Array(this.words.buffer);
    this.extras &&= gather(this.extras, this.extraDefaults.length);
    this.#indexOf = gather(this.#indexOf, 1);
    this.#slotOf = undefined;
    this.#measureChunks();
  }

  #measureChunks(): void {
    for (let chunk = 0; chunk < this.chunkCount; chunk++) {
      const first = chunk * CHUNK_POINTS;
      const words = this.words.subarray(first * POINT_WORDS);
      this.chunkBounds.set(boundsOf(words, POINT_WORDS, Math.min(CHUNK_POINTS, this.count - first)), chunk * 4);
    }
    this.changedAt = Array(this.chunkCount).fill(++this.revision);
    this.layout++;
    this.#strays = 0;
  }

  /** Says whether the chunk's bounds had to grow. */
  #include(slot: number): boolean {
    const bounds = this.chunkBounds;
    const at = ((slot / CHUNK_POINTS) | 0) * 4;
    const eastward = this.words[slot * POINT_WORDS];
    const southward = this.words[slot * POINT_WORDS + 1];
    if (
      eastward >= bounds[at] &&
      eastward <= bounds[at + 1] &&
      southward >= bounds[at + 2] &&
      southward <= bounds[at + 3]
    )
      return false;
    bounds[at] = Math.min(bounds[at], eastward);
    bounds[at + 1] = Math.max(bounds[at + 1], eastward);
    bounds[at + 2] = Math.min(bounds[at + 2], southward);
    bounds[at + 3] = Math.max(bounds[at + 3], southward);
    this.layout++;
    return true;
  }

  #grow(wanted: number): void {
    const [before, capacity] = [this.#indexOf.length, Math.ceil(wanted / CHUNK_POINTS) * CHUNK_POINTS];
    const widened = (values: Uint32Array, length: number) => {
      const larger = new Uint32Array(length);
      larger.set(values);
      return larger;
    };
    this.words = widened(this.words, capacity * POINT_WORDS);
    this.floats = new Float32Array(this.words.buffer);
    this.extras &&= widened(this.extras, capacity * this.extraDefaults.length);
    this.#indexOf = widened(this.#indexOf, capacity);
    this.#slotOf &&= widened(this.#slotOf, capacity);
    this.chunkBounds = widened(this.chunkBounds, (capacity / CHUNK_POINTS) * 4);
    this.#clearBounds(before / CHUNK_POINTS);
    this.#fillExtras(before);
  }

  #clearBounds(firstChunk: number): void {
    for (let at = firstChunk * 4; at < this.chunkBounds.length; at += 2) this.chunkBounds.set([TURN - 1, 0], at);
  }

  #fillExtras(firstSlot: number): void {
    const { extras, extraDefaults } = this;
    for (let at = firstSlot * extraDefaults.length; extras && at < extras.length; at++)
      extras[at] = extraDefaults[at % extraDefaults.length];
  }
}

/** This loop runs once over a million points. Alone in a small function, it is compiled the soonest. */
function toPlaces(positions: ArrayLike<number>, unplaced: number[]): Uint32Array {
  const places = new Uint32Array(positions.length);
  for (let at = 0; at < places.length; at += 2) {
    const lon = positions[at];
    const lat = positions[at + 1];
    if (isPlace(lat, lon)) {
      places[at] = toEastward(lon);
      places[at + 1] = Math.min(toSouthward(lat), HALF_TURN - 1);
    } else unplaced.push(at / 2);
  }
  return places;
}
