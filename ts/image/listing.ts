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

/** Where control can go from one instruction. A call only goes on. */
export interface Transfer {
  readonly goesOn: boolean;
  readonly target?: number;
  /** A jump to a computed address, which is not a return. */
  readonly isSwitch?: boolean;
}

/** For instructions of one length and no delay. `transferAt` gives nothing for one that never ran. */
export function flowOfWords(
  owner: ImageSymbol,
  bytes: number,
  jumpSlot: number,
  transferAt: (address: number) => Transfer | undefined,
): ControlFlow {
  const length = Math.floor(owner.size / bytes);
  const addresses = Array.from({ length }, (_, index) => owner.address + index * bytes);
  const transfers = addresses.map(transferAt);
  const successors = transfers.map((transfer, index) => {
    const next = transfer?.goesOn ? [index + 1] : [];
    if (transfer?.target !== undefined) next.push((transfer.target - owner.address) / bytes);
    return next.filter((successor) => transfers[successor]);
  });
  // A switch must have led to whatever ran, and nothing else leads to.
  const reached = new Set([0, ...successors.flat()]);
  const cases = [...transfers.keys()].filter((index) => transfers[index] && !reached.has(index));
  transfers.forEach((transfer, index) => transfer?.isSwitch && successors[index].push(...cases));
  return {
    addresses,
    successors,
    slotOfJump: (index, target) => (transfers[index]?.target === target ? jumpSlot : undefined),
  };
}
