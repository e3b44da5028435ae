import { readFileSync, statSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { type Cache } from './cache.js';
import { digest } from '../digest.js';

/**
 * What a tool found at each path that it looked at, absolute or from the working folder. Absent
 * paths count too, since a new header can hide one that is later on the include path.
 */
export type Dependencies = Record<string, string>;

export interface ToolOutput {
  readonly bytes: Uint8Array;
  /** Warnings, as the tool printed them. */
  readonly diagnostics: string;
  readonly dependencies: Dependencies;
}

export type Found =
  | { readonly kind: 'absent' }
  | { readonly kind: 'directory'; readonly identity: string }
  | { readonly kind: 'file'; readonly identity: string; readonly bytes: Uint8Array };

/** Leaves `..` to the system, which applies it after following links. */
export function pathFrom(folder: string, path: string): string {
  return isAbsolute(path) ? path : `${folder}/${path}`;
}

export function look(folder: string, path: string): Found {
  try {
    const stats = statSync(pathFrom(folder, path), { bigint: true });
    const identity = `${stats.dev}:${stats.ino}`;
    if (stats.isDirectory()) return { kind: 'directory', identity };
    // Reading a device or a pipe might never end.
    const bytes = stats.isFile() ? readFileSync(pathFrom(folder, path)) : new Uint8Array();
    return { kind: 'file', identity, bytes };
  } catch {
    return { kind: 'absent' };
  }
}

export function fingerprint(found: Found): string {
  return found.kind === 'file' ? digest(found.bytes) : found.kind;
}

export function areCurrent(dependencies: Dependencies, folder: string): boolean {
  return Object.entries(dependencies).every(
    ([path, expected]) => fingerprint(look(folder, path)) === expected,
  );
}

interface Result {
  readonly dependencies: Dependencies;
  readonly diagnostics: string;
  readonly output: string;
}

/** How many versions of its headers are remembered for one command. */
const RESULTS_KEPT = 8;

/** Runs a tool, unless the cache has a run of the same command that saw the same files. */
export function cachedRun(
  cache: Cache,
  command: string,
  folder: string,
  runTool: () => ToolOutput,
): ToolOutput {
  const results = JSON.parse(cache.read(command)?.toString() ?? '[]') as Result[];
  for (const { dependencies, diagnostics, output } of results) {
    const bytes = areCurrent(dependencies, folder) ? cache.read(output) : undefined;
    if (bytes) return { bytes, diagnostics, dependencies };
  }

  const made = runTool();
  const { dependencies, diagnostics } = made;
  const output = digest(made.bytes);
  cache.write(output, made.bytes);
  const kept = [{ dependencies, diagnostics, output }, ...results].slice(0, RESULTS_KEPT);
  cache.write(command, Buffer.from(JSON.stringify(kept)));
  return made;
}
