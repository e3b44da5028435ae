// The lab that builds and runs experiments on every core.

import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import type { EngineName } from '../engine/engine.js';
import { PelsimError } from '../errors.js';
import { fileError } from '../files.js';
import type { Image } from '../image/image.js';
import { buildTarget } from '../machine/families.js';
import type { AnyMachine } from '../machine/family.js';
import { resolveMachine } from '../machine/resolve.js';
import type { Settings } from '../machine/settings.js';
import { packagePath } from '../package-files.js';
import type { Call, Experiment, Lab, Measurement } from './lab.js';
import type * as tasks from './worker.js';

export interface LabProgress {
  readonly building: readonly string[];
  readonly finished: number;
  /** So far: a study may ask for more runs when it has the results of others. */
  readonly requested: number;
}

export interface LabOptions {
  /** The path of a Y4M clip. */
  readonly clip?: string;
  /** The path of an MPEG-2 stream. */
  readonly stream?: string;
  /** The path of a PPM picture. */
  readonly picture?: string;
  /** Changes to every machine. An experiment's own settings win. */
  readonly set?: Settings;
  readonly engine?: EngineName;
  readonly threads?: number;
  readonly onProgress?: (progress: LabProgress) => void;
}

/** clang and the back end recurse deeply. */
const STACK_MB = 200;

export class ThreadLab implements Lab {
  readonly folder = mkdtempSync(join(tmpdir(), 'pelsim-reproduce-'));
  readonly clip?: string;
  readonly stream?: string;
  readonly picture?: string;
  private readonly pool: Piscina;
  private readonly results = new Map<string, Promise<unknown>>();
  private readonly progress = { building: [] as string[], finished: 0, requested: 0 };

  constructor(private readonly options: LabOptions = {}) {
    this.clip = this.copyIn(options.clip, 'given-clip.y4m');
    this.stream = this.copyIn(options.stream, 'given-stream');
    this.picture = this.copyIn(options.picture, 'given-picture.ppm');
    this.pool = new Piscina({
      filename: pathToFileURL(packagePath('dist', 'studies', 'worker.js')).href,
      minThreads: 0,
      maxThreads: options.threads ?? availableParallelism(),
      // A thread that stays keeps its compiled code between a build and the runs.
      idleTimeout: 60_000,
      execArgv: [],
      resourceLimits: { stackSizeMb: STACK_MB },
    });
  }

  run(experiment: Experiment): Promise<Measurement> {
    return this.simulate('measure', experiment);
  }

  longestCall(experiment: Experiment, name: string): Promise<Call> {
    return this.simulate('step', experiment, name);
  }

  async close(): Promise<void> {
    await this.pool.destroy();
    this.removeFolder();
  }

  private copyIn(path: string | undefined, name: string): string | undefined {
    if (path === undefined) return undefined;
    try {
      copyFileSync(path, join(this.folder, name));
    } catch (error) {
      this.removeFolder();
      throw fileError('read', path, error);
    }
    return name;
  }

  private removeFolder(): void {
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 2 });
  }

  private async simulate<Value>(
    task: 'measure' | 'step',
    experiment: Experiment,
    name?: string,
  ): Promise<Value> {
    const { program, defines, optimization, args = [] } = experiment;
    const base = resolveMachine({ machine: experiment.machine, set: this.options.set });
    const machine = resolveMachine({ machine: base, set: experiment.set });
    return this.once([task, program, defines, optimization, machine, args, name], async () => {
      this.report(() => this.progress.requested++);
      try {
        const image = await this.build(experiment, machine);
        const options = { machine, args, folder: this.folder, engine: this.options.engine };
        return await this.dispatch<Value>(task, { program, image, options, name });
      } finally {
        this.report(() => this.progress.finished++);
      }
    });
  }

  private build(
    { program, defines, optimization }: Experiment,
    machine: AnyMachine,
  ): Promise<Image> {
    const key = ['build', program, defines, optimization, buildTarget(machine)];
    return this.once(key, async () => {
      const { building } = this.progress;
      this.report(() => building.push(program));
      try {
        const options = { machine, defines, optimization };
        return await this.dispatch<Image>('build', { program, options });
      } finally {
        this.report(() => building.splice(building.indexOf(program), 1));
      }
    });
  }

  private once<Value>(key: unknown[], work: () => Promise<Value>): Promise<Value> {
    const text = JSON.stringify(key);
    if (!this.results.has(text)) this.results.set(text, work());
    return this.results.get(text) as Promise<Value>;
  }

  private async dispatch<Value>(name: keyof typeof tasks, job: object): Promise<Value> {
    const reply = (await this.pool.run(job, { name })) as tasks.Reply<Value>;
    if ('value' in reply) return reply.value;
    throw new PelsimError(reply.code, reply.message);
  }

  private report(change: () => unknown): void {
    change();
    this.options.onProgress?.(this.progress);
  }
}
