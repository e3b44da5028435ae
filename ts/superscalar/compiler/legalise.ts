// Rewrites the intermediate form's operations that RISC-V lacks as those that it has.

import { ONE, type Value, ZERO } from '../../compiler/ir/ir.js';
import { type Rewriter, type Rule, type Rules, withNumber } from '../../compiler/passes/rules.js';
import { rv } from './opcodes.js';

/** A double's exponent field, for the numbers from 2^31 on. */
const TOP_EXPONENT = 1023 + 31;

const withConstant = (code: Rewriter, name: string, value: Value, n: number) =>
  code.make(name, value, code.constant(n));

/** RISC-V takes a count modulo 32, and the intermediate form takes all of it. */
function shift(name: string): Rule {
  return (code, a, count) => {
    if (code.number(count) !== undefined) return undefined;
    const [unmasked, mask] = withNumber(code, count, 'bitand') ?? [];
    if (mask === 31) return code.make(rv(name), a, unmasked!);
    if ((code.bits(count) & ~31) === 0) return code.make(rv(name), a, count);
    const isShort = code.make('ugtr', code.constant(32), count);
    if (name !== 'sra') {
      return code.make('bitand', code.make(rv(name), a, count), code.make('isub', ZERO, isShort));
    }
    return code.make(
      rv(name),
      a,
      code.make('bitor', count, withConstant(code, 'iadd', isShort, -1)),
    );
  };
}

const extension =
  (spare: number): Rule =>
  (code, a) =>
    withConstant(code, 'asr', withConstant(code, 'asl', a, spare), spare);

const packing =
  (bits: number): Rule =>
  (code, a, b) => {
    const [high, low] = [a, b].map((part) => withConstant(code, 'bitand', part, 2 ** bits - 1));
    return code.make('bitor', withConstant(code, 'asl', bits === 16 ? a : high, bits), low);
  };

const smaller: Rule = (code, a, b) => code.make('select', code.make('ugtr', a, b), b, a);

export const legalRules: Rules = {
  restrict: (_, a) => a,
  asl: shift('sll'),
  lsr: shift('srl'),
  asr: shift('sra'),
  rol(code, a, count) {
    const [left, right] = [count, code.make('isub', ZERO, count)].map((each) =>
      withConstant(code, 'bitand', each, 31),
    );
    return code.make('bitor', code.make('asl', a, left), code.make('lsr', a, right));
  },
  // Two instructions of a cycle beat the one multiplier.
  imul(code, a, b) {
    const factor = code.number(b) ?? 0;
    for (const [name, power] of [
      ['iadd', factor - 1],
      ['isub', factor + 1],
    ] as const) {
      if (factor < 3 || power & (power - 1)) continue;
      return code.make(name, withConstant(code, 'asl', a, 31 - Math.clz32(power)), a);
    }
    return undefined;
  },
  bitandinv: (code, a, b) => code.make('bitand', a, withConstant(code, 'bitxor', b, -1)),
  carry: (code, a, b) => code.make('ugtr', a, code.make('iadd', a, b)),
  dspuadd: (code, a, b) =>
    code.make('bitor', code.make('iadd', a, b), code.make('isub', ZERO, code.make('carry', a, b))),
  inonzero: (code, a, b) =>
    code.make('bitand', b, code.make('isub', code.make('ineq', a, ZERO), ONE)),
  uclipu: smaller,
  // The front end picks only byte 0, and sums only bytes that are small.
  ibytesel: extension(24),
  ume8uu: (code, a) => withConstant(code, 'lsr', withConstant(code, 'imul', a, 0x01010101), 24),
  sex16: extension(16),
  packbytes: packing(8),
  pack16lsb: packing(16),
  clsame(code, a, b) {
    const double = code.make(rv('fcvt.d.wu'), code.make('bitxor', a, b));
    const exponent = withConstant(code, 'lsr', code.make('wide_high', double), 20);
    const zeroes = code.make('isub', code.constant(TOP_EXPONENT), exponent);
    return smaller(code, zeroes, code.constant(32), ZERO);
  },
};
