import type { KmlView, LinkControl, NetworkLink } from '../../features/kml/kml-data.ts';
import type { Outlook } from '../frame.ts';
import { newId } from './context.ts';
import { Feed, type FeedRequest } from './feed.ts';
import type { Sheet } from './sheet.ts';
import { CHECK } from './switches.ts';

/** A network link, and the file that it has loaded. */
export class Link {
  readonly feed: Feed;
  content: Sheet | undefined;
  /** Whether the last frame showed it. */
  isActive = false;

  /** An update that reads its document again gives it a new `owner` and `spec`. */
  constructor(
    public owner: Sheet,
    public spec: NetworkLink,
  ) {
    this.feed = new Feed(
      owner.context,
      spec.link,
      'links',
      (request) => this.#load(request),
      'What the link leads to is not shown.',
    );
  }

  get node(): number {
    return this.spec.node;
  }

  get path(): string {
    return this.owner.document.pathOf(this.node);
  }

  /** Whether it waits for a region, and so is let go when that leaves the view. */
  get isGated(): boolean {
    return this.owner.document.word(this.node, 'region') !== 0;
  }

  get isSwitchedOn(): boolean {
    return (this.owner.presence.checks[this.node] & (CHECK.isOn | CHECK.holdsOn)) !== 0;
  }

  /** For one with `flyToView`: the view that its server asks for, or else that of its file's outermost feature. */
  get view(): KmlView | undefined {
    const linked = this.spec.takesView ? this.content?.document : undefined;
    return linked && (linked.data.control.view ?? linked.viewOf(Math.min(1, linked.data.count - 1)));
  }

  /** Follows it if that is due, and gives what its region leaves of its file. */
  update(outlook: Outlook): number {
    const { presence, document, tree } = this.owner;
    const region = document.word(this.node, 'region');
    const fade = presence.fadeOf(this.node);
    // Up close, a link outgrows its region. What it has loaded may have regions of its own for that, so it stays.
    const isReached = region === 0 ? fade > 0 || !!this.content : presence.regions.reached[region - 1] === 1;
    this.isActive = isReached && this.isSwitchedOn && presence.isTimely(document.word(this.node, 'time'));
    // One that has failed gets another try when it is next wanted.
    if (!this.isActive && !this.content) this.unload();
    else if (!this.isActive || fade === 0) this.feed.cancel();
    else if (!tree.hasUpdatesFrom(this.content)) void this.feed.pursue(outlook);
    return fade;
  }

  /** Frees its file. It is asked for again when it is next wanted. */
  unload(): void {
    this.feed.cancel();
    this.feed.schedule.reset();
    this.content?.dispose();
    this.content = undefined;
  }

  async #load({ href, isFresh, signal }: FeedRequest): Promise<LinkControl> {
    const { context, tree } = this.owner;
    tree.checkRoom(this.owner.document);
    const id = newId();
    try {
      const loaded = await context.services.run(
        'follow',
        { id, from: this.owner.document.id, href, isFresh },
        { signal },
      );
      signal.throwIfAborted();
      tree.install(id, loaded, this);
      return loaded.data.control;
    } catch (error) {
      context.send('close', { id });
      throw error;
    }
  }
}
