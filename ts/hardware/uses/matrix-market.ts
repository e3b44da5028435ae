// Reads and writes the format of Boisvert, Pozo and Remington, "The Matrix Market Exchange
// Formats: Initial Design".

import { lineError, linesOf, notANumber, parseReal, quoted, readText } from './text-lines.js';

export interface MatrixEntry {
  /** From 0. */
  readonly row: number;
  readonly column: number;
  readonly value: number;
  /** Where it is in its file. */
  readonly line: number;
}

export interface Matrix {
  readonly path: string;
  readonly rows: number;
  readonly columns: number;
  /** By row and then by column, with no zeros, and with both halves of a symmetric matrix. */
  readonly entries: readonly MatrixEntry[];
}

const LARGEST_SIDE = 2 ** 24;
/** As many as fit in 2 GB while they are multiplied. */
const MOST_NON_ZEROS = 2 ** 23;
const BANNER = '%%MatrixMarket matrix coordinate real general';

const choices = {
  layout: ['coordinate', 'array'],
  field: ['integer', 'real', 'double', 'pattern', 'unsigned-integer'],
  symmetry: ['general', 'symmetric', 'skew-symmetric', 'hermitian'],
};

class Reader {
  /** The number of the line that was read last. */
  line = 0;
  private readonly lines: ReturnType<typeof linesOf>;

  constructor(
    readonly path: string,
    text: string,
  ) {
    this.lines = linesOf(path, text.trimEnd());
  }

  refuse(message: string): never {
    throw lineError(this.path, Math.max(this.line, 1), message);
  }

  /** The words of the next line that has any. */
  next(comment = /%.*/): string[] | undefined {
    for (let next; (next = this.lines.next().value);) {
      this.line = next[0];
      const text = next[1].replace(comment, '').trim();
      if (text !== '') return text.split(/\s+/);
    }
    return undefined;
  }

  whole(word: string, what: string, least: number, most: number): number {
    const value = parseReal(word);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    return this.refuse(
      `The ${what} is ${quoted(word)}, but must be a whole number from ${least} to ${most}.`,
    );
  }
}

function readBanner(reader: Reader) {
  const [mark = '', object, ...kinds] = (reader.next(/^\s*%+\s*/) ?? []).map((word) =>
    word.toLowerCase(),
  );
  if (mark !== 'matrixmarket' || object !== 'matrix' || kinds.length < 2) {
    reader.refuse(`A Matrix Market file starts with a line such as "${BANNER}".`);
  }
  const [layout, field, symmetry] = Object.entries(choices).map(([what, allowed], place) => {
    const word = kinds[place] ?? 'general';
    if (allowed.includes(word)) return word;
    return reader.refuse(
      `The ${what} ${quoted(word)} cannot be used. It must be one of ${allowed.join(', ')}.`,
    );
  });
  if (layout === 'array' && field === 'pattern') reader.refuse('An array cannot be a pattern.');
  const mirror = { general: 0, 'skew-symmetric': -1 }[symmetry] ?? 1;
  return { isArray: layout === 'array', field, mirror };
}

/** An array is stored by columns, and a symmetric one from its diagonal down. */
function* arrayPlaces(rows: number, columns: number, mirror: number): Generator<number[], void> {
  for (let column = 0; column < columns; column++) {
    const first = mirror === 0 ? 0 : column + Number(mirror < 0);
    for (let row = first; row < rows; row++) yield [row, column];
  }
}

/** Entries at one place add up, as they do in SciPy and MATLAB. */
function merged(entries: MatrixEntry[]): MatrixEntry[] {
  const sums: MatrixEntry[] = [];
  for (const entry of entries.sort((a, b) => a.row - b.row || a.column - b.column)) {
    const last = sums.at(-1);
    if (last?.row !== entry.row || last.column !== entry.column) sums.push(entry);
    else sums[sums.length - 1] = { ...entry, value: last.value + entry.value };
  }
  return sums.filter(({ value }) => value !== 0);
}

export function parseMatrixMarket(path: string, text: string): Matrix {
  const reader: Reader = new Reader(path, text);
  const { isArray, field, mirror } = readBanner(reader);
  const sizes = reader.next() ?? [];
  if (sizes.length !== (isArray ? 2 : 3)) {
    reader.refuse(
      `Expected the numbers of ${isArray ? 'rows and columns' : 'rows, columns and entries'}.`,
    );
  }
  const rows = reader.whole(sizes[0], 'number of rows', 1, LARGEST_SIDE);
  const columns = reader.whole(sizes[1], 'number of columns', 1, LARGEST_SIDE);
  if (mirror !== 0 && rows !== columns) reader.refuse('A symmetric matrix must be square.');
  const arraySize = mirror === 0 ? rows * columns : (rows * (rows + mirror)) / 2;
  const count = isArray ? arraySize : reader.whole(sizes[2], 'number of entries', 0, 2 ** 31);
  const parts = [
    ...(isArray ? [] : ['a row', 'a column']),
    ...(field === 'pattern' ? [] : ['a value']),
  ];

  const places = arrayPlaces(rows, columns, mirror);
  const entries: MatrixEntry[] = [];
  for (let read = 0; read < count; read++) {
    const words =
      reader.next() ?? reader.refuse(`The file ends after ${read} of its ${count} entries.`);
    if (words.length !== parts.length) {
      reader.refuse(
        `Expected ${parts.join(', ')}, parted by spaces, but found ${quoted(words.join(' '))}.`,
      );
    }
    const [row, column] = isArray
      ? places.next().value!
      : [
          reader.whole(words[0], 'row', 1, rows) - 1,
          reader.whole(words[1], 'column', 1, columns) - 1,
        ];
    const value = field === 'pattern' ? 1 : parseReal(words[words.length - 1]);
    if (Number.isNaN(value)) reader.refuse(notANumber(words[words.length - 1]));
    if (value === 0) continue;
    const { line } = reader;
    entries.push({ row, column, value, line });
    if (mirror !== 0 && row !== column)
      entries.push({ row: column, column: row, value: mirror * value, line });
    if (entries.length > MOST_NON_ZEROS) {
      reader.refuse(`A matrix can have at most ${MOST_NON_ZEROS} entries that are not zero.`);
    }
  }
  if (reader.next())
    reader.refuse(`There are more entries than the ${count} that the file declares.`);
  return { path, rows, columns, entries: merged(entries) };
}

export const readMatrixMarket = (path: string): Matrix => parseMatrixMarket(path, readText(path));

export function vectorFile(values: readonly number[]): string {
  const field = values.every((value) => Number.isSafeInteger(value)) ? 'integer' : 'real';
  return `%%MatrixMarket matrix array ${field} general\n${values.length} 1\n${values.join('\n')}\n`;
}
