import type { Pixel } from '../../math/rect.ts';

export const DEGREES_PER_PIXEL = 0.3;

export const ARROWS: Record<string, [right: number, ahead: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** What each multiplies the range by. */
export const ZOOM_KEYS: Record<string, number> = {
  '+': 0.7,
  '=': 0.7,
  PageUp: 0.7,
  '-': 1 / 0.7,
  _: 1 / 0.7,
  PageDown: 1 / 0.7,
};

/** What gestures do to one kind of camera. A `factor` below 1 goes closer. */
export interface Steering {
  /** Says to a screen reader what this is and what the keys do. */
  readonly label: string;
  /** A pointer has been pressed or lifted, and those that are down have this middle. */
  grab(middle: Pixel): void;
  drag(from: Pixel, to: Pixel): void;
  /** With another button, or with Shift or Ctrl. */
  dragOtherwise(from: Pixel, to: Pixel): void;
  /** Two fingers side by side go up or down. */
  swipe(from: Pixel, to: Pixel): void;
  pinch(from: Pixel, to: Pixel, factor: number, twist: number): void;
  wheel(pixel: Pixel, factor: number): void;
  /** A double click. */
  leap(pixel: Pixel, factor: number): void;
  /** Says whether the key means anything. */
  press(event: KeyboardEvent): boolean;
}
