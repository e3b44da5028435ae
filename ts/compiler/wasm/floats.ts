// The f32 and f64 instructions that need no routine of their own. Any other `type.name` is a call
// to the runtime's `type_name`.

import { literal } from '../ir/builder.js';
import { ZERO } from '../ir/ir.js';
import type { Emitter, Lowering, Words } from './emitter.js';
import { direct, reversed } from './words.js';

const SIGN = 1 << 31;

const same: Lowering = (_, a) => a;

const single =
  (name: string): Lowering =>
  (emitter, [a]) => [emitter.op(name, a)];

/** Sign operations work on the bits, so that they keep denormals and NaNs as they are. */
const onTopWord =
  (name: string, mask: number): Lowering =>
  (emitter, a) =>
    a.with(-1, emitter.op(name, a[a.length - 1], literal(mask)));

const absolute = onTopWord('bitand', ~SIGN);
const negate = onTopWord('bitxor', SIGN);

const copySign: Lowering = (emitter, a, b) => {
  const magnitude = absolute(emitter, a);
  const sign = emitter.op('bitand', b[b.length - 1], literal(SIGN));
  return magnitude.with(-1, emitter.op('bitor', magnitude[a.length - 1], sign));
};

function doubleConstant(emitter: Emitter, value: number): Words {
  return [...new Int32Array(Float64Array.of(value).buffer)].map((word) => emitter.constant(word));
}

const promote: Lowering = (emitter, a) => emitter.callRuntime('f64_promote_f32', a);

/** The nearest doubles on either side whose whole part does not fit. */
const exclusiveBounds = {
  i32: { s: [-(2 ** 31) - 1, 2 ** 31], u: [-1, 2 ** 32] },
  i64: { s: [-(2 ** 63) - 2048, 2 ** 63], u: [-1, 2 ** 64] },
};

function checkRange(emitter: Emitter, double: Words, bounds: readonly number[]): void {
  const [least, greatest] = bounds.map((bound) => doubleConstant(emitter, bound));
  const [isNumber] = emitter.callRuntime('f64_eq', double, double);
  emitter.stopIf(emitter.op('ieql', isNumber, ZERO), 'trap.invalidConversion');
  const [isAbove] = emitter.callRuntime('f64_lt', least, double);
  const [isBelow] = emitter.callRuntime('f64_lt', double, greatest);
  const fits = emitter.op('bitand', isAbove, isBelow);
  emitter.stopIf(emitter.op('ieql', fits, ZERO), 'trap.integerOverflow');
}

function truncations(to: 'i32' | 'i64', from: 'f32' | 'f64', sign: 's' | 'u') {
  const name = `${to}.trunc_sat_${from}_${sign}`;
  const widen = from === 'f32' ? promote : same;
  const saturating: Lowering =
    to === 'i32' && from === 'f32'
      ? single(sign === 's' ? 'ifixrz' : 'ufixrz')
      : (emitter, a) => emitter.callRuntime(`${to}_trunc_sat_f64_${sign}`, widen(emitter, a));
  const trapping: Lowering = (emitter, a) => {
    checkRange(emitter, widen(emitter, a), exclusiveBounds[to][sign]);
    return (emitter.program.dialect?.lowerings.get(name) ?? saturating)(emitter, a);
  };
  return {
    [name]: saturating,
    [`${to}.trunc_${from}_${sign}`]: trapping,
  };
}

export const floatLowerings: Record<string, Lowering> = {
  'f32.eq': direct('feql'),
  'f32.ne': direct('fneq'),
  'f32.lt': reversed('fgtr'),
  'f32.gt': direct('fgtr'),
  'f32.le': reversed('fgeq'),
  'f32.ge': direct('fgeq'),
  'f32.abs': absolute,
  'f32.neg': negate,
  'f32.copysign': copySign,
  'f32.sqrt': single('fsqrt'),
  'f32.add': direct('fadd'),
  'f32.sub': direct('fsub'),
  'f32.mul': direct('fmul'),
  'f32.div': direct('fdiv'),
  'f32.convert_i32_s': single('ifloat'),
  'f32.convert_i32_u': single('ufloat'),
  'f64.ne': (emitter, a, b) => [emitter.op('ieql', emitter.callRuntime('f64_eq', a, b)[0], ZERO)],
  'f64.gt': (emitter, a, b) => emitter.callRuntime('f64_lt', b, a),
  'f64.ge': (emitter, a, b) => emitter.callRuntime('f64_le', b, a),
  'f64.abs': absolute,
  'f64.neg': negate,
  'f64.copysign': copySign,
  'f64.sub': (emitter, a, b) => emitter.callRuntime('f64_add', a, negate(emitter, b)),
  'i32.reinterpret_f32': same,
  'i64.reinterpret_f64': same,
  'f32.reinterpret_i32': same,
  'f64.reinterpret_i64': same,
};

for (const to of ['i32', 'i64'] as const) {
  for (const from of ['f32', 'f64'] as const) {
    Object.assign(floatLowerings, truncations(to, from, 's'), truncations(to, from, 'u'));
  }
}
