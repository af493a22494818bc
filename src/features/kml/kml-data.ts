// One KML document as columns, which change threads without a copy. A "node" is a KML feature: a folder, a placemark,
// an overlay or a link. Nodes are in the order of the file, and node 0 stands for the file itself.
import type { Position, Sector } from '../../geo/sector.ts';
import type { GeometryColumns } from '../columns.ts';
import type { ValueTable } from '../feature-data.ts';

/** In the order of their codes. */
export const NODE_KINDS = ['folder', 'placemark', 'ground-overlay', 'screen-overlay', 'network-link'] as const;
export type NodeKind = (typeof NODE_KINDS)[number];

/** Each node is a record of these words. Texts are codes into `values`, and 0 means none throughout. */
export const NODE = {
  /** The kind, and `NODE_FLAG`s. */
  flags: 0,
  parent: 1,
  /** The node after its last descendant. */
  end: 2,
  id: 3,
  name: 4,
  description: 5,
  snippet: 6,
  address: 7,
  /** The code of a `StylePair`. */
  style: 8,
  /** The code of a `KmlView`. */
  view: 9,
  /** From 1, into `regions`. Inherited from the nearest ancestor that has one, as is the next. */
  region: 10,
  /** From 1, into `times`. */
  time: 11,
  /** Its entries in `data` run from the first up to the second. */
  firstDatum: 12,
  endDatum: 13,
} as const;
export const NODE_WORDS = 14;
export const KIND_MASK = 7;
export const NODE_FLAG = { isHidden: 8, isOpen: 16 } as const;

/** Beside an altitude mode, in the lowest two bits. */
export const PIECE_FLAG = {
  isExtruded: 4,
  isPolygon: 8,
  /** The line that joins an extruded point to the ground. */
  isStem: 16,
  /** A piece of a track that starts where the one before it ends. */
  continues: 32,
  /** The point that carries the icon of a track. */
  isTrackIcon: 64,
} as const;

/**
 * Parts of placemarks, each with one altitude mode, in the order of their nodes. A track is many, each with a time of
 * its own.
 */
export interface Pieces {
  readonly nodes: Uint32Array;
  readonly flags: Uint8Array;
  /** From 1, into `times`; 0 for that of its node. */
  readonly times: Uint32Array;
}

/** Colours are RGBA bytes, red lowest, which is what KML's aabbggrr spells. What is left out has KML's default. */
export interface KmlStyle {
  /** Empty for no icon at all. */
  icon?: string;
  /** Left, bottom, width and height of the part to show, in pixels. A size of 0 reaches to the edge. */
  iconCrop?: [number, number, number, number];
  hotSpot?: ScreenVector;
  iconColor?: number;
  iconIsRandom?: boolean;
  iconScale?: number;
  iconHeading?: number;
  labelColor?: number;
  labelIsRandom?: boolean;
  labelScale?: number;
  lineColor?: number;
  lineIsRandom?: boolean;
  lineWidth?: number;
  fillColor?: number;
  fillIsRandom?: boolean;
  isFilled?: boolean;
  isOutlined?: boolean;
  balloonText?: string;
  balloonColor?: number;
  balloonTextColor?: number;
  balloonIsHidden?: boolean;
  listStyle?: ListStyle;
}

export type ListStyle = 'check' | 'radio' | 'check-off-only' | 'hide-children';

export interface StylePair {
  normal: KmlStyle;
  /** Under the pointer. */
  highlight?: KmlStyle;
}

/** Each axis is a share of a size plus pixels, from the bottom left. */
export type ScreenVector = [shareX: number, pixelsX: number, shareY: number, pixelsY: number];

/** A LookAt, or with no `range` a Camera. */
export interface KmlView extends Required<Position> {
  altitude: number;
  heading: number;
  tilt: number;
  range?: number;
}

/** Each region is a record of these numbers. */
export const REGION = {
  west: 0,
  south: 1,
  east: 2,
  north: 3,
  minHeight: 4,
  maxHeight: 5,
  altitude: 6,
  minPixels: 7,
  /** Infinite for no limit. */
  maxPixels: 8,
  fadeIn: 9,
  fadeOut: 10,
  /** The node that states it. */
  node: 11,
} as const;
export const REGION_NUMBERS = 12;

