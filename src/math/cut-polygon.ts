import earcut from 'earcut';

/** A polygon of no more corners is cut quickly however tangled it is. */
const FEW_CORNERS = 256;
const SAMPLED_EDGES = 128;
/** An edge of a sound polygon crosses or covers none, however many it touches at a point. */
const MAX_CLASHES = 64;
/** A few long edges, such as the one that closes a track, may cross many others at little cost. */
const MAX_TANGLED_SAMPLES = 4;

/**
 * The corners of the triangles that fill a polygon. Each corner has `stride` coordinates, of which the first two count,
 * and `holes` has the first corner of each hole.
 *
 * Undefined for a tangle, whose edges cross or cover each other over and over: it has no inside worth the name, and
 * the search for one takes time that grows with the cube of its corners.
 */
export function cutPolygon(points: readonly number[], holes: readonly number[], stride: number): number[] | undefined {
  return isTangle(points, holes, stride) ? undefined : earcut(points, holes, stride);
}

function isTangle(points: readonly number[], holes: readonly number[], stride: number): boolean {
  if (points.length <= FEW_CORNERS * stride) return false;
  const edges = edgesOf(points, holes, stride);
  const step = 4 * Math.ceil(edges.length / 4 / SAMPLED_EDGES);
  let tangled = 0;
  for (let edge = 0; edge < edges.length; edge += step) if (countClashes(edges, edge) > MAX_CLASHES) tangled++;
  return tangled > MAX_TANGLED_SAMPLES;
}

/** The x and y of both ends of each edge that has a length. */
function edgesOf(points: readonly number[], holes: readonly number[], stride: number): number[] {
  const starts = [0, ...holes, points.length / stride].map((corner) => corner * stride);
  const edges: number[] = [];
  for (let ring = 1; ring < starts.length; ring++) {
    for (let to = starts[ring - 1], from = starts[ring] - stride; to < starts[ring]; from = to, to += stride) {
      if (points[from] !== points[to] || points[from + 1] !== points[to + 1])
        edges.push(points[from], points[from + 1], points[to], points[to + 1]);
    }
  }
  return edges;
}

function countClashes(edges: readonly number[], edge: number): number {
  const [ax, ay, bx, by] = edges.slice(edge, edge + 4);
  const [left, right, bottom, top] = [Math.min(ax, bx), Math.max(ax, bx), Math.min(ay, by), Math.max(ay, by)];
  let clashes = 0;
  for (let other = 0; other < edges.length; other += 4) {
    const cx = edges[other];
    const cy = edges[other + 1];
    const dx = edges[other + 2];
    const dy = edges[other + 3];
    if ((cx < left && dx < left) || (cx > right && dx > right)) continue;
    if ((cy < bottom && dy < bottom) || (cy > top && dy > top)) continue;
    const cSide = sideOf(ax, ay, bx, by, cx, cy);
    const dSide = sideOf(ax, ay, bx, by, dx, dy);
    const isClash =
      cSide === 0 && dSide === 0
        ? overlaps(left, right, cx, dx) || overlaps(bottom, top, cy, dy)
        : cSide * dSide < 0 && sideOf(cx, cy, dx, dy, ax, ay) * sideOf(cx, cy, dx, dy, bx, by) < 0;
    if (isClash && other !== edge) clashes++;
  }
  return clashes;
}

const sideOf = (ax: number, ay: number, bx: number, by: number, x: number, y: number) =>
  Math.sign((bx - ax) * (y - ay) - (by - ay) * (x - ax));

const overlaps = (low: number, high: number, from: number, to: number) =>
  Math.min(high, Math.max(from, to)) > Math.max(low, Math.min(from, to));
