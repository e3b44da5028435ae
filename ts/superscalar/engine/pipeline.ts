// The out-of-order core's timing. Older instructions win every conflict, so each one's cycles
// follow from those before it. native/superscalar/pipeline.h does the same for cache hits.

import { ProbeKind } from '../../engine/probe.js';
import { LONGEST_QUEUE, type SuperscalarMachine } from '../../machine/superscalar.js';
import { Caches } from './caches.js';
import { Calendar } from './calendar.js';
import { predict } from './predictor.js';
import type { Probe } from './probe.js';
import { Flow, type Step } from './program.js';
import { type CoreState, Event, Scalar, Stall, Store } from './state.js';

const RING = LONGEST_QUEUE - 1;
/** From dispatch: issue, a cycle to compute, and commit. */
const SHORTEST_STAY = 3;

export class Pipeline {
  readonly calendar: Calendar;
  readonly caches: Caches;
  probe: Probe | undefined;
  private fetchedAt = 0;
  private dispatchedAt = 0;
  private issuedAt = 0;
  /** The first cycle of the present instruction's stall that has no cause yet, and its end. */
  private stalledAt = 0;
  private commitAt = 0;

  constructor(
    private readonly state: CoreState,
    private readonly machine: SuperscalarMachine,
  ) {
    this.calendar = new Calendar(state, machine);
    this.caches = new Caches(state, machine);
  }

  /** `target` is where a jump went, if it was taken. */
  compute(step: Step, target?: number): void {
    this.dispatch(false);
    const doneAt = this.issue(step) + step.latency;
    this.commit(step, doneAt, doneAt + 1);
    this.charge(Stall.latency, doneAt + 1);
    if (step.flow !== Flow.onward) this.steer(step, target, doneAt);
  }

  load(step: Step, address: number, size: number): void {
    const { scalars, stores, events } = this.state;
    const { latency } = this.machine.dcache;
    this.dispatch(true);
    events[Event.loads]++;
    let accessAt = Math.max(this.issue(step) + 1, scalars[Scalar.addressesAt]);
    const store = this.storeOver(address, size, accessAt);
    let doneAt;
    if (
      store !== undefined &&
      stores[store + Store.start] <= address &&
      stores[store + Store.end] >= address + size
    ) {
      events[Event.forwardedLoads]++;
      accessAt = Math.max(accessAt, stores[store + Store.dataAt]);
      doneAt = accessAt + 1;
    } else {
      // A store that has only some of the bytes must reach the cache first.
      if (store !== undefined) accessAt = stores[store + Store.commitAt] + 1;
      accessAt = this.calendar.port(accessAt);
      doneAt = this.caches.read(address, accessAt);
      if (this.crossesLines(address, size)) {
        accessAt = this.calendar.port(accessAt);
        doneAt = Math.max(doneAt, this.caches.read(address + size - 1, accessAt));
      }
    }
    this.commit(step, doneAt, doneAt + 1);
    this.charge(Stall.latency, accessAt + latency + 1);
    this.charge(Stall.dcacheReadMiss, Infinity);
    this.leaveQueue();
  }

  store(step: Step, address: number, size: number): void {
    const { scalars, stores, events, readyAt } = this.state;
    this.dispatch(true);
    events[Event.stores]++;
    let doneAt = this.issue(step) + 1;
    scalars[Scalar.addressesAt] = Math.max(scalars[Scalar.addressesAt], doneAt);
    for (const register of step.data) doneAt = Math.max(doneAt, readyAt[register]);
    let portAt = this.calendar.port(this.earliestCommit(doneAt + 1));
    let takenAt = this.caches.write(address, portAt);
    if (this.crossesLines(address, size)) {
      portAt = this.calendar.port(portAt);
      takenAt = Math.max(takenAt, this.caches.write(address + size - 1, portAt));
    }
    this.commit(step, doneAt, Math.max(portAt, takenAt));
    this.charge(Stall.unitBusy, portAt);
    this.charge(Stall.dcacheWriteMiss, Infinity);
    this.leaveQueue();
    const entry = (scalars[Scalar.stores]++ & RING) * Store.words;
    stores[entry + Store.start] = address;
    stores[entry + Store.end] = address + size;
    stores[entry + Store.dataAt] = doneAt;
    stores[entry + Store.commitAt] = this.commitAt;
  }

  /** Starts an instruction that runs alone, and gives the cycle of its issue. */
  drain(): number {
    this.dispatch(false);
    return (this.issuedAt = Math.max(this.dispatchedAt + 1, this.state.scalars[Scalar.cycle]));
  }

