// The sections of the report that are lists: causes, regions, functions and lines.

import { stallCycles } from '../engine/counters.js';
import { grouped, percent } from '../format.js';
import { type CostName, costMeanings, type Costs, missClasses, partOf } from '../profile/costs.js';
import { namesIn, operationRate, prefetchOutcomes, ranked } from '../profile/costs.js';
import { rankedCauses } from '../profile/costs.js';
import { placeOf } from '../profile/names.js';
import type { Profile } from '../profile/schema.js';
import { cycleParts, keyed, legend, stackedBar } from './bars.js';
import { type Content, type Markup, markup, note, section, table } from './markup.js';

const SHOWN_ROWS = 20;

export const codeName = (name: string): Markup =>
  markup`<code class="name" title="${name}">${name}</code>`;

function breakdown(costs: Costs, names: readonly CostName[], whole: number, unit: string) {
  const rows = names.map((name) => [
    keyed(name),
    grouped(partOf(costs, name)),
    percent(partOf(costs, name), whole),
    costMeanings[name],
  ]);
  return [stackedBar(costs, names, whole), table(['', unit, 'Share', ''], rows, 'lrrl')];
}

export function stallSection({ costs }: Profile): Markup {
  const causes = rankedCauses(costs).map(([cause]) => cause);
  const { cycles = 0, dcacheMisses = 0, prefetches = 0 } = costs;
  return section(
    'stalls',
    'Where the cycles went',
    breakdown(costs, ['instructions', ...causes], cycles, 'Cycles'),
    markup`<div class="columns"><div><h3>${grouped(dcacheMisses)} data-cache misses</h3>`,
    dcacheMisses > 0 && breakdown(costs, namesIn(missClasses), dcacheMisses, 'Misses'),
    markup`</div><div><h3>${grouped(prefetches)} prefetches</h3>`,
    prefetches > 0 && breakdown(costs, namesIn(prefetchOutcomes), prefetches, 'Lines'),
    markup`</div></div>`,
  );
}

/** The most costly of some parts. `describe` gives the cells under `heads`. */
function costTable<Part extends { costs: Costs }>(
  parts: readonly Part[],
  whole: number,
  heads: string[],
  describe: (part: Part) => Content[],
): Content {
  const all = ranked(parts);
  const shown = all.slice(0, SHOWN_ROWS);
  const rows = shown.map((part) => {
    const { cycles = 0, stalls = 0, dcacheMisses = 0, icacheMisses = 0 } = part.costs;
    return [
      ...describe(part),
      stackedBar(part.costs, cycleParts, shown[0].costs.cycles!),
      grouped(cycles),
      percent(cycles, whole),
      operationRate(part.costs),
      percent(stalls, cycles),
      grouped(dcacheMisses),
      grouped(icacheMisses),
    ];
  });
  const numbers = ['Cycles', 'Share', 'Ops/instr', 'Stalled', 'D-misses', 'I-misses'];
  return [
    legend(cycleParts.filter((name) => shown.some(({ costs }) => costs[name]))),
    table([...heads, '', ...numbers], rows, `${'l'.repeat(heads.length)}lrrrrrr`),
    all.length > shown.length && note(`And ${grouped(all.length - shown.length)} more.`),
  ];
}

export function regionSection({ statistics }: Profile): Markup | undefined {
  const regions = Object.entries(statistics.regions).map(([name, counters]) => {
    const { visits, cycles, instructions, operations, stalls, events } = counters;
    const dcacheMisses = (events.dcacheReadMisses ?? 0) + (events.dcacheWriteMisses ?? 0);
    const sums = { cycles, instructions, operations, dcacheMisses, stalls: stallCycles(counters) };
    return { name, visits, costs: { ...stalls, ...events, ...sums } };
  });
  if (regions.length === 0) return undefined;
  const content = costTable(regions, statistics.cycles, ['Region', 'Visits'], (region) => [
    codeName(region.name),
    grouped(region.visits),
  ]);
  return section('regions', 'Regions', content);
}

export function functionSection({ functions, costs }: Profile): Markup {
  const content = costTable(functions, costs.cycles ?? 0, ['Function'], ({ name }) => [
    codeName(name),
  ]);
  const scope = note('A function has the cycles of code inlined into it, and not of its calls.');
  return section('functions', 'Hot functions', scope, content);
}

export function lineSection({ lines, costs }: Profile): Markup | undefined {
  if (lines.length === 0) return undefined;
  const content = costTable(lines, costs.cycles ?? 0, ['Line', 'Source'], (line) => [
    markup`<code title="${line.file}">${placeOf(line)}</code>`,
    codeName(line.text?.trim() ?? ''),
  ]);
  return section('lines', 'Hot lines', content);
}
