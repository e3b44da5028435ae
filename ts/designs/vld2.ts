// VLD-2 of Sima and others, "Pel Reconstruction on FPGA-Augmented TriMedia", section V-A. A call
// decodes the current symbol and finds only the length of the next. The call after it gives that
// one's run and level, as its previous symbol. The layout is ours: see docs/cpu64.md.

import { add, andNot, eq, or, select, shl, shr, sub, type Design } from '../machine/own/index.js';
import { anySymbol, isEnd, laterSymbol, lengthOf, Parameter } from './vld-symbol.js';

export default {
  cells: Math.round(0.51 * 4992),
  rams: 12,
  state: ['parameters'],
  operations: {
    vld2: {
      sources: [64, 64],
      results: [64, 32],
      latency: 8,
      recovery: 8,
      meaning({ aHigh, b, bHigh }, state) {
        const { parameters } = state;
        const previous = select(parameters, 0, laterSymbol(aHigh, parameters));
        const current = anySymbol(bHigh, parameters);
        const length = lengthOf(current);
        const after = or(shl(bHigh, length), shr(b, sub(32, length), 'u32'));
        const next = select(isEnd(current), current, laterSymbol(after, parameters));
        const error = or(eq(current, 0), eq(next, 0));
        const total = select(isEnd(current), length, add(length, lengthOf(next)));
        state.parameters = andNot(parameters, 1 << Parameter.first);
        const status = or(or(error, isEnd(next)), or(shl(error, 1), shl(length, 8)));
        return [previous, select(isEnd(current), 0, current), or(status, shl(total, 24))];
      },
    },
    // The paper does not say how the unit learns a block's kind. Here it takes VLD-1's word.
    vld2_reset: {
      sources: 1,
      results: 0,
      twoSlots: true,
      latency: 2,
      recovery: 2,
      meaning: ({ a }, state) => void (state.parameters = or(a, 1 << Parameter.first)),
    },
  },
} satisfies Design;
