// The stream unit's timing, after sections 4.2 and 4.3 of Cheresiz's thesis. As in the host, each
// line and each unit of operation gets its cycles from those before it.

import type { SuperscalarMachine } from '../../machine/superscalar.js';
import type { Pipeline } from '../engine/pipeline.js';
import { type CoreState, Event } from '../engine/state.js';
import type { Job } from '../isa/csi/context.js';

/** An address generator's stages, and the records that its FIFO holds. */
const GENERATOR_STAGES = 3;
const GENERATOR_RECORDS = 3;
const OUTPUT_GENERATOR = 2;
/** Extract and unpack on the way in, and pack and insert on the way out. */
const CONVERSION_STAGES = 2;
const LINES_A_CYCLE = 2;
/** Longer than any queue, and than any buffer in units of operation. */
const HISTORY = 512;

/** The last cycles of some event. Those before the first are 0. */
class History {
  private readonly cycles = new Float64Array(HISTORY);
  private count = 0;

  clear(): void {
    this.count = 0;
  }

  back(steps: number): number {
    return steps > this.count ? 0 : this.cycles[(this.count - steps) & (HISTORY - 1)];
  }

  /** Adds a cycle, put off to keep the order and to allow only so many in one. */
  add(earliest: number, most: number): number {
    const cycle = Math.max(earliest, this.back(1), this.back(most) + 1);
    return (this.cycles[this.count++ & (HISTORY - 1)] = cycle);
  }
}

/** A stream that is being read. */
export interface Input {
  readonly generator: number;
  /** The units of operation that its buffer holds. */
  readonly depth: number;
  extractedAt: number;
}

/** A line that is being filled. */
export interface OutputLine {
  readonly address: number;
  readonly startsRow: boolean;
  readonly depth: number;
  /** The last unit of operation that wrote to it. */
  unit: number;
}

export class Datapath {
  /** Units of operation so far, and the cycles that they held the datapath. */
  units = 0;
  busyCycles = 0;
  /** The earliest cycle for the next unit of operation. */
  nextUnitAt = 0;
  private readonly generators = [0, 0, 0];
  private readonly entered = new History();
  private readonly extracted = new History();
  private readonly started = new History();
  private readonly results = new History();
  private readonly stored = new History();
  private readonly filled: OutputLine[] = [];
  private inputs = 0;
  private latency = 1;
  private recovery = 1;

  constructor(
    private readonly state: CoreState,
    private readonly machine: SuperscalarMachine,
    private readonly host: Pipeline,
  ) {}

  begin(cycle: number): void {
    this.generators.fill(cycle + GENERATOR_STAGES);
    for (const history of [this.entered, this.extracted, this.started, this.results, this.stored]) {
      history.clear();
    }
    this.units = this.busyCycles = this.inputs = 0;
    this.nextUnitAt = cycle;
  }

  configure({ passes = [] }: Job): void {
    const { latency, recovery } = this.machine;
    this.latency = passes.reduce((sum, pass) => sum + (pass === 'add' ? 1 : latency[pass]), 0) || 1;
    const [first] = passes;
    this.recovery = first === 'floatDivide' || first === 'floatRoot' ? recovery[first] : 1;
  }

  /** `share` is the part of the datapath's width that a unit of operation takes in memory. */
  depthFor(share: number): number {
    const { buffer, width } = this.machine.stream;
    return Math.min(Math.max(Math.floor(buffer / (width * share)), CONVERSION_STAGES), HISTORY);
  }

  openInput(depth: number): Input {
    return { generator: this.inputs++ % OUTPUT_GENERATOR, depth, extractedAt: 0 };
  }

  /** The present unit of operation needs another line. */
  load(input: Input, address: number, startsRow: boolean): void {
    const { calendar, caches } = this.host;
    this.state.events[Event.loads]++;
    const roomAt = this.extracted.back(this.machine.stream.loadQueue);
    const enteredAt = this.entered.add(
      this.generate(input.generator, startsRow, roomAt),
      LINES_A_CYCLE,
    );
    const dataAt = caches.read(address, calendar.port(enteredAt));
    const earliest = Math.max(dataAt, input.extractedAt + 1, this.started.back(input.depth));
    input.extractedAt = this.extracted.add(earliest, LINES_A_CYCLE);
    this.nextUnitAt = Math.max(this.nextUnitAt, input.extractedAt + CONVERSION_STAGES);
  }

  /** No more will be written to this line. */
  close(line: OutputLine): void {
    this.filled.push(line);
  }

  /** Times the unit of operation whose elements have just been processed. */
  compute(cycles: number): void {
    const startAt = this.started.add(this.nextUnitAt, 1);
    const held = Math.max(cycles, this.recovery);
    this.results.add(startAt + cycles - 1 + this.latency, 1);
    this.nextUnitAt = startAt + held;
    this.busyCycles += held;
    this.units++;
    this.state.events[Event.streamUnits]++;
    if (this.filled.length > 0) this.storeFilled();
  }

  /** Gives the cycle in which the instruction is done. */
  end(): number {
    this.storeFilled();
    return Math.max(this.nextUnitAt + 1, this.results.back(1), this.stored.back(1) + 1);
  }

  /** Gives the cycle in which a record enters its queue. */
  private generate(generator: number, startsRow: boolean, roomAt: number): number {
    const madeAt = this.generators[generator] + (startsRow ? this.machine.stream.rowBubble : 0);
    this.generators[generator] = Math.max(madeAt, roomAt - GENERATOR_RECORDS) + 1;
    return Math.max(madeAt, roomAt);
  }

  private storeFilled(): void {
    const { calendar, caches } = this.host;
    for (const { address, startsRow, depth, unit } of this.filled) {
      this.state.events[Event.stores]++;
      const age = Math.min(Math.max(this.units - unit, 1), HISTORY);
      const dataAt = this.results.back(age) + CONVERSION_STAGES;
      const roomAt = this.stored.back(this.machine.stream.storeQueue);
      const enteredAt = Math.max(dataAt, this.generate(OUTPUT_GENERATOR, startsRow, roomAt));
      const portAt = calendar.port(Math.max(enteredAt, this.stored.back(1)));
      this.stored.add(caches.write(address, portAt), LINES_A_CYCLE);
      // Results pile up in the output buffer while a line waits for the queue.
      const blockedUntil = enteredAt - CONVERSION_STAGES - this.latency - depth;
      this.nextUnitAt = Math.max(this.nextUnitAt, blockedUntil);
    }
    this.filled.length = 0;
  }
}
