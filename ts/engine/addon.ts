// Finds and loads the C++ addon.

import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { packagePath } from '../package-files.js';

export type LoadedAddon = { addon: unknown; path: string } | { problem: string };

/** `kInterfaceVersion` in native/addon.cc. */
const INTERFACE_VERSION = 4;

const require = createRequire(import.meta.url);

/** Names the prebuild for this host, such as `linux-x64-glibc` or `darwin-arm64`. */
export function hostTarget(): string {
  const target = `${process.platform}-${process.arch}`;
  if (process.platform !== 'linux') return target;
  // Loading a binary for the wrong C library can crash, so trying both is not an option.
  const { familySync } = require('detect-libc') as typeof import('detect-libc');
  return `${target}-${familySync() ?? 'unknown'}`;
}

export const prebuildPath = (target: string) => packagePath('prebuilds', target, 'pelsim.node');
export const sourceBuildPath = () => packagePath('build', 'Release', 'pelsim.node');

/** The package has no TypeScript sources. */
export const isCheckout = () => existsSync(packagePath('ts'));

function loadFile(path: string): LoadedAddon {
  const module = { exports: {} as { version?: unknown } };
  try {
    process.dlopen(module, path);
  } catch (error) {
    return { problem: `${path} does not load (${(error as Error).message.split('\n')[0]})` };
  }
  if (module.exports.version === INTERFACE_VERSION) return { addon: module.exports, path };
  return { problem: `${path} was built for another version of pelsim` };
}

/** Looks afresh, as the install script must after it has built the addon. */
export function findAddon(): LoadedAddon {
  const chosen = process.env.PELSIM_ADDON;
  if (chosen === 'none') return { problem: 'PELSIM_ADDON is set to none' };
  if (chosen) return loadFile(resolve(chosen));

  // A checkout's prebuilds date from its last `npm pack`, and may be older than its sources.
  const prebuilds = isCheckout() ? [] : [prebuildPath(hostTarget())];
  const problems: string[] = [];
  for (const path of [...prebuilds, sourceBuildPath()].filter((path) => existsSync(path))) {
    const loaded = loadFile(path);
    if ('addon' in loaded) return loaded;
    problems.push(loaded.problem);
  }
  if (problems.length > 0) return { problem: problems.join(', and ') };
  if (isCheckout()) return { problem: 'it is not built (`npm run build:native` builds it)' };
  return { problem: `there is no prebuild for ${hostTarget()}, and no build from source` };
}

let loaded: LoadedAddon | undefined;

/** The addon, or why there is none as a clause that follows "the addon cannot be used: ". */
export function loadAddon(): LoadedAddon {
  return (loaded ??= findAddon());
}
