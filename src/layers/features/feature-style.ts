import { ALTITUDE, type AltitudeMode, altitudeCode } from '../../features/altitude.ts';
import { fadeColor } from '../../features/fade-color.ts';
import type { Features } from '../../features/features.ts';
import type { PathKind } from '../../features/shapes/paths.ts';
import type { ShapeStyle } from '../../features/shapes/shape-tile.ts';
import { TerrellaError } from '../../io/errors.ts';
import type { Color } from '../color.ts';
import type { TextStyle } from '../labels/text.ts';
import type { Anchor } from '../markers/marker-set.ts';
import type { IconSource } from '../sprites/sprite-atlas.ts';
import { COLOR, NUMBER, resolve, type Styled } from './styled.ts';

export interface FeatureStyle {
  /** Of points and lines, and more faintly of the insides of polygons. */
  color?: Styled<Color>;
  /** Of polygons and walls, in place of `color`. */
  fill?: Styled<Color>;
  /** Of lines and outlines, in place of `color`. */
  stroke?: Styled<Color>;
  /** Of lines and outlines, in pixels, up to 63. */
  width?: Styled<number>;
  /** The lengths of a dash and a gap, in pixels. */
  dash?: readonly [dash: number, gap: number];
  join?: 'round' | 'miter' | 'bevel';
  /** How vertices are joined. Straight in latitude and longitude by default. */
  path?: PathKind;

  /** In metres, in place of the heights of the vertices. */
  height?: Styled<number>;
  /** `clamped`, or with `height` or `extrude`, `relative`. */
  altitudeMode?: AltitudeMode;
  /** Joins lines and polygons to the ground with walls. */
  extrude?: boolean;

  /** For points. */
  icon?: Styled<IconSource>;
  scale?: Styled<number>;
  rotation?: Styled<number>;
  anchor?: Anchor;

  /** The property to show as a label, or a function of the feature's index. By default `name` or `title`; false for none. */
  label?: string | false | ((index: number) => string);
  /** By default the larger shape wins, or the earlier point. */
  labelPriority?: Styled<number>;
  text?: Partial<TextStyle>;
}

const FILL_OPACITY = 0.3;

const FIELDS: Record<keyof FeatureStyle, true> = {
  ...{ color: true, fill: true, stroke: true, width: true, dash: true, join: true, path: true },
  ...{ height: true, altitudeMode: true, extrude: true },
  ...{ icon: true, scale: true, rotation: true, anchor: true, label: true, labelPriority: true, text: true },
};

/** They are no error, since a view that a later release has saved may have them. */
export const unknownFieldsOf = (style: FeatureStyle): string[] =>
  Object.keys(style).filter((key) => !Object.hasOwn(FIELDS, key));

export function altitudeModeOf({ altitudeMode, height, extrude }: FeatureStyle): AltitudeMode {
  return altitudeMode ?? (height !== undefined || extrude ? 'relative' : 'clamped');
}

/** Files from geojson.io and others carry their colours in properties of these names. */
export function carried(features: Features, property: string, otherwise: Color): Styled<Color> | undefined {
  return features.propertyNames.includes(property) ? { property, otherwise } : undefined;
}

export function shapeStyleOf(
  features: Features,
  style: FeatureStyle,
  ownColor: Color,
  hasOnlyPolygons: boolean,
): ShapeStyle {
  const { color, join = 'round', path = 'straight', dash = [0, 0] } = style;
  if (
    !['round', 'miter', 'bevel'].includes(join) ||
    !['straight', 'great-circle'].includes(path) ||
    !(dash[0] >= 0 && dash[1] >= 0)
  ) {
    throw new TerrellaError(
      'invalid-argument',
      'A join is round, miter or bevel; a path is straight or great-circle; a dash is two lengths.',
    );
  }
  const colors = (styled: Styled<Color> | undefined) => Uint32Array.from(resolve(styled, ownColor, COLOR, features));
  const mode = altitudeCode(altitudeModeOf(style));
  const height = Float32Array.from(resolve(style.height, Number.NaN, NUMBER, features));
  // What stands no higher than the ground is draped on it, and needs no triangles.
  const liesFlat = (metres: number) =>
    mode === ALTITUDE.relative && (metres === 0 || (Number.isNaN(metres) && !features.data.geometry.heights));
  const altitude = Uint8Array.from(height, (metres) => (liesFlat(metres) ? ALTITUDE.clamped : mode));

  const fill = colors(style.fill ?? color ?? carried(features, 'fill', ownColor));
  const isFaint = style.fill === undefined && !style.extrude;
  const carriedWidth = features.propertyNames.includes('stroke-width') ? { property: 'stroke-width' } : undefined;
  return {
    fill: isFaint ? fill.map((packed) => fadeColor(packed, FILL_OPACITY)) : fill,
    stroke: colors(style.stroke ?? color ?? carried(features, 'stroke', ownColor)),
    width: Float32Array.from(resolve(style.width ?? carriedWidth, hasOnlyPolygons ? 1.25 : 2, NUMBER, features)),
    height,
    altitude,
    extrude: Uint8Array.of(Number(style.extrude ?? false)),
  };
}

/** The greatest height that anything is drawn at, or 0 if all lies on the ground. */
export function topOf(features: Features, { height, altitude }: ShapeStyle): number {
  if (altitude.every((mode) => mode === ALTITUDE.clamped)) return 0;
  const highest = (heights: Float32Array | undefined) =>
    heights?.reduce((most, metres) => Math.max(most, metres || 0), 1) ?? 1;
  return Math.max(highest(height), height.some(Number.isNaN) ? highest(features.data.geometry.heights) : 1);
}
