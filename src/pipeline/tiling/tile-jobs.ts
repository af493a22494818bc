import { Worker } from 'node:worker_threads';
import type { Sector } from '../../geo/sector.ts';
import { type PackedError, unpackError } from '../../io/packed-error.ts';
import type { Pixels, RasterOptions } from '../../raster/raster.ts';
import type { Encoding } from './encode-tile.ts';
import type { Area, Tile } from './mercator-tiles.ts';

/** What every worker is started with. */
export interface WorkerSetup {
  sources: readonly string[];
  openOptions: RasterOptions;
  encoding: Encoding;
  bounds: Sector | undefined;
  minZoom: number;
  maxZoom: number;
}

/** A tile, to be baked with all that lies beneath it. */
export type Job = [Tile, Area[]];

export interface Baked {
  tiles: [Tile, Uint8Array][];
  /** Those of the job's own tile, from which the zooms above are made. */
  pixels: Pixels | undefined;
  warnings: string[];
}

export type Reply = { baked: Baked } | { error: PackedError };

/** Enough to keep every worker busy while the oldest job is awaited, and few enough to hold their results. */
const JOBS_AHEAD = 4;

/** Runs jobs on several threads, and gives the results in the order of the jobs. */
export async function* runJobs(
  jobs: Iterable<Job>,
  setup: WorkerSetup,
  threads: number,
  signal: AbortSignal | undefined,
): AsyncGenerator<Baked, void> {
  // Flags such as --input-type are meant for the main script, and would stop a worker.
  const workers = Array.from(
    { length: threads },
    () => new Worker(new URL('./tile-worker.js', import.meta.url), { workerData: setup, execArgv: [] }),
  );
  const idle = [...workers];
  const waiting: ((worker: Worker) => void)[] = [];
  // Racing each result against one promise of failure would keep every result alive until the end.
  const failures = new Set<(reason: unknown) => void>();
  let failure: { reason: unknown } | undefined;
  const fail = (reason: unknown) => {
    failure ??= { reason };
    for (const reject of failures) reject(reason);
  };
  const abort = () => fail(signal?.reason);
  signal?.addEventListener('abort', abort);
  for (const worker of workers) worker.on('error', fail);

  const run = (job: Job) =>
    new Promise<Baked>((resolve, reject) => {
      if (failure) return reject(failure.reason);
      failures.add(reject);
      const start = (worker: Worker) => {
        worker.once('message', (reply: Reply) => {
          if (!('baked' in reply)) return fail(unpackError(reply.error));
          failures.delete(reject);
          resolve(reply.baked);
          const next = waiting.shift();
          if (next) next(worker);
          else idle.push(worker);
        });
        worker.postMessage(job);
      };
      const worker = idle.pop();
      if (worker) start(worker);
      else waiting.push(start);
    });

  try {
    signal?.throwIfAborted();
    const running: Promise<Baked>[] = [];
    for (const job of jobs) {
      const result = run(job);
      // A failure is met when its turn comes.
      result.catch(() => {});
      if (running.push(result) >= threads * JOBS_AHEAD) yield await (running.shift() as Promise<Baked>);
    }
    for (const result of running) yield await result;
  } finally {
    signal?.removeEventListener('abort', abort);
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
