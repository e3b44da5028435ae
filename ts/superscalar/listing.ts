// RISC-V code as a profile sees it.

import { flowOfWords, type Listing } from '../image/listing.js';
import { printInstruction } from './asm/print.js';
import { Flow, flowOf, instructionAt } from './engine/program.js';
import { INSTRUCTION_BYTES, ONLY_SLOT } from './isa/state.js';

export const listing: Listing = {
  operationsAt(map, address) {
    const instruction = instructionAt(map.image, address);
    if (typeof instruction === 'string') return [];
    const text = printInstruction(instruction, map);
    return [{ slot: ONLY_SLOT, unit: instruction.operation.unit, text }];
  },

  flowIn: ({ image }, owner, hasRun) =>
    flowOfWords(owner, INSTRUCTION_BYTES, ONLY_SLOT, (address) => {
      const instruction = instructionAt(image, address);
      if (!hasRun(address) || typeof instruction === 'string') return undefined;
      const flow = flowOf(instruction);
      if (flow === Flow.branch || flow === Flow.jump) {
        return { goesOn: flow === Flow.branch, target: instruction.values.at(-1) };
      }
      const isSwitch = flow === Flow.computedJump;
      return { goesOn: !isSwitch && flow !== Flow.return, isSwitch };
    }),
};
