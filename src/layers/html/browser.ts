import { TerrellaError } from '../../io/errors.ts';
import type { Size } from '../../math/rect.ts';
import type { HtmlContent } from '../balloon-content.ts';
import { webUrlOf } from './addresses.ts';
import type { HtmlPage } from './html-page.ts';
import { PageInput } from './input/page-input.ts';
import { LinkedFiles, textOf } from './linked-files.ts';
import { MAX_FRAME_SIDE } from './rectangles.ts';
import { fragmentOf, linkAround, openInNewTab, Sandbox } from './sandbox.ts';
import { sanitize } from './sanitize.ts';
import { PAGE_CSS, paintDocument } from './snapshot.ts';
import { describeLink, type HtmlLink, typeOfAddress, visibleLinks } from './visible-links.ts';

const MAX_HISTORY = 50;

/** A step of the history. It keeps its elements, so that going back finds forms as they were left. */
interface Visit {
  root: HTMLElement;
  /** As the resolver knows it. Undefined for the first document. */
  address: string | undefined;
  scrollTop: number;
}

/** Any file as HTML: a page as it is, a picture or a text as a browser would show it. */
async function htmlOf(file: Blob, address: string): Promise<string> {
  const type = file.type.split(';')[0] || typeOfAddress(address);
  if (type.includes('html')) return textOf(file);
  const element = document.implementation.createHTMLDocument().createElement(type.startsWith('image/') ? 'img' : 'pre');
  if (type.startsWith('image/')) element.setAttribute('src', address.slice(address.lastIndexOf('/') + 1));
  else if (/^text\/|json$|xml$/.test(type)) element.textContent = await textOf(file);
  else throw new TerrellaError('unsupported', `a page cannot show ${type}.`, { file: address });
  return element.outerHTML;
}

/** What does the work of an `HtmlPage`: a hidden frame, its history, and when to paint it. */
export class Browser {
  static async start(page: HtmlPage, lifetime: AbortSignal): Promise<Browser> {
    lifetime.throwIfAborted();
    const sandbox = new Sandbox({ isOnline: false, css: PAGE_CSS });
    sandbox.frame.style.cssText = 'all:initial;position:fixed;left:0;top:0;visibility:hidden;pointer-events:none';
    // Beside the body, where an application that rewrites its page does not take it away.
    document.documentElement.append(sandbox.frame);
    await sandbox.ready;
    if (lifetime.aborted) sandbox.frame.remove();
    lifetime.throwIfAborted();
    return new Browser(page, sandbox, lifetime);
  }

  readonly input: PageInput;
  paintedSize: Size | undefined;
  readonly #observer = new MutationObserver(() => this.invalidate(true));
  #files: LinkedFiles | undefined;
  #history: Visit[] = [];
  #index = -1;
  /** Counts the wishes to go somewhere, so that a slow one gives way to a later one. */
  #wishes = 0;
  #contentSize: Size | undefined;
  #isStale = false;
  #isPainting = false;

  private constructor(
    readonly page: HtmlPage,
    readonly sandbox: Sandbox,
    readonly lifetime: AbortSignal,
  ) {
    const { document } = sandbox;
    this.input = new PageInput(document, {
      changed: () => this.invalidate(false),
      follow: (element) => this.#follow(element),
      go: (steps) => this.go(steps),
    });
    this.#observer.observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
    // The frame itself must never go anywhere, even when code clicks a link.
    document.addEventListener('click', (event) => linkAround(event.target) && event.preventDefault());
    lifetime.addEventListener('abort', () => {
      this.#observer.disconnect();
      sandbox.frame.remove();
    });
  }

  get document(): Document | undefined {
    return this.#visit && this.sandbox.document;
  }

