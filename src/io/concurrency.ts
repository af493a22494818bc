/** Runs a task for each item, a few at a time, which bounds the memory in use. The first failure stops the rest. */
export async function forEachConcurrently<Item>(
  items: Iterable<Item>,
  limit: number,
  task: (item: Item) => Promise<void>,
): Promise<void> {
  const queue = items[Symbol.iterator]();
  let failed = false;
  const work = async () => {
    for (let next = queue.next(); !next.done && !failed; next = queue.next()) {
      try {
        await task(next.value);
      } catch (error) {
        failed = true;
        throw error;
      }
    }
  };
  await Promise.all(Array.from({ length: limit }, work));
}

/** Maps with at most `limit` calls under way. The results keep the order of the items. */
export async function mapConcurrently<Item, Result>(
  items: readonly Item[],
  limit: number,
  map: (item: Item, index: number) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = Array(items.length);
  await forEachConcurrently(items.entries(), limit, async ([index, item]) => {
    results[index] = await map(item, index);
  });
  return results;
}

/**
 * Gives a way to run tasks in the order that they come, `limit` at a time. One that takes over `patience` milliseconds is
 * waiting rather than working, so then all the others start.
 */
export function inTurns(limit: number, patience: number): <Result>(task: () => Promise<Result>) => Promise<Result> {
  const waiting: (() => void)[] = [];
  let running = 0;
  const startWaiting = (count: number) => {
    for (const start of waiting.splice(0, count)) {
      running++;
      start();
    }
  };
  return async (task) => {
    if (running < limit) running++;
    else await new Promise<void>((start) => waiting.push(start));
    const timer = setTimeout(() => startWaiting(waiting.length), patience);
    try {
      return await task();
    } finally {
      clearTimeout(timer);
      running--;
      startWaiting(1);
    }
  };
}

/** Remembers a result, but not a failure, so that the next call tries again. */
export function lazily<Value>(load: () => Promise<Value>): () => Promise<Value> {
  let result: Promise<Value> | undefined;
  return () => {
    result ??= load().catch((error) => {
      result = undefined;
      throw error;
    });
    return result;
  };
}

/** Lets the page handle events, so that what follows does not lengthen the task in hand. */
export function nextTask(): Promise<void> {
  // Not a timer, because browsers slow those to one a second in a hidden tab.
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}
