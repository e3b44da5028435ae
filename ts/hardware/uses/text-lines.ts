// What the readers of text formats share.

import { PelsimError } from '../../errors.js';
import { readInput } from '../../files.js';
import { decodeText } from '../../text.js';

/** V8's longest string is a little over this. */
const LARGEST_FILE = 500_000_000;
const LONGEST_LINE = 2 ** 24;
const LONGEST_QUOTE = 40;

export function readText(path: string): string {
  const bytes = readInput(path, LARGEST_FILE);
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) {
    throw new PelsimError('input', `${path} is compressed. Unpack it first, with gunzip or tar.`);
  }
  // DOS editors end a file with Ctrl-Z.
  const text = decodeText(bytes);
  return text.endsWith('\x1a') ? text.slice(0, -1) : text;
}

export function lineError(path: string, line: number, message: string): PelsimError {
  return new PelsimError('input', `${path}:${line}: ${message}`);
}

/** Each line that is not empty, with its number. A list of them could fill the memory. */
export function* linesOf(path: string, text: string): Generator<[number, string], void> {
  for (let [start, line] = [0, 1]; start < text.length; line++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    if (end - start > LONGEST_LINE) {
      throw lineError(path, line, `This line has over ${LONGEST_LINE} characters.`);
    }
    if (end > start) yield [line, text.slice(start, end)];
    start = end + 1;
  }
}

/** A word of a file, made safe to show. */
export function quoted(word: string): string {
  const shown = word.length > LONGEST_QUOTE ? `${word.slice(0, LONGEST_QUOTE)}…` : word;
  return `"${shown}"`;
}

/** A number as C or Fortran prints it, or NaN. */
export function parseReal(word: string): number {
  const isNumber = /^[-+]?(\d+(\.\d*)?|\.\d+)([ed][-+]?\d+)?$/i.test(word);
  const value = isNumber ? Number(word.replace(/d/i, 'e')) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

export function notANumber(word: string): string {
  const advice = /^[-+]?\d+,\d+/.test(word) ? ' Write a decimal point, not a comma.' : '';
  return `${quoted(word)} is not a finite number.${advice}`;
}
