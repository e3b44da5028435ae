// Counters for the phases that a program names with <pelsim/region.h>.

import type { Counters } from '../engine/counters.js';
import type { RegionState } from '../checkpoint/checkpoint.js';

/** So that a name for each of endless frames cannot use up the host's memory. */
export const MOST_REGIONS = 10_000;

export interface RegionCounters extends Counters {
  /** How many times the region was entered from outside itself. */
  readonly visits: number;
}

type Balance = RegionState['balance'];

/** `tree` with each count replaced. */
function mapCounts<Tree extends object>(
  tree: Tree,
  replace: (path: string, count: number) => number,
  prefix = '',
): Tree {
  const entries = Object.entries(tree).map(([name, value]: [string, number | object]) => [
    name,
    typeof value === 'number'
      ? replace(prefix + name, value)
      : mapCounts(value, replace, `${prefix}${name}.`),
  ]);
  return Object.fromEntries(entries) as Tree;
}

function add(balance: Balance | undefined, counters: Counters, sign: 1 | -1): Balance {
  const sums = new Map<string, number>();
  mapCounts(counters, (path, count) => {
    sums.set(path, (balance?.get(path) ?? 0) + sign * count);
    return count;
  });
  return sums;
}

export class Regions {
  private readonly byName: Map<string, RegionState>;

  constructor(
    private readonly now: () => Counters,
    saved: readonly RegionState[] = [],
  ) {
    this.byName = new Map(saved.map((region) => [region.name, { ...region }]));
  }

  /** False when there is no room for another name. */
  begin(name: string): boolean {
    const region = this.byName.get(name);
    if (region && region.depth > 0) {
      region.depth++;
      return true;
    }
    if (!region && this.byName.size >= MOST_REGIONS) return false;
    const balance = add(region?.balance, this.now(), -1);
    this.byName.set(name, { name, visits: (region?.visits ?? 0) + 1, depth: 1, balance });
    return true;
  }

  /** False when the region is not open. */
  end(name: string): boolean {
    const region = this.byName.get(name);
    if (!region || region.depth === 0) return false;
    if (--region.depth === 0) region.balance = add(region.balance, this.now(), 1);
    return true;
  }

  save(): RegionState[] {
    return [...this.byName.values()].map((region) => ({ ...region }));
  }

  /** By name. An open region counts up to now. */
  totals(): Record<string, RegionCounters> {
    const now = this.now();
    const entries = this.save().map(({ name, visits, depth, balance }) => [
      name,
      {
        visits,
        ...mapCounts(now, (path, count) => (balance.get(path) ?? 0) + (depth > 0 ? count : 0)),
      },
    ]);
    return Object.fromEntries(entries) as Record<string, RegionCounters>;
  }
}
