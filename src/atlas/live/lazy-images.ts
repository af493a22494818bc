import type { Emitter } from '../../io/emitter.ts';
import { messageOf, TerrellaError } from '../../io/errors.ts';
import type { Size } from '../../math/rect.ts';
import { refuse } from '../arguments.ts';
import { loadPicture } from './load-picture.ts';
import type { ImageSource, Picture } from './picture.ts';

export interface LazyImage {
  readonly state: 'loading' | 'ready' | 'failed';
  /** The natural size in pixels, even if it is stored smaller. 0 until it has loaded. */
  readonly width: number;
  readonly height: number;
}

export interface LazyEvents {
  /** A load ended: draw again. */
  change: undefined;
  /** A source failed. It comes once for each. */
  warning: string;
}

/** Where a ticket is filed. Objects are held weakly, and no ticket refers to its source. */
interface Drawer<Key, Item> {
  get(key: Key): Item | undefined;
  set(key: Key, ticket: Item): void;
  delete(key: Key): void;
}

/** What is known of one source. `Stored` is what its picture became: an index, or a texture. */
export class Ticket<Stored> implements LazyImage {
  state: LazyImage['state'] = 'loading';
  width = 0;
  height = 0;
  stored: Stored | undefined;
  usedInFrame = 0;
  /** The frame from which a use starts a load. */
  loadsFrom = 0;
  hasWarned = false;
  /** Takes a ticket that is filed by name out of its drawer. */
  unfile: (() => void) | undefined;
}

/** Where pictures go. */
interface Shelter<Item extends Ticket<unknown>> {
  createTicket(): Item;
  /** Throws `limit-exceeded` if there is no room at present. */
  store(ticket: Item, picture: Picture): Item['stored'];
  touch(ticket: Item): void;
  discard(ticket: Item): void;
}

/** Beyond this many loads, or failures, those that the last frames did not ask for are let go. */
const MAX_BACKLOG = 256;
const FRAMES_BEFORE_RETRY = 120;

/** Loads each source on first use, once, and again after it is evicted. */
export class LazyImages<Item extends Ticket<unknown>> {
  readonly #shelter: Shelter<Item>;
  readonly #events: Emitter<LazyEvents>;
  readonly #byUrl = new Map<string, Item>();
  readonly #byName = new Map<string, Item>();
  readonly #byObject = new WeakMap<object, Item>();
  readonly #byAtlas = new WeakMap<object, Map<string, Item>>();
  readonly #loads = new Map<Item, AbortController>();
  readonly #failures = new Set<Item>();
  readonly #ready = new Set<Item>();
  #frame = 0;
  #isDisposed = false;

  constructor(shelter: Shelter<Item>, events: Emitter<LazyEvents>) {
    this.#shelter = shelter;
    this.#events = events;
  }

  get pending(): number {
    return this.#loads.size;
  }

