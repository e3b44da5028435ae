import { PelsimError } from '../errors.js';
import type { Image } from '../image/image.js';
import { resolveMachine } from '../machine/resolve.js';
import type { BuildOptions } from '../toolchain/build-options.js';
import { architectureOf } from './architecture.js';

/** `build` without the worker thread, for a caller that is one already. It takes no image. */
export async function buildNow(
  inputs: readonly string[],
  options: BuildOptions = {},
): Promise<Image> {
  const { optimization } = options;
  if (![undefined, 0, 1, 2, 3].includes(optimization)) {
    throw new PelsimError('usage', `The optimization level is 0, 1, 2 or 3, not ${optimization}.`);
  }
  const machine = resolveMachine(options);
  return (await architectureOf(machine)).build(inputs, machine, options);
}
