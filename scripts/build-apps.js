// Compiles the built-in applications to dist/apps, where they have changed. It reads dist/.
// With names, it builds only those.

import { once } from 'node:events';
import { readdirSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { isMainThread, parentPort, Worker, workerData as givenWork } from 'node:worker_threads';
import { DEFAULT_PRESET, presets } from '../dist/machine/presets.js';
import { machineDefines } from '../dist/toolchain/app-machine.js';
import { shipApp } from '../dist/toolchain/app-module.js';
import { APP_PREFIX, appNames, findApp, readApp } from '../dist/toolchain/apps.js';
import { Cache, defaultCacheFolder } from '../dist/toolchain/cache.js';
import { packagePath } from '../dist/package-files.js';

/** Each has its own clang, which is large. */
const MOST_THREADS = 4;

const cache = new Cache(defaultCacheFolder());
// For the other presets, an application is compiled when it is first wanted, unless it asks.
const usual = ['tm3270', 'tm3260'];

/** The application for the presets that can run it, and its variants for the default one. */
function buildsOf(name) {
  const { sources, variants = {}, isas, alsoShippedFor = [] } = readApp(name);
  if (sources.length === 0) return [];
  const machines = [...usual, ...alsoShippedFor].map((preset) => presets[preset]);
  return [
    ...machines
      .filter(({ isa }) => isas?.includes(isa) ?? true)
      .map((machine) => ({ input: name, machine })),
    ...Object.keys(variants).map((variant) => ({
      input: `${name}/${variant}`,
      machine: presets[DEFAULT_PRESET],
    })),
  ];
}

/** Gives the files that are now current. One that fails does not stop the others. */
function ship({ input, machine }) {
  try {
    const app = findApp(APP_PREFIX + input);
    const options = { isa: machine.isa, defines: machineDefines(app, machine), cache };
    const { files, warnings } = shipApp(app, options);
    return { files, printed: warnings };
  } catch (error) {
    return { printed: `${APP_PREFIX}${input} did not build:\n${error.message}\n` };
  }
}

/** Each thread takes the next build that none has taken. */
function shipInTurn({ builds, next }) {
  const outcomes = [];
  for (let build; (build = builds[Atomics.add(next, 0, 1)]);) outcomes.push(ship(build));
  return outcomes;
}

async function shipAll(names) {
  const workerData = {
    builds: names.flatMap(buildsOf),
    next: new Int32Array(new SharedArrayBuffer(4)),
  };
  const helpers = Array.from({ length: Math.min(availableParallelism(), MOST_THREADS) - 1 }, () =>
    once(new Worker(new URL(import.meta.url), { workerData }), 'message'),
  );
  return [shipInTurn(workerData), await Promise.all(helpers)].flat(3);
}

function removeAllBut(current) {
  const folder = packagePath('dist', 'apps');
  const all = readdirSync(folder).map((file) => join(folder, file));
  for (const file of all) if (!current.includes(file)) rmSync(file, { force: true });
}

if (isMainThread) {
  const chosen = process.argv.slice(2);
  const outcomes = await shipAll(chosen.length > 0 ? chosen : appNames());
  for (const { printed } of outcomes) process.stderr.write(printed);
  if (outcomes.some(({ files }) => !files)) process.exitCode = 1;
  else if (chosen.length === 0) removeAllBut(outcomes.flatMap(({ files }) => files));
} else {
  parentPort.postMessage(shipInTurn(givenWork));
}
