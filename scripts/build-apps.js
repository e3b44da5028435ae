// Compiles the built-in applications to dist/apps, where they have changed. It reads dist/.
// With names, it builds only those.

import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_PRESET, presets } from '../dist/machine/presets.js';
import { machineDefines } from '../dist/toolchain/app-machine.js';
import { shipApp } from '../dist/toolchain/app-module.js';
import { APP_PREFIX, appNames, findApp, readApp } from '../dist/toolchain/apps.js';
import { Cache, defaultCacheFolder } from '../dist/toolchain/cache.js';
import { packagePath } from '../dist/package-files.js';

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

const chosen = process.argv.slice(2);
const current = new Set();
for (const name of chosen.length > 0 ? chosen : appNames()) {
  try {
    for (const { input, machine } of buildsOf(name)) {
      const app = findApp(APP_PREFIX + input);
      const options = { isa: machine.isa, defines: machineDefines(app, machine), cache };
      const { files, warnings } = shipApp(app, options);
      process.stderr.write(warnings);
      files.forEach((file) => current.add(file));
    }
  } catch (error) {
    // The others are still built.
    console.error(`${APP_PREFIX}${name} did not build:\n${error.message}`);
    process.exitCode = 1;
  }
}

if (chosen.length === 0 && !process.exitCode) {
  const folder = packagePath('dist', 'apps');
  const all = readdirSync(folder).map((file) => join(folder, file));
  for (const file of all) if (!current.has(file)) rmSync(file, { force: true });
}
