import { Emitter } from '../../io/emitter.ts';
import { messageOf } from '../../io/errors.ts';
import type { Pixel, Size } from '../../math/rect.ts';
import type { BalloonContent } from '../balloon-content.ts';
import { followBalloonLinks } from './balloon-links.ts';
import { LinkedFiles } from './linked-files.ts';
import { type Margins, placeBalloon, roomWithin } from './place-balloon.ts';
import { Sandbox } from './sandbox.ts';
import { sanitize } from './sanitize.ts';

/** Text wraps at this width. Only what cannot wrap makes a balloon wider. */
const TEXT_WIDTH = 400;
/** Beside the content, for the close button. */
const GUTTER = 28;
const TAIL_HALF_WIDTH = 9;

const CONTENT_CSS = `@layer {
  html { font: 14px/1.4 system-ui, sans-serif; overflow-wrap: break-word; scrollbar-width: thin }
  body { margin: 0; padding: 12px 4px 12px 14px; display: flow-root }
  body > :first-child { margin-top: 0 }
  body > :last-child { margin-bottom: 0 }
  h1, h2, h3 { font-size: 1.15em; margin: 0.8em 0 0.4em }
  img, video { max-width: 100%; object-fit: contain }
  th { text-align: start }
}`;

function styled<Name extends keyof HTMLElementTagNameMap>(name: Name, css: string): HTMLElementTagNameMap[Name] {
  const element = document.createElement(name);
  element.style.cssText = css;
  return element;
}

