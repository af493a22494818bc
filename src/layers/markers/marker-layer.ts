import { ALTITUDE_MODES, type AltitudeMode, altitudeCode } from '../../features/altitude.ts';
import { isPlace, POINT_WORDS } from '../../features/point-set.ts';
import type { Position, Sector } from '../../geo/sector.ts';
import { TerrellaError } from '../../io/errors.ts';
import type { Canvas, Pass, Probe, Properties } from '../canvas.ts';
import { type Color, packColor, unpackColor } from '../color.ts';
import { Layer, type LayerOptions } from '../layer.ts';
import type { IconSource } from '../sprites/sprite-atlas.ts';
import { countPositions, type PerPoint, reader } from '../tiled-points.ts';
import { DOT } from './dot.ts';
import { MarkerPainter } from './marker-painter.ts';
import { type Anchor, anchorOf, iconOf, MarkerSet, packLook, packPose, rotationOf, scaleOf } from './marker-set.ts';
import { pickMarker } from './pick-marker.ts';

export interface Marker extends Position {
  /** An index into the layer's icons, or an image. */
  icon?: number | IconSource;
  /** Multiplies the icon's own size in pixels. */
  scale?: number;
  /** Multiplies the icon's colours. */
  color?: Color;
  /** Degrees clockwise on the screen. */
  rotation?: number;
  /** The point of the icon that lies on the position, in shares of its width and height from the top left. */
  anchor?: Anchor;
  altitudeMode?: AltitudeMode;
  properties?: Properties;
}

/** Where a value may be given for each marker, one for all also serves as the default for those that are added later. */
export interface MarkerLayerOptions extends LayerOptions {
  /** Longitude, latitude, longitude, latitude… They are copied. */
  positions?: ArrayLike<number>;
  /** A dot by default. */
  icons?: readonly IconSource[];
  icon?: PerPoint;
  height?: PerPoint;
  scale?: PerPoint;
  rotation?: PerPoint;
  /** One colour, or for each marker 0xRRGGBBAA. */
  color?: Color | ArrayLike<number>;
  anchor?: Anchor;
  /** By default `absolute` if there are heights, and otherwise `clamped`. */
  altitudeMode?: AltitudeMode;
  /** Gives the properties of a marker when it is picked. */
  properties?(index: number): Properties;
}

const DOT_COLOR = '#ff6b4a';

/**
 * Icons at positions, a million of them in one draw call.
 *
 * @example
 * ```ts
 * const layer = viewer.layers.add(new MarkerLayer({ positions, icons: ['pin.png'], anchor: [0.5, 1] }));
 * layer.set(0, { color: 'gold', scale: 2 });
 * ```
 */
export class MarkerLayer extends Layer {
  readonly kind = 'markers';
  readonly #markers: MarkerSet;
  readonly #defaults: Required<Pick<Marker, 'scale' | 'altitudeMode'>> & { icon: number };
  readonly #properties = new Map<number, Properties>();
  readonly #propertiesOf: MarkerLayerOptions['properties'];
  readonly #removed = new Set<number>();
  readonly #warnings: string[] = [];

