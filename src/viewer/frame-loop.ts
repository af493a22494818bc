/** While tiles stream in under a still camera, a frame for each would be wasted. In milliseconds. */
const STREAMING_INTERVAL = 250;
/** A hidden page gets no animation frames, but `idle()` should still come to an end. */
const HIDDEN_INTERVAL = 100;

export interface Animated {
  /** Chooses tiles and starts loads. Says whether the view has all that it needs. */
  update(): boolean;
  /** Says whether another frame is needed even if nothing changes. */
  draw(): boolean;
}

/** Draws only when something has changed. Loading runs on its own, so that it never waits for a slow frame. */
export class FrameLoop {
  #frame = 0;
  #isDue = false;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #lastDrawn = Number.NEGATIVE_INFINITY;
  #isStopped = false;
  readonly #wakers = new Set<(isUpdated: boolean) => void>();

  constructor(readonly scene: Animated) {}

  /** Something that shows has changed. */
  invalidate(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    // A caller that draws straight after its change then costs no request.
    void Promise.resolve().then(() => this.#requestFrame());
  }

  #requestFrame(): void {
    if (!this.#isDue || this.#frame || this.#isStopped) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      this.scene.update();
      this.drawNow();
      this.#wake();
    });
  }

  /** Something has loaded. */
  progress(): void {
    if (this.#timer !== undefined || this.#isStopped) return;
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      if (this.scene.update() || performance.now() - this.#lastDrawn > STREAMING_INTERVAL) this.invalidate();
      this.#wake();
    });
  }

  /** Draws what was last updated, in place of any frame that was due. */
  drawNow(): void {
    if (this.#frame) cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    this.#isDue = false;
    this.#lastDrawn = performance.now();
    if (this.scene.draw()) this.invalidate();
  }

  /** Drops a pending update, for a caller that has just done one itself. */
  settle(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  /** Resolves when there may be news, and says whether the scene has just been updated. */
  nextTurn(): Promise<boolean> {
    return new Promise((resolve) => {
      this.#wakers.add(resolve);
      setTimeout(() => this.#wakers.delete(resolve) && resolve(false), HIDDEN_INTERVAL);
    });
  }

  stop(): void {
    this.#isStopped = true;
    cancelAnimationFrame(this.#frame);
    this.settle();
    this.#wake();
  }

  #wake(): void {
    for (const wake of this.#wakers) wake(true);
    this.#wakers.clear();
  }
}
