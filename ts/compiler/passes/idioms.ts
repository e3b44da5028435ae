// Recognises plain C that one of the machine's media operations can do.

import { fitsModifier } from '../../isa/operation.js';
import { operationNamed } from '../../isa/operations.js';
import { ZERO, type Value } from '../ir/ir.js';
import { canRun } from '../ir/opcodes.js';
import { withNumber, type Rewriter, type Rule, type Rules } from './rules.js';

/** A test of whether `greater` exceeds `lesser`, or is at least that. */
interface Ordering {
  readonly greater: Value;
  readonly lesser: Value;
  readonly isSigned: boolean;
  readonly isStrict: boolean;
}

function orderingOf(code: Rewriter, condition: Value): Ordering | undefined {
  const op = code.definition(condition);
  const [, sign, test] = /^([iu])(gtr|geq)$/.exec(op?.opcode.name ?? '') ?? [];
  if (!op || !test) return undefined;
  const [greater, lesser] = op.sources;
  const isSmall = (code.bits(greater) | code.bits(lesser)) >= 0;
  return { greater, lesser, isSigned: sign === 'i' || isSmall, isStrict: test === 'gtr' };
}

/** `x > 254 ? x : 255` is a maximum too: a bound may be one away from the one in the test. */
function standsFor(code: Rewriter, chosen: Value, tested: Value, step: number): boolean {
  const [bound, limit] = [code.number(chosen), code.number(tested)];
  if (bound === undefined || limit === undefined) return chosen === tested;
  return bound === limit || (bound === limit + step && bound >= 0 === limit >= 0);
}

function extreme(code: Rewriter, test: Ordering, ifSet: Value, ifClear: Value): Value | undefined {
  const { greater, lesser, isSigned } = test;
  const step = test.isStrict ? 1 : -1;
  const chooses = (high: Value, low: Value) =>
    (high === greater && standsFor(code, low, lesser, step)) ||
    (low === lesser && standsFor(code, high, greater, -step));
  if (chooses(ifClear, ifSet)) return code.make(isSigned ? 'imin' : 'uclipu', ifSet, ifClear);
  return isSigned && chooses(ifSet, ifClear) ? code.make('imax', ifSet, ifClear) : undefined;
}

function negationOf(code: Rewriter, value: Value): Value | undefined {
  const [from, negated] = code.operands(value, 'isub') ?? [];
  return from === ZERO ? negated : undefined;
}

/** The value whose sign bit fills a word. */
function signSource(code: Rewriter, word: Value): Value | undefined {
  const [source, count] = withNumber(code, word, 'asr') ?? [];
  return count === 31 ? source : undefined;
}

function complementOf(code: Rewriter, value: Value): Value | undefined {
  const [source, mask] = withNumber(code, value, 'bitxor') ?? [];
  return mask === -1 ? source : undefined;
}

/** `(unsigned)x > top ? (x < 0 ? 0 : top) : x`, which is how C often clamps. */
function clampByRange(code: Rewriter, test: Ordering, ifSet: Value, ifClear: Value) {
  const isInside = code.number(test.greater) !== undefined;
  const [word, outside] = isInside ? [ifSet, ifClear] : [ifClear, ifSet];
  const limit = code.number(isInside ? test.greater : test.lesser);
  if (limit === undefined || limit < 1 || word !== (isInside ? test.lesser : test.greater)) return;
  const top = limit - +(isInside === test.isStrict);
  const [sign, ifPositive, ifNegative] = code.operands(outside, 'select') ?? [];
  const bySign = sign === undefined ? undefined : orderingOf(code, sign);
  if (test.isSigned || !bySign?.isSigned || !bySign.isStrict) return;
  const bounds = [ifPositive, ifNegative].map((value) => code.number(value));
  const isNegative = bySign.greater === ZERO && bySign.lesser === word;
  const isPositive = bySign.greater === word && code.number(bySign.lesser) === -1;
  if (isNegative) bounds.reverse();
  const matches = (isNegative || isPositive) && bounds[0] === top && bounds[1] === 0;
  return matches ? code.make('uclipi', word, code.constant(top)) : undefined;
}

