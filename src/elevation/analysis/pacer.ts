import { nextTask } from '../../io/concurrency.ts';

/** Short enough to leave a page its frames. */
const SLICE_MILLISECONDS = 10;

/**
 * Gives a function to await between pieces of a long job. It throws once the job is cancelled, and now and then lets
 * other tasks run, which awaiting data that is already cached never does.
 */
export function createPacer(signal: AbortSignal | undefined): () => Promise<void> {
  let sliceStart = performance.now();
  return async () => {
    if (performance.now() - sliceStart > SLICE_MILLISECONDS) {
      await nextTask();
      sliceStart = performance.now();
    }
    signal?.throwIfAborted();
  };
}