  /** Ends it. Of its time, the stream unit computed for `busyCycles`. */
  resume(step: Step, doneAt: number, busyCycles = 0): void {
    this.commit(step, doneAt, doneAt + 1);
    this.charge(Stall.streaming, this.stalledAt + busyCycles);
    this.charge(Stall.streamWait, Infinity);
    this.state.scalars[Scalar.dispatchAt] = doneAt;
  }

  /** A trap, or a return from one, fetches from somewhere new. */
  redirect(): void {
    const { scalars } = this.state;
    scalars[Scalar.fetchAt] = scalars[Scalar.cycle] + this.machine.branch.penalty;
  }

  private dispatch(isAccess: boolean): void {
    const { scalars, dispatches, commits, accessCommits } = this.state;
    const { width, window, memoryQueue } = this.machine.issue;
    const number = scalars[Scalar.instructions];
    // The fetch queue holds one cycle's worth, so this instruction takes that one's place.
    const before = dispatches[(number - width) & RING];
    this.fetchedAt = scalars[Scalar.fetchAt] = Math.max(scalars[Scalar.fetchAt], before);
    this.dispatchedAt = Math.max(
      this.fetchedAt + 1,
      scalars[Scalar.dispatchAt],
      commits[(number - window) & RING],
      isAccess ? accessCommits[(scalars[Scalar.accesses] - memoryQueue) & RING] : 0,
    );
    scalars[Scalar.dispatchAt] = dispatches[number & RING] = this.dispatchedAt;
  }

  private issue({ sources, resource, recovery }: Step): number {
    let earliest = this.dispatchedAt + 1;
    for (const register of sources) earliest = Math.max(earliest, this.state.readyAt[register]);
    return (this.issuedAt = this.calendar.issue(resource, recovery, earliest));
  }

  private earliestCommit(cycle: number): number {
    const { scalars, commits } = this.state;
    const before = commits[(scalars[Scalar.instructions] - this.machine.issue.width) & RING];
    return Math.max(cycle, scalars[Scalar.cycle], before + 1);
  }

  /** It also charges the stall up to the instruction's issue. The caller charges the rest. */
  private commit(step: Step, doneAt: number, earliest: number): void {
    const { scalars, commits, readyAt, units } = this.state;
    for (const register of step.results) readyAt[register] = doneAt;
    this.commitAt = this.earliestCommit(earliest);
    this.stalledAt = scalars[Scalar.cycle] + 1;
    this.probe?.count(step.address, this.commitAt < this.stalledAt);
    scalars[Scalar.cycle] = commits[scalars[Scalar.instructions]++ & RING] = this.commitAt;
    units[step.unit]++;
    const late = scalars[Scalar.wasMispredicted] ? Stall.branchMiss : Stall.frontEnd;
    scalars[Scalar.wasMispredicted] = 0;
    this.charge(late, this.dispatchedAt + SHORTEST_STAY);
    this.charge(Stall.unitBusy, this.issuedAt + SHORTEST_STAY - 1);
  }

  /** But for this cause, the instruction could have committed before `end`. */
  private charge(cause: number, end: number): void {
    const cycles = Math.min(end, this.commitAt) - this.stalledAt;
    if (cycles <= 0) return;
    const { stalls, scalars } = this.state;
    stalls[cause] += cycles;
    this.probe?.log(ProbeKind.stall, this.stalledAt - 1, scalars[Scalar.pc], cause, cycles);
    this.stalledAt += cycles;
  }

  private leaveQueue(): void {
    this.state.accessCommits[this.state.scalars[Scalar.accesses]++ & RING] = this.commitAt;
  }

  /** The youngest store that has any of these bytes, and is still in the queue. */
  private storeOver(address: number, size: number, cycle: number): number | undefined {
    const { scalars, stores } = this.state;
    for (let back = 1; back < this.machine.issue.memoryQueue; back++) {
      const entry = ((scalars[Scalar.stores] - back) & RING) * Store.words;
      if (stores[entry + Store.commitAt] <= cycle) break;
      const overlaps = stores[entry + Store.start] < address + size;
      if (overlaps && stores[entry + Store.end] > address) return entry;
    }
    return undefined;
  }

  private crossesLines(address: number, size: number): boolean {
    const { line } = this.machine.dcache;
    return (address & (line - 1)) + size > line;
  }

  private steer({ flow, address }: Step, target: number | undefined, doneAt: number): void {
    const { scalars, events } = this.state;
    events[Event.branches]++;
    const discovery = predict(this.state, flow, address, target);
    if (discovery === 'none') {
      if (target !== undefined) scalars[Scalar.fetchAt] = this.fetchedAt + 1;
      return;
    }
    events[Event.branchMisses]++;
    scalars[Scalar.wasMispredicted] = 1;
    const foundAt = discovery === 'execute' ? doneAt : this.dispatchedAt;
    scalars[Scalar.fetchAt] = foundAt + this.machine.branch.penalty;
  }
}
