// From inputs to an image, in this thread. Each stage is loaded only when it has work.

import { link } from '../asm/link.js';
import type { ObjectFile } from '../asm/object.js';
import { PelsimError } from '../errors.js';
import { readInput } from '../files.js';
import { decodeImage, encodeImage } from '../image/file.js';
import { type Image, PAGE_SIZE } from '../image/image.js';
import { coreOf, type Machine } from '../machine/machine.js';
import { decodeText } from '../text.js';
import { assemblyFor, machineDefines } from './app-machine.js';
import { appModule } from './app-module.js';
import { type App, findApp } from './apps.js';
import { backEndIdentity } from './back-end-identity.js';
import type { BuildOptions } from './build-options.js';
import { Cache, defaultCacheFolder } from './cache.js';
import { digest } from '../digest.js';
import { type ClangOptions, compileToWasm, preprocess } from './clang.js';
import { inputPath, readProgram, sortInputs } from './inputs.js';

const DEFAULT_LEVEL = 2;

export interface Module {
  readonly name: string;
  readonly wasm: Uint8Array;
  /** Whether we made it from C, so that its first page is empty and its pointers are aligned. */
  readonly isOurs: boolean;
}

function cacheOf({ cache = defaultCacheFolder() }: BuildOptions): Cache {
  return new Cache(cache || undefined);
}

function clangOptionsOf(machine: Machine, options: BuildOptions, app?: App): ClangOptions {
  const { folder, includes, defines, optimization, flags, clang, onStep } = options;
  return {
    ...{ folder, includes, optimization, flags, clang },
    defines: [...machineDefines(app, machine), ...(defines ?? [])],
    isa: machine.isa,
    cache: cacheOf(options),
    onCompile: (path) => onStep?.(`compiling ${path}`),
  };
}

/** clang takes a second to start, so a file that would come back unchanged is spared it. */
function needsPreprocessor(text: string, defines: readonly string[] = []): boolean {
  const words = new Set(text.match(/\w+/g));
  const usesMacro = defines.some((definition) => words.has(definition.split(/[=(]/)[0]));
  return usesMacro || /^[ \t]*#[ \t]*(?!line\b)[a-z]/m.test(text);
}

async function assembleAll(paths: string[], machine: Machine, options: BuildOptions) {
  if (paths.length === 0) return [];
  const { assemble } = await import('../asm/assemble.js');
  return paths.map((path) => {
    let source: Uint8Array = readProgram('assembly', path, options.folder);
    if (needsPreprocessor(decodeText(source), options.defines)) {
      const { bytes, diagnostics } = preprocess(path, clangOptionsOf(machine, options));
      if (diagnostics !== '') options.onWarning?.(diagnostics);
      source = bytes;
    }
    const { object, warnings } = assemble(source, path, machine);
    for (const warning of warnings) options.onWarning?.(`${warning.trimEnd()}\n`);
    return { object, identity: digest(path, source) };
  });
}

/** The one WebAssembly module of a program, if it has one. `imports` are defined elsewhere. */
export function moduleOf(
  inputs: readonly string[],
  machine: Machine,
  options: BuildOptions,
  imports: readonly string[] = [],
): Module | undefined {
  const { source, wasm, app } = sortInputs(inputs);
  const { folder, onWarning } = options;
  if (wasm.length > 0) {
    return { name: wasm[0], wasm: readProgram('wasm', wasm[0], folder), isOurs: false };
  }
  if (app.length + source.length === 0) return undefined;

  // This names a missing file sooner and better than clang does.
  for (const path of source) readInput(inputPath(folder, path));
  const clangOptions = { ...clangOptionsOf(machine, options, app.map(findApp).at(0)), imports };
  const compiled =
    app.length > 0 ? appModule(findApp(app[0]), clangOptions) : compileToWasm(source, clangOptions);
  if (compiled.diagnostics !== '') onWarning?.(compiled.diagnostics);
  // The C library's reference to main is weak, so the linker puts a trap in its place.
  if (Buffer.from(compiled.wasm).includes('undefined_weak:main')) {
    throw new PelsimError('link', `There is no main function in ${source.join(', ')}.`);
  }
  return { name: app[0] ?? source[0], wasm: compiled.wasm, isOurs: true };
}

async function schedule(
  module: Module,
  machine: Machine,
  options: BuildOptions,
): Promise<ObjectFile> {
  options.onStep?.(`scheduling ${module.name} for ${machine.name}`);
  const { compileModule } = await import('../compiler/compile.js');
  return compileModule(module.wasm, coreOf(machine), {
    name: module.name,
    optimization: options.optimization ?? DEFAULT_LEVEL,
    firstWritable: module.isOurs ? PAGE_SIZE : undefined,
    trustsAlignment: module.isOurs,
  });
}

function cachedImage(cache: Cache, key: string): Image | undefined {
  const bytes = cache.read(key);
  return bytes && decodeImage(bytes, 'the cached image');
}

export async function buildForTriMedia(
  inputs: readonly string[],
  machine: Machine,
  options: BuildOptions,
): Promise<Image> {
  const { optimization = DEFAULT_LEVEL } = options;
  const assembled = await assembleAll(sortInputs(inputs).assembly, machine, options);
  const objects = assembled.map(({ object }) => object);
  const module = moduleOf(
    inputs,
    machine,
    options,
    objects.flatMap(({ globals }) => globals),
  );
  if (!module) return link(objects, machine);
  const appAssembly = assemblyFor(sortInputs(inputs).app.map(findApp).at(0), machine);

  const cache = cacheOf(options);
  const key = digest(
    backEndIdentity(),
    [coreOf(machine), machine.memory.size, optimization, module.isOurs],
    assembled.map(({ identity }) => identity),
    module.wasm,
    ...appAssembly.map((path) => readInput(path)),
  );
  const cached = cachedImage(cache, key);
  if (cached) return { ...cached, machineName: machine.name };
  // These read old values on purpose, which is what the assembler warns of.
  for (const { object } of await assembleAll(appAssembly, machine, {})) objects.push(object);
  const image = link([await schedule(module, machine, options), ...objects], machine);
  cache.write(key, encodeImage(image));
  return image;
}
