// Builds the addon from source with whichever tools this machine has.

import { copyFileSync, existsSync, mkdirSync, renameSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { isInstalled, root, runScript } from '../support/commands.js';
import { buildDirectly } from './direct.js';

const require = createRequire(import.meta.url);
const jobs = String(availableParallelism());

const addonPath = join(root, 'build', 'Release', 'pelsim.node');

function findModule(name) {
  try {
    return require.resolve(name);
  } catch {
    return undefined;
  }
}

/** Works in build/<name>, and gives the path of the addon there. */
export async function buildWithCmake(name = 'cmake', definitions = []) {
  const folder = join(root, 'build', name);
  const cmakeJs = (command) =>
    runScript(require.resolve('cmake-js/bin/cmake-js'), [
      ...[command, '--out', folder, '--parallel', jobs, '--log-level', 'warn'],
      ...definitions.map((definition) => `--CD${definition}`),
    ]);
  // The settings of a failed run, or of a checkout that has since moved, must be thrown away.
  await cmakeJs('configure').catch(() => cmakeJs('reconfigure'));
  const printed = await cmakeJs('build');
  if (printed.includes('warning:')) process.stderr.write(printed);
  return join(folder, 'Release', 'pelsim.node');
}

/** npm names its own copy to the scripts that it runs. */
const nodeGyp = () => process.env.npm_config_node_gyp ?? findModule('node-gyp/bin/node-gyp.js');

async function buildWithGyp() {
  // node-gyp would download Node's headers, which most installations have already.
  const prefix = dirname(dirname(process.execPath));
  const hasHeaders = existsSync(join(prefix, 'include', 'node', 'common.gypi'));
  const headers = hasHeaders ? [`--nodedir=${prefix}`] : [];
  await runScript(nodeGyp(), [
    'configure',
    'build',
    '--jobs',
    jobs,
    '--loglevel=error',
    ...headers,
  ]);
  return addonPath;
}

const builders = {
  'cmake-js': {
    isUsable: async () => findModule('cmake-js/bin/cmake-js') && (await isInstalled('cmake')),
    build: () => buildWithCmake(),
  },
  'node-gyp': { isUsable: nodeGyp, build: buildWithGyp },
  'c++': { isUsable: () => true, build: () => buildDirectly(join(root, 'build', 'direct')) },
};

/** By renaming, since writing into an addon would crash the processes that have it loaded. */
export function placeAddon(built, path) {
  if (built === path) return;
  mkdirSync(dirname(path), { recursive: true });
  copyFileSync(built, `${path}.${process.pid}`);
  renameSync(`${path}.${process.pid}`, path);
}

/** Tries each builder in turn, or only the one that is named. */
export async function buildAddon(only = process.env.PELSIM_BUILDER) {
  if (only && !Object.hasOwn(builders, only)) {
    throw new Error(`The builders are ${Object.keys(builders).join(', ')}, not ${only}.`);
  }
  const failures = [];
  for (const [name, builder] of Object.entries(builders)) {
    if (only ? name !== only : !(await builder.isUsable())) continue;
    try {
      return placeAddon(await builder.build(), addonPath);
    } catch (error) {
      failures.push(`With ${name}: ${error.message}`);
      // The other builders would only repeat a fault in the sources.
      if (/\.(cc|h):\d+:\d+: (fatal )?error|Cannot find source file/.test(error.message)) break;
    }
  }
  throw new Error(failures.join('\n\n'));
}
