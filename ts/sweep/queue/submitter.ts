// The sweep's side of the queue.

import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { Queue, QueueEvents } from 'bullmq';
import type { Redis } from 'ioredis';
import { digest } from '../../digest.js';
import { packageManifest } from '../../package-files.js';
import type { ContentStore } from '../content.js';
import { sweepError } from '../description.js';
import { contentOf, type Job, notSimulated, type Outcome, type Runner } from '../job.js';
import { atMost, connect, KEPT_SECONDS, KEY_PREFIX, queueName } from './connection.js';
import { shownAddress } from './connection.js';
import { upload } from './transfer.js';

/** Events can be missed, and a server that restarts may forget its jobs, so they are also polled. */
const POLL_MS = 5000;
const CLOSING_MS = 2000;

export interface SubmitterOptions {
  readonly url: string;
  readonly store: ContentStore;
  /** A sweep that starts again with the same folder takes up the jobs that it left. */
  readonly resultsFolder: string;
  readonly signal: AbortSignal;
  readonly onNotice: (message: string) => void;
}

export class Submitter implements Runner {
  /** Enough to keep a large cluster busy. */
  readonly capacity = 2000;
  private readonly queue: Queue<Job, Outcome>;
  private readonly events: QueueEvents;
  private readonly owner: string;
  private readonly sleepers = new Map<string, AbortController>();
  private readonly submitted = new Set<string>();
  private readonly uploads = new Map<string, Promise<void>>();
  private workerCheck?: Promise<void>;

  static async connect(options: SubmitterOptions): Promise<Submitter> {
    const submitter = new Submitter(await connect(options.url, options.onNotice), options);
    await submitter.events.waitUntilReady();
    return submitter;
  }

  private constructor(
    private readonly redis: Redis,
    private readonly options: SubmitterOptions,
  ) {
    this.owner = digest(hostname(), resolve(options.resultsFolder)).slice(0, 12);
    const shared = { connection: redis, prefix: KEY_PREFIX };
    const kept = { age: KEPT_SECONDS };
    const defaultJobOptions = { removeOnComplete: kept, removeOnFail: kept };
    this.queue = new Queue<Job, Outcome>(queueName(), { ...shared, defaultJobOptions });
    this.events = new QueueEvents(queueName(), shared);
    const wake = ({ jobId }: { jobId: string }) => this.sleepers.get(jobId)?.abort();
    // These only repeat that the connection is lost.
    this.queue.on('error', () => {});
    this.events.on('error', () => {});
    this.events.on('completed', wake).on('failed', wake);
  }

  async run(name: string, job: Job, keep: (outcome: Outcome) => void): Promise<void> {
    const { signal } = this.options;
    const id = `${this.owner}-${name}`;
    let stop!: () => void;
    const stopped = new Promise<never>(
      (_, reject) => (stop = () => reject(signal.reason as Error)),
    );
    signal.addEventListener('abort', stop);
    try {
      keep(await Promise.race([this.outcomeOf(id, job), stopped]));
      await Promise.race([this.queue.remove(id), stopped]);
    } finally {
      signal.removeEventListener('abort', stop);
      this.sleepers.get(id)?.abort();
      this.sleepers.delete(id);
    }
  }

  /** Takes back the jobs that no worker has begun. */
  async close(): Promise<void> {
    const removals = [...this.submitted].map((id) => this.queue.remove(id));
    await atMost(CLOSING_MS, Promise.all(removals));
    await atMost(CLOSING_MS, Promise.all([this.events.close(), this.queue.close()]));
    this.redis.disconnect();
  }

  private async outcomeOf(id: string, job: Job): Promise<Outcome> {
    for (;;) {
      this.options.signal.throwIfAborted();
      // Made before the look, so that an event during the look is not missed.
      const sleeper = new AbortController();
      this.sleepers.set(id, sleeper);
      const outcome = await this.look(id, job).catch((error: Error) => {
        throw sweepError(`Redis at ${shownAddress(this.options.url)} refused: ${error.message}`);
      });
      if (outcome) return outcome;
      await delay(POLL_MS, undefined, { signal: sleeper.signal }).catch(() => {});
    }
  }

  /** The job's outcome if it has one. A job that the queue lacks is added. */
  private async look(id: string, job: Job): Promise<Outcome | undefined> {
    const queued = await this.queue.getJob(id);
    if (queued?.finishedOn) {
      this.submitted.delete(id);
      return queued.returnvalue ?? notSimulated(`A worker failed: ${queued.failedReason}`);
    }
    this.submitted.add(id);
    await (this.workerCheck ??= this.checkForWorkers());
    if (queued) return undefined;
    await Promise.all(contentOf(job).map((hash) => this.send(hash)));
    this.options.signal.throwIfAborted();
    await this.queue.add('point', job, { jobId: id });
    return undefined;
  }

  /** Jobs that need the same content at the same time share one upload. */
  private send(hash: string): Promise<void> {
    const sending =
      this.uploads.get(hash) ??
      upload(this.redis, this.options.store, hash).finally(() => this.uploads.delete(hash));
    this.uploads.set(hash, sending);
    return sending;
  }

  private async checkForWorkers(): Promise<void> {
    // Some hosted servers will not list their clients.
    if ((await this.queue.getWorkersCount().catch(() => 1)) > 0) return;
    const command = `pelsim worker --queue ${shownAddress(this.options.url)}`;
    const { version } = packageManifest();
    this.options.onNotice(`Waiting for a worker of version ${version}. \`${command}\` starts one.`);
  }
}
