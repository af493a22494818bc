// Loaded when a viewer first looks through a SceneCamera.

import { SCENE_FRAME, type SceneCamera } from '../../layers/scene-camera.ts';
import type { Pixel } from '../../math/rect.ts';
import { clamp, RADIANS } from '../../math/scalar.ts';
import { add, addScaled, distance, dot, scale, subtract, type Vec3 } from '../../math/vector.ts';
import type { Director } from '../director.ts';
import type { NavigationMode } from '../options.ts';
import { pickFeature } from '../picking.ts';
import type { Scene } from '../scene.ts';
import { directionOf } from './pose.ts';
import { ARROWS, DEGREES_PER_PIXEL, type Steering, ZOOM_KEYS } from './steering.ts';

/** Metres a second, in a scene of the size of a building. */
const PACE = 3;
const RUNNING = 3;
const DEGREES_A_SECOND = 90;
/** A stride is never longer than this many seconds' worth, however late its frame is. */
const LONGEST_STRIDE = 0.25;

/** By `code`, so that the letters lie in the same place on any keyboard. */
const STRIDES: Record<string, Partial<Record<'right' | 'ahead' | 'up' | 'turn', number>>> = {
  KeyW: { ahead: 1 },
  KeyS: { ahead: -1 },
  KeyA: { right: -1 },
  KeyD: { right: 1 },
  KeyE: { up: 1 },
  KeyQ: { up: -1 },
  ArrowUp: { ahead: 1 },
  ArrowDown: { ahead: -1 },
  ArrowLeft: { turn: -1 },
  ArrowRight: { turn: 1 },
  PageUp: { up: 1 },
  PageDown: { up: -1 },
};

export function steeringFor(
  navigation: NavigationMode,
  camera: SceneCamera,
  director: Director,
  signal: AbortSignal,
): Steering {
  const rig = new Rig(camera, director);
  return navigation === 'walk' ? new WalkSteering(rig, signal) : new OrbitSteering(rig);
}

/** A camera and its surroundings, measured in the camera's own coordinates. */
class Rig {
  constructor(
    readonly camera: SceneCamera,
    readonly director: Director,
  ) {}

  get scene(): Scene {
    return this.director.current;
  }

  get focalLength(): number {
    return this.scene.shot.viewpoint.focalLength;
  }

  /** Of the largest thing that shows. */
  get radius(): number {
    const largest = this.scene.bodies.reduce((most, { radius }) => Math.max(most, radius), 0);
    return (largest * this.camera.range) / this.scene.shot.distance || this.camera.range;
  }

  /** The surface at a pixel. */
  surfaceAt(pixel: Pixel): Vec3 | undefined {
    const point = pickFeature(this.scene, this.director.renderer.painters, pixel.x, pixel.y)?.point;
    const { shot } = this.scene;
    return point && this.pointAt(pixel, shot.viewpoint.project(point).depth / shot.distance);
  }

  /** What is at a pixel, so many times as deep as the target. */
  pointAt({ x, y }: Pixel, depth: number): Vec3 {
    const { camera, focalLength } = this;
    const { width, height } = this.scene.screen;
    const { forward, right, up } = camera.axes;
    const sight = addScaled(
      addScaled(forward, right, (x - width / 2) / focalLength),
      up,
      (height / 2 - y) / focalLength,
    );
    return addScaled(camera.eye, sight, depth * camera.range);
  }

  shift(offset: Vec3): void {
    const { camera } = this;
    camera.set({ eye: add(camera.eye, offset), target: add(camera.target, offset) });
  }

  /** Carries the picture along with the pointer, as it is at a depth. */
  pan(from: Pixel, to: Pixel, depth: number): void {
    const { right, up } = this.camera.axes;
    this.shift(scale(addScaled(scale(right, from.x - to.x), up, to.y - from.y), depth / this.focalLength));
  }
}

/** Turns about the target, and zooms towards the pointer. */
class OrbitSteering implements Steering {
  readonly label = 'Scene. Arrow keys orbit, Shift and arrow keys move, plus and minus zoom.';

  constructor(readonly rig: Rig) {}

  grab(): void {}

  drag(from: Pixel, to: Pixel): void {
    this.#turn((to.x - from.x) * DEGREES_PER_PIXEL, (from.y - to.y) * DEGREES_PER_PIXEL);
  }

  dragOtherwise(from: Pixel, to: Pixel): void {
    this.rig.pan(from, to, this.rig.camera.range);
  }

  swipe(from: Pixel, to: Pixel): void {
    this.dragOtherwise(from, to);
  }

  pinch(from: Pixel, to: Pixel, factor: number): void {
    this.dragOtherwise(from, to);
    this.#zoom(this.rig.pointAt(to, 1), factor);
  }

  wheel(pixel: Pixel, factor: number): void {
    this.#zoom(this.rig.surfaceAt(pixel) ?? this.rig.pointAt(pixel, 1), factor);
  }

  /** What is clicked becomes the target. */
  leap(pixel: Pixel, factor: number): void {
    const { camera } = this.rig;
    const target = this.rig.surfaceAt(pixel);
    if (target) camera.set({ target, range: distance(camera.eye, target) * factor });
  }

