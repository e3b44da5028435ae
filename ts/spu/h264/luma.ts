// A 16×16 block at the quarter position (1, 1) (ITU-T H.264, 8.4.2.2.1): the mean of the half
// samples between columns and between rows. A row is worked on as its even and its odd samples.

import type { Code, Vector } from '../kernel/code.js';
import {
  halfwordPattern,
  halves,
  minus,
  plus,
  range,
  type RecordKernel,
  rounded,
  rowPointers,
  saturate,
  wideningPattern,
} from './vectors.js';

const SIZE = 16;
const TAPS = 6;
const HEADER_BYTES = 16;
const WINDOW_STRIDE = 48;
const RESULT_OFFSET = HEADER_BYTES + (SIZE + TAPS - 1) * WINDOW_STRIDE;

/** a + f - 5 (b + e) + 20 (c + d), from six vectors. */
type Filter = (code: Code, taps: readonly Vector[]) => Vector;

const byShifts: Filter = (code, [a, b, c, d, e, f]) => {
  const fifth = minus(code, code.op('shlhi', plus(code, c, d), 2), plus(code, b, e));
  return plus(code, a, f, fifth, code.op('shlhi', fifth, 2));
};

/** The report's baseline, in which a product of halfwords takes two multiplies and a shuffle. */
const byWideProducts: Filter = (code, [a, b, c, d, e, f]) => {
  const lowHalves = halfwordPattern(code, (lane) => (lane & 1 ? lane + 8 : lane + 1));
  const times = (value: Vector, factor: number) =>
    code.op(
      'shufb',
      code.op('mpyhh', value, halves(factor)),
      code.op('mpyi', value, factor),
      lowHalves,
    );
  return plus(code, a, f, times(plus(code, b, e), -5), times(plus(code, c, d), 20));
};

const byTruncatedProducts: Filter = (code, [a, b, c, d, e, f]) => {
  const outer = code.op('maddtrhw', plus(code, b, e), halves(-5), plus(code, a, f));
  return code.op('maddtrhw', plus(code, c, d), halves(20), outer);
};

/** It reads only odd bytes, so its taps need not be widened. */
const byByteProducts: Filter = (code, [a, b, c, d, e, f]) => {
  const accumulate = (sum: Vector, tap: Vector, factor: number) =>
    code.op('maddub', tap, halves(factor), sum);
  const negative = accumulate(code.op('mpyubi', b, 5), e, 5);
  const inner = accumulate(code.op('msubub', c, halves(20), negative), d, 20);
  return accumulate(accumulate(inner, a, 1), f, 1);
};

/** The byte multiplies suit the pass that would have most to widen, as the report found. */
function filtersFor(code: Code, isReportStyle: boolean): [across: Filter, down: Filter] {
  const plain = isReportStyle ? byWideProducts : byShifts;
  const [bytes, truncated] = [
    code.has('mpyByte') && byByteProducts,
    code.has('mpytr') && byTruncatedProducts,
  ];
  return [bytes || truncated || plain, truncated || bytes || plain];
}

const halfSample = (code: Code, filter: Filter, taps: readonly Vector[]) =>
  rounded(code, filter(code, taps), 16, 5);

/** For taps whose sum has its rounding in it already. The last add then does the shift too. */
function preRounded(code: Code, [a, b, c, d, e, f]: readonly Vector[], shift: number): Vector {
  const outer = code.op('maddtrhw', plus(code, b, e), halves(-5), a);
  return code.op('addshhw', code.op('maddtrhw', plus(code, c, d), halves(20), outer), f, shift);
}

/** Widens the odd bytes, and adds to them for nothing. */
const scaled = (code: Code, bytes: Vector, factor: number, addend: number) =>
  code.op('maddub', bytes, halves(factor), halves(addend));

function packed(code: Code, [even, odd]: readonly Vector[]): Vector {
  if (code.has('satPack')) return code.op('spil2ub', odd, even);
  return code.op(
    'shufb',
    saturate(code, even),
    saturate(code, odd),
    code.bytes((byte) => (byte & 1 ? byte + 16 : byte + 1)),
  );
}

