// RISC-V's instructions as opcodes of the intermediate form. Plain integer arithmetic keeps that
// form's own opcodes, which its passes understand.

import { type Opcode, pseudo } from '../../compiler/ir/opcodes.js';
import { intrinsics, isPure } from '../isa/intrinsics.js';
import type { Operand, Operation } from '../isa/operation.js';
import { operations } from '../isa/operations.js';

/** An op's sources are the operands that are not only written. Its modifier is the rounding mode. */
export interface Form {
  readonly operation: Operation;
  readonly operands: readonly Operand[];
}

const forms = new Map<Opcode, Form>();

/** The name of the opcode for an instruction that only computes, or for an intrinsic. */
export const rv = (name: string): string => `rv.${name}`;

for (const operation of operations) {
  const { name, operands, extension, unit } = operation;
  const hasEffect = ['load', 'store', 'branch', 'system'].includes(unit);
  if (!extension && !hasEffect) forms.set(pseudo(rv(name), 'pure'), { operation, operands });
}
for (const intrinsic of intrinsics.values()) {
  forms.set(pseudo(rv(intrinsic.name), isPure(intrinsic) ? 'pure' : 'ordered'), intrinsic);
}

export const formOf = (opcode: Opcode): Form | undefined => forms.get(opcode);

export const sourcesOf = ({ operands }: Form): Operand[] =>
  operands.filter(({ use, kind }) => use !== 'written' && kind !== 'rounding');
