// What the SPU's engines share: its timing, the channels, stops, counters and snapshots. They differ
// in where the cells are, and in how they run ordinary instructions.

import type { Counters } from '../../engine/counters.js';
import {
  failure,
  type Engine,
  type EngineName,
  type Snapshot,
  type Stop,
} from '../../engine/engine.js';
import { type Executions, ProbeKind } from '../../engine/probe.js';
import { initialMemory } from '../../engine/reset.js';
import { records } from '../../engine/snapshot.js';
import { misfit } from '../../machine/snapshot.js';
import type { Image } from '../../image/image.js';
import type { SpuMachine } from '../../machine/spu.js';
import { TOP_WORD } from '../../micro/quads.js';
import { INSTRUCTION_BYTES, Register, REGISTER_COUNT } from '../isa/operation.js';
import { CELL_COUNT, Channel, latchCell, registerCell, UPDATE_REQUESTED } from './channels.js';
import { Dma } from './dma.js';
import { Count, countersOf, COUNTS, IDLE, Pipeline } from './pipeline.js';
import { SpuProgram, type Step } from './program.js';

/** IBM's libraries stop with these codes to exit, and to ask the host for a service. */
export const StopCode = { exit: 0x2000, service: 0x2100 } as const;
/** The linker gives `wasi.proc_exit` this number. */
const EXIT_SERVICE = 0;
/** Assumed: an 80 MHz time base under a 3.2 GHz clock. */
const CYCLES_PER_TICK = 40;
const TAGS = Array.from({ length: 32 }, (_, tag) => tag);
const TagUpdate = { now: 0, any: 1, all: 2 } as const;
/** The stack starts with room for a back chain and a saved link. */
const FIRST_FRAME = 32;
/** The costs that `executions` gives. Waits for DMA are logged as they happen. */
const STATIC_COSTS = ['dependence', 'branchMiss', 'hintWait', 'paired'] as const;

/** Charges an instruction with what `counts` gained over `before`, this many times. */
export function countExecution(
  executions: Map<number, Executions>,
  address: number,
  [before, counts]: Float64Array[],
  times = 1,
): void {
  const entry = executions.get(address) ?? { count: 0, chunkStalls: 0 };
  executions.set(address, entry);
  entry.count += times;
  for (const name of STATIC_COSTS) {
    const amount = (counts[Count[name]] - before[Count[name]]) * times;
    if (amount > 0) (entry.costs ??= {})[name] = (entry.costs[name] ?? 0) + amount;
  }
}

export abstract class SpuEngine implements Engine {
  abstract readonly name: EngineName;
  abstract readonly overshoot: number;
  readonly memory: Uint8Array;
  heapEnd = 0;
  pc: number;
  protected readonly program: SpuProgram;
  protected readonly pipeline: Pipeline;
  /** Set while the probe is on. */
  protected executed: Map<number, Executions> | undefined;
  protected readonly dma: Dma;
  private readonly probeRecords: number[] = [];
  /** The decrementer's value at cycle 0. */
  private decrementer = 0;

  constructor(
    readonly image: Image,
    readonly machine: SpuMachine,
  ) {
    this.memory = initialMemory(image, { memory: { size: image.memorySize } });
    this.pc = image.entry;
    this.program = new SpuProgram(image, machine);
    this.pipeline = new Pipeline(machine);
    this.dma = new Dma(image, machine, this.memory);
  }

  abstract runUntil(cycle: number): Stop;
  abstract runPast(cycle: number): Stop;
  abstract readCell(index: number): number;
  abstract writeCell(index: number, value: number): void;
  abstract setBreakpoints(addresses: Iterable<number>): void;

  get cycle(): number {
    return this.pipeline.now;
  }

  /** There is no cache to tell. */
  hostWrote(): void {}

  startProbe(): void {
    this.executed = new Map();
  }

  drainProbe(): Float64Array {
    return Float64Array.from(this.probeRecords.splice(0));
  }

  executions(): Map<number, Executions> {
    return structuredClone(this.executed ?? new Map<number, Executions>());
  }

  counters(): Counters {
    return countersOf(this.cycle, this.counts());
  }

  snapshot(): Snapshot {
    return {
      core: Float64Array.of(this.pc, this.cycle, this.decrementer),
      cells: Float64Array.from({ length: CELL_COUNT }, (_, index) => this.readCell(index)),
      pipeline: Float64Array.from(this.pipeline.save()),
      counts: this.counts(),
      ...this.dma.save(),
    };
  }

  restore(snapshot: Snapshot): void {
    const section = (name: string, isValid: (values: Float64Array) => boolean = () => true) => {
      const values = snapshot[name] as Float64Array | undefined;
      if (values?.every(Number.isSafeInteger) && isValid(values)) return values;
      throw misfit(name);
    };
    const [pc, cycle, decrementer] = section(
      'core',
      (core) =>
        core.length === 3 && core[0] >= 0 && core[0] % INSTRUCTION_BYTES === 0 && core[1] >= 0,
    );
    const cells = section('cells', ({ length }) => length === CELL_COUNT);
    const counts = section('counts', ({ length }) => length === COUNTS);
    const state = section(
      'pipeline',
      (values) =>
        values.length >= IDLE.length &&
        values.length % 2 === 0 &&
        values.every((value, index) => index === 1 || (value >= -1 && value < 200)) &&
        records(values.subarray(IDLE.length), 2).every(([register]) => register < REGISTER_COUNT),
    );
    section('moves', (moves) => this.dma.restore(section('commands'), moves));

    [this.pc, this.decrementer] = [pc, decrementer];
    cells.forEach((value, index) => this.writeCell(index, value));
    this.pipeline.restore([...state], cycle);
    const present = this.counts();
    counts.forEach((count, index) => (this.pipeline.counts[index] += count - present[index]));
  }

