// From inputs to an image for the SPU, which has no C compiler.

import { PelsimError } from '../errors.js';
import type { Image } from '../image/image.js';
import type { SpuMachine } from '../machine/spu.js';
import { findApp } from '../toolchain/apps.js';
import type { BuildOptions } from '../toolchain/build-options.js';
import { readProgram, sortInputs } from '../toolchain/inputs.js';
import { assemble } from './asm/assemble.js';
import { link } from './asm/link.js';
import type { KernelName } from './h264/program.js';

export async function buildForSpu(
  inputs: readonly string[],
  machine: SpuMachine,
  { folder, defines = [] }: BuildOptions,
): Promise<Image> {
  const { assembly, app } = sortInputs(inputs);
  const other = inputs.find((input) => !assembly.includes(input));
  if (other === undefined) {
    return link(
      assembly.map((path) => assemble(readProgram('assembly', path, folder), path, machine)),
      machine,
    );
  }
  const choice = app.length === inputs.length ? findApp(other).defines : undefined;
  const name = choice?.find((define) => define.startsWith('KERNEL='))?.split('=')[1];
  if (name === undefined) {
    throw new PelsimError(
      'input',
      `${machine.name} has no C compiler, and cannot run ${inputs.join(' ')}. It runs assembly (.s), ` +
        'or one of app:sarc/idct8, app:sarc/idct4, app:sarc/deblock and app:sarc/luma.',
    );
  }
  const { kernelProgram } = await import('./h264/program.js');
  return kernelProgram(
    name as KernelName,
    machine,
    defines.some((define) => /^REPORT_STYLE(=1)?$/.test(define)),
  );
}
