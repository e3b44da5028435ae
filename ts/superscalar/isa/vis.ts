// Sun's Visual Instruction Set, with lanes in little-endian order. The meanings follow the
// "UltraSPARC User's Manual", and the units Cheresiz's thesis, section 5.2.

import * as micro from '../../micro/expression.js';
import { add, and, bytes, cell, clamp, halves, mul, or, shl, shr } from '../../micro/expression.js';
import type { Value } from '../../micro/expression.js';
import { constantField, type Draft, extension, type Field, writing } from './operation.js';
import type { Unit } from './operation.js';
import { Cell, cellsFrom, floatCell, x } from './state.js';

type Pair = readonly Value[];

const float = (name: string, use: Field['use']): Field => ({ name, kind: 'f', width: 5, use });
const integer = (name: string, use: Field['use']): Field => ({ ...float(name, use), kind: 'x' });
const [d, a, b] = [float('d', 'written'), float('a', 'read'), float('b', 'read')];
const halfOfA = [a, constantField('a_half', 1)];
const halfOfB = [b, constantField('b_half', 1)];

const pairAt = (register: number): Pair => cellsFrom(floatCell(register), 2);
const halfAt = (register: number, half: number): Value => cell(floatCell(register) + half);
const byteOf = (word: Value, index: number): Value => bytes(`0 0 0 a${index}`, word);
const shortsOf = (words: Pair): Value[] =>
  words.flatMap((word) => [micro.signedLow(word), micro.signedHigh(word)]);
const fromShorts = ([first, second, third, fourth]: Value[]): Pair => [
  halves(second, first),
  halves(fourth, third),
];
const gathered = (parts: Value[], bits: number): Value =>
  parts.map((part, index) => shl(part, bits * index)).reduce((low, high) => or(low, high));
const scaled = (product: Value, bits: number): Value => shr(add(product, 2 ** (bits - 1)), bits);
const scale = cell(Cell.visScale);

function ofPairs(name: string, summary: string, unit: Unit, compute: (x: Pair, y: Pair) => Pair) {
  return {
    ...{ name, summary, unit, operands: [d, a, b] },
    meaning: ([to, first, second]) =>
      writing(floatCell(to), compute(pairAt(first), pairAt(second))),
  } satisfies Draft;
}

function ofHalves(
  name: string,
  summary: string,
  unit: Unit,
  compute: (x: Value, y: Value) => Pair,
) {
  return {
    ...{ name, summary, unit, operands: [d, ...halfOfA, ...halfOfB] },
    meaning: ([to, first, i, second, j]) =>
      writing(floatCell(to), compute(halfAt(first, i), halfAt(second, j))),
  } satisfies Draft;
}

const wordwise = (name: string, summary: string, compute: (x: Value, y: Value) => Value) =>
  ofPairs(name, summary, 'visAdd', (x, y) => x.map((word, index) => compute(word, y[index])));

const filled = (name: string, summary: string, word: number): Draft => ({
  ...{ name, summary, unit: 'visAdd', operands: [d] },
  meaning: ([to]) => writing(floatCell(to), [word, word]),
});

const bytesTimes = (word: Value, factors: Value[]): Pair =>
  fromShorts(factors.map((factor, lane) => scaled(mul(byteOf(word, lane), factor), 8)));

/** Products of a part of each 16-bit lane of x with the whole lane of y. */
function partProducts(x: Pair, y: Pair, part: (lane: Value) => Value): Value[] {
  const factors = shortsOf(y);
  return shortsOf(x).map((lane, index) => mul(part(lane), factors[index]));
}

function packs(name: string, summary: string, pack: (x: Pair) => Value): Draft[] {
  return [
    {
      ...{ name, summary, unit: 'visPack', operands: [d, a] },
      meaning: ([to, from]) => writing(floatCell(to), [pack(pairAt(from)), 0]),
    },
    {
      name: `${name}_high`,
      summary: 'The same, into the high half',
      unit: 'visPack',
      operands: [float('d', 'changed'), a],
      meaning: ([to, from]) => writing(floatCell(to), [halfAt(to, 0), pack(pairAt(from))]),
    },
  ];
}

