// JavaScript has no compiler to catch a misspelt option, which would then silently do nothing.

import { PelsimError } from '../errors.js';
import type { RunOptions } from './options.js';
import { suggestion } from '../text.js';
import type { BuildOptions } from '../toolchain/build-options.js';

/** One list for every function, so that one object can be given to both `build` and `run`. */
const OPTIONS: Record<keyof (BuildOptions & RunOptions), true> = {
  machine: true,
  set: true,
  folder: true,
  signal: true,
  includes: true,
  defines: true,
  optimization: true,
  flags: true,
  clang: true,
  cache: true,
  onWarning: true,
  onStep: true,
  args: true,
  environment: true,
  engine: true,
  directories: true,
  pins: true,
  stdin: true,
  maxCycles: true,
  checkpoint: true,
  onStdout: true,
  onStderr: true,
  onProgress: true,
  onNotice: true,
};

export function checkOptionNames(options: object): void {
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(OPTIONS, name));
  if (unknown === undefined) return;
  const advice = suggestion(unknown, Object.keys(OPTIONS));
  throw new PelsimError('usage', `There is no option "${unknown}".${advice}`);
}
