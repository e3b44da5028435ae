import { PelsimError } from '../errors.js';
import { checkWritable, writeAtomically } from '../files.js';
import type { RunObserver } from './observer.js';
import { checkCycleCount, type CheckpointOptions } from './options.js';
import type { Simulation } from './simulation.js';
import { encodeCheckpoint } from '../checkpoint/encode.js';
import { saveHost } from '../checkpoint/open-files.js';
import { savePages } from '../checkpoint/pages.js';

function saveCheckpoint(
  { engine, host, regions, openCall, connections }: Simulation,
  path: string,
): void {
  const bytes = encodeCheckpoint({
    image: engine.image,
    machine: engine.machine,
    snapshot: engine.snapshot(),
    pages: savePages(engine),
    host: saveHost(host),
    regions: regions.save(),
    openCall,
    connections: connections?.save() ?? [],
  });
  writeAtomically(path, bytes);
}

export function checkpointWriter({ file, at, every }: CheckpointOptions): RunObserver {
  checkCycleCount("A checkpoint's cycle", at);
  checkCycleCount('The time between checkpoints', every, 1);
  checkWritable(file);
  let due = Infinity;
  let wasSaved = false;

  function planAfter(cycle: number): void {
    const periodic = every === undefined ? Infinity : every * (Math.floor(cycle / every) + 1);
    due = Math.min(at !== undefined && at > cycle ? at : Infinity, periodic);
  }

  function saveIfDue(simulation: Simulation): void {
    if (simulation.engine.cycle < due) return;
    try {
      saveCheckpoint(simulation, file);
      wasSaved = true;
    } catch (error) {
      // A full disk should not also cost the run, which the last checkpoint still protects.
      if (!(error instanceof PelsimError) || !wasSaved) throw error;
      simulation.notice(error.message);
    }
    planAfter(simulation.engine.cycle);
  }

  return {
    start(simulation) {
      const { cycle } = simulation.engine;
      if (at !== undefined && at < cycle) {
        throw new PelsimError('usage', `Cannot save at cycle ${at}: the run resumes at ${cycle}.`);
      }
      planAfter(cycle);
      if (at === cycle) due = cycle;
      saveIfDue(simulation);
    },
    nextStop: () => due,
    slice: saveIfDue,
    end({ status, cycles }, simulation) {
      if (status === 'aborted') return saveCheckpoint(simulation, file);
      // A checkpoint that was asked for by its cycle is not replaced by one at the limit.
      if (status === 'limit' && !(wasSaved && at !== undefined))
        return saveCheckpoint(simulation, file);
      if (wasSaved || due === Infinity) return;
      simulation.notice(
        `No checkpoint was written: the run ended at cycle ${cycles}, before ${due}.`,
      );
    },
  };
}
