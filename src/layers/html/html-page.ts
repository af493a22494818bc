import { Emitter } from '../../io/emitter.ts';
import { messageOf, TerrellaError } from '../../io/errors.ts';
import type { Pixel, Size } from '../../math/rect.ts';
import type { HtmlContent } from '../balloon-content.ts';
import { type Color, packColor } from '../color.ts';
import type { Browser } from './browser.ts';
import { MAX_FRAME_SIDE } from './rectangles.ts';
import type { HtmlLink } from './visible-links.ts';

export interface HtmlPageOptions extends Partial<HtmlContent> {
  frameSize?: Size;
  minContentSize?: Size;
  background?: Color;
  /** Pixels of the picture for each CSS pixel. 2 by default, or what the longest side allows. */
  resolution?: number;
}

export interface HtmlPageEvents {
  /** The picture has changed. */
  repaint: undefined;
  /** A link is about to be followed. */
  link: { link: HtmlLink; preventDefault(): void };
  /** Other content shows. Gives its `url`. */
  navigate: string | undefined;
  /** A picture, style sheet or page could not be loaded. */
  warning: string;
}

function checkedSize(name: string, { width, height }: Size): Readonly<Size> {
  if (Math.min(width, height) >= 1 && Math.max(width, height) <= MAX_FRAME_SIDE)
    return Object.freeze({ width: Math.round(width), height: Math.round(height) });
  throw new TerrellaError(
    'invalid-argument',
    `The sides of ${name} run from 1 to ${MAX_FRAME_SIDE} pixels, not ${width} × ${height}.`,
  );
}

/**
 * HTML that is laid out off the screen and painted to a canvas, for use as a texture. It takes input and follows links,
 * but its scripts never run. Sizes and places are CSS pixels from the top left of its frame.
 *
 * @example
 * ```ts
 * const page = new HtmlPage({ html: '<h1>Hello</h1>', background: 'white' });
 * await page.idle();
 * document.body.append(page.canvas);
 * ```
 */
export class HtmlPage extends Emitter<HtmlPageEvents> {
  /** The picture. It has no size until the first `repaint`. */
  readonly canvas = Object.assign(document.createElement('canvas'), { width: 0, height: 0 });
  readonly resolution: number;
  /** @internal Counts the pictures. */
  version = 0;
  /** @internal Fires whenever a task ends, with a new picture or without. */
  readonly tasks = new Emitter<{ end: undefined }>();
  readonly #running = new Set<Promise<unknown>>();
  readonly #lifetime = new AbortController();
  readonly #starting: Promise<Browser>;
  #browser: Browser | undefined;
  #frameSize: Size | undefined;
  #minContentSize: Size = { width: 300, height: 1 };
  #background: Color | undefined;
  #isActive = false;

