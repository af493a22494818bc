import type { Pixel } from '../../../math/rect.ts';
import type { HtmlPage } from '../html-page.ts';

export interface PanelHit {
  page: HtmlPage;
  at: Pixel;
}

/** A press that moves further than this many pixels is a drag. */
const CLICK_SLOP = 5;

/**
 * Passes a canvas's input to the page under the pointer, and its keys to the page that was last clicked, or else to
 * that one. What a page has no use for goes on to the camera, so a panel never stands in the way of a drag.
 */
export function forwardInput(
  canvas: HTMLCanvasElement,
  hitAt: (x: number, y: number) => PanelHit | undefined,
  signal: AbortSignal,
): void {
  let hovered: HtmlPage | undefined;
  let focused: HtmlPage | undefined;
  let pressed: Pixel | undefined;
  /** Where a finger that scrolls a page was last. */
  let scrolling: Pixel | undefined;

  const hold = (nowHovered: HtmlPage | undefined, nowFocused: HtmlPage | undefined) => {
    if (hovered !== nowHovered) hovered?.sendEvent(new MouseEvent('pointerleave'), { x: -1, y: -1 });
    for (const page of [hovered, focused]) if (page && page !== nowHovered && page !== nowFocused) page.active = false;
    [hovered, focused] = [nowHovered, nowFocused];
    for (const page of [hovered, focused]) if (page) page.active = true;
  };
  const consume = (event: Event) => {
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  const scrollsBy = ({ page, at }: PanelHit, deltaY: number) => page.sendEvent(new WheelEvent('wheel', { deltaY }), at);

  const point = (event: MouseEvent) => {
    const { type, offsetX: x, offsetY: y } = event;
    const isDrag = !!pressed && Math.hypot(x - pressed.x, y - pressed.y) > CLICK_SLOP;
    const wasOver = hovered !== undefined;
    const hit = type === 'pointerleave' ? undefined : hitAt(x, y);
    hold(hit?.page, type === 'pointerdown' ? hit?.page : focused);
    if (type === 'pointerdown') {
      pressed = { x, y };
      const isTouch = (event as PointerEvent).pointerType === 'touch';
      // A step too small to move anything asks whether there is something to scroll.
      scrolling = hit && isTouch && scrollsBy(hit, 0.01) ? hit.at : undefined;
      if (scrolling) event.stopImmediatePropagation();
    } else if (type === 'pointermove' && scrolling && hit) {
      const step = Math.round(scrolling.y - hit.at.y);
      if (step !== 0) scrollsBy(hit, step);
      scrolling = { x: hit.at.x, y: scrolling.y - step };
    } else if (type === 'pointerup' || type === 'pointercancel') scrolling = undefined;
    if (type === 'click') pressed = undefined;

    const isUsed = hit && !(type === 'click' && isDrag) && hit.page.sendEvent(event, hit.at);
    if (hit && (type === 'dblclick' || (type === 'wheel' && isUsed))) consume(event);
    if (event.buttons === 0 && (hit || wasOver)) canvas.style.cursor = hit?.page.cursor ?? '';
  };
  const type = (event: KeyboardEvent) => {
    if ((focused ?? hovered)?.sendEvent(event)) consume(event);
  };

  // Capturing comes before the camera's own listeners.
  const options = { signal, capture: true, passive: false };
  for (const name of ['down', 'move', 'up', 'cancel', 'leave'] as const)
    canvas.addEventListener(`pointer${name}`, point, options);
  for (const name of ['click', 'dblclick', 'wheel'] as const) canvas.addEventListener(name, point, options);
  for (const name of ['keydown', 'keyup'] as const) canvas.addEventListener(name, type, options);
  canvas.addEventListener('blur', () => hold(hovered, undefined), options);
}
