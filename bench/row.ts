/** One figure of one case, for Terrella and for each peer. */
export interface Row {
  /** What was run, such as `supertux, 2,631 sprites`. */
  case: string;
  /** What was measured, such as `occupancy` or `CPU time`. */
  metric: string;
  /** Such as `%`, `ms` or `MiB`. Empty for a count. */
  unit: string;
  terrella: number;
  /** The same figure for each peer, by name. */
  peers?: Record<string, number>;
  /** What Terrella promises, in words, and whether this run kept it. */
  target?: { text: string; met: boolean };
}

/** What bench/NAME/index.ts exports. */
export interface Benchmark {
  run(): Row[] | Promise<Row[]>;
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median of each figure, over runs. */
export function medians<Key extends string>(runs: Record<Key, number>[]): Record<Key, number> {
  const keys = Object.keys(runs[0]) as Key[];
  return Object.fromEntries(keys.map((key) => [key, median(runs.map((run) => run[key]))])) as Record<Key, number>;
}

/** The peers that `PEERS=deck.gl,cesium` leaves in. */
export function isWanted(peer: string): boolean {
  return process.env.PEERS?.toLowerCase().split(',').includes(peer.toLowerCase()) ?? true;
}
