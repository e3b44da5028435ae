// What the addon exports. native/addon.cc is the other side.

import type { BurstPlayer } from '../../chip/media/plans.js';
import { eventNames, stallCauses } from '../../machine/trimedia-counters.js';
import type { Snapshot } from '../engine.js';
import type { MemorySettings } from '../memory/settings.js';

/** The fields of a run's outcome. */
export const Outcome = {
  /** The exit that was taken; for a refused store or transfer, -1 less the number of its block. */
  exit: 0,
  cycle: 1,
  /** Where a computed jump led, or where the refused store tried to write. */
  address: 2,
  /** The instruction of the refused store. */
  pc: 3,
} as const;

/** A memory without caches, in which stores below `upperStart` are refused. */
export type FlatMemory = Pick<MemorySettings, 'memorySize' | 'upperStart'>;

export interface DmaSettings {
  readonly queue: number;
  readonly bandwidth: number;
  readonly latency: number;
  readonly localStore: number;
  readonly mainStart: number;
  readonly mainEnd: number;
  /** The probe's number for a wait for a transfer. That of a wait for room follows it. */
  readonly firstCause: number;
}

export const NO_ROOM = -1;
export const NO_EXIT = -1;

/** Where `readCounts` puts the events and the tallies. */
export const FIRST_EVENT = Object.keys(stallCauses).length;
export const FIRST_TALLY = FIRST_EVENT + Object.keys(eventNames).length;

/** Cells, the memory system and blocks. It knows nothing of any instruction set. */
export interface NativeMachine extends BurstPlayer {
  /** Blocks and their exits are numbered in order from 0. Each exit adds its row of `tallies`. */
  addBlock(steps: Int32Array, tallies: Int32Array): number;
  link(exit: number, target: number, block: number): void;
  /** Runs from block to linked block, until an exit has no link or is at or past the limit. */
  run(block: number, limit: number, outcome: Float64Array): void;
  /** Forgets every block. */
  clear(): void;

  readCell(index: number): number;
  writeCell(index: number, value: number): void;
  setHeapEnd(end: number): void;
  hostWrote(address: number, length: number): void;
  /** The addon holds `serve` weakly, since it leads back to the addon's owner. */
  connectChip(signals: Float64Array, serve: () => void): void;
  /** Brings the chip up to the present cycle, if it has asked for that. */
  wakeChip(): void;
  connectDma(settings: DmaSettings): void;
  /** Sets the clock, which a flat memory's owner may run on, and ends the transfers that are due. */
  catchUpDma(cycle: number): void;
  /** The cycles of the two kinds of wait, the transfers and their bytes. */
  dmaCounts(): Float64Array;
  saveDma(): Snapshot;
  restoreDma(cycle: number, saved: Snapshot): void;
  setClock(uncountedStalls: number, countsStalls: boolean): void;
  uncountedStalls(): number;

  /** Writes the stalls, the events and the tallies, one after another. */
  readCounts(counts: Float64Array): void;
  exitCounts(): Float64Array;
  startProbe(accesses: boolean): void;
  /** Gives the length of the log. It is moved to `buffer` only if it fits. */
  drainProbe(buffer: Float64Array): number;
  /** The memory system's sections of a snapshot. Restoring them zeroes the tallies. */
  save(): Snapshot;
  restore(snapshot: Snapshot): void;
}

export interface Addon {
  readonly microNames: readonly string[];
  readonly canTranslate: boolean;
  /** A block is translated when it has run `hotRuns` times; never, if that is 0. */
  readonly NativeMachine: new (
    settings: MemorySettings | FlatMemory,
    memory: Uint8Array,
    hotRuns: number,
    tallyCount: number,
  ) => NativeMachine;
}
