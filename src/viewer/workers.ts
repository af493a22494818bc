import { TerrellaError } from '../io/errors.ts';
import { unpackError } from '../io/packed-error.ts';
import type { ReadOptions } from '../raster/raster.ts';
import type { Jobs } from './jobs.ts';
import { buffersIn, type Reply, type Request } from './messages.ts';
import { workerFiles } from './worker-files.ts';

const MAX_WORKERS = 4;

/** A worker cannot start from another origin, such as a CDN, but it may import from one. */
function startable(url: string): string {
  if (new URL(url).origin === location.origin) return url;
  return URL.createObjectURL(new Blob([`import ${JSON.stringify(url)}`], { type: 'text/javascript' }));
}

/** One worker, which starts with its first job. */
export class WorkerClient {
  readonly #waiting = new Map<number, { resolve(result: unknown): void; reject(error: unknown): void } & ReadOptions>();
  #worker: Worker | undefined;
  #lastId = 0;
  #failure: TerrellaError | undefined;

  get backlog(): number {
    return this.#waiting.size;
  }

  /** The typed arrays in `input` are handed over. */
  run<Job extends keyof Jobs>(
    job: Job,
    input: Parameters<Jobs[Job]>[0],
    { signal, priority, onTrouble }: ReadOptions = {},
  ): Promise<Awaited<ReturnType<Jobs[Job]>>> {
    const id = ++this.#lastId;
    const cancel = () => {
      this.#waiting.get(id)?.reject(signal?.reason);
      this.#worker?.postMessage({ id, cancel: true } satisfies Request);
    };
    const result = new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      if (this.#failure) throw this.#failure;
      this.#waiting.set(id, { resolve, reject, onTrouble });
      signal?.addEventListener('abort', cancel);
      this.#worker ??= this.#start();
      this.#worker.postMessage({ id, job, input, priority, isTolerant: !!onTrouble } satisfies Request, [
        ...buffersIn(input),
      ]);
    });
    return result.finally(() => {
      this.#waiting.delete(id);
      signal?.removeEventListener('abort', cancel);
    }) as Promise<Awaited<ReturnType<Jobs[Job]>>>;
  }

  stop(reason: TerrellaError): void {
    this.#failure ??= reason;
    this.#worker?.terminate();
    for (const { reject } of this.#waiting.values()) reject(reason);
  }

  #start(): Worker {
    const [loader, ...files] = workerFiles();
    const worker = new Worker(startable(loader), { type: 'module' });
    worker.postMessage(files);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      const waiting = this.#waiting.get(data.id);
      if ('error' in data) return waiting?.reject(unpackError(data.error));
      for (const trouble of data.troubles) waiting?.onTrouble?.(unpackError(trouble));
      return waiting?.resolve(data.result);
    };
    worker.onerror = ({ message = 'its script did not load' }) => {
      this.stop(
        new TerrellaError(
          'unavailable',
          `Terrella's worker failed (${message}). Its files must be served beside the library's.`,
        ),
      );
    };
    return worker;
  }
}

export class Workers {
  readonly #clients: WorkerClient[];
  #turn = 0;

  constructor() {
    const count = Math.max(1, Math.min(MAX_WORKERS, (navigator.hardwareConcurrency ?? 2) - 1));
    this.#clients = Array.from({ length: count }, () => new WorkerClient());
  }

  /** For a raster, which stays with one worker so that its chunks are decoded and cached once. */
  next(): WorkerClient {
    return this.#clients[this.#turn++ % this.#clients.length];
  }

  /** For whatever is on another server, so that all such requests share one queue. */
  get forNetwork(): WorkerClient {
    return this.#clients[0];
  }

  /** For a job that needs nothing but its input. */
  leastBusy(): WorkerClient {
    return this.#clients.reduce((best, client) => (client.backlog < best.backlog ? client : best));
  }

  dispose(): void {
    for (const client of this.#clients) client.stop(new TerrellaError('disposed', 'The viewer has been disposed.'));
  }
}
