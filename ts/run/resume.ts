import { existsSync } from 'node:fs';
import { architectureOf } from '../architecture/architecture.js';
import { PelsimError } from '../errors.js';
import { readInput } from '../files.js';
import { realFolder } from '../host/sandbox.js';
import { resolveMachine } from '../machine/resolve.js';
import { checkOptionNames } from './option-names.js';
import type { ResumeOptions } from './options.js';
import type { RunResult } from './result.js';
import { finish } from './run.js';
import { engineFor, Simulation } from './simulation.js';
import type { SavedHost } from '../checkpoint/checkpoint.js';
import { decodeCheckpoint } from '../checkpoint/decode.js';
import { reopenFiles } from '../checkpoint/open-files.js';
import { restorePages } from '../checkpoint/pages.js';

/** The folders that the run had, or the current one if it has been moved. */
function foldersOf(saved: SavedHost, { folder, directories = [], onNotice }: ResumeOptions) {
  const working = realFolder(folder ?? (existsSync(saved.folder) ? saved.folder : '.'));
  if (folder === undefined && working !== realFolder('.')) {
    onNotice?.(`The program's files are in ${working}, where it started. --folder changes that.`);
  }
  const remaining = saved.directories.filter((path) => existsSync(path));
  return {
    folder: working,
    directories: [...new Set([...remaining, ...directories].map(realFolder))],
  };
}

export async function restoreSimulation(
  path: string,
  options: ResumeOptions = {},
): Promise<Simulation> {
  const checkpoint = decodeCheckpoint(readInput(path), path);
  const { image, regions, openCall } = checkpoint;
  const machine = resolveMachine({
    machine: options.machine ?? checkpoint.machine,
    set: options.set,
  });
  const architecture = await architectureOf(machine);
  const engine = engineFor(architecture, image, machine, options);
  const host = { ...checkpoint.host, ...foldersOf(checkpoint.host, options), descriptors: [] };
  const restoreEngine = () => {
    restorePages(engine, checkpoint.pages);
    try {
      engine.restore(
        architecture.adaptSnapshot(checkpoint.snapshot, image, checkpoint.machine, machine),
      );
    } catch (error) {
      if (!(error instanceof PelsimError)) throw error;
      throw new PelsimError('checkpoint', `${path} cannot be resumed: ${error.message}`);
    }
  };

  const simulation = new Simulation(architecture, engine, { host, regions, openCall }, options);
  try {
    await simulation.connect(checkpoint.connections);
    restoreEngine();
    reopenFiles(simulation.host, checkpoint.host.descriptors);
    return simulation.begin();
  } catch (error) {
    simulation.close();
    throw error;
  }
}

/**
 * Continues a run from its checkpoint, as `run` would have. `machine` and `set` may change
 * anything that the program's schedule does not depend on.
 */
export async function resume(path: string, options: ResumeOptions = {}): Promise<RunResult> {
  checkOptionNames(options);
  return finish(await restoreSimulation(path, options));
}
