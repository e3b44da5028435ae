import { MissHistory } from '../../engine/memory/miss-history.js';
import { LineFlag, NONE } from '../../engine/memory/tags.js';
import { ProbeKind } from '../../engine/probe.js';
import type { SuperscalarMachine } from '../../machine/superscalar.js';
import { MainMemory } from './main-memory.js';
import type { Probe } from './probe.js';
import { type CacheLevel, type CoreState, Event, Scalar } from './state.js';

/** Two levels that write back. They hold tags and times; the bytes are always in guest memory. */
export class Caches {
  private readonly memory: MainMemory;
  private watcher: { readonly probe: Probe; readonly history: MissHistory } | undefined;
  /** When the first level took the last access, which a miss may have to wait for. */
  private acceptedAt = 0;

  constructor(
    private readonly state: CoreState,
    private readonly machine: SuperscalarMachine,
  ) {
    this.memory = new MainMemory(state, machine);
  }

  watch(probe: Probe): void {
    this.watcher = { probe, history: new MissHistory(this.state.dcache) };
  }

  /** Gives the cycle in which the data can be used. */
  read(address: number, cycle: number): number {
    const slot = this.reach(address, cycle, false);
    return Math.max(cycle + this.machine.dcache.latency, this.state.dcache.arrivals[slot]);
  }

  /** Gives the cycle in which the cache takes the data. It does not wait for the line. */
  write(address: number, cycle: number): number {
    this.state.dcache.flags[this.reach(address, cycle, true)] = LineFlag.dirty;
    return this.acceptedAt;
  }

  private reach(address: number, cycle: number, isWrite: boolean): number {
    const { dcache, scalars } = this.state;
    const line = dcache.lineOf(address);
    this.acceptedAt = cycle;
    let slot = dcache.find(line);
    if (slot === NONE) slot = this.miss(line, cycle, isWrite);
    dcache.lastUse[slot] = ++scalars[Scalar.uses];
    return slot;
  }

  private miss(line: number, cycle: number, isWrite: boolean): number {
    const { dcache, l2, misses, scalars, events } = this.state;
    events[isWrite ? Event.dcacheWriteMisses : Event.dcacheReadMisses]++;
    const slot = dcache.victim(line);
    const [evicted, wasDirty] = [dcache.addresses[slot], dcache.flags[slot] !== 0];
    if (this.watcher) {
      const { probe, history } = this.watcher;
      const kind = isWrite ? ProbeKind.writeMiss : ProbeKind.readMiss;
      probe.log(kind, scalars[Scalar.cycle], scalars[Scalar.pc], line, history.classify(line));
      history.noteReturn(line);
      if (evicted !== NONE) history.noteEviction(evicted, dcache.lastUse[slot]);
    }

    const entry = scalars[Scalar.misses]++ % misses.length;
    this.acceptedAt = Math.max(cycle, misses[entry]);
    const lookedUpAt = this.acceptedAt + this.machine.l2.latency;
    misses[entry] = Math.max(lookedUpAt, l2.arrivals[this.reachSecond(line, lookedUpAt)]);
    fill(dcache, slot, line, misses[entry]);
    if (wasDirty) {
      events[Event.copyBacks]++;
      l2.flags[this.reachSecond(evicted, lookedUpAt)] = LineFlag.dirty;
    }
    return slot;
  }

  private reachSecond(address: number, cycle: number): number {
    const { l2, scalars, events } = this.state;
    const line = l2.lineOf(address);
    let slot = l2.find(line);
    if (slot === NONE) {
      slot = l2.victim(line);
      events[Event.memoryReads]++;
      const arrival = this.memory.transfer(line, cycle);
      if (l2.flags[slot] !== 0) {
        events[Event.memoryWrites]++;
        this.memory.transfer(l2.addresses[slot] >>> 0, cycle);
      }
      fill(l2, slot, line, arrival);
    }
    l2.lastUse[slot] = ++scalars[Scalar.uses];
    return slot;
  }
}

function fill(level: CacheLevel, slot: number, line: number, arrival: number): void {
  level.addresses[slot] = line;
  level.flags[slot] = 0;
  level.arrivals[slot] = arrival;
}
