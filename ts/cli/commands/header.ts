import type { Command } from 'commander';
import { resolveMachine } from '../../machine/resolve.js';
import { requireTriMedia } from '../../machine/trimedia.js';
import { ownDefines } from '../../machine/own/header.js';
import { addMachineFlags, machineOptions, type MachineFlags } from '../flags.js';
import { print } from '../terminal.js';

export function define(command: Command): void {
  addMachineFlags(command).action((flags: MachineFlags) => {
    const machine = requireTriMedia(resolveMachine(machineOptions(flags)), 'A header');
    const lines = ownDefines(machine).map((text) => `#define ${text.replace('=', ' ')}\n`);
    const folded = lines.join('').replace(/ TM_I/g, ' \\\n  TM_I');
    print(`${folded}#include <pelsim/operations.h>\n`);
  });
}
