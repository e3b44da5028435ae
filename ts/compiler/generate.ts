// From a routine whose forms have been selected to its instructions.

import type { CodeSection, DataSection, ObjectInstruction } from '../asm/object.js';
import { isWide, type Core } from '../machine/machine.js';
import { Frame } from './allocate/frame.js';
import { allocateGlobals } from './allocate/globals.js';
import { RegisterSet, calleeSaved, conventionalClobbers } from './allocate/registers.js';
import { reorderForPressure } from './allocate/reorder.js';
import { spillLocals } from './allocate/spill.js';
import { countOps } from './ir/edit.js';
import type { Block, Routine } from './ir/ir.js';
import { lowerCalls, lowerSwitches, tableData } from './passes/calls.js';
import { duplicateTails } from './regions/duplicate.js';
import { formRegions } from './regions/form.js';
import { layOut } from './regions/layout.js';
import { lowerRegion } from './regions/lower.js';
import type { Region } from './regions/region.js';
import { shareAcrossArms } from './regions/share.js';
import { trim } from './regions/trim.js';
import { findDependences } from './schedule/dependences.js';
import { emitRegion } from './schedule/emit.js';
import type { Sequence } from './schedule/node.js';
import { findSchedule } from './schedule/search.js';

export interface Generation {
  readonly core: Core;
  readonly optimises: boolean;
  /** The registers that each routine may change, for those that have been generated. */
  readonly clobbers: Map<string, RegisterSet>;
  readonly dump: (pass: string, regions: readonly Region[]) => void;
}

export interface Generated {
  readonly code: CodeSection;
  readonly data: DataSection[];
}

/** For each region that does nothing but jump, where control ends up. */
function findShortcuts(sequences: readonly Sequence[]): (region: Region) => Region {
  const shortcuts = new Map<Region, Region>();
  const resolve = (region: Region): Region => {
    while (shortcuts.has(region)) region = shortcuts.get(region)!;
    return region;
  };
  for (const { region, nodes } of sequences.slice(1).reverse()) {
    if (nodes.length !== 1 || !region.exits[nodes[0].exit]?.edge) continue;
    const target = resolve(region.exits[0].targets[0]);
    if (target !== region) shortcuts.set(region, target);
  }
  return resolve;
}

/** Drops the jump of an exit to the next region, unless other exits would keep it waiting. */
function fallThrough(code: Sequence, leadsOn: (target: Region) => boolean): void {
  const { exits, head, blocks } = code.region;
  const candidates = exits.filter(({ edge, targets }) => edge && leadsOn(targets[0]));
  const [exit] = candidates.sort((a, b) => b.frequency - a.frequency);
  if (!exit) return;
  const onTheWay = new Set([exit.block]);
  for (const block of onTheWay) {
    if (block !== head) for (const earlier of block.predecessors) onTheWay.add(earlier);
  }
  const otherOps = countOps(blocks.filter((block) => !onTheWay.has(block)));
  if (otherOps > 8 && exit.frequency > head.frequency / 4) return;
  code.nodes = code.nodes.filter((node) => exits[node.exit] !== exit);
}

function isWorthSearching({ head }: Region): boolean {
  return head.frequency >= 0.5 && !head.loop?.header.isRemainder;
}

function scheduleRegion(code: Sequence, { core, optimises }: Generation) {
  trim(code, core);
  if (optimises && code.nodes.length > code.pool.length)
    reorderForPressure(findDependences(code, core));
  spillLocals(code);
  const graph = findDependences(code, core);
  return emitRegion(graph, findSchedule(graph, core, optimises && isWorthSearching(code.region)));
}

/** Keeps only the labels that are used, because a labelled instruction cannot be compressed. */
function dropUnusedLabels(code: ObjectInstruction[], data: readonly DataSection[]): void {
  const used = new Set(
    data.flatMap((table) => table.relocations.map((word) => word.target.symbol)),
  );
  for (const { issues } of code) {
    for (const { modifier } of issues) {
      if (typeof modifier === 'object' && 'symbol' in modifier) used.add(modifier.symbol);
    }
  }
  code.forEach(({ labels, issues, align }, index) => {
    if (index === 0 || labels.length === 0) return;
    const kept = labels.filter((label) => used.has(label));
    code[index] = { labels: kept, issues, align: align && kept.length > 0 };
  });
}

export function generate(routine: Routine, labels: string[], generation: Generation): Generated {
  const { core, optimises, clobbers } = generation;
  const tables = lowerSwitches(routine);
  lowerCalls(routine);
  let regions = formRegions(routine, core, optimises);
  if (optimises && duplicateTails(routine, regions)) regions = formRegions(routine, core, true);
  if (optimises) shareAcrossArms(routine, regions);
  generation.dump('regions', regions);

  const clobbersOf = ({ end }: Block) =>
    clobbers.get(routine.symbolOf(end.sources[0]) ?? '') ?? conventionalClobbers;
  const callees = routine.blocks.filter(({ end }) => end.kind === 'call').map(clobbersOf);
  const allocation = allocateGlobals(routine, regions, clobbersOf);
  const frame = new Frame(
    routine,
    allocation.slotCount,
    callees.includes(conventionalClobbers),
    isWide(core),
  );
  const surroundings = { routine, core, allocation, frame };
  const sequences = regions.map((region) => lowerRegion(region, surroundings));

  const resolve = findShortcuts(sequences);
  const labelsOf = new Map(regions.map((region): [Region, string[]] => [region, []]));
  for (const region of regions) labelsOf.get(resolve(region))!.push(region.label);
  const layout = layOut(
    regions.filter((region) => resolve(region) === region),
    resolve,
  );
  const instructions: ObjectInstruction[] = [];
  let waiting = labels;
  layout.forEach((region, index) => {
    const code = sequences[region.index];
    fallThrough(code, (target) => resolve(target) === layout[index + 1]);
    waiting = [...waiting, ...labelsOf.get(region)!];
    for (const issues of scheduleRegion(code, generation)) {
      instructions.push({ labels: waiting, issues, align: optimises && waiting.length > 0 });
      waiting = [];
    }
  });
  if (waiting.length > 0) instructions.push({ labels: waiting, issues: [] });

  const headLabels = new Map(regions.map(({ head, label }) => [head, label]));
  const data = tables.map((table) => tableData(table, (block) => headLabels.get(block)!));
  dropUnusedLabels(instructions, data);

  const changed = new RegisterSet();
  for (const callee of callees) changed.addAll(callee);
  for (const { issues } of instructions) {
    for (const { results } of issues) {
      for (const result of results) if (!calleeSaved.includes(result)) changed.add(result);
    }
  }
  if (optimises) clobbers.set(routine.symbol, changed);
  return { code: { name: routine.name, instructions }, data };
}
