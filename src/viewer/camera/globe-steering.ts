import type { Intersection, Ray } from '../../math/ray.ts';
import type { Pixel } from '../../math/rect.ts';
import type { Camera } from './camera.ts';
import { type Anchor, hold, slide, zoomAt } from './moves.ts';
import { type View, viewAround } from './pose.ts';
import { ARROWS, DEGREES_PER_PIXEL, type Steering, ZOOM_KEYS } from './steering.ts';

const MAX_TILT = 88;
const LEAP = { duration: 350 };

/** Keeps the ground that was grabbed under the pointer. */
export class GlobeSteering implements Steering {
  readonly label = 'Globe. Arrow keys move, Shift and arrow keys turn and tilt, plus and minus zoom.';
  #anchor: Anchor | undefined;

  constructor(
    readonly camera: Camera,
    readonly intersectTerrain: (ray: Ray) => Intersection | undefined,
  ) {}

  grab(middle: Pixel): void {
    this.camera.stop();
    this.#anchor = this.#anchorAt(middle);
  }

  drag(from: Pixel, to: Pixel): void {
    const { view, stage } = this.camera;
    this.camera.set(
      this.#anchor
        ? hold(view, this.#anchor, to, stage)
        : slide(view, (from.x - to.x) / stage.height, (to.y - from.y) / stage.height, stage),
    );
  }

  dragOtherwise(from: Pixel, to: Pixel): void {
    this.#turn((to.x - from.x) * DEGREES_PER_PIXEL, (from.y - to.y) * DEGREES_PER_PIXEL);
  }

  swipe(from: Pixel, to: Pixel): void {
    this.#turn(0, (from.y - to.y) * DEGREES_PER_PIXEL);
  }

  pinch(_from: Pixel, to: Pixel, factor: number, twist: number): void {
    const view = this.#viewOfGround();
    this.#zoom({ ...view, heading: view.heading - twist }, factor, to, this.#anchor);
  }

  wheel(pixel: Pixel, factor: number): void {
    this.#zoom(this.#viewOfGround(), factor, pixel, this.#anchorAt(pixel));
  }

  leap(pixel: Pixel, factor: number): void {
    const anchor = this.#anchorAt(pixel);
    if (anchor) void this.camera.flyTo(zoomAt(this.#viewOfGround(), factor, anchor, pixel, this.camera.stage), LEAP);
  }

  press({ key, shiftKey }: KeyboardEvent): boolean {
    const { camera } = this;
    const [arrow, zoom] = [ARROWS[key], ZOOM_KEYS[key]];
    if (zoom) this.#zoom(this.#viewOfGround(), zoom);
    else if (key.toLowerCase() === 'n') void camera.flyTo({ heading: 0, tilt: 0 }, LEAP);
    else if (!arrow) return false;
    else if (shiftKey) this.#turn(arrow[0] * 10, arrow[1] * 5);
    else camera.set(slide(this.#viewOfGround(), arrow[0] / 10, arrow[1] / 10, camera.stage));
    return true;
  }

  #turn(heading: number, tilt: number): void {
    const view = this.#viewOfGround();
    this.camera.set({
      ...view,
      heading: view.heading + heading,
      tilt: Math.min(view.tilt + tilt, Math.max(MAX_TILT, view.tilt)),
    });
  }

  #zoom(view: View, factor: number, pixel?: Pixel, anchor?: Anchor): void {
    const { camera } = this;
    camera.set(
      anchor && pixel ? zoomAt(view, factor, anchor, pixel, camera.stage) : { ...view, range: view.range * factor },
    );
  }

  /** The present picture, as an orbit of the ground in its middle. A drag leaves the target above or below that. */
  #viewOfGround(): View {
    const { view, viewpoint, stage } = this.camera;
    const hit = this.intersectTerrain({ origin: viewpoint.eye, direction: viewpoint.forward });
    // Small differences are only the coarseness of the mesh, and following them would make the view creep.
    const isElsewhere = hit && Math.abs(hit.distance / (view.range * stage.globe.scaleAt(view)) - 1) > 0.02;
    return isElsewhere ? viewAround(hit.point, viewpoint, stage) : view;
  }

  #anchorAt({ x, y }: Pixel): Anchor | undefined {
    const { viewpoint, stage } = this.camera;
    const hit = this.intersectTerrain(viewpoint.rayThrough(x, y));
    const anchor = hit && stage.globe.toPosition(hit.point);
    return anchor && !Number.isNaN(anchor.lat) ? anchor : undefined;
  }
}
