import { TerrellaError } from '../io/errors.ts';
import type { Tile } from './tile.ts';
import type { Content, TileSource } from './tile-source.ts';

export interface TileRequest {
  tile: Tile;
  source: TileSource;
  content: Content;
  slack: number;
  /** Lower goes first. */
  priority: number;
}

/** For each source. Enough to keep workers busy, and few enough that a moving camera leaves little stale work behind. */
const MAX_RUNNING = 8;
/** In milliseconds. Each failure doubles the wait, up to the second. */
const [FIRST_RETRY, LATEST_RETRY] = [2000, 20_000];

/** Loads what the latest selection wants, most urgent first, and cancels what it no longer does. */
export class TileLoader {
  readonly #running = new Map<Content, { source: TileSource; controller: AbortController }>();
  #waiting: TileRequest[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    readonly onProgress: () => void,
    readonly onTrouble: (error: unknown) => void,
  ) {}

  /** Retries go on in the background, and do not count. */
  get pending(): number {
    let count = 0;
    for (const { state } of this.#running.keys()) if (state === 'wanted') count++;
    for (const { content } of this.#waiting) if (content.state === 'wanted') count++;
    return count;
  }

  want(requests: TileRequest[]): void {
    if (requests.length + this.#running.size + this.#waiting.length === 0) return;
    const wanted = new Set(requests.map(({ content }) => content));
    for (const [content, { controller }] of this.#running) {
      if (wanted.has(content)) continue;
      controller.abort();
      this.#running.delete(content);
    }
    this.#waiting = requests
      .filter(({ content }) => !this.#running.has(content))
      .sort((a, b) => a.priority - b.priority);
    this.#startMore();
  }

  #startMore(): void {
    const now = Date.now();
    const counts = new Map<TileSource, number>();
    for (const { source } of this.#running.values()) counts.set(source, (counts.get(source) ?? 0) + 1);
    let nextRetry = Number.POSITIVE_INFINITY;
    this.#waiting = this.#waiting.filter((request) => {
      const { content, source } = request;
      const due = content.state === 'wanted' ? 0 : (content.retry?.at ?? 0);
      const count = counts.get(source) ?? 0;
      if (due > now) nextRetry = Math.min(nextRetry, due);
      if (due > now || count >= MAX_RUNNING) return true;
      counts.set(source, count + 1);
      void this.#load(request);
      return false;
    });
    clearTimeout(this.#timer);
    if (nextRetry < Number.POSITIVE_INFINITY) this.#timer = setTimeout(() => this.#startMore(), nextRetry - now);
  }

  async #load(request: TileRequest): Promise<void> {
    const { tile, source, content, priority, slack } = request;
    const controller = new AbortController();
    const { signal } = controller;
    this.#running.set(content, { source, controller });
    const troubles: unknown[] = [];
    const options = { signal, priority, onTrouble: (error: unknown) => troubles.push(error) };
    const outcome = await source.load(tile.grid, options, slack).then(
      (data) => ({ data, state: 'loaded', isCurrent: true }),
      (error) => troubles.push(error) && { data: content.isCurrent ? content.data : undefined, state: 'failed' },
    );
    if (signal.aborted) return;

    const wasRetry = content.state !== 'wanted';
    const mayPass = troubles.some((error) => error instanceof TerrellaError && error.code === 'network');
    const attempts = (content.retry?.attempts ?? 0) + 1;
    content.retry = mayPass
      ? { attempts, at: Date.now() + Math.min(FIRST_RETRY * 2 ** (attempts - 1), LATEST_RETRY) }
      : undefined;
    this.#running.delete(content);
    for (const error of troubles) this.onTrouble(error);
    // A retry that fails again changes nothing, so a still scene stays still.
    const isNews = !(wasRetry && mayPass);
    if (isNews) Object.assign(content, outcome);
    if (mayPass) this.#waiting.push(request);
    this.#startMore();
    if (isNews) this.onProgress();
  }
}
