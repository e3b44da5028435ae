// Drives a simulation to its end in slices, between which the event loop turns.

import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Image } from '../image/image.js';
import { checkOptionNames } from './option-names.js';
import type { RunObserver } from './observer.js';
import { checkCycleCount, type RunOptions } from './options.js';
import { type RunResult, statisticsOf } from './result.js';
import { type Outcome, Simulation } from './simulation.js';

const SLICE_MS = 25;
const SHORTEST_SLICE = 10_000;

async function runSlices(simulation: Simulation, started: number): Promise<Outcome> {
  const { engine, observers, options, firstCycle } = simulation;
  const { maxCycles = Infinity, signal, onProgress } = options;
  let sliceCycles = SHORTEST_SLICE;
  for (;;) {
    if (signal?.aborted) return { status: 'aborted' };
    if (engine.cycle >= maxCycles) return { status: 'limit' };

    const stops = observers.map((observer) => observer.nextStop?.(simulation) ?? Infinity);
    const stop = Math.min(maxCycles, ...stops);
    const [fromCycle, fromTime] = [engine.cycle, performance.now()];
    const lengths = observers.map((observer) => observer.longestSlice?.(simulation) ?? Infinity);
    const target = Math.min(stop, fromCycle + Math.min(sliceCycles, ...lengths));
    const outcome = await simulation.advance(target, stop - target <= engine.overshoot);
    if (outcome) return outcome;

    const now = performance.now();
    const fitting = Math.round(((engine.cycle - fromCycle) * SLICE_MS) / (now - fromTime + 0.001));
    sliceCycles = Math.max(SHORTEST_SLICE, Math.min(fitting, 4 * sliceCycles));
    for (const observer of observers) observer.slice?.(simulation);
    const seconds = (now - started) / 1000;
    const cyclesPerSecond = (engine.cycle - firstCycle) / seconds;
    onProgress?.({ cycles: engine.cycle, seconds, cyclesPerSecond });
    await nextTurn();
  }
}

/** Runs a new or a restored simulation to its end, and closes it. */
export async function finish(
  simulation: Simulation,
  observers: readonly RunObserver[] = [],
): Promise<RunResult> {
  try {
    const { maxCycles, checkpoint } = simulation.options;
    if (maxCycles !== Infinity) checkCycleCount('maxCycles', maxCycles);
    if (checkpoint) {
      const { checkpointWriter } = await import('./checkpoint-writer.js');
      simulation.observers.push(checkpointWriter(checkpoint));
    }
    simulation.observers.push(...observers);

    for (const observer of simulation.observers) observer.start?.(simulation);
    const started = performance.now();
    const outcome = await runSlices(simulation, started);
    simulation.finishUnits(outcome.status === 'exited');
    const statistics = statisticsOf(simulation, outcome, (performance.now() - started) / 1000);
    for (const observer of simulation.observers) await observer.end?.(statistics, simulation);

    const text = (chunks: Uint8Array[]) => Buffer.concat(chunks).toString();
    const { stdout, stderr } = simulation.kept;
    return { ...statistics, stdout: text(stdout), stderr: text(stderr) };
  } finally {
    simulation.close();
  }
}

/**
 * Runs a program. A fault, the cycle limit and an abort all resolve, with the counters so far, and
 * `status` tells them apart. Bad options reject with a `PelsimError`.
 */
export async function run(image: Image, options: RunOptions = {}): Promise<RunResult> {
  checkOptionNames(options);
  return finish(await Simulation.start(image, options));
}
