// The code between a trap and its handler in C, which it calls as if from anywhere.

import { addressOf, code, type Item, label, loadWord } from '../asm/object.js';
import { controlRegisters, Register } from '../isa/state.js';
import { Frame } from './frame.js';
import { callerSaved, scratch } from './lines.js';

export const HANDLER = 'superscalar_trap';
const ENTRY = '.Ltrap';
/** A function that calls no other keeps up to 128 bytes below C's stack pointer. */
const RED_ZONE = 256;

export const installHandler: readonly Item[] = [
  ...loadWord(Register.scratch, addressOf(ENTRY)),
  code('csrrw', Register.zero, controlRegisters.mtvec, Register.scratch),
];

export function trapEntry(): Item[] {
  const { link, linearStack } = Register;
  const kept = [link, linearStack, Register.scratch, ...callerSaved, ...scratch.x, ...scratch.f];
  const frame = new Frame(kept);
  return [
    { kind: 'function', name: '(trap)' },
    label(ENTRY),
    ...frame.enter(),
    code('addi', linearStack, linearStack, -RED_ZONE),
    code('jal', link, addressOf(`_${HANDLER}`)),
    ...frame.leave(),
    code('mret'),
  ];
}
