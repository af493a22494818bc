import type { Pixel } from '../../math/rect.ts';
import { clamp, DEGREES, nearestTurn } from '../../math/scalar.ts';
import type { Screen } from '../screen.ts';
import type { Steering } from './steering.ts';

const ZOOM_PER_WHEEL_PIXEL = 0.002;
/** Two fingers move this many pixels before it is decided whether they pinch or swipe. */
const UNDECIDED = 12;

/** Makes gestures of mouse, wheel, touch and keyboard, and hands them to whatever steers the camera. */
export class Controls {
  readonly #pointers = new Map<number, Pixel>();
  #steering: Steering | undefined;
  #gesture: 'drag' | 'dragOtherwise' | 'undecided' | 'pinch' | 'swipe' = 'drag';
  /** Where the pointers were when the camera last followed them. */
  #before: Pixel[] = [];

  constructor(
    readonly screen: Screen,
    signal: AbortSignal,
  ) {
    const { canvas } = screen;
    canvas.tabIndex = 0;
    canvas.style.touchAction = 'none';
    canvas.setAttribute('role', 'application');
    const options = { signal, passive: false };
    canvas.addEventListener('pointerdown', (event) => this.#press(event), options);
    canvas.addEventListener('pointermove', (event) => this.#move(event), options);
    canvas.addEventListener('pointerup', (event) => this.#release(event), options);
    canvas.addEventListener('pointercancel', (event) => this.#release(event), options);
    canvas.addEventListener('wheel', (event) => this.#wheel(event), options);
    canvas.addEventListener('dblclick', (event) => this.#leap(event), options);
    canvas.addEventListener('keydown', (event) => this.#key(event), options);
    canvas.addEventListener('contextmenu', (event) => event.preventDefault(), options);
  }

  set steering(steering: Steering) {
    this.#steering = steering;
    this.screen.canvas.setAttribute('aria-label', steering.label);
  }

  #press(event: PointerEvent): void {
    if (event.isTrusted) this.screen.canvas.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, this.#pixelOf(event));
    this.#begin(event.button !== 0 || event.shiftKey || event.ctrlKey);
  }

  #release(event: PointerEvent): void {
    if (this.#pointers.delete(event.pointerId)) this.#begin(false);
  }

  #begin(isOtherwise: boolean): void {
    this.#before = [...this.#pointers.values()];
    this.#gesture = this.#before.length > 1 ? 'undecided' : isOtherwise ? 'dragOtherwise' : 'drag';
    if (this.#before.length > 0) this.#steering?.grab(middleOf(this.#before));
    this.screen.canvas.style.cursor = this.#before.length > 0 ? 'grabbing' : '';
  }

  #move(event: PointerEvent): void {
    if (!this.#pointers.has(event.pointerId)) return;
    this.#pointers.set(event.pointerId, this.#pixelOf(event));
    const [before, now] = [this.#before, [...this.#pointers.values()]];
    if (this.#gesture === 'undecided') this.#gesture = twoFingerGesture(before, now);
    if (this.#gesture === 'undecided') return;
    this.#before = now;

    const [from, to] = [middleOf(before), middleOf(now)];
    if (this.#gesture === 'pinch') {
      const [was, is] = [spreadOf(before), spreadOf(now)];
      if (was.length > 0 && is.length > 0)
        this.#steering?.pinch(from, to, was.length / is.length, nearestTurn(is.angle - was.angle, 0));
    } else {
      this.#steering?.[this.#gesture](from, to);
    }
  }

  #wheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels = event.deltaY * [1, 32, 400][event.deltaMode];
    // A pinch on a touchpad comes as a wheel with Ctrl held, in much smaller steps.
    const factor = Math.exp(clamp(pixels * ZOOM_PER_WHEEL_PIXEL * (event.ctrlKey ? 5 : 1), -1, 1));
    this.#steering?.wheel(this.#pixelOf(event), factor);
  }

  #leap(event: MouseEvent): void {
    this.#steering?.leap(this.#pixelOf(event), event.shiftKey ? 2.5 : 0.4);
  }

  #key(event: KeyboardEvent): void {
    if (!(event.ctrlKey || event.metaKey || event.altKey) && this.#steering?.press(event)) event.preventDefault();
  }

  #pixelOf({ clientX, clientY }: MouseEvent): Pixel {
    const { screen } = this;
    const { left, top, width, height } = screen.canvas.getBoundingClientRect();
    return { x: ((clientX - left) * screen.width) / width, y: ((clientY - top) * screen.height) / height };
  }
}

function middleOf([a, b = a]: Pixel[]): Pixel {
  return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
}

function spreadOf([a, b]: Pixel[]): { length: number; angle: number } {
  return { length: Math.hypot(b.x - a.x, b.y - a.y), angle: Math.atan2(b.y - a.y, b.x - a.x) * DEGREES };
}

/** Two fingers side by side that go up or down together swipe. Anything else pinches, turns and drags. */
function twoFingerGesture(before: Pixel[], now: Pixel[]): 'undecided' | 'pinch' | 'swipe' {
  const [a, b] = [0, 1].map((finger) => ({ x: now[finger].x - before[finger].x, y: now[finger].y - before[finger].y }));
  const [least, most] = [a, b].map(({ x, y }) => Math.hypot(x, y)).sort((p, q) => p - q);
  // Fingers report one at a time, so the second gets a moment to follow.
  if (most < UNDECIDED || (least === 0 && most < 4 * UNDECIDED)) return 'undecided';
  const areSideBySide = Math.abs(now[0].x - now[1].x) > Math.abs(now[0].y - now[1].y);
  return areSideBySide && a.y * b.y > 0 && [a, b].every(({ x, y }) => Math.abs(y) > 2 * Math.abs(x))
    ? 'swipe'
    : 'pinch';
}
