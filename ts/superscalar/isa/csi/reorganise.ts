// Instructions that bit streams steer or feed: sections 3.3.4 and 3.3.5 of Cheresiz's thesis.

import type { Draft, Field } from '../operation.js';
import type { Stream } from './context.js';
import { a, d, integer, m, set } from './operands.js';

/** Given the streams in the operands' order: for a bit of 0 and of 1, those to copy from and to. */
type Routes = (streams: Stream[]) => [from: Stream | undefined, to: Stream | undefined][];

function routed(name: string, summary: string, sets: Field[], routesOf: Routes): Draft {
  return {
    ...{ name, summary, unit: 'stream', operands: [...sets, m] },
    stream(context, values) {
      const streams = values.slice(0, -1).map((number) => context.stream(number));
      const { size } = streams[0].format;
      context.require(
        streams.every(({ format }) => format.size === size),
        "the streams' ElSize differ",
      );
      const [routes, mask] = [routesOf(streams), context.bits(values[sets.length])];
      // Only where a bit chooses between two streams may the other have ended.
      const needed = () => (streams.length > 2 ? routes[mask.peek()] : streams);
      return {
        step() {
          const [from, to] = routes[mask.read()];
          if (from && to) to.writeBits(from.readBits());
          else (from ?? to)?.skip();
        },
        hasWork: () => mask.left > 0 && needed().every((stream) => stream?.left !== 0),
        lanes: context.width / size,
      };
    },
  };
}

const logic = Object.entries<(x: number, y: number) => number>({
  and: (x, y) => x & y,
  or: (x, y) => x | y,
  xor: (x, y) => x ^ y,
}).map(([name, compute]): Draft => ({
  name: `csi_${name}_bitstr`,
  summary: `m1 ${name} m2`,
  unit: 'stream',
  operands: [m, set('m1'), set('m2')],
  stream(context, values) {
    const [to, first, second] = values.map((number) => context.bits(number));
    return { step: () => to.write(compute(first.read(), second.read())), lanes: 8 * context.width };
  },
}));

export const reorganisations: readonly Draft[] = [
  routed('csi_extract', 'Gathers the elements of a whose bits are 1', [d, a], ([to, from]) => [
    [from, undefined],
    [from, to],
  ]),
  routed('csi_insert', 'Fills the elements of d whose bits are 1', [d, a], ([to, from]) => [
    [undefined, to],
    [from, to],
  ]),
  routed(
    'csi_split',
    'Deals a to the stream that each bit names',
    [set('d0'), set('d1'), a],
    ([first, second, from]) => [
      [from, first],
      [from, second],
    ],
  ),
  routed(
    'csi_merge',
    'Fills d from the stream that each bit names',
    [d, set('a0'), set('a1')],
    ([to, first, second]) => [
      [first, to],
      [second, to],
    ],
  ),
  ...logic,
  {
    name: 'csi_cnt_ones',
    summary: 'Adds the number of ones to r',
    unit: 'stream',
    operands: [integer('changed'), m],
    stream(context, [register, source]) {
      const bits = context.bits(source);
      return {
        step: () =>
          context.setRegister(register, false, context.register(register, false) + bits.read()),
        lanes: 8 * context.width,
        passes: ['multiply'],
      };
    },
  },
];
