// The WebAssembly instructions that RISC-V has and TriMedia lacks, and the intrinsics.

import { literal } from '../../compiler/ir/builder.js';
import { type Value, ZERO } from '../../compiler/ir/ir.js';
import { opcodeNamed } from '../../compiler/ir/opcodes.js';
import { checkDivisor, checkOverflow, divisionLowerings } from '../../compiler/wasm/division.js';
import type { Emitter, Lowering, Words } from '../../compiler/wasm/emitter.js';
import { countWords, signatureText } from '../../compiler/wasm/module.js';
import type { Dialect } from '../../compiler/wasm/program.js';
import type { SuperscalarCore } from '../../machine/superscalar.js';
import { suggestion } from '../../text.js';
import { operandProblem } from '../isa/encoding.js';
import { roundingNames } from '../isa/float.js';
import { cTypeOf, type Intrinsic, intrinsics, prototypeOf } from '../isa/intrinsics.js';
import { parametersOf, resultOf } from '../isa/intrinsics.js';
import type { Operand } from '../isa/operation.js';
import { whyAbsent } from '../isa/operations.js';
import { rv } from './opcodes.js';

const TOWARD_ZERO = roundingNames.indexOf('rtz');

const whole = (emitter: Emitter, words: Words): Value =>
  words.length > 1 ? emitter.join(words) : words[0];

function floatLowerings(type: 'f32' | 'f64'): [string, Lowering][] {
  const [size, other, otherType] = type === 'f32' ? ['s', 'd', 'f64'] : ['d', 's', 'f32'];
  const apply = (emitter: Emitter, name: string, ...operands: Words[]) =>
    emitter.op(rv(name), ...operands.map((words) => whole(emitter, words)));
  const compute = (emitter: Emitter, name: string, ...operands: Words[]): Words => {
    const result = apply(emitter, name, ...operands);
    return type === 'f64' ? emitter.split(result) : [result];
  };
  const unary =
    (name: string): Lowering =>
    (emitter, a) =>
      compute(emitter, name, a);
  const binary =
    (name: string): Lowering =>
    (emitter, a, b) =>
      compute(emitter, `${name}.${size}`, a, b);
  const test = (emitter: Emitter, name: string, a: Words, b: Words) =>
    apply(emitter, `${name}.${size}`, a, b);
  // WebAssembly makes 0 of a NaN, and RISC-V the greatest integer.
  const truncation =
    (to: string): Lowering =>
    (emitter, a) => {
      const conversion = opcodeNamed(rv(`fcvt.${to}.${size}`));
      const [word] = emitter.emit(conversion, [whole(emitter, a)], 1, TOWARD_ZERO).results;
      return [emitter.op('select', test(emitter, 'feq', a, a), word, ZERO)];
    };
  const own: Record<string, Lowering> = {
    add: binary('fadd'),
    sub: binary('fsub'),
    mul: binary('fmul'),
    div: binary('fdiv'),
    copysign: binary('fsgnj'),
    sqrt: unary(`fsqrt.${size}`),
    abs: (emitter, a) => binary('fsgnjx')(emitter, a, a),
    neg: (emitter, a) => binary('fsgnjn')(emitter, a, a),
    eq: (emitter, a, b) => [test(emitter, 'feq', a, b)],
    ne: (emitter, a, b) => [emitter.op('ieql', test(emitter, 'feq', a, b), literal(0))],
    lt: (emitter, a, b) => [test(emitter, 'flt', a, b)],
    le: (emitter, a, b) => [test(emitter, 'fle', a, b)],
    gt: (emitter, a, b) => [test(emitter, 'flt', b, a)],
    ge: (emitter, a, b) => [test(emitter, 'fle', b, a)],
    convert_i32_s: unary(`fcvt.${size}.w`),
    convert_i32_u: unary(`fcvt.${size}.wu`),
    [`${type === 'f32' ? 'demote' : 'promote'}_${otherType}`]: unary(`fcvt.${size}.${other}`),
  };
  return [
    ...Object.entries(own).map(([name, lower]): [string, Lowering] => [`${type}.${name}`, lower]),
    [`i32.trunc_sat_${type}_s`, truncation('w')],
    [`i32.trunc_sat_${type}_u`, truncation('wu')],
  ];
}

/** A multiply is still quicker for a constant divisor. */
function division([kind, name]: [string, string]): [string, Lowering] {
  const lowering: Lowering = (emitter, dividend, divisor) => {
    if (emitter.routine.numberOf(divisor[0])) {
      return divisionLowerings[`i32.${kind}`](emitter, dividend, divisor);
    }
    checkDivisor(emitter, divisor);
    if (name === 'div') checkOverflow(emitter, dividend, divisor);
    return [emitter.op(rv(name), dividend[0], divisor[0])];
  };
  return [`i32.${kind}`, lowering];
}

const lowerings = new Map([
  ...floatLowerings('f32'),
  ...floatLowerings('f64'),
  ...Object.entries({ div_s: 'div', div_u: 'divu', rem_s: 'rem', rem_u: 'remu' }).map(division),
]);

function constantsProblem({ routine }: Emitter, intrinsic: Intrinsic, sources: readonly Value[]) {
  const parameters = parametersOf(intrinsic);
  const values: number[] = [];
  for (const operand of intrinsic.operands) {
    const isRegister = operand.kind === 'x' || operand.kind === 'f';
    const value = isRegister ? 0 : routine.numberOf(sources[parameters.indexOf(operand)]);
    if (value === undefined) return `needs a constant as its ${operand.name}`;
    const problem = operandProblem(operand, value);
    if (problem) return problem;
    values.push(value);
  }
  const problem = intrinsic.operation.check?.(values);
  return problem && `is given a wrong constant: ${problem}`;
}

export function dialectOf(core: SuperscalarCore): Dialect {
  return {
    lowerings,
    callIntrinsic(emitter, name, signature, values) {
      const intrinsic = intrinsics.get(name);
      if (!intrinsic) return `is not one of RISC-V's.${suggestion(name, [...intrinsics.keys()])}`;
      const absence = whyAbsent(intrinsic.operation, core);
      if (absence) return `cannot be used: ${absence}`;

      const wordsIn = (operand?: Operand) =>
        operand ? 1 + +(cTypeOf(operand, intrinsic) === 'double') : 0;
      const [sizes, resultSize] = [
        parametersOf(intrinsic).map(wordsIn),
        wordsIn(resultOf(intrinsic)),
      ];
      const fits = values.length === sizes.reduce((sum, size) => sum + size, 0);
      if (!fits || countWords(signature.results) !== resultSize) {
        return `is ${prototypeOf(intrinsic)}, but is declared as ${signatureText(signature)}`;
      }
      const rest = [...values];
      const sources = sizes.map((size) => whole(emitter, rest.splice(0, size)));
      const problem = constantsProblem(emitter, intrinsic, sources);
      if (problem) return problem;
      const { results } = emitter.emit(opcodeNamed(rv(name)), sources, Math.min(resultSize, 1));
      return resultSize === 2 ? emitter.split(results[0]) : [...results];
    },
  };
}
