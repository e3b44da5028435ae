// Takes each point from its settings to its record, unless an earlier run has done that.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { resolveMachine } from '../machine/resolve.js';
import { digest } from '../digest.js';
import { packageManifest } from '../package-files.js';
import type { Sweep } from './description.js';
import { Images } from './images.js';
import { gatherInputs } from './inputs.js';
import { type Inputs, type Job, notSimulated, type Outcome, type Runner } from './job.js';
import type { Point } from './plan.js';
import type { Pool } from './pool.js';
import type { Records } from './records.js';

export interface SweepRun {
  /** Builds the images, and holds the content that the runner reads. */
  readonly pool: Pool;
  readonly runner: Runner;
  readonly records: Records;
  readonly signal: AbortSignal;
  readonly onWarning: (text: string) => void;
  /** `isNew` is false for the result of an earlier run. */
  readonly onPoint: (point: Point, outcome: Outcome, isNew: boolean) => void;
}

/** Gives the number of images that the points needed. It returns early on abort. */
export async function runPoints(
  sweep: Sweep,
  points: readonly Point[],
  { pool, runner, records, signal, onWarning, onPoint }: SweepRun,
): Promise<number> {
  const { version } = packageManifest();
  const images = new Images(pool, sweep.folder, onWarning);
  const inputs = new Map<Point['args'], Inputs>();
  for (const { args } of points) {
    if (!inputs.has(args)) inputs.set(args, gatherInputs(sweep, args, pool.store));
  }

  async function jobFor({ program, args, base, set }: Point): Promise<Job> {
    const machine = resolveMachine({ machine: base, set });
    const image = await images.for(program, machine);
    return { ...inputs.get(args)!, image, machine, args, maxCycles: sweep.maxCycles };
  }

  async function complete(point: Point): Promise<void> {
    const keep = (outcome: Outcome, fingerprint?: string) => {
      // An error may not happen again, so without a fingerprint the next run tries once more.
      records.write(point, outcome.status === 'error' ? { outcome } : { fingerprint, outcome });
      onPoint(point, outcome, true);
    };
    const job = await jobFor(point).catch(notSimulated);
    if (signal.aborted) return;
    if ('error' in job) return keep(job);

    const fingerprint = digest(version, job);
    const earlier = records.read(point);
    if (earlier?.fingerprint === fingerprint) return onPoint(point, earlier.outcome, false);
    const name = `${point.id}-${fingerprint.slice(0, 24)}`;
    await runner.run(name, job, (outcome) => keep(outcome, fingerprint));
  }

  const remaining = points.values();
  async function work(): Promise<void> {
    for (const point of remaining) {
      if (signal.aborted) return;
      await complete(point);
      // Points that need no thread would otherwise keep Ctrl-C waiting.
      await nextTurn();
    }
  }
  try {
    await Promise.all(Array.from({ length: Math.min(runner.capacity, points.length) }, work));
  } catch (error) {
    if (!signal.aborted) throw error;
  }
  return images.count;
}
