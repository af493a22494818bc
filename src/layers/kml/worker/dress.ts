// From a document as it was read to what is drawn of it, so that the page has no pass over its placemarks to make.
import { ABSOLUTE_OR_GROUND, ALTITUDE, EXTRUSION } from '../../../features/altitude.ts';
import {
  type KmlData,
  type KmlStyle,
  NODE,
  NODE_FLAG,
  NODE_WORDS,
  PIECE_FLAG,
  type Pieces,
} from '../../../features/kml/kml-data.ts';
import { POINT_WORDS, type PointData, PointSet } from '../../../features/point-set.ts';
import type { ShapeStyle } from '../../../features/shapes/shape-tile.ts';
import type { Sector } from '../../../geo/sector.ts';
import { MAX_ICONS, packLook } from '../../markers/marker-set.ts';
import { iconOfStyle, type KmlIcon, markerLookOf, poseOf, Styles, shapeLookOf } from '../looks.ts';

/** A document as the page gets it. The vertices of its shapes stay in the worker. */
export interface DressedKml extends Omit<KmlData, 'points' | 'shapes'> {
  readonly points: Pieces & {
    readonly markers: PointData;
    /** Each point's look and colour while it is shown in full, as a marker set has them. */
    readonly looks: Uint32Array;
    readonly colors: Uint32Array;
    readonly icons: readonly KmlIcon[];
    readonly largestScale: number;
    readonly top: number;
  };
  readonly shapes: Pieces & { readonly bounds: Sector | undefined; readonly top: number };
  readonly hasHighlights: boolean;
  /** The nodes that the file itself switches off, in order. */
  readonly hidden: Uint32Array;
}

export const MARKER_DEFAULTS = [0xffffffff, poseOf({})] as const;

const PIN = JSON.stringify(iconOfStyle({}));

const altitudeOf = (flags: number) => ((flags & 3) === ALTITUDE.absolute ? ABSOLUTE_OR_GROUND : flags & 3);

function dressPoints({ points: { positions, heights, ...pieces } }: KmlData, styles: Styles): DressedKml['points'] {
  const count = pieces.nodes.length;
  const set = new PointSet(MARKER_DEFAULTS);
  set.load(positions);
  const extras = set.useExtras();
  const [looks, colors] = [new Uint32Array(count), new Uint32Array(count)];
  const numbers = new Map<string, number>();
  const iconsOfStyles = new Map<KmlStyle, number>();
  const numberOf = (style: KmlStyle) => {
    const own = JSON.stringify(iconOfStyle(style));
    // The last number is kept for the pin, which stands in for every icon that finds none.
    const key = numbers.has(own) || numbers.size < MAX_ICONS - 1 ? own : PIN;
    const number = numbers.get(key) ?? numbers.size;
    numbers.set(key, number);
    iconsOfStyles.set(style, number);
    return number;
  };

  let [largestScale, top] = [0, 0];
  for (let slot = 0; slot < count; slot++) {
    const point = set.indexAt(slot);
    const node = pieces.nodes[point];
    const { normal, highlight } = styles.of(node);
    if (highlight && !iconsOfStyles.has(highlight)) numberOf(highlight);
    const { color, scale } = markerLookOf(normal, node);
    const altitude = altitudeOf(pieces.flags[point]);
    looks[point] = packLook(altitude, iconsOfStyles.get(normal) ?? numberOf(normal), scale);
    colors[point] = color;
    set.floats[slot * POINT_WORDS + 2] = heights[point];
    set.words[slot * POINT_WORDS + 3] = looks[point];
    extras[slot * 2] = color;
    if (normal.iconHeading) extras[slot * 2 + 1] = poseOf(normal);
    largestScale = Math.max(largestScale, scale);
    if (altitude !== ALTITUDE.clamped) top = Math.max(top, heights[point], 1e-3);
  }
  return {
    ...pieces,
    markers: set.toData(),
    looks,
    colors,
    icons: [...numbers.keys()].map((key) => JSON.parse(key)),
    largestScale,
    top,
  };
}

function dressShapes(
  { shapes: { nodes, flags, geometry } }: KmlData,
  styles: Styles,
): { style: ShapeStyle; top: number } {
  const count = nodes.length;
  const [fill, stroke, width] = [new Uint32Array(count), new Uint32Array(count), new Float32Array(count)];
  const [altitude, extrude] = [new Uint8Array(count), new Uint8Array(count)];
  const { firstPart, firstVertex, heights } = geometry;
  let top = 0;
  for (let shape = 0; shape < count; shape++) {
    const look = shapeLookOf(styles.of(nodes[shape]).normal, nodes[shape], flags[shape]);
    [fill[shape], stroke[shape], width[shape]] = [look.fill, look.stroke, look.width];
    let isRaised = false;
    for (let vertex = firstVertex[firstPart[shape]]; heights && vertex < firstVertex[firstPart[shape + 1]]; vertex++) {
      isRaised ||= heights[vertex] !== 0;
      top = Math.max(top, heights[vertex]);
    }
    // What stands no higher than the ground is draped on it.
    altitude[shape] =
      (flags[shape] & 3) === ALTITUDE.relative && !isRaised ? ALTITUDE.clamped : altitudeOf(flags[shape]);
    if (altitude[shape] !== ALTITUDE.clamped) top = Math.max(top, 1);
    extrude[shape] = flags[shape] & PIECE_FLAG.isExtruded ? EXTRUSION.wallsAndPosts : EXTRUSION.none;
  }
  return { style: { fill, stroke, width, altitude, extrude, height: Float32Array.of(Number.NaN) }, top };
}

export function dress(data: KmlData): { dressed: DressedKml; shapeStyle: ShapeStyle } {
  const styles = new Styles(data);
  const { geometry, drawOrders: _, ...pieces } = data.shapes;
  const { style, top } = dressShapes(data, styles);
  const hasHighlights = [data.points, pieces].some(({ nodes }) => nodes.some((node) => styles.of(node).highlight));
  const hidden = new Uint32Array(data.count)
    .map((_, node) => node)
    .filter((node) => data.nodes[node * NODE_WORDS + NODE.flags] & NODE_FLAG.isHidden);
  const shapes = { ...pieces, bounds: geometry.bounds, top };
  return {
    dressed: { ...data, points: dressPoints(data, styles), shapes, hasHighlights, hidden },
    shapeStyle: style,
  };
}
