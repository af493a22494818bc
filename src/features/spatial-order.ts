/** For a grid of 2^bits cells a side, each cell's place along a Hilbert curve, which never jumps. */
function hilbertRanks(bits: number): Uint16Array {
  const size = 1 << bits;
  const ranks = new Uint16Array(size * size);
  for (let rank = 0; rank < ranks.length; rank++) {
    let x = 0;
    let y = 0;
    for (let span = 1, rest = rank; span < size; span *= 2, rest >>= 2) {
      const right = (rest >> 1) & 1;
      const down = (rest ^ right) & 1;
      const turnedX = down ? x : right ? span - 1 - y : y;
      const turnedY = down ? y : right ? span - 1 - x : x;
      x = turnedX + span * right;
      y = turnedY + span * down;
    }
    ranks[y * size + x] = rank;
  }
  return ranks;
}

const MOST_BITS = 7;
const SIGN = 1 << 31;
const curves: Uint16Array[] = [];

/** Records of `stride` words, of which the first two are a place. */
export interface Places {
  words: Uint32Array;
  stride: number;
}

/**
 * Writes the places of `from` into `to` in an order in which neighbours are close together, and gives that order. Points
 * are counted into a grid over their own bounds, and any cell with more than `grain` of them is sorted again in the same
 * way, so a city in an empty world costs no more than an even spread. The places move along, since fetching them by
 * their order afterwards would miss the cache for every one.
 */
export function sortPlaces(
  from: Places,
  to: Places,
  count: number,
  grain: number,
  order = new Uint32Array(count),
): Uint32Array {
  const keys = new Uint16Array(count);
  // A crowded cell is copied out to be dealt again. That is over before the next is looked at, so all share one copy.
  let [crowdWords, crowdIndices] = [new Uint32Array(), new Uint32Array()];

  /** `places` are those of `indices`, which are to fill `order` from `start` on. Without them, they are 0, 1, 2… */
  const sort = (places: Places, length: number, start: number, indices?: Uint32Array) => {
    const bits = bitsFor(length / grain);
    curves[bits] ??= hilbertRanks(bits);
    const ends = new Uint32Array(curves[bits].length + 1);
    const bounds = boundsOf(places.words, places.stride, length);
    countIntoCells(places.words, places.stride, length, bounds, bits, keys, ends);
    ends[0] = start;
    for (let cell = 1; cell < ends.length; cell++) ends[cell] += ends[cell - 1];
    deal(keys, length, ends, places, to, order, indices);
    if (bounds[0] === bounds[1] && bounds[2] === bounds[3]) return;

    for (let cell = 0, first = start; cell < ends.length - 1; first = ends[cell++]) {
      const size = ends[cell] - first;
      if (size <= grain) continue;
      if (size > crowdIndices.length) {
        crowdIndices = new Uint32Array(Math.min(size * 2, count));
        crowdWords = new Uint32Array(crowdIndices.length * to.stride);
      }
      crowdWords.set(to.words.subarray(first * to.stride, ends[cell] * to.stride));
      crowdIndices.set(order.subarray(first, ends[cell]));
      sort({ words: crowdWords, stride: to.stride }, size, first, crowdIndices);
    }
  };
  sort(from, count, 0);
  return order;
}

/** For a grid with about four cells to a run. Where the finest is not enough, two coarse ones miss the cache far less. */
function bitsFor(runs: number): number {
  const wanted = Math.max(1, Math.ceil(Math.log2(4 * runs) / 2));
  return runs <= 4 ** MOST_BITS / 2 ? Math.min(wanted, MOST_BITS) : Math.ceil(wanted / 2);
}

/** The least and greatest of the first word, and of the second. */
export function boundsOf(places: Uint32Array, stride: number, count: number): number[] {
  // With the top bit flipped, signed words compare as the unsigned ones do, and stay small integers.
  const words = new Int32Array(places.buffer, places.byteOffset, count * stride);
  let left = ~SIGN;
  let right = SIGN;
  let top = ~SIGN;
  let bottom = SIGN;
  for (let at = 0; at < words.length; at += stride) {
    const x = words[at] ^ SIGN;
    const y = words[at + 1] ^ SIGN;
    if (x < left) left = x;
    if (x > right) right = x;
    if (y < top) top = y;
    if (y > bottom) bottom = y;
  }
  return Array.from(Uint32Array.of(left ^ SIGN, right ^ SIGN, top ^ SIGN, bottom ^ SIGN));
}

function countIntoCells(
  places: Uint32Array,
  stride: number,
  count: number,
  [left, right, top, bottom]: number[],
  bits: number,
  keys: Uint16Array,
  counts: Uint32Array,
): void {
  const ranks = curves[bits];
  const [perX, perY] = [(1 << bits) / (right - left + 1), (1 << bits) / (bottom - top + 1)];
  for (let index = 0, at = 0; index < count; index++, at += stride) {
    const key = ranks[(((places[at + 1] - top) * perY) << bits) + (((places[at] - left) * perX) | 0)];
    keys[index] = key;
    counts[key + 1]++;
  }
}

function deal(
  keys: Uint16Array,
  count: number,
  next: Uint32Array,
  from: Places,
  to: Places,
  order: Uint32Array,
  indices?: Uint32Array,
): void {
  // Signed words stay small integers, which need no boxing.
  const [source, target] = [new Int32Array(from.words.buffer), new Int32Array(to.words.buffer)];
  const [fromStride, toStride] = [from.stride, to.stride];
  for (let at = 0; at < count; at++) {
    const slot = next[keys[at]]++;
    order[slot] = indices ? indices[at] : at;
    target[slot * toStride] = source[at * fromStride];
    target[slot * toStride + 1] = source[at * fromStride + 1];
  }
}
