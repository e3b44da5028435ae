// An estimate of dynamic power in the TM3270's 90 nm process. The figures are from van de Waerdt,
// "The TM3270 Media-Processor", Table 4.2: an MP3 decoder at 1.2 V, with 4.5 operations in each
// instruction and almost no stalls. Section 4.2 finds that power follows those two rates, whatever
// the operations are. Which module follows which is assumed.

import type { Counters } from '../engine/counters.js';
import type { Machine } from '../machine/machine.js';

const MEASURED_VOLTAGE = 1.2;
const MEASURED_OPERATIONS_PER_INSTRUCTION = 4.5;

type Activity = Pick<Counters, 'cycles' | 'instructions' | 'operations'>;

/** One mW/MHz is one nanojoule in a cycle. */
const MODULES: Readonly<Record<string, { nanojoules: number; follows: keyof Activity }>> = {
  instructionFetch: { nanojoules: 0.272, follows: 'instructions' },
  decode: { nanojoules: 0.022, follows: 'instructions' },
  registerFile: { nanojoules: 0.107, follows: 'operations' },
  execute: { nanojoules: 0.255, follows: 'operations' },
  loadStore: { nanojoules: 0.266, follows: 'operations' },
  busInterface: { nanojoules: 0.002, follows: 'cycles' },
  mmio: { nanojoules: 0.012, follows: 'cycles' },
};

export interface PowerEstimate {
  readonly milliwatts: number;
  readonly millijoules: number;
}

export interface Estimates extends PowerEstimate {
  readonly squareMillimetres: number;
}

export function estimatePower(activity: Activity, machine: Machine): PowerEstimate {
  const busyCycles = {
    ...activity,
    operations: activity.operations / MEASURED_OPERATIONS_PER_INSTRUCTION,
  };
  const nanojoules =
    (machine.voltage / MEASURED_VOLTAGE) ** 2 *
    Object.values(MODULES).reduce(
      (sum, part) => sum + part.nanojoules * busyCycles[part.follows],
      0,
    );
  return {
    milliwatts: activity.cycles === 0 ? 0 : (nanojoules / activity.cycles) * machine.clock,
    millijoules: nanojoules / 1e6,
  };
}
