// The 8-point IDCT of Sima and others, "IEEE-Compliant IDCT on FPGA-Augmented TriMedia", section 4:
// a modified Loeffler graph in 16 bits, with a gain of sqrt(8). The constants and the rounding of
// each product are the paper's. Its graph and scaling are unpublished, so those are ours.

import { add, addSat, apply, clamp, halves, shl, shr, sub } from '../machine/own/index.js';
import type { Design, OwnOperation, Value } from '../machine/own/index.js';

/** The first is sqrt(1/2) with 15 fraction bits; the rest are sqrt(2) cos or sin, with 14. */
const [C0, C1, S1, C3, S3, C6, S6] = [0x5a82, 0x58c5, 0x11a8, 0x4b42, 0x3249, 0x22a3, 0x539f];

/** A half of `word` times a constant, plus the first bit that is dropped. */
function times(word: Value, constant: number, half = 0): Value {
  const fraction = constant === C0 ? 15 : 14;
  const product = apply('dot.s16', word, constant << (16 * half));
  return shr(add(product, 1 << (fraction - 1)), fraction);
}

const butterfly = (x: Value, y: Value) => [add(x, y), sub(x, y)];

const rotate = (x: Value, y: Value, cosine: number, sine: number) => [
  add(times(x, cosine), times(y, sine)),
  sub(times(y, cosine), times(x, sine)),
];

/** Two points in each word. Only the low half of a sum is ever used, so sums wrap. */
function transform([x01, x23, x45, x67]: Value[]): Value[] {
  const [sum, difference] = butterfly(times(x01, C0, 1), times(x67, C0, 1));
  const [a, c] = butterfly(difference, shr(x45, 16));
  const [d, b] = butterfly(sum, shr(x23, 16));
  const [[odd0, odd3], [odd1, odd2]] = [rotate(d, a, C3, S3), rotate(c, b, C1, S1)];
  const [u, v] = rotate(x67, x23, C6, S6);
  const [s, t] = butterfly(x01, x45);
  const [[even0, even3], [even1, even2]] = [butterfly(s, u), butterfly(t, v)];
  const [[y0, y7], [y1, y6]] = [butterfly(even0, odd0), butterfly(even1, odd1)];
  const [[y2, y5], [y3, y4]] = [butterfly(even2, odd2), butterfly(even3, odd3)];
  return [halves(y1, y0), halves(y3, y2), halves(y5, y4), halves(y7, y6)];
}

/** IEEE 1180 needs three fraction bits, which cost only wires. */
const addFraction = (word: Value) => shl(word, 3, 'u16');

/** Takes out those bits and both passes' gain, rounding halves away from zero. */
function round(word: Value): Value {
  const half = add(shr(word, 15, 's16'), 0x00200020, 's16');
  return clamp(shr(addSat(word, half, 's16'), 6, 's16'), 0xff00ff00, 0x00ff00ff, 's16');
}

const pass = (latency: number, compute: typeof transform): OwnOperation => ({
  sources: [64, 64],
  results: [64, 64],
  latency,
  recovery: 2,
  meaning: ({ a, aHigh, b, bHigh }) => compute([a, aHigh, b, bHigh]),
});

export default {
  cells: Math.round(0.45 * 4992),
  operations: {
    idct_first: pass(16, (words) => transform(words.map(addFraction))),
    idct_second: pass(16, transform),
    // The eighth stage takes one more cycle of the unit, which is two of the core.
    idct_rounded: pass(18, (words) => transform(words).map(round)),
  },
} satisfies Design;
