import { eventNames, stallCauses } from './trimedia-counters.js';
import { PelsimError } from '../errors.js';
import { isaLevels, unitNames } from '../isa/operation.js';
import { ownOperationsOf } from './own/operations.js';
import type { AnyMachine, Family } from './family.js';
import { type Cache, coreOf, type Machine } from './machine.js';
import { parameters } from './parameters.js';
import { presets } from './presets.js';
import { formatSize, isPowerOfTwo } from './values.js';

function cacheProblem(machine: Machine, name: 'icache' | 'dcache'): string | undefined {
  const { size, ways, line, replacement } = machine[name];
  if (replacement === 'hierarchical' && ways % 2 !== 0) {
    return (
      `${name}.replacement=hierarchical pairs the ways, so ${name}.ways must be even, ` +
      `not ${ways}. ${name}.replacement=lru takes any number.`
    );
  }
  const setBytes = ways * line;
  if (isPowerOfTwo(size / setBytes)) return undefined;
  const below = setBytes * 2 ** Math.max(0, Math.floor(Math.log2(size / setBytes)));
  return (
    `${name}.size must be ${name}.ways (${ways}) × ${name}.line (${line}) × a power of two, ` +
    `such as ${formatSize(below)} or ${formatSize(2 * below)}, not ${formatSize(size)}.`
  );
}

function unitProblem({ units }: Machine): string | undefined {
  const missing = unitNames.find(
    (unit) => ['const', 'alu', 'branch'].includes(unit) && units[unit].slots.length === 0,
  );
  return missing && `units.${missing}.slots cannot be empty, since every program needs that unit.`;
}

function designProblem(machine: Machine): string | undefined {
  try {
    return void ownOperationsOf(machine);
  } catch (error) {
    if (error instanceof PelsimError) return error.message;
    throw error;
  }
}

const cacheOutline = ({ size, ways, line }: Cache) =>
  `${formatSize(size)}, ${ways} ways, ${line} B lines`;

export const trimedia: Family<Machine> = {
  name: 'TriMedia',
  isas: isaLevels,
  parameters,
  presets,
  stallCauses,
  eventNames,
  coreOf,
  problemWith: (machine) =>
    cacheProblem(machine, 'icache') ??
    cacheProblem(machine, 'dcache') ??
    unitProblem(machine) ??
    designProblem(machine),
  outline: ({ icache, dcache }) => `icache ${cacheOutline(icache)}; dcache ${cacheOutline(dcache)}`,
};

function isTriMedia(machine: AnyMachine): machine is Machine {
  return trimedia.isas.includes(machine.isa);
}

/** `what` is something that no other family has. */
export function requireTriMedia(machine: AnyMachine, what: string): Machine {
  if (isTriMedia(machine)) return machine;
  throw new PelsimError('usage', `${what} is only for TriMedia machines, and not ${machine.name}.`);
}
