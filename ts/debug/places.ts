// What a user can write for a number, an address or a place in the code.

import type { Engine } from '../engine/engine.js';
import { PelsimError } from '../errors.js';
import type { CodeMap } from '../image/code-map.js';
import { UNCOMPRESSED } from '../isa/encoding.js';
import { parseQuantity } from '../machine/values.js';
import { hex, suggestion } from '../text.js';
import { cellNames } from './state.js';

export const misuse = (message: string): PelsimError => new PelsimError('usage', message);

/** `12`, `0x40`, `1,000`, `2e6` or `5M`. `thousand` is what a K stands for. */
function numberIn(text: string, thousand: number): number | undefined {
  const plain = /^\d{1,3}(,\d{3})+$/.test(text) ? text.replaceAll(',', '') : text;
  const value = parseQuantity(plain, { k: thousand, m: thousand ** 2, g: thousand ** 3 });
  const isWhole = value !== undefined && Math.abs(value - Math.round(value)) <= value * 1e-15;
  return isWhole && value <= Number.MAX_SAFE_INTEGER ? Math.round(value) : undefined;
}

export function parseCount(
  text: string,
  what: string,
  greatest = Infinity,
  thousand = 1000,
): number {
  const count = numberIn(text, thousand);
  if (count !== undefined && count >= 1 && count <= greatest) return count;
  const range = greatest === Infinity ? 'from 1' : `from 1 to ${greatest}`;
  throw misuse(`${what} is a whole number ${range}, not "${text}".`);
}

function cellNamed(name: string): number | undefined {
  const index = cellNames.findIndex((each) => each.toLowerCase() === name.toLowerCase());
  return index < 0 ? undefined : index;
}

function termValue(engine: Engine, term: string): number {
  const { symbols } = engine.image;
  const cell = cellNamed(term);
  if (cell !== undefined) return engine.readCell(cell);
  const value = symbols.find(({ name }) => name === term)?.address ?? numberIn(term, 1024);
  if (value !== undefined && value < 2 ** 32) return value;
  if (term.toLowerCase() === 'pc') return engine.pc;
  const hint = suggestion(term, [...new Set(symbols.map(({ name }) => name))]);
  throw misuse(`"${term}" is not a 32-bit number, a register or a symbol.${hint}`);
}

/** Numbers, registers and symbols, joined by + and -. */
export function parseAddress(engine: Engine, text: string): number {
  const terms = text.split(/(?=[+-])/).map((term) => {
    const value = termValue(engine, term.replace(/^[+-]/, '').trim());
    return term.startsWith('-') ? -value : value;
  });
  return terms.reduce((sum, value) => sum + value) >>> 0;
}

function filesNamed({ image }: CodeMap, name: string): Set<number> {
  const { files } = image.lines;
  const slashed = (path: string) => `/${path.replaceAll('\\', '/').replace(/^(\.?\/)+/, '')}`;
  const found = [...files.keys()].filter((index) => slashed(files[index]).endsWith(slashed(name)));
  if (found.length > 0) return new Set(found);
  const hint = suggestion(name, [...new Set(files.map((file) => file.replace(/.*[\\/]/s, '')))]);
  throw misuse(`No code comes from a file ${name}.${hint}`);
}

/**
 * The scheduler scatters a line's operations. Of those between one jump target and the next, only
 * the first is a place to stop. A line with no code stands for the next one that has some.
 */
function lineAddresses(map: CodeMap, name: string, wanted: number): number[] {
  const { lines } = map.image;
  const files = filesNamed(map, name);
  const rows = [...lines.line.keys()].filter(
    (row) => files.has(lines.file[row]) && lines.line[row] >= wanted,
  );
  if (rows.length === 0) throw misuse(`${name} has no code at or after line ${wanted}.`);
  const line = rows.reduce((least, row) => Math.min(least, lines.line[row]), Infinity);
  const all = new Set(
    rows.filter((row) => lines.line[row] === line).map((row) => lines.address[row]),
  );

  const firsts = [];
  for (const owner of new Set([...all].flatMap((address) => map.functionAt(address) ?? []))) {
    let hasStopped = false;
    for (const { address, format } of map.instructionsIn(owner)) {
      if (format === UNCOMPRESSED) hasStopped = false;
      if (!hasStopped && all.has(address)) firsts.push(address);
      hasStopped ||= all.has(address);
    }
  }
  return firsts;
}

/** The instructions that a function, a label, `file:line` or an address means. */
export function parsePlace(map: CodeMap, engine: Engine, text: string): number[] {
  // A C++ function's name has its parameters too, and Philips's assembly puts _ before a C name.
  const named = map.image.symbols.filter(
    ({ name, kind }) =>
      kind !== 'data' && (name === text || name === `_${text}` || name.startsWith(`${text}(`)),
  );
  if (named.length > 0) return named.map(({ address }) => address);
  const line = /^(.+):(\d+)$/.exec(text);
  if (line) return lineAddresses(map, line[1], Number(line[2]));
  if (/^[A-Za-z_][\w:]*$/.test(text) && cellNamed(text) === undefined && !/^pc$/i.test(text)) {
    const names = map.image.symbols.filter(({ kind }) => kind !== 'data').map(({ name }) => name);
    const advice = suggestion(text, names) || ' If it was inlined, use file:line.';
    throw misuse(`There is no function ${text}.${advice}`);
  }
  const address = parseAddress(engine, text.replace(/^\*/, ''));
  if (map.instructionAt(address)) return [address];
  throw misuse(`No instruction starts at ${hex(address)}. For a source line, write file:line.`);
}
