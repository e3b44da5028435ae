import { eventNames, stallCauses } from './trimedia-counters.js';
import { PelsimError } from '../errors.js';
import { isaLevels, unitNames } from '../isa/operation.js';
import { ownOperationsOf } from './own/operations.js';
import { cacheOutline, shapeProblem } from './caches.js';
import type { AnyMachine, Family } from './family.js';
import { coreOf, type Machine } from './machine.js';
import { parameters } from './parameters.js';
import { presets } from './presets.js';

function cacheProblem(machine: Machine, name: 'icache' | 'dcache'): string | undefined {
  const { ways, replacement } = machine[name];
  if (replacement === 'hierarchical' && ways % 2 !== 0) {
    return (
      `${name}.replacement=hierarchical pairs the ways, so ${name}.ways must be even, ` +
      `not ${ways}. ${name}.replacement=lru takes any number.`
    );
  }
  return shapeProblem(name, machine[name]);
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

export const trimedia: Family<Machine> = {
  name: 'TriMedia',
  isas: isaLevels,
  parameters,
  presets,
  stallCauses,
  eventNames,
  hasCaches: true,
  macrosOf: (isa) => ['__TCS__', '__PELSIM__', `__TCS_${isa}__`],
  coreOf,
  problemWith: (machine) =>
    cacheProblem(machine, 'icache') ??
    cacheProblem(machine, 'dcache') ??
    unitProblem(machine) ??
    designProblem(machine),
  outline: ({ icache, dcache }) => `icache ${cacheOutline(icache)}; dcache ${cacheOutline(dcache)}`,
};

export function isTriMedia(machine: AnyMachine): machine is Machine {
  return trimedia.isas.includes(machine.isa);
}

/** `what` is something that no other family has. */
export function requireTriMedia(machine: AnyMachine, what: string): Machine {
  if (isTriMedia(machine)) return machine;
  throw new PelsimError('usage', `${what} is only for TriMedia machines, and not ${machine.name}.`);
}
