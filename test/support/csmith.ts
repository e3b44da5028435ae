// Makes csmith's programs into WebAssembly modules, with Debian's clang, which is much quicker than
// the bundled one.
import { execFileSync } from 'node:child_process';

// The program prints its checksum with this, which spares each run the C library's printf.
const PRELUDE = `
  #include <stdarg.h>
  #include <stdio.h>
  #include <unistd.h>
  static int report(const char* format, ...) {
    va_list values;
    va_start(values, format);
    unsigned word = va_arg(values, unsigned);
    char text[9] = {[8] = '\\n'};
    for (int digit = 0; digit < 8; digit++) text[7 - digit] = "0123456789abcdef"[word >> 4 * digit & 15];
    return write(1, text, sizeof text);
  }
  #define printf report
`;

const SHAPES = [
  '--max-funcs 3',
  '--max-funcs 5 --max-block-depth 3',
  '--max-funcs 4 --no-volatiles --max-array-dim 2',
  '--max-funcs 2 --no-pointers',
];

/** A program of full size takes seconds to check, so six in seven are held to about 10 KB. */
const SMALL =
  '--max-block-depth 3 --max-block-size 3 --max-expr-complexity 6 --max-array-dim 2 --max-array-len-per-dim 5';
/** Shorter programs hardly do anything. */
const LEAST_BYTES = 3000;

function csmithSource(seed, folder) {
  const shape = `${SHAPES[seed % SHAPES.length]}${seed % 7 ? ` ${SMALL}` : ''}`;
  const options = `--seed ${seed} --no-argc --concise ${shape}`.split(' ');
  // It leaves a file in its working folder.
  return execFileSync('csmith', options, { cwd: folder, maxBuffer: 1 << 26 });
}

/** Nothing, if the seed's program is trivial. */
export function csmithModule(seed, folder) {
  const flags = `--target=wasm32-wasi --sysroot=/usr -I/usr/include/csmith -w -mbulk-memory -msign-ext
    -O${['2', '1', '2', '0', 's'][seed % 5]} -Wl,--stack-first,-z,stack-size=1048576,--strip-debug -xc - -o -`;
  const source = csmithSource(seed, folder);
  if (source.length < LEAST_BYTES) return undefined;
  const input = PRELUDE + source;
  return execFileSync('clang-16', flags.split(/\s+/), { input, cwd: folder, maxBuffer: 1 << 26 });
}
