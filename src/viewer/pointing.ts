import type { Position } from '../geo/sector.ts';
import type { Properties } from '../layers/canvas.ts';
import type { Layer } from '../layers/layer.ts';
import type { Pixel } from '../math/rect.ts';
import type { Vec3 } from '../math/vector.ts';

export interface PickedFeature {
  layer: Layer;
  /** Of the marker, label, feature or object in its layer. */
  index: number;
  properties: Properties;
  /** Where a model was hit, in the Cartesian space of the globe or the local scene. */
  point?: Vec3;
}

/** What lies at a pixel of the canvas. */
export interface Pointed extends Pixel {
  /** The ground there, if any. */
  position: Required<Position> | undefined;
  feature: PickedFeature | undefined;
}

export interface Pointable {
  readonly layers: Iterable<Layer>;
  /** Picking has a cost, so it is done only for events that someone listens to. */
  hasListeners(name: 'hover' | 'click'): boolean;
  emit(name: 'hover' | 'click', detail: Pointed): void;
  pick(x: number, y: number): Pointed['position'];
  pickFeature(x: number, y: number): Pointed['feature'];
}

/** A press that moves further than this many pixels is a drag. */
const CLICK_SLOP = 5;

/** Fires `click`, and `hover` whenever the pointer passes from one feature to another or to none. */
export function watchPointer(canvas: HTMLCanvasElement, viewer: Pointable, signal: AbortSignal): void {
  let pressed: Pixel | undefined;
  let hovered: PickedFeature | undefined;
  const at = ({ offsetX: x, offsetY: y }: MouseEvent, feature: Pointed['feature']) => ({
    x,
    y,
    position: viewer.pick(x, y),
    feature,
  });

  const hover = (event: PointerEvent) => {
    const isWanted =
      hovered || viewer.hasListeners('hover') || [...viewer.layers].some((layer) => layer.visible && layer.wantsHover);
    if (!isWanted || (event.buttons !== 0 && event.type === 'pointermove')) return;
    const feature = event.type === 'pointerleave' ? undefined : viewer.pickFeature(event.offsetX, event.offsetY);
    if (feature?.layer === hovered?.layer && feature?.index === hovered?.index) return;
    if (feature?.layer.wantsHover) canvas.style.cursor = 'pointer';
    else if (hovered?.layer.wantsHover) canvas.style.cursor = '';
    hovered?.layer.hover(undefined);
    feature?.layer.hover(feature.index);
    hovered = feature;
    viewer.emit('hover', at(event, feature));
  };
  const press = ({ offsetX: x, offsetY: y }: PointerEvent) => {
    pressed = { x, y };
  };
  const click = (event: MouseEvent) => {
    const wasDragged = pressed && Math.hypot(event.offsetX - pressed.x, event.offsetY - pressed.y) > CLICK_SLOP;
    pressed = undefined;
    if (!wasDragged && viewer.hasListeners('click'))
      viewer.emit('click', at(event, viewer.pickFeature(event.offsetX, event.offsetY)));
  };
  canvas.addEventListener('pointermove', hover, { signal });
  canvas.addEventListener('pointerleave', hover, { signal });
  canvas.addEventListener('pointerdown', press, { signal });
  canvas.addEventListener('click', click, { signal });
}
