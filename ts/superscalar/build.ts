// The superscalar host's own stages of a build. Each is loaded only when it has work.

import type { Image } from '../image/image.js';
import type { SuperscalarMachine } from '../machine/superscalar.js';
import type { BuildOptions } from '../toolchain/build-options.js';
import { buildFor, type Target } from '../toolchain/pipeline.js';
import { link } from './asm/link.js';
import type { RiscObject } from './asm/object.js';

export function buildForSuperscalar(
  inputs: readonly string[],
  machine: SuperscalarMachine,
  options: BuildOptions,
): Promise<Image> {
  const target: Target<RiscObject> = {
    machine,
    hasHashComments: true,
    assemble: async (...file) => ({
      object: (await import('./asm/assemble.js')).assemble(...file, machine),
    }),
    compile: async (wasm, settings) =>
      (await import('./compiler/compile.js')).compileModule(wasm, machine, settings),
    link: (objects) => link(objects, machine),
  };
  return buildFor(target, inputs, options);
}
