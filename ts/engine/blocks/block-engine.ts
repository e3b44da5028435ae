import { Chip } from '../../chip/chip.js';
import type { Image } from '../../image/image.js';
import { unitClasses } from '../../isa/operation.js';
import { Pcsw, Register, SpecialCell } from '../../isa/state.js';
import type { Machine } from '../../machine/machine.js';
import { stateCellsOf } from '../../machine/own/operations.js';
import { checkSnapshot } from '../check-snapshot.js';
import type { Counters } from '../counters.js';
import { failure, type Engine, type Snapshot, type Stop } from '../engine.js';
import { landInterruptibly } from '../events.js';
import { memorySettings } from '../memory/settings.js';
import type { Executions, ProbeOptions } from '../probe.js';
import { Program, TWO_JUMPS } from '../program.js';
import { initialCore, initialMemory } from '../reset.js';
import { countersOf, readCore, saveCore, type CoreState } from '../snapshot.js';
import { BlockStore } from './block-store.js';
import type { BlockCore } from './block-table.js';
import { ChipCaller } from './chip-caller.js';
import { type Context, withoutChunkStall } from './context.js';
import { unitsBefore, type BlockOutline, type Exit } from './form-block.js';
import { readInFlight, writeInFlight } from './in-flight.js';
import { longestBlockCycles } from './longest-block.js';
import { FIRST_EVENT, FIRST_TALLY, type Addon, type NativeMachine } from './native-machine.js';

/** Forms blocks, and has the addon run them. It sees a run only where blocks are not linked. */
export class BlockEngine implements Engine, BlockCore<Context, BlockOutline, Exit> {
  readonly name: 'native' | 'interpreter';
  readonly overshoot: number;
  readonly memory: Uint8Array;
  readonly chip: Chip;
  cycle = 0;
  pc = 0;
  private context: Context;
  private heapLimit = 0;
  /** As the addon was last told. */
  private countsStalls = false;
  /** Operations that no exit has counted. */
  private readonly units = new Float64Array(unitClasses.length);

  private readonly native: NativeMachine;
  private readonly chipCaller: ChipCaller;
  private readonly program: Program;
  private readonly store: BlockStore;
  private readonly counts = new Float64Array(FIRST_TALLY + unitClasses.length);

  /** A block is translated when it has run `hotRuns` times; never, if that is 0. */
  constructor(
    readonly image: Image,
    readonly machine: Machine,
    addon: Addon,
    hotRuns: number,
  ) {
    const settings = memorySettings(machine, image);
    this.name = hotRuns > 0 ? 'native' : 'interpreter';
    this.memory = initialMemory(image, machine);
    this.native = new addon.NativeMachine(settings, this.memory, hotRuns, unitClasses.length);
    this.chip = new Chip(machine, this.native);
    this.chipCaller = new ChipCaller(this.chip);
    this.native.connectChip(this.chip.signals, this.chipCaller.serve);
    this.program = new Program(image, machine);
    this.store = new BlockStore(this.program, machine, addon, this.native);
    this.overshoot = longestBlockCycles(settings);
    this.heapEnd = image.heap.end;
    this.context = this.restoreCore(initialCore(image, machine));
  }

  get heapEnd(): number {
    return this.heapLimit;
  }

  set heapEnd(end: number) {
    this.native.setHeapEnd((this.heapLimit = end));
  }

  runUntil(cycle: number): Stop {
    return this.store.runUntil(this, cycle);
  }

  runPast(cycle: number): Stop {
    return this.store.runPast(this, cycle);
  }

  contextFor(stepping: boolean): Context {
    if (this.context.stepping !== stepping) this.context = { ...this.context, stepping };
    return this.context;
  }

