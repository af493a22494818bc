/** The indices that share a key are those in `order` from `start` up to `end`. */
interface Run {
  key: number;
  start: number;
  end: number;
}

/**
 * Sorts indices by key, leaving out those whose key is negative. It counts, in two typed arrays: a list for each key
 * would cost a million points more in collections than all their arithmetic.
 */
export function groupIndices(count: number, keyOf: (index: number) => number): { order: Uint32Array; runs: Run[] } {
  const runs: Run[] = [];
  const numbers = new Map<number, number>();
  const runOf = new Int32Array(count).fill(-1);
  for (let index = 0; index < count; index++) {
    const key = keyOf(index);
    if (key < 0) continue;
    let number = numbers.get(key);
    if (number === undefined) {
      number = runs.push({ key, start: 0, end: 0 }) - 1;
      numbers.set(key, number);
    }
    runOf[index] = number;
    runs[number].end++;
  }

  const sorted = runs.toSorted((a, b) => a.key - b.key);
  let total = 0;
  for (const run of sorted) {
    run.start = total;
    total += run.end;
    run.end = run.start;
  }
  const order = new Uint32Array(total);
  for (let index = 0; index < count; index++) if (runOf[index] >= 0) order[runs[runOf[index]].end++] = index;
  return { order, runs: sorted };
}
