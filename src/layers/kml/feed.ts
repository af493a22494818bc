import type { KmlLink, LinkControl } from '../../features/kml/kml-data.ts';
import { LinkSchedule } from '../../features/kml/link-schedule.ts';
import { messageOf } from '../../io/errors.ts';
import type { Outlook } from '../frame.ts';
import type { KmlContext } from './context.ts';

export interface FeedRequest {
  href: string;
  isFresh: boolean;
  signal: AbortSignal;
  outlook: Outlook | undefined;
}

/** A file that a link or an overlay names, which is asked for when it is wanted and again when that is due. */
export class Feed {
  readonly schedule: LinkSchedule;
  #loading: AbortController | undefined;

  /** `load` gives what the server says of the next request. `consequence` ends the warning for a failure. */
  constructor(
    readonly context: KmlContext,
    link: KmlLink,
    readonly kind: 'links' | 'pictures',
    readonly load: (request: FeedRequest) => Promise<LinkControl>,
    readonly consequence: string,
  ) {
    this.schedule = new LinkSchedule(link);
  }

  /** For each frame that wants the file. Without an outlook, only a first request that needs none is made. */
  pursue(outlook: Outlook | undefined): Promise<void> | undefined {
    const { context, schedule, kind } = this;
    if (this.#loading || (!outlook && (schedule.isRepeat || schedule.link.query))) return undefined;
    const now = Date.now();
    const due = outlook ? schedule.dueAt(outlook, now) : now;
    if (due > now) context.wakeAt(due);
    if (due > now || !context.hasRoomFor(kind)) return undefined;

    const { isAwaited, isRepeat: isFresh } = schedule;
    const controller = new AbortController();
    const { signal } = controller;
    this.#loading = controller;
    const ask = async () => {
      const control = await this.load({ href: schedule.ask(outlook, now), isFresh, signal, outlook }).catch((error) => {
        if (!signal.aborted) context.warn(`${messageOf(error)} ${this.consequence}`);
        return undefined;
      });
      if (signal.aborted) return;
      schedule.answer(control, Date.now());
      this.#loading = undefined;
    };
    return context.track(ask, { kind, isAwaited });
  }

  /** Gives up a request that is under way. */
  cancel(): void {
    this.#loading?.abort();
    this.#loading = undefined;
  }
}
