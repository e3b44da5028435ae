import type { Command } from 'commander';
import { restoreSimulation } from '../../run/resume.js';
import { PelsimError } from '../../errors.js';
import type { Invocation } from '../command-list.js';
import { checkOutput, execute } from '../execute.js';
import { addMachineFlags, addRunFlags, machineOptions, type RunFlags } from '../flags.js';
import { addProfileFlags, observersFor, type ProfileFlags } from '../profile-flags.js';

type Flags = RunFlags & ProfileFlags & { readonly folder?: string };

export function define(command: Command, invocation: Invocation): void {
  addRunFlags(
    addProfileFlags(addMachineFlags(command.argument('<checkpoint>'), "the checkpoint's")),
  )
    .option('--folder <path>', "the program's working folder (default: where it started)")
    .action(async (path: string, given: Flags) => {
      if (invocation.guestArguments.length > 0) {
        throw new PelsimError('usage', 'A resumed program keeps the arguments that it was given.');
      }
      if (given.stats !== undefined) checkOutput(given.stats, [path]);
      const savesAgain = given.checkpointAt !== undefined || given.checkpointEvery !== undefined;
      const flags = { ...given, checkpoint: given.checkpoint ?? (savesAgain ? path : undefined) };
      invocation.exitCode = await execute({
        flags,
        inputs: [],
        observers: await observersFor(flags, [path]),
        start: (options) =>
          restoreSimulation(path, { ...options, ...machineOptions(flags), folder: flags.folder }),
      });
    });
}
