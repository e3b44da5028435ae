// IQ-4 of Sima and others, "Pel Reconstruction on FPGA-Augmented TriMedia", section V-B: MPEG-2's
// inverse quantisation of four coefficients, with mismatch control on every sixteenth call.

import { add, and, andNot, clamp, eq, halves, lookup, min } from '../machine/own/index.js';
import {
  mul,
  mulHigh,
  select,
  shl,
  shr,
  xor,
  type Design,
  type Value,
} from '../machine/own/index.js';
import { quantiserScales } from './mpeg2-codes.js';

const eachHalf = (value: Value) => mul(value, 0x10001);

/** Two levels. A product of 16 bits is at most 2047 after the division, and any larger saturates. */
function quantise(levels: Value, steps: Value, nonIntra: Value): Value {
  const signs = clamp(levels, -1, eachHalf(1), 's16');
  const doubled = add(shl(mul(levels, signs, 's16'), 1, 'u16'), nonIntra);
  const overflows = min(mulHigh(doubled, steps, 'u16'), eachHalf(1), 'u16');
  const quotients = add(shr(mul(doubled, steps, 'u16'), 5, 'u16'), shl(overflows, 11));
  const magnitudes = min(quotients, eachHalf(2048), 'u16');
  return min(mul(magnitudes, signs, 's16'), eachHalf(2047), 's16');
}

export default {
  cells: Math.round(0.43 * 4992),
  state: ['calls', 'parity'],
  operations: {
    // The layout is ours. Levels and weights are halves; c is quantiser_scale_code; and d has intra
    // in bit 0, intra_dc_precision in bits 2:1, and q_scale_type in bit 5.
    iq4: {
      sources: [64, 64, 32, 32],
      results: [64],
      latency: 18,
      recovery: 2,
      meaning({ a, aHigh, b, bHigh, c, d }, state) {
        const scale = lookup(quantiserScales.flat(), add(and(c, 31), and(d, 32)));
        const nonIntra = eachHalf(andNot(1, d));
        const first = quantise(a, mul(b, scale), nonIntra);
        const high = quantise(aHigh, mul(bHigh, scale), nonIntra);
        const dc = clamp(shr(shl(a, 16), add(13, and(shr(d, 1), 3))), -2048, 2047);
        const low = select(and(d, eq(state.calls, 0)), halves(shr(first, 16), dc), first);

        const both = xor(low, high);
        const parity = xor(state.parity, xor(both, shr(both, 16)));
        const isLast = eq(state.calls, 15);
        state.calls = select(isLast, 0, add(state.calls, 1));
        state.parity = select(isLast, 0, parity);
        return [low, xor(high, shl(andNot(isLast, parity), 16))];
      },
    },
    iq4_reset: {
      sources: 0,
      results: 0,
      twoSlots: true,
      // Assumed: the least that the unit allows.
      latency: 2,
      recovery: 2,
      meaning: (_, state) => void Object.assign(state, { calls: 0, parity: 0 }),
    },
  },
} satisfies Design;