  /** Call it once the cells exist. */
  protected reset(): void {
    this.writeRegister(Register.stackPointer, this.machine.localStore - FIRST_FRAME);
  }

  protected counts(): Float64Array {
    return this.pipeline.counts.slice();
  }

  protected catchUpDma(): void {
    this.dma.catchUp(this.cycle);
  }

  protected halted({ address, instruction }: Step): Stop {
    return failure({
      kind: 'halt',
      pc: (this.pc = address),
      problem: `halted by ${instruction.operation.name}`,
    });
  }

  /** Runs a stop or a channel instruction. */
  protected serve(step: Step): Stop | undefined {
    const before = this.executed && this.pipeline.counts.slice();
    this.pipeline.issue(step);
    if (before) countExecution(this.executed!, step.address, [before, this.pipeline.counts]);
    this.catchUpDma();
    const outcome = step.service === 'stop' ? this.stop(step.number) : this.useChannel(step);
    if (typeof outcome === 'string')
      return failure({ kind: 'halt', pc: step.address, problem: outcome });
    this.pc += INSTRUCTION_BYTES;
    return outcome === undefined
      ? undefined
      : { reason: 'host', service: outcome, pc: step.address };
  }

  /** Gives a host service's number, or a problem. */
  private stop(code: number): number | string {
    if (code >> 8 === StopCode.service >> 8) return code - StopCode.service;
    if (code === 0) return 'stop 0, as after a call through a null pointer';
    if (code >> 8 !== StopCode.exit >> 8) return `stop 0x${code.toString(16)}`;
    this.writeRegister(Register.firstArgument, code - StopCode.exit);
    return EXIT_SERVICE;
  }

  private useChannel({
    service,
    number: channel,
    sources,
    destinations,
  }: Step): string | undefined {
    if (service === 'write') {
      const value = this.readCell(registerCell(sources[0]) + TOP_WORD);
      if (channel === Channel.MFC_Cmd) return this.startTransfer(value & 0xffff);
      this.decrementer = (value + this.ticks()) | 0;
      return undefined;
    }
    const answer = service === 'count' ? this.countOf(channel) : this.read(channel);
    if (typeof answer === 'string') return answer;
    this.writeRegister(destinations[0], answer);
    this.pipeline.delay(destinations[0], this.machine.latency.channel);
    return undefined;
  }

  private countOf(channel: number): number {
    if (channel === Channel.MFC_Cmd) return this.dma.room;
    return channel === Channel.MFC_RdTagStat ? +(this.statusReadyAt() <= this.cycle) : 1;
  }

  private read(channel: number): number | string {
    const mask = this.latched(Channel.MFC_WrTagMask);
    if (channel === Channel.SPU_RdDec) return this.decrementer - this.ticks();
    if (channel === Channel.MFC_RdTagMask) return mask;
    const ready = this.statusReadyAt(mask);
    if (ready === Infinity) {
      return 'rdch $MFC_RdTagStat would wait for ever. It needs a request in $MFC_WrTagUpdate that can be met';
    }
    this.waitForDma(ready, Count.dmaWait);
    this.writeCell(latchCell(Channel.MFC_WrTagUpdate) + TOP_WORD, 0);
    return mask & ~this.dma.busyTags;
  }

  private statusReadyAt(mask = this.latched(Channel.MFC_WrTagMask)): number {
    const update = this.latched(Channel.MFC_WrTagUpdate) ^ UPDATE_REQUESTED;
    if (update === TagUpdate.all) return this.dma.idleAt(mask);
    if (update !== TagUpdate.any) return update === TagUpdate.now ? 0 : Infinity;
    const tags = TAGS.filter((tag) => (mask >> tag) & 1);
    return Math.min(...tags.map((tag) => this.dma.idleAt(1 << tag)));
  }

  private startTransfer(command: number): string | undefined {
    if (this.latched(Channel.MFC_EAH) !== 0)
      return 'DMA with $MFC_EAH set, which is beyond main memory';
    const tag = this.latched(Channel.MFC_TagID) & 31;
    const moves = this.dma.plan({
      command,
      local: this.latched(Channel.MFC_LSA) & (this.machine.localStore - 1),
      effective: this.latched(Channel.MFC_EAL),
      size: this.latched(Channel.MFC_Size) & 0xffff,
    });
    if (typeof moves === 'string') return moves;
    this.waitForDma(this.dma.roomAt, Count.dmaQueueFull);
    this.dma.start(moves, tag, this.cycle);
    this.pipeline.counts[Count.dmaTransfers] += moves.length;
    for (const [, , size] of moves) this.pipeline.counts[Count.dmaBytes] += size;
    return undefined;
  }

  private waitForDma(end: number, cause: number): void {
    const { cycle, pc } = this;
    if (this.executed && end > cycle)
      this.probeRecords.push(ProbeKind.stall, cycle, pc, cause, end - cycle);
    this.pipeline.waitUntil(end, cause);
    this.dma.catchUp(this.cycle);
  }

  private ticks(): number {
    return Math.floor(this.cycle / CYCLES_PER_TICK) % 2 ** 32;
  }

  private latched(channel: number): number {
    return this.readCell(latchCell(channel) + TOP_WORD) >>> 0;
  }

  private writeRegister(register: number, value: number): void {
    for (let word = 0; word < 4; word++)
      this.writeCell(registerCell(register) + word, word === TOP_WORD ? value | 0 : 0);
  }
}
