// The bits of a result that can be 1.

import type { Op, Value } from '../ir/ir.js';
import { inverseComparison } from '../ir/opcodes.js';

export interface Facts {
  number(value: Value): number | undefined;
  /** A mask that holds every bit which the value can have. */
  bits(value: Value): number;
}

/** The mask of every number from 0 to `greatest`. */
function upTo(greatest: number): number {
  return greatest >= 2 ** 31 ? -1 : (2 ** (32 - Math.clz32(greatest)) - 1) | 0;
}

const fixedMasks: Partial<Record<string, number>> = {
  carry: 1,
  fgtr: 1,
  fgeq: 1,
  clsame: 63,
  ubytesel: 0xff,
  uld8d: 0xff,
  uld8r: 0xff,
  ume8uu: 0x3ff,
  packbytes: 0xffff,
  uld16d: 0xffff,
  uld16r: 0xffff,
  uld16x: 0xffff,
};

/** A position in a stream's window, and a bin. */
const POSITION_AND_BIN = [63, 1];

const pairMasks: Partial<Record<string, readonly number[]>> = {
  super_cabac_str: POSITION_AND_BIN,
  super_cabac_fin_str: POSITION_AND_BIN,
};

/** For an operation with two results, the masks of those that are known. */
export const possibleBitsOfPair = ({ opcode }: Op): readonly number[] =>
  pairMasks[opcode.name] ?? [];

export function possibleBits({ opcode, sources }: Op, facts: Facts): number {
  const fixed = fixedMasks[opcode.name] ?? (inverseComparison(opcode) && 1);
  if (fixed !== undefined || sources.length < 2) return fixed ?? -1;
  const [a, b] = [facts.bits(sources[0]), facts.bits(sources[1])];
  const count = (facts.number(sources[1]) ?? -1) >>> 0;
  switch (opcode.name) {
    case 'bitand':
      return a & b;
    case 'bitandinv':
      return a;
    case 'bitor':
    case 'bitxor':
    case 'imin':
    case 'imax':
      return a | b;
    case 'izero':
    case 'inonzero':
      return b;
    case 'select':
      return b | facts.bits(sources[2]);
    case 'uclipi':
    case 'uclipu':
      return upTo(b >>> 0);
    case 'iadd':
      return upTo((a >>> 0) + (b >>> 0)) & -((a | b) & -(a | b));
    case 'imul':
      return upTo((a >>> 0) * (b >>> 0));
    case 'asl':
      return count < 32 ? a << count : -1;
    case 'lsr':
      return count < 32 ? (a >>> count) | 0 : upTo(a >>> 0);
    case 'asr':
      return count < 32 ? a >> count : upTo(a >>> 0);
    default:
      return -1;
  }
}
