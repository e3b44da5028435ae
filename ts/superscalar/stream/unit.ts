// Runs a stream instruction as units of operation: section 2.3 of Cheresiz's thesis.

import type { SuperscalarMachine } from '../../machine/superscalar.js';
import type { Memory } from '../engine/memory.js';
import type { Pipeline } from '../engine/pipeline.js';
import type { Step } from '../engine/program.js';
import { type CoreState, Scalar } from '../engine/state.js';
import type { Job } from '../isa/csi/context.js';
import { encode } from '../isa/encoding.js';
import { Cause, Cell } from '../isa/state.js';
import { Context, Mode } from './context.js';
import type { Surroundings } from './cursor.js';
import { Datapath } from './datapath.js';
import { StreamException } from './exception.js';

/** A stream can have 2^64 elements, and a run must be able to stop. */
const MOST_UNITS = 65536;
const INSTRUCTION_COPY = Cell.streamStatus + 2;

const floatProblems: Readonly<Record<number, string>> = {
  [Cause.overflow]: 'a result overflowed',
  [Cause.underflow]: 'a result underflowed',
  [Cause.divideByZero]: 'it divides by zero',
  [Cause.negativeRoot]: 'it takes the root of a negative number',
};

export interface Progress {
  readonly isComplete: boolean;
  readonly exception?: StreamException;
}

export class StreamUnit {
  private readonly datapath: Datapath;
  private readonly around: Surroundings;

  constructor(
    private readonly state: CoreState,
    private readonly machine: SuperscalarMachine,
    memory: Memory,
    private readonly host: Pipeline,
  ) {
    const { cells, scalars } = state;
    const { line } = machine.dcache;
    this.datapath = new Datapath(state, machine, host);
    this.around = {
      ...{ cells, memory, datapath: this.datapath, lineShift: Math.log2(line), journal: undefined },
      logAccess(kind, address) {
        if (!host.probe?.logsAccesses) return;
        host.probe.log(kind, scalars[Scalar.cycle], scalars[Scalar.pc], address & -line, line);
      },
    };
  }

  /** It pauses once `deadline` has come. Only a handler can tell whether a unit was undone. */
  run(step: Step, deadline: number, hasHandler: boolean): Progress {
    const { datapath, host } = this;
    const { cells } = this.state;
    const runsAlone = step.operation.unit === 'stream';
    if (runsAlone) datapath.begin(host.drain());
    const context = new Context(this.state, this.around, this.machine.stream.width);
    let progress: Progress;
    try {
      const job = step.operation.stream!(context, step.values);
      progress = { isComplete: !job || this.work(job, context, deadline, hasHandler) };
    } catch (exception) {
      if (!(exception instanceof StreamException)) throw exception;
      cells[Cell.streamStatus] = (cells[Cell.streamStatus] & ~Mode.stream) | exception.stream;
      cells[INSTRUCTION_COPY] = encode(step, step.address);
      progress = { isComplete: false, exception };
    }
    for (const cursor of context.cursors) cursor.flush();
    if (runsAlone) host.resume(step, datapath.end(), datapath.busyCycles);
    else host.compute(step);
    return progress;
  }

  /** Gives whether the job is complete. */
  private work(job: Job, context: Context, deadline: number, hasHandler: boolean): boolean {
    const { datapath } = this;
    const { cursors } = context;
    const { step, hasWork = () => cursors.every(({ left }) => left > 0) } = job;
    const lanes = context.isOn(Mode.sequential) ? 1 : job.lanes;
    const unitOfOperation = () => {
      for (let lane = 0; lane < lanes && hasWork(); lane++) step();
    };
    datapath.configure(job);
    this.around.journal = undefined;
    while (hasWork()) {
      if (datapath.units >= MOST_UNITS || (datapath.units > 0 && datapath.nextUnitAt >= deadline)) {
        for (const cursor of cursors) cursor.save(false);
        return false;
      }
      if (hasHandler) this.carefully(unitOfOperation, context);
      else unitOfOperation();
      datapath.compute(job.cycles?.() ?? 1);
      if (context.raised) throw new StreamException(context.raised, floatProblems[context.raised]);
    }
    job.finish?.();
    for (const cursor of cursors) cursor.save(true);
    return true;
  }

  /** Leaves what Table 2.2 gives for the unit's outcome. */
  private carefully(unitOfOperation: () => void, context: Context): void {
    const { cells, integerSums, floatSums } = this.state;
    const { bytes } = this.around.memory;
    const registers = [cells, integerSums, floatSums];
    const before = registers.map((each) => each.slice());
    const journal = (this.around.journal = []) as NonNullable<Surroundings['journal']>;
    const undoStores = () => journal.reverse().forEach(([address, old]) => bytes.set(old, address));
    try {
      unitOfOperation();
    } catch (exception) {
      undoStores();
      registers.forEach((each, index) => each.set(before[index]));
      throw exception;
    }
    for (const cursor of context.cursors) cursor.save(false);
    if (context.raised === Cause.underflow) {
      for (const [address, { length }] of journal) bytes.fill(0, address, address + length);
      if (context.sumsFloats) floatSums.fill(0);
    } else if (context.raised === Cause.divideByZero || context.raised === Cause.negativeRoot) {
      undoStores();
    }
  }
}
