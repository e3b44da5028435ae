// A profile as tables for a terminal.

import { type CostName, type Costs, missClasses, namesIn } from '../profile/costs.js';
import { operationRate, prefetchOutcomes, ranked, rankedCauses } from '../profile/costs.js';
import { loopName, placeOf } from '../profile/names.js';
import type { Profile, ProfiledInstruction } from '../profile/schema.js';
import { grouped, percent, table } from '../format.js';
import { printable } from './terminal.js';

export const listNames = ['functions', 'loops', 'lines', 'instructions'] as const;
export type ListName = (typeof listNames)[number];

const LONGEST_NAME = 70;
const INDENT = '  ';

export const shortened = (text: string): string =>
  printable(text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME - 1)}…` : text);

function shares(costs: Costs, names: readonly CostName[], whole = 0): string {
  return names
    .filter((name) => costs[name])
    .map((name) => `${name.replace(/(Misses|Prefetches)$/, '')} ${percent(costs[name]!, whole)}`)
    .join(', ');
}

/** Nothing, where stalls are too few to matter. */
function mainCause(costs: Costs): string {
  const { stalls = 0, cycles = 0 } = costs;
  return stalls > cycles / 100 ? (rankedCauses(costs).at(0)?.[0] ?? '') : '';
}

export function overview({ program, statistics, costs, firstCycle }: Profile): string {
  const causes = rankedCauses(costs)
    .slice(0, 3)
    .map(([cause]) => cause);
  const rows = [
    ['cycles', costs.cycles, firstCycle > 0 ? `from cycle ${grouped(firstCycle)}` : ''],
    ['stalls', costs.stalls, shares(costs, causes, costs.cycles)],
    ['data misses', costs.dcacheMisses, shares(costs, namesIn(missClasses), costs.dcacheMisses)],
    ['prefetches', costs.prefetches, shares(costs, namesIn(prefetchOutcomes), costs.prefetches)],
  ] as const;
  const cells = rows.map(([name, count = 0, detail]) => [name, grouped(count), detail]);
  return `${printable(`${program} on ${statistics.machine}`)}\n${table(cells, 'lr', INDENT)}`;
}

const operationsOf = ({ operations }: ProfiledInstruction) =>
  printable(operations.map(({ text }) => text).join(', ')) || 'nop';

function partsOf(profile: Profile, list: ListName): { costs: Costs; name: () => string }[] {
  const named = <Part extends { costs: Costs }>(parts: Part[], name: (part: Part) => string) =>
    parts.map((part) => ({ costs: part.costs, name: () => shortened(name(part)) }));
  switch (list) {
    case 'functions':
      return named(profile.functions, ({ name }) => name);
    case 'loops':
      return named(profile.loops, (loop) => loopName(profile, loop));
    case 'lines':
      return named(profile.lines, (line) => `${placeOf(line)}  ${line.text?.trim() ?? ''}`);
    case 'instructions':
      return named(profile.instructions, (each) => {
        const owner = profile.functions[each.function].name;
        return `0x${each.address.toString(16)} in ${owner}: ${operationsOf(each)}`;
      });
  }
}

/** The `count` parts with the most of one cost. */
export function ranking(profile: Profile, list: ListName, cost: CostName, count: number): string {
  const rows = ranked(partsOf(profile, list), cost)
    .slice(0, count)
    .map(({ costs, name }) => [
      grouped(costs[cost]!),
      percent(costs[cost]!, profile.costs[cost] ?? 0),
      operationRate(costs),
      percent(costs.stalls ?? 0, costs.cycles ?? 0),
      mainCause(costs),
      grouped(costs.dcacheMisses ?? 0),
      name(),
    ]);
  if (rows.length === 0) return `${INDENT}No ${list} have any ${cost}.\n`;
  const header = [cost, 'share', 'ops/instr', 'stalled', 'mostly by', 'misses', list.slice(0, -1)];
  return table([header, ...rows], 'rrrrlrl', INDENT);
}

/** The instructions of a function that ran, in order. */
export function annotated({ functions, instructions, lines }: Profile, index: number): string {
  const rows = instructions
    .filter((instruction) => instruction.function === index)
    .map((instruction) => {
      const { address, costs, line } = instruction;
      return [
        `0x${address.toString(16)}`,
        grouped(costs.instructions ?? 0),
        costs.stalls ? grouped(costs.stalls) : '',
        mainCause(costs),
        line === undefined ? '' : printable(placeOf(lines[line])),
        operationsOf(instruction),
      ];
    });
  const header = ['address', 'runs', 'stalls', 'mostly by', 'line', 'operations'];
  return `${printable(functions[index].name)}\n${table([header, ...rows], 'lrr', INDENT)}`;
}
