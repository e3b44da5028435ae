import { Chip } from '../../chip/chip.js';
import type { Image } from '../../image/image.js';
import { UNCOMPRESSED } from '../../isa/encoding.js';
import { unitClasses } from '../../isa/operation.js';
import { Pcsw, Register, SpecialCell } from '../../isa/state.js';
import { delayInstructions, type Machine } from '../../machine/machine.js';
import { stateCellsOf } from '../../machine/own/operations.js';
import { checkSnapshot } from '../check-snapshot.js';
import { Stall, type Counters } from '../counters.js';
import { failure, type Engine, type Snapshot, type Stop } from '../engine.js';
import { landInterruptibly } from '../events.js';
import { MemorySystem } from '../memory/memory-system.js';
import { memorySettings } from '../memory/settings.js';
import { countExecutions, type Executions, type ProbeOptions } from '../probe.js';
import { Program, TWO_JUMPS } from '../program.js';
import { initialCore, initialMemory } from '../reset.js';
import { countersOf, readCore, saveCore, type CoreState } from '../snapshot.js';
import type { Inputs } from './evaluator.js';
import { MOVE, NO_JUMP, Pipeline } from './pipeline.js';
import {
  ALLOWED,
  prepare,
  type PreparedAction,
  type PreparedInstruction,
  type SimpleAction,
} from './prepare.js';

const runs = ({ guard }: PreparedAction) => !guard || (guard() & 1) !== 0;

/** Steps one instruction at a time. The other engines must match it exactly. */
export class ReferenceEngine implements Engine {
  readonly name = 'ts';
  readonly overshoot = 0;
  readonly memory: Uint8Array;
  readonly chip: Chip;
  pc = 0;
  private format = UNCOMPRESSED;
  private chunkStall = false;
  private uncountedStalls = 0;
  private readonly cells: Int32Array;
  private readonly units = new Float64Array(unitClasses.length);

  private readonly program: Program;
  private readonly system: MemorySystem;
  private readonly pipeline: Pipeline;
  private readonly inputs: Inputs;
  private readonly prepared = new Map<number, PreparedInstruction>();
  private previous: PreparedInstruction | undefined;
  private breakpoints = new Set<number>();
  private readonly executed = new Map<number, Executions>();

  constructor(
    readonly image: Image,
    readonly machine: Machine,
  ) {
    this.memory = initialMemory(image, machine);
    this.cells = new Int32Array(stateCellsOf(machine));
    this.program = new Program(image, machine);
    this.chip = new Chip(machine);
    this.system = new MemorySystem(memorySettings(machine, image), this.memory, this.chip);
    this.system.heapEnd = image.heap.end;
    this.pipeline = new Pipeline(this.cells, machine.writeBacks);
    this.inputs = { cells: this.cells, loaded: this.system.loaded, clock: 0, turn: 0 };
    this.restoreCore(initialCore(image, machine));
  }

  get cycle(): number {
    return this.system.timeline.now;
  }

  get heapEnd(): number {
    return this.system.heapEnd;
  }

  set heapEnd(end: number) {
    this.system.heapEnd = end;
  }

  runUntil(cycle: number): Stop {
    while (this.cycle < cycle) {
      const instruction = this.nextInstruction();
      if (typeof instruction === 'string') return this.illegal(instruction);
      const stop = this.step(instruction);
      if (stop) return stop;
      if (this.breakpoints.size > 0 && this.breakpoints.has(this.pc)) break;
    }
    return { reason: 'limit' };
  }

  runPast(cycle: number): Stop {
    return this.runUntil(cycle);
  }