  get url(): string | undefined {
    const address = this.#visit?.address;
    return address && (webUrlOf(address, this.#files?.baseUrl) ?? address);
  }

  get contentSize(): Size | undefined {
    return this.#visit && { ...this.#layOut().content };
  }

  get links(): HtmlLink[] {
    if (!this.#visit) return [];
    this.#layOut();
    return visibleLinks(this.sandbox.document, this.#files?.baseUrl);
  }

  get #visit(): Visit | undefined {
    return this.#history[this.#index];
  }

  async load(content: HtmlContent): Promise<void> {
    if (typeof content?.html !== 'string') throw new TerrellaError('invalid-argument', 'Content is { html }.');
    const { root, complete } = sanitize(content.html);
    const files = new LinkedFiles(content, {
      embedsAll: true,
      signal: this.lifetime,
      warn: (message) => this.page.warn(message),
    });
    [this.#files, this.#history, this.#index] = [files, [], -1];
    this.#push({ root, address: undefined, scrollTop: 0 });
    await complete(files);
  }

  async navigate(link: string): Promise<void> {
    const [visit, wish] = [this.#visit, ++this.#wishes];
    if (!visit || !this.#files) return;
    const address = link.replace(/#.*/s, '');
    if (address === '' || address === visit.address) {
      this.#push({ ...visit });
    } else {
      // Each page has its own allowance of files.
      const files = new LinkedFiles(this.#files.content, this.#files.options);
      const { root, complete } = sanitize(await htmlOf(await files.load(address), address), address);
      if (wish !== this.#wishes || this.lifetime.aborted) return;
      this.#push({ root, address, scrollTop: 0 });
      await complete(files);
      if (this.#visit?.root !== root || this.lifetime.aborted) return;
    }
    const fragment = fragmentOf(link);
    if (fragment === undefined) return;
    this.#layOut();
    this.sandbox.scrollTo(fragment);
    this.invalidate(false);
  }

  canGo(steps: number): boolean {
    return this.#history[this.#index + steps] !== undefined;
  }

  go(steps: number): void {
    if (!this.canGo(steps)) return;
    this.#leave();
    this.#index += steps;
    this.#enter();
  }

  /** Paints soon. One picture is made at a time, and changes that come meanwhile share the next. */
  invalidate(mayHaveResized: boolean): void {
    if (mayHaveResized) this.#contentSize = undefined;
    this.#isStale = true;
    if (this.#isPainting) return;
    this.#isPainting = true;
    this.#later(this.#paintUntilFresh());
  }

  #later(task: Promise<void>): void {
    this.page.track(task).catch((error) => this.page.warn(error));
  }

  #follow(element: Element): void {
    const link = describeLink(element, this.#files?.baseUrl);
    let isPrevented = false;
    const preventDefault = () => {
      isPrevented = true;
    };
    this.page.emit('link', { link, preventDefault });
    if (isPrevented) return;
    const url = webUrlOf(link.url);
    if (url && (link.target !== '_self' || !url.startsWith('http'))) openInNewTab(url);
    else this.#later(this.navigate(element.getAttribute('href') ?? ''));
  }

  #push(visit: Visit): void {
    this.#leave();
    this.#history = [...this.#history.slice(0, this.#index + 1), visit].slice(-MAX_HISTORY);
    this.#index = this.#history.length - 1;
    this.#enter();
  }

  #leave(): void {
    this.#wishes++;
    if (this.#visit) this.#visit.scrollTop = this.#visit.root.scrollTop;
  }

  #enter(): void {
    const { root, scrollTop } = this.#visit as Visit;
    if (root !== this.sandbox.document.documentElement) {
      this.input.reset();
      this.sandbox.show(root);
    }
    this.invalidate(true);
    this.#layOut();
    root.scrollTop = scrollTop;
    this.page.emit('navigate', this.url);
  }

  #layOut(): { content: Size; frame: Size } {
    const { frame, document } = this.sandbox;
    const root = document.documentElement;
    const resize = ({ width, height }: Size) =>
      Object.assign(frame.style, { width: `${width}px`, height: `${height}px` });
    const { scrollLeft, scrollTop } = root;
    if (!this.#contentSize) {
      const least = this.page.minContentSize;
      resize(least);
      const width = root.scrollWidth;
      // Given that width, text takes fewer lines.
      resize({ width, height: least.height });
      this.#contentSize = { width, height: root.scrollHeight };
    }
    const content = this.#contentSize;
    const size = this.page.frameSize ?? {
      width: Math.min(content.width, MAX_FRAME_SIDE),
      height: Math.min(content.height, MAX_FRAME_SIDE),
    };
    resize(size);
    root.scrollTo({ left: scrollLeft, top: scrollTop, behavior: 'instant' });
    return { content, frame: size };
  }

  async #paintUntilFresh(): Promise<void> {
    const { page, sandbox, lifetime } = this;
    try {
      while (this.#isStale && this.#visit && !lifetime.aborted) {
        // A picture takes up its room only once it is decoded.
        const loading = [...sandbox.document.images].filter(({ complete }) => !complete);
        await Promise.allSettled(loading.map((image) => image.decode()));
        if (lifetime.aborted) return;
        if (loading.length + this.#observer.takeRecords().length > 0) this.#contentSize = undefined;
        this.#isStale = false;
        const { frame } = this.#layOut();
        const paint = await paintDocument(sandbox.document, this.input.states, frame, page.background);
        if (lifetime.aborted) return;
        paint(page.canvas, Math.min(page.resolution, MAX_FRAME_SIDE / Math.max(frame.width, frame.height)));
        this.paintedSize = frame;
        page.version++;
        page.emit('repaint', undefined);
      }
    } finally {
      this.#isPainting = false;
    }
  }
}