/** Gives what loads quadwords in a row from any pointer that is aligned as this one is. */
function loaderFor(code: Code, first: Vector): (pointer: Vector, count: number) => Vector[] {
  if (code.has('unaligned'))
    return (pointer, count) => range(count).map((quad) => code.op('lqdu', 16 * quad, pointer));
  const offset = code.op('andi', first, 15);
  const aligning = plus(
    code,
    code.op('shufb', offset, offset, 0x03030303),
    code.bytes((byte) => byte),
  );
  return (pointer, count) => {
    const quads = range(count + 1).map((quad) => code.op('lqd', 16 * quad, pointer));
    return range(count).map((quad) => code.op('shufb', quads[quad], quads[quad + 1], aligning));
  };
}

function interpolate(
  code: Code,
  out: Vector,
  source: Vector,
  stride: Vector,
  isReportStyle: boolean,
): void {
  const [across, down] = filtersFor(code, isReportStyle);
  const top = code.op('a', source, code.op('sfi', code.op('shli', stride, 1), 0));
  const pointers = rowPointers(code, top, stride, SIZE + TAPS - 1);
  const loadColumns = loaderFor(code, source);
  const loadRow = loaderFor(code, code.op('ai', source, -2));

  const roundsEarly = (['mpyByte', 'mpytr', 'sfxsh'] as const).every((name) => code.has(name));
  const widened = (left: Vector, right: Vector, byteOf: (lane: number) => number) =>
    code.op('shufb', left, right, wideningPattern(code, byteOf));

  /** The nth tap has samples n, n + 2 and so on, counted from two to the left of the block. */
  const filterAcross = (pointer: Vector): Vector[] => {
    const loadTap = (tap: number) => code.op('lqxu', pointer, tap - 3);
    if (roundsEarly && code.has('unaligned')) {
      // Only the even samples use the first tap, and only the odd ones the last.
      const [first, last] = [loadTap(0), loadTap(TAPS)];
      const inner = range(TAPS - 1).map((before) =>
        widened(first, last, (lane) => {
          const byte = before + 2 + 2 * lane;
          return byte < 16 ? byte : byte + 16 - TAPS;
        }),
      );
      const taps = [scaled(code, first, 1, 16), ...inner, scaled(code, last, 1, 16)];
      return [taps, taps.slice(1)].map((each) => preRounded(code, each, 5));
    }
    let taps;
    if (across === byByteProducts && code.has('unaligned')) {
      taps = range(TAPS + 1).map(loadTap);
    } else {
      const [left, right] = loadRow(code.op('ai', pointer, -2), 2);
      taps = range(TAPS + 1).map((tap) => widened(left, right, (lane) => tap + 2 * lane));
    }
    return [taps, taps.slice(1)].map((each) => halfSample(code, across, each));
  };

  const [evens, odds]: Vector[][] = [[], []];
  for (const [index, pointer] of pointers.entries()) {
    const [samples] = loadColumns(pointer, 1);
    evens.push(code.op('rothmi', samples, -8));
    // The taps add up to 32, so half a step on each sample is the rounding.
    if (roundsEarly) odds.push(scaled(code, samples, 2, 1));
    else odds.push(down === byByteProducts ? samples : code.op('andhi', samples, 255));
    const row = index - (TAPS - 1);
    if (row < 0) continue;
    const betweenRows = packed(code, [
      halfSample(code, down, evens.slice(row)),
      roundsEarly ? preRounded(code, odds.slice(row), 6) : halfSample(code, down, odds.slice(row)),
    ]);
    const betweenColumns = packed(code, filterAcross(pointers[row + 2]));
    code.op('stqd', code.op('avgb', betweenRows, betweenColumns), SIZE * row, out);
  }
}

export const luma: RecordKernel = {
  recordBytes: RESULT_OFFSET + SIZE * SIZE,
  resultBytes: SIZE * SIZE,
  define(kernel, isReportStyle) {
    const callee = kernel.function('luma', (code, out, source, stride) =>
      interpolate(code, out, source, stride, isReportStyle),
    );
    return (code, record) => {
      const corner = code.op('ai', record, HEADER_BYTES + 2 * WINDOW_STRIDE + 2);
      const source = code.op('a', corner, code.op('andi', code.op('lqd', 0, record), 15));
      code.call(callee, code.op('a', record, RESULT_OFFSET), source, WINDOW_STRIDE);
    };
  },
};
