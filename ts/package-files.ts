import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

// This file is one folder down whether it runs from ts/ or from dist/.
const root = fileURLToPath(new URL('..', import.meta.url));

/** The path of a file that is installed with pelsim. */
export function packagePath(...parts: string[]): string {
  return join(root, ...parts);
}

interface Manifest {
  readonly version: string;
  readonly dependencies: Readonly<Record<string, string>>;
}

export function packageManifest(): Manifest {
  return JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as Manifest;
}

/** Stands for the package's guest folder in line tables, so that images do not depend on it. */
export const GUEST_PREFIX = '<pelsim>';

/** Where to read a source file that an image's line table names. */
export function sourcePath(file: string): string {
  const isOurs = file.startsWith(`${GUEST_PREFIX}/`);
  return isOurs ? packagePath('guest', file.slice(GUEST_PREFIX.length)) : file;
}
