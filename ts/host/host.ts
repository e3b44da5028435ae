// The services that a program asks for with `hostcall`. They take no cycles.

import type { Engine } from '../engine/engine.js';
import { suggestion } from '../text.js';
import type { HostListener, WasiContext } from './context.js';
import { Descriptors } from './descriptors.js';
import { GuestMemory } from './guest-memory.js';
import { Sandbox } from './sandbox.js';
import { type InputSource, StandardInput } from './standard-input.js';
import type { HostState } from './state.js';
import { Errno, errnoOf, LONG_ARGUMENTS, type WasiCalls, WasiError } from './wasi-abi.js';
import { descriptorCalls } from './wasi-descriptors.js';
import { pathCalls } from './wasi-paths.js';
import { processCalls } from './wasi-process.js';

const WASM_PAGE = 65536;
const LONGEST_REGION_NAME = 200;

const TRAPS = {
  unreachable: 'abort, or code that should be unreachable',
  divideByZero: 'integer division by zero',
  integerOverflow: 'integer overflow in a division or a conversion',
  invalidConversion: 'conversion of NaN to an integer',
  indirectCall: 'call through a null or mistyped function pointer',
  outOfBounds: 'memory or table access out of bounds',
  stackOverflow: 'stack overflow',
} as const;

export type TrapKind = keyof typeof TRAPS;

/** How a service ended the program. */
export type Ending =
  | { readonly exitCode: number }
  | { readonly trap: TrapKind | 'hostCall'; readonly problem: string };

/** Where a host call's words are, as cells. */
export interface CallingConvention {
  readonly arguments: readonly number[];
  readonly stackPointer: number;
  /** Any further arguments are on the stack, after this many words. */
  readonly reservedWords: number;
  readonly result: number;
}

type Service = () => Ending | void;

export class Host {
  readonly input: StandardInput;
  readonly descriptors: Descriptors;
  readonly sandbox: Sandbox;
  private readonly memory: GuestMemory;
  private readonly services: Map<string, Service>;

  constructor(
    private readonly engine: Engine,
    private readonly calling: CallingConvention,
    readonly state: HostState,
    input: InputSource,
    private readonly listener: HostListener,
  ) {
    this.input = new StandardInput(input, state.inputBytes);
    this.descriptors = new Descriptors(state.descriptors);
    this.memory = new GuestMemory(engine);
    this.sandbox = new Sandbox(state, (path) =>
      listener.notice(`The program was refused ${path}, which is outside its folders. See --dir.`),
    );
    const context: WasiContext = {
      state,
      listener,
      memory: this.memory,
      descriptors: this.descriptors,
      sandbox: this.sandbox,
      input: this.input,
      runningNanoseconds: () =>
        (BigInt(engine.cycle) * 10n ** 9n) / BigInt(Math.round(engine.machine.clock * 1e6)),
    };
    const calls = { ...processCalls(context), ...descriptorCalls(context), ...pathCalls(context) };
    this.services = new Map<string, Service>([
      ...Object.keys(calls).map((name) => [`wasi.${name}`, () => this.wasi(calls, name)] as const),
      ...Object.entries(TRAPS).map(
        ([trap, problem]) => [`trap.${trap}`, () => ({ trap: trap as TrapKind, problem })] as const,
      ),
      ['wasi.proc_exit', () => ({ exitCode: this.word(0) | 0 })],
      ['wasi.proc_raise', () => ({ trap: 'unreachable', problem: `signal ${this.word(0)}` })],
      ['memory.size', () => this.answer(engine.heapEnd / WASM_PAGE)],
      ['memory.grow', () => this.answer(this.growHeap(this.word(0)))],
      ['pelsim.region_begin', () => this.region('begin')],
      ['pelsim.region_end', () => this.region('end')],
    ]);
  }

  /** Runs the image's service of this number. It can throw `InputNeeded`. */
  serve(number: number): Ending | void {
    const name = this.engine.image.hostCalls.at(number);
    const service = this.services.get(name ?? '');
    if (service) return service();
    const hint = name
      ? suggestion(name, [...this.services.keys()]).replace(/^ D(.*)/, ' (d$1)')
      : '';
    return { trap: 'hostCall', problem: `call of unknown host service ${name ?? number}${hint}` };
  }

  /** A word of the arguments. */
  private word(index: number): number {
    const { engine, calling } = this;
    if (index < calling.arguments.length) return engine.readCell(calling.arguments[index]) >>> 0;
    const place = calling.reservedWords + index - calling.arguments.length;
    return this.memory.read((engine.readCell(calling.stackPointer) >>> 0) + 4 * place, 4);
  }

  private answer(value: number): void {
    this.engine.writeCell(this.calling.result, value);
  }

  private wasi(calls: WasiCalls, name: string): void {
    const longs = LONG_ARGUMENTS[name] ?? [];
    try {
      let next = 0;
      const values = Array.from({ length: calls[name].length }, (_, position) => {
        const low = this.word(next++);
        return longs.includes(position) ? low + (this.word(next++) | 0) * 2 ** 32 : low;
      });
      calls[name](...values);
      this.answer(Errno.SUCCESS);
    } catch (error) {
      this.answer(errnoOf(error));
    }
  }

  private growHeap(pages: number): number {
    const { heapEnd, image } = this.engine;
    if (heapEnd + pages * WASM_PAGE > image.heapLimit) {
      const limit = Math.floor(image.heapLimit / 2 ** 20);
      this.listener.notice(`The program asked for more than its ${limit} MB. See memory.size.`);
      return -1;
    }
    this.engine.heapEnd = heapEnd + pages * WASM_PAGE;
    return heapEnd / WASM_PAGE;
  }

  private region(edge: 'begin' | 'end'): Ending | void {
    try {
      this.listener.region(edge, this.memory.terminatedText(this.word(0), LONGEST_REGION_NAME));
    } catch (error) {
      if (!(error instanceof WasiError)) throw error;
      return { trap: 'outOfBounds', problem: "a region's name is outside memory" };
    }
  }
}
