import type { Addon } from '../../engine/blocks/native-machine.js';
import type { EngineName, Stop } from '../../engine/engine.js';
import type { ProbeOptions } from '../../engine/probe.js';
import type { Image } from '../../image/image.js';
import type { SuperscalarMachine } from '../../machine/superscalar.js';
import { INSTRUCTION_BYTES } from '../isa/state.js';
import { capacitiesOf } from './calendar.js';
import { lower } from './lower.js';
import { Flow, isCode, stepAt } from './program.js';
import { SuperscalarEngine } from './reference-engine.js';

/** native/addon.cc is the other side. */
interface NativeCore {
  define(pc: number, words: Int32Array): void;
  /** Stops at the limit, or before an instruction that it cannot run. */
  run(limit: number): void;
  watch(runs: Float64Array, log: Float64Array): void;
}

interface CoreAddon extends Addon {
  readonly inPlaceNames: readonly string[];
  readonly NativeCore: new (settings: object, arrays: object) => NativeCore;
}

/**
 * The addon runs ordinary instructions whose accesses hit. The rest are rare or long, and go to the
 * reference engine, which works on the same arrays: misses, streams, services and faults.
 */
export class SuperscalarAddonEngine extends SuperscalarEngine {
  private readonly core: NativeCore;
  private readonly numbers: ReadonlyMap<string, number>;
  /** By instruction: 1 once the addon has been told of it, or it has proved to be none of its. */
  private readonly seen: Uint8Array;

  constructor(
    override readonly name: EngineName,
    image: Image,
    machine: SuperscalarMachine,
    addon: Addon,
  ) {
    super(image, machine);
    const { microNames, inPlaceNames, NativeCore } = addon as CoreAddon;
    this.numbers = new Map([...microNames, ...inPlaceNames].map((each, index) => [each, index]));
    this.seen = new Uint8Array(Math.floor(image.text.bytes.length / INSTRUCTION_BYTES));
    const settings = {
      ...machine.issue,
      penalty: machine.branch.penalty,
      capacities: Int32Array.from(capacitiesOf(machine)),
      ...this.state.dcache.geometry,
      latency: machine.dcache.latency,
      textStart: image.text.address,
      instructions: this.seen.length,
      heapStart: image.heap.start,
      upperStart: image.stack.start,
      upperEnd: image.statics.end,
    };
    const { cells, readyAt } = this.state;
    const arrays = { ...this.state.sections(), cells, readyAt, memory: this.memory };
    this.core = new NativeCore(settings, arrays);
  }

  override startProbe(options?: ProbeOptions): void {
    super.startProbe(options);
    this.core.watch(this.pipeline.probe!.runs, this.pipeline.probe!.shared);
  }

  protected override advance(limit: number): Stop | undefined {
    const { probe } = this.pipeline;
    if (this.breakpoints.size > 0 || probe?.logsAccesses) return super.advance(limit);
    probe?.makeRoom();
    this.core.run(limit);
    if (this.cycle >= limit || this.defineFrom(this.pc)) return undefined;
    return super.advance(limit);
  }

  /** Tells the addon of new instructions, up to a jump. Gives whether there were any. */
  private defineFrom(first: number): boolean {
    const { image, seen } = this;
    let pc = first;
    for (; isCode(image, pc); pc += INSTRUCTION_BYTES) {
      const index = (pc - image.text.address) / INSTRUCTION_BYTES;
      if (seen[index]) break;
      seen[index] = 1;
      const step = stepAt(image, this.machine, pc);
      if (typeof step === 'string' || !step.effects) break;
      this.core.define(pc, lower(step, step.effects, this.numbers));
      if (step.flow !== Flow.onward) return true;
    }
    return pc > first;
  }
}
