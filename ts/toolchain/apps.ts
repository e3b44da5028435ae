// The built-in applications, each a folder of guest/apps with an app.json.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { PelsimError } from '../errors.js';
import { suggestion } from '../text.js';
import { packagePath } from '../package-files.js';

export const APP_PREFIX = 'app:';

export interface App {
  readonly name: string;
  readonly summary: string;
  readonly usage: string;
  /** From the application's folder. One that the kernel builder writes has none. */
  readonly sources: readonly string[];
  /** `name` or `name=value`. */
  readonly defines?: readonly string[];
  /** The instruction sets that it can be built for, if not all. */
  readonly isas?: readonly string[];
  /** The 64-bit presets for which the package holds it ready compiled. */
  readonly alsoShippedFor?: readonly string[];
  /** By preset: assembly that is scheduled for it. C is told of it by `WITH_ASSEMBLY`. */
  readonly assembly?: Readonly<Record<string, readonly string[]>>;
  /** More defines, by the name that follows a slash, as in `app:motion/a`. */
  readonly variants?: Readonly<Record<string, readonly string[]>>;
}

const manifestPath = (name: string) => packagePath('guest', 'apps', name, 'app.json');

export function appNames(): string[] {
  return readdirSync(packagePath('guest', 'apps')).filter((name) => existsSync(manifestPath(name)));
}

export function readApp(name: string): App {
  const names = appNames();
  if (!names.includes(name)) {
    const known = `The applications are ${names.join(', ')}.${suggestion(name, names)}`;
    throw new PelsimError('input', `There is no ${APP_PREFIX}${name}. ${known}`);
  }
  return { name, ...(JSON.parse(readFileSync(manifestPath(name), 'utf8')) as Omit<App, 'name'>) };
}

/** The application that `app:<name>` or `app:<name>/<variant>` means, with its defines. */
export function findApp(input: string): App {
  const [name, ...rest] = input.slice(APP_PREFIX.length).toLowerCase().split('/');
  const app = readApp(name);
  if (rest.length === 0) return app;
  const { variants = {}, defines = [] } = app;
  const names = Object.keys(variants);
  const variant = names.find((candidate) => candidate.toLowerCase() === rest.join('/'));
  if (variant) return { ...app, defines: [...defines, ...variants[variant]] };
  const known = names.length > 0 ? `Its variants are ${names.join(', ')}.` : 'It has none.';
  throw new PelsimError('input', `${APP_PREFIX}${name} has no variant ${rest.join('/')}. ${known}`);
}
