// A sweep as the command line presents it: progress, failures, the front and the exit code.

import { chooseEngine } from '../run/choose-engine.js';
import { type Sweep, sweepError } from '../sweep/description.js';
import type { Outcome } from '../sweep/job.js';
import { groupBy, workloadOf } from '../sweep/pareto.js';
import { planPoints, type Point } from '../sweep/plan.js';
import { describePoint, varyingAxes, writePlots } from '../sweep/plots.js';
import { Pool } from '../sweep/pool.js';
import type { Submitter } from '../sweep/queue/submitter.js';
import { Records } from '../sweep/records.js';
import { runPoints } from '../sweep/sweep.js';
import { type Tables, writeTables } from '../sweep/tables.js';
import type { RunFlags } from './flags.js';
import { counted, duration, grouped, table } from '../format.js';
import { abortOnSignals, type Interruption } from './interruption.js';
import { clearStatus, print, printable, printError, say, showStatus } from './terminal.js';

/** Shard 0 is also shard `count`, so a job array can count from 0 or from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export interface SweepSettings extends Pick<RunFlags, 'engine' | 'quiet'> {
  readonly output: string;
  readonly jobs?: number;
  readonly shard?: Shard;
  readonly queue?: string;
}

const SOME_FAILED = 1;
const SHOWN_FAILURES = 5;
const SHOWN_FRONT = 12;

/** Counts the points as they finish, and tells of the first few kinds of failure. */
class Tally {
  readonly finished = new Set<Point>();
  earlier = 0;
  failed = 0;
  private readonly errors = new Set<string>();

  constructor(private readonly sweep: Sweep) {}

  add(point: Point, { error }: Outcome, isNew: boolean): void {
    this.finished.add(point);
    if (!isNew) this.earlier++;
    if (error === undefined) return;
    this.failed++;
    if (this.errors.has(error) || this.errors.size >= SHOWN_FAILURES) return;
    this.errors.add(error);
    const where = `${workloadOf(point)} on ${describePoint(point, varyingAxes(this.sweep))}`;
    const lines = [`${where} failed:`, ...error.split('\n')].map(printable);
    say(lines.join(lines.length > 2 ? '\n' : ' '));
  }

  describe(total: number): string {
    const notes = [
      ...(this.earlier > 0 ? [`${grouped(this.earlier)} from an earlier run`] : []),
      ...(this.failed > 0 ? [`${grouped(this.failed)} failed`] : []),
    ];
    const count = `${grouped(this.finished.size)} of ${counted(total, 'point')}`;
    return notes.length > 0 ? `${count} (${notes.join(', ')})` : count;
  }
}

function printFront(sweep: Sweep, { front }: Tables): void {
  for (const [workload, points] of groupBy(front, ({ point }) => workloadOf(point))) {
    const rows = points
      .slice(0, SHOWN_FRONT)
      .map(({ point, area, cycles }) => [
        area > 0 ? area.toFixed(2) : 'unknown',
        grouped(cycles),
        printable(describePoint(point, varyingAxes(sweep))),
      ]);
    print(`The Pareto front of ${printable(workload)}:\n`);
    print(table([['mm²', 'cycles', 'machine'], ...rows], 'rr', '  '));
    if (points.length > rows.length) print(`  and ${points.length - rows.length} more\n`);
  }
}

function writeResults(sweep: Sweep, points: Point[], records: Records): Tables {
  for (;;) {
    const tables = writeTables(sweep, points, records);
    writePlots(sweep, tables, records.folder);
    // Another shard may have finished meanwhile, and its fuller tables been replaced by these.
    const isWhole = tables.rows === points.length;
    if (isWhole || points.some((point) => !records.read(point))) return tables;
  }
}

export async function executeSweep(sweep: Sweep, settings: SweepSettings): Promise<number> {
  const {
    output,
    jobs,
    queue: url,
    quiet,
    shard: { index, count } = { index: 1, count: 1 },
  } = settings;
  if (url !== undefined && settings.engine) {
    throw sweepError('With --queue, the workers choose the engine: give --engine to them.');
  }
  const points = planPoints(sweep);
  const own = new Set(points.filter((_, position) => (position + 1) % count === index % count));
  const engine = url === undefined ? chooseEngine(settings.engine, say) : undefined;
  const records = new Records(output);
  const controller = abortOnSignals();
  const { signal } = controller;
  const tally = new Tally(sweep);

  const pool = new Pool({ jobs, engine, signal });
  let submitter: Submitter | undefined;
  let images: number;
  let interruption: Interruption | undefined;
  try {
    if (url !== undefined) {
      const { Submitter } = await import('../sweep/queue/submitter.js');
      const { store } = pool;
      submitter = await Submitter.connect({
        url,
        store,
        resultsFolder: output,
        signal,
        onNotice: say,
      });
    }
    if (!quiet) showStatus(`pelsim: ${tally.describe(own.size)}`, true);
    images = await runPoints(sweep, [...own], {
      ...{ pool, records, signal },
      runner: submitter ?? pool,
      onWarning: printError,
      onPoint(point, outcome, isNew) {
        tally.add(point, outcome, isNew);
        if (!quiet) showStatus(`pelsim: ${tally.describe(own.size)}`);
      },
    });
    interruption = signal.reason as Interruption | undefined;
  } finally {
    // After an error, this stops the points that are still under way.
    controller.abort();
    await Promise.all([submitter?.close(), pool.close()]);
    clearStatus();
  }

  // A point that this run did not reach may have a record that is out of date.
  const current = points.filter((point) => !own.has(point) || tally.finished.has(point));
  const tables = writeResults(sweep, current, records);
  if (!quiet) {
    printFront(sweep, tables);
    const work = `${counted(images, 'image')}, ${duration(performance.now() / 1000)}`;
    say(`${tally.describe(own.size)}, ${work}. The results are in ${output}.`);
    const missing = current.length - tables.rows;
    if (missing > 0) say(`The other shards have ${counted(missing, 'point')} to finish.`);
  }
  if (!interruption) return tally.failed > 0 ? SOME_FAILED : 0;
  say(`${interruption.message} The same command continues.`);
  return interruption.exitCode;
}
