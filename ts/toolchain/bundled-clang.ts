import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { PelsimError } from '../errors.js';
import type { ToolOutput } from './dependencies.js';
import { type Driver, type LinkJob, withSourceNames } from './driver.js';
import {
  type Archive,
  LlvmFiles,
  llvmPath,
  readTar,
  SCRATCH,
  SYSROOT,
  WORKING_FOLDER,
} from './llvm-files.js';
import { Llvm } from './llvm-process.js';
import { packageManifest } from '../package-files.js';

const PACKAGE = '@yowasp/clang';
const OUTPUT = `${SCRATCH}/output`;
const LOCATIONS = [
  `--sysroot=${SYSROOT}`,
  `-resource-dir=${SYSROOT}`,
  `-stdlib++-isystem${SYSROOT}/include/c++/v1`,
  `-working-directory=${WORKING_FOLDER}`,
];

/**
 * V8 optimises a function after this much work, a hundred times its usual amount. With the usual
 * amount, half of a build's processor time goes to optimising parts of clang that it is done with.
 */
const TIERING_BUDGET = 200_000_000;

let loaded: { llvm: Llvm; sysroot: Archive } | undefined;

/** These are 100 MB, so they are read only when the cache has missed. */
function load(): { llvm: Llvm; sysroot: Archive } {
  if (!loaded) {
    setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET}`);
    // The file names are the package's own business, which is why its version is pinned.
    const folder = dirname(createRequire(import.meta.url).resolve(PACKAGE));
    loaded = {
      llvm: new Llvm(readFileSync(join(folder, 'llvm.core.wasm'))),
      sysroot: readTar(readFileSync(join(folder, 'llvm-resources.tar'))),
    };
  }
  return loaded;
}

function readable(printed: string): string {
  return printed.replaceAll(`${WORKING_FOLDER}/`, '').replaceAll(SYSROOT, '<sysroot>');
}

/** The words of the one command that `clang -###` printed. */
function plannedCommand(printed: string): string[] {
  const line = printed.split('\n').findLast((candidate) => candidate.startsWith(' "')) ?? '';
  const words = [...line.matchAll(/"((?:[^"\\]|\\.)*)"/g)];
  return words.map(([, word]) => word.replace(/\\(.)/g, '$1')).filter((word) => word !== '');
}

function outputOf(files: LlvmFiles, printed: string): ToolOutput {
  const output = files.find(OUTPUT);
  if (!output) throw new PelsimError('compile', `${printed}clang wrote no output. Check --cflag.`);
  const bytes = output.bytes.slice(0, output.size);
  return { bytes, diagnostics: printed, dependencies: files.dependencies };
}

export class BundledClang implements Driver {
  readonly identity = `${PACKAGE} ${packageManifest().dependencies[PACKAGE]}`;
  readonly path = llvmPath;

  constructor(private readonly workingFolder: string) {}

  compile(source: string, cxx: boolean, flags: readonly string[]): ToolOutput {
    const { llvm, sysroot } = load();
    const files = new LlvmFiles(sysroot, this.workingFolder);
    const command = [cxx ? 'clang++' : 'clang', ...LOCATIONS, ...flags, '-c', '-o', OUTPUT];
    const { succeeded, printed } = llvm.run([...command, llvmPath(source)], files);
    if (!succeeded) throw new PelsimError('compile', readable(printed).trimEnd());
    const output = outputOf(files, readable(printed));
    if (!flags.includes('-E')) return output;
    return { ...output, bytes: Buffer.from(readable(Buffer.from(output.bytes).toString())) };
  }

  link(job: LinkJob): ToolOutput {
    const { llvm, sysroot } = load();
    const files = new LlvmFiles(sysroot, this.workingFolder);
    const objects = job.objects.map((_, index) => `${SCRATCH}/${index}.o`);
    objects.forEach((path, index) => files.create(path, job.objects[index].bytes));
    files.create(`${SCRATCH}/imports`, Buffer.from(job.imports.join('\n')));
    const run = (command: string[]) => {
      const result = llvm.run(command, files);
      const printed = readable(withSourceNames(result.printed, job, objects));
      if (!result.succeeded) throw new PelsimError('link', printed.trimEnd());
      return { plan: result.printed, printed };
    };

    // A WASI program cannot start another, so the driver only says how it would run the linker.
    const { plan } = run([
      job.cxx ? 'clang++' : 'clang',
      '-###',
      ...LOCATIONS,
      ...objects,
      ...job.flags,
      `-Wl,--allow-undefined-file=${SCRATCH}/imports`,
      ...['-o', OUTPUT],
    ]);
    return outputOf(files, run(plannedCommand(plan).map(fromWorkingFolder)).printed);
  }
}

/** The linker has no working folder of its own. */
function fromWorkingFolder(word: string): string {
  if (/^-L[^/]/.test(word)) return `-L${WORKING_FOLDER}/${word.slice(2)}`;
  return /^[^-/].*\.[ao]$/.test(word) ? `${WORKING_FOLDER}/${word}` : word;
}
