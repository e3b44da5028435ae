// From inputs to an image, in this thread. Each stage is loaded only when it has work.

import type { ObjectFile } from '../asm/object.js';
import type { CompileOptions } from '../compiler/compile.js';
import { PelsimError } from '../errors.js';
import { readInput } from '../files.js';
import { decodeImage, encodeImage } from '../image/file.js';
import { type Image, PAGE_SIZE } from '../image/image.js';
import { buildTarget } from '../machine/families.js';
import type { AnyMachine } from '../machine/family.js';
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

/** The stages that a family has of its own, for one machine. */
export interface Target<Kind extends ObjectFile> {
  readonly machine: AnyMachine;
  /** Whether `#` starts a comment in its assembly. */
  readonly hasHashComments?: boolean;
  assemble(source: Uint8Array, path: string): Promise<{ object: Kind; warnings?: string[] }>;
  compile(wasm: Uint8Array, options: CompileOptions): Promise<Kind>;
  link(objects: readonly Kind[]): Image;
}

function cacheOf({ cache = defaultCacheFolder() }: BuildOptions): Cache {
  return new Cache(cache || undefined);
}

function clangOptionsOf(machine: AnyMachine, options: BuildOptions, app?: App): ClangOptions {
  const { folder, includes, defines, optimization, flags, clang, onStep } = options;
  return {
    ...{ folder, includes, optimization, flags, clang },
    defines: [...machineDefines(app, machine), ...(defines ?? [])],
    isa: machine.isa,
    cache: cacheOf(options),
    onCompile: (path) => onStep?.(`compiling ${path}`),
  };
}

const ANY_DIRECTIVE = /^[ \t]*#[ \t]*(?!line\b)[a-z]/m;
/** Not a comment such as `# if it is zero`. */
const CERTAIN_DIRECTIVE = /^[ \t]*#(?:[ \t]*include[ \t]*["<]|(?:define|if|ifdef|ifndef)\b)/m;

/** clang takes a second to start, so a file that would come back unchanged is spared it. */
function needsPreprocessor(
  text: string,
  directive: RegExp,
  defines: readonly string[] = [],
): boolean {
  const names = defines.flatMap((definition) => /^\w+/.exec(definition) ?? []);
  return directive.test(text) || names.some((name) => new RegExp(`\\b${name}\\b`).test(text));
}

async function assembleAll<Kind extends ObjectFile>(
  paths: string[],
  target: Target<Kind>,
  options: BuildOptions,
) {
  const assembled = [];
  const directive = target.hasHashComments ? CERTAIN_DIRECTIVE : ANY_DIRECTIVE;
  for (const path of paths) {
    let source: Uint8Array = readProgram('assembly', path, options.folder);
    if (needsPreprocessor(decodeText(source), directive, options.defines)) {
      const { bytes, diagnostics } = preprocess(path, clangOptionsOf(target.machine, options));
      if (diagnostics !== '') options.onWarning?.(diagnostics);
      source = bytes;
    }
    const { object, warnings = [] } = await target.assemble(source, path);
    for (const warning of warnings) options.onWarning?.(`${warning.trimEnd()}\n`);
    assembled.push({ object, identity: digest(path, source) });
  }
  return assembled;
}

/** The one WebAssembly module of a program, if it has one. `imports` are defined elsewhere. */
export function moduleOf(
  inputs: readonly string[],
  machine: AnyMachine,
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

function cachedImage(cache: Cache, key: string): Image | undefined {
  const bytes = cache.read(key);
  return bytes && decodeImage(bytes, 'the cached image');
}

export async function buildFor<Kind extends ObjectFile>(
  target: Target<Kind>,
  inputs: readonly string[],
  options: BuildOptions,
): Promise<Image> {
  const { machine } = target;
  const { optimization = DEFAULT_LEVEL } = options;
  const assembled = await assembleAll(sortInputs(inputs).assembly, target, options);
  const objects = assembled.map(({ object }) => object);
  const module = moduleOf(
    inputs,
    machine,
    options,
    // C's name for `_f` is `f`.
    objects.flatMap(({ globals }) => globals.flatMap((name) => [name, name.replace(/^_/, '')])),
  );
  if (!module) return target.link(objects);
  const appAssembly = assemblyFor(sortInputs(inputs).app.map(findApp).at(0), machine);

  const cache = cacheOf(options);
  const key = digest(
    backEndIdentity(),
    [...buildTarget(machine), optimization, module.isOurs],
    assembled.map(({ identity }) => identity),
    module.wasm,
    ...appAssembly.map((path) => readInput(path)),
  );
  const cached = cachedImage(cache, key);
  if (cached) return { ...cached, machineName: machine.name };
  // These read old values on purpose, which is what the assembler warns of.
  for (const { object } of await assembleAll(appAssembly, target, {})) objects.push(object);
  options.onStep?.(`scheduling ${module.name} for ${machine.name}`);
  const compiled = await target.compile(module.wasm, {
    name: module.name,
    optimization,
    firstWritable: module.isOurs ? PAGE_SIZE : undefined,
    trustsAlignment: module.isOurs,
  });
  const image = target.link([compiled, ...objects]);
  cache.write(key, encodeImage(image));
  return image;
}