  constructor({ html = '', baseUrl, resolve, resolution = 2, ...settings }: HtmlPageOptions = {}) {
    super();
    if (!(resolution >= 0.25 && resolution <= 8))
      throw new TerrellaError('invalid-argument', `The resolution runs from 0.25 to 8, not ${resolution}.`);
    this.resolution = resolution;
    this.frameSize = settings.frameSize;
    this.minContentSize = settings.minContentSize ?? this.#minContentSize;
    this.background = settings.background;
    this.#starting = import('./browser.ts').then(async ({ Browser }) => {
      this.#browser = await Browser.start(this, this.#lifetime.signal);
      return this.#browser;
    });
    this.load({ html, baseUrl, resolve }).catch((error) => this.warn(error));
  }

  /** What the content is laid out in. Undefined, as by default, fits the content. */
  get frameSize(): Readonly<Size> | undefined {
    return this.#frameSize;
  }

  set frameSize(size: Size | undefined) {
    this.#frameSize = size && checkedSize('frameSize', size);
    this.#browser?.invalidate(true);
  }

  /** The frame that `contentSize` is measured in, so also where text wraps. 300 × 1 by default. */
  get minContentSize(): Readonly<Size> {
    return this.#minContentSize;
  }

  set minContentSize(size: Size) {
    this.#minContentSize = checkedSize('minContentSize', size);
    this.#browser?.invalidate(true);
  }

  /** What the content needs to show without scrolling. Undefined until it has loaded. */
  get contentSize(): Size | undefined {
    return this.#browser?.contentSize;
  }

  /** Lies behind the content. Undefined leaves it clear. */
  get background(): Color | undefined {
    return this.#background;
  }

  set background(color: Color | undefined) {
    if (color !== undefined) packColor(color);
    this.#background = color;
    this.#browser?.invalidate(false);
  }

  /** Whether it takes input. A panel sets this as the pointer comes and goes. */
  get active(): boolean {
    return this.#isActive;
  }

  set active(value: boolean) {
    if (value === this.#isActive) return;
    this.#isActive = value;
    if (!value) this.#browser?.input.leave();
  }

  /** Of the page that a link led to. Undefined for content that was given as a string. */
  get url(): string | undefined {
    return this.#browser?.url;
  }

  /** The sanitised content. Listen to its elements or change them, and the picture follows. */
  get document(): Document | undefined {
    return this.#browser?.document;
  }

  /** Those that can be seen in the frame. */
  get links(): HtmlLink[] {
    return this.#browser?.links ?? [];
  }

  get canGoBack(): boolean {
    return this.#browser?.canGo(-1) ?? false;
  }

  get canGoForward(): boolean {
    return this.#browser?.canGo(1) ?? false;
  }

  /** Shows other HTML, and forgets the history. */
  load(content: HtmlContent): Promise<void> {
    return this.#run((browser) => browser.load(content));
  }

  /** Goes to an address as a link would. If that cannot be loaded, it rejects and the page stays. */
  navigate(address: string): Promise<void> {
    return this.#run((browser) => browser.navigate(address));
  }

  back(): Promise<void> {
    return this.#run((browser) => browser.go(-1));
  }

  forward(): Promise<void> {
    return this.#run((browser) => browser.go(1));
  }

  /** Passes input on, while `active`. A pointer or wheel event needs its place in the frame. Says whether it was used. */
  sendEvent(event: MouseEvent | KeyboardEvent, at?: Pixel): boolean {
    if (event instanceof MouseEvent && !at)
      throw new TerrellaError('invalid-argument', `A ${event.type} event needs its place in the frame.`);
    return (this.#isActive && this.#browser?.input.send(event, at)) || false;
  }

  /** Resolves once all is loaded and painted. */
  async idle(): Promise<void> {
    do await Promise.allSettled(this.#running);
    while (this.#running.size > 0);
  }

  dispose(): void {
    this.#lifetime.abort(new TerrellaError('disposed', 'The page has been disposed.'));
    this.#browser = undefined;
    this.canvas.width = 0;
  }

  /** @internal */
  get pending(): number {
    return this.#running.size;
  }

  /** @internal The frame that the picture shows. */
  get paintedSize(): Size | undefined {
    return this.#browser?.paintedSize;
  }

  /** @internal The CSS cursor for what the pointer is over. */
  get cursor(): string {
    return this.#browser?.input.cursor ?? '';
  }

  /** @internal Makes `idle` wait for a task. */
  track(task: Promise<void>): Promise<void> {
    const tracked = task.finally(() => {
      this.#running.delete(tracked);
      this.tasks.emit('end', undefined);
    });
    this.#running.add(tracked);
    return tracked;
  }

  /** @internal */
  warn(trouble: unknown): void {
    if (!this.#lifetime.signal.aborted && !this.emit('warning', messageOf(trouble))) console.warn(messageOf(trouble));
  }

  #run(task: (browser: Browser) => Promise<void> | void): Promise<void> {
    return this.track(
      this.#starting.then((browser) => {
        this.#lifetime.signal.throwIfAborted();
        return task(browser);
      }),
    );
  }
}
