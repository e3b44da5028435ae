// The tables of ISO/IEC 13818-2, read from the one copy that the applications have.

import { readFileSync } from 'node:fs';
import { packagePath } from '../package-files.js';

export interface Code {
  readonly bits: number;
  readonly length: number;
}

const guestFile = (path: string) => readFileSync(packagePath('guest', path), 'utf8');

/** The numbers in a C definition, in groups of `size`. */
function numbersOf(file: string, name: string, size: number): number[][] {
  const source = guestFile(`apps/common/mpeg2_${file}.c`).replace(
    /^#include <(pelsim\/tables\/.*)>$/gm,
    (_, table: string) => guestFile(`include/${table}`).replace(/\/\/.*/g, ''),
  );
  const [, body] = new RegExp(`mpeg2_${name}\\b[^=]*=([^;]*);`).exec(source)!;
  const numbers = body.match(/\b\d\w*/g)!.map(Number);
  return Array.from({ length: numbers.length / size }, () => numbers.splice(0, size));
}

const codeOf = ([bits, length]: number[]): Code => ({ bits, length });
const codesOf = (name: string) => numbersOf('codes', name, 2).map(codeOf);

export const addressCodes = codesOf('address_codes');
export const patternCodes = codesOf('pattern_codes');
export const motionCodes = codesOf('motion_codes');
/** By whether the block is chroma, and then by size. */
export const dcSizeCodes = [0, 12].map((first) =>
  codesOf('dc_size_codes').slice(first, first + 12),
);
/** By table: B.14, B.15. */
export const endOfBlockCodes = codesOf('end_of_block_codes');
export const [escapeCode] = codesOf('coefficient_escape_code');
/** `codes` is by table, and leaves out the sign. */
export const coefficientCodes = numbersOf('codes', 'coefficient_codes', 6).map(
  ([run, level, ...rest]) => ({ run, level, codes: [codeOf(rest), codeOf(rest.slice(2))] }),
);
/** By q_scale_type. */
export const quantiserScales = numbersOf('tables', 'quantiser_scales', 32);
