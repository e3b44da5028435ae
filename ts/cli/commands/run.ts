import type { Command } from 'commander';
import { realFolder } from '../../host/sandbox.js';
import { Simulation } from '../../run/simulation.js';
import { build } from '../../run/build.js';
import type { Invocation } from '../command-list.js';
import { execute } from '../execute.js';
import { addBuildFlags, addRunFlags, type BuildFlags, buildOptions } from '../flags.js';
import { machineOptions, repeated, type RunFlags } from '../flags.js';
import { addProfileFlags, observersFor, type ProfileFlags } from '../profile-flags.js';

type Flags = BuildFlags & RunFlags & ProfileFlags & { readonly env?: string[] };

/** A name alone takes its value from pelsim's own environment. */
function environmentOf(assignments: readonly string[] = []): Record<string, string> {
  const entries = assignments.map((assignment) => {
    const [name, ...value] = assignment.split('=');
    return [name, value.length > 0 ? value.join('=') : (process.env[name] ?? '')] as const;
  });
  return Object.fromEntries(entries);
}

export function define(command: Command, invocation: Invocation): void {
  addRunFlags(addProfileFlags(addBuildFlags(command)))
    .option('--env <name[=value]>', "set a variable in the program's environment", repeated)
    .usage('[options] <input...> [-- <program arguments>]')
    .action(async (inputs: string[], flags: Flags) => {
      // A mistyped folder is reported before the wait for the compiler.
      flags.dir?.forEach(realFolder);
      const args = invocation.guestArguments;
      invocation.exitCode = await execute({
        flags,
        inputs: [...inputs, ...args],
        observers: await observersFor(flags, [...inputs, ...args]),
        async start(options) {
          const image = await build(inputs, buildOptions(flags, options.signal));
          const environment = environmentOf(flags.env);
          return Simulation.start(image, {
            ...options,
            ...machineOptions(flags),
            args,
            environment,
          });
        },
      });
    });
}
