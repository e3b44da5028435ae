// What a study runs its experiments with.

import type { ChipStatistics } from '../chip/chip.js';
import type { Counters } from '../engine/counters.js';
import type { MachineOptions } from '../machine/resolve.js';

export interface Experiment {
  /** Such as `app:motion`. Builds are shared by all experiments that would compile alike. */
  readonly program: string;
  readonly defines?: readonly string[];
  readonly optimization?: 0 | 1 | 2 | 3;
  readonly machine?: MachineOptions['machine'];
  readonly set?: Readonly<Record<string, string | number | boolean>>;
  readonly args?: readonly string[];
}

export interface Region extends Counters {
  readonly visits: number;
}

export interface Measurement {
  readonly whole: Counters;
  readonly regions: Readonly<Record<string, Region>>;
  readonly chip?: ChipStatistics;
  readonly stdout: string;
}

/** The path through a function that takes the most instructions. */
export interface Call {
  readonly instructions: number;
  readonly slots: number;
}

export interface Lab {
  /** The guests' current folder. All studies share it, and it is removed afterwards. */
  readonly folder: string;
  /** The name in `folder` of the user's Y4M clip, if one was given. */
  readonly clip?: string;
  /** Likewise, of the user's MPEG-2 stream. */
  readonly stream?: string;
  /** Likewise, of the user's PPM picture. */
  readonly picture?: string;
  /** Equal experiments run once, whichever studies ask. An exit code other than 0 rejects. */
  run(experiment: Experiment): Promise<Measurement>;
  /** Steps through every call of a function that calls no other, so keep the run short. */
  longestCall(experiment: Experiment, name: string): Promise<Call>;
}

export function regionOf({ regions }: Measurement, name: string): Region {
  if (!Object.hasOwn(regions, name)) throw new Error(`The program has no region "${name}".`);
  return regions[name];
}

export { stallCycles } from '../engine/counters.js';

/**
 * Operations as the TM3270 thesis counts them, where a two-slot operation is two. Its Table 7.2
 * shows this: replacing 12 medians of four operations by 12 two-slot operations saves 24.
 */
export function slotsFilled({ operations, units }: Pick<Counters, 'operations' | 'units'>): number {
  const twoSlot = Object.entries(units).filter(([unit]) => unit.startsWith('super'));
  return twoSlot.reduce((sum, [, count]) => sum + count, operations);
}
