// The TriMedia cores' own stages of a build. Each is loaded only when it has work.

import { link } from '../asm/link.js';
import type { ObjectFile } from '../asm/object.js';
import type { Image } from '../image/image.js';
import { coreOf, type Machine } from '../machine/machine.js';
import type { BuildOptions } from './build-options.js';
import { buildFor, type Target } from './pipeline.js';

export function buildForTriMedia(
  inputs: readonly string[],
  machine: Machine,
  options: BuildOptions,
): Promise<Image> {
  const target: Target<ObjectFile> = {
    machine,
    assemble: async (...file) => (await import('../asm/assemble.js')).assemble(...file, machine),
    compile: async (wasm, settings) =>
      (await import('../compiler/compile.js')).compileModule(wasm, coreOf(machine), settings),
    link: (objects) => link(objects, machine),
  };
  return buildFor(target, inputs, options);
}
