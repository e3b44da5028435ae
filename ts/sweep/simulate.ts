// Runs one job in a folder of its own.

import { createHash } from 'node:crypto';
import { constants, copyFileSync, existsSync, mkdirSync, mkdtempSync } from 'node:fs';
import { readFileSync, realpathSync, rmSync } from 'node:fs';
import { dirname, join, normalize, relative, sep } from 'node:path';
import { isInside } from '../files.js';
import type { ResumeOptions } from '../run/options.js';
import type { Statistics } from '../run/result.js';
import { finish } from '../run/run.js';
import { Simulation } from '../run/simulation.js';
import { loadImage } from '../toolchain/image-files.js';
import { type ContentStore, hashOfFile } from './content.js';
import { sweepError } from './description.js';
import type { Inputs, Job, Simulated } from './job.js';

/** Of standard error, to explain an exit code. */
const KEPT_BYTES = 500;

/** Gives the working folder, which is deep enough in `root` for paths that start with `..`. */
function layOut({ files, folders }: Inputs, root: string, store: ContentStore): string {
  const climb = (path: string) => normalize(path).split(sep).lastIndexOf('..') + 1;
  const depth = Math.max(0, ...[...files.map(([path]) => path), ...folders].map(climb));
  const folder = join(root, ...new Array<string>(depth).fill('.work'));
  const place = (path: string) => {
    if (isInside(root, join(folder, path))) return join(folder, path);
    throw sweepError(`${path} is outside the point's folder.`);
  };
  for (const path of ['.', ...folders]) mkdirSync(place(path), { recursive: true });
  for (const [path, hash] of files) {
    mkdirSync(dirname(place(path)), { recursive: true });
    copyFileSync(store.pathOf(hash), place(path), constants.COPYFILE_FICLONE);
  }
  return folder;
}

function errorOf({ status, fault, exitCode, cycles }: Statistics, said: string) {
  if (fault) return fault.message;
  if (status !== 'exited') return `Stopped by the cycle limit, at cycle ${cycles}.`;
  return exitCode === 0 ? undefined : `Exit code ${exitCode}. ${said}`.trim();
}

export async function simulate(
  job: Job,
  store: ContentStore,
  engine: ResumeOptions['engine'],
): Promise<Simulated> {
  const root = realpathSync(mkdtempSync(join(store.folder, 'point-')));
  try {
    const folder = layOut(job, root, store);
    const output = createHash('sha256');
    const written = new Set<string>();
    let said = Buffer.alloc(0);
    let statistics!: Statistics;
    const simulation = await Simulation.start(loadImage(store.pathOf(job.image)), {
      machine: job.machine,
      args: job.args,
      maxCycles: job.maxCycles,
      stdin: job.stdin === undefined ? undefined : readFileSync(store.pathOf(job.stdin)),
      engine,
      folder,
      directories: [root],
      isRoot: true,
      onStdout: (bytes) => output.update(bytes),
      onStderr: (bytes) => (said = Buffer.concat([said, bytes]).subarray(-KEPT_BYTES)),
    });
    await finish(simulation, [
      { fileWritten: (path) => written.add(path), end: (all) => void (statistics = all) },
    ]);

    for (const path of [...written].filter((path) => existsSync(path)).sort()) {
      output.update(`\0${relative(folder, path).replaceAll(sep, '/')}\0${hashOfFile(path)}`);
    }
    const error = errorOf(statistics, said.toString());
    return { ...statistics, output: output.digest('hex').slice(0, 16), error };
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
