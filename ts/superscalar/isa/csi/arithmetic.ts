// Simple arithmetic, logic and comparisons: sections 3.3.1 and 3.3.2 of Cheresiz's thesis.

import { constantField, type Draft } from '../operation.js';
import { Cause } from '../state.js';
import type { Job, Stream, StreamContext } from './context.js';
import { a, alike, b, clipped, d, lanesFor, m, masked, operandIn } from './operands.js';
import { requireIntegers, scalar, wrapped } from './operands.js';

type Compute = (x: number, y: number) => number;

/** Given the destination and the sources, it says how to make a result, and what that takes. */
type Plan = (
  context: StreamContext,
  to: Stream,
  sources: Stream[],
) => [Compute, Job['passes'], Job['cycles']?];

function requireAlike(context: StreamContext, to: Stream, { format }: Stream, growth = 1): void {
  const { processSize, isFloat } = to.format;
  const fits = processSize === format.processSize || processSize === growth * format.processSize;
  context.require(fits && isFloat === format.isFloat, "the streams' ProcessSize or FP differ");
}

const wrapping =
  (compute: Compute, isSum: boolean): Plan =>
  (context, to, sources) => {
    const { format } = sources[0];
    requireAlike(context, to, sources[0]);
    if (format.isFloat && isSum) return [(x, y) => context.rounded(compute(x, y)), ['floatAdd']];
    requireIntegers(context, format);
    const isSigned = [to, ...sources].some((stream) => stream.format.isSigned);
    const fit = isSum && format.saturates ? clipped : wrapped;
    return [(x, y) => fit(compute(x, y), format.processSize, isSigned), []];
  };

const product: Plan = (context, to, [first]) => {
  requireAlike(context, to, first, 2);
  if (first.format.isFloat) return [(x, y) => context.rounded(x * y), ['floatMultiply']];
  requireIntegers(context, first.format, 2);
  return [(x, y) => x * y, ['multiply']];
};

const productAndSum: Plan = (context, to, sources) => {
  const [multiply, passes = []] = product(context, to, sources);
  if (to.format.isFloat) {
    return [(x, y) => context.rounded(to.peek() + multiply(x, y)), [...passes, 'floatAdd']];
  }
  const { shift, processSize, isSigned } = to.format;
  const scale = 2 ** -shift;
  const unpacked = () => wrapped(Math.floor(to.peek() * scale), processSize, isSigned);
  // Products leave the multiplier at twice its width, but sums of that width enter it in halves.
  const cycles = to.format.size > sources[0].format.processSize ? 2 : 1;
  return [(x, y) => unpacked() + x * y, [...passes, 'add'], () => cycles];
};

const quotient: Plan = (context, to, [first]) => {
  requireAlike(context, to, first);
  context.require(first.format.isFloat, 'it takes floats');
  const divide: Compute = (x, y) => {
    if (y === 0) context.raise(Cause.divideByZero);
    return context.rounded(x / y);
  };
  return [divide, ['floatDivide']];
};

const plans: [string, string, Plan][] = [
  ['add', 'a + b', wrapping((x, y) => x + y, true)],
  ['sub', 'a - b', wrapping((x, y) => x - y, true)],
  ['mul', 'a × b', product],
  ['mul_add', 'd + a × b', productAndSum],
  ['div', 'a / b', quotient],
  ['and', 'a & b', wrapping((x, y) => x & y, false)],
  ['or', 'a | b', wrapping((x, y) => x | y, false)],
  ['xor', 'a ^ b', wrapping((x, y) => x ^ y, false)],
];

/** The source streams, and a way to get each second operand. */
function sourcesOf(context: StreamContext, first: number, second: number, isRegister: boolean) {
  const sources = isRegister ? [context.stream(first)] : alike(context, first, second);
  const value = isRegister ? operandIn(context, second, sources[0].format) : 0;
  return { sources, next: isRegister ? () => value : () => sources[1].read() };
}

