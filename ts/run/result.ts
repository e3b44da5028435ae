import type { ChipStatistics } from '../chip/chip.js';
import type { Counters } from '../engine/counters.js';
import type { EngineName } from '../engine/engine.js';
import type { AnyMachine } from '../machine/family.js';
import type { GuestFault } from './faults.js';
import type { Estimates } from '../architecture/power.js';
import type { RegionCounters } from './regions.js';
import type { Outcome, Simulation } from './simulation.js';

/** For a program that did not exit by itself. 70 and 75 are from <sysexits.h>. */
export const EXIT_CODES = { fault: 70, limit: 75, aborted: 130 } as const;

/** What `--stats` writes. Only `host` can differ between runs or engines. */
export interface Statistics extends Counters {
  readonly machine: string;
  /** `limit` is `maxCycles`, and `aborted` is the signal. */
  readonly status: Outcome['status'];
  readonly exitCode: number;
  readonly fault?: GuestFault;
  readonly simulatedSeconds: number;
  /** Only for a program that took an interrupt or used a media unit. */
  readonly chip?: ChipStatistics;
  readonly regions: Readonly<Record<string, RegionCounters>>;
  /** Only for a family whose power and area are published. */
  readonly estimates?: Estimates;
  /** Every parameter of the machine. It is a valid machine file. */
  readonly settings: AnyMachine;
  readonly host: {
    readonly engine: EngineName;
    /** Wall time of the simulation, without compiling. */
    readonly seconds: number;
    /** For a resumed run, of the cycles since the checkpoint. */
    readonly cyclesPerSecond: number;
  };
}

export interface RunResult extends Statistics {
  /** What the program printed, as UTF-8. Empty for a stream that was given a receiver. */
  readonly stdout: string;
  readonly stderr: string;
}

export function statisticsOf(
  simulation: Simulation,
  outcome: Outcome,
  seconds: number,
): Statistics {
  const { architecture, engine, regions, firstCycle } = simulation;
  const { machine } = engine;
  const counters = engine.counters();
  const chip = engine.chip?.statistics();
  return {
    machine: machine.name,
    status: outcome.status,
    exitCode: outcome.status === 'exited' ? outcome.exitCode : EXIT_CODES[outcome.status],
    ...(outcome.status === 'fault' && { fault: outcome.fault }),
    simulatedSeconds: counters.cycles / (machine.clock * 1e6),
    ...counters,
    ...(chip && { chip }),
    regions: regions.totals(),
    estimates: architecture.estimate?.(counters, machine),
    settings: machine,
    host: {
      engine: engine.name,
      seconds,
      cyclesPerSecond: seconds > 0 ? Math.round((counters.cycles - firstCycle) / seconds) : 0,
    },
  };
}
