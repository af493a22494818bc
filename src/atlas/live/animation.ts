import { modulo } from '../../math/scalar.ts';
import { oneOf, refuse } from '../arguments.ts';

export interface AnimationOptions {
  /** Frames a second. */
  rate: number;
  /** `loop` by default. `bounce` plays forwards and backwards, and `once` stays on the last frame. */
  playback?: 'loop' | 'bounce' | 'once';
}

/** Which of some frames shows at each moment. */
export class Timeline<Frame> {
  readonly frames: readonly Frame[];
  /** Whether frames that are yet to show differ from the last one given. */
  isPlaying = true;
  readonly #rate: number;
  readonly #playback: AnimationOptions['playback'];
  #start: number | undefined;

  constructor(frames: readonly Frame[], { rate, playback = 'loop' }: Partial<AnimationOptions> = {}) {
    if (!Array.isArray(frames) || frames.length === 0) refuse("An animation's frames", 'a list of one or more', frames);
    this.frames = [...frames];
    this.#rate = rate && rate > 0 && Number.isFinite(rate) ? rate : refuse('rate', 'a positive number', rate);
    this.#playback = oneOf('playback', playback, ['loop', 'bounce', 'once']);
  }

  /** `time` is in milliseconds. Loops follow the clock, so that copies keep in step. `once` starts when first asked. */
  frameAt(time: number): Frame {
    this.#start ??= this.#playback === 'once' ? time : 0;
    const step = Math.floor(((time - this.#start) * this.#rate) / 1000);
    const last = this.frames.length - 1;
    this.isPlaying = last > 0 && (this.#playback !== 'once' || step < last);
    if (!this.isPlaying) return this.frames[last];
    if (this.#playback === 'once') return this.frames[Math.max(step, 0)];
    if (this.#playback === 'loop') return this.frames[modulo(step, last + 1)];
    return this.frames[last - Math.abs(modulo(step, 2 * last) - last)];
  }
}
