// What a profile needs to know about a family's code.

import type { CodeMap } from './code-map.js';
import type { ImageSymbol } from './image.js';

export interface ListedOperation {
  readonly slot: number;
  readonly unit: string;
  readonly text: string;
}

/** Instructions are numbered in order from the start of the function. */
export interface ControlFlow {
  readonly addresses: readonly number[];
  /** Where control can go from each instruction. A call goes on to what follows it. */
  readonly successors: readonly (readonly number[])[];
  /** The slot of an instruction's direct jump to this address, if it has one. */
  slotOfJump(index: number, target: number): number | undefined;
}

export interface Listing {
  operationsAt(map: CodeMap, address: number): ListedOperation[];
  flowIn(map: CodeMap, owner: ImageSymbol, hasRun: (address: number) => boolean): ControlFlow;
}
