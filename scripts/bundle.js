// Joins the command line's modules into a few files in dist/bundle. Node takes over a millisecond
// to load each module, which would be most of the time of a short run. The library and the worker
// threads use dist/ as tsc wrote it.

import { readdirSync, rmSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { rolldown } from 'rolldown';
import { root } from './support/commands.js';
import { keepLocations } from './support/keep-locations.js';

const folder = join(root, 'dist', 'bundle');

/** What `pelsim run` loads for an image. With all that these import, they make one file. */
const START =
  /[\\/]dist[\\/](cli[\\/]main|cli[\\/]commands[\\/]run|architecture[\\/]trimedia)\.js$/;

const bundle = await rolldown({
  input: join(root, 'dist', 'cli', 'main.js'),
  platform: 'node',
  external: (name) => !name.startsWith('.') && !isAbsolute(name),
  plugins: [keepLocations(folder)],
});
const { output } = await bundle.write({
  dir: folder,
  chunkFileNames: '[name].js',
  keepNames: true,
  codeSplitting: { groups: [{ name: 'start', test: START }] },
});
for (const name of readdirSync(folder)) {
  if (!output.some(({ fileName }) => fileName === name)) rmSync(join(folder, name));
}
