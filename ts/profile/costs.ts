// What a profile counts for an instruction, a line, a loop or a function.

import { stallCauses as trimediaStalls } from '../machine/trimedia-counters.js';
import { spuStalls } from '../machine/spu.js';
import { superscalarStalls } from '../machine/superscalar.js';

/** Those of every family. */
const stallCauses = { ...trimediaStalls, ...spuStalls, ...superscalarStalls };
export type StallCause = keyof typeof stallCauses;

export const missClasses = {
  compulsoryMisses: 'the first use of a line',
  capacityMisses: 'a fully associative LRU cache of this size would have missed too',
  conflictMisses: 'a fully associative LRU cache of this size would have hit',
  mergeMisses: 'the line was present, and lacked the bytes',
} as const;

export const prefetchOutcomes = {
  timelyPrefetches: 'the line was there when it was first used',
  latePrefetches: 'its first use had to wait',
  uselessPrefetches: 'it left the cache unused',
} as const;

export const costMeanings = {
  cycles: 'instructions that were not paired, and stalls',
  instructions: 'instructions issued',
  paired: 'instructions that shared the cycle of the one before',
  operations: 'operations issued, whatever their guards',
  stalls: 'stall cycles of any cause',
  ...stallCauses,
  icacheMisses: 'instruction lines fetched',
  dcacheMisses: 'read misses and write misses',
  dcacheReadMisses: 'lines fetched for a load',
  dcacheWriteMisses: 'lines allocated or fetched for a store',
  ...missClasses,
  prefetches: 'lines requested',
  ...prefetchOutcomes,
} as const;

export type CostName = keyof typeof costMeanings;

/** A cost of zero is left out. */
export type Costs = Partial<Record<CostName, number>>;

export const namesIn = <Name extends string>(table: Readonly<Record<Name, unknown>>): Name[] =>
  Object.keys(table) as Name[];

export const costNames = namesIn(costMeanings);
export const causeNames: readonly StallCause[] = namesIn(stallCauses);

/** Adds to one cost, and to those that are sums of it. */
export function charge(costs: Costs, name: CostName, amount: number): void {
  if (amount === 0) return;
  costs[name] = (costs[name] ?? 0) + amount;
  if (name in stallCauses) charge(costs, 'stalls', amount);
  else if (name === 'stalls' || name === 'instructions') charge(costs, 'cycles', amount);
  else if (name === 'paired') charge(costs, 'cycles', -amount);
  else if (name === 'dcacheReadMisses' || name === 'dcacheWriteMisses') {
    charge(costs, 'dcacheMisses', amount);
  }
}

/** A cost as its part of `cycles`, in which a paired instruction takes none. */
export function partOf(costs: Costs, name: CostName): number {
  return (costs[name] ?? 0) - (name === 'instructions' ? (costs.paired ?? 0) : 0);
}

export const sumNames: readonly CostName[] = ['cycles', 'stalls', 'dcacheMisses'];

export function addCosts(sum: Costs, costs: Costs): void {
  for (const name of namesIn(costs as Required<Costs>)) sum[name] = (sum[name] ?? 0) + costs[name]!;
}

/** The causes of these stalls, largest first. */
export function rankedCauses(costs: Costs): [StallCause, number][] {
  return causeNames
    .map((cause): [StallCause, number] => [cause, costs[cause] ?? 0])
    .filter(([, cycles]) => cycles > 0)
    .sort(([, first], [, second]) => second - first);
}

/** Those that have this cost, largest first. */
export function ranked<Part extends { costs: Costs }>(
  parts: readonly Part[],
  name: CostName = 'cycles',
): Part[] {
  return parts
    .filter(({ costs }) => costs[name])
    .sort((first, second) => second.costs[name]! - first.costs[name]!);
}

export function operationRate({ operations = 0, instructions = 0 }: Costs): string {
  return instructions === 0 ? '' : (operations / instructions).toFixed(2);
}
