import type { Counters } from '../../engine/counters.js';
import type { Engine, EngineName, Snapshot, Stop } from '../../engine/engine.js';
import { failure } from '../../engine/engine.js';
import { type Executions, ProbeKind, type ProbeOptions } from '../../engine/probe.js';
import type { Inputs } from '../../engine/reference/evaluator.js';
import type { Image } from '../../image/image.js';
import type { SuperscalarMachine } from '../../machine/superscalar.js';
import { named } from '../../numbered.js';
import { unitNames } from '../isa/operation.js';
import { Cause, controlRegisterAt, INSTRUCTION_BYTES, Register } from '../isa/state.js';
import type { StreamException } from '../stream/exception.js';
import { StreamUnit } from '../stream/unit.js';
import { Control } from './control.js';
import { Memory } from './memory.js';
import { Pipeline } from './pipeline.js';
import { prepare, type Prepared } from './prepare.js';
import { Probe } from './probe.js';
import { isCode, type Step, stepAt } from './program.js';
import { CoreState, Event, Scalar, Stall } from './state.js';

/** Steps one instruction at a time. The addon must match it exactly. */
export class SuperscalarEngine implements Engine {
  readonly name: EngineName = 'ts';
  readonly overshoot = 0;
  readonly memory: Uint8Array;
  protected readonly state: CoreState;
  protected readonly pipeline: Pipeline;
  protected breakpoints = new Set<number>();
  private readonly guest: Memory;
  private readonly control: Control;
  private readonly streams: StreamUnit;
  private readonly inputs: Inputs;
  private readonly known = new Map<number, { step: Step; prepared?: Prepared }>();

  constructor(
    readonly image: Image,
    readonly machine: SuperscalarMachine,
  ) {
    this.state = new CoreState(image, machine);
    this.guest = new Memory(image, machine, this.state);
    this.memory = this.guest.bytes;
    this.pipeline = new Pipeline(this.state, machine);
    this.control = new Control(this.state);
    this.streams = new StreamUnit(this.state, machine, this.guest, this.pipeline);
    this.inputs = { cells: this.state.cells, loaded: new Int32Array(), clock: 0, turn: 0 };
  }

  get cycle(): number {
    return this.state.scalars[Scalar.cycle];
  }

  get pc(): number {
    return this.state.scalars[Scalar.pc];
  }

  private set pc(address: number) {
    this.state.scalars[Scalar.pc] = address;
  }

  get heapEnd(): number {
    return this.state.scalars[Scalar.heapEnd];
  }

  set heapEnd(end: number) {
    this.state.scalars[Scalar.heapEnd] = end;
  }

  runUntil(cycle: number): Stop {
    while (this.cycle < cycle) {
      if (this.cycle >= this.control.deadline) this.trap(Cause.timer, this.pc);
      const stop = this.advance(Math.min(cycle, this.control.deadline));
      if (stop) return stop;
      if (this.breakpoints.size > 0 && this.breakpoints.has(this.pc)) break;
    }
    return { reason: 'limit' };
  }

  runPast(cycle: number): Stop {
    return this.runUntil(cycle);
  }

  readCell(index: number): number {
    return this.state.cells[index];
  }

  writeCell(index: number, value: number): void {
    if (index !== Register.zero) this.state.cells[index] = value;
  }

  /** The host's writes pass the caches by. */
  hostWrote(): void {}

  setBreakpoints(addresses: Iterable<number>): void {
    this.breakpoints = new Set(addresses);
  }

  startProbe({ accesses = false }: ProbeOptions = {}): void {
    this.pipeline.probe = new Probe(this.image.text, accesses);
    this.pipeline.caches.watch(this.pipeline.probe);
  }

  drainProbe(): Float64Array {
    return this.pipeline.probe?.drain() ?? new Float64Array();
  }

  executions(): Map<number, Executions> {
    return this.pipeline.probe?.executions() ?? new Map<number, Executions>();
  }

  counters(): Counters {
    const { scalars, stalls, events, units } = this.state;
    return {
      cycles: this.cycle,
      instructions: scalars[Scalar.instructions],
      operations: scalars[Scalar.instructions],
      stalls: named(Object.keys(Stall), stalls),
      events: named(Object.keys(Event), events),
      units: named(unitNames, units),
    };
  }

