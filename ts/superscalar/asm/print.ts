// Instructions as assembly text.

import type { OperandNames } from '../../asm/print.js';
import { DYNAMIC_ROUNDING, roundingNames } from '../isa/float.js';
import type { Instruction, Operand, Operation } from '../isa/operation.js';
import { controlRegisterAt, registerNames } from '../isa/state.js';

/** Puts operands that are already text into the instruction's syntax. An empty one is left out. */
export function formatInstruction({ name, operands }: Operation, texts: readonly string[]): string {
  const parts = operands.map(({ isBase }, index) => {
    if (isBase) return `(${texts[index]})`;
    return texts[index] && `${index === 0 ? ' ' : ', '}${texts[index]}`;
  });
  return name + parts.join('');
}

export function printInstruction({ operation, values }: Instruction, names?: OperandNames): string {
  const textOf = ({ kind, pieces }: Operand, index: number): string => {
    const value = values[index];
    switch (kind) {
      case 'number':
        return pieces[0][1] > 12 ? `0x${value.toString(16)}` : String(value);
      case 'relative':
        return names?.labelAt(value) ?? `0x${value.toString(16)}`;
      case 'rounding':
        return value === DYNAMIC_ROUNDING ? '' : roundingNames[value]!;
      case 'control':
        return controlRegisterAt(value)!;
      default:
        return registerNames[kind === 'either' ? 'x' : kind][value];
    }
  };
  return formatInstruction(operation, operation.operands.map(textOf));
}
