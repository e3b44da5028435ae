// Builds and simulates on this machine's cores.

import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import type { ResumeOptions } from '../run/options.js';
import { BUILD_STACK_MB } from '../run/build.js';
import { packagePath } from '../package-files.js';
import { ContentStore } from './content.js';
import { type Job, notSimulated, type Outcome, type Runner } from './job.js';
import type * as tasks from './tasks.js';

export interface PoolOptions {
  readonly jobs?: number;
  readonly engine?: ResumeOptions['engine'];
  /** Rejects all work under way. */
  readonly signal: AbortSignal;
}

export class Pool implements Runner {
  readonly store = new ContentStore();
  readonly threadCount: number;
  readonly capacity: number;
  private readonly threads: Piscina;
  private readonly signal: AbortSignal;

  constructor({ jobs = availableParallelism(), engine, signal }: PoolOptions) {
    this.threadCount = jobs;
    // A thread then has its next job while the last result is being saved.
    this.capacity = 2 * jobs;
    this.signal = signal;
    setMaxListeners(0, signal);
    this.threads = new Piscina({
      filename: pathToFileURL(packagePath('dist', 'sweep', 'tasks.js')).href,
      workerData: { storeFolder: this.store.folder, engine } satisfies tasks.ThreadSettings,
      minThreads: jobs,
      maxThreads: jobs,
      execArgv: [],
      resourceLimits: { stackSizeMb: BUILD_STACK_MB },
    });
    // A thread that fails also rejects its task, and is replaced.
    this.threads.on('error', () => {});
  }

  build(request: tasks.BuildRequest): ReturnType<typeof tasks.build> {
    return this.dispatch('build', request);
  }

  async simulate(job: Job): Promise<Outcome> {
    try {
      return await this.dispatch<Outcome>('run', job);
    } catch (error) {
      this.signal.throwIfAborted();
      return notSimulated(error);
    }
  }

  async run(_name: string, job: Job, keep: (outcome: Outcome) => void): Promise<void> {
    keep(await this.simulate(job));
  }

  async close(): Promise<void> {
    await this.threads.destroy();
    this.store.remove();
  }

  private dispatch<Result>(name: keyof typeof tasks, task: object): Promise<Result> {
    return this.threads.run(task, { name, signal: this.signal }) as Promise<Result>;
  }
}
