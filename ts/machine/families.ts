import type { AnyCore, AnyMachine, Family } from './family.js';
import { spu } from './spu.js';
import { superscalar } from './superscalar.js';
import { trimedia } from './trimedia.js';

export const families: readonly Family[] = [trimedia, spu, superscalar];

export const allPresets: Readonly<Record<string, AnyMachine>> = Object.fromEntries(
  families.flatMap(({ presets }) => Object.entries(presets)),
);

export function familyWith(isa: string | undefined): Family | undefined {
  return families.find(({ isas }) => isas.some((name) => name === isa));
}

/** A bad `isa` gives the first family, whose check of that setting then reports it. */
export function familyOf({ isa }: Partial<AnyCore>): Family {
  return familyWith(isa) ?? families[0];
}

export function firstPreset({ presets }: Family): AnyMachine {
  return Object.values(presets)[0];
}

/** What a build's result depends on. */
export function buildTarget(machine: AnyMachine): [AnyCore, number] {
  return [familyOf(machine).coreOf(machine), machine.memory.size];
}
