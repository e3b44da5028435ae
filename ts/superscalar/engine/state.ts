// Everything that a run changes, apart from memory. It is all in typed arrays, which the addon
// shares, so either side can run the next instruction.

import type { Snapshot } from '../../engine/engine.js';
import { NONE, Tags } from '../../engine/memory/tags.js';
import { misfit } from '../../machine/snapshot.js';
import type { Image } from '../../image/image.js';
import type { CacheShape } from '../../machine/caches.js';
import { LONGEST_QUEUE, poolNames, superscalarEvents } from '../../machine/superscalar.js';
import { type SuperscalarMachine, superscalarStalls } from '../../machine/superscalar.js';
import { numbered } from '../../numbered.js';
import { unitNames } from '../isa/operation.js';
import { Cell, CELL_COUNT, INSTRUCTION_BYTES, Register, SAVED_CELLS } from '../isa/state.js';

/** native/superscalar/state.h numbers these in the same order. */
const scalarMeanings = {
  pc: "the next instruction's address",
  cycle: 'when the last instruction committed',
  heapEnd: 'the end of the writable heap',
  fetchAt: 'the earliest cycle for the next fetch',
  dispatchAt: 'the earliest cycle for the next dispatch',
  wasMispredicted: '1 if the last instruction was a wrong guess',
  instructions: 'how many have committed',
  accesses: 'how many of them were loads or stores',
  stores: 'how many were stores',
  addressesAt: 'when all stores so far have their addresses',
  returnTop: 'the next free entry of the return stack',
  uses: 'accesses to the caches, which give the order for LRU',
  interruptAt: "the cycle of the timer's interrupt, or 0",
  misses: 'lines that the first cache has asked for',
  busFreeAt: "when the memory's bus has no more transfers",
  gapStart: 'the start of an idle time before that',
  gapEnd: 'its end',
};

export const Scalar = numbered(scalarMeanings);
export const Stall = numbered(superscalarStalls);
export const Event = numbered(superscalarEvents);

/** The calendar's columns: these two, and then the pools. */
export const Resource = { slot: 0, port: 1, firstPool: 2 } as const;
export const RESOURCES = Resource.firstPool + poolNames.length;
/** Bookings that are further apart than this may share a row, and the earlier is then forgotten. */
export const CALENDAR_CYCLES = 2048;

/** A store in the queue. */
export const Store = { start: 0, end: 1, dataAt: 2, commitAt: 3, words: 4 } as const;
/** A bank of memory. */
export const Bank = { row: 0, commandAt: 1, idleAt: 2, words: 3 } as const;
/** The entry of `readyAt` that takes results which nothing reads. */
export const NO_RESULT = Cell.streams;

/** Far below where adding 1 to a double would change nothing. */
const LATEST_CYCLE = 2 ** 50;
const STACK_ALIGNMENT = 16;
const WEAKLY_NOT_TAKEN = 1;

export class CacheLevel extends Tags {
  /** When each slot's data is there. */
  readonly arrivals = new Float64Array(this.flags.length);

  constructor({ size, ways, line }: CacheShape) {
    super({ sets: size / ways / line, ways, line, hierarchical: false, transferCycles: 0 });
  }

  sections(name: string) {
    return {
      [`${name}.lines`]: this.addresses,
      [`${name}.uses`]: this.lastUse,
      [`${name}.dirty`]: this.flags,
      [`${name}.arrivals`]: this.arrivals,
    };
  }
}

type Section = Float64Array | Int32Array | Uint32Array | Uint8Array;

const countsFor = (names: object) => new Float64Array(Object.keys(names).length);