const binary = plans.flatMap(([name, summary, plan]) =>
  [false, true].map((isRegister): Draft => ({
    name: `csi_${name}${isRegister ? '_reg' : ''}`,
    summary: isRegister ? summary.replace(/b$/, 'r') : summary,
    unit: 'stream',
    operands: [d, a, isRegister ? scalar('read') : b, m],
    stream(context, [destination, first, second, mask]) {
      const { sources, next } = sourcesOf(context, first, second, isRegister);
      const [from, to] = [sources[0], context.stream(destination)];
      const [compute, passes, cycles] = plan(context, to, sources);
      const step = () => to.write(compute(from.read(), next()));
      return {
        step: masked(context.mask(mask), [to, ...sources], step),
        lanes: lanesFor(context, from),
        passes,
        cycles,
      };
    },
  })),
);

function unary(
  [name, summary]: [string, string],
  [takesFloats, givesFloats]: [boolean, boolean],
  passes: Job['passes'],
  compute: (x: number, context: StreamContext, to: Stream) => number,
): Draft {
  return {
    ...{ name, summary, unit: 'stream', operands: [d, a, m] },
    stream(context, [destination, source, mask]) {
      const [from, to] = [context.stream(source), context.stream(destination)];
      context.require(
        from.format.isFloat === takesFloats && to.format.isFloat === givesFloats,
        "a stream's FP is wrong",
      );
      const areWords = [from, to].every(({ format }) => format.processSize === 4);
      context.require(areWords, 'it takes a ProcessSize of 4 bytes');
      const step = () => to.write(compute(from.read(), context, to));
      const lanes = lanesFor(context, from);
      return { step: masked(context.mask(mask), [to, from], step), lanes, passes };
    },
  };
}

const tests: ((x: number, y: number) => boolean)[] = [
  (x, y) => x < y,
  (x, y) => x <= y,
  (x, y) => x === y,
  (x, y) => x !== y,
];

const comparing = (context: StreamContext, from: Stream, step: () => void): Job => ({
  step,
  lanes: lanesFor(context, from),
  passes: from.format.isFloat ? ['floatAdd'] : [],
});

const comparisons = [false, true].map((isRegister): Draft => ({
  name: isRegister ? 'csi_cmp_reg' : 'csi_cmp',
  summary: `A bit for each a <, ≤, = or ≠ ${isRegister ? 'r' : 'b'}, as c is 0 to 3`,
  unit: 'stream',
  operands: [m, a, isRegister ? scalar('read') : b, constantField('c', 2)],
  stream(context, [destination, first, second, test]) {
    const { sources, next } = sourcesOf(context, first, second, isRegister);
    const to = context.bits(destination);
    return comparing(context, sources[0], () => to.write(+tests[test](sources[0].read(), next())));
  },
}));

const extremes = [true, false].map((isGreatest): Draft => ({
  name: isGreatest ? 'csi_max' : 'csi_min',
  summary: `Replaces r by any ${isGreatest ? 'greater' : 'smaller'} element`,
  unit: 'stream',
  operands: [scalar('changed'), a, m],
  stream(context, [register, source, mask]) {
    const from = context.stream(source);
    const step = () => {
      const [element, best] = [from.read(), operandIn(context, register, from.format)];
      if (isGreatest ? element > best : element < best) {
        context.setRegister(register, from.format.isFloat, element);
      }
    };
    return comparing(context, from, masked(context.mask(mask), [from], step));
  },
}));

export const arithmetic: readonly Draft[] = [
  ...binary,
  unary(['csi_sqrt', 'The root of a'], [true, true], ['floatRoot'], (x, context) => {
    if (x < 0) context.raise(Cause.negativeRoot);
    return Math.sqrt(x);
  }),
  unary(['csi_cvt_w_fp', 'Integers to floats'], [false, true], ['floatAdd'], (x) => x),
  unary(['csi_cvt_fp_w', 'Floats to integers'], [true, false], ['floatAdd'], (x, _, { format }) =>
    clipped(Math.trunc(x) || 0, 4, format.isSigned),
  ),
  ...comparisons,
  ...extremes,
];
