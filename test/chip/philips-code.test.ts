// Code as Philips's users wrote it: handlers, pragmas, preprocessed assembly and memory images.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { disassembleMemory } from '../../ts/asm/memory-image.js';
import { presets } from '../../ts/machine/presets.js';
import { run } from '../../ts/run/run.js';
import { buildNow } from '../../ts/architecture/build-now.js';
import { translatePragmas } from '../../ts/toolchain/pragmas.js';
import { addressOf, imageOf, RETURN } from '../support/assembly.js';
import { folderWith, pelsim, ROOT } from '../support/cli.js';

const SLOW = { writeBacks: 2, 'units.alu.latency': 2, 'units.store.recovery': 2, clock: 99.5 };

test.each([
  ['pnx1300', {}, 143e6],
  ['tm3270', {}, 450e6],
  ['tm3270', SLOW, 99.5e6],
])('handlers in C leave the program intact on %s %j', async (machine, set, hertz) => {
  const options = { machine, set, maxCycles: 1e8 };
  const flags = ['-Wall', '-Werror'];
  const image = await buildNow([join(ROOT, 'test/chip/handlers.c')], { ...options, flags });
  const { stdout, stderr, exitCode } = await run(image, options);
  expect([stdout.trim().split('\n'), stderr, exitCode]).toEqual([
    [
      'same result 1, many ticks 1',
      'ticks in an atomic function 0',
      'opened twice 2',
      'nesting (U)L',
      'trapped 1, flag now 0',
      'kept 7, aligned 1',
    ],
    `${hertz} Hz\n`,
    0,
  ]);
});

test.each([
  [
    '#pragma TCS_unroll=4\n#endif\n/* a */ for (;;);',
    '#pragma clang loop unroll_count(4) \n#endif',
  ],
  [
    '#pragma TCS_unroll=2\n#pragma TCS_unroll = 3 // b\ndo',
    '\n#pragma clang loop unroll_count(3) //',
  ],
  ['#pragma TCS_unroll=4\nx = 1;', '\nx = 1;'],
  ['f() { "{"; }\n#pragma TCS_atomic\nint x;', 'f() { "{"; }\n\nint x;'],
  ['f() {\r\n#pragma TCS_graft\r\n}', 'f() {\r\n\r\n}'],
])('a pragma is translated only where it can stand: %j', (source, start) => {
  const translated = Buffer.from(translatePragmas(Buffer.from(source))).toString();
  expect(translated.slice(0, start.length)).toBe(start);
});

describe('assembly that needs the preprocessor', () => {
  const macros = `#include <mmio.h>
#define ENTRY(name) .text .global name name:
#define LOAD(offset, to) uimm(TM_MMIO_BASE + offset) -> to; nop, nop, nop, nop, ld32 to -> to;
#define BROKEN iadd r1 -> r5;\n`;
  const source = `#include "macros.h"\n(* It's a comment *)\nENTRY(main) LOAD(BOARD_CLOCK, r5)
#ifdef BREAK
BROKEN
#endif
${RETURN}`;

  test('takes includes, macros and -D, and places an error in the original', async () => {
    const folder = folderWith({ 'macros.h': macros, 'clock.s': source });
    const options = { folder, set: { clock: 1.2 } };
    expect((await run(await buildNow(['clock.s'], options), options)).exitCode).toBe(1200);
    const broken = buildNow(['clock.s'], { ...options, defines: ['BREAK'] });
    await expect(broken).rejects.toThrow(/^clock\.s:5:\d+: .*\n {2}iadd r1 -> r5;/);
  });
});

describe('a memory image', () => {
  const image = imageOf(`main: uimm(0x1234) -> r5; loop: iaddi(3) r5 -> r5, jmpi(loop); ${RETURN}`);
  const { address: base, bytes } = image.text;
  const start = addressOf(image, 'main');

  test('lists the same code raw and transposed', async () => {
    const stream = Buffer.concat([bytes], 32 * Math.ceil(bytes.length / 32));
    const bit = (number) => (stream[number >> 3] >> (number & 7)) & 1;
    // Bit j of a block's byte i is bit 32j + i of its stream.
    const memory = stream.map((_, at) =>
      [0, 1, 2, 3, 4, 5, 6, 7].reduce(
        (sum, j) => sum + (bit(256 * (at >> 5) + 32 * j + (at & 31)) << j),
        0,
      ),
    );
    const line = `disasm rom.bin --transposed --base ${base} --start ${start}`;
    const { stdout } = await pelsim(folderWith({ 'rom.bin': memory }), line);
    expect(stdout).toBe(disassembleMemory(stream, presets.tm3270, { base, start }));
    const loop = `L${addressOf(image, 'loop').toString(16)}`;
    expect(stdout).toMatch(
      new RegExp(`uimm.0x1234. -> r5.*\n${loop}:\n.*iaddi.3. r5 -> r5, jmpi.${loop}`),
    );
  });

  test.each([
    [{ transposed: true }, 'whole blocks of 32'],
    [{ start: 40 }, 'outside the image'],
  ])('is refused with %j', (options, problem) => {
    expect(() => disassembleMemory(new Uint8Array(33), presets.tm3270, options)).toThrow(problem);
  });
});
