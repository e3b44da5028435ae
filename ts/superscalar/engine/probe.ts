import { type Executions, PROBE_RECORD_LENGTH } from '../../engine/probe.js';
import type { Segment } from '../../image/image.js';
import { INSTRUCTION_BYTES } from '../isa/state.js';

const SHARED_RECORDS = 8192;

/** What a profile is made from. The addon adds to the two arrays. */
export class Probe {
  /** For each instruction: its runs, and how many of them shared the cycle of the one before. */
  readonly runs: Float64Array;
  /** The length in use, and then records. */
  readonly shared = new Float64Array(1 + SHARED_RECORDS * PROBE_RECORD_LENGTH);
  private readonly filled: Float64Array[] = [];

  constructor(
    private readonly text: Segment,
    readonly logsAccesses: boolean,
  ) {
    this.runs = new Float64Array(2 * Math.ceil(text.bytes.length / INSTRUCTION_BYTES));
  }

  count(pc: number, isPaired: boolean): void {
    const index = (2 * (pc - this.text.address)) / INSTRUCTION_BYTES;
    this.runs[index]++;
    this.runs[index + 1] += +isPaired;
  }

  log(kind: number, cycle: number, pc: number, address: number, value: number): void {
    this.makeRoom();
    this.shared.set([kind, cycle, pc, address, value], 1 + this.shared[0]);
    this.shared[0] += PROBE_RECORD_LENGTH;
  }

  makeRoom(most = this.shared.length / 2): void {
    if (this.shared[0] <= most) return;
    this.filled.push(this.shared.slice(1, 1 + this.shared[0]));
    this.shared[0] = 0;
  }

  drain(): Float64Array {
    this.makeRoom(0);
    const records = new Float64Array(this.filled.reduce((sum, { length }) => sum + length, 0));
    let next = 0;
    for (const part of this.filled.splice(0))
      records.set(part, (next += part.length) - part.length);
    return records;
  }

  executions(): Map<number, Executions> {
    const all = new Map<number, Executions>();
    for (let index = 0; 2 * index < this.runs.length; index++) {
      const [count, paired] = [this.runs[2 * index], this.runs[2 * index + 1]];
      const address = this.text.address + index * INSTRUCTION_BYTES;
      if (count > 0) all.set(address, { count, chunkStalls: 0, costs: { paired } });
    }
    return all;
  }
}