export class CoreState {
  readonly cells = new Int32Array(CELL_COUNT);
  readonly scalars = countsFor(Scalar);
  readonly stalls = countsFor(Stall);
  readonly events = countsFor(Event);
  readonly units = countsFor(unitNames);
  /** When each register's newest value can be used, by its first cell. */
  readonly readyAt = new Float64Array(NO_RESULT + 1);
  /** Rings, by the number of the instruction, the access or the store. */
  readonly dispatches = new Float64Array(LONGEST_QUEUE);
  readonly commits = new Float64Array(LONGEST_QUEUE);
  readonly accessCommits = new Float64Array(LONGEST_QUEUE);
  readonly stores = new Float64Array(LONGEST_QUEUE * Store.words);
  /** The cycle that each row of `bookings` stands for. */
  readonly bookedCycles = new Float64Array(CALENDAR_CYCLES);
  readonly bookings = new Uint8Array(CALENDAR_CYCLES * RESOURCES);
  readonly branchCounters: Uint8Array;
  /** For each entry, a branch's address and its target. */
  readonly branchTargets: Uint32Array;
  readonly returns: Uint32Array;
  readonly dcache: CacheLevel;
  readonly l2: CacheLevel;
  /** A ring of when the lines that missed arrive. */
  readonly misses: Float64Array;
  readonly banks: Float64Array;
  readonly integerSums: Uint8Array;
  readonly floatSums: Int32Array;

  constructor(
    private readonly image: Image,
    { branch, dcache, l2, memory, stream, latency }: SuperscalarMachine,
  ) {
    this.branchCounters = new Uint8Array(branch.counters).fill(WEAKLY_NOT_TAKEN);
    this.branchTargets = new Uint32Array(2 * branch.targets);
    this.returns = new Uint32Array(branch.returnStack);
    [this.dcache, this.l2] = [new CacheLevel(dcache), new CacheLevel(l2)];
    this.misses = new Float64Array(dcache.misses);
    this.banks = new Float64Array(memory.banks * Bank.words).fill(NONE);
    this.integerSums = new Uint8Array(3 * stream.width);
    this.floatSums = new Int32Array((stream.width / 4) * latency.floatAdd);
    this.scalars[Scalar.pc] = image.entry;
    this.scalars[Scalar.heapEnd] = image.heap.end;
    this.cells[Register.stackPointer] = image.stack.end - STACK_ALIGNMENT;
  }

  /** By the names that checkpoints store. */
  sections(): Record<string, Section> {
    const { scalars, stalls, events, units, dispatches, commits, accessCommits } = this;
    const { stores, bookedCycles, bookings, branchCounters, branchTargets, returns } = this;
    const { misses, banks, integerSums, floatSums } = this;
    return {
      cells: this.cells.subarray(0, SAVED_CELLS),
      readyAt: this.readyAt.subarray(0, NO_RESULT),
      ...{ scalars, stalls, events, units, dispatches, commits, accessCommits },
      ...{ stores, bookedCycles, bookings, branchCounters, branchTargets, returns },
      ...this.dcache.sections('dcache'),
      ...this.l2.sections('l2'),
      ...{ misses, banks, integerSums, floatSums },
    };
  }

  save(): Snapshot {
    const entries = Object.entries(this.sections());
    return Object.fromEntries(entries.map(([name, values]) => [name, Float64Array.from(values)]));
  }

  restore(snapshot: Snapshot): void {
    const sections = Object.entries(this.sections());
    for (const [name, section] of sections) {
      const values = snapshot[name] as Float64Array | undefined;
      if (values?.length === section.length && this.isValid(name, section, values)) continue;
      throw misfit(name);
    }
    for (const [name, section] of sections) section.set(snapshot[name]);
  }

  private isValid(name: string, section: Section, values: Float64Array): boolean {
    const isSigned = section instanceof Int32Array;
    const least = isSigned ? -(2 ** 31) : name === 'scalars' ? 0 : NONE;
    const greatest = name.endsWith('.dirty') ? 1 : LATEST_CYCLE;
    if (!values.every((value) => Number.isInteger(value) && value >= least && value <= greatest)) {
      return false;
    }
    if (name === 'cells' || name === 'readyAt') return values[Register.zero] === 0;
    if (name !== 'scalars') return true;
    const [pc, heapEnd] = [values[Scalar.pc], values[Scalar.heapEnd]];
    return pc % INSTRUCTION_BYTES === 0 && pc < 2 ** 32 && heapEnd <= this.image.heapLimit;
  }
}
