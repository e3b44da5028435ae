import type { Chip } from '../chip/chip.js';
import type { Image } from '../image/image.js';
import type { AnyMachine } from '../machine/family.js';
import type { Counters } from './counters.js';
import type { Executions, ProbeOptions } from './probe.js';
import type { Snapshot } from '../machine/snapshot.js';

export type { Snapshot };

export const engineNames = ['native', 'interpreter', 'ts'] as const;
export type EngineName = (typeof engineNames)[number];

export type Fault =
  /** `address` is where the store or the jump tried to go. */
  | { readonly kind: 'store' | 'jump'; readonly pc: number; readonly address: number }
  /** `halt` is a program's own stop, or its misuse of a device. */
  | { readonly kind: 'illegal' | 'halt'; readonly pc: number; readonly problem: string };

/** Why `run` returned. After a fault the engine cannot go on, but its counters can be read. */
export type Stop =
  | { readonly reason: 'limit' }
  /** The instruction at `pc` is complete, and asked for `image.hostCalls[service]`. */
  | { readonly reason: 'host'; readonly service: number; readonly pc: number }
  | { readonly reason: 'fault'; readonly fault: Fault };

export const failure = (fault: Fault): Stop => ({ reason: 'fault', fault });

/** A machine with a program loaded. The three engines differ only in speed. */
export interface Engine {
  readonly name: EngineName;
  readonly image: Image;
  readonly machine: AnyMachine;
  /** Guest memory, indexed by address. Call `hostWrote` after changing it. */
  readonly memory: Uint8Array;
  /** The interrupt controller, the timers and the media units, if the family has them. */
  readonly chip?: Chip;
  /** Cycles since reset. */
  readonly cycle: number;
  /** The address of the next instruction. */
  readonly pc: number;

  /** Runs to the first instruction boundary at or after `cycle`, unless something stops it. */
  runUntil(cycle: number): Stop;
  /** Like `runUntil`, but may run a little further, which is much cheaper. For time slices. */
  runPast(cycle: number): Stop;
  /** The most cycles by which `runPast` goes further. */
  readonly overshoot: number;

  /** A register, or one of the `SpecialCell`s, as a signed word. */
  readCell(index: number): number;
  writeCell(index: number, value: number): void;
  /** Tells the data cache that these bytes changed in both it and main memory. */
  hostWrote(address: number, length: number): void;
  /** The end of the writable heap, a page boundary that only moves up. */
  heapEnd: number;

  /** Runs end early, as at a limit, when they reach one of these instructions. */
  setBreakpoints(addresses: Iterable<number>): void;

  /** Starts to log events. The log grows until `drainProbe`, so call that after each slice. */
  startProbe(options?: ProbeOptions): void;
  /** The next call may overwrite the records. */
  drainProbe(): Float64Array;
  /** By address, for each instruction that has run since `startProbe`. */
  executions(): Map<number, Executions>;

  counters(): Counters;
  snapshot(): Snapshot;
  restore(snapshot: Snapshot): void;
}