/** Where a file is, and when to ask for it again. Times are in seconds. */
export interface KmlLink {
  href: string;
  /** Undefined for never. */
  interval?: number;
  refreshesOnExpiry?: boolean;
  /** After the camera stops. Undefined for never. */
  stopDelay?: number;
  viewBoundScale?: number;
  /** To add to the address, with `[names]` to fill in. */
  query?: string;
}

export interface NetworkLink {
  node: number;
  link: KmlLink;
  /** Whether a refresh undoes what the user has switched on or off. */
  resetsVisibility: boolean;
  /** Whether the linked file's view is the link's. */
  takesView: boolean;
}

export interface GroundOverlay {
  node: number;
  /** Without a picture, it is a sheet of its colour. */
  link?: KmlLink;
  color: number;
  drawOrder: number;
  /** Longitude and latitude of the picture's corners, anticlockwise from the bottom left. No edge jumps a turn. */
  corners: number[];
  /** Above sea level. Undefined for one that is draped. */
  height?: number;
}

export interface ScreenOverlay extends Pick<GroundOverlay, 'node' | 'link' | 'color' | 'drawOrder'> {
  /** The point of the picture, and that of the screen where it lies. */
  anchor: ScreenVector;
  place: ScreenVector;
  /** Of the screen. An axis that is -1 is the picture's own, and one that is 0 keeps its shape. */
  size: ScreenVector;
  /** Degrees anticlockwise, about a point of the screen. */
  rotation: number;
  pivot?: ScreenVector;
}

export interface KmlModel {
  node: number;
  href: string;
  position: Required<Position>;
  altitude: number;
  heading: number;
  tilt: number;
  roll: number;
  scale: [x: number, y: number, z: number];
  /** From the name of a texture in the model to where it is. */
  aliases: [source: string, target: string][];
}

/** A point that moves. */
export interface KmlTrack {
  /** Its piece among the points. */
  point: number;
  /** Time, longitude, latitude, height and heading of each fix, in the order of time. */
  fixes: Float64Array;
  /** The fixes that the one before does not lead to. */
  gaps: number[];
}
export const FIX_NUMBERS = 5;

/** What a NetworkLinkControl tells the link that loaded it. Times are in seconds, but for `expires`. */
export interface LinkControl {
  minInterval?: number;
  maxSession?: number;
  /** In milliseconds since 1970. */
  expires?: number;
  cookie?: string;
  message?: string;
  name?: string;
  description?: string;
  snippet?: string;
  view?: KmlView;
}

export interface DataField {
  name: string;
  /** May hold HTML. */
  displayName?: string;
  /** The name of its Schema. */
  schema?: string;
  type?: 'number' | 'boolean';
}

export interface KmlData {
  readonly name: string;
  readonly count: number;
  readonly nodes: Uint32Array;
  /** West, south, east and north of each node with all that is in it; NaN for one that has no place. */
  readonly bounds: Float64Array;
  /** Around what the file has switched on. */
  readonly shownBounds: Sector | undefined;
  readonly values: ValueTable;
  /** Pairs of an index into `fields` and the code of a value. */
  readonly data: Uint32Array;
  readonly fields: readonly DataField[];
  /** Pairs of a start and an end, in milliseconds. */
  readonly times: Float64Array;
  readonly regions: Float64Array;
  readonly points: Pieces & { readonly positions: Float64Array; readonly heights: Float32Array };
  readonly shapes: Pieces & {
    readonly geometry: GeometryColumns;
    /** A higher one lies on top. It ends with the last shape that has one. */
    readonly drawOrders: Float32Array;
  };
  readonly tracks: readonly KmlTrack[];
  readonly groundOverlays: readonly GroundOverlay[];
  readonly screenOverlays: readonly ScreenOverlay[];
  readonly links: readonly NetworkLink[];
  readonly models: readonly KmlModel[];
  readonly control: LinkControl;
  /** How often each element occurs, by its name without a prefix. */
  readonly counts: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
}

export function boundsAt({ bounds }: Pick<KmlData, 'bounds'>, node: number): Sector | undefined {
  const [west, south, east, north] = bounds.subarray(node * 4, node * 4 + 4);
  return Number.isNaN(west) ? undefined : { west, south, east, north };
}