  snapshot(): Snapshot {
    return this.state.save();
  }

  restore(snapshot: Snapshot): void {
    this.state.restore(snapshot);
  }

  /** Runs one instruction. Another engine may run more, until one reaches `limit`. */
  protected advance(limit: number): Stop | undefined;
  protected advance(): Stop | undefined {
    const { pc } = this;
    let entry = this.known.get(pc);
    if (!entry) {
      const step = stepAt(this.image, this.machine, pc);
      if (typeof step === 'string') return failure({ kind: 'illegal', pc, problem: step });
      entry = { step, prepared: step.effects && prepare(step.effects, this.inputs) };
      this.known.set(pc, entry);
    }
    const { step, prepared } = entry;
    this.logAccess(ProbeKind.fetch, pc, INSTRUCTION_BYTES);
    if (prepared) return this.execute(step, prepared);
    return step.operation.stream ? this.runStream(step) : this.serve(step);
  }

  private execute(step: Step, prepared: Prepared): Stop | undefined {
    const { pc, guest, pipeline } = this;
    this.inputs.turn++;
    const target = prepared.isTaken() & 1 ? prepared.target() >>> 0 : undefined;
    if (target !== undefined && !isCode(this.image, target)) {
      return failure({ kind: 'jump', pc, address: target });
    }
    const { stored } = prepared;
    const [address, size] = [prepared.address() >>> 0, step.effects?.access?.size];
    if (size === undefined) {
      pipeline.compute(step, target);
    } else {
      if (stored && !guest.isWritable(address, size))
        return failure({ kind: 'store', pc, address });
      this.logAccess(stored ? ProbeKind.store : ProbeKind.load, address, size);
      guest.load(address, size);
      stored?.forEach((word, index) => guest.store(address + 4 * index, size, word()));
      if (stored) pipeline.store(step, address, size);
      else pipeline.load(step, address, size);
    }
    prepared.change();
    this.pc = target ?? pc + INSTRUCTION_BYTES;
    return undefined;
  }

  private serve(step: Step): Stop | undefined {
    const { pc, pipeline, control } = this;
    const { service } = step.operation;
    if (service === 'halt') return failure({ kind: 'halt', pc, problem: 'halted by ebreak' });
    const cycle = pipeline.drain();
    if (step.values.length > 0) this.moveControl(step, cycle);
    pipeline.resume(step, cycle + 1);
    this.pc = service === 'return' ? control.leave() : pc + INSTRUCTION_BYTES;
    if (service === 'return') pipeline.redirect();
    if (service !== 'host') return undefined;
    return { reason: 'host', service: this.readCell(Register.service) >>> 0, pc };
  }

  private moveControl({ operation, values: [result, number, source] }: Step, cycle: number): void {
    const name = controlRegisterAt(number)!;
    const value = operation.operands[2].kind === 'x' ? this.readCell(source) : source;
    const old = this.control.read(name, cycle) | 0;
    if (operation.service === 'swap') this.control.write(name, value, cycle);
    else if (value !== 0) {
      this.control.write(name, operation.service === 'set' ? old | value : old & ~value, cycle);
    }
    this.writeCell(result, old);
  }

  private runStream(step: Step): Stop | undefined {
    const { pc, control } = this;
    const { isComplete, exception } = this.streams.run(step, control.deadline, control.hasHandler);
    if (exception) return this.raise(step, exception);
    if (isComplete) this.pc = pc + INSTRUCTION_BYTES;
    return undefined;
  }

  private raise({ address: pc, operation }: Step, exception: StreamException): Stop | undefined {
    const { cause, address, message, abandons } = exception;
    if (this.control.hasHandler) {
      return void this.trap(cause, abandons ? pc + INSTRUCTION_BYTES : pc, address);
    }
    if (cause === Cause.storeFault) return failure({ kind: 'store', pc, address });
    return failure({ kind: 'halt', pc, problem: `${operation.name} cannot go on: ${message}` });
  }

  private trap(cause: number, returnAddress: number, value?: number): void {
    this.pc = this.control.enter(cause, returnAddress, value);
    this.pipeline.redirect();
  }

  private logAccess(kind: number, address: number, size: number): void {
    const { probe } = this.pipeline;
    if (probe?.logsAccesses) probe.log(kind, this.cycle, this.pc, address, size);
  }
}