  follow(exit: Exit, cycle: number, address: number): Stop | boolean {
    this.chipCaller.rethrow();
    this.cycle = cycle;
    const { block, completed, target = address, context, interruptible, event } = exit;
    const pc = block.addresses[completed - 1];
    this.context = this.store.contexts.at(context);
    if (event === 'twoJumps')
      return failure({ kind: 'illegal', pc: (this.pc = target), problem: TWO_JUMPS });
    if (event !== undefined) this.followMode();
    let next = target;
    if (interruptible) {
      this.native.wakeChip();
      this.chipCaller.rethrow();
      next = landInterruptibly(this, this.chip, target);
    }
    if (this.context.viaJump) {
      if (!this.program.holds(next))
        return failure({ kind: 'jump', pc: (this.pc = pc), address: next });
      if (!this.program.straddlesChunks(next)) this.context = withoutChunkStall(this.context);
    }
    this.pc = next;
    if (typeof event === 'number') return { reason: 'host', service: event, pc };
    return event === undefined && next === target;
  }

  refused(block: BlockOutline, cycle: number, pc: number, address: number): Stop {
    this.chipCaller.rethrow();
    [this.cycle, this.pc] = [cycle, pc];
    const completed = block.addresses.indexOf(pc);
    unitsBefore(block, completed).forEach((count, unit) => (this.units[unit] += count));
    this.store.countPartialRun(block, completed);
    return failure({ kind: 'store', pc, address });
  }

  /** Tells the addon and the chip what PCSW says, and returns whether it says big-endian. */
  private setMode(uncountedStalls?: number): boolean {
    const { native } = this;
    const pcsw = native.readCell(SpecialCell.pcsw);
    const countsStalls = (pcsw & Pcsw.countStalls) !== 0;
    if (uncountedStalls !== undefined || countsStalls !== this.countsStalls) {
      native.setClock(uncountedStalls ?? native.uncountedStalls(), countsStalls);
      this.countsStalls = countsStalls;
    }
    this.chip.followPcsw(pcsw);
    return (pcsw & Pcsw.littleEndian) === 0;
  }

  private followMode(): void {
    const bigEndian = this.setMode();
    if (bigEndian !== this.context.bigEndian) this.context = { ...this.context, bigEndian };
  }

  readCell(index: number): number {
    return this.native.readCell(index);
  }

  writeCell(index: number, value: number): void {
    if (index > Register.one && index < stateCellsOf(this.machine))
      this.native.writeCell(index, value);
    if (index === SpecialCell.pcsw) this.followMode();
  }

  hostWrote(address: number, length: number): void {
    this.native.hostWrote(address, length);
  }

  setBreakpoints(addresses: Iterable<number>): void {
    this.store.setBreakpoints(addresses);
  }

  startProbe({ accesses = false }: ProbeOptions = {}): void {
    this.store.startCountingExecutions();
    this.native.startProbe(accesses);
  }

  drainProbe(): Float64Array {
    return this.store.drainProbe();
  }

  executions(): Map<number, Executions> {
    return this.store.executions();
  }

  counters(): Counters {
    const units = this.readUnits();
    const { counts } = this;
    return countersOf(
      this.cycle,
      counts.subarray(0, FIRST_EVENT),
      counts.subarray(FIRST_EVENT),
      units,
    );
  }

  private readUnits(): Float64Array {
    this.native.readCounts(this.counts);
    return this.units.map((count, unit) => count + this.counts[FIRST_TALLY + unit]);
  }

  snapshot(): Snapshot {
    const { native, context } = this;
    const core = saveCore({
      pc: this.pc,
      format: context.format,
      chunkStall: context.viaJump,
      uncountedStalls: native.uncountedStalls(),
      cells: Int32Array.from({ length: stateCellsOf(this.machine) }, (_, index) =>
        native.readCell(index),
      ),
      units: this.readUnits(),
      ...readInFlight(context, native),
    });
    return { ...core, ...native.save(), ...this.chip.save() };
  }

  restore(snapshot: Snapshot): void {
    checkSnapshot(snapshot, this.image, this.machine);
    this.native.restore(snapshot);
    this.chip.restore(snapshot);
    [this.cycle, this.heapLimit] = snapshot.time;
    this.context = this.restoreCore(readCore(snapshot));
  }

  private restoreCore(core: CoreState): Context {
    this.pc = core.pc;
    core.cells.forEach((value, index) => this.native.writeCell(index, value));
    this.units.set(core.units);
    return {
      format: core.format,
      viaJump: core.chunkStall,
      bigEndian: this.setMode(core.uncountedStalls),
      stepping: false,
      ...writeInFlight(core, this.native),
    };
  }
}
