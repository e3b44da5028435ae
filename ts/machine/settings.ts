// Changes to a machine, from `--set`, a machine file or a program.

import { dirname } from 'node:path';
import { PelsimError } from '../errors.js';
import { withoutData } from './own/setting.js';
import { suggestion } from '../text.js';
import { families, familyOf } from './families.js';
import type { AnyCore, AnyMachine, Family } from './family.js';
import { type Parameter, valueOf, withValues } from './parameters.js';
import type { Value } from './values.js';

/** `['dcache.size=16K']`, `{ 'dcache.size': '16K' }` or `{ dcache: { size: 16384 } }`. */
export type Settings = readonly string[] | SettingTree;

export interface SettingTree {
  readonly [key: string]: Value | SettingTree | undefined;
}

export interface Setting {
  readonly key: string;
  readonly text: string;
  /** The file and line that it was written on. */
  readonly place?: string;
  /** It is from an image or a checkpoint, which must never make pelsim run a file. */
  readonly isStored?: boolean;
}

/** `writeMiss`, `write_miss` and `WRITE-MISS` are one key. */
export function normalKey(key: string): string {
  return key.toLowerCase().replace(/[\s_-]/g, '');
}

const parametersByKey = new Map(
  families.map((family) => [
    family,
    new Map(family.parameters.map((entry) => [normalKey(entry.key), entry])),
  ]),
);

export function settingError(message: string, place?: string): PelsimError {
  return new PelsimError('machine', place ? `${place}: ${message}` : message);
}

function nearestKeys(key: string, among: readonly Family[]): string {
  const wanted = normalKey(key);
  const keys = [...new Set(among.flatMap(({ parameters }) => parameters.map(({ key }) => key)))];
  const inside = keys.filter((known) => normalKey(known).startsWith(`${wanted}.`));
  if (inside.length > 0) return ` It is a group: set one of its keys, such as ${inside[0]}.`;
  const endings = keys.filter((known) => normalKey(known).endsWith(`.${wanted}`));
  if (endings.length > 0) return ` Did you mean ${endings.slice(0, 3).join(' or ')}?`;
  return suggestion(key, keys) || ' `pelsim machines --keys` lists them.';
}

/** Without a family, it is the first that has the key. */
export function parameterNamed(key: string, place?: string, family?: Family): Parameter {
  const lookIn = (owner: Family) => parametersByKey.get(owner)?.get(normalKey(key));
  const owner = family && lookIn(family) ? family : families.find(lookIn);
  if (!owner) {
    const advice = nearestKeys(key, family ? [family] : families);
    throw settingError(`"${key.slice(0, 100)}" is not a machine setting.${advice}`, place);
  }
  if (!family || owner === family) return lookIn(owner)!;
  throw settingError(
    `${key} is a setting of ${owner.name} machines, and this one is of the ${family.name} ` +
      `family. See --machine, and \`pelsim machines --keys\`.`,
    place,
  );
}

/** The proper spelling of a setting's key, and its value. */
export function parseSetting(
  { key, text, place, isStored }: Setting,
  family?: Family,
): [string, Value] {
  const { key: properKey, kind } = parameterNamed(key, place, family);
  const value = kind.parse(text, isStored ? undefined : dirname(place ?? ''));
  if (value !== undefined) return [properKey, value];
  const given = text.trim() === '' ? 'empty' : `"${text.slice(0, 100)}"`;
  const hint = kind.hint?.(text) ?? '';
  throw settingError(`${properKey} must be ${kind.expected}, not ${given}.${hint}`, place);
}

export function fromAssignment(assignment: string): Setting {
  const match = /^([^=]*?)\s*=\s*(["']?)(.*)\2$/s.exec(assignment.trim());
  if (match) return { key: match[1], text: match[3] };
  throw settingError(`A setting is key=value, such as dcache.size=16K, not "${assignment}".`);
}

function fromTree(tree: SettingTree, prefix: string): Setting[] {
  return Object.entries(tree).flatMap(([name, value]) => {
    const key = prefix + name;
    if (value === undefined) return [];
    if (Array.isArray(value)) return [{ key, text: `[${value.join(',')}]` }];
    if (typeof value !== 'object') return [{ key, text: String(value) }];
    return value === null ? [{ key, text: '' }] : fromTree(value as SettingTree, `${key}.`);
  });
}

export function listSettings(settings: Settings): Setting[] {
  if (Array.isArray(settings)) return settings.map(fromAssignment);
  return fromTree(settings as SettingTree, '');
}

export function storedSettings(assignments: readonly string[]): Setting[] {
  return listSettings(assignments).map((setting) => ({ ...setting, isStored: true }));
}

/** Applies settings in order, and then checks the limits that involve several of them. */
export function applySettings(base: AnyMachine, settings: Setting[], place?: string): AnyMachine {
  const family = familyOf(base);
  const values = settings.map((setting) => parseSetting(setting, family));
  const machine = withValues(base, values);
  const problem = family.problemWith(machine);
  if (problem) throw settingError(problem, place);
  return machine;
}

/** Each setting of a machine or a core, as `--set` would take it. */
export function assignmentsOf(part: AnyCore): string[] {
  return familyOf(part).parameters.flatMap(({ key, kind }) =>
    key.split('.')[0] in part ? `${key}=${kind.format(valueOf(part, key))}` : [],
  );
}

/** The assignments in which `machine` differs from `base`. */
export function differences(machine: AnyMachine, base: AnyMachine): string[] {
  const usual = new Set(assignmentsOf(base));
  return assignmentsOf(machine)
    .filter((assignment) => !usual.has(assignment))
    .map(withoutData);
}
