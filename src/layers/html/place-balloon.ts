import type { Pixel, Rect, Size } from '../../math/rect.ts';
import { clamp } from '../../math/scalar.ts';

export interface Margins {
  top: number;
  right: number;
  bottom: number;
  left: number;
}

/** From a balloon's edge to the tip of its tail, in pixels. */
const TAIL_LENGTH = 14;
/** The tail keeps this far from a corner. */
const SHOULDER = 20;
/** A balloon that is squeezed lower than this cannot be read. */
const MIN_HEIGHT = 96;

export interface BalloonPlace extends Rect {
  /** The middle of its base, on the balloon's edge. */
  tail?: Pixel;
}

/** The part of a canvas that a balloon may cover. Margins that would leave next to nothing are ignored. */
export function roomWithin({ width, height }: Size, margins: Partial<Margins>, gap = 8): Rect {
  const span = (length: number, before = 0, after = 0) =>
    length - before - after < MIN_HEIGHT + 2 * gap
      ? [gap, Math.max(1, length - 2 * gap)]
      : [before + gap, length - before - after - 2 * gap];
  const [[x, across], [y, down]] = [
    span(width, margins.left, margins.right),
    span(height, margins.top, margins.bottom),
  ];
  return { x, y, width: across, height: down };
}

/** Above the anchor if it fits, or else below, beside, cut short to scroll, or as a last resort over it. */
export function placeBalloon(size: Size, room: Rect, anchor?: Pixel): BalloonPlace {
  const [width, height] = [Math.min(size.width, room.width), Math.min(size.height, room.height)];
  const [right, bottom] = [room.x + room.width, room.y + room.height];
  if (!anchor) return { x: right - width, y: room.y, width, height };

  const x = clamp(anchor.x - width / 2, room.x, right - width);
  const y = clamp(anchor.y - height / 2, room.y, bottom - height);
  const along = (at: number, start: number, length: number) =>
    length < 2 * SHOULDER ? start + length / 2 : clamp(at, start + SHOULDER, start + length - SHOULDER);
  const [over, under] = [Math.min(anchor.y - TAIL_LENGTH, bottom), Math.max(anchor.y + TAIL_LENGTH, room.y)];
  const [before, after] = [Math.min(anchor.x - TAIL_LENGTH, right), Math.max(anchor.x + TAIL_LENGTH, room.x)];
  const tailX = along(anchor.x, x, width);
  const above = (cut: number) => ({ x, y: over - cut, width, height: cut, tail: { x: tailX, y: over } });
  const below = (cut: number) => ({ x, y: under, width, height: cut, tail: { x: tailX, y: under } });
  const beside = (left: number, edge: number) => ({
    x: left,
    y,
    width,
    height,
    tail: { x: edge, y: along(anchor.y, y, height) },
  });

  const [headroom, legroom] = [over - room.y, bottom - under];
  if (headroom >= height) return above(height);
  if (legroom >= height) return below(height);
  if (right - after >= width) return beside(after, after);
  if (before - room.x >= width) return beside(before - width, before);
  if (Math.max(headroom, legroom) < MIN_HEIGHT) return { x, y, width, height };
  return headroom >= legroom ? above(headroom) : below(legroom);
}