const tests = {
  gt: micro.gt,
  le: (x: Value, y: Value) => micro.ge(y, x),
  eq: micro.eq,
  ne: micro.ne,
};

const comparisons = [16, 32].flatMap((bits) =>
  Object.entries(tests).map(([name, test]): Draft => {
    const lanesAt = (register: number) =>
      bits === 16 ? shortsOf(pairAt(register)) : pairAt(register);
    return {
      name: `fcmp${name}${bits}`,
      summary: `A bit for each ${bits}-bit lane that passes`,
      unit: 'visPack',
      operands: [integer('d', 'written'), a, b],
      meaning([to, first, second]) {
        const others = lanesAt(second);
        const outcomes = lanesAt(first).map((lane, index) => test(lane, others[index]));
        return writing(to, [gathered(outcomes, 1)]);
      },
    };
  }),
);

const partialStores = [8, 16, 32].map((bits): Draft => {
  const lanes = 32 / bits;
  const chosenIn = (mask: Value, word: number) =>
    gathered(
      Array.from({ length: lanes }, (_, lane) =>
        micro.select(shr(mask, word * lanes + lane), 2 ** bits - 1, 0),
      ),
      bits,
    );
  return {
    name: `pst${bits}`,
    summary: `Stores the ${bits}-bit lanes whose bits are set`,
    unit: 'store',
    operands: [a, { ...integer('address', 'read'), type: 'void *' }, integer('mask', 'read')],
    meaning: ([from, address, mask]) => ({
      access: {
        address: x(address),
        size: 8,
        stored: pairAt(from).map((word, index) => {
          const chosen = chosenIn(x(mask), index);
          return or(and(word, chosen), micro.andNot(cell(Cell.loaded + index), chosen));
        }),
      },
    }),
  };
});

function aligned(first: Pair, second: Pair): Pair {
  const offset = cell(Cell.visOffset);
  const words = [...first, ...second];
  const [isFar, pattern] = [shr(offset, 2), add(mul(and(offset, 3), 0x01010101), 0x03020100)];
  const near = [0, 1, 2].map((index) => micro.select(isFar, words[index + 1], words[index]));
  return [0, 1].map((index) => micro.apply('shuffle', near[index + 1], near[index], pattern));
}

