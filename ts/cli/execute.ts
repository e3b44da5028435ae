// A run as the command line presents it: the process's streams, progress, summary and exit code.

import { fstatSync, readSync } from 'node:fs';
import { resolve } from 'node:path';
import { isatty } from 'node:tty';
import { type PinFiles, pinNames } from '../chip/pins.js';
import { PelsimError } from '../errors.js';
import { transferAll } from '../file-handles.js';
import { checkWritable, writeAtomically } from '../files.js';
import { InputFromFile } from '../host/standard-input.js';
import type { RunObserver } from '../run/observer.js';
import type { CheckpointOptions, Progress, ResumeOptions } from '../run/options.js';
import type { Statistics } from '../run/result.js';
import { finish } from '../run/run.js';
import type { Simulation } from '../run/simulation.js';
import type { RunFlags } from './flags.js';
import { duration, grouped, scaled } from '../format.js';
import { abortOnSignals, Interruption } from './interruption.js';
import { summaryOf } from './summary.js';
import { clearStatus, printable, say, showStatus, STDERR, STDOUT, write } from './terminal.js';

/** Refuses, before any work is done, an output that cannot be written or would replace a source. */
export function checkOutput(path: string, inputs: readonly string[] = []): void {
  const isInput = inputs.some((input) => resolve(input) === resolve(path));
  if (isInput || /\.(c|cc|cpp|cxx|h|hpp|s)$/i.test(path)) {
    throw new PelsimError('usage', `${path} is an input or a source, and will not be overwritten.`);
  }
  checkWritable(path);
}

function checkpointOptions(flags: RunFlags): CheckpointOptions | undefined {
  const { checkpoint: file, checkpointAt: at, checkpointEvery: every } = flags;
  if (file !== undefined) return { file, at, every };
  if (at === undefined && every === undefined) return undefined;
  const flag = at === undefined ? '--checkpoint-every' : '--checkpoint-at';
  throw new PelsimError('usage', `${flag} needs --checkpoint <file>, to say where to save.`);
}

/** As full paths, since the program's working folder may not be the current one. */
function pinFiles(flags: RunFlags, kept: readonly string[]): PinFiles {
  const given = pinNames.flatMap((pin) => (flags[pin] === undefined ? [] : [[pin, flags[pin]]]));
  for (const [pin, path] of given) if (pin.endsWith('Out')) checkOutput(path, kept);
  return Object.fromEntries(given.map(([pin, path]) => [pin, resolve(path)]));
}

function showProgress({ cycles, seconds, cyclesPerSecond }: Progress): void {
  const speed = scaled(cyclesPerSecond, 'cycles/s');
  showStatus(`pelsim: ${grouped(cycles)} cycles in ${duration(seconds)}, ${speed}`);
}

function conclude(statistics: Statistics, flags: RunFlags, interruption?: Interruption): void {
  const { status, fault, cycles } = statistics;
  if (fault) return say(printable(fault.message));
  // A reader such as `head` has all that it wants.
  if (interruption?.signal === 'SIGPIPE') return;
  if (!flags.quiet) say(summaryOf(statistics).trimEnd());
  if (status === 'exited') return;
  const saved = flags.checkpoint ? ` \`pelsim resume ${flags.checkpoint}\` continues.` : '';
  say(`Stopped at cycle ${cycles} by ${interruption?.signal ?? '--max-cycles'}.${saved}`);
}

export interface Execution {
  readonly flags: RunFlags;
  /** Files that no output may replace. */
  readonly inputs: readonly string[];
  readonly observers?: readonly RunObserver[];
  /** Builds or loads the program, with these options for its run. */
  readonly start: (options: ResumeOptions) => Simulation | Promise<Simulation>;
}

/** Runs a program to its end, and gives the exit code. */
export async function execute({
  flags,
  inputs,
  observers = [],
  start,
}: Execution): Promise<number> {
  const { stats, checkpoint, machine } = flags;
  const sources = machine === undefined ? inputs : [...inputs, machine];
  const pins = pinFiles(flags, sources);
  const kept = [...sources, ...Object.values(pins)];
  if (stats !== undefined) checkOutput(stats, checkpoint ? [...kept, checkpoint] : kept);
  if (checkpoint !== undefined) checkOutput(checkpoint, kept);

  const controller = abortOnSignals();
  const forward = (fd: typeof STDOUT | typeof STDERR) => (bytes: Uint8Array) => {
    if (!write(fd, bytes)) controller.abort(new Interruption('SIGPIPE'));
  };
  // Node opens standard input when it is first touched, and must then be told to let it go.
  let input: typeof process.stdin | undefined;
  const stream = {
    isTTY: isatty(0),
    [Symbol.asyncIterator]: () => (input = process.stdin)[Symbol.asyncIterator](),
  };
  const readInto = (buffer: Uint8Array) => transferAll(readSync, 0, buffer, null);
  const stdin = fstatSync(0).isFile() ? new InputFromFile(stream, readInto) : stream;

  let exitCode = 0;
  const reporter: RunObserver = {
    end(statistics) {
      const wasAborted = statistics.status === 'aborted';
      const interruption = wasAborted ? (controller.signal.reason as Interruption) : undefined;
      exitCode = interruption?.exitCode ?? statistics.exitCode;
      conclude(statistics, flags, interruption);
      if (stats === undefined) return;
      writeAtomically(stats, `${JSON.stringify({ ...statistics, exitCode }, undefined, 2)}\n`);
    },
  };
  try {
    const simulation = await start({
      engine: flags.engine,
      directories: flags.dir,
      pins,
      maxCycles: flags.maxCycles,
      checkpoint: checkpointOptions(flags),
      signal: controller.signal,
      stdin,
      onStdout: forward(STDOUT),
      onStderr: forward(STDERR),
      onNotice: (message) => say(printable(message)),
      onProgress: flags.quiet ? undefined : showProgress,
    });
    clearStatus();
    await finish(simulation, [reporter, ...observers]);
    return exitCode & 0xff;
  } finally {
    clearStatus();
    input?.destroy();
  }
}
