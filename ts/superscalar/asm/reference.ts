// The instruction records as the reference page, docs/superscalar-instructions.md.

import { quoted, table } from '../../asm/reference.js';
import { intrinsics, prototypeOf } from '../isa/intrinsics.js';
import type { Operation } from '../isa/operation.js';
import { operationFamilies } from '../isa/operations.js';
import { aliases } from './aliases.js';
import { formatInstruction } from './print.js';

const INTRODUCTION = `<!-- Generated from ts/superscalar/isa by scripts/generate-operation-lists.js. -->

# The superscalar host's instructions

These are all the instructions of [the superscalar host](superscalar.md), as its assembly writes
them. [csi.md](csi.md) gives the stream instructions in full. A rounding mode can be left out.`;

function rowOf(operation: Operation): string[] {
  const { operands, summary, unit } = operation;
  const names = operands.map(({ name }) => name);
  const prototypes = [...intrinsics.values()]
    .filter((intrinsic) => intrinsic.operation === operation)
    .map((intrinsic) => quoted(prototypeOf(intrinsic)));
  return [quoted(formatInstruction(operation, names)), summary, unit, prototypes.join(', ')];
}

export function instructionsPage(): string {
  const families = Object.entries(operationFamilies).flatMap(([title, members]) => [
    `## ${title}`,
    table(['Instruction', 'Meaning', 'Unit', 'In C'], members.map(rowOf)),
  ]);
  const otherNames = [...aliases.values()].map(({ definition }) =>
    definition.split(' = ').map(quoted),
  );
  const others = [
    '## Other names',
    '`li` and `la` load any number or address, in one or two instructions.',
    table(['Name', 'Stands for'], otherNames),
  ];
  return `${[INTRODUCTION, ...families, ...others].join('\n\n')}\n`;
}
