// The layout of a snapshot. Checkpoints store it, so sections and their fields only ever grow.
//
//   core             pc, its format, 1 if it pays a fetch-chunk stall, stalls that CCCOUNT missed
//   cells            the registers and special cells, signed
//   writes           for each result in flight: instructions to go, cell, merge, value
//   jumps            for each taken jump in flight: instructions to go, target, 1 if interruptible
//   units            operations issued, in the order of `unitClasses`
//   time             the cycle, the end of the heap, when the copy-back unit is free
//   stalls, events   in the order of `stallCauses` and `eventNames`
//   icache, dcache   for each way of each set: address or -1, cycle of last use, `LineFlag`s
//   missingBytes     for each byte of the data cache, four to a word: 1 if it is not valid
//   underlyingBytes  likewise: what main memory holds under a dirty line
//   writeBuffer      each bank's booked cycles as bits; then word address and cycle of each store
//   prefetch         the regions, when the next line arrives, then the queue of cache slots
//   sdram            when it is free, its idle gap's start and end, the posted cycles, open rows
//   devices          the lock and freeze registers
//   interrupts       as ts/chip/interrupt-controller.ts lays them out
//   timers           for each: modulus, control, a count and the cycle at which it had that
//   media.*          the media units' fields, by name

import { unitClasses } from '../isa/operation.js';
import type { Merge } from '../micro/effects.js';
import { eventNames, stallCauses } from '../machine/trimedia-counters.js';
import { type Counters } from './counters.js';
import type { Snapshot } from './engine.js';
import { named } from '../numbered.js';

export const merges: readonly Merge[] = ['move', 'or', 'andNot'];

export interface WriteInFlight {
  /** Instructions that still run before it lands, at least 1. */
  readonly remaining: number;
  readonly cell: number;
  readonly merge: Merge;
  readonly value: number;
}

export interface JumpInFlight {
  readonly remaining: number;
  readonly target: number;
  readonly interruptible: boolean;
}

/** The core between two instructions. What lands first comes first, then what issued first. */
export interface CoreState {
  readonly pc: number;
  readonly format: number;
  readonly chunkStall: boolean;
  readonly uncountedStalls: number;
  readonly cells: Int32Array;
  readonly writes: readonly WriteInFlight[];
  readonly jumps: readonly JumpInFlight[];
  readonly units: Float64Array;
}

export function saveCore(core: CoreState): Snapshot {
  const writes = core.writes.flatMap(({ remaining, cell, merge, value }) => [
    remaining,
    cell,
    merges.indexOf(merge),
    value,
  ]);
  return {
    core: Float64Array.of(core.pc, core.format, +core.chunkStall, core.uncountedStalls),
    cells: Float64Array.from(core.cells),
    writes: Float64Array.from(writes),
    jumps: Float64Array.from(
      core.jumps.flatMap((jump) => [jump.remaining, jump.target, +jump.interruptible]),
    ),
    units: core.units.slice(),
  };
}

/** Cuts a section into its records. */
export function records(section: Float64Array, length: number): number[][] {
  return Array.from({ length: Math.floor(section.length / length) }, (_, index) => [
    ...section.subarray(index * length, (index + 1) * length),
  ]);
}

export function readCore(snapshot: Snapshot): CoreState {
  const [pc, format, chunkStall, uncountedStalls] = snapshot.core;
  return {
    pc,
    format,
    chunkStall: chunkStall !== 0,
    uncountedStalls,
    cells: Int32Array.from(snapshot.cells),
    writes: records(snapshot.writes, 4).map(([remaining, cell, merge, value]) => ({
      remaining,
      cell,
      merge: merges[merge],
      value,
    })),
    jumps: records(snapshot.jumps, 3).map(([remaining, target, interruptible]) => ({
      remaining,
      target,
      interruptible: interruptible !== 0,
    })),
    units: snapshot.units.slice(),
  };
}

const namesOf = <Name extends string>(table: Record<Name, string>) => Object.keys(table) as Name[];
export const total = (values: Float64Array): number => values.reduce((sum, x) => sum + x, 0);

export function countersOf(
  cycles: number,
  stalls: Float64Array,
  events: Float64Array,
  units: Float64Array,
): Counters {
  return {
    cycles,
    instructions: cycles - total(stalls),
    operations: total(units),
    stalls: named(namesOf(stallCauses), stalls),
    events: named(namesOf(eventNames), events),
    units: named(unitClasses, units),
  };
}
