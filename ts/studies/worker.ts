// What the lab's threads do. Each export is a task.

import { PelsimError, type ErrorCode } from '../errors.js';
import type { Image } from '../image/image.js';
import type { RunOptions } from '../run/options.js';
import { run } from '../run/run.js';
import type { BuildOptions } from '../toolchain/build-options.js';
import { buildNow } from '../architecture/build-now.js';
import type { Call, Measurement } from './lab.js';
import { longestCall } from './longest-call.js';

/** An error loses its class on the way between threads, so a user's error travels as data. */
export type Reply<Value> =
  { readonly value: Value } | { readonly code: ErrorCode; readonly message: string };

export interface Job {
  readonly program: string;
  readonly image: Image;
  readonly options: RunOptions;
}

async function reply<Value>(work: () => Promise<Value>): Promise<Reply<Value>> {
  try {
    return { value: await work() };
  } catch (error) {
    if (error instanceof PelsimError) return { code: error.code, message: error.message };
    throw error;
  }
}

export function build(job: { program: string; options: BuildOptions }): Promise<Reply<Image>> {
  return reply(() => buildNow([job.program], job.options));
}

export function measure({ program, image, options }: Job): Promise<Reply<Measurement>> {
  return reply(async () => {
    const result = await run(image, options);
    if (result.exitCode !== 0) {
      const why = result.fault?.message ?? result.stderr.trim();
      const command = [program, ...(options.args ?? [])].join(' ');
      throw new PelsimError('input', `${command} ended with code ${result.exitCode}. ${why}`);
    }
    const { cycles, instructions, operations, stalls, events, units, regions, chip, stdout } =
      result;
    return {
      whole: { cycles, instructions, operations, stalls, events, units },
      regions,
      chip,
      stdout,
    };
  });
}

export function step({ image, options, name }: Job & { name: string }): Promise<Reply<Call>> {
  return reply(() => longestCall(image, options, name));
}