/** Where only a byte is kept, clang clamps with `x <= 255 ? x : ~(x >> 31)`. */
const clampToByte: Rule = (code, value) => {
  const [condition, ifSet, ifClear] = code.operands(value, 'select') ?? [];
  const test = condition === undefined ? undefined : orderingOf(code, condition);
  if (!test || test.isSigned) return undefined;
  const isInside = ifSet === test.lesser;
  const [word, outside] = isInside ? [ifSet, ifClear] : [ifClear, ifSet];
  const limit = code.number(isInside ? test.greater : test.lesser);
  if (limit !== 255 + +(isInside === test.isStrict) || !(isInside || word === test.greater)) return;
  const signed = signSource(code, complementOf(code, outside) ?? ZERO);
  const hasSameSign = signed === word || signed === (code.operands(word, 'asr')?.[0] ?? word);
  return hasSameSign ? code.make('uclipi', word, code.constant(255)) : undefined;
};

const select: Rule = (code, condition, ifSet, ifClear) => {
  const test = orderingOf(code, condition);
  const ordered =
    test && (extreme(code, test, ifSet, ifClear) ?? clampByRange(code, test, ifSet, ifClear));
  if (ordered !== undefined) return ordered;
  if (negationOf(code, ifSet) === ifClear) return code.make('iflip', condition, ifClear);
  if (ifClear === ZERO) return code.make('izero', condition, ifSet);
  return ifSet === ZERO ? code.make('inonzero', condition, ifClear) : undefined;
};

function clip(code: Rewriter, word: Value, least?: number, greatest?: number): Value | undefined {
  if (greatest === undefined || greatest < 0) return undefined;
  if (least === 0) return code.make('uclipi', word, code.constant(greatest));
  return least === ~greatest ? code.make('iclipi', word, code.constant(greatest)) : undefined;
}

const clipAbove: Rule = (code, a, b) => {
  const [word, least] = withNumber(code, a, 'imax') ?? [];
  return word === undefined ? undefined : clip(code, word, least, code.number(b));
};

/** A test against zero that the operation makes anyway. */
function zeroTest(name: string, opposite: string): Rule {
  return (code, condition, value) => {
    const op = code.definition(condition);
    if (op?.sources[1] !== ZERO || !['ineq', 'ieql'].includes(op.opcode.name)) return undefined;
    return code.make(op.opcode.name === 'ineq' ? name : opposite, op.sources[0], value);
  };
}

function eitherWay(rule: Rule): Rule {
  return (code, a, b, c) => rule(code, a, b, c) ?? rule(code, b, a, c);
}

/** `(a | b) - ((a ^ b) >> 1 & 0x7f7f7f7f)` averages four bytes, rounding up. */
const roundedAverage: Rule = (code, either, half) => {
  const [shifted, mask] = withNumber(code, half, 'bitand') ?? [];
  const [differing, count] = (mask === 0x7f7f7f7f && withNumber(code, shifted!, 'lsr')) || [];
  const [a, b] = (count === 1 && code.operands(differing!, 'bitxor')) || [];
  const [c, d] = code.operands(either, 'bitor') ?? [];
  return a !== undefined && a === c && b === d ? code.make('quadavg', a, b) : undefined;
};

/** `(x ^ sign) - sign` negates x if `sign` is all ones. */
const conditionalNegation: Rule = (code, flipped, sign) => {
  const sources = code.operands(flipped, 'bitxor');
  if (!sources?.includes(sign)) return undefined;
  const word = sources[sources[0] === sign ? 1 : 0];
  return signSource(code, sign) === word ? code.make('h_iabs', ZERO, word) : undefined;
};

