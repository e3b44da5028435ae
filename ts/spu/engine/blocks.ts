// Forms the SPU's blocks. A block's context is the pipeline's state at its start, so every stall in
// it is known. A wait for DMA is a way out of it. A stop, or a channel instruction that has
// nothing to do with DMA, is an empty block that leaves the engine to run it.

import { BlockTable, type Formed } from '../../engine/blocks/block-table.js';
import { CodeWriter, DmaRequest, type Operand, StepKind } from '../../engine/blocks/code.js';
import type { Addon, NativeMachine } from '../../engine/blocks/native-machine.js';
import { QuadWriter } from '../../engine/blocks/quad-writer.js';
import type { Executions } from '../../engine/probe.js';
import type { SpuCore } from '../../machine/spu.js';
import { each, quadAt } from '../../micro/quads.js';
import { INSTRUCTION_BYTES } from '../isa/operation.js';
import { Channel, HINT_TARGET_CELL, latchCell, latches, registerCell } from './channels.js';
import { Pipeline, type PipelineState, type Way } from './pipeline.js';
import { isServed, type SpuProgram, type Step } from './program.js';
import { countExecution } from './spu-engine.js';

export const LONGEST_BLOCK = 128;

export interface Context {
  readonly state: PipelineState;
  /** Whether blocks are one instruction long, so that a run can stop anywhere. */
  readonly stepping: boolean;
  /** The instruction that has waited. Its exit is linked by the length of the wait. */
  readonly waitedAt?: number;
}

export interface Outline {
  readonly context: Context;
  readonly steps: Step[];
}

export interface Exit {
  readonly block: Outline;
  /** How many of the block's instructions are complete, and how the last of them went. */
  readonly completed: number;
  readonly way: Way | 'halt' | 'wait' | 'serve';
  /** Nothing for a target that is computed. */
  readonly target: number | undefined;
  readonly context: number;
}

/** What a channel instruction asks of the addon's DMA, if anything. */
export function dmaRequestOf({ service, number: channel }: Step): number | undefined {
  if (service === 'stop' || service === 'halt' || service === undefined) return undefined;
  const isCount = service === 'count';
  if (channel === Channel.MFC_Cmd) return isCount ? DmaRequest.countRoom : DmaRequest.start;
  if (channel !== Channel.MFC_RdTagStat) return undefined;
  return isCount ? DmaRequest.countStatus : DmaRequest.awaitStatus;
}

/** After a wait of this many cycles, nothing is in flight. */
export const longestLatency = ({ branch, latency }: SpuCore): number =>
  Math.max(branch.hintLatency, ...Object.values(latency));

export class SpuBlocks extends BlockTable<Context, Outline, Exit> {
  /** Takes the executions of blocks that are dropped, while the probe is on. */
  executed: Map<number, Executions> | undefined;

  constructor(
    private readonly program: SpuProgram,
    private readonly core: SpuCore,
    addon: Addon,
    native: NativeMachine,
  ) {
    super(
      addon,
      native,
      ({ state, stepping, waitedAt }) => `${+stepping} ${waitedAt} ${state.join()}`,
    );
  }

  /** The timing of a block's first instructions. Each is charged to `executions` this many times. */
  replay(
    { block, completed, way }: Pick<Exit, 'block' | 'completed' | 'way'>,
    executions?: Map<number, Executions>,
    times = 1,
  ): Pipeline {
    const pipeline = new Pipeline(this.core, block.context.state);
    for (const [position, step] of block.steps.slice(0, completed).entries()) {
      const before = executions && pipeline.counts.slice();
      pipeline.issue(step);
      const isTaken = position === completed - 1 && (way === 'hinted' || way === 'taken');
      if (step.jump !== undefined) pipeline.resolve(isTaken ? way : 'onward');
      if (before) countExecution(executions, step.address, [before, pipeline.counts], times);
    }
    return pipeline;
  }

  addExecutions(executions: Map<number, Executions>): void {
    this.native.exitCounts().forEach((count, exit) => {
      if (count > 0) this.replay(this.exits[exit], executions, count);
    });
  }

  override clear(): void {
    if (this.executed) this.addExecutions(this.executed);
    super.clear();
  }

  protected form(pc: number, context: Context): Formed<Outline, Exit> | string {
    const first = this.program.at(pc);
    if (typeof first === 'string') return first;
    const block: Outline = { context, steps: [] };
    const code = new CodeWriter(this);
    const quads = new QuadWriter(code, this);
    const exits: Exit[] = [];
    const tallies: number[] = [];
    const pipeline = new Pipeline(this.core, context.state);

    const leave = (way: Exit['way'], guard: Operand, target: Operand) => {
      const completed = block.steps.length;
      const after = this.replay({ block, completed, way });
      const waitedAt = way === 'wait' ? code.pc : undefined;
      const next = this.contexts.numberOf({
        state: after.save(),
        stepping: context.stepping,
        waitedAt,
      });
      code.time = after.now;
      code.step(StepKind.exit, { a: target, guard, detail: next });
      exits.push({
        block,
        completed,
        way,
        target: typeof target === 'number' ? target : undefined,
        context: next,
      });
      tallies.push(...after.counts);
    };

    for (let address = pc; ; address += INSTRUCTION_BYTES) {
      const step = this.program.at(address);
      const isFull = block.steps.length === (context.stepping ? 1 : LONGEST_BLOCK);
      if (
        typeof step === 'string' ||
        (isServed(step) && dmaRequestOf(step) === undefined) ||
        isFull ||
        (address !== pc && this.breakpoints.has(address))
      ) {
        leave(address === pc ? 'serve' : 'onward', 1, address);
        break;
      }
      const { writes, store, jump, condition = 1 } = step;
      block.steps.push(step);
      pipeline.issue(step);
      code.pc = address;
      quads.startInstruction();
      // A branch may link to the register that it reads.
      const [guard, target] = [quads.topWord(condition), quads.topWord(jump ?? address)];
      if (store) quads.store(store.place, store.value);
      quads.write(writes);
      if (step.service === 'halt') leave('halt', guard, address);
      const request = dmaRequestOf(step);
      if (request !== undefined) {
        const command = request === DmaRequest.start ? quadAt(registerCell(step.sources[0])) : 0;
        code.time = pipeline.now;
        const { answer, waited, hasWaited } = quads.dma(
          request,
          command,
          latchCell(latches[0]),
          longestLatency(this.core),
        );
        quads.write(step.destinations.map((register) => [registerCell(register), answer]));
        leave('wait', hasWaited, waited);
      }
      if (jump === undefined) continue;

      if (pipeline.isHinted) {
        const matches = each('eq.s32', jump, quadAt(HINT_TARGET_CELL));
        leave(
          'hinted',
          quads.topWord(condition === 1 ? matches : each('and', matches, condition)),
          target,
        );
      }
      leave('taken', guard, target);
      if (condition === 1) break;
      pipeline.resolve('onward');
    }
    return {
      outline: block,
      steps: new Int32Array(code.words),
      exits,
      tallies: Int32Array.from(tallies),
    };
  }
}
