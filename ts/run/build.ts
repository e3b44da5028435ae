import { Worker } from 'node:worker_threads';
import { isOutOfMemory, PelsimError } from '../errors.js';
import type { Image } from '../image/image.js';
import { resolveMachine } from '../machine/resolve.js';
import { checkOptionNames } from './option-names.js';
import { builtFor } from '../image/image-machine.js';
import type { BuildOptions } from '../toolchain/build-options.js';
import type { BuildJob, BuildMessage } from './build-worker.js';
import { loadImage } from '../toolchain/image-files.js';
import { inputPath, sortInputs } from '../toolchain/inputs.js';
import { packagePath } from '../package-files.js';

/** clang and the back end both recurse as deeply as the source nests. */
export const BUILD_STACK_MB = 200;

/** With the stack, this keeps a build within 2 GB. Node's own flag overrides it. */
const BUILD_HEAP_MB = 1400;

function explained(error: Error): Error {
  const isTooDeep = error.message === 'Maximum call stack size exceeded';
  if (isTooDeep) return new PelsimError('compile', 'The program nests too deeply to be built.');
  if (!isOutOfMemory(error)) return error;
  return new PelsimError(
    'compile',
    'The program is too large to be built in the memory allowed. On a machine that has over 2 GB, ' +
      'set NODE_OPTIONS=--max-old-space-size=<megabytes>.',
  );
}

async function inWorker(
  job: BuildJob,
  { signal, onWarning, onStep }: BuildOptions,
): Promise<Image> {
  const worker = new Worker(packagePath('dist', 'run', 'build-worker.js'), {
    workerData: job,
    // The caller's own flags, such as --input-type, may not suit a worker.
    execArgv: [],
    resourceLimits: { stackSizeMb: BUILD_STACK_MB, maxOldGenerationSizeMb: BUILD_HEAP_MB },
  });
  const finished = new AbortController();
  try {
    return await new Promise((resolve, reject) => {
      signal?.addEventListener('abort', () => reject(signal.reason as Error), finished);
      worker.on('error', (error) => reject(explained(error)));
      worker.on('exit', (code) => reject(new Error(`the build's thread ended with code ${code}`)));
      worker.on('message', (message: BuildMessage) => {
        if (message.kind === 'image') resolve(message.image);
        else if (message.kind === 'error') reject(new PelsimError(message.code, message.text));
        else (message.kind === 'step' ? onStep : onWarning)?.(message.text);
      });
    });
  } finally {
    finished.abort();
    await worker.terminate();
  }
}

/**
 * Makes a program from .c, .cpp, .s and .wasm files, a .pimg file or `app:<name>`. The work is done
 * in another thread, and is cached by content. Bad input rejects with a `PelsimError`.
 */
export async function build(
  inputs: string | readonly string[],
  options: BuildOptions = {},
): Promise<Image> {
  checkOptionNames(options);
  options.signal?.throwIfAborted();
  const list = typeof inputs === 'string' ? [inputs] : inputs;
  const [imageFile] = sortInputs(list).image;
  const { folder, includes, defines, optimization, flags, clang, cache } = options;
  if (imageFile !== undefined) return loadImage(inputPath(folder, imageFile));

  const machine = resolveMachine(options);
  const plain = { machine, folder, includes, defines, optimization, flags, clang, cache };
  const image = await inWorker({ inputs: list, options: plain }, options);
  builtFor.set(image, machine);
  return image;
}
