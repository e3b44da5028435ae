// The thread in which `build` does its work.

import { parentPort, workerData } from 'node:worker_threads';
import { type ErrorCode, PelsimError } from '../errors.js';
import type { Image } from '../image/image.js';
import type { BuildOptions } from '../toolchain/build-options.js';
import { buildNow } from '../architecture/build-now.js';

export interface BuildJob {
  readonly inputs: readonly string[];
  readonly options: Omit<BuildOptions, 'signal' | 'onWarning' | 'onStep'>;
}

export type BuildMessage =
  | { readonly kind: 'warning' | 'step'; readonly text: string }
  | { readonly kind: 'image'; readonly image: Image }
  | { readonly kind: 'error'; readonly code: ErrorCode; readonly text: string };

const { inputs, options } = workerData as BuildJob;
const send = (message: BuildMessage) => parentPort?.postMessage(message);

try {
  const image = await buildNow(inputs, {
    ...options,
    onWarning: (text) => send({ kind: 'warning', text }),
    onStep: (text) => send({ kind: 'step', text }),
  });
  send({ kind: 'image', image });
} catch (error) {
  if (!(error instanceof PelsimError)) throw error;
  send({ kind: 'error', code: error.code, text: error.message });
}
