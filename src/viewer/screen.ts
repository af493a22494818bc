/** The canvas inside a viewer's element, kept at that element's size and the display's density. */
export class Screen {
  /** Holds the canvas, and whatever is laid over it. */
  readonly root = document.createElement('div');
  readonly canvas = document.createElement('canvas');
  /** In CSS pixels. */
  width = 1;
  height = 1;
  pixelRatio = 1;
  /** False while the canvas is scrolled or folded out of sight. */
  isInSight = true;
  readonly #caption = document.createElement('div');

  constructor(element: HTMLElement, onChange: () => void, signal: AbortSignal) {
    // The ratio applies only when the element has no height of its own, where the globe would otherwise vanish.
    this.root.style.cssText = 'position:relative;width:100%;height:100%;aspect-ratio:3/2;overflow:hidden';
    this.canvas.style.cssText = 'position:absolute;inset:0;width:100%;height:100%;outline-offset:-2px';
    this.root.append(this.canvas);
    element.append(this.root);
    this.measure();

    const check = () => this.measure() && onChange();
    const observer = new ResizeObserver(check);
    observer.observe(this.root);
    const sight = new IntersectionObserver((entries) => {
      const wasInSight = this.isInSight;
      this.isInSight = entries[entries.length - 1].isIntersecting;
      if (this.isInSight && !wasInSight) onChange();
    });
    sight.observe(this.root);
    // Moving to another display changes the density, but not the size.
    const watchDensity = () => {
      const listener = () => {
        check();
        watchDensity();
      };
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', listener, { once: true, signal });
    };
    watchDensity();
    signal.addEventListener('abort', () => {
      observer.disconnect();
      sight.disconnect();
      this.root.remove();
    });
  }

  /** Shows a line of text in a corner, or none. */
  showCaption(text: string): void {
    this.#caption.style.cssText =
      'position:absolute;right:0;bottom:0;padding:1px 6px;font:11px system-ui,sans-serif;color:#fff;background:#000a';
    this.#caption.textContent = text;
    if (text) this.root.append(this.#caption);
    else this.#caption.remove();
  }

  /** Says whether anything has changed. */
  measure(): boolean {
    const [width, height] = [Math.max(1, this.root.clientWidth), Math.max(1, this.root.clientHeight)];
    if (width === this.width && height === this.height && devicePixelRatio === this.pixelRatio) return false;
    [this.width, this.height, this.pixelRatio] = [width, height, devicePixelRatio];
    return true;
  }

  /** Setting a canvas's size clears it, so this waits until just before a frame. */
  fit(canvas = this.canvas): void {
    const width = Math.round(this.width * this.pixelRatio);
    const height = Math.round(this.height * this.pixelRatio);
    if (canvas.width !== width) canvas.width = width;
    if (canvas.height !== height) canvas.height = height;
  }
}
