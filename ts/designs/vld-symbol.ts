// Decodes one MPEG symbol, as in Sima and others, "Variable Length Decoder Implemented on a
// TriMedia/CPU64 Reconfigurable Functional Unit", Table V. Three look-ups of eight bits run side by
// side, after 1, 6 and 9 leading bits, and the class of the prefix picks one. The paper partitions
// only B.14. For B.15 the codes that start with 1 get a RAM too, and the third is shared: six in all.

import { add, and, andNot, apply, eq, gt, lookup, ne, or } from '../machine/own/index.js';
import { select, shl, shr, sub, xor, type Value } from '../machine/own/index.js';
import { coefficientCodes, dcSizeCodes, endOfBlockCodes, type Code } from './mpeg2-codes.js';

/** The bits of the parameter word (Table I). `first` is DC, or a non-intra block's first symbol. */
export const Parameter = { first: 0, luma: 1, intra: 2, tableB15: 3, mpeg2: 4 } as const;

/** A symbol is level << 16 | run << 8 | length (Table III), and 0 if the code is invalid. */
const symbolOf = (level: Value, run: Value, length: Value) =>
  or(or(shl(level, 16), shl(run, 8)), length);
const END_RUN = 64;

export const lengthOf = (symbol: Value): Value => and(symbol, 0xff);
export const isEnd = (symbol: Value): Value => and(shr(symbol, 8 + Math.log2(END_RUN)), 1);

const field = (word: Value, skipped: Value, width: number) =>
  shr(shl(word, skipped), 32 - width, 'u32');
const signedField = (word: Value, skipped: number, width: number) =>
  shr(shl(word, skipped), 32 - width);

function symbolsIn(table: number): [Code, Value][] {
  const signed = coefficientCodes.flatMap(({ run, level, codes }) =>
    [0, 1].map((sign): [Code, Value] => {
      const code = { bits: 2 * codes[table].bits + sign, length: codes[table].length + 1 };
      return [code, symbolOf(sign ? -level : level, run, code.length)];
    }),
  );
  return [...signed, [endOfBlockCodes[table], symbolOf(0, END_RUN, endOfBlockCodes[table].length)]];
}

/** The 256 symbols that can follow a prefix. */
function ram(table: number, prefix: string): number[] {
  const width = prefix.length + 8;
  const symbols = symbolsIn(table).filter(([{ length }]) => length <= width);
  return Array.from({ length: 256 }, (_, address) => {
    const bits = (parseInt(prefix, 2) << 8) | address;
    const found = symbols.find(([code]) => bits >> (width - code.length) === code.bits);
    return (found?.[1] ?? 0) as number;
  });
}

// In B.14, gates do the work of the second bank: it holds only 10 and 11s.
const GROUP_1 = [0, 1].flatMap((table) => [...ram(table, '0'), ...ram(table, '1')]);
const GROUP_2 = [0, 1].flatMap((table) => ram(table, '000000'));
const GROUP_3 = ram(0, '000000000');

/** Size << 8 | length, for chroma and then luma: by three bits, or 8 plus the leading ones. */
const DC_SIZES = dcSizeCodes.toReversed().flatMap((codes) =>
  Array.from({ length: 32 }, (_, index) => {
    const bits = index < 8 ? index << 29 : ~(-1 >>> (index - 8));
    const size = codes.findIndex((code) => bits >>> (32 - code.length) === code.bits);
    return (size << 8) | codes[size].length;
  }),
);

const flagOf = (parameters: Value, name: keyof typeof Parameter): Value =>
  and(shr(parameters, Parameter[name]), 1);

/** MPEG-2 has a level of 12 bits. MPEG-1 has 8, of which 0 and -128 announce 8 more. */
function escaped(bits: Value, isMpeg2: Value): Value {
  const [long, short] = [signedField(bits, 12, 12), signedField(bits, 12, 8)];
  const isExtended = eq(and(short, 0x7f), 0);
  const older = select(isExtended, add(shl(short, 1), field(bits, 20, 8)), short);
  const level = select(isMpeg2, long, older);
  const length = select(isMpeg2, 24, select(isExtended, 28, 20));
  return select(ne(and(level, 0x7ff), 0), symbolOf(level, field(bits, 6, 6), length), 0);
}

/** Any symbol but the first of a block. */
export function laterSymbol(bits: Value, parameters: Value): Value {
  const table = and(flagOf(parameters, 'intra'), flagOf(parameters, 'tableB15'));
  const [six, nine] = [field(bits, 0, 6), field(bits, 0, 9)];
  const group1 = lookup(GROUP_1, or(nine, shl(table, 9)));
  const group2 = lookup(GROUP_2, or(field(bits, 6, 8), shl(table, 8)));
  const group3 = lookup(GROUP_3, shr(bits, 15));
  const listed = select(ne(six, 0), group1, select(ne(nine, 0), group2, group3));
  return select(eq(six, 1), escaped(bits, flagOf(parameters, 'mpeg2')), listed);
}

/** Tables B.12 and B.13, with the difference as the level. */
function dcSymbol(bits: Value, isLuma: Value): Value {
  const ones = apply('leadingZeros', xor(and(bits, 0xffc00000), -1));
  const index = select(gt(ones, 2), add(ones, 8), field(bits, 0, 3));
  const entry = lookup(DC_SIZES, or(index, shl(isLuma, 5)));
  const [size, rest] = [shr(entry, 8), shl(bits, lengthOf(entry))];
  const bias = andNot(sub(shl(1, size), 1), shr(rest, 31));
  const difference = sub(shr(rest, sub(32, size), 'u32'), bias);
  return symbolOf(difference, 0, add(lengthOf(entry), size));
}

export function anySymbol(bits: Value, parameters: Value): Value {
  const [isFirst, isIntra] = [flagOf(parameters, 'first'), flagOf(parameters, 'intra')];
  const shortest = select(shr(bits, 30), symbolOf(-1, 0, 2), symbolOf(1, 0, 2));
  const coefficient = select(and(isFirst, shr(bits, 31)), shortest, laterSymbol(bits, parameters));
  return select(and(isFirst, isIntra), dcSymbol(bits, flagOf(parameters, 'luma')), coefficient);
}
