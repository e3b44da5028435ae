// The units of ts/hardware, as operations of a VLIW core. These word-level forms run at the
// engines' full speed, and test/hardware/operations.test.ts checks each against its netlist.

import { add, and, andNot, apply, bytes, eq, ge, gt, max, min, mul } from '../machine/own/index.js';
import { absDiff, mulHigh, or, select, shl, shr, sub, xor } from '../machine/own/index.js';
import { signedLow, unsignedLow, type Value } from '../machine/own/index.js';
import type { Design, OwnOperation } from '../machine/own/index.js';
import type { Lane } from '../micro/lanes.js';

type Sources = Readonly<Record<'a' | 'b' | 'c' | 'd', Value>>;

/** A latency is its unit's stages. The papers give the arrays none, so this is an assumption. */
const ARRAY_LATENCY = 3;
const SIGN = 1 << 31;
const MAGNITUDE = ~SIGN;
const SIXES = 0x66666666;
const NINES = 0x99999999 | 0;

const isSet = (word: Value) => shr(word, 31, 'u32');

/** The quarters of the operands add up within a word, and 4q + r = 3q + (q + r). */
function meanOfThree({ a, b, c }: Sources): Value {
  const total = (part: (word: Value) => Value) => add(add(part(a), part(b)), part(c));
  const quarters = total((word) => shr(word, 2));
  const rest = add(
    quarters,
    add(
      total((word) => and(word, 3)),
      1,
    ),
  );
  const bias = 1 << 29;
  const third = shr(mulHigh(add(rest, 3 * bias), 0xaaaaaaab | 0, 'u32'), 1, 'u32');
  return add(quarters, sub(third, bias));
}

function median({ a, b, c }: Sources, lane: Lane): Value {
  return max(min(a, b, lane), min(max(a, b, lane), c, lane), lane);
}

/** Distances need more than a byte, so the even and the odd bytes each go through as halves. */
function paeth(sources: Sources): Value {
  const [odd, even] = ['0 a3 0 a1', '0 a2 0 a0'].map((layout) => {
    const [a, b, c] = [sources.a, sources.b, sources.c].map((word) => bytes(layout, word));
    const toA = absDiff(b, c, 's16');
    const toB = absDiff(a, c, 's16');
    const toC = absDiff(add(a, b), add(c, c), 's16');
    const nearer = (near: Value, far: Value, ifSo: Value, otherwise: Value) => {
      const mask = sub(0, ge(far, near, 's16'), 's16');
      return or(and(ifSo, mask), andNot(otherwise, mask));
    };
    return nearer(toA, min(toB, toC, 's16'), a, nearer(toB, toC, b, c));
  });
  return or(shl(odd, 8), even);
}

/** Adds 6 to every digit so that it carries at 10, and takes it back from those that did not. */
function decimalSum(a: Value, b: Value, carryIn = 0): Value {
  const raised = add(a, SIXES);
  const sum = add(add(raised, b), carryIn);
  const carriesOut = or(and(raised, b), andNot(or(raised, b), sum));
  const idle = andNot(0x88888888 | 0, carriesOut);
  return sub(sum, or(shr(idle, 1, 'u32'), shr(idle, 2, 'u32')));
}

type Operator = (a: Value, b: Value) => Value;

const decimalDifference: Operator = (a, b) => decimalSum(a, sub(NINES, b), 1);

/** Decimal magnitudes compare as binary ones do. */
function magnitudeSum(a: Value, b: Value, plus: Operator, minus: Operator): Value {
  const [x, y] = [and(a, MAGNITUDE), and(b, MAGNITUDE)];
  const differ = isSet(xor(a, b));
  const magnitude = and(select(differ, minus(max(x, y), min(x, y)), plus(x, y)), MAGNITUDE);
  const sign = and(select(and(differ, gt(y, x)), b, a), SIGN);
  return select(eq(magnitude, 0), 0, or(magnitude, sign));
}

function magnitudeProduct({ a, b }: Sources): Value {
  return or(mul(and(a, 0x7fff), and(b, 0x7fff)), and(shl(xor(a, b), 16), SIGN));
}

function operation(
  sources: number,
  latency: number,
  meaning: (sources: Sources) => Value,
): OwnOperation {
  return { sources, results: 1, latency, meaning };
}

const sad = (a: Value, b: Value) => apply('sad.u8', a, b);

const operations = {
  add_mul_add: operation(4, 2, ({ a, b, c, d }) => add(mul(add(a, b), c), d)),
  add_mul_sub: operation(4, 2, ({ a, b, c, d }) => sub(mul(add(a, b), c), d)),
  sub_mul_add: operation(4, 2, ({ a, b, c, d }) => add(mul(sub(a, b), c), d)),
  sub_mul_sub: operation(4, 2, ({ a, b, c, d }) => sub(mul(sub(a, b), c), d)),
  mean3: operation(3, 2, meanOfThree),

  sad8: operation(4, 2, ({ a, b, c, d }) => add(sad(a, c), sad(b, d))),
  sad4_accumulate: operation(3, 2, ({ a, b, c }) => add(sad(a, b), c)),

  quadpaeth: operation(3, 2, paeth),
  quadpaeth_encode: operation(4, 2, (sources) => sub(sources.d, paeth(sources), 'u8')),
  quadpaeth_decode: operation(4, 2, (sources) => add(sources.d, paeth(sources), 'u8')),
  quadumin3: operation(3, 2, ({ a, b, c }) => min(min(a, b, 'u8'), c, 'u8')),
  quadumedian3: operation(3, 2, (sources) => median(sources, 'u8')),
  quadumax3: operation(3, 2, ({ a, b, c }) => max(max(a, b, 'u8'), c, 'u8')),
  dualimedian3: operation(3, 2, (sources) => median(sources, 's16')),
  imedian3: operation(3, 2, (sources) => median(sources, 's32')),

  array_umul: operation(2, ARRAY_LATENCY, ({ a, b }) => mul(unsignedLow(a), unsignedLow(b))),
  array_smmul: operation(2, ARRAY_LATENCY, magnitudeProduct),
  array_imul: operation(2, ARRAY_LATENCY, ({ a, b }) => mul(signedLow(a), signedLow(b))),
  array_mac: operation(3, ARRAY_LATENCY, ({ a, b, c }) => add(mul(signedLow(a), signedLow(b)), c)),

  sm_add: operation(2, 1, ({ a, b }) => magnitudeSum(a, b, add, sub)),
  sm_sub: operation(2, 1, ({ a, b }) => magnitudeSum(a, xor(b, SIGN), add, sub)),
  bcd_add: operation(2, 1, ({ a, b }) => decimalSum(a, b)),
  bcd_sub: operation(2, 1, ({ a, b }) => decimalDifference(a, b)),
  bcd_sm_add: operation(2, 1, ({ a, b }) => magnitudeSum(a, b, decimalSum, decimalDifference)),
  bcd_sm_sub: operation(2, 1, ({ a, b }) =>
    magnitudeSum(a, xor(b, SIGN), decimalSum, decimalDifference),
  ),

  add_select: operation(3, 1, ({ a, b, c }) => and(shr(c, shl(and(add(a, b), 7), 2), 'u32'), 15)),
};

export default { operations } satisfies Design;
