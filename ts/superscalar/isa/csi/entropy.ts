// The variable-length codes of `csi_huff` and `csi_vld`.

import { type Code, coefficientCodes } from '../../../designs/mpeg2-codes.js';
import { endOfBlockCodes, escapeCode } from '../../../designs/mpeg2-codes.js';

/** How many codes have each length from 1, and the symbols in the order of their codes. */
function canonical(counts: number[], symbols: number[]): Map<number, Code> {
  const codes = new Map<number, Code>();
  let bits = 0;
  counts.forEach((count, index) => {
    for (let done = 0; done < count; done++) {
      codes.set(symbols[codes.size], { bits: bits++, length: index + 1 });
    }
    bits <<= 1;
  });
  return codes;
}

const upTo = (length: number) => Array.from({ length }, (_, index) => index);

/** The symbols with 16-bit codes follow those that are listed, in ascending order. */
function withLongest(listed: string): number[] {
  const isPair = (symbol: number) => (symbol & 15) > 0 && (symbol & 15) <= 10;
  return [...new Set([...Buffer.from(listed, 'hex'), ...upTo(256).filter(isPair)])];
}

/** ITU-T T.81, Tables K.3 to K.6: luminance, and then chrominance. */
const jpegTables = [
  {
    dc: canonical([0, 1, 5, 1, 1, 1, 1, 1, 1], upTo(12)),
    ac: canonical(
      [0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125],
      withLongest('01020300041105122131410613516107227114328191a1082342b1c11552d1f02433627282'),
    ),
  },
  {
    dc: canonical([0, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1], upTo(12)),
    ac: canonical(
      [0, 2, 1, 2, 4, 4, 3, 4, 7, 5, 4, 4, 0, 1, 2, 119],
      withLongest(
        '000102031104052131061241510761711322328108144291a1b1c109233352f0156272d10a162434e125f1',
      ),
    ),
  },
];

const SIXTEEN_ZEROES = 0xf0;
const END_OF_BLOCK = 0;

/** The codes of a block whose first element is a difference. Nothing if one is too large. */
export function jpegCodes(block: readonly number[], table: number): Code[] | undefined {
  const { dc, ac } = jpegTables[table];
  const codes: (Code | undefined)[] = [];
  let run = 0;
  block.forEach((value, index) => {
    if (index > 0 && value === 0) return void run++;
    for (; run > 15; run -= 16) codes.push(ac.get(SIXTEEN_ZEROES));
    const length = 32 - Math.clz32(Math.abs(value));
    const symbol = length > 15 ? -1 : 16 * run + length;
    codes.push((index > 0 ? ac : dc).get(symbol), { bits: value < 0 ? value - 1 : value, length });
    run = 0;
  });
  if (run > 0) codes.push(ac.get(END_OF_BLOCK));
  return codes.every((code) => code !== undefined) ? codes : undefined;
}

type Symbol = { readonly run: number; readonly level: number } | 'escape' | 'end';

/** A code with a 1 before it, which tells codes of different lengths apart. */
const keyOf = ({ bits, length }: Code) => (1 << length) | bits;
const LONGEST_CODE = 16;

const mpegTables = [0, 1].map(
  (table) =>
    new Map<number, Symbol>([
      ...coefficientCodes.map((pair): [number, Symbol] => [keyOf(pair.codes[table]), pair]),
      [keyOf(escapeCode), 'escape'],
      [keyOf(endOfBlockCodes[table]), 'end'],
    ]),
);

/** One pair of ISO/IEC 13818-2, Table B.14 or B.15. Nothing if the bits are no code. */
export function readPair(
  nextBit: () => number,
  table: number,
  isFirstOfInter: boolean,
): Exclude<Symbol, 'escape'> | undefined {
  const field = (length: number) => upTo(length).reduce((value) => 2 * value + nextBit(), 0);
  for (let key = 1; key < 1 << LONGEST_CODE;) {
    key = 2 * key + nextBit();
    const isShortOne = isFirstOfInter && key === 0b11;
    const symbol = isShortOne ? { run: 0, level: 1 } : mpegTables[table].get(key);
    if (symbol === 'end') return symbol;
    if (symbol === 'escape') return { run: field(6), level: (field(12) << 20) >> 20 };
    if (symbol) return { run: symbol.run, level: nextBit() ? -symbol.level : symbol.level };
  }
  return undefined;
}
