// The standard's long tables are kept once, in the decoder's source, and read from there.

import { readFileSync } from 'node:fs';
import { packagePath } from '../../../package-files.js';

/** The initialiser of a C array, without its comments. */
export function initialiserOf(file: string, name: string): string {
  const source = readFileSync(packagePath('guest', 'apps', 'h264dec', file), 'utf8');
  const found = new RegExp(`\\b${name}\\[[^=;]*=([^;]*);`).exec(source.replace(/\/\/.*/g, ''));
  if (!found) throw new Error(`${file} has no table ${name}.`);
  return found[1];
}

const tables = new Map<string, number[]>();

/** The numbers of a C array, flattened. */
export function decoderTable(file: string, name: string): readonly number[] {
  const table = tables.get(name) ?? initialiserOf(file, name).match(/-?\d+/g)!.map(Number);
  tables.set(name, table);
  return table;
}
