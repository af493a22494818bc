import { ALTITUDE } from '../../features/altitude.ts';
import { POINT_WORDS, PointSet } from '../../features/point-set.ts';
import { TerrellaError } from '../../io/errors.ts';
import { clamp, modulo } from '../../math/scalar.ts';
import type { IconSource } from '../sprites/sprite-atlas.ts';
import { type PerPoint, TiledPoints } from '../tiled-points.ts';

// A marker's own word holds, from the lowest bit: altitude mode (2), icon (16), scale (14, and 0 for a hidden marker).
// Its extras are a colour as RGBA bytes, and a word of rotation (16) and anchor (8 across, 8 down).
export const SCALE_STEPS = 256;
export const ANCHOR_STEPS = 64;
/** The stored value for an anchor of 0. Below it are anchors outside the icon. */
export const ANCHOR_ZERO = 96;
export const MAX_ICONS = 2 ** 16;
const MAX_SCALE = (2 ** 14 - 1) / SCALE_STEPS;

export type Anchor = readonly [across: number, down: number];

export function packLook(altitude: number, icon: number, scale: number): number {
  const steps = scale > 0 ? clamp(Math.round(scale * SCALE_STEPS), 1, MAX_SCALE * SCALE_STEPS) : 0;
  return (altitude | (icon << 2) | (steps << 18)) >>> 0;
}

export function packPose(rotation: number, [across, down]: Anchor): number {
  const step = (share: number) => clamp(Math.round(share * ANCHOR_STEPS) + ANCHOR_ZERO, 0, 255);
  return (
    ((Math.round((modulo(rotation, 360) / 360) * 0x10000) & 0xffff) | (step(across) << 16) | (step(down) << 24)) >>> 0
  );
}

export const iconOf = (look: number): number => (look >>> 2) & 0xffff;
export const scaleOf = (look: number): number => (look >>> 18) / SCALE_STEPS;
export const rotationOf = (pose: number): number => ((pose & 0xffff) / 0x10000) * 360;
export const anchorOf = (pose: number): Anchor => [
  (((pose >>> 16) & 255) - ANCHOR_ZERO) / ANCHOR_STEPS,
  ((pose >>> 24) - ANCHOR_ZERO) / ANCHOR_STEPS,
];

/** The size that an icon is shown at, and an anchor in place of its markers' own. */
export interface IconFit {
  width: number;
  height: number;
  anchor?: Anchor;
}

/** The markers of one layer, as they are drawn and picked. */
export class MarkerSet extends TiledPoints {
  /** An icon that was given to single markers is dropped with the last of them, and leaves a gap. */
  readonly icons: (IconSource | undefined)[];
  /** Bounds that only grow, for culling and picking. */
  top = 0;
  isRaised = false;
  largestScale = 0;
  farthestAnchor = 0;
  /** Changes when an icon does. */
  iconRevision = 0;
  /** Degrees clockwise, for markers that have a rotation at all. It lets them turn with the map. */
  turn = 0;
  readonly #users = new Map<IconSource, { icon: number; count: number }>();
  readonly #freeIcons: number[] = [];
  readonly #listed: number;

  /** `color` and `pose` are those of every marker that has none of its own. */
  constructor(icons: readonly IconSource[], color: number, pose: number) {
    super(new PointSet([color, pose]));
    if (icons.length > MAX_ICONS) throw new TerrellaError('limit-exceeded', `A layer may have ${MAX_ICONS} icons.`);
    this.icons = [...icons];
    this.#listed = icons.length;
    this.#noteAnchor(pose);
  }

  /** Asked only of icons that may be in view. */
  sourceOf(icon: number): IconSource | undefined {
    return this.icons[icon];
  }

  fitOf(_icon: number, natural: IconFit): IconFit {
    return natural;
  }

  lookAt(slot: number): number {
    return this.points.words[slot * POINT_WORDS + 3];
  }

  extraAt(slot: number, which: 0 | 1): number {
    return this.points.extras?.[slot * 2 + which] ?? this.points.extraDefaults[which];
  }

  setLook(slot: number, look: number): void {
    const { points } = this;
    points.words[slot * POINT_WORDS + 3] = look;
    if ((look & 3) !== ALTITUDE.clamped) {
      this.isRaised = true;
      this.top = Math.max(this.top, points.floats[slot * POINT_WORDS + 2]);
    }
    this.largestScale = Math.max(this.largestScale, scaleOf(look));
  }

  /** Dresses markers that differ only in their icon, which is the usual way to have a million. */
  fill(altitude: number, height: number, scale: number, icons: PerPoint): void {
    const { words, floats, count, indices } = this.points;
    if (count === 0) return;
    const isShared = typeof icons === 'number';
    const look = packLook(altitude, isShared ? this.acquire(icons) : 0, scale);
    const listed = this.#listed;
    // Each icon is a miss of the cache. With no call between them, many can be under way at once.
    for (let slot = 0; slot < count; slot++) {
      const icon = isShared ? 0 : icons[indices[slot]];
      if (!isShared && !(icon >>> 0 === icon && icon < listed)) throw this.#noSuchIcon(icon);
      floats[slot * POINT_WORDS + 2] = height;
      words[slot * POINT_WORDS + 3] = look | (icon << 2);
    }
    this.setLook(0, this.lookAt(0));
  }

  setExtra(slot: number, which: 0 | 1, value: number): void {
    if (value === this.extraAt(slot, which)) return;
    this.points.useExtras()[slot * 2 + which] = value;
    if (which === 1) this.#noteAnchor(value);
  }

  /** The number of an icon that one more marker now uses. */
  acquire(icon: number | IconSource): number {
    if (typeof icon === 'number') {
      if (Number.isInteger(icon) && icon >= 0 && icon < this.#listed) return icon;
      throw this.#noSuchIcon(icon);
    }
    const use = this.#users.get(icon) ?? { icon: this.#freeIcons.pop() ?? this.icons.length, count: 0 };
    if (use.icon >= MAX_ICONS) throw new TerrellaError('limit-exceeded', `A layer may have ${MAX_ICONS} icons.`);
    if (use.count++ === 0) this.iconRevision++;
    this.#users.set(icon, use);
    this.icons[use.icon] = icon;
    return use.icon;
  }

  release(icon: number): void {
    const source = icon < this.#listed ? undefined : this.icons[icon];
    const use = source && this.#users.get(source);
    if (!use || --use.count > 0) return;
    this.#users.delete(source);
    this.icons[icon] = undefined;
    this.iconRevision++;
    this.#freeIcons.push(icon);
  }

  /** The icon as it was given: a number into the layer's list, or a source. */
  describeIcon(icon: number): number | IconSource {
    return icon < this.#listed ? icon : (this.icons[icon] ?? 0);
  }

  #noSuchIcon(icon: number): TerrellaError {
    return new TerrellaError('invalid-argument', `There is no icon ${icon}: the layer has ${this.#listed}.`);
  }

  #noteAnchor(pose: number): void {
    this.farthestAnchor = Math.max(this.farthestAnchor, ...anchorOf(pose).map((share) => Math.abs(share - 0.5) + 0.5));
  }
}
