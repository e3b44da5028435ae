import { CoreRegister } from '../../chip/registers.js';
import { Mmio, MMIO_BASE } from '../../isa/mmio.js';
import { UNCOMPRESSED, UNCOMPRESSED_BYTES } from '../../isa/encoding.js';
import { Pcsw } from '../../isa/state.js';
import { presets } from '../../machine/presets.js';
import type { Lab } from '../lab.js';
import type { Comparison, Study } from '../study.js';
import { thesis } from '../tm3270/sources.js';
import { nops, programOf, writeRegisters } from './programs.js';

/** The media code is eight parts, each the size of a way. */
const PART_BYTES = 0x2000;
const PARTS = [0, 1, 2, 3, 4, 5, 6, 7];
const HANDLER_BYTES = [0x1800, 0x4000, 0x2800];
const EMPTY_BYTES = 2;
const DELAY = new Array<string>(5).fill('nop');

/** Straight code of exactly this size, which ends with `tail`. */
function straightCode(label: string, bytes: number, tail: readonly string[]): string {
  const count = Math.floor(bytes / UNCOMPRESSED_BYTES) - 1;
  const long = [...new Array<string>(count - tail.length).fill('nop'), ...tail];
  const padding = nops((bytes % UNCOMPRESSED_BYTES) / EMPTY_BYTES);
  return `${label}: nop; ${padding} ${long.map((each) => `.format ${UNCOMPRESSED} ${each};\n`).join('')}`;
}

/**
 * Runs all the media code, takes the three interrupts, and then runs the parts of `route`. Code to
 * steer that would disturb the cache, so each part finds its way on in registers: r20 + part the
 * first time, and r40 + part the second, where 1 stands for the exit.
 */
function scenario(isFrozen: boolean, route: readonly number[]): string {
  const { INTVEC0, IMASK, IPENDING } = CoreRegister;
  const second = (part: number) => route[route.indexOf(part) + 1];
  const setUp = PARTS.map(
    (part) =>
      `uimm(part${part < 7 ? part + 1 : (route[0] ?? 0)}) -> r${20 + part}, ` +
      `uimm(${second(part) === undefined ? 1 : `part${second(part)}`}) -> r${40 + part};\n`,
  );
  const raise = [
    'nop, nop, nop, IF r10 st32 r11 r12',
    'uimm(0) -> r10, nop, nop, IF r10 st32 r13 r14',
  ];
  const parts = PARTS.map((part) =>
    straightCode(`part${part}`, PART_BYTES, [
      ...(part === 7 ? raise : []),
      `ieqli(1) r${20 + part} -> r15`,
      'IF r15 hostcall(wasi.proc_exit)',
      `iadd r0 r${40 + part} -> r${20 + part}, ijmpt r1 r${20 + part}`,
      ...DELAY,
    ]),
  );
  const last = [
    'nop, nop, nop, st32 r11 r0',
    `IF r${+(route.length === 0)} hostcall(wasi.proc_exit)`,
  ];
  const handlers = HANDLER_BYTES.map((bytes, index) =>
    straightCode(`handler${index}`, bytes, [
      'nop, readdpc -> r16',
      ...(index === 2 ? last : ['nop']),
      'nop, ijmpt r1 r16',
      ...DELAY,
    ]),
  );
  const vectors = HANDLER_BYTES.map(
    (_, index) => [INTVEC0 + 4 * index, `handler${index}`] as const,
  );
  return `main: ${writeRegisters([...vectors, [IMASK, 7]])} ${setUp.join('')}
    uimm(1) -> r10, uimm(${MMIO_BASE + Mmio.icacheFreeze}) -> r11, uimm(${+isFrozen}) -> r12;
    uimm(${MMIO_BASE + IPENDING}) -> r13, uimm(7) -> r14, uimm(${Pcsw.interruptEnable}) -> r15;
    uimm(0) -> r5, writepcsw r15 r15; ${parts.join('')} ${handlers.join('')}`;
}

async function bytesFetched(lab: Lab, isFrozen: boolean, route: number[]): Promise<number> {
  const [before, after] = await Promise.all(
    [[], route].map((each) => lab.run({ program: programOf(lab, scenario(isFrozen, each)) })),
  );
  const misses = after.whole.events.icacheMisses - before.whole.events.icacheMisses;
  return misses * presets.tm3270.icache.line;
}

export const frozenLruStudy: Study = {
  name: 'pnx1300-frozen-lru',
  title: "Interrupt handlers with the instruction cache's LRU order frozen",
  source: thesis('section 2.4'),
  method:
    "64 KB of straight code fills the TM3270's instruction cache. Three interrupts then run " +
    'handlers of 0x1800, 0x4000 and 0x2800 bytes. What they removed is found by running the code ' +
    'again, newest first. In another run it resumes at 0x2000, for 0x6000 bytes.',
  async measure(lab) {
    const resumed = [1, 2, 3];
    const [removed, removedFrozen, reloaded, reloadedFrozen] = await Promise.all(
      [PARTS.toReversed(), resumed].flatMap((route) =>
        [false, true].map((isFrozen) => bytesFetched(lab, isFrozen, route)),
      ),
    );
    const row = (row: string, published: number, measured: number): Comparison => ({
      row,
      rule: 'memory',
      published,
      measured,
    });
    const found = resumed.length * PART_BYTES - reloadedFrozen;
    return {
      rows: [
        row('Media code removed, bytes', 0x8000, removed),
        row('Resumed code reloaded, bytes', 0x6000, reloaded),
        row('Frozen: media code removed, bytes', 0x2000, removedFrozen),
        row('Frozen: resumed code still present, bytes', 0x6000, found),
      ],
    };
  },
};