/** A dialog beside a canvas, with untrusted HTML in it and a tail. It goes when its signal fires. */
export class BalloonBox extends Emitter<{ dismiss: undefined; resize: undefined; warning: string }> {
  readonly #sandbox: Sandbox;
  readonly #box = styled(
    'div',
    'position:absolute;left:0;top:0;opacity:0;border-radius:8px;outline:0;color-scheme:light;' +
      'filter:drop-shadow(0 2px 6px #0007)',
  );
  readonly #tail = styled('div', 'position:absolute;background:inherit;pointer-events:none');
  /** The size that the content wants, and the width that it had to find it in. */
  #fitted: (Size & { within: number }) | undefined;
  #isShown = false;

  constructor(
    readonly content: BalloonContent,
    readonly canvas: HTMLElement,
    readonly signal: AbortSignal,
  ) {
    super();
    // The browser's blue may not show on a background that was chosen for other text.
    const links = content.textColor ? '@layer { a { color: inherit } }' : '';
    this.#sandbox = new Sandbox({ isOnline: true, css: CONTENT_CSS + links });
    const [box, { frame }] = [this.#box, this.#sandbox];
    const title = content.title || 'Details';
    Object.assign(box, { className: 'terrella-balloon', role: 'dialog', ariaLabel: title, tabIndex: -1 });
    Object.assign(box.style, { backgroundColor: content.background ?? '', color: content.textColor ?? '' });
    box.style.backgroundColor ||= '#fff';
    box.style.color ||= '#1b1f24';
    frame.title = title;
    frame.style.cssText = 'display:block;border:0;border-radius:8px 0 0 8px;max-width:none';
    const button = styled(
      'button',
      `all:revert;position:absolute;top:4px;right:2px;width:${GUTTER - 2}px;height:${GUTTER - 2}px;padding:0;border:0;` +
        'background:none;color:inherit;font:20px/1 system-ui,sans-serif;cursor:pointer',
    );
    Object.assign(button, { type: 'button', ariaLabel: 'Close', textContent: '×' });
    button.onclick = () => this.emit('dismiss', undefined);
    box.append(this.#tail, frame, button);
  }

  async show(): Promise<void> {
    const { content, canvas, signal } = this;
    const [box, sandbox] = [this.#box, this.#sandbox];
    const { root, complete } = sanitize(content.html);
    const files = new LinkedFiles(content, {
      embedsAll: false,
      signal,
      warn: (message) => this.emit('warning', `${content.title || 'Balloon'}: ${message}`),
    });
    const tree = canvas.getRootNode() as Document | ShadowRoot;
    const opener = tree.activeElement as HTMLElement | null;
    const observer = new ResizeObserver(() => requestAnimationFrame(() => this.#refit()));
    const closed = new Promise((resolve) => signal.addEventListener('abort', resolve));
    signal.addEventListener('abort', () => {
      observer.disconnect();
      if (box.contains(tree.activeElement)) (opener?.isConnected ? opener : canvas).focus({ preventScroll: true });
      box.remove();
    });
    canvas.parentNode?.append(box);
    await Promise.race([sandbox.ready, closed]);
    signal.throwIfAborted();

    root.style.color ||= box.style.color;
    root.lang ||= document.documentElement.lang;
    sandbox.show(root);
    followBalloonLinks(sandbox, files, content);
    for (const each of [document, sandbox.document]) {
      const dismiss = (event: KeyboardEvent) =>
        event.key === 'Escape' && !event.defaultPrevented && this.emit('dismiss', undefined);
      each.addEventListener('keydown', dismiss, { signal });
    }
    // A frame loses its document when the page moves it.
    sandbox.frame.addEventListener('load', () => this.emit('dismiss', undefined));
    observer.observe(sandbox.document.body);
    sandbox.document.addEventListener('load', () => this.#refit(), true);
    complete(files).catch((error) => files.options.warn(messageOf(error)));
    this.#isShown = true;
    this.#refit();
    box.focus({ preventScroll: true });
  }

  /** While it is hidden it keeps the focus, so that a flight to its place can end with it in hand. */
  place(anchor: Pixel | 'corner' | 'hidden', margins: Partial<Margins>): void {
    if (!this.#isShown || !this.#sandbox.document?.body) return;
    const { style } = this.#box;
    style.opacity = anchor === 'hidden' ? '0' : '';
    style.pointerEvents = anchor === 'hidden' ? 'none' : '';
    const room = roomWithin({ width: this.canvas.clientWidth, height: this.canvas.clientHeight }, margins);
    if (this.#fitted?.within !== room.width) this.#fitted = { ...this.#measure(room.width), within: room.width };
    const tip = typeof anchor === 'string' ? undefined : anchor;
    const { tail, ...place } = placeBalloon(this.#fitted, room, tip);
    // Text that lies between pixels blurs.
    const [x, y, width, height] = [place.x, place.y, place.width, place.height].map(Math.round);
    Object.assign(style, { translate: `${x}px ${y}px`, width: `${width}px`, height: `${height}px` });
    this.#resizeFrame(width - GUTTER, height);
    this.#tail.hidden = !tail;
    if (tail && tip) this.#pointTail({ x: tail.x - x, y: tail.y - y }, { x: tip.x - x, y: tip.y - y }, width);
  }

  #refit(): void {
    this.#fitted = undefined;
    if (!this.signal.aborted) this.emit('resize', undefined);
  }

  #resizeFrame(width: number, height: number): void {
    Object.assign(this.#sandbox.frame.style, { width: `${Math.max(1, width)}px`, height: `${height}px` });
  }

  #measure(maxWidth: number): Size {
    const { frame, document } = this.#sandbox;
    const root = document.documentElement;
    const { scrollTop } = root;
    const { cssText } = root.style;
    this.#resizeFrame(Math.min(TEXT_WIDTH, maxWidth - GUTTER), 1);
    Object.assign(root.style, { width: 'fit-content', overflow: 'hidden' });
    const wanted = root.scrollWidth > root.clientWidth ? root.scrollWidth : root.getBoundingClientRect().width;
    const width = Math.min(Math.ceil(wanted), maxWidth - GUTTER);
    this.#resizeFrame(width, 1);
    root.style.width = '';
    const height = Math.max(root.scrollHeight, Math.ceil(root.getBoundingClientRect().height), GUTTER + 6);
    root.style.cssText = cssText;
    this.#resizeFrame(width, height + 1);
    const scrollbar = frame.clientHeight - root.clientHeight;
    this.#resizeFrame(width, 1);
    root.scrollTop = scrollTop;
    return { width: width + GUTTER, height: height + scrollbar };
  }

  /** A triangle from the box's edge, cut from a square that is large enough to reach the tip. */
  #pointTail(base: Pixel, tip: Pixel, width: number): void {
    const isSideways = base.x < 1 || base.x > width - 1;
    const [across, down] = isSideways ? [0, TAIL_HALF_WIDTH] : [TAIL_HALF_WIDTH, 0];
    // It starts a little inside, so that no seam shows.
    const [inX, inY] = isSideways ? [Math.sign(base.x - tip.x), 0] : [0, Math.sign(base.y - tip.y)];
    const reach = Math.ceil(Math.hypot(tip.x - base.x, tip.y - base.y)) + TAIL_HALF_WIDTH;
    const corners = [
      [inX - across, inY - down],
      [inX + across, inY + down],
      [tip.x - base.x, tip.y - base.y],
    ];
    Object.assign(this.#tail.style, {
      left: `${base.x - reach}px`,
      top: `${base.y - reach}px`,
      width: `${2 * reach}px`,
      height: `${2 * reach}px`,
      clipPath: `polygon(${corners.map(([x, y]) => `${x + reach}px ${y + reach}px`)})`,
    });
  }
}
