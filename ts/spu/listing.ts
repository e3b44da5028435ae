// SPU code as a profile sees it. The even pipe is slot 1, and the odd one slot 2.

import type { CodeMap } from '../image/code-map.js';
import type { SpuCore } from '../machine/spu.js';
import type { Listing } from '../image/listing.js';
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

  flowIn(map, owner, hasRun) {
    const length = Math.floor(owner.size / INSTRUCTION_BYTES);
    const addresses = Array.from(
      { length },
      (_, index) => owner.address + index * INSTRUCTION_BYTES,
    );
    const steps = addresses.map((address) => (hasRun(address) ? stepAt(map, address) : undefined));
    const switches: number[] = [];
    const successors = steps.map((step, index) => {
      if (!step) return [];
      const { jump, condition, destinations, sources } = step;
      const isJump = jump !== undefined && destinations.length === 0;
      const next = isJump && condition === undefined ? [] : [index + 1];
      if (isJump && typeof jump === 'number') next.push((jump - owner.address) / INSTRUCTION_BYTES);
      else if (isJump && !sources.includes(Register.link)) switches.push(index);
      return next.filter((successor) => steps[successor]);
    });
    // A switch must have led to whatever ran, and nothing else leads to.
    const reached = new Set([0, ...successors.flat()]);
    const cases = [...steps.keys()].filter((index) => steps[index] && !reached.has(index));
    for (const index of switches) successors[index].push(...cases);
    return {
      addresses,
      successors,
      slotOfJump: (index, target) => (steps[index]?.jump === target ? ODD_SLOT : undefined),
    };
  },
};
