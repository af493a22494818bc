// What KML's styles come to, with Google Earth's defaults. The worker dresses a whole file with these, and the page one
// placemark under the pointer.
import {
  type KmlData,
  type KmlStyle,
  NODE,
  NODE_WORDS,
  PIECE_FLAG,
  type StylePair,
} from '../../features/kml/kml-data.ts';
import { valueIn } from '../../features/store/value-table.ts';
import { packPose } from '../markers/marker-set.ts';

/** A picture for markers. Without an `href` it is the default pin. */
export type KmlIcon = { href?: string } & Pick<KmlStyle, 'iconCrop' | 'hotSpot'>;

const WHITE = 0xffffffff;
const PLAIN: StylePair = { normal: {} };

/** The styles of a document's nodes, each parsed once. */
export class Styles {
  readonly #parsed = new Map<number, StylePair>([[0, PLAIN]]);

  constructor(readonly data: Pick<KmlData, 'nodes' | 'values'>) {}

  of(node: number): StylePair {
    const code = this.data.nodes[node * NODE_WORDS + NODE.style];
    let pair = this.#parsed.get(code);
    if (!pair) {
      pair = valueIn(this.data.values, code) as unknown as StylePair;
      this.#parsed.set(code, pair);
    }
    return pair;
  }
}

/** A random colour is a share of each channel. It follows the node, so a file looks the same each time. */
function colorOf(color = WHITE, isRandom: boolean | undefined, node: number): number {
  if (!isRandom) return color;
  let noise = Math.imul(node + 1, 0x9e3779b1);
  noise = Math.imul(noise ^ (noise >>> 15), 0x85ebca6b);
  const channel = (shift: number) =>
    Math.round((((color >>> shift) & 255) * ((noise >>> (shift + 8)) & 255)) / 255) << shift;
  return ((color & 0xff000000) | channel(0) | channel(8) | channel(16)) >>> 0;
}

export function markerLookOf(style: KmlStyle, node: number): { color: number; scale: number } {
  return {
    color: colorOf(style.iconColor, style.iconIsRandom, node),
    scale: style.icon === '' ? 0 : (style.iconScale ?? 1),
  };
}

/** An icon with no heading stays upright on the screen. `course` is that of its track, and adds to the style's. */
export function poseOf({ iconHeading = 0 }: KmlStyle, course?: number): number {
  const pose = packPose(iconHeading + (course ?? 0), [0.5, 0.5]);
  // A marker turns with the map unless its rotation is 0, so north is the least step beside that.
  return iconHeading === 0 && course === undefined ? pose : (pose | 1) >>> 0;
}

export const labelColorOf = (style: KmlStyle, node: number): number =>
  colorOf(style.labelColor, style.labelIsRandom, node);

export const iconOfStyle = ({ icon, iconCrop, hotSpot }: KmlStyle): KmlIcon => ({
  href: icon || undefined,
  iconCrop,
  hotSpot,
});

export function shapeLookOf(
  style: KmlStyle,
  node: number,
  flags: number,
): { fill: number; stroke: number; width: number } {
  const hasOutline = !(flags & PIECE_FLAG.isPolygon) || style.isOutlined !== false;
  return {
    fill: style.isFilled === false ? 0 : colorOf(style.fillColor, style.fillIsRandom, node),
    stroke: colorOf(style.lineColor, style.lineIsRandom, node),
    width: hasOutline ? Math.max(0, style.lineWidth ?? 1) : 0,
  };
}
