import type { Command } from 'commander';
import { PelsimError } from '../../errors.js';
import { writeAtomically } from '../../files.js';
import { familyOf } from '../../machine/families.js';
import { presetNamed, resolveMachine } from '../../machine/resolve.js';
import { differences } from '../../machine/settings.js';
import type { BuildOptions } from '../../toolchain/build-options.js';
import { build } from '../../run/build.js';
import { saveImage } from '../../toolchain/image-files.js';
import { sortInputs } from '../../toolchain/inputs.js';
import { checkOutput } from '../execute.js';
import { addBuildFlags, type BuildFlags, buildOptions } from '../flags.js';
import { clearStatus, say } from '../terminal.js';

async function writeModule(inputs: string[], options: BuildOptions, path: string): Promise<void> {
  const { moduleOf } = await import('../../toolchain/pipeline.js');
  const hasAssembly = sortInputs(inputs).assembly.length > 0;
  const machine = resolveMachine(options);
  if (!familyOf(machine).macrosOf) {
    throw new PelsimError(
      'usage',
      `A .wasm output is made from C, which ${machine.name} cannot run.`,
    );
  }
  const module = hasAssembly ? undefined : moduleOf(inputs, machine, options);
  if (!module) throw new PelsimError('usage', 'Only C and C++ can be built as WebAssembly.');
  writeAtomically(path, module.wasm);
}

/** An image holds only the core, so the other settings would be lost without a word. */
function mentionRunTimeSettings(options: BuildOptions): void {
  const machine = resolveMachine(options);
  const core = familyOf(machine).coreOf(machine);
  const lost = differences(machine, presetNamed(machine.name) ?? machine).filter(
    (setting) => !(setting.split(/[.=]/)[0] in core || setting.startsWith('memory.size=')),
  );
  if (lost.length > 0)
    say(`An image does not hold ${lost.join(' ')}. Give that to \`pelsim run\`.`);
}

export function define(command: Command): void {
  command.requiredOption('-o, --output <file>', 'the image (.pimg), or the module (.wasm) alone');
  addBuildFlags(command).action(
    async (inputs: string[], flags: BuildFlags & { output: string }) => {
      const options = buildOptions(flags);
      checkOutput(flags.output, flags.machine ? [...inputs, flags.machine] : inputs);
      try {
        if (/\.wasm$/i.test(flags.output)) return await writeModule(inputs, options, flags.output);
        saveImage(await build(inputs, options), flags.output);
        mentionRunTimeSettings(options);
      } finally {
        clearStatus();
      }
    },
  );
}
