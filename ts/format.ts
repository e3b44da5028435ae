// Numbers and tables for people. Intl would do some of this, but takes long to start.

export function grouped(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function percent(part: number, whole: number): string {
  return `${(whole === 0 ? 0 : (100 * part) / whole).toFixed(1)}%`;
}

const PREFIXES = ['n', 'µ', 'm', '', 'k', 'M', 'G', 'T'];

/** Three figures and an SI prefix, as in `27.4 ms`. `largest` is the prefix to stop at. */
export function scaled(value: number, unit: string, largest = 'T'): string {
  const rounded = Number(value.toPrecision(3));
  const plain = PREFIXES.indexOf('');
  const step = rounded === 0 ? 0 : Math.floor(Math.log10(rounded) / 3);
  const index = Math.max(0, Math.min(plain + step, PREFIXES.indexOf(largest)));
  return `${Number((rounded / 1000 ** (index - plain)).toPrecision(3))} ${PREFIXES[index]}${unit}`;
}

export const duration = (seconds: number): string => scaled(seconds, 's', '');

/** Lines with aligned columns. `alignment` has an `r` for each column that is set to the right. */
export function table(rows: readonly (readonly string[])[], alignment = '', indent = ''): string {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  }
  const pad = (cell: string, column: number) =>
    alignment[column] === 'r' ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => `${indent}${row.map(pad).join('  ')}`.trimEnd() + '\n').join('');
}
