// The tests are TypeScript, which Node 20 runs only through vitest. This makes programs of them.

import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { rolldown } from 'rolldown';
import { root } from './commands.js';
import { keepLocations } from './keep-locations.js';

/** Gives the folder in build/ that has a .js file for each of `entries`. */
async function bundleTests(name, entries) {
  const dir = join(root, 'build', name);
  const bundle = await rolldown({
    input: entries.map((entry) => join(root, entry)),
    platform: 'node',
    plugins: [keepLocations(dir)],
    external: (module) => /^[\w@]/.test(module) && !module.includes('\\'),
  });
  await bundle.write({ dir, keepNames: true, chunkFileNames: '[name].js' });
  return dir;
}

/** Runs the first of `entries`, in this process. */
export async function runTestProgram(name, entries) {
  const folder = await bundleTests(name, entries);
  await import(pathToFileURL(join(folder, `${basename(entries[0], '.ts')}.js`)));
}
