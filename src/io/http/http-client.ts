import type { Bytes } from '../byte-source.ts';
import { messageOf, TerrellaError } from '../errors.ts';
import type { LoadOptions } from '../load-cache.ts';
import { LruCache } from '../lru-cache.ts';
import { decodeText } from '../text.ts';
import type { Download, DownloadOptions } from './download.ts';
import { forbidsStale, freshnessOf } from './freshness.ts';
import { type CacheEntry, PersistentCache } from './persistent-cache.ts';
import { enqueue } from './request-queue.ts';

export interface NetworkOptions {
  /** Keeps what is downloaded between runs: in this folder in Node, and in the Cache Storage of this name in a page. */
  cache?: string;
  /** False uses only what the cache holds, however old. */
  networkEnabled?: boolean;
  /** When the data last changed, in milliseconds since 1970. Whatever was cached before then is fetched again. */
  expiryTime?: number;
  /** How long a server may send nothing, in milliseconds. 15,000 by default. */
  timeout?: number;
}

const MAX_RESOURCE_BYTES = 64 * 2 ** 20;
/** Neighbouring tiles ask for the same things, and need not each wait for the same failure. In milliseconds. */
const FAILURE_MEMORY = 1500;

/** The server has understood, and said no. Asking again will not help, and what it sent earlier no longer counts. */
export class Refusal extends TerrellaError {}

/** The requests of one source, under its name and its settings. */
export class HttpClient {
  readonly #cache: PersistentCache | undefined;
  readonly #failures = new LruCache<string, { error: unknown; until: number }>(4096);
  #hasWarnedOfCache = false;

  /** `settings` may be changed later. */
  constructor(
    readonly name: string,
    readonly settings: NetworkOptions = {},
    readonly warn: (message: string) => void = () => {},
  ) {
    this.#cache = settings.cache ? new PersistentCache(settings.cache) : undefined;
  }

  /** A fault of the server or the connection, which may pass. */
  trouble(reason: string, cause?: unknown): TerrellaError {
    return new TerrellaError('network', `${reason}.`, { file: this.name, cause });
  }

  /** A whole resource; undefined if the server has none. What `read` throws on is not cached. */
  async get<Result>(
    url: string,
    read: (bytes: Bytes) => Result | Promise<Result>,
    options: LoadOptions = {},
  ): Promise<Result | undefined> {
    let result: { value: Result } | undefined;
    // The browser's own cache, or a proxy, may also hold what has expired.
    const isFresh = this.#expiredBefore(Date.now()) > 0;
    const { status, bytes } = await this.cached(url, options, async () => {
      const answer = await this.request(url, { ...options, isFresh, limit: () => MAX_RESOURCE_BYTES });
      const isAbsent =
        [204, 404, 410].includes(answer.status) ||
        (answer.status === 400 && /TileOutOfRange/.test(decodeText(answer.bytes)));
      if (isAbsent) return { ...answer, status: 404, bytes: new Uint8Array() };
      if (answer.status !== 200) throw this.refusal(answer);
      if (!answer.isWhole) throw this.trouble(`the server sent over ${MAX_RESOURCE_BYTES} bytes for one request`);
      result = { value: await read(answer.bytes) };
      return answer;
    });
    return status === 404 ? undefined : (result ?? { value: await read(bytes) }).value;
  }

  async request(url: string, options: Omit<DownloadOptions, 'timeout'> & LoadOptions): Promise<Download> {
    if (options.isLocalOnly || this.settings.networkEnabled === false)
      throw this.trouble('the network is switched off, and the cache does not hold this');
    try {
      return await enqueue(url, { ...options, timeout: this.settings.timeout ?? 15_000 });
    } catch (cause) {
      options.signal?.throwIfAborted();
      throw this.trouble(messageOf(cause), cause);
    }
  }