  beginFrame(): void {
    this.#frame++;
    for (const backlog of [this.#loads, this.#failures]) {
      if (backlog.size <= MAX_BACKLOG) continue;
      for (const ticket of backlog.keys()) if (!this.isRecent(ticket)) this.release(ticket);
    }
  }

  /** Whether this frame or the one before it used the ticket. Nothing is recent until frames are announced. */
  isRecent(ticket: Item): boolean {
    return this.#frame > 0 && this.#frame - ticket.usedInFrame < 2;
  }

  use(source: ImageSource, limit: Size): Item {
    const [drawer, key] = this.#drawerOf(source);
    const ticket = drawer.get(key) ?? this.#file(drawer, key);
    if (this.#isDue(ticket)) this.#load(ticket, (signal) => loadPicture(source, limit, signal));
    return ticket;
  }

  /** Whether a load of the source has begun, so that using it starts none. */
  knows(source: ImageSource): boolean {
    const [drawer, key] = this.#drawerOf(source);
    return (drawer.get(key)?.loadsFrom ?? 0) > this.#frame;
  }

  useNamed(name: string, draw: () => Picture): Item {
    const ticket = this.#byName.get(name) ?? this.#file(this.#byName, name);
    if (this.#isDue(ticket)) this.#load(ticket, draw);
    return ticket;
  }

  forgetNamed(name: string): void {
    const ticket = this.#byName.get(name);
    if (ticket) this.release(ticket);
  }

  forget(source: ImageSource): void {
    const [drawer, key] = this.#drawerOf(source);
    const ticket = drawer.get(key);
    if (ticket) this.release(ticket);
    drawer.delete(key);
  }

  /** Frees all that a ticket holds. The next use of its source starts afresh. */
  release(ticket: Item): void {
    this.#loads.get(ticket)?.abort();
    this.#loads.delete(ticket);
    this.#failures.delete(ticket);
    if (this.#ready.delete(ticket)) this.#shelter.discard(ticket);
    ticket.unfile?.();
    ticket.state = 'loading';
    ticket.stored = undefined;
    ticket.loadsFrom = 0;
  }

  dispose(): void {
    for (const ticket of [...this.#loads.keys(), ...this.#failures, ...this.#ready]) this.release(ticket);
    this.#isDisposed = true;
  }

  #drawerOf(source: ImageSource): [Drawer<string | object, Item>, string | object] {
    if (typeof source === 'string') return [this.#byUrl, source];
    if (typeof source !== 'object' || source === null) refuse('An image', 'a URL or an object', source);
    if (source instanceof URL) return [this.#byUrl, source.href];
    if (!('atlas' in source && source.atlas instanceof Object)) return [this.#byObject, source];
    const sprites = this.#byAtlas.get(source.atlas) ?? new Map<string, Item>();
    this.#byAtlas.set(source.atlas, sprites);
    return [sprites, source.sprite];
  }

  #file<Key>(drawer: Drawer<Key, Item>, key: Key): Item {
    const ticket = this.#shelter.createTicket();
    drawer.set(key, ticket);
    if (typeof key === 'string') ticket.unfile = () => drawer.delete(key);
    return ticket;
  }

  /** Notes a use, and says whether it must start a load. */
  #isDue(ticket: Item): boolean {
    if (this.#isDisposed) throw new TerrellaError('disposed', 'These images were disposed of.');
    ticket.usedInFrame = this.#frame;
    if (ticket.state === 'ready') this.#shelter.touch(ticket);
    return this.#frame >= ticket.loadsFrom;
  }

  #load(ticket: Item, load: (signal: AbortSignal) => Picture | Promise<Picture>): void {
    ticket.loadsFrom = Number.POSITIVE_INFINITY;
    const controller = new AbortController();
    let picture: Picture | Promise<Picture>;
    try {
      picture = load(controller.signal);
    } catch (error) {
      this.#fail(ticket, error);
      return;
    }
    if (!(picture instanceof Promise)) {
      this.#store(ticket, picture);
      return;
    }

    this.#loads.set(ticket, controller);
    const finish = (settle: () => void) => {
      if (controller.signal.aborted) return;
      this.#loads.delete(ticket);
      settle();
      this.#events.emit('change', undefined);
    };
    picture.then(
      (loaded) => finish(() => this.#store(ticket, loaded)),
      (error) => finish(() => this.#fail(ticket, error)),
    );
  }

  #store(ticket: Item, picture: Picture): void {
    try {
      ticket.stored = this.#shelter.store(ticket, picture);
    } catch (error) {
      // Room may come free, unlike a broken file, which stays broken.
      const isFull = error instanceof TerrellaError && error.code === 'limit-exceeded';
      if (isFull) ticket.loadsFrom = this.#frame + FRAMES_BEFORE_RETRY;
      this.#fail(ticket, error);
      return;
    }
    ticket.state = 'ready';
    ticket.width = picture.width;
    ticket.height = picture.height;
    this.#failures.delete(ticket);
    this.#ready.add(ticket);
  }

  #fail(ticket: Item, error: unknown): void {
    ticket.state = 'failed';
    // One that is filed under an object goes with the object.
    if (ticket.unfile) this.#failures.add(ticket);
    if (ticket.hasWarned) return;
    ticket.hasWarned = true;
    this.#events.emit('warning', messageOf(error));
  }
}
