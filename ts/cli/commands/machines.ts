import type { Command } from 'commander';
import { unitNames } from '../../isa/operation.js';
import { allPresets, familyOf } from '../../machine/families.js';
import type { AnyMachine, Family } from '../../machine/family.js';
import { valueOf } from '../../machine/parameters.js';
import { DEFAULT_PRESET } from '../../machine/presets.js';
import { keyRows, machineSchema } from '../../machine/reference.js';
import { resolveMachine } from '../../machine/resolve.js';
import { trimedia } from '../../machine/trimedia.js';
import { repeated } from '../flags.js';
import { table } from '../../format.js';
import { print } from '../terminal.js';

interface Flags {
  readonly set?: string[];
  readonly keys?: boolean;
  readonly json?: boolean;
  readonly schema?: boolean;
}

const printJson = (value: unknown) => print(`${JSON.stringify(value, undefined, 2)}\n`);

function presetTable(): string {
  const rows = Object.values(allPresets).map((preset) => [
    preset.name === DEFAULT_PRESET ? `${preset.name} (default)` : preset.name,
    `${preset.clock} MHz`,
    familyOf(preset).outline(preset),
  ]);
  const advice = '`pelsim machines <name>` prints one as a machine file, and --keys explains it.';
  return `${table([['preset', 'clock', 'outline'], ...rows])}\n${advice}\n`;
}

function machineFile(machine: AnyMachine): string {
  const rows = familyOf(machine).parameters.map(({ key, kind, description }) => [
    `${key}: ${kind.format(valueOf(machine, key))}`,
    `# ${description}`,
  ]);
  return `name: ${JSON.stringify(machine.name)}\n${table(rows)}`;
}

function keyList(family: Family): string {
  const entries = keyRows(family).map(([key, meaning, values]) => [key, `${meaning} (${values})`]);
  const units = family === trimedia ? `\nThe units are ${unitNames.join(', ')}.\n` : '';
  return table(entries) + units;
}

export function define(command: Command): void {
  command
    .argument('[machine]', 'a preset or a machine file, to check and print in full')
    .option('-s, --set <key=value>', 'change a setting first', repeated)
    .option('--keys', "explain every setting of the machine's family")
    .option('--json', 'print JSON')
    .option('--schema', 'print the JSON Schema of machine files, for editors')
    .action((name: string | undefined, { set, keys, json, schema }: Flags) => {
      if (schema) return printJson(machineSchema());
      if (keys) return print(keyList(familyOf(resolveMachine({ machine: name }))));
      if (name === undefined && !set) {
        return json ? printJson(Object.values(allPresets)) : print(presetTable());
      }
      const machine = resolveMachine({ machine: name, set });
      return json ? printJson(machine) : print(machineFile(machine));
    });
}
