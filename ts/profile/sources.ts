import { readFileSync, statSync } from 'node:fs';
import type { SourceLine } from '../image/code-map.js';
import { decodeText } from '../text.js';
import { sourcePath } from '../package-files.js';

/** A module from elsewhere can name any file, and must not get a secret copied into a report. */
const SOURCE_NAME = /\.(c|cc|cpp|cxx|c\+\+|h|hh|hpp|inc|s|asm|rs|zig|go|[cm]?[jt]s)$/i;
const LARGEST_SOURCE = 32 * 2 ** 20;
const LONGEST_LINE = 200;

function readLines(file: string): string[] {
  try {
    const path = sourcePath(file);
    const stats = statSync(path);
    if (!SOURCE_NAME.test(path) || !stats.isFile() || stats.size > LARGEST_SOURCE) return [];
    return decodeText(readFileSync(path)).split('\n');
  } catch {
    return [];
  }
}

/** The text of the lines that a line table names, for the files that can still be read. */
export class Sources {
  private readonly files = new Map<string, string[]>();

  textOf({ file, line }: SourceLine): string | undefined {
    if (!this.files.has(file)) this.files.set(file, readLines(file));
    return this.files.get(file)![line - 1]?.slice(0, LONGEST_LINE).trimEnd();
  }
}