export const visOperations = extension('vis', [
  wordwise('fpadd16', 'Adds 16-bit lanes', (x, y) => add(x, y, 's16')),
  wordwise('fpadd32', 'Adds 32-bit lanes', add),
  wordwise('fpsub16', 'Subtracts 16-bit lanes', (x, y) => micro.sub(x, y, 's16')),
  wordwise('fpsub32', 'Subtracts 32-bit lanes', micro.sub),
  wordwise('fand', 'a & b', and),
  wordwise('for', 'a | b', or),
  wordwise('fxor', 'a ^ b', micro.xor),
  wordwise('fandnot', 'a & ~b', micro.andNot),
  filled('fzero', 'Zeroes', 0),
  filled('fone', 'Ones', -1),
  {
    name: 'fexpand',
    summary: 'Four bytes to 16 bits, times 16',
    unit: 'visAdd',
    operands: [d, ...halfOfA],
    meaning: ([to, from, half]) =>
      writing(
        floatCell(to),
        ['0 a1 0 a0', '0 a3 0 a2'].map((layout) => shl(bytes(layout, halfAt(from, half)), 4)),
      ),
  },
  ofHalves('fpmerge', "Interleaves bytes, a's first", 'visAdd', (x, y) => [
    bytes('b1 a1 b0 a0', x, y),
    bytes('b3 a3 b2 a2', x, y),
  ]),
  {
    name: 'fmul8x16',
    summary: '(u8 × s16 + 128) >> 8',
    unit: 'visMultiply',
    operands: [d, ...halfOfA, b],
    meaning: ([to, first, half, second]) =>
      writing(floatCell(to), bytesTimes(halfAt(first, half), shortsOf(pairAt(second)))),
  },
  ...(['al', 'au'] as const).map((suffix, lane) =>
    ofHalves(
      `fmul8x16${suffix}`,
      `The same, by the ${lane ? 'high' : 'low'} 16 bits of b's half`,
      'visMultiply',
      (x, y) => bytesTimes(x, new Array<Value>(4).fill(shortsOf([y])[lane])),
    ),
  ),
  ofPairs('fmul8sux16', "(a's signed high byte × s16 + 128) >> 8", 'visMultiply', (x, y) =>
    fromShorts(partProducts(x, y, (lane) => shr(lane, 8)).map((product) => scaled(product, 8))),
  ),
  ofPairs('fmul8ulx16', "(a's unsigned low byte × s16 + 32768) >> 16", 'visMultiply', (x, y) =>
    fromShorts(partProducts(x, y, (lane) => and(lane, 255)).map((product) => scaled(product, 16))),
  ),
  ofHalves('fmuld8sux16', "a's signed high byte × s16 × 256, in 32 bits", 'visMultiply', (x, y) =>
    partProducts([x], [y], (lane) => and(lane, -256)),
  ),
  ofHalves('fmuld8ulx16', "a's unsigned low byte × s16, in 32 bits", 'visMultiply', (x, y) =>
    partProducts([x], [y], (lane) => and(lane, 255)),
  ),
  ...packs('fpack16', '(s16 << scale) >> 7 clipped to bytes, in the low half', (words) =>
    gathered(
      shortsOf(words).map((lane) => clamp(shr(shl(lane, scale), 7), 0, 255)),
      8,
    ),
  ),
  ...packs('fpackfix', '(s32 << scale) >> 16 clipped to s16, in the low half', (words) => {
    const [low, high] = words.map((word) => clamp(shr(word, micro.sub(16, scale)), -32768, 32767));
    return halves(high, low);
  }),
  ofPairs(
    'fpack32',
    "a's words move down a byte, under (b << scale) >> 23 clipped",
    'visPack',
    (x, y) =>
      x.map((word, index) =>
        bytes('b0 a3 a2 a1', word, clamp(shr(y[index], micro.sub(23, scale)), 0, 255)),
      ),
  ),
  ...comparisons,
  {
    name: 'pdist',
    summary: 'Adds the absolute differences of eight bytes to a 64-bit sum',
    unit: 'visMultiply',
    operands: [float('d', 'changed'), a, b],
    meaning([to, first, second]) {
      const [low, high] = pairAt(to);
      const sum = [0, 1]
        .map((half) => micro.apply('sad.u8', halfAt(first, half), halfAt(second, half)))
        .reduce((total, part) => add(total, part), low);
      return writing(floatCell(to), [sum, add(high, micro.gt(low, sum, 'u32'))]);
    },
  },
  {
    name: 'write_gsr',
    summary: 'Sets the scale from bits 3 to 6, and the offset from bits 0 to 2',
    unit: 'alu',
    operands: [integer('a', 'read')],
    meaning: ([from]) => writing(Cell.visScale, [and(shr(x(from), 3), 15), and(x(from), 7)]),
  },
  {
    name: 'alignaddr',
    summary: 'Rounds a sum down to 8, and makes the rest the offset',
    unit: 'alu',
    operands: [
      { ...integer('d', 'written'), type: 'void *' },
      { ...integer('address', 'read'), type: 'const void *' },
      { ...integer('step', 'read'), type: 'int' },
    ],
    meaning([to, address, step]) {
      const sum = add(x(address), x(step));
      return {
        writes: [
          [to, and(sum, -8)],
          [Cell.visOffset, and(sum, 7)],
        ],
      };
    },
  },
  ofPairs('faligndata', 'Eight bytes from the offset on, of a followed by b', 'visAdd', aligned),
  ...partialStores,
]);
