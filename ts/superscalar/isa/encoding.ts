import { hex } from '../../text.js';
import type { Instruction, Operand, Operation } from './operation.js';
import { operations } from './operations.js';

const OPCODE_MASK = 0x7f;
const ones = (width: number) => 2 ** width - 1;
const bitsIn = ({ pieces }: Operand) =>
  Math.max(...pieces.map(([, width, place]) => width + place));

function rangeOf(operand: Operand) {
  const step = 2 ** Math.min(...operand.pieces.map(([, , place]) => place));
  const least = operand.isSigned ? -(2 ** (bitsIn(operand) - 1)) : 0;
  return { least, greatest: least + 2 ** bitsIn(operand) - step, step };
}

const heldValue = ({ kind }: Operand, value: number, pc: number) =>
  kind === 'relative' ? (value - pc) | 0 : value;

/** A clause that follows the instruction's name. */
export function operandProblem(operand: Operand, value: number, pc = 0): string | undefined {
  const { least, greatest, step } = rangeOf(operand);
  const held = heldValue(operand, value, pc);
  if (held >= least && held <= greatest && held % step === 0) return undefined;
  return operand.kind === 'relative'
    ? `reaches an even ${least} to ${greatest} bytes, not ${held}`
    : `takes ${least} to ${greatest} as its ${operand.name}, not ${value}`;
}

export function encode({ operation, values }: Instruction, pc: number): number {
  let word = operation.bits;
  operation.operands.forEach((operand, index) => {
    const held = heldValue(operand, values[index], pc);
    for (const [position, width, place] of operand.pieces) {
      word |= ((held >> place) & ones(width)) << position;
    }
  });
  return word >>> 0;
}

function operandIn(word: number, operand: Operand, pc: number): number {
  let value = 0;
  for (const [position, width, place] of operand.pieces) {
    value |= ((word >>> position) & ones(width)) << place;
  }
  const spare = operand.isSigned ? 32 - bitsIn(operand) : 0;
  value = (value << spare) >> spare;
  return operand.kind === 'relative' ? (pc + value) >>> 0 : value;
}

/** By opcode, each with the mask of the bits that are not operands. */
const candidates = Array.from({ length: OPCODE_MASK + 1 }, (): [Operation, number][] => []);
for (const operation of operations) {
  const mask = operation.operands
    .flatMap(({ pieces }) => pieces)
    .reduce((fixed, [position, width]) => fixed & ~(ones(width) << position), -1);
  candidates[operation.bits & OPCODE_MASK].push([operation, mask]);
}

/** The instruction, or why the word is none. */
export function decode(word: number, pc: number): Instruction | string {
  const [operation] =
    candidates[word & OPCODE_MASK].find(([{ bits }, mask]) => (word & mask) === (bits | 0)) ?? [];
  if (!operation) return `no instruction is ${hex(word)}`;
  const values = operation.operands.map((operand) => operandIn(word, operand, pc));
  return operation.check?.(values) ?? { operation, values };
}
