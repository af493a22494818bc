import { Emitter } from '../../io/emitter.ts';
import { messageOf, TerrellaError } from '../../io/errors.ts';
import type { Size } from '../../math/rect.ts';
import { refuse, whole } from '../arguments.ts';
import type { Atlas } from '../read-atlas.ts';
import { type AnimationOptions, Timeline } from './animation.ts';
import { type LazyEvents, type LazyImage, LazyImages, Ticket } from './lazy-images.ts';
import { LiveAtlas } from './live-atlas.ts';
import type { ImageDataLike, LiveAtlasOptions } from './options.ts';
import { type ImageSource, pictureOfPixels } from './picture.ts';

/** Images to show in turn: a list of them, or an animation of a built atlas, by name. */
export type AnimationSource = AnimationOptions &
  ({ frames: readonly ImageSource[] } | { atlas: Atlas; animation: string });

export interface LazyElement extends LazyImage {
  /** For `atlasSample`. It is 0, which shows nothing, unless the element is ready. It may differ in the next frame. */
  readonly index: number;
}

export interface LazyElementsOptions extends Omit<LiveAtlasOptions, 'premultiplied'> {
  /** An image with a longer side is stored scaled down, as is one that is larger than a page. */
  maxImageSize?: number;
}

class ElementTicket extends Ticket<number> implements LazyElement {
  get index(): number {
    return this.stored ?? 0;
  }
}

const LOADING: LazyElement = { state: 'loading', index: 0, width: 0, height: 0 };
const FAILED: LazyElement = { ...LOADING, state: 'failed' };

function isAnimation(source: ImageSource | AnimationSource): source is AnimationSource {
  return typeof source === 'object' && source !== null && ('frames' in source || 'animation' in source);
}

function framesOf(source: AnimationSource): readonly ImageSource[] {
  if ('frames' in source) return source.frames;
  const { atlas, animation } = source;
  if (!(atlas?.animations instanceof Map)) refuse('atlas', 'what loadAtlas gives', atlas);
  const names = atlas.animations.get(animation);
  if (names) return names.map((sprite) => ({ atlas, sprite }));
  const known = [...atlas.animations.keys()].join(', ') || 'none';
  throw new TerrellaError('not-found', `The atlas has no animation ${JSON.stringify(animation)}. It has: ${known}.`);
}

/**
 * A live atlas that fills itself: ask in each frame for what the frame shows. It evicts unless told not to.
 *
 * @example
 * elements.on('change', redraw);
 * elements.beginFrame(time);
 * const { state, index } = elements.use('icons/pin.svg');
 */
export class LazyElements extends Emitter<LazyEvents> {
  /** To upload from. Its keys are the elements. */
  readonly atlas: LiveAtlas<LazyElement>;
  readonly #images: LazyImages<ElementTicket>;
  readonly #limit: Size;
  /** Null for one that is malformed, and has been warned of. */
  readonly #timelines = new WeakMap<AnimationSource, Timeline<ImageSource> | null>();
  #time = 0;
  #isAnimating = false;

  constructor({ maxImageSize, evict = true, ...options }: LazyElementsOptions = {}) {
    super();
    const atlas = new LiveAtlas<LazyElement>({ ...options, evict });
    const { width, height } = atlas.largestImage;
    const side = maxImageSize === undefined ? Math.max(width, height) : whole('maxImageSize', maxImageSize, 1, 32_768);
    this.atlas = atlas;
    this.#limit = { width: Math.min(width, side), height: Math.min(height, side) };
    this.#images = new LazyImages(
      {
        createTicket: () => new ElementTicket(),
        store: (ticket, { image, premultiplied = false }) => atlas.add(ticket, image, { premultiplied }).index,
        touch: (ticket) => {
          if (!atlas.get(ticket)) this.#images.release(ticket);
        },
        discard: (ticket) => atlas.remove(ticket),
      },
      this,
    );
    atlas.on('evict', (element) => element instanceof ElementTicket && this.#images.release(element));
  }

  /** The number of loads under way. */
  get pending(): number {
    return this.#images.pending;
  }

  /** Whether this frame used an animation that has more to show. */
  get isAnimating(): boolean {
    return this.#isAnimating;
  }

  /** What is used from now until the next call is not evicted. `time`, in milliseconds, drives animations. */
  beginFrame(time = 0): void {
    this.atlas.beginFrame(time);
    this.#images.beginFrame();
    this.#time = time;
    this.#isAnimating = false;
  }

  /** Starts loading if need be. For an animation it gives the frame that is due, once all have loaded. */
  use(source: ImageSource | AnimationSource): LazyElement {
    if (!isAnimation(source)) return this.#images.use(source, this.#limit);
    const timeline = this.#timelineOf(source);
    if (!timeline) return FAILED;
    const states = timeline.frames.map((frame) => this.#images.use(frame, this.#limit).state);
    if (states.includes('failed')) return FAILED;
    if (states.includes('loading')) return LOADING;
    const frame = timeline.frameAt(this.#time);
    this.#isAnimating ||= timeline.isPlaying;
    return this.#images.use(frame, this.#limit);
  }

  /** @internal Whether using it starts no load. */
  knows(source: ImageSource | AnimationSource): boolean {
    return isAnimation(source) ? this.#timelines.has(source) : this.#images.knows(source);
  }

  /** For an image that you make, such as text. `draw` is called at once, and again after an eviction. */
  useDrawn(key: string, draw: () => ImageDataLike): LazyElement {
    return this.#images.useNamed(key, () => pictureOfPixels(draw(), this.atlas.largestImage));
  }

  /** Makes the next use load it again: after it has changed, or failed. */
  forget(source: ImageSource): void {
    this.#images.forget(source);
  }

  /** The same for an image that you make. */
  forgetDrawn(key: string): void {
    this.#images.forgetNamed(key);
  }

  /** Cancels the loads, and frees every image. */
  dispose(): void {
    this.#images.dispose();
    this.atlas.clear();
  }

  #timelineOf(source: AnimationSource): Timeline<ImageSource> | null | undefined {
    if (!this.#timelines.has(source)) {
      try {
        this.#timelines.set(source, new Timeline(framesOf(source), source));
      } catch (error) {
        this.#timelines.set(source, null);
        this.emit('warning', messageOf(error));
      }
    }
    return this.#timelines.get(source);
  }
}
