// The parameter table, as a JSON Schema and as the reference in docs/machines.md.

import { unitNames } from '../isa/operation.js';
import { allPresets, families } from './families.js';
import type { Family } from './family.js';
import { valueOf } from './parameters.js';
import { presets } from './presets.js';
import { parameterNamed } from './settings.js';
import { trimedia } from './trimedia.js';

interface ObjectSchema {
  readonly type: 'object';
  readonly additionalProperties: false;
  readonly properties: Record<string, object>;
}

function objectSchema(properties: Record<string, object> = {}): ObjectSchema {
  return { type: 'object', additionalProperties: false, properties };
}

/** For editors. A key can be nested or dotted at any level. */
export function machineSchema(): object {
  const parent = {
    description: 'The preset or machine file that gives every key that this file leaves out',
    anyOf: [{ enum: Object.keys(allPresets) }, { type: 'string' }],
  };
  const root = objectSchema({
    $schema: { type: 'string' },
    name: { type: 'string', description: 'The name in summaries and statistics' },
    description: { type: 'string' },
    extends: parent,
    base: parent,
  });
  const all = families.flatMap(({ parameters }) => parameters);
  for (const key of new Set(all.map(({ key }) => key))) {
    const meanings = all
      .filter((parameter) => parameter.key === key)
      .map(({ kind, description }) => ({ description, ...kind.schema }));
    const schema = meanings.length === 1 ? meanings[0] : { anyOf: meanings };
    const path = key.split('.');
    let group = root;
    for (const [depth, name] of path.entries()) {
      group.properties[path.slice(depth).join('.')] = schema;
      if (depth < path.length - 1)
        group = (group.properties[name] ??= objectSchema()) as ObjectSchema;
    }
  }
  return { $schema: 'http://json-schema.org/draft-07/schema#', title: 'pelsim machine', ...root };
}

/** Rows of key, meaning and values. The units are alike, so one set of rows stands for all. */
export function keyRows({ parameters }: Family = trimedia): string[][] {
  return parameters
    .filter(({ key }) => !key.startsWith('units.') || /^units\.(alu\.|branch\.latency)/.test(key))
    .map(({ key, kind, description }) => [
      key.replace('units.alu.', 'units.<unit>.'),
      description,
      kind.expected,
    ]);
}

function markdownTable(header: string[], rows: string[][]): string {
  const lines = [header, header.map(() => '---'), ...rows];
  return lines.map((cells) => `| ${cells.join(' | ')} |\n`).join('');
}

/** Every key of a family, with its value in each preset. */
export function keyTable(family: Family, names = Object.keys(family.presets)): string {
  const shown = ({ name }: { name: string }, key: string) =>
    parameterNamed(key, undefined, family).kind.format(valueOf(family.presets[name], key));
  const members = names.map((name) => family.presets[name]);
  const rows = keyRows(family).map(([key, ...rest]) => [
    `\`${key}\``,
    ...rest,
    ...members.map((member) => (key.includes('<') ? 'below' : shown(member, key))),
  ]);
  return markdownTable(['Key', 'Meaning', 'Values', ...names], rows);
}

export function referenceTables(): string {
  const names = Object.keys(presets);
  const shown = (preset: string, key: string) =>
    parameterNamed(key).kind.format(valueOf(presets[preset], key));
  const units = unitNames.map((unit) => [
    `\`${unit}\``,
    ...names.flatMap((name) => {
      const fields = ['slots', 'latency', 'recovery'];
      const present = presets[name].units[unit].slots.length > 0;
      return fields.map((field, index) =>
        present || index === 0 ? shown(name, `units.${unit}.${field}`) : '',
      );
    }),
  ]);
  const unitHeader = names.flatMap((name) => [`${name} slots`, 'Latency', 'Recovery']);
  return [keyTable(trimedia), markdownTable(['Unit', ...unitHeader], units)].join('\n');
}
