import { transformPoint } from '../culling/bounds.ts';
import type { LocalFrame } from '../geo/globe.ts';
import { Emitter } from '../io/emitter.ts';
import { TerrellaError } from '../io/errors.ts';
import type { Size } from '../math/rect.ts';
import { clamp, DEGREES, modulo, RADIANS } from '../math/scalar.ts';
import { add, addScaled, cross, distance, dot, normalize, scale, subtract, type Vec3 } from '../math/vector.ts';
import { Viewpoint } from '../math/viewpoint.ts';
import type { Site } from './frame.ts';

/** A local scene, and the inside of every model, has glTF's axes. */
export const SCENE_FRAME: LocalFrame = { origin: [0, 0, 0], east: [1, 0, 0], north: [0, 0, -1], up: [0, 1, 0] };

export interface SceneView {
  eye: Vec3;
  /** The point in the middle of the picture, which the camera orbits. */
  target: Vec3;
  /** From the top of the picture to its bottom, in degrees. */
  fieldOfView: number;
  /** Degrees clockwise about the line of sight, as the one who holds the camera sees it. */
  roll: number;
}

/** Where the eye stands in relation to its target. */
export interface Orbit {
  /** Degrees clockwise from north, which is -Z. */
  heading: number;
  /** Degrees from straight down: 90 is level, and 180 straight up. */
  tilt: number;
  range: number;
}

/** A box along the axes. */
export interface SceneBox {
  min: Vec3;
  max: Vec3;
}

/** Keeps a camera that looks straight down or up far enough off the vertical to have a heading. */
const LEAST_TILT = 1e-3;
/** From the front, a little to the right and above. */
const THREE_QUARTERS = { heading: 330, tilt: 68 };

/** A free camera, in the coordinates of the local scene or of the model that it belongs to. */
export class SceneCamera extends Emitter<{ change: undefined }> implements Readonly<SceneView>, Readonly<Orbit> {
  name = '';
  /** @internal Whether anyone has moved it yet. */
  hasMoved = false;
  /** @internal What it last took, or is to take, a picture for. */
  picture: Size = { width: 1, height: 1 };
  /** @internal For a camera in a model: the matrix from there to the world, while the model stands in that world. */
  mount: ((site: Site) => ArrayLike<number> | undefined) | undefined;
  #view: SceneView = { eye: [0, 2, 5], target: [0, 0, 0], fieldOfView: 45, roll: 0 };

  get eye(): Vec3 {
    return this.#view.eye;
  }

  get target(): Vec3 {
    return this.#view.target;
  }

  get fieldOfView(): number {
    return this.#view.fieldOfView;
  }

  get roll(): number {
    return this.#view.roll;
  }

  get heading(): number {
    const [x, , z] = subtract(this.target, this.eye);
    return x || z ? modulo(Math.atan2(x, -z) * DEGREES, 360) : 0;
  }

  get tilt(): number {
    const [x, y, z] = subtract(this.target, this.eye);
    return Math.atan2(Math.hypot(x, z), -y) * DEGREES;
  }

  get range(): number {
    return distance(this.eye, this.target);
  }

  /** A copy, which `set` takes back. */
  get view(): SceneView {
    return structuredClone(this.#view);
  }

  /** @internal */
  get axes(): { forward: Vec3; right: Vec3; up: Vec3 } {
    const forward = normalize(subtract(this.target, this.eye));
    const level = rightOf(this.heading);
    const roll = this.roll * RADIANS;
    const right = addScaled(scale(level, Math.cos(roll)), cross(forward, level), Math.sin(roll));
    return { forward, right, up: cross(right, forward) };
  }

  /** @internal In the space that a matrix leads to, for a picture of some size. */
  pose(matrix: ArrayLike<number> | undefined, { width, height }: Size): { viewpoint: Viewpoint; target: Vec3 } {
    const [eye, target, above] = [this.eye, this.target, add(this.eye, this.axes.up)].map((point) =>
      matrix ? transformPoint(matrix, point) : point,
    );
    const [forward, up] = [subtract(target, eye), subtract(above, eye)];
    return { viewpoint: new Viewpoint({ eye, forward, up, fieldOfView: this.fieldOfView, width, height }), target };
  }

  /**
   * What is left out stays as it is. A `heading`, `tilt` or `range` moves the eye about the target, or, when given
   * with an `eye`, the target about that.
   */
  set(to: Partial<SceneView & Orbit>): void {
    const { fieldOfView = this.fieldOfView, roll = this.roll } = to;
    let [eye, target] = [to.eye ?? this.eye, to.target ?? this.target].map(checkedPoint);
    if ((to.heading ?? to.tilt ?? to.range) !== undefined) {
      const { heading = this.heading, tilt = this.tilt, range = this.range } = to;
      check(
        Number.isFinite(heading + tilt + range) && range > 0,
        'needs a finite heading and tilt, and a range above 0',
      );
      if (to.eye) target = addScaled(eye, forwardOf(heading, tilt), range);
      else eye = addScaled(target, forwardOf(heading, tilt), -range);
    }
    check(distance(eye, target) > 0, 'cannot have its eye at its target');
    check(fieldOfView >= 1 && fieldOfView <= 170, `has a field of view from 1 to 170 degrees, not ${fieldOfView}`);
    check(Number.isFinite(roll), `cannot have a roll of ${roll}`);
    this.#view = { eye, target, fieldOfView, roll };
    this.hasMoved = true;
    this.emit('change', undefined);
  }

  /** Stands back just far enough to hold a box. */
  fit({ min, max }: SceneBox, direction: Partial<Pick<Orbit, 'heading' | 'tilt'>> = {}): void {
    const { heading = THREE_QUARTERS.heading, tilt = THREE_QUARTERS.tilt } = direction;
    const target = scale(add(checkedPoint(min), checkedPoint(max)), 0.5);
    const [forward, right] = [forwardOf(heading, tilt), rightOf(heading)];
    const up = cross(right, forward);
    const aspect = this.picture.width / this.picture.height;
    const margin = 1.1;
    const reach = margin / Math.tan((this.fieldOfView * RADIANS) / 2);
    let range = 0;
    for (let corner = 0; corner < 8; corner++) {
      const offset = subtract(
        [(corner & 1 ? max : min)[0], (corner & 2 ? max : min)[1], (corner & 4 ? max : min)[2]],
        target,
      );
      const aside = Math.max(Math.abs(dot(offset, right)) / aspect, Math.abs(dot(offset, up)));
      range = Math.max(range, aside * reach - dot(offset, forward));
    }
    this.set({ target, heading, tilt, range: range || 1, roll: 0 });
  }
}

function forwardOf(heading: number, tilt: number): Vec3 {
  const [turn, lift] = [heading * RADIANS, clamp(tilt, LEAST_TILT, 180 - LEAST_TILT) * RADIANS];
  return [Math.sin(turn) * Math.sin(lift), -Math.cos(lift), -Math.cos(turn) * Math.sin(lift)];
}

function rightOf(heading: number): Vec3 {
  return [Math.cos(heading * RADIANS), 0, Math.sin(heading * RADIANS)];
}

function checkedPoint(point: Vec3): Vec3 {
  check(point?.length === 3 && point.every(Number.isFinite), `takes points as [x, y, z], not ${JSON.stringify(point)}`);
  return [point[0], point[1], point[2]];
}

function check(holds: boolean, complaint: string): void {
  if (!holds) throw new TerrellaError('invalid-argument', `A camera ${complaint}.`);
}
