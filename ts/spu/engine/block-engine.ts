import type { BlockCore } from '../../engine/blocks/block-table.js';
import { type Addon, FIRST_TALLY, type NativeMachine } from '../../engine/blocks/native-machine.js';
import { failure, type Snapshot, type Stop } from '../../engine/engine.js';
import type { Executions } from '../../engine/probe.js';
import type { Image } from '../../image/image.js';
import type { SpuMachine } from '../../machine/spu.js';
import { INSTRUCTION_BYTES } from '../isa/operation.js';
import {
  type Context,
  dmaRequestOf,
  type Exit,
  LONGEST_BLOCK,
  longestLatency,
  type Outline,
  SpuBlocks,
} from './blocks.js';
import { Count, COUNTS } from './pipeline.js';
import type { Step } from './program.js';
import { SpuEngine } from './spu-engine.js';

/** In the order of the addon's `dmaCounts`. */
const DMA_COUNTS = [Count.dmaWait, Count.dmaQueueFull, Count.dmaTransfers, Count.dmaBytes];

/** Has the addon run the code and the transfers. It sees only stops, the decrementer and mistakes. */
export class SpuBlockEngine extends SpuEngine implements BlockCore<Context, Outline, Exit> {
  readonly name: 'native' | 'interpreter';
  /** The most cycles that a block can take, before any wait for DMA at its end. */
  readonly overshoot: number;
  private readonly native: NativeMachine;
  private readonly blocks: SpuBlocks;

  /** A block is translated when it has run `hotRuns` times; never, if that is 0. */
  constructor(image: Image, machine: SpuMachine, addon: Addon, hotRuns: number) {
    super(image, machine);
    this.name = hotRuns > 0 ? 'native' : 'interpreter';
    const flat = { memorySize: image.memorySize, upperStart: image.stack.start };
    this.native = new addon.NativeMachine(flat, this.memory, hotRuns, COUNTS);
    this.blocks = new SpuBlocks(this.program, machine, addon, this.native);
    this.native.connectDma({
      ...machine.dma,
      localStore: machine.localStore,
      mainStart: image.statics.start,
      mainEnd: image.statics.end,
      firstCause: Count.dmaWait,
    });
    this.overshoot = LONGEST_BLOCK * (1 + machine.branch.penalty + longestLatency(machine));
    this.reset();
  }

  runUntil(cycle: number): Stop {
    return this.blocks.runUntil(this, cycle);
  }

  runPast(cycle: number): Stop {
    return this.blocks.runPast(this, cycle);
  }

  readCell(index: number): number {
    return this.native.readCell(index);
  }

  writeCell(index: number, value: number): void {
    this.native.writeCell(index, value);
  }

  setBreakpoints(addresses: Iterable<number>): void {
    this.blocks.setBreakpoints(addresses);
  }

  override startProbe(): void {
    this.blocks.clear();
    super.startProbe();
    this.blocks.executed = this.executed;
    this.native.startProbe(false);
  }

  override drainProbe(): Float64Array {
    return this.blocks.drainProbe();
  }

  override executions(): Map<number, Executions> {
    const executions = super.executions();
    if (this.executed) this.blocks.addExecutions(executions);
    return executions;
  }

  override snapshot(): Snapshot {
    return { ...super.snapshot(), ...this.native.saveDma() };
  }

  override restore(snapshot: Snapshot): void {
    super.restore(snapshot);
    this.native.restoreDma(this.cycle, this.dma.save());
  }

  contextFor(stepping: boolean): Context {
    return { state: this.pipeline.save(), stepping };
  }

  follow(
    { block, completed, way, target, context }: Exit,
    cycle: number,
    address: number,
  ): Stop | boolean {
    const { pipeline } = this;
    const last = block.steps[completed - 1];
    pipeline.restore(
      this.blocks.contexts.at(context).state,
      way === 'wait' ? cycle - address : cycle,
    );
    if (way === 'serve') return this.serve(this.program.at((this.pc = target!)) as Step) ?? false;
    if (way === 'halt') return this.halted(last);
    if (way === 'wait') {
      pipeline.idleUntil(cycle);
      for (const register of last.destinations) pipeline.delay(register, last.latency);
      this.pc = last.address + INSTRUCTION_BYTES;
      return true;
    }
    const next = target ?? address;
    if (way !== 'onward' && !this.program.holds(next)) {
      return failure({ kind: 'jump', pc: (this.pc = last.address), address: next });
    }
    this.pc = next;
    return true;
  }

  refused(block: Outline, start: number, pc: number, address: number): Stop {
    this.pc = pc;
    const completed = block.steps.findIndex((step) => step.address === pc);
    const partial = this.blocks.replay({ block, completed, way: 'onward' }, this.executed);
    this.pipeline.restore(partial.save(), start + partial.now);
    partial.counts.forEach((count, index) => (this.pipeline.counts[index] += count));
    const step = block.steps[completed];
    if (dmaRequestOf(step) === undefined) return failure({ kind: 'store', pc, address });
    // What is wrong with a request never depends on the queue, so `serve` finds it too.
    const stop = this.serve(step);
    if (!stop) throw new Error('the addon refused a sound DMA request');
    return stop;
  }

  protected override catchUpDma(): void {
    this.native.catchUpDma(this.cycle);
  }

  protected override counts(): Float64Array {
    const all = new Float64Array(FIRST_TALLY + COUNTS);
    this.native.readCounts(all);
    this.native
      .dmaCounts()
      .forEach((count, index) => (all[FIRST_TALLY + DMA_COUNTS[index]] += count));
    return this.pipeline.counts.map((count, index) => count + all[FIRST_TALLY + index]);
  }
}
