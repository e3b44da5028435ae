// When each region of interest was open.

import type { RegionState } from '../checkpoint/checkpoint.js';
import type { Visit } from './schema.js';

/** So that a region around each of endless blocks cannot use up the host's memory. */
const MOST_VISITS = 50_000;

export class VisitLog {
  readonly visits: Visit[] = [];
  leftOut = 0;
  private readonly open = new Map<string, { visit: Visit; depth: number }>();

  /** A resumed run can start inside regions. */
  constructor(regions: readonly RegionState[], cycle: number) {
    for (const { name, depth } of regions) {
      for (let level = 0; level < depth; level++) this.begin(name, cycle);
    }
  }

  begin(name: string, cycle: number): void {
    const entry = this.open.get(name);
    if (entry) {
      entry.depth++;
      return;
    }
    const visit = { name, start: cycle, end: cycle };
    this.open.set(name, { visit, depth: 1 });
    if (this.visits.length < MOST_VISITS) this.visits.push(visit);
    else this.leftOut++;
  }

  end(name: string, cycle: number): void {
    const entry = this.open.get(name);
    if (!entry || --entry.depth > 0) return;
    entry.visit.end = cycle;
    this.open.delete(name);
  }

  closeAll(cycle: number): void {
    for (const { visit } of this.open.values()) visit.end = cycle;
    this.open.clear();
  }
}

/** Sorts visits into as few lanes as keep overlapping ones apart. Outer regions come first. */
export function lanesOf(visits: readonly Visit[]): Visit[][] {
  const lanes: Visit[][] = [];
  for (const visit of visits) {
    const free = lanes.find((lane) => lane[lane.length - 1].end <= visit.start);
    if (free) free.push(visit);
    else lanes.push([visit]);
  }
  return lanes;
}
