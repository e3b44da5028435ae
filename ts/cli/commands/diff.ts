import type { Command } from 'commander';
import { type Change, compare, type Comparison } from '../../profile/compare.js';
import { readRun } from '../../profile/read.js';
import { duration, grouped, percent, table } from '../../format.js';
import { shortened } from '../profile-text.js';
import { print, printable } from '../terminal.js';
import { parseRows } from './profile.js';

const ABSENT = '-';

function rowOf({ name, before, after }: Change): string[] {
  const isTime = name === 'simulatedSeconds';
  const shown = (value?: number) =>
    value === undefined ? ABSENT : (isTime ? duration : grouped)(value);
  const change = (after ?? 0) - (before ?? 0);
  const sign = change > 0 ? '+' : '-';
  return [
    `  ${isTime ? 'simulated time' : shortened(name)}`,
    shown(before),
    shown(after),
    change === 0 ? '' : sign + shown(Math.abs(change)),
    change === 0 || !before ? '' : sign + percent(Math.abs(change), before),
  ];
}

function textOf(comparison: Comparison, paths: string[], top: number): string {
  const settings = comparison.settings.map(({ name, before = ABSENT, after = ABSENT }) =>
    [`  ${name}`, before, after].map(printable),
  );
  const cut = (changes: Change[]) => [
    ...changes.slice(0, top).map(rowOf),
    ...(changes.length > top ? [[`  and ${grouped(changes.length - top)} more`]] : []),
  ];
  const groups = Object.entries({
    settings,
    totals: comparison.totals.map(rowOf),
    'stall cycles': comparison.stalls.map(rowOf),
    events: comparison.events.map(rowOf),
    'cycles by region': cut(comparison.regions),
    'cycles by function': cut(comparison.functions),
    'cycles by loop': cut(comparison.loops),
  }).flatMap(([title, rows]) => (rows.length > 0 ? [[title], ...rows] : []));
  return table([['', ...paths, 'change'], ...groups], 'lrrrr');
}

export function define(command: Command): void {
  command
    .argument('<before>', 'a file from --profile or --stats')
    .argument('<after>', 'another; with two profiles, functions and loops are compared too')
    .option('--top <rows>', 'how many regions, functions and loops to show', parseRows, 10)
    .option('--json', 'print every difference as JSON')
    .action((before: string, after: string, flags: { top: number; json?: boolean }) => {
      const comparison = compare(readRun(before), readRun(after));
      if (flags.json) print(`${JSON.stringify(comparison, undefined, 2)}\n`);
      else print(textOf(comparison, [before, after], flags.top));
    });
}
