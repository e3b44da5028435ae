// Code between instruction selection and emission: instructions on any number of registers.

import type { SourcePosition } from '../../asm/object.js';
import type { Routine } from '../../compiler/ir/ir.js';
import type { Argument } from '../asm/object.js';
import { ARGUMENT_REGISTERS, Register, registerNames } from '../isa/state.js';

export type File = 'x' | 'f';

/** Registers are numbered: the integer ones, the floating-point ones, and then virtual ones. */
export const FIRST_FLOAT = 32;
export const FIRST_VIRTUAL = 64;

const allNames: readonly string[] = [...registerNames.x, ...registerNames.f];
const matching = (pattern: RegExp) => [...allNames.keys()].filter((n) => pattern.test(allNames[n]));

export const argumentRegisters = Array.from(
  { length: ARGUMENT_REGISTERS },
  (_, index) => Register.firstArgument + index,
);

/** A call may change these. The argument registers come last, since many values want them. */
export const callerSaved = [...matching(/^(t[0-4]|ft[0-8])$/), ...matching(/^f?a\d$/).reverse()];
export const calleeSaved = matching(/^f?s\d+$/);
/** They hold spilled values for the length of one instruction. tp holds addresses. */
export const scratch = { x: matching(/^t[56]$/), f: matching(/^ft(9|1\d)$/) };

export interface Slot {
  register: number;
  readonly use: 'read' | 'written' | 'changed';
}

/** As the offset of an access to the stack: where the caller's part of it starts. */
export const INCOMING = '(incoming)';

export interface Line {
  /**
   * An instruction, or one of these:
   * - `move`, within a file or between the two;
   * - `word`, `single` and `double`, which load a constant. A double is given by its address;
   * - `label`, `hostcall` and `return`.
   */
  readonly name: string;
  readonly operands: readonly (Slot | Argument)[];
  /** Real registers that are not among the operands. */
  readonly reads?: readonly number[];
  readonly writes?: readonly number[];
  readonly position?: SourcePosition;
}

export const isSlot = (operand: Slot | Argument): operand is Slot =>
  typeof operand === 'object' && 'register' in operand;

export const slotsOf = ({ operands }: Line): Slot[] => operands.filter(isSlot);

export interface Selected {
  readonly routine: Routine;
  /** By the block's index. A branch is its block's last line, and lacks its target. */
  readonly lines: Line[][];
  /** By register. */
  readonly files: File[];
  /** The one line that sets each register which only ever holds a constant. */
  readonly constants: Map<number, Line>;
  /** Code that ends the program, and so goes after all the rest. */
  readonly traps: Line[];
  /** The bottom of the frame, which holds arguments and a double on its way to or from words. */
  readonly usedBytes: number;
}
