// The complex instructions: section 3.3.6 of Cheresiz's thesis. It times none but `csi_sad`, which
// runs in the multiplier. The others' units are assumed.

import { constantField, type Draft } from '../operation.js';
import { Sums } from './accumulate.js';
import type { Job, Stream, StreamContext } from './context.js';
import { jpegCodes, readPair } from './entropy.js';
import { a, alike, b, d, integer, lanesFor, m, requireIntegers, set } from './operands.js';

const BLOCK = 64;
const ALPHA_BLOCK = 256;

const readMany = (from: Stream, length: number) => Array.from({ length }, () => from.read());

/** One unit of operation. `work` gives the cycles that it takes. */
function atOnce(work: () => number): Job {
  let cycles: number | undefined;
  return {
    step: () => void (cycles = work()),
    hasWork: () => cycles === undefined,
    lanes: 1,
    cycles: () => cycles ?? 1,
  };
}

function integerStreams(context: StreamContext, widest: number, ...sets: number[]): Stream[] {
  const streams = alike(context, ...sets);
  requireIntegers(context, streams[0].format, widest);
  return streams;
}

const sad: Draft = {
  name: 'csi_sad',
  summary: 'Adds the absolute differences to 24-bit lane 0, and gives that lane',
  unit: 'stream',
  operands: [integer('written'), a, b],
  stream(context, [register, ...sets]) {
    const [first, second] = integerStreams(context, 2, ...sets);
    const sums = context.accumulator(Sums.narrow);
    return {
      step: () => sums.write(0, sums.read(0) + Math.abs(first.read() - second.read())),
      lanes: lanesFor(context, first),
      passes: ['multiply'],
      finish: () => context.setRegister(register, false, sums.read(0)),
    };
  },
};

/** Of the three neighbours, the one that is nearest to left + upper - upper left. */
function predicted(left: number, upper: number, corner: number): number {
  const distance = (neighbour: number) => Math.abs(left + upper - corner - neighbour);
  if (distance(left) <= Math.min(distance(upper), distance(corner))) return left;
  return distance(upper) <= distance(corner) ? upper : corner;
}

const Paeth = { predict: 0, encode: 1, decode: 2 } as const;

const paeth: Draft = {
  name: 'csi_paeth',
  summary: "PNG's predictor on pairs of pixels: c is 0 to predict, 1 to encode and 2 to decode",
  unit: 'stream',
  operands: [d, a, b, constantField('c', 2)],
  stream(context, [destination, first, second, action]) {
    context.require(action <= Paeth.decode, 'its last operand is 0, 1 or 2');
    const [above, row, to] = integerStreams(context, 2, first, second, destination);
    return {
      step() {
        const [corner, upper, given, own] = [above.read(), above.read(), row.read(), row.read()];
        const left = action === Paeth.decode && to.column > 0 ? to.previous() : given;
        const prediction = predicted(left, upper, corner);
        if (action === Paeth.predict) to.write(prediction);
        else to.write((action === Paeth.encode ? own - prediction : own + prediction) & 0xff);
      },
      hasWork: () => to.left > 0 && above.left > 1 && row.left > 1,
      // Two elements of each source make a pixel, and a decoded one needs the one before.
      lanes: action === Paeth.decode ? 1 : lanesFor(context, to) / 2,
    };
  },
};

const EIGHT = [0, 1, 2, 3, 4, 5, 6, 7];
const cosines = EIGHT.map((place) =>
  EIGHT.map((frequency) => {
    const weight = frequency === 0 ? Math.SQRT1_2 / 2 : 1 / 2;
    return Math.round(2 ** 14 * weight * Math.cos(((2 * place + 1) * frequency * Math.PI) / 16));
  }),
);

