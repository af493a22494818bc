import { nextTask } from '../../io/concurrency.ts';

/** In milliseconds. */
const SLICE = 3;

/**
 * Bounds what a frame spends on icons and labels that are new to it. The rest is prepared in short tasks afterwards, and
 * then shown by one more frame, since a frame for each slice would cost more than the work itself.
 */
export class SpareTime {
  #left = SLICE;
  #backlog: (() => unknown)[] = [];
  #hasCaughtUp = false;
  /** Once a frame, and only if the last one ran out. */
  #mayHurry = false;

  constructor(readonly askForFrame: () => void) {}

  /** Whether the last frame had to go without something. */
  get hasRunOut(): boolean {
    return this.#backlog.length > 0;
  }

  /** Drops what is left, which a new frame will ask for again if it still matters. */
  reset(): void {
    this.#left = SLICE;
    this.#mayHurry = this.hasRunOut;
    if (this.hasRunOut && !this.#hasCaughtUp) this.hurry();
    if (this.hasRunOut) this.#backlog = [];
    this.#hasCaughtUp = false;
  }

  /** While something moves, what is prepared between frames is stale by the next, so a frame has to do more. */
  hurry(): void {
    if (this.#mayHurry) this.#left += SLICE;
    this.#mayHurry = false;
  }

  /** Does the work, or puts it off and gives undefined. */
  use<Result>(work: () => Result): Result | undefined {
    if (this.#left < 0) return void this.putOff(work);
    const start = performance.now();
    const result = work();
    this.#left -= performance.now() - start;
    return result;
  }

  /** The work may never be done, and should only fill a cache. */
  putOff(work: () => unknown): void {
    if (this.#backlog.push(work) === 1) void this.#catchUp(this.#backlog);
  }

  async #catchUp(backlog: readonly (() => unknown)[]): Promise<void> {
    try {
      for (let next = 0; next < backlog.length; ) {
        await nextTask();
        if (backlog !== this.#backlog) return;
        const end = performance.now() + SLICE;
        do backlog[next++]();
        while (next < backlog.length && performance.now() < end);
      }
    } catch {
      // Its layer may have changed since. A fault that lasts comes up again in the frame.
    }
    this.#hasCaughtUp = true;
    this.askForFrame();
  }
}
