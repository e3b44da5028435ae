// C and C++ to a WebAssembly module. This blocks for seconds, so `build` calls it in a worker.

import { resolve } from 'node:path';
import { BundledClang } from './bundled-clang.js';
import { Cache } from './cache.js';
import { digest } from '../digest.js';
import {
  cachedRun,
  type Dependencies,
  fingerprint,
  look,
  type ToolOutput,
} from './dependencies.js';
import type { Driver } from './driver.js';
import { familyOf } from '../machine/families.js';
import { GUEST_PREFIX, packagePath } from '../package-files.js';
import { SystemClang } from './system-clang.js';

export interface ClangOptions {
  readonly isa: string;
  /** Relative paths start here. The default is the current folder. */
  readonly folder?: string;
  readonly includes?: readonly string[];
  /** `name` or `name=value`. */
  readonly defines?: readonly string[];
  /** The back end's level. Below 3 they all get the same module, from `clang -O2`. */
  readonly optimization?: 0 | 1 | 2 | 3;
  /** Given last, both when compiling and when linking. */
  readonly flags?: readonly string[];
  /** Functions that may stay undefined, and then become imports from `env`. */
  readonly imports?: readonly string[];
  /** Links a module with no `main`, no C library and none of a program's layout. */
  readonly freestanding?: boolean;
  /** A system clang to use in place of the bundled one. */
  readonly clang?: string;
  readonly cache?: Cache;
  /** Called before each source that is not in the cache. */
  readonly onCompile?: (source: string) => void;
}

export interface CompiledModule {
  readonly wasm: Uint8Array;
  /** Warnings, as clang printed them. */
  readonly diagnostics: string;
  readonly dependencies: Dependencies;
}

/** As on Linux. Pages that a program never touches cost nothing. */
export const STACK_BYTES = 8 * 2 ** 20;

const EMULATED = ['process-clocks', 'signal', 'mman', 'getpid'];

/** A native compiler searches these last even when -I names them. They hold the host's libc. */
const HOST_INCLUDE_FOLDERS = ['/usr/include', '/usr/local/include'];

function isCxx(source: string): boolean {
  return !/\.c$/i.test(source);
}

/** A later definition replaces an earlier one, where clang would warn. */
function lastOfEachName(defines: readonly string[]): string[] {
  return [...new Map(defines.map((text) => [text.split(/[=(]/)[0], text])).values()];
}

function compileFlags(options: ClangOptions, driver: Driver, cxx: boolean): string[] {
  const { includes = [], defines = [], folder = '.' } = options;
  // The built-in applications name it from their own folder, so that they work once installed.
  const isOurs = resolve(folder) === packagePath('guest');
  const headers = isOurs ? 'include' : driver.path(packagePath('guest', 'include'));
  return [
    ...(cxx ? ['-xc++', '-fno-exceptions'] : ['-xc']),
    options.optimization === 3 ? '-O3' : '-O2',
    '-gline-tables-only',
    '-fdebug-compilation-dir=.',
    `-ffile-prefix-map=${headers}=${GUEST_PREFIX}/include`,
    '-Qunused-arguments',
    ...(familyOf(options).macrosOf?.(options.isa) ?? []).map((name) => `-D${name}`),
    ...EMULATED.map((name) => `-D_WASI_EMULATED_${name.toUpperCase().replace('-', '_')}`),
    ...lastOfEachName(defines).flatMap((definition) => ['-D', definition]),
    ...includes.flatMap((path) => [
      HOST_INCLUDE_FOLDERS.includes(resolve(folder, path)) ? '-idirafter' : '-I',
      driver.path(path),
    ]),
    ...['-isystem', headers],
    ...(options.flags ?? []),
  ];
}

function linkFlags(options: ClangOptions): string[] {
  const program = [
    // The stack then grows down towards the unwritable first page, and not over the data.
    '-Wl,--stack-first',
    `-Wl,-z,stack-size=${STACK_BYTES}`,
    ...EMULATED.map((name) => `-lwasi-emulated-${name}`),
  ];
  return [
    '-Qunused-arguments',
    ...(options.freestanding ? ['-nostdlib', '-Wl,--no-entry'] : program),
    ...(options.flags ?? []),
  ];
}

function driverOf({ clang, folder = process.cwd() }: ClangOptions): Driver {
  return clang ? new SystemClang(clang, folder) : new BundledClang(folder);
}

function compileOne(
  driver: Driver,
  source: string,
  cxx: boolean,
  flags: string[],
  options: ClangOptions,
): ToolOutput {
  const { folder = process.cwd(), cache = new Cache() } = options;
  const command = digest(driver.identity, flags, source, fingerprint(look(folder, source)));
  return cachedRun(cache, command, folder, () => {
    options.onCompile?.(source);
    const name = source.startsWith('-') || source.startsWith('@') ? `./${source}` : source;
    return driver.compile(name, cxx, flags);
  });
}

/** All that decides what the bundled clang makes of `sources`, apart from the files. */
export function commandOf(sources: readonly string[], options: ClangOptions): unknown {
  const driver = new BundledClang(options.folder ?? '.');
  const steps = sources.map((source) => [source, compileFlags(options, driver, isCxx(source))]);
  return [driver.identity, steps, linkFlags(options), options.imports ?? []];
}

/** An assembly file after the C preprocessor, with markers that give its lines' origins. */
export function preprocess(source: string, options: ClangOptions): ToolOutput {
  const driver = driverOf(options);
  const flags = [...compileFlags(options, driver, false), '-xassembler-with-cpp', '-E'];
  return compileOne(driver, source, false, flags, options);
}

/** Compiles and links `sources`. An error is a `PelsimError` that holds clang's diagnostics. */
export function compileToWasm(sources: readonly string[], options: ClangOptions): CompiledModule {
  const { folder = process.cwd(), cache = new Cache(), imports = [] } = options;
  const driver = driverOf(options);

  const objects = sources.map((source) => {
    const flags = compileFlags(options, driver, isCxx(source));
    return { ...compileOne(driver, source, isCxx(source), flags, options), source };
  });

  const job = { objects, cxx: sources.some(isCxx), flags: linkFlags(options), imports };
  const contents = objects.map((object) => object.bytes);
  const command = digest(driver.identity, job.cxx, job.flags, imports, ...contents);
  // A system linker does not say which libraries it read, so its output is never reused.
  const linked = options.clang
    ? driver.link(job)
    : cachedRun(cache, command, folder, () => driver.link(job));
  const diagnostics = [...objects, linked].map((step) => step.diagnostics).join('');
  const seen = [...objects, linked].flatMap((step) => Object.entries(step.dependencies));
  return { wasm: linked.bytes, diagnostics, dependencies: Object.fromEntries(seen) };
}
