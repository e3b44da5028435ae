// A list of designs as a machine setting. A built-in design is there by its name. A user's file is
// read once, and stands as `name@data` from then on, so that nothing needs the file again.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { PelsimError } from '../../errors.js';
import type { ValueKind } from '../values.js';
import { packagePath } from '../../package-files.js';
import { suggestion } from '../../text.js';
import { checkDesign, designData, type Design, type DesignData } from './design.js';
import * as language from './index.js';

export const NO_DESIGNS = 'none';

/** scripts/generate-headers.js fills it from ts/designs. */
export const BUILT_IN_FOLDER = packagePath('dist', 'designs', 'data');

export interface NamedDesign extends DesignData {
  readonly name: string;
}

const builtInNames = () => readdirSync(BUILT_IN_FOLDER).map((file) => basename(file, '.json'));

/** Node 20 reads no TypeScript, and settings are read at once, so modules are run as CommonJS. */
function runModule(path: string, modules = new Map<string, object>()): { default?: Design } {
  if (modules.has(path)) return modules.get(path)!;
  const ts = createRequire(import.meta.url)('typescript') as typeof import('typescript');
  const { outputText, diagnostics = [] } = ts.transpileModule(readFileSync(path, 'utf8'), {
    fileName: path.replace(/\.m?[jt]s$/, '.ts'),
    reportDiagnostics: true,
    compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2023 },
  });
  for (const { file, start = 0, messageText } of diagnostics) {
    const line = file ? `line ${file.getLineAndCharacterOfPosition(start).line + 1}` : '';
    throw new Error(
      `${basename(path)} ${line}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
    );
  }
  const require = (name: string): unknown => {
    if (name === 'pelsim/operations') return language;
    if (!name.startsWith('.')) return createRequire(path)(name);
    const wanted = resolve(dirname(path), name);
    const found = [wanted, wanted.replace(/(\.js)?$/, '.ts')].find(existsSync);
    return runModule(found ?? wanted, modules);
  };
  const exports = {};
  modules.set(path, exports);
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- The user's own module.
  (new Function('exports', 'require', outputText) as (...given: unknown[]) => void)(
    exports,
    require,
  );
  return exports;
}

function explained<Result>(place: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const reason = (error as Error).message.replace(/(?<![.?])$/, '.');
    throw new PelsimError('machine', `${place}: ${reason}`, { cause: error });
  }
}

const designs = new Map<string, NamedDesign>();

const tables = new Map<string, readonly number[]>();

/** Equal tables become one, which the engines then place once. */
function shared(table: readonly number[]): readonly number[] {
  const key = table.join();
  if (!tables.has(key)) tables.set(key, table);
  return tables.get(key)!;
}

function designOf(entry: string): NamedDesign {
  const [name, data] = entry.split('@') as [string, string?];
  const read = () =>
    data === undefined
      ? readFileSync(join(BUILT_IN_FOLDER, `${name}.json`), 'utf8')
      : Buffer.from(data, 'base64url').toString();
  if (!designs.has(entry)) {
    const design = explained(name, () => checkDesign(JSON.parse(read()) as DesignData));
    designs.set(entry, { ...design, name, tables: design.tables.map(shared) });
  }
  return designs.get(entry)!;
}

export function designsIn(list: string): NamedDesign[] {
  return list === NO_DESIGNS ? [] : list.split(',').map(designOf);
}

function entryFor(item: string, folder?: string): string {
  if (/^\w+@[\w-]+$/.test(item)) return item;
  if (folder === undefined || !/\.m?[jt]s$/.test(item)) {
    const names = builtInNames();
    if (names.includes(item)) return item;
    const known = `Name a .ts or .js file, or one of ${names.join(', ')}.${suggestion(item, names)}`;
    throw new PelsimError('machine', `There is no design "${item.slice(0, 100)}". ${known}`);
  }
  const path = resolve(folder, item);
  if (!existsSync(path)) throw new PelsimError('machine', `There is no design file ${path}.`);
  const data = explained(item, () => designData(runModule(path).default!));
  const name = basename(item, extname(item)).replace(/\W/g, '_');
  return `${name}@${Buffer.from(JSON.stringify(data)).toString('base64url')}`;
}

/** For people: text in which each user's design has lost its data. */
export const withoutData = (text: string): string => text.replace(/@[\w-]{40,}/g, '');

export const designList: ValueKind<string> = {
  expected: 'a list of design files and built-in designs, or none',
  schema: { anyOf: [{ type: 'string' }, { type: 'array', items: { type: 'string' } }] },
  format: String,
  parse(text, folder) {
    const list = text.trim().replace(/^\[(.*)\]$/s, '$1');
    const items = list.split(',').map((item) => item.trim());
    const given = items.filter((item) => item !== '' && item !== NO_DESIGNS);
    return given.map((item) => entryFor(item, folder)).join() || NO_DESIGNS;
  },
};
