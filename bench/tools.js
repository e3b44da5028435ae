// What the suites share: running commands, timing them and printing tables.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { markdownTable } from 'markdown-table';
import { Bench } from 'tinybench';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
/** Commands run here, and what they make is kept for the next run. */
export const FOLDER = join(ROOT, 'build', 'bench');
export const PELSIM = [process.execPath, join(ROOT, 'bin', 'pelsim.js')];

/** Returns the command's standard output. */
export function execute([program, ...args]) {
  mkdirSync(FOLDER, { recursive: true });
  try {
    return execFileSync(program, args.map(String), { cwd: FOLDER, stdio: 'pipe' });
  } catch (error) {
    if (error.code !== 'ENOENT') throw error;
    throw new Error(`The benchmarks need ${program}: see docs/performance.md.`, { cause: error });
  }
}

/** Says so, if a program that a measurement needs is missing. */
export function canMeasure(what, ...needed) {
  const missing = needed.filter((program) => spawnSync(program, ['--version']).error);
  if (missing.length > 0) console.log(`Skipping ${what}: it needs ${missing.join(' and ')}.`);
  return missing.length === 0;
}

export const GNU_TIME = '/usr/bin/time';
/** Makes the command note its peak memory, for `lastPeak`. */
export const notingPeak = (command) => [GNU_TIME, '--format=%M', '--output=peak.txt', ...command];
export const lastPeak = () => `${(Number(readResult('peak.txt')) / 1024).toFixed(0)} MB`;

/** Runs the command, which ends with the file's name, unless the file is there already. */
export function makeOnce(file, command) {
  if (!existsSync(join(FOLDER, file))) execute([...command, file]);
  return file;
}

export const readResult = (file) => readFileSync(join(FOLDER, file));
export const readJson = (file) => JSON.parse(readResult(file));

/** The median seconds of each task. They take turns, so that a busy moment slows them alike. */
export function timeTasks(tasks, rounds) {
  const samples = Object.keys(tasks).map(() => []);
  for (let round = 0; round < rounds; round++) {
    const bench = new Bench({ time: 0, iterations: 1, warmup: false, throws: true });
    // Without `async`, tinybench would run each task once more to find out.
    for (const [name, task] of Object.entries(tasks)) bench.add(name, task, { async: false });
    bench.runSync().forEach(({ result }, index) => samples[index].push(result.latency.mean / 1000));
  }
  const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];
  return Object.fromEntries(
    Object.keys(tasks).map((name, index) => [name, median(samples[index])]),
  );
}

export function printTable(title, rows) {
  console.log(`\n${title}\n\n${markdownTable(rows.map((row) => row.map(String)))}`);
}

export const seconds = (value) => `${value.toFixed(value < 1 ? 3 : 2)} s`;
export const ratio = (value) => value.toFixed(2);
