// What the threads of a `Pool` do.

import { workerData } from 'piscina';
import { encodeImage } from '../image/file.js';
import type { AnyMachine } from '../machine/family.js';
import type { ResumeOptions } from '../run/options.js';
import { ContentStore } from './content.js';
import type { Program } from './description.js';
import type { Job, Outcome } from './job.js';
import { simulate } from './simulate.js';

export interface ThreadSettings {
  readonly storeFolder: string;
  readonly engine: ResumeOptions['engine'];
}

export interface BuildRequest {
  readonly program: Program;
  readonly machine: AnyMachine;
  readonly folder: string;
}

const { storeFolder, engine } = workerData as ThreadSettings;
const store = new ContentStore(storeFolder);

/** Gives the hash of the image, and the compiler's warnings. */
export async function build({ program, machine, folder }: BuildRequest) {
  const { buildNow } = await import('../architecture/build-now.js');
  let warnings = '';
  const onWarning = (text: string) => (warnings += text);
  const image = await buildNow(program.inputs, { ...program, machine, folder, onWarning });
  // Machines that differ only in their memory systems share the image, whichever came first.
  return { hash: store.add(encodeImage({ ...image, machineName: machine.isa })), warnings };
}

export function run(job: Job): Promise<Outcome> {
  return simulate(job, store, engine);
}
