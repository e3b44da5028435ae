import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { digest } from '../digest.js';
import { packagePath } from '../package-files.js';

/** The code that turns a module into an image. A version would miss a checkout's own changes. */
const CODE_FOLDERS = [
  'asm',
  'compiler',
  'image',
  'isa',
  'micro',
  'machine',
  'designs',
  'toolchain',
  'superscalar',
];

function codeIn(name: string): Buffer[] {
  const folder = fileURLToPath(new URL(`../${name}`, import.meta.url));
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => extname(file) === extname(import.meta.url))
    .sort()
    .map((file) => readFileSync(join(folder, file)));
}

let identity: string | undefined;

export function backEndIdentity(): string {
  identity ??= digest(
    readFileSync(packagePath('dist', 'guest', 'runtime.wasm')),
    ...CODE_FOLDERS.flatMap(codeIn),
  );
  return identity;
}
