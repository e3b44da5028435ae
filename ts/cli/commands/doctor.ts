import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { hostTarget, isCheckout, loadAddon, sourceBuildPath } from '../../engine/addon.js';
import { availableEngines } from '../../engine/create.js';
import type { EngineName } from '../../engine/engine.js';
import { defaultCacheFolder } from '../../toolchain/cache.js';
import { packageManifest, packagePath } from '../../package-files.js';
import { table } from '../../format.js';
import { print } from '../terminal.js';

const REASONS: Readonly<Record<EngineName, string>> = {
  native: 'the fastest',
  interpreter: 'since the native engine cannot translate for this host',
  ts: 'the slowest, since there is no addon',
};

function addonRows(): string[][] {
  const loaded = loadAddon();
  if ('addon' in loaded) {
    const origin = loaded.path === sourceBuildPath() ? 'built from source' : 'prebuilt';
    const chosen = process.env.PELSIM_ADDON ? 'named by PELSIM_ADDON' : origin;
    return [['addon', `${chosen}, ${loaded.path}`]];
  }
  const log = packagePath('build', 'failure.log');
  const rebuild = isCheckout() ? 'npm run build:native' : 'npm rebuild pelsim';
  const remedy = process.env.PELSIM_ADDON
    ? 'unset PELSIM_ADDON'
    : `install a C++17 compiler, and run \`${rebuild}\``;
  return [
    ['addon', `none: ${loaded.problem}`],
    ...(existsSync(log) ? [['build log', log]] : []),
    ['remedy', remedy],
  ];
}

export function define(command: Command): void {
  command.action(() => {
    const { version, dependencies } = packageManifest();
    const [engine] = availableEngines();
    const rows = [
      ['pelsim', `${version}, in ${packagePath()}`],
      ['host', `Node ${process.versions.node} on ${hostTarget()}`],
      ['engine', `${engine}, ${REASONS[engine]}`],
      ...addonRows(),
      ['clang', `bundled, ${dependencies['@yowasp/clang']}`],
      ['cache', defaultCacheFolder() ?? 'none: set PELSIM_CACHE to a folder'],
    ];
    print(table(rows));
  });
}
