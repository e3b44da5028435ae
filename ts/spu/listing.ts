// SPU code as a profile sees it. The even pipe is slot 1, and the odd one slot 2.

import type { CodeMap } from '../image/code-map.js';
import type { SpuCore } from '../machine/spu.js';
import { flowOfWords, type Listing } from '../image/listing.js';
import { printInstruction } from './asm/print.js';
import { SpuProgram } from './engine/program.js';
import { INSTRUCTION_BYTES, Register } from './isa/operation.js';

const ODD_SLOT = 2;

function stepAt({ image }: CodeMap, address: number) {
  const step = new SpuProgram(image, image.core as SpuCore).at(address);
  return typeof step === 'string' ? undefined : step;
}

export const listing: Listing = {
  operationsAt(map, address) {
    const step = stepAt(map, address);
    if (step?.unit === undefined) return [];
    const { instruction, isOdd } = step;
    return [
      {
        slot: isOdd ? ODD_SLOT : 1,
        unit: instruction.operation.unit,
        text: printInstruction(instruction, map),
      },
    ];
  },

  flowIn: (map, owner, hasRun) =>
    flowOfWords(owner, INSTRUCTION_BYTES, ODD_SLOT, (address) => {
      const step = hasRun(address) ? stepAt(map, address) : undefined;
      if (!step) return undefined;
      const { jump, condition, destinations, sources } = step;
      if (jump === undefined || destinations.length > 0) return { goesOn: true };
      const goesOn = condition !== undefined;
      if (typeof jump === 'number') return { goesOn, target: jump };
      return { goesOn, isSwitch: !sources.includes(Register.link) };
    }),
};