  /** Words an answer that is not the data, quoting the server if it explains itself. */
  refusal({ status, bytes }: Pick<Download, 'status' | 'bytes'>): TerrellaError {
    const text = decodeText(bytes.subarray(0, 4096));
    const explanation = explanationIn(text);
    const unexplained =
      status === 200 ? 'the server sent a web page or a message instead of the data' : `the server answered ${status}`;
    const reason = explanation ? `the server reports "${explanation}"` : unexplained;
    // Answers of 408 and 429 never come this far.
    const isFinal = (status >= 400 && status < 500) || /<(\w+:)?\w*ExceptionReport/.test(text);
    return isFinal ? new Refusal('network', `${reason}.`, { file: this.name }) : this.trouble(reason);
  }

  /** Takes an answer from the persistent cache while it is fresh, or when the network has none. Otherwise fetches it. */
  async cached(
    key: string,
    { isLocalOnly, signal }: LoadOptions,
    fetch: () => Promise<Download & Pick<CacheEntry, 'file'>>,
    { isRechecked = false } = {},
  ): Promise<Pick<CacheEntry, 'bytes' | 'status' | 'file'>> {
    const now = Date.now();
    const entry = await this.#cache?.get(key);
    const isExpired = entry !== undefined && entry.storedAt < this.#expiredBefore(now);
    if (entry && !isExpired && !isRechecked && now < entry.staleAt) return entry;

    try {
      const failure = this.#failures.get(key);
      if (failure && now < failure.until) throw failure.error;
      const answer = await fetch();
      await this.#store(key, answer, now);
      return answer;
    } catch (error) {
      if (signal?.aborted || (error as TerrellaError).code !== 'network') throw error;
      const isOnline = this.settings.networkEnabled !== false;
      const isForbidden = isOnline && (error instanceof Refusal || (entry?.mustRevalidate && now >= entry.staleAt));
      if (entry && !isForbidden && !(isExpired && isLocalOnly)) return entry;
      if (!isLocalOnly && isOnline && this.#failures.get(key)?.error !== error) {
        this.#failures.set(key, { error, until: Date.now() + FAILURE_MEMORY }, 1);
      }
      throw error;
    }
  }

  /** An expiry time that is still to come expires nothing. */
  #expiredBefore(now: number): number {
    const { expiryTime = 0 } = this.settings;
    return expiryTime <= now ? expiryTime : 0;
  }

  async #store(
    key: string,
    { bytes, status, headers, file }: Download & Pick<CacheEntry, 'file'>,
    storedAt: number,
  ): Promise<void> {
    const freshness = freshnessOf(headers, storedAt);
    if (!this.#cache || freshness === undefined) return;
    const terms = { storedAt, staleAt: storedAt + freshness, mustRevalidate: forbidsStale(headers) };
    await this.#cache.set(key, { bytes, status, file, ...terms }).catch((error) => {
      if (!this.#hasWarnedOfCache) this.warn(`the cache cannot be written (${messageOf(error)}).`);
      this.#hasWarnedOfCache = true;
    });
  }
}

/** The text of a map server's exception, or else its code, which is all that it has to give. */
function explanationIn(report: string): string | undefined {
  const text = /<(?:\w+:)?(?:ServiceException|ExceptionText)(?:\s[^<>]*)?>(?:\s*<!\[CDATA\[)?([^<]+)</;
  const code = /<(?:\w+:)?(?:Service)?Exception\s[^>]*?\b(?:exceptionC|c)ode=["'](\w+)/;
  const said = text.exec(report)?.[1].replace(']]>', '').trim();
  return (said || code.exec(report)?.[1])?.replace(/\s+/g, ' ').slice(0, 300);
}

/** Text where data should be: how proxies, log-in portals and map servers report errors with a status of 200. */
export function looksLikeMessage(bytes: Uint8Array): boolean {
  return /^\s*(<[!?a-z][\t\n\r -~]{8}|\{\s*"\w)/i.test(decodeText(bytes.subarray(0, 64)));
}
