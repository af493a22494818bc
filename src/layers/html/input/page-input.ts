// A browser acts only on input that it made itself. So events are dispatched for listeners to hear, and what the
// browser would have done about them is done here.
import type { Pixel } from '../../../math/rect.ts';
import { linkAround } from '../sandbox.ts';
import type { States } from '../snapshot.ts';
import { editField, isTextField, slideTo, stepField } from './fields.ts';
import { scrollAround, scrollForKey } from './scrolling.ts';

export interface InputHost {
  changed(): void;
  follow(link: Element): void;
  go(steps: number): void;
}

const FOCUSABLE = ':is(a[href], button, input, select, summary, textarea, [tabindex]):not(:disabled)';
/** Pixels for each of a wheel's units: pixels, lines and pages. */
const WHEEL_UNITS = [1, 32, 400];

/** Pointer, wheel and keys for a document that is not on the screen. */
export class PageInput {
  readonly states: States = { hover: undefined, active: undefined, focus: undefined };

  constructor(
    readonly document: Document,
    readonly host: InputHost,
  ) {}

  get cursor(): string {
    const { hover } = this.states;
    const cursor = hover && this.document.defaultView?.getComputedStyle(hover).cursor;
    return cursor && /^[a-z-]+$/.test(cursor) && cursor !== 'auto' ? cursor : '';
  }

  /** Says whether the event was used. */
  send(event: MouseEvent | KeyboardEvent, at: Pixel = { x: 0, y: 0 }): boolean {
    if (event instanceof KeyboardEvent) return this.#key(event);
    const target = this.document.elementFromPoint(at.x, at.y);
    if (!target || /(leave|cancel)$/.test(event.type)) {
      this.leave();
      return false;
    }
    this.#set('hover', target);
    const { button, buttons, shiftKey, ctrlKey, altKey, metaKey } = event;
    const init = { button, buttons, shiftKey, ctrlKey, altKey, metaKey, clientX: at.x, clientY: at.y };
    if (event instanceof WheelEvent) {
      const [deltaX, deltaY] = [event.deltaX, event.deltaY].map((delta) => delta * WHEEL_UNITS[event.deltaMode]);
      if (!this.#dispatch(target, WheelEvent, 'wheel', { ...init, deltaX, deltaY })) return true;
      return !ctrlKey && this.#changedIf(scrollAround(target, deltaX, deltaY));
    }
    const control = target.closest('label')?.control ?? target.closest(FOCUSABLE) ?? undefined;
    if (event.type === 'click') return this.#click(target, control, init);
    if (event.type.endsWith('down')) this.#set('active', target);
    if (event.type.endsWith('up')) this.#set('active', undefined);
    return !this.#dispatch(target, PointerEvent, event.type, init) || control !== undefined;
  }

  /** The pointer has gone. The focus stays, as it does in a window. */
  leave(): void {
    this.#set('hover', undefined);
    this.#set('active', undefined);
  }

  reset(): void {
    this.leave();
    this.#set('focus', undefined);
  }

  #set(state: keyof States, element: Element | undefined): void {
    if (this.states[state] === element) return;
    this.states[state] = element;
    const isStyled = [...this.document.querySelectorAll('style')].some((style) =>
      style.textContent.includes(`:${state}`),
    );
    if (state === 'focus' || isStyled) this.host.changed();
  }

  #changedIf(isUsed: boolean): boolean {
    if (isUsed) this.host.changed();
    return isUsed;
  }

  /** Says whether to go on, that is, whether no listener has prevented it. */
  #dispatch<Init>(target: Element, Type: new (type: string, init: Init) => Event, type: string, init: Init): boolean {
    return target.dispatchEvent(new Type(type, { ...init, bubbles: true, cancelable: true }));
  }

  #click(target: Element, control: Element | undefined, init: MouseEventInit): boolean {
    this.#set('focus', control);
    const link = linkAround(target);
    // Only the document's own listener, which is heard last, may have stopped a click on a link.
    let isWanted = false;
    const listening = new AbortController();
    const hear = (event: Event) => {
      isWanted = !event.defaultPrevented;
    };
    this.document.documentElement.addEventListener('click', hear, { signal: listening.signal });
    const goesOn = this.#dispatch(target, MouseEvent, 'click', init);
    listening.abort();
    if (link && isWanted) this.host.follow(link);
    else if (goesOn && control) {
      if (isTextField(control)) editField(control, 'End');
      else if (control.localName === 'select') stepField(control, 1, true);
      else if (init.clientX !== undefined) slideTo(control, init.clientX);
    }
    return this.#changedIf(!goesOn || control !== undefined);
  }

  #key(event: KeyboardEvent): boolean {
    const { key, code, shiftKey, ctrlKey, altKey, metaKey } = event;
    const { focus, hover } = this.states;
    const target = focus?.isConnected ? focus : this.document.body;
    if (!this.#dispatch(target, KeyboardEvent, event.type, { key, code, shiftKey, ctrlKey, altKey, metaKey }))
      return true;
    if (event.type !== 'keydown') return false;
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (altKey && step) {
      this.host.go(step);
      return true;
    }
    // Ctrl and Alt together are AltGr, which types.
    if (metaKey || (ctrlKey && !altKey)) return false;
    if (key === 'Tab') return this.#moveFocus(shiftKey ? -1 : 1);
    if (key === 'Escape' && focus) {
      this.#set('focus', undefined);
      return true;
    }
    if (isTextField(target) && editField(target, key)) return this.#changedIf(true);
    const sign = target.localName === 'select' ? 1 : -1;
    if (stepField(target, step ?? { ArrowUp: -sign, ArrowDown: sign }[key] ?? 0)) return this.#changedIf(true);
    if (target === focus && (key === 'Enter' || (key === ' ' && !linkAround(target))))
      return this.#click(target, target, {});
    return this.#changedIf(scrollForKey(focus ?? hover ?? target, key, shiftKey));
  }

  /** Past either end the key is left to the page around, so that the focus is never trapped. */
  #moveFocus(step: number): boolean {
    const stops = [...this.document.querySelectorAll<HTMLElement>(FOCUSABLE)].filter(
      (element) => element.tabIndex >= 0 && element.checkVisibility({ visibilityProperty: true }),
    );
    const index = stops.indexOf(this.states.focus as HTMLElement);
    const next = index < 0 && step < 0 ? undefined : stops[index + step];
    this.#set('focus', next);
    if (!next) return false;
    const { top, bottom } = next.getBoundingClientRect();
    scrollAround(
      next.parentElement ?? next,
      0,
      Math.min(top, Math.max(0, bottom - this.document.documentElement.clientHeight)),
    );
    return true;
  }
}
