// Gives branches the chances that the program states with `tm_chance`.

import { order } from '../ir/graph.js';
import type { Block, Op, Routine } from '../ir/ir.js';
import { Pseudo } from '../ir/opcodes.js';

const isStatement = ({ opcode }: Op) => opcode === Pseudo.chance;

/** Sets the chance of the last choice on the way to a block, if there is only one way. */
function setChance(block: Block, chance: number): void {
  for (let arm = block; arm.predecessors.length === 1; arm = arm.predecessors[0]) {
    const { end } = arm.predecessors[0];
    if (end.kind === 'branch') end.chance = end.edges[0].target === arm ? chance : 1 - chance;
    if (end.kind !== 'jump') return;
  }
}

export function takeStatedChances(routine: Routine): void {
  if (!routine.blocks.some(({ ops }) => ops.some(isStatement))) return;
  order(routine);
  for (const block of routine.blocks) {
    const statement = block.ops.find(isStatement);
    if (statement) setChance(block, statement.modifier / 100);
    block.ops = block.ops.filter((op) => !isStatement(op));
  }
}
