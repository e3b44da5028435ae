// Sums: section 3.3.3 of Cheresiz's thesis.

import { constantField, type Draft } from '../operation.js';
import type { Job, StreamContext } from './context.js';
import { a, alike, b, d, integer, lanesFor, m, masked, requireIntegers } from './operands.js';
import { scalar, wrapped } from './operands.js';

export const Sums = { floats: 0, narrow: 1, wide: 2 } as const;

const which = constantField('p', 2);

function accumulating(context: StreamContext, sets: number[], mask: number, chosen: number): Job {
  const sources = alike(context, ...sets);
  const [first, second] = [sources[0], sources.at(1)];
  const { isFloat, processSize } = first.format;
  if (second && !isFloat) requireIntegers(context, first.format, 2);
  const needed = isFloat ? Sums.floats : processSize * sets.length > 2 ? Sums.wide : Sums.narrow;
  context.require(chosen === needed, `these elements need accumulator ${needed}`);
  const sums = context.accumulator(chosen);
  const exact = isFloat ? (value: number) => context.rounded(value) : (value: number) => value;
  const step = () => {
    const lane = first.index % sums.lanes;
    const term = second ? exact(first.read() * second.read()) : first.read();
    sums.write(lane, exact(sums.read(lane) + term));
  };
  const passes = isFloat
    ? (['floatMultiply', 'floatAdd'] as const)
    : (['multiply', 'add'] as const);
  return {
    step: masked(context.mask(mask), sources, step),
    lanes: lanesFor(context, first),
    passes: passes.slice(second ? 0 : 1),
  };
}

const sections: Draft = {
  name: 'csi_acc_section',
  summary: 'The sum of each run of (r & 15) + 1 elements',
  unit: 'stream',
  operands: [d, a, integer('read'), m],
  stream(context, [destination, source, register, maskSet]) {
    const [from, to] = alike(context, source, destination);
    const [mask, { isFloat }] = [context.mask(maskSet), from.format];
    const length = (context.register(register, false) & 15) + 1;
    let sum: number | undefined;
    const add = masked(mask, [from], () => {
      // Adding to a negative zero changes nothing, not even a zero's sign.
      const exact = (sum ?? -0) + from.read();
      sum = isFloat ? context.rounded(exact) : exact;
    });
    const lanes = lanesFor(context, from);
    // The adders form a tree over as many whole runs as the datapath holds.
    const depth = Math.max(1, Math.ceil(Math.log2(length)));
    return {
      step() {
        sum = undefined;
        for (let done = 0; done < length && from.left > 0 && mask?.left !== 0; done++) add();
        to.write(sum ?? 0);
      },
      lanes: Math.max(1, Math.floor(lanes / length)),
      cycles: () => Math.ceil(length / lanes),
      passes: new Array<'floatAdd' | 'add'>(depth).fill(isFloat ? 'floatAdd' : 'add'),
    };
  },
};

const total: Draft = {
  name: 'csi_acc_psum',
  summary: "The sum of an accumulator's lanes; an integer is rounded, shifted and cut",
  unit: 'stream',
  operands: [
    scalar('written'),
    which,
    constantField('shift', 6),
    constantField('size', 2),
    constantField('sign', 1),
  ],
  stream(context, [register, chosen, shift, size, sign]) {
    context.require(size !== 2, 'a result cannot have 3 bytes');
    const sums = context.accumulator(chosen);
    const partials = Array.from({ length: sums.lanes }, (_, lane) => sums.read(lane));
    const isFloat = chosen === Sums.floats;
    const integerSum = () => {
      const half = (1n << BigInt(shift)) >> 1n;
      const sum = partials.reduce((all, partial) => all + BigInt(partial), half);
      const held = sign ? BigInt.asIntN(24 * chosen, sum) : BigInt.asUintN(24 * chosen, sum);
      return wrapped(Number(held >> BigInt(shift)), size + 1, sign === 1);
    };
    const floatSum = () => partials.reduce((all, partial) => context.rounded(all + partial));
    let isDone = false;
    return {
      step() {
        context.setRegister(register, isFloat, isFloat ? floatSum() : integerSum());
        isDone = true;
      },
      hasWork: () => !isDone,
      lanes: 1,
      // The thesis adds the lanes one after another.
      passes: new Array<'floatAdd' | 'add'>(sums.lanes - 1).fill(isFloat ? 'floatAdd' : 'add'),
    };
  },
};

export const accumulations: readonly Draft[] = [
  {
    name: 'csi_acc',
    summary: 'Adds the elements to the lanes of an accumulator, in turn',
    unit: 'stream',
    operands: [a, m, which],
    stream: (context, [source, mask, chosen]) => accumulating(context, [source], mask, chosen),
  },
  {
    name: 'csi_mul_acc',
    summary: 'The same for a × b',
    unit: 'stream',
    operands: [a, b, m, which],
    stream: (context, [first, second, mask, chosen]) =>
      accumulating(context, [first, second], mask, chosen),
  },
  sections,
  total,
  {
    name: 'csi_zero_pacc',
    summary: 'Clears an accumulator',
    unit: 'alu',
    operands: [which],
    stream(context, [chosen]) {
      const sums = context.accumulator(chosen);
      for (let lane = 0; lane < sums.lanes; lane++) sums.write(lane, 0);
    },
  },
];
