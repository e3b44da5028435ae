// The studies' programs are a few register writes each, so they are written out as assembly.

import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MMIO_BASE } from '../../isa/mmio.js';
import type { Lab } from '../lab.js';

export const dataBook = { author: 'Philips Semiconductors', title: 'PNX1300/01/02/11 Data Book' };

export type RegisterWrite = readonly [offset: number, value: number | string];

export const nops = (count: number): string => 'nop;\n'.repeat(count);

/** It uses r100 and r101. A value may be a label. */
export function writeRegisters(writes: readonly RegisterWrite[]): string {
  const lines = writes.map(
    ([offset, value]) =>
      `uimm(${MMIO_BASE + offset}) -> r100, uimm(${value}) -> r101; nop, nop, nop, st32 r100 r101;\n`,
  );
  return lines.join('');
}

/** Makes the writes, and exits once a status register shows the flag. */
export function startAndAwait(writes: readonly RegisterWrite[], status: number, flag: number) {
  return `main: ${writeRegisters(writes)}
    uimm(${MMIO_BASE + status}) -> r10, uimm(${flag}) -> r11, uimm(0) -> r5;
    poll: nop, nop, nop, nop, ld32 r10 -> r12; ${nops(30)}
    bitand r11 r12 -> r12; ieqli(0) r12 -> r12; nop, IF r12 jmpi(poll); ${nops(5)}
    hostcall(wasi.proc_exit);\n`;
}

/** Saves assembly in the lab's folder, and gives the path to run. */
export function programOf(lab: Lab, source: string): string {
  const name = createHash('sha256').update(source).digest('hex').slice(0, 12);
  const path = join(lab.folder, `${name}.s`);
  try {
    writeFileSync(path, source, { flag: 'wx' });
  } catch (error) {
    // Another thread may be reading the same program.
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
  return path;
}
