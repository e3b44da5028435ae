// The form in which the addon takes a block: a list of steps, each of ten words.
//
//   kind, result, a, b, c, guard   the result is a cell, and an operand a cell or a constant
//   constants                      bit 0 is set if a is a constant, and so on to bit 3 for the guard
//   time                           cycles since the block began, apart from memory stalls
//   detail                         see `StepKind`
//   pc                             the instruction, for faults and probes

import { apply, cell, lookup, type Expression } from '../../micro/expression.js';
import type { MicroName } from '../../micro/operations.js';

/** native/blocks/block.h numbers these in this order. An access is at a + b. */
export const StepKind = {
  fetch: 0,
  chunkStall: 1,
  /** The detail is the size, plus `SIGNED_LOAD`. Bytes 4 to 7 go to the cell after the result. */
  load: 2,
  /** The detail is the size, and c the value. */
  store: 3,
  /** The detail is the `CacheAction`, and c its value. */
  control: 4,
  /** Reads the cell at detail + (a & b). */
  lookup: 5,
  /** The detail is the word of CCCOUNT. */
  clock: 6,
  /**
   * Goes to a, in the context that the detail numbers, after the b moves that follow. If c is 1,
   * the chip may interrupt.
   */
  exit: 7,
  /** The detail is an index into the addon's `microNames`. */
  micro: 8,
  /** The rest work on quads: see quad-writer.ts. The detail is as for `micro`. */
  each: 9,
  permute: 10,
  /** The address is (a + b) & detail, in a flat memory. A store's value is c. */
  quadLoad: 11,
  quadStore: 12,
  /**
   * The detail is a `DmaRequest`, a the command, and c the first of the latches. The result is a
   * quad with the answer, then the cycles that it waited up to b, and then whether it waited.
   */
  dma: 13,
} as const;

/** native/memory/dma.h numbers these in this order. */
export const DmaRequest = { start: 0, awaitStatus: 1, countRoom: 2, countStatus: 3 } as const;

export const SIGNED_LOAD = 16;

/** Where things lie among the addon's cells. The architectural state comes first. */
export const Cells = {
  writeValues: 1024,
  writeGuards: 2048,
  jumpTargets: 3072,
  jumpGuards: 3200,
  tables: 3328,
  /** Takes the results that nothing reads. */
  scratch: 8192,
} as const;

export type CellValue = Expression & { kind: 'cell' };
/** A value that needs no computing. */
export type Operand = number | CellValue;

export const cellAt = (index: number) => cell(index) as CellValue;

export interface StepFields {
  readonly result?: number;
  readonly a?: Operand;
  readonly b?: Operand;
  readonly c?: Operand;
  readonly guard?: Operand;
  readonly detail?: number;
}

/** What all of one engine's blocks share. */
export interface CodeSetting {
  readonly microNumbers: ReadonlyMap<string, number>;
  /** The first cell of a constant table. */
  placeTable(table: readonly number[]): number;
}

const wordOf = (operand: Operand) => (typeof operand === 'number' ? operand : operand.index);
const bitOf = (operand: Operand, bit: number) => (typeof operand === 'number' ? bit : 0);

/** Collects steps, and leaves out those whose results are constants. */
export class CodeWriter {
  readonly words: number[] = [];
  time = 0;
  pc = 0;
  private nextTemporary = Cells.scratch + 1;

  constructor(private readonly setting: CodeSetting) {}

  step(kind: number, fields: StepFields = {}): void {
    const { result = Cells.scratch, a = 0, b = 0, c = 0, guard = 1, detail = 0 } = fields;
    const constants = bitOf(a, 1) | bitOf(b, 2) | bitOf(c, 4) | bitOf(guard, 8);
    this.words.push(kind, result, wordOf(a), wordOf(b), wordOf(c), wordOf(guard));
    this.words.push(constants, this.time, detail, this.pc);
  }

  temporary(count = 1): number {
    return (this.nextTemporary += count) - count;
  }

  /** The result is in `into` if a step was needed. If not, it is a constant or an operand. */
  compute(name: MicroName, a: Operand, b: Operand = 0, c: Operand = 0, into?: number): Operand {
    const folded = apply(name, a, b, c);
    if (typeof folded === 'number') return folded | 0;
    if (folded.kind === 'cell') return folded;
    return this.micro(name, into ?? this.temporary(), a, b, c);
  }

  lookUp(table: readonly number[], index: Operand): Operand {
    if (typeof index === 'number') return (lookup(table, index) as number) | 0;
    const [result, detail] = [this.temporary(), this.setting.placeTable(table)];
    this.step(StepKind.lookup, { result, a: index, b: table.length - 1, detail });
    return cellAt(result);
  }

  move(target: number, source: Operand): CellValue {
    if (typeof source !== 'number' && source.index === target) return source;
    return this.micro('move', target, source, 0, 0);
  }

  /** Guards are true when bit 0 is set. */
  both(first: Operand, second: Operand): Operand {
    if (typeof first === 'number') return first & 1 ? second : 0;
    if (typeof second === 'number') return second & 1 ? first : 0;
    return this.compute('and', first, second);
  }

  private micro(name: MicroName, result: number, a: Operand, b: Operand, c: Operand): CellValue {
    this.step(StepKind.micro, { result, a, b, c, detail: this.setting.microNumbers.get(name) });
    return cellAt(result);
  }
}
