// Instructions for the operations that only compute, and for the intrinsics.

import { type Op, type Value, ZERO } from '../../compiler/ir/ir.js';
import { isShort } from '../asm/object.js';
import { DYNAMIC_ROUNDING } from '../isa/float.js';
import { Register } from '../isa/state.js';
import type { Line, Slot } from './lines.js';
import { type Form, sourcesOf } from './opcodes.js';
import { read, type Writer, written } from './writer.js';

/** The instruction for each operation, and its form with an immediate. */
const plain: Readonly<Partial<Record<string, readonly [string, string?]>>> = {
  iadd: ['add', 'addi'],
  isub: ['sub'],
  imul: ['mul'],
  imulm: ['mulh'],
  umulm: ['mulhu'],
  bitand: ['and', 'andi'],
  bitor: ['or', 'ori'],
  bitxor: ['xor', 'xori'],
  asl: ['sll', 'slli'],
  asr: ['sra', 'srai'],
  lsr: ['srl', 'srli'],
};

/** The branch for each comparison, and whether it takes the sources in reverse. */
const branches: Readonly<Partial<Record<string, readonly [string, boolean]>>> = {
  ieql: ['beq', false],
  ineq: ['bne', false],
  igtr: ['blt', true],
  igeq: ['bge', false],
  ugtr: ['bltu', true],
  ugeq: ['bgeu', false],
};

export const isComparison = (op: Op | undefined): op is Op =>
  op !== undefined && op.opcode.name in branches;

/** The branch that is taken when a condition is 1, and the values that it compares. */
export function branchFor(
  { definitions, routine }: Writer,
  condition: Value,
): [string, Value, Value] {
  const op = definitions[condition];
  if (!isComparison(op)) return ['bne', condition, ZERO];
  const [name, isReversed] = branches[op.opcode.name]!;
  const [a, b] = isReversed ? op.sources.toReversed() : op.sources;
  if (name === 'blt' && routine.numberOf(a) === -1) return ['bge', b, ZERO];
  if (name === 'blt' && routine.numberOf(b) === 1) return ['bge', ZERO, a];
  return [name, a, b];
}

/** An instruction's name and its sources. */
type Choice = [string, ...Line['operands']];

function binary(writer: Writer, names: readonly [string, string?], a: Value, b: Value): Choice {
  const n = writer.routine.numberOf(b);
  if (names[1] && n !== undefined && isShort(n)) return [names[1], writer.use(a), n];
  return [names[0], writer.use(a), writer.use(b)];
}

function comparison(writer: Writer, { opcode, sources }: Op): Choice {
  const [name, isReversed] = branches[opcode.name]!;
  const [a, b] = isReversed ? sources.toReversed() : sources;
  if (name === 'beq' || name === 'bne') {
    const difference: Slot =
      b === ZERO ? writer.use(a) : writer.compute(...binary(writer, ['xor', 'xori'], a, b));
    return name === 'beq' ? ['sltiu', difference, 1] : ['sltu', read(Register.zero), difference];
  }
  const less = binary(writer, name.endsWith('u') ? ['sltu', 'sltiu'] : ['slt', 'slti'], a, b);
  return name.startsWith('blt') ? less : ['xori', writer.compute(...less), 1];
}

export function selectArithmetic(writer: Writer, op: Op): void {
  const { opcode, sources, results } = op;
  const names = plain[opcode.name];
  if (!names && !(opcode.name in branches)) throw new Error(`RISC-V has no ${opcode.name}`);
  const [name, ...operands] = names
    ? binary(writer, names, sources[0], sources[1])
    : comparison(writer, op);
  writer.add(name, written(writer.registerOf(results[0])), ...operands);
}

export function selectForm(writer: Writer, { sources, results, modifier }: Op, form: Form): void {
  const parameters = sourcesOf(form);
  const operands = form.operands.map((operand) => {
    const { kind, use } = operand;
    const source = sources[parameters.indexOf(operand)];
    if (kind === 'rounding') return modifier || DYNAMIC_ROUNDING;
    if (kind !== 'x' && kind !== 'f') return writer.routine.numberOf(source)!;
    if (use === 'read') return writer.use(source, kind);
    const register = writer.registerOf(results[0]);
    if (use === 'changed') writer.assign(written(register), source);
    return { register, use: use! };
  });
  writer.add(form.operation.name, ...operands);
}
