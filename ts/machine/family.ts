// A family is the machines that share their settings, counters and kind of code. This is the part
// that every command needs, so it is small. ts/architecture/ has the part that builds and runs.

import type { Parameter } from './parameters.js';

/** What a program is built for. It is a part of the machine, and an image records it. */
export interface AnyCore {
  /** No two families have an instruction set of the same name. */
  readonly isa: string;
}

/** What the machines of all families have. */
export interface AnyMachine extends AnyCore {
  readonly name: string;
  /** MHz. */
  readonly clock: number;
  readonly memory: { readonly size: number };
}

export interface Family<Member extends AnyMachine = AnyMachine> {
  readonly name: string;
  readonly isas: readonly string[];
  readonly parameters: readonly Parameter[];
  /** The first gives whatever a machine file leaves out. */
  readonly presets: Readonly<Record<string, Member>>;
  /** The meaning of each counter, by name. Families that share a name mean the same by it. */
  readonly stallCauses: Readonly<Record<string, string>>;
  readonly eventNames: Readonly<Record<string, string>>;
  readonly hasCaches: boolean;

  /** What C and C++ find defined. A family that compiles neither leaves it out. */
  macrosOf?(isa: string): string[];
  /** The fields that a build reads. Machines that agree in them and in memory.size share images. */
  coreOf(machine: Member): AnyCore;
  /** A broken limit that involves several settings. */
  problemWith(machine: Member): string | undefined;
  /** A few words for the list of presets. */
  outline(machine: Member): string;
}
