// What an engine reports while it is being profiled. Only rare events are logged, so that hits
// cost nothing; `accesses` adds every access, and is slow.

/** The addon numbers these in this order. Each comment gives a record's address and value. */
export const ProbeKind = {
  /** The `Stall` cause; the cycles. Fetch-chunk stalls are in `executions` instead. */
  stall: 0,
  /** The line; its `MissClass`. */
  readMiss: 1,
  writeMiss: 2,
  /** The line; nothing. */
  instructionMiss: 3,
  prefetchRequested: 4,
  /** The first use of a prefetched line found it there, or had to wait for it. */
  prefetchTimely: 5,
  prefetchLate: 6,
  /** A prefetched line left the cache unused. */
  prefetchUseless: 7,
  /** The first byte; the size. Only with `accesses`. */
  load: 8,
  store: 9,
  fetch: 10,
} as const;

export const MissClass = {
  compulsory: 0,
  capacity: 1,
  /** A fully associative LRU cache of the same size would have held the line. */
  conflict: 2,
  /** The line was present, and lacked bytes. */
  merge: 3,
} as const;

/** A record is its kind, the cycle, the instruction's address, an address and a value. */
export const PROBE_RECORD_LENGTH = 5;

export interface ProbeOptions {
  readonly accesses?: boolean;
}

/** How often the instruction at some address ran. */
export interface Executions {
  count: number;
  chunkStalls: number;
  /** Any other costs that leave no records, under the names of ts/profile/costs.ts. */
  costs?: Record<string, number>;
}

export function countExecutions(
  executions: Map<number, Executions>,
  address: number,
  count: number,
  chunkStalls: number,
  costs?: Executions['costs'],
): void {
  let entry = executions.get(address);
  if (!entry) {
    if (count === 0) return;
    executions.set(address, (entry = { count: 0, chunkStalls: 0 }));
  }
  entry.count += count;
  entry.chunkStalls += chunkStalls;
  for (const name in costs) (entry.costs ??= {})[name] = (entry.costs[name] ?? 0) + costs[name];
}
