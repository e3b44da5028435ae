// Runs a command on an addon that checks addresses and undefined behaviour. It needs gcc on Linux.

import { execFileSync, spawnSync } from 'node:child_process';
import { buildWithCmake } from './native/builders.js';
import { defaultCompiler } from './native/direct.js';

const library = (name) =>
  execFileSync(defaultCompiler, [`-print-file-name=${name}`], { encoding: 'utf8' }).trim();

const [command, ...args] = process.argv.slice(2);
const env = {
  ...process.env,
  PELSIM_ADDON: await buildWithCmake('sanitize', ['PELSIM_SANITIZE=ON']),
  // Node is not built with the sanitizer, whose library must come first and must see `throw`.
  LD_PRELOAD: `${library('libasan.so')}:${library('libstdc++.so')}`,
  // Node frees little at exit. Guest memory that was freed would otherwise fill the quarantine.
  ASAN_OPTIONS: 'detect_leaks=0:allocator_may_return_null=1:quarantine_size_mb=64',
  UBSAN_OPTIONS: 'print_stacktrace=1',
};
process.exitCode = spawnSync(command, args, { env, stdio: 'inherit' }).status ?? 1;