  private step(instruction: PreparedInstruction): Stop | undefined {
    const { pc, pipeline, inputs } = this;
    const { timeline } = this.system;
    const stalledBefore = timeline.stalled;
    const countsStalls = this.cells[SpecialCell.pcsw] & Pcsw.countStalls;
    inputs.turn++;
    if (instruction.jumps.length > 1 && instruction.jumps.filter(runs).length > 1) {
      return this.illegal(TWO_JUMPS);
    }

    timeline.pc = pc;
    if (this.chunkStall) timeline.stallQuietly(Stall.fetchChunk, 1);
    for (const line of instruction.lines) this.system.fetch(line);
    inputs.clock = timeline.now - this.uncountedStalls;
    if (!countsStalls) inputs.clock -= timeline.stalled - stalledBefore;

    // Nothing lands until the instruction is complete, so every operation reads the same state.
    let service: number | undefined;
    for (const action of instruction.actions) {
      if (action.simple) this.runSimple(action.simple);
      if (action.simple || !runs(action)) continue;
      const refused = action.access ? action.access() : ALLOWED;
      if (refused !== ALLOWED) return failure({ kind: 'store', pc, address: refused });
      for (const { cell, merge, value, latency } of action.writes) {
        pipeline.write(latency, cell, merge, value());
      }
      if (action.jump) {
        const remaining = delayInstructions(this.machine) + 1;
        pipeline.jump(remaining, action.jump() >>> 0, action.interruptible);
      }
      service = action.hostCall ?? service;
    }

    for (const { unit } of instruction.actions) if (unit !== undefined) this.units[unit]++;
    if (timeline.probing) countExecutions(this.executed, pc, 1, +this.chunkStall);
    if (!countsStalls) this.uncountedStalls += timeline.stalled - stalledBefore;
    timeline.now++;

    let target = pipeline.advance();
    if (target === NO_JUMP) {
      this.pc += instruction.length;
      this.format = instruction.nextFormat;
      this.chunkStall = false;
    } else {
      if (pipeline.interruptible) {
        this.chip.followPcsw(this.cells[SpecialCell.pcsw]);
        this.system.wakeChip();
        target = landInterruptibly(this, this.chip, target);
      }
      if (!this.program.holds(target)) return failure({ kind: 'jump', pc, address: target });
      this.pc = target;
      this.format = UNCOMPRESSED;
      this.chunkStall = this.program.straddlesChunks(target);
    }
    return service === undefined ? undefined : { reason: 'host', service, pc };
  }

  private runSimple(action: SimpleAction): void {
    const { cells } = this;
    if ((cells[action.guard] & 1) === 0) return;
    const first = cells[action.firstCell] | action.firstConstant;
    const second = cells[action.secondCell] | action.secondConstant;
    const value = action.compute(first, second, action.thirdConstant);
    this.pipeline.write(action.latency, action.cell, MOVE, value);
  }

  private illegal(problem: string): Stop {
    return failure({ kind: 'illegal', pc: this.pc, problem });
  }

  private nextInstruction(): PreparedInstruction | string {
    const { pc, format, previous } = this;
    const bigEndian = !(this.cells[SpecialCell.pcsw] & Pcsw.littleEndian);
    const mode = 2 * format + +bigEndian;
    const likely = previous?.next;
    if (likely?.address === pc && likely.mode === mode) return (this.previous = likely);

    const key = pc * 2048 + mode;
    let instruction = this.prepared.get(key);
    if (!instruction) {
      const decoded = this.program.decode(pc, format, bigEndian);
      if (typeof decoded === 'string') return decoded;
      instruction = prepare(decoded, mode, this.inputs, this.system);
      this.prepared.set(key, instruction);
    }
    if (previous) previous.next = instruction;
    return (this.previous = instruction);
  }

  readCell(index: number): number {
    return this.cells[index];
  }

  writeCell(index: number, value: number): void {
    if (index > Register.one) this.cells[index] = value;
  }

  hostWrote(address: number, length: number): void {
    this.system.hostWrote(address, length);
  }

  setBreakpoints(addresses: Iterable<number>): void {
    this.breakpoints = new Set(addresses);
  }

  startProbe(options: ProbeOptions = {}): void {
    this.executed.clear();
    this.system.timeline.startProbe(options);
  }

  drainProbe(): Float64Array {
    return this.system.timeline.drain();
  }

  executions(): Map<number, Executions> {
    return structuredClone(this.executed);
  }

  counters(): Counters {
    this.system.settle();
    const { now, stalls, events } = this.system.timeline;
    return countersOf(now, stalls, events, this.units);
  }

  snapshot(): Snapshot {
    const { pc, format, chunkStall, uncountedStalls, cells, units } = this;
    const core = { pc, format, chunkStall, uncountedStalls, cells, units, ...this.pipeline.save() };
    return { ...saveCore(core), ...this.system.save(), ...this.chip.save() };
  }

  restore(snapshot: Snapshot): void {
    checkSnapshot(snapshot, this.image, this.machine);
    this.system.restore(snapshot);
    this.chip.restore(snapshot);
    this.restoreCore(readCore(snapshot));
  }

  private restoreCore(core: CoreState): void {
    this.pc = core.pc;
    this.format = core.format;
    this.chunkStall = core.chunkStall;
    this.uncountedStalls = core.uncountedStalls;
    this.cells.set(core.cells);
    this.units.set(core.units);
    this.pipeline.restore(core.writes, core.jumps);
  }
}
