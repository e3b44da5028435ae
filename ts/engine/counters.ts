import { eventNames, stallCauses } from '../machine/trimedia-counters.js';
import { numbered } from '../numbered.js';

export const stallCycles = ({ stalls }: Pick<Counters, 'stalls'>): number =>
  Object.values(stalls).reduce((sum, cycles) => sum + cycles, 0);

/** The machine's family names the stalls, the events and the units. */
export interface Counters {
  /** Those in which something issued, plus the sum of `stalls`. A VLIW issues one instruction. */
  readonly cycles: number;
  readonly instructions: number;
  /** Operations issued, whatever their guards. A two-slot operation is one; a nop is none. */
  readonly operations: number;
  readonly stalls: Readonly<Record<string, number>>;
  readonly events: Readonly<Record<string, number>>;
  /** `operations`, by functional unit. */
  readonly units: Readonly<Record<string, number>>;
}

export const Stall = numbered(stallCauses);
export const Event = numbered(eventNames);
