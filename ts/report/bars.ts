// Colours, and the stacked bars that use them.

import { grouped, percent } from '../format.js';
import { causeNames, type CostName, type Costs, namesIn, partOf } from '../profile/costs.js';
import { type Markup, markup } from './markup.js';

// The common causes have Okabe and Ito's colours, which survive any common colour blindness.
const cycleColours = {
  instructions: '#a9b4c4',
  dcacheReadMiss: '#d55e00',
  prefetchWait: '#e69f00',
  dcacheWriteMiss: '#cc79a7',
  copyBack: '#882255',
  icacheMiss: '#0072b2',
  fetchChunk: '#56b4e9',
  storeToLoad: '#009e73',
  writeBufferFull: '#999933',
  bankConflict: '#f0e442',
  cacheControl: '#6655cc',
  mmio: '#666666',
} as const;

const OTHER_COLOUR = '#8c6d46';

const colours: Partial<Record<CostName, string>> = {
  ...cycleColours,
  dependence: '#d55e00',
  branchMiss: '#0072b2',
  hintWait: '#56b4e9',
  dmaWait: '#e69f00',
  dmaQueueFull: '#cc79a7',
  frontEnd: '#56b4e9',
  unitBusy: '#999933',
  latency: '#e69f00',
  streaming: '#009e73',
  streamWait: '#6655cc',
  compulsoryMisses: '#0072b2',
  capacityMisses: '#d55e00',
  conflictMisses: '#cc79a7',
  mergeMisses: '#e69f00',
  timelyPrefetches: '#009e73',
  latePrefetches: '#e69f00',
  uselessPrefetches: '#666666',
};

/** The costs that add up to `cycles`, in the order that bars show them. */
export const cycleParts: readonly CostName[] = [
  ...new Set([...namesIn(cycleColours), ...causeNames]),
];

export const colourOf = (name: CostName): string => colours[name] ?? OTHER_COLOUR;

export function keyed(name: CostName): Markup {
  return markup`<span class="swatch" style="background:${colourOf(name)}"></span>${name}`;
}

export function legend(names: readonly CostName[]): Markup {
  return markup`<div class="legend">${names.map((name) => markup`<span>${keyed(name)}</span>`)}</div>`;
}

/** A bar that `full` would fill. */
export function stackedBar(costs: Costs, names: readonly CostName[], full: number): Markup {
  const parts = names.map((name) => {
    const amount = partOf(costs, name);
    const style = `width:${percent(amount, full)};background:${colourOf(name)}`;
    return amount > 0 && markup`<span style="${style}" title="${name}: ${grouped(amount)}"></span>`;
  });
  return markup`<div class="bar">${parts}</div>`;
}