const joinHalves: Rule = (code, high, low) => {
  const [upper, count] = withNumber(code, high, 'asl') ?? [];
  if (upper === undefined) return undefined;
  const [lower, back] = withNumber(code, low, 'lsr') ?? [];
  if (count! % 8 === 0 && back === 32 - count!)
    return code.make(`funshift${count! / 8}`, upper, lower!);
  if (count !== 16 || code.bits(low) >>> 16 !== 0) return undefined;
  const [whole, mask] = withNumber(code, low, 'bitand') ?? [];
  return code.make('pack16lsb', upper, mask === 0xffff ? whole! : low);
};

/** The word and the half of it that a pack has put in one half of `value`. */
function originOfHalf(code: Rewriter, value: Value, isUpper: boolean) {
  const [lower, upper] = ['pack16lsb', 'pack16msb'].map((name) => code.operands(value, name));
  const sources = lower ?? upper;
  return sources && { word: sources[isUpper ? 0 : 1], isUpper: sources === upper };
}

/** A pack of two packs, as follows a transposition, can read what they read. */
function repack(isUpper: boolean): Rule {
  return (code, a, b) => {
    const [first, second] = [a, b].map((value) => originOfHalf(code, value, isUpper));
    if (!first || first.isUpper !== second?.isUpper) return undefined;
    return code.make(first.isUpper ? 'pack16msb' : 'pack16lsb', first.word, second.word);
  };
}

/** Only an addition has an immediate form, and only it can become an address's offset. */
const orByAddition: Rule = (code, a, b) => {
  const number = code.number(b) ?? 0;
  const isSmall = number > 0 && fitsModifier(operationNamed('iaddi').modifier!, number);
  return isSmall && (code.bits(a) & number) === 0 ? code.make('iadd', a, b) : undefined;
};

/** A product with 2^n + 1 or 2^n - 1 is sooner had by a shift. */
const multiplyByShift: Rule = (code, a, b) => {
  const factor = code.number(b) ?? 0;
  const { mul, shifter, alu } = code.core.units;
  if (factor < 3 || mul.latency <= shifter.latency + alu.latency + 1) return undefined;
  const step = [1, -1].find((by) => ((factor - by) & (factor - by - 1)) === 0);
  if (step === undefined) return undefined;
  const shifted = code.make('asl', a, code.constant(31 - Math.clz32(factor - step)));
  return code.make(step === 1 ? 'iadd' : 'isub', shifted, a);
};

const idioms: Rules = {
  select,
  lowByte: clampToByte,
  izero: zeroTest('izero', 'inonzero'),
  inonzero: zeroTest('inonzero', 'izero'),
  imin: clipAbove,
  uclipu: (code, a, b) =>
    withNumber(code, a, 'imax')?.[1] === 0 ? clipAbove(code, a, b, b) : undefined,
  imax(code, a, b) {
    const [word, greatest] = withNumber(code, a, 'imin') ?? [];
    return word === undefined ? undefined : clip(code, word, code.number(b), greatest);
  },
  imul: multiplyByShift,
  pack16lsb: repack(false),
  pack16msb: repack(true),
  isub: (code, a, b, c) => roundedAverage(code, a, b, c) ?? conditionalNegation(code, a, b, c),
  bitor: (code, a, b, c) => orByAddition(code, a, b, c) ?? eitherWay(joinHalves)(code, a, b, c),
  bitand: eitherWay((code, a, b) => {
    const [word, count] = withNumber(code, a, 'lsr') ?? withNumber(code, a, 'asr') ?? [];
    if (code.number(b) === 0xff && count! % 8 === 0) {
      return code.make('ubytesel', word!, code.constant(count! / 8));
    }
    const cleared = code.number(a) === undefined ? complementOf(code, b) : undefined;
    return cleared === undefined ? undefined : code.make('bitandinv', a, cleared);
  }),
  bitandinv: (code, a, b) => (signSource(code, b) === a ? code.make('imax', a, ZERO) : undefined),
};

/** The rules for a core. One that has had its media unit taken away gets none. */
export function idiomsFor(core: Rewriter['core']): Rules {
  return canRun(core, 'imin') ? idioms : {};
}
