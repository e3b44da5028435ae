// What an application's build takes from the machine.

import type { AnyMachine } from '../machine/family.js';
import type { Machine } from '../machine/machine.js';
import { presets } from '../machine/presets.js';
import { ownDefines } from '../machine/own/header.js';
import { isTriMedia } from '../machine/trimedia.js';
import type { App } from './apps.js';
import { packagePath } from '../package-files.js';

/** A schedule that was made by hand is wrong on any other timing, so C stands in for it there. */
export function assemblyFor(app: App | undefined, machine: AnyMachine): string[] {
  if (!isTriMedia(machine)) return [];
  const timing = ({ isa, units, writeBacks, rfu }: Machine) =>
    JSON.stringify([isa, units, writeBacks, rfu.designs]);
  return Object.entries(app?.assembly ?? {})
    .filter(([preset]) => timing(presets[preset]) === timing(machine))
    .flatMap(([, files]) => files.map((file) => packagePath('guest', 'apps', app!.name, file)));
}

export function machineDefines(app: App | undefined, machine: AnyMachine): string[] {
  if (!isTriMedia(machine)) return [];
  const hasAssembly = assemblyFor(app, machine).length > 0;
  return [...ownDefines(machine), ...(hasAssembly ? ['WITH_ASSEMBLY'] : [])];
}
