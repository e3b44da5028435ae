import { eventNames, stallCauses } from '../../machine/trimedia-counters.js';
import { ProbeKind, type ProbeOptions } from '../probe.js';

/** The clock, and the account of where its cycles went. */
export class Timeline {
  now = 0;
  /** The instruction that events are charged to. */
  pc = 0;
  /** The sum of `stalls`. */
  stalled = 0;
  readonly stalls = new Float64Array(Object.keys(stallCauses).length);
  readonly events = new Float64Array(Object.keys(eventNames).length);

  probing = false;
  probingAccesses = false;
  private records: number[] = [];

  stall(cause: number, cycles: number): void {
    if (cycles <= 0) return;
    this.log(ProbeKind.stall, cause, cycles);
    this.stallQuietly(cause, cycles);
  }

  stallQuietly(cause: number, cycles: number): void {
    this.stalls[cause] += cycles;
    this.stalled += cycles;
    this.now += cycles;
  }

  stallUntil(cause: number, cycle: number): void {
    this.stall(cause, cycle - this.now);
  }

  startProbe({ accesses = false }: ProbeOptions): void {
    this.probing = true;
    this.probingAccesses = accesses;
  }

  log(kind: number, address: number, value = 0): void {
    if (this.probing) this.records.push(kind, this.now, this.pc, address, value);
  }

  drain(): Float64Array {
    const records = Float64Array.from(this.records);
    this.records = [];
    return records;
  }
}
