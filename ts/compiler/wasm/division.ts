// Integer division, which the hardware lacks.

import { literal } from '../ir/builder.js';
import { ZERO, type Value } from '../ir/ir.js';
import type { Emitter, Lowering, Words } from './emitter.js';

const LEAST = -(2 ** 31);

const ceilingLog2 = (n: number): number => 32 - Math.clz32(n - 1);

// Both follow Granlund and Montgomery, "Division by Invariant Integers using Multiplication".

function unsignedByConstant(emitter: Emitter, dividend: Value, divisor: number): Value {
  const bits = ceilingLog2(divisor);
  if (2 ** bits === divisor) return emitter.op('lsr', dividend, literal(bits));
  const wide = BigInt(divisor);
  const scale = 1n << BigInt(31 + bits);
  const factor = scale / wide + 1n;
  const last = literal(bits - 1);
  if (factor * wide - scale <= 1n << BigInt(bits - 1)) {
    return emitter.op('lsr', emitter.op('umulm', dividend, literal(Number(factor))), last);
  }
  // The factor needs 33 bits, so its top bit is added by halves.
  const low = Number(BigInt.asUintN(32, (scale << 1n) / wide + 1n));
  const part = emitter.op('umulm', dividend, literal(low));
  const half = emitter.op('lsr', emitter.op('isub', dividend, part), literal(1));
  return emitter.op('lsr', emitter.op('iadd', half, part), last);
}

function signedByPositive(emitter: Emitter, dividend: Value, divisor: number): Value {
  if (divisor === 1) return dividend;
  const bits = ceilingLog2(divisor);
  const sign = emitter.op('asr', dividend, literal(31));
  if (2 ** bits === divisor) {
    const bias = emitter.op('lsr', bits === 1 ? dividend : sign, literal(32 - bits));
    return emitter.op('asr', emitter.op('iadd', dividend, bias), literal(bits));
  }
  const factor = Number((1n << BigInt(31 + bits)) / BigInt(divisor) + 1n);
  const product = emitter.op('iadd', emitter.op('imulm', dividend, literal(factor)), dividend);
  return emitter.op('isub', emitter.op('asr', product, literal(bits - 1)), sign);
}

export function checkDivisor(emitter: Emitter, divisor: Words): void {
  const bits = divisor.reduce((low, high) => emitter.op('bitor', low, high));
  emitter.stopIf(emitter.op('ieql', bits, ZERO), 'trap.divideByZero');
}

/** The least number divided by -1 has no answer. */
export function checkOverflow(emitter: Emitter, dividend: Words, divisor: Words): void {
  const tests = dividend.flatMap((word, index) => [
    emitter.op('ieql', word, literal(index === dividend.length - 1 ? LEAST : 0)),
    emitter.op('ieql', divisor[index], literal(-1)),
  ]);
  const overflows = tests.reduce((first, second) => emitter.op('bitand', first, second));
  emitter.stopIf(overflows, 'trap.integerOverflow');
}

function unsignedQuotient(emitter: Emitter, dividend: Value, divisor: Value): Value {
  const known = emitter.routine.numberOf(divisor);
  if (known) return unsignedByConstant(emitter, dividend, known >>> 0);
  checkDivisor(emitter, [divisor]);
  return emitter.callRuntime('divide_words', [dividend], [divisor])[0];
}

function signedQuotient(emitter: Emitter, dividend: Value, divisor: Value): Value {
  const known = emitter.routine.numberOf(divisor);
  if (known) {
    const quotient = signedByPositive(emitter, dividend, Math.abs(known));
    return known > 0 ? quotient : emitter.op('isub', ZERO, quotient);
  }
  const [top, bottom] = [dividend, divisor].map((word) => emitter.op('h_iabs', ZERO, word));
  const isNegative = emitter.op('lsr', emitter.op('bitxor', dividend, divisor), literal(31));
  return emitter.op('iflip', isNegative, unsignedQuotient(emitter, top, bottom));
}

function remainderBy(quotient: typeof signedQuotient): Lowering {
  return (emitter, [dividend], [divisor]) => {
    const product = emitter.op('imul', quotient(emitter, dividend, divisor), divisor);
    return [emitter.op('isub', dividend, product)];
  };
}

function wide(name: string): Lowering {
  return (emitter, dividend, divisor) => {
    checkDivisor(emitter, divisor);
    if (name === 'div_s') checkOverflow(emitter, dividend, divisor);
    return emitter.callRuntime(`i64_${name}`, dividend, divisor);
  };
}

export const divisionLowerings: Record<string, Lowering> = {
  'i32.div_u': (emitter, [dividend], [divisor]) => [unsignedQuotient(emitter, dividend, divisor)],
  'i32.div_s': (emitter, dividend, divisor) => {
    checkOverflow(emitter, dividend, divisor);
    return [signedQuotient(emitter, dividend[0], divisor[0])];
  },
  'i32.rem_u': remainderBy(unsignedQuotient),
  'i32.rem_s': remainderBy(signedQuotient),
  'i64.div_u': wide('div_u'),
  'i64.div_s': wide('div_s'),
  'i64.rem_u': wide('rem_u'),
  'i64.rem_s': wide('rem_s'),
};