const idct: Draft = {
  name: 'csi_idct',
  summary: 'The inverse DCT of each 8 elements, with 14 fraction bits',
  unit: 'stream',
  operands: [d, a],
  stream(context, [destination, source]) {
    const [from, to] = integerStreams(context, 2, source, destination);
    const lanes = lanesFor(context, from);
    return {
      step() {
        const terms = readMany(from, EIGHT.length);
        for (const factors of cosines) {
          to.write(factors.reduce((sum, factor, index) => sum + factor * terms[index], 0));
        }
      },
      hasWork: () => Math.min(from.left, to.left) >= EIGHT.length,
      lanes: Math.max(1, lanes / EIGHT.length),
      cycles: () => Math.ceil(EIGHT.length / lanes),
      passes: ['multiply', 'add', 'add', 'add'],
    };
  },
};

const huff: Draft = {
  name: 'csi_huff',
  summary: "Codes 64 coefficients with one of JPEG's tables; r is the last block's DC",
  unit: 'stream',
  operands: [m, a, integer('read'), constantField('table', 1)],
  stream(context, [destination, source, register, table]) {
    const [[from], to] = [integerStreams(context, 2, source), context.bits(destination)];
    context.require(from.left >= BLOCK, `it needs ${BLOCK} coefficients`);
    to.keepPlace();
    return atOnce(() => {
      const block = readMany(from, BLOCK);
      block[0] -= context.register(register, false);
      const codes = jpegCodes(block, table) ?? [];
      context.require(codes.length > 0, 'a coefficient is too large');
      const bitCount = codes.reduce((sum, { length }) => sum + length, 0);
      context.require(bitCount <= to.left, 'the bit stream is too short');
      for (const { bits, length } of codes) {
        for (let place = length - 1; place >= 0; place--) to.write((bits >> place) & 1);
      }
      return BLOCK;
    });
  },
};

const vld: Draft = {
  name: 'csi_vld',
  summary: "Decodes an MPEG-2 block's runs and levels, and gives their number",
  unit: 'stream',
  operands: [integer('changed'), set('runs'), set('levels'), m],
  stream(context, [register, runSet, levelSet, source]) {
    const [[runs], [levels]] = [runSet, levelSet].map((each) => integerStreams(context, 4, each));
    const [from, mode] = [context.bits(source), context.register(register, false)];
    from.keepPlace();
    const nextBit = () => {
      context.require(from.left > 0, 'the bit stream ends inside a block');
      return from.read();
    };
    return atOnce(() => {
      for (let count = 0; ; count++) {
        const pair = readPair(nextBit, mode & 1, count === 0 && (mode & 2) !== 0);
        context.require(pair !== undefined, 'the bits are no code');
        if (typeof pair !== 'object') {
          context.setRegister(register, false, count);
          return count + 1;
        }
        const hasRoom = count < BLOCK && runs.left > 0 && levels.left > 0;
        context.require(hasRoom, 'the block has too many pairs');
        runs.write(pair.run);
        levels.write(pair.level);
      }
    });
  },
};

const acq: Draft = {
  name: 'csi_acq',
  summary: '1 if no 4×4 part of two 16×16 blocks differs by more than 16 × r',
  unit: 'stream',
  operands: [integer('changed'), a, b],
  stream(context, [register, ...sets]) {
    const [first, second] = integerStreams(context, 2, ...sets);
    context.require(Math.min(first.left, second.left) >= ALPHA_BLOCK, 'it needs 16×16 elements');
    return atOnce(() => {
      const sums = new Array<number>(16).fill(0);
      for (let index = 0; index < ALPHA_BLOCK; index++) {
        sums[4 * (index >> 6) + ((index >> 2) & 3)] += Math.abs(first.read() - second.read());
      }
      const most = 16 * (context.register(register, false) >>> 0);
      context.setRegister(register, false, +sums.every((sum) => sum <= most));
      return Math.ceil(ALPHA_BLOCK / lanesFor(context, first));
    });
  },
};

export const specials: readonly Draft[] = [sad, paeth, idct, huff, vld, acq];
