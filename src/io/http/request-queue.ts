import { messageOf } from '../errors.ts';
import type { LoadOptions } from '../load-cache.ts';
import { type Download, type DownloadOptions, download, Stall } from './download.ts';
import { retryAfter } from './freshness.ts';

/** As many as a browser opens to one host. More would only queue where priorities cannot reach them. */
const MAX_PER_HOST = 6;
const ATTEMPTS = 4;
const FIRST_BACK_OFF = 200;
/** A server that asks for a longer pause is not waited for: requests fail at once until it has passed. */
const LONGEST_WAIT = 10_000;
/** A wrong clock or a slip of the server's would otherwise cut a page off from it until it is reloaded. */
const LONGEST_REFUSAL = 3_600_000;

const isWorthRetrying = (status: number) => status === 408 || status === 429 || (status >= 500 && status !== 501);

/** No answer came. A page is never told why. */
export class NoAnswer extends Error {}

interface Waiter {
  priority: number;
  start(): void;
  fail(reason: unknown): void;
}

/** The requests to one server. */
class Host {
  #running = 0;
  #waiting: Waiter[] = [];
  #pausedUntil = 0;
  #outage: { until: number; reason: Error } | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** Runs a task when its turn comes. */
  async inTurn<Result>(task: () => Promise<Result>, { signal, priority = 0 }: LoadOptions): Promise<Result> {
    signal?.throwIfAborted();
    let giveUp = () => {};
    try {
      await new Promise<void>((start, fail) => {
        const waiter = { priority, start, fail };
        giveUp = () => {
          this.#waiting = this.#waiting.filter((each) => each !== waiter);
          fail(signal?.reason);
          this.#advance();
        };
        signal?.addEventListener('abort', giveUp);
        this.#waiting.push(waiter);
        this.#advance();
      });
    } finally {
      signal?.removeEventListener('abort', giveUp);
    }
    try {
      return await task();
    } finally {
      this.#running--;
      this.#advance();
    }
  }

  pause(milliseconds: number): void {
    this.#pausedUntil = Math.max(this.#pausedUntil, Date.now() + milliseconds);
  }

  /** Fails every request for a while, so that a whole view does not wait its turn to time out. */
  giveUp(milliseconds: number, reason: Error): void {
    this.#outage = { until: Date.now() + milliseconds, reason };
  }

  #advance(): void {
    clearTimeout(this.#timer);
    const now = Date.now();
    if (this.#outage && now < this.#outage.until)
      for (const { fail } of this.#waiting.splice(0)) fail(this.#outage.reason);
    if (this.#waiting.length === 0) return;
    if (now < this.#pausedUntil) {
      this.#timer = setTimeout(() => this.#advance(), this.#pausedUntil - now);
      return;
    }
    this.#waiting.sort((a, b) => a.priority - b.priority);
    for (const { start } of this.#waiting.splice(0, MAX_PER_HOST - this.#running)) {
      this.#running++;
      start();
    }
  }
}

const hosts = new Map<string, Host>();

function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = () => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, milliseconds);
    signal?.addEventListener('abort', wake);
  });
}

/**
 * The one way to the network on this thread: a few requests to a host at a time, the most urgent first, tried again
 * when the fault may pass. Gives any answer that is final, a 404 included. Otherwise throws an error that says why.
 */
export async function enqueue(url: string, options: DownloadOptions & LoadOptions): Promise<Download> {
  const { origin } = new URL(url);
  const host = hosts.get(origin) ?? new Host();
  hosts.set(origin, host);

  const attempt = async (): Promise<Download | Error> => {
    let answer: Download;
    try {
      answer = await download(url, options);
    } catch (error) {
      options.signal?.throwIfAborted();
      if (!(error instanceof Stall))
        return new NoAnswer(
          `the server cannot be reached, or does not allow this page (${messageOf((error as Error).cause ?? error)})`,
        );
      host.giveUp(options.timeout / 2, error);
      throw error;
    }
    if (!isWorthRetrying(answer.status)) return answer;
    const wait = retryAfter(answer.headers, Date.now());
    const failure = new Error(
      `the server answered ${answer.status}${answer.status === 429 ? ' (too many requests)' : ''}`,
    );
    if (wait > LONGEST_WAIT) host.giveUp(Math.min(wait, LONGEST_REFUSAL), failure);
    else host.pause(wait);
    return failure;
  };

  for (let count = 1; ; count++) {
    const outcome = await host.inTurn(attempt, options);
    if (!(outcome instanceof Error)) return outcome;
    if (count === ATTEMPTS) throw outcome;
    // The random part keeps a view's requests from all coming back at the same moment.
    await sleep(FIRST_BACK_OFF * 2 ** (count - 1) * (0.75 + Math.random() / 2), options.signal);
  }
}