  constructor(options: MarkerLayerOptions = {}) {
    super({ name: 'Markers', ...options });
    const { positions = [], icons = [DOT], anchor = [0.5, 0.5], color = options.icons ? 'white' : DOT_COLOR } = options;
    const { altitudeMode = options.height === undefined ? 'clamped' : 'absolute' } = options;
    const count = countPositions(positions);
    const forAll = (column: PerPoint | undefined, fallback: number) => (typeof column === 'number' ? column : fallback);
    const markers = new MarkerSet(
      icons,
      packColor(typeof color === 'object' ? 'white' : color),
      packPose(forAll(options.rotation, 0), anchor),
    );
    this.#markers = markers;
    this.#defaults = { icon: forAll(options.icon, 0), scale: forAll(options.scale, 1), altitudeMode };
    this.#propertiesOf = options.properties;

    const { points } = markers;
    const altitude = altitudeCode(altitudeMode);
    const [iconAt, heightAt, rotationAt] = (['icon', 'height', 'rotation'] as const).map((name) =>
      reader(name, options[name], count, 0),
    );
    const scaleAt = reader('scale', options.scale, count, 1);
    const colorAt = typeof color === 'object' ? reader('color', color, count, 0) : undefined;
    const unplaced = points.load(positions);
    const differ = [options.height, options.scale, options.rotation, color].some(
      (column) => typeof column === 'object',
    );
    if (!differ) markers.fill(altitude, heightAt(0) || 0, scaleAt(0), options.icon ?? 0);
    for (let slot = 0; differ && slot < count; slot++) {
      const index = points.indexAt(slot);
      points.floats[slot * POINT_WORDS + 2] = heightAt(index) || 0;
      markers.setLook(slot, packLook(altitude, markers.acquire(iconAt(index)), scaleAt(index)));
      if (colorAt) markers.setExtra(slot, 0, packColor(colorAt(index)));
      if (typeof options.rotation === 'object') markers.setExtra(slot, 1, packPose(rotationAt(index), anchor));
    }
    for (const index of unplaced) {
      markers.setLook(points.slotOf(index), 0);
      this.#removed.add(index);
    }
    const [firstBad] = this.#removed;
    if (firstBad !== undefined)
      this.#warnings.push(
        `${this.name}: ${this.#removed.size} positions are not on the globe, the first at index ${firstBad}. Longitude comes first.`,
      );
  }

  /** The number of markers. */
  get count(): number {
    return this.#markers.points.count - this.#removed.size;
  }

  override get bounds(): Sector | undefined {
    return this.#markers.points.boundsOf((slot) => scaleOf(this.#markers.lookAt(slot)) > 0);
  }

  override get warnings(): readonly string[] {
    return this.#warnings;
  }

  /** Gives the marker's index, which stays its own until it is removed. */
  add(marker: Marker): number {
    const { points } = this.#markers;
    const [free] = this.#removed;
    const write = this.#prepare(changed(this.#defaults, marker) as Marker);
    const index = free ?? points.append(1);
    this.#removed.delete(index);
    write(index);
    return index;
  }

  /** Changes one marker. No other is touched. */
  set(index: number, changes: Partial<Marker>): void {
    const before = this.get(index);
    if (!before) throw new TerrellaError('invalid-argument', `There is no marker ${index}.`);
    const icon = iconOf(this.#markers.lookAt(this.#markers.points.slotOf(index)));
    // A colour that came with the old icon goes with it.
    const color = packColor(before.color) === this.#defaultColorOf(before.icon) ? undefined : before.color;
    this.#prepare(changed({ ...before, color, properties: this.#properties.get(index) }, changes))(index);
    this.#markers.release(icon);
  }

  /** A copy. Positions come back rounded to a centimetre. */
  get(index: number): Required<Marker> | undefined {
    const markers = this.#markers;
    if (!(Number.isInteger(index) && index >= 0 && index < markers.points.count) || this.#removed.has(index))
      return undefined;
    const slot = markers.points.slotOf(index);
    const [look, pose] = [markers.lookAt(slot), markers.extraAt(slot, 1)];
    return {
      ...markers.points.positionAt(slot),
      icon: markers.describeIcon(iconOf(look)),
      scale: scaleOf(look),
      color: unpackColor(markers.extraAt(slot, 0)),
      rotation: rotationOf(pose),
      anchor: anchorOf(pose),
      altitudeMode: ALTITUDE_MODES[look & 3],
      properties: this.propertiesOf(index),
    };
  }

  /** Says whether there was such a marker. A later one may get its index. */
  remove(index: number): boolean {
    if (!this.get(index)) return false;
    const markers = this.#markers;
    const slot = markers.points.slotOf(index);
    markers.release(iconOf(markers.lookAt(slot)));
    markers.setLook(slot, 0);
    markers.points.touch(slot);
    this.#removed.add(index);
    this.#properties.delete(index);
    this.emit('change', undefined);
    return true;
  }

  /** @internal */
  override get top(): number {
    return this.#markers.top;
  }

  /** @internal */
  override draw(pass: Pass, canvas: Canvas, opacity = this.opacity): void {
    if (pass === 'markers') canvas.painters.get(MarkerPainter).draw(this.#markers, canvas, opacity);
  }

  /** @internal */
  override pick(pass: Pass | 'ground', probe: Probe): number | undefined {
    return pass === 'markers' ? pickMarker(this.#markers, probe) : undefined;
  }

  /** @internal */
  override propertiesOf(index: number): Properties {
    return this.#properties.get(index) ?? this.#propertiesOf?.(index) ?? {};
  }

  /** Checks a marker, and gives a function that stores it. A bad one thereby changes nothing. */
  #prepare({
    lat,
    lon,
    height = 0,
    icon = 0,
    scale = 1,
    color,
    rotation,
    anchor,
    altitudeMode = 'clamped',
    properties,
  }: Marker): (index: number) => void {
    const markers = this.#markers;
    const [, defaultPose] = markers.points.extraDefaults;
    if (!isPlace(lat, lon) || !Number.isFinite(height + scale + (rotation ?? 0))) {
      throw new TerrellaError(
        'invalid-argument',
        `A marker needs finite numbers and a latitude within ±90, not ${lat}, ${lon}.`,
      );
    }
    const altitude = altitudeCode(altitudeMode);
    const packedColor = color === undefined ? this.#defaultColorOf(icon) : packColor(color);
    const look = packLook(altitude, markers.acquire(icon), scale);
    return (index) => {
      const slot = markers.points.slotOf(index);
      markers.points.place(slot, lat, lon, height);
      markers.setLook(slot, look);
      markers.setExtra(slot, 0, packedColor);
      markers.setExtra(slot, 1, packPose(rotation ?? rotationOf(defaultPose), anchor ?? anchorOf(defaultPose)));
      if (properties) this.#properties.set(index, properties);
      this.emit('change', undefined);
    };
  }

  /** The layer's colour is meant for the default dot, and would stain an image. */
  #defaultColorOf(icon: number | IconSource): number {
    const { icons, points } = this.#markers;
    return typeof icon !== 'number' && icons[0] === DOT ? 0xffffffff : points.extraDefaults[0];
  }
}

/** A height lifts a clamped marker off the ground, unless a mode comes with it. */
function changed<Before extends Partial<Marker>>(before: Before, changes: Partial<Marker>): Before {
  const isLifted = changes.height && before.altitudeMode === 'clamped';
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  return { ...before, ...(isLifted && { altitudeMode: 'absolute' }), ...Object.fromEntries(given) };
}
