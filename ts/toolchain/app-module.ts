// An application as a WebAssembly module. The package ships these, so that using one needs no
// clang. Each is used only while its sources and flags are the same.

import { mkdirSync, readFileSync } from 'node:fs';
import { dirname, isAbsolute, posix, resolve } from 'node:path';
import { PelsimError } from '../errors.js';
import { writeAtomically } from '../files.js';
import type { App } from './apps.js';
import { digest } from '../digest.js';
import { type ClangOptions, commandOf, type CompiledModule, compileToWasm } from './clang.js';
import { areCurrent, type Dependencies } from './dependencies.js';
import { GUEST_PREFIX, packagePath } from '../package-files.js';

/** Says what the module beside it was made from. */
interface Stamp {
  readonly dependencies: Dependencies;
  readonly output: string;
}

function planOf(app: App, given: ClangOptions) {
  if (app.sources.length === 0) {
    throw new PelsimError(
      'input',
      `app:${app.name} needs --machine ${app.isas?.join(' or ')}, or one like it.`,
    );
  }
  const sources = app.sources.map((source) => posix.join('apps', app.name, source));
  const options = {
    ...given,
    folder: packagePath('guest'),
    includes: given.includes?.map((path) => resolve(given.folder ?? '.', path)),
    defines: [...(app.defines ?? []), ...(given.defines ?? [])],
    flags: [`-ffile-prefix-map=apps=${GUEST_PREFIX}/apps`, ...(given.flags ?? [])],
  };
  const name = `${app.name}-${digest(commandOf(sources, options)).slice(0, 16)}`;
  return { sources, options, path: packagePath('dist', 'apps', name) };
}

function shippedModule({ options, path }: ReturnType<typeof planOf>): CompiledModule | undefined {
  try {
    const { dependencies, output } = JSON.parse(readFileSync(`${path}.json`, 'utf8')) as Stamp;
    const wasm = readFileSync(`${path}.wasm`);
    const isCurrent = digest(wasm) === output && areCurrent(dependencies, options.folder);
    return isCurrent ? { wasm, diagnostics: '', dependencies } : undefined;
  } catch {
    return undefined;
  }
}

export function appModule(app: App, options: ClangOptions): CompiledModule {
  if (app.isas && !app.isas.includes(options.isa)) {
    const needed = `the ${app.isas.join(' or ')} instruction set`;
    throw new PelsimError('input', `app:${app.name} needs ${needed}, not ${options.isa}.`);
  }
  const plan = planOf(app, options);
  const shipped = options.clang ? undefined : shippedModule(plan);
  return shipped ?? compileToWasm(plan.sources, plan.options);
}

/** Makes sure that the package has this module, and gives its files and clang's warnings. */
export function shipApp(app: App, options: ClangOptions): { files: string[]; warnings: string } {
  const plan = planOf(app, options);
  const files = [`${plan.path}.wasm`, `${plan.path}.json`];
  if (shippedModule(plan)) return { files, warnings: '' };

  const { wasm, diagnostics, dependencies } = compileToWasm(plan.sources, plan.options);
  // clang also looks around the host, which is not the one that the package will be used on.
  const own = Object.entries(dependencies).filter(([path]) => !isAbsolute(path));
  const stamp: Stamp = { dependencies: Object.fromEntries(own), output: digest(wasm) };
  mkdirSync(dirname(plan.path), { recursive: true });
  writeAtomically(files[0], wasm);
  writeAtomically(files[1], JSON.stringify(stamp));
  return { files, warnings: diagnostics };
}
