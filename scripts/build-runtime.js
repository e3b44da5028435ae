// Compiles guest/runtime to dist/guest/runtime.wasm. It needs the TypeScript to be built first.

import { mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { decodeModule } from '../dist/compiler/wasm/module.js';
import { compileToWasm } from '../dist/toolchain/clang.js';
import { packagePath } from '../dist/package-files.js';

const folder = packagePath('guest', 'runtime');
const sources = readdirSync(folder).filter((name) => name.endsWith('.c'));
const { wasm, diagnostics } = compileToWasm(sources.sort(), {
  isa: 'tm1300',
  folder,
  freestanding: true,
  // Without -fno-builtin, clang would turn the copying loops into calls to themselves.
  // The runtime joins tests with & and | on purpose, to spare branches.
  flags: ['-g0', '-Wall', '-Wno-bitwise-instead-of-logical', '-fno-builtin', '-fno-jump-tables'],
});
process.stderr.write(diagnostics);
if (decodeModule(wasm).data.length > 0) {
  throw new Error("the runtime must have no data: the memory is the program's");
}

const output = packagePath('dist', 'guest', 'runtime.wasm');
mkdirSync(dirname(output), { recursive: true });
writeFileSync(`${output}.${process.pid}`, wasm);
renameSync(`${output}.${process.pid}`, output);