  press({ key, shiftKey }: KeyboardEvent): boolean {
    const [arrow, zoom] = [ARROWS[key], ZOOM_KEYS[key]];
    const step = this.rig.scene.screen.height / 10;
    if (zoom) this.#zoom(this.rig.camera.target, zoom);
    else if (!arrow) return false;
    else if (shiftKey) this.dragOtherwise({ x: 0, y: 0 }, { x: -arrow[0] * step, y: arrow[1] * step });
    else this.#turn(-arrow[0] * 10, -arrow[1] * 5);
    return true;
  }

  #turn(heading: number, tilt: number): void {
    const { camera } = this.rig;
    camera.set({ heading: camera.heading + heading, tilt: camera.tilt + tilt });
  }

  /** Shrinks the camera towards a point, which so stays at its pixel. */
  #zoom(anchor: Vec3, factor: number): void {
    const { camera, radius } = this.rig;
    const { range } = camera;
    const allowed = clamp(range * factor, Math.min(range, radius * 1e-5), Math.max(range, radius * 100)) / range;
    const [eye, target] = [camera.eye, camera.target].map((point) =>
      addScaled(anchor, subtract(point, anchor), allowed),
    );
    camera.set({ eye, target });
  }
}

/** Looks about from the eye, and moves on the level. Nothing stops it. */
class WalkSteering implements Steering {
  readonly label = 'Scene. Arrow keys or W, A, S and D walk, E and Q go up and down, Shift runs.';
  readonly #held = new Set<string>();
  #isRunning = false;
  /** When the last stride was taken; undefined while standing. */
  #strodeAt: number | undefined;

  constructor(
    readonly rig: Rig,
    signal: AbortSignal,
  ) {
    const { canvas } = rig.scene.screen;
    const lift = ({ code, shiftKey }: KeyboardEvent) => {
      // A tap between two frames counts too.
      if (this.#held.has(code)) this.#stride();
      this.#held.delete(code);
      this.#isRunning = shiftKey;
    };
    canvas.addEventListener('keyup', lift, { signal });
    canvas.addEventListener('blur', () => this.#held.clear(), { signal });
    signal.addEventListener('abort', () => this.#held.clear());
  }

  grab(): void {}

  drag(from: Pixel, to: Pixel): void {
    const degrees = 1 / this.rig.focalLength / RADIANS;
    this.#look((from.x - to.x) * degrees, (to.y - from.y) * degrees);
  }

  dragOtherwise(from: Pixel, to: Pixel): void {
    this.rig.pan(from, to, this.#pace);
  }

  swipe(from: Pixel, to: Pixel): void {
    this.#step(0, ((to.y - from.y) / this.rig.focalLength) * this.#pace * 2, 0);
  }

  pinch(from: Pixel, to: Pixel, factor: number): void {
    this.dragOtherwise(from, { x: to.x, y: from.y });
    this.wheel(to, factor);
  }

  wheel(_pixel: Pixel, factor: number): void {
    this.#step(0, -Math.log(factor) * this.#pace, 0);
  }

  /** Goes most of the way to what is clicked. */
  leap(pixel: Pixel, factor: number): void {
    const { eye } = this.rig.camera;
    const way = subtract(this.rig.surfaceAt(pixel) ?? eye, eye);
    this.rig.shift(scale(addScaled(way, SCENE_FRAME.up, -dot(way, SCENE_FRAME.up)), 1 - factor));
  }

  press({ code, shiftKey }: KeyboardEvent): boolean {
    this.#isRunning = shiftKey;
    if (!STRIDES[code]) return false;
    this.#held.add(code);
    if (this.#strodeAt === undefined) {
      this.#strodeAt = performance.now();
      requestAnimationFrame(() => this.#keepWalking());
    }
    return true;
  }

  /** Not every model is in metres, or as large as a house. */
  get #pace(): number {
    const { radius } = this.rig;
    return clamp(PACE, radius / 40, radius);
  }

  #keepWalking(): void {
    if (this.#held.size === 0) {
      this.#strodeAt = undefined;
      return;
    }
    this.#stride();
    requestAnimationFrame(() => this.#keepWalking());
  }

  #stride(): void {
    const now = performance.now();
    const seconds = Math.min((now - (this.#strodeAt ?? now)) / 1000, LONGEST_STRIDE);
    this.#strodeAt = now;
    const sum = (way: keyof (typeof STRIDES)[string]) =>
      Math.sign([...this.#held].reduce((total, code) => total + (STRIDES[code][way] ?? 0), 0));
    const length = seconds * this.#pace * (this.#isRunning ? RUNNING : 1);
    if (sum('turn')) this.#look(sum('turn') * seconds * DEGREES_A_SECOND, 0);
    this.#step(sum('right') * length, sum('ahead') * length, sum('up') * length);
  }

  #look(heading: number, tilt: number): void {
    const { camera } = this.rig;
    camera.set({ eye: camera.eye, heading: camera.heading + heading, tilt: camera.tilt + tilt });
  }

  #step(right: number, ahead: number, up: number): void {
    const towards = (turn: number) => directionOf(SCENE_FRAME, this.rig.camera.heading + turn);
    this.rig.shift(addScaled(addScaled([0, up, 0], towards(0), ahead), towards(90), right));
  }
}
