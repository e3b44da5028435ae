// VLD-1 of Sima and others, "Variable Length Decoder Implemented on a TriMedia/CPU64 Reconfigurable
// Functional Unit", Tables I to IV: one symbol from the top of a 64-bit string.

import { andNot, eq, mul, or, select, shl, type Design } from '../machine/own/index.js';
import { anySymbol, isEnd } from './vld-symbol.js';

export default {
  cells: Math.round(0.16 * 4992),
  rams: 6,
  operations: {
    vld1: {
      sources: [32, 64],
      results: 2,
      latency: 7,
      // The next call needs this one's length, so the paper seeks no shorter recovery.
      recovery: 7,
      meaning({ a, bHigh }) {
        const symbol = anySymbol(bHigh, a);
        const [error, end] = [eq(symbol, 0), isEnd(symbol)];
        const status = or(select(error, 1 << 18, 1 << 19), shl(end, 17));
        return [andNot(symbol, mul(end, 0xff00)), or(status, mul(or(error, end), 0x10001))];
      },
    },
  },
} satisfies Design;
