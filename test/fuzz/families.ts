// What the fuzzer needs of each family. An entry here adds it to the assembly, image, checkpoint
// and engine targets.
import { createEngine as createSpuEngine } from '../../ts/architecture/spu.js';
import { createEngine as createRiscEngine } from '../../ts/architecture/superscalar.js';
import { createEngine } from '../../ts/engine/create.js';
import { SAMPLE } from '../asm/sample-program.js';
import { randomSpu, randomSpuProgram } from '../spu/random-program.js';
import { randomRiscProgram, randomSuperscalar } from '../superscalar/random-program.js';
import { imageOf, nops } from '../support/assembly.js';
import { randomMachine, randomProgram } from '../support/random-program.js';
import { sampleRuns } from '../support/sample-runs.js';
import { spuImage } from '../support/spu.js';
import { riscImage } from '../support/superscalar.js';

const DATA = `
  .data
  .set size, (end - start) / 4 + 'a' % 3 << 1
start: .byte 1, -1
  .align 4
  .half 0x7fff, size
  .float 1.5e3, -2
  .asciz "\\x41\\n"
end: .word start + 4
  .common block, 64, 16`;

const DIRECTIVES = `.text .data .bss .byte .half .word .float .ascii .skip .align .global .common
  .reserve .set .endian .function .format .memory .heap .section .type .long .balign hostcall
  main _start + - * / << ~ = ; @h #line`.split(/\s+/);

/**
 * `sources` are assembly by preset, and `anywhere` is some that suits most of the family's
 * machines. `endless` never exits. `words` are for the assembler's fuzzer to put in.
 */
export const fuzzedFamilies = {
  trimedia: {
    sources: [
      ['tm3270', SAMPLE],
      ['tm3270', `.endian big\n${sampleRuns.tm3270.source}${DATA}`],
      ['pnx1300', sampleRuns.pnx1300.source],
      ['cpu64-rfu', sampleRuns['cpu64-rfu'].source],
    ],
    anywhere: sampleRuns.tm3270.source,
    endless: `main: iadd r10 r1 -> r10, jmpi(main); ${nops(5)}`,
    words: [...DIRECTIVES, 'IF', '->', 'r127', 'r128', 'jmpi', 'super_ld32r', 'uimm', '(*'],
    imageOf,
    randomMachine,
    randomProgram,
    createEngine,
  },
  spu: {
    sources: [
      ['spu', sampleRuns.spu.source],
      ['sarc', `.type main,@function\nmain: idct8 $4,$4; br .+8; .long 5; stop 0x2007${DATA}`],
    ],
    anywhere: sampleRuns.spu.source,
    endless: 'main: ai $3,$3,1; br main',
    words: [...DIRECTIVES, '$128', '$ch21', '$sp', '1b', '1f', '1:', 'hbr', 'shufb', '._ea'],
    imageOf: spuImage,
    randomMachine: randomSpu,
    randomProgram: randomSpuProgram,
    createEngine: createSpuEngine,
  },
  superscalar: {
    sources: [
      ['superscalar-csi', sampleRuns['superscalar-csi'].source],
      [
        'superscalar-vis',
        `main: lui a0, %hi(end); fld f0, %lo(end)(a0); pdist f0, f0, f1; ret${DATA}`,
      ],
      [
        'superscalar-sse',
        `main: loadps xmm0, (sp); fcvt.w.s a0, f0, rtz; j .+8; .word 5; ret${DATA}`,
      ],
    ],
    anywhere: `main: la a0, block; li a1, 9; 1: sw a1, 4(a0); addi a1, a1, -1; bnez a1, 1b; ret${DATA}`,
    endless: 'main: addi a0, a0, 1; j main',
    words: [...DIRECTIVES, 'x32', 'xmm7', 'fa0', '1b', '1f', '1:', '%hi', 'li', 'call', 'mtvec'],
    imageOf: riscImage,
    randomMachine: randomSuperscalar,
    randomProgram: randomRiscProgram,
    createEngine: createRiscEngine,
  },
};
