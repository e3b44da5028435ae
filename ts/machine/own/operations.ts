// The records of the operations that a core's designs add to its instruction set.

import { PelsimError } from '../../errors.js';
import { mnemonics } from '../../isa/mnemonics.js';
import { wordsAsEffects, type Operation } from '../../isa/operation.js';
import { operationsByName } from '../../isa/operations.js';
import { MOST_STATE_CELLS, STATE_CELLS } from '../../isa/state.js';
import { isWide, type Core } from '../machine.js';
import type { Update } from '../../micro/effects.js';
import { apply, cell, lookup, type Value } from '../../micro/expression.js';
import { FIRST_STATE_INPUT, type OperationData } from './design.js';
import { contextOperations, contextProblem, noteMisuse, RfuCell } from './rfu.js';
import { designsIn, NO_DESIGNS, type NamedDesign } from './setting.js';

const FIRST_OPCODE = 384;
const LIMITS = {
  operations: 512 - FIRST_OPCODE,
  'words of state': MOST_STATE_CELLS - RfuCell.end,
  'table entries': 4096,
  'designs in rfu.designs': 30,
};

interface Placement {
  readonly opcode: number;
  readonly firstCell: number;
  /** Its place in `rfu.designs`, or -1 for a fixed unit. */
  readonly rfuNumber: number;
}

function recordOf(data: OperationData, design: NamedDesign, placement: Placement): Operation {
  const { name, sources, results, slots, latency, recovery, nodes, outputs, updates } = data;
  const { opcode, firstCell, rfuNumber } = placement;
  const usesState =
    updates.length > 0 ||
    nodes.some(([kind, input]) => kind === 'input' && input >= FIRST_STATE_INPUT);
  const order = usesState ? 'state' : rfuNumber >= 0 ? 'context' : 'none';
  const widths = [...sources, ...results].includes(64) ? { sources, results } : undefined;
  return {
    name,
    opcode,
    unit: data.twoSlots ? 'superOwn' : 'own',
    since: 'tm1300',
    sources: sources.length,
    results: results.length,
    widths,
    own: { unit: design.name, slots, latency, recovery, order, steps: nodes.length },
    summary: `an operation of ${design.name}`,
    origin: 'assumed',
    meaning({ a, b, c, d, high = [] }) {
      const inputs = [a, b, c, d, ...high];
      const values: Value[] = [];
      const valueOf = (node: OperationData['nodes'][number]): Value => {
        if (node[0] === 'constant') return node[1] | 0;
        if (node[0] === 'lookup') return lookup(design.tables[node[1]], values[node[2]]);
        if (node[0] !== 'input') {
          return apply(node[0], values[node[1]], values[node[2]], values[node[3]]);
        }
        const word = node[1] - FIRST_STATE_INPUT;
        return word < 0 ? (inputs[node[1]] ?? 0) : cell(firstCell + word);
      };
      for (const node of nodes) values.push(valueOf(node));
      // State is inside the unit, so the next operation sees it however long the results take.
      const changes = updates.map(([word, node]): Update => ({
        cell: firstCell + word,
        merge: 'move',
        value: values[node],
        latency: 1,
      }));
      if (rfuNumber >= 0) changes.push(noteMisuse(rfuNumber));
      const words = outputs.map((node) => values[node]);
      return {
        ...wordsAsEffects(words, results),
        updates: changes.length > 0 ? changes : undefined,
      };
    },
  };
}

function refuse(problem: string): never {
  throw new PelsimError('machine', `${problem}.`);
}

function checkLimits(designs: readonly NamedDesign[], inContexts: number): void {
  const counts = [
    designs.flatMap(({ operations }) => operations).length,
    designs.flatMap(({ state }) => state).length,
    [...new Set(designs.flatMap(({ tables }) => tables))].flat().length,
    inContexts,
  ];
  Object.entries(LIMITS).forEach(([what, limit], index) => {
    if (counts[index] > limit) refuse(`A machine can add ${limit} ${what}, not ${counts[index]}`);
  });
}

function build(core: Core): Operation[] {
  const configurable = designsIn(core.rfu.designs);
  const designs = [...configurable, ...designsIn(core.operations)];
  checkLimits(designs, configurable.length);
  const records = configurable.length > 0 ? contextOperations(core, configurable) : [];
  let [opcode, firstCell] = [FIRST_OPCODE, RfuCell.end];
  designs.forEach((design, index) => {
    const rfuNumber = index < configurable.length ? index : -1;
    const problem = rfuNumber >= 0 && contextProblem(design, core);
    if (problem) refuse(`${design.name} cannot be in rfu.designs: ${problem}`);
    if (designs.findIndex(({ name }) => name === design.name) < index) {
      refuse(`Two designs are named ${design.name}`);
    }
    for (const data of design.operations) {
      const { name } = data;
      const record = recordOf(data, design, { opcode: opcode++, firstCell, rfuNumber });
      const isReserved = ['nop', 'if', 'restrict', 'unroll', 'second'].includes(name);
      const isBuiltIn = isReserved || mnemonics.has(name) || operationsByName.has(name);
      if (isBuiltIn || records.some((other) => other.name === name)) {
        refuse(`${design.name}: the name ${name} is taken`);
      }
      if (record.widths && !isWide(core)) {
        refuse(`${design.name}: ${name} has 64-bit operands, which need the cpu64 instruction set`);
      }
      records.push(record);
    }
    firstCell += design.state.length;
  });
  return records;
}

const hasDesigns = ({ operations, rfu }: Core) =>
  operations !== NO_DESIGNS || rfu.designs !== NO_DESIGNS;

/** Equal for cores whose added operations mean the same, and have the same codes and timing. */
export const ownIdentity = (core: Core): string =>
  JSON.stringify([isWide(core), core.operations, core.rfu]);

const NOTHING: readonly Operation[] = [];
const byCore = new WeakMap<Core, readonly Operation[]>();
const byIdentity = new Map<string, readonly Operation[]>();

/** Throws the reason if the designs do not suit the core or each other. */
export function ownOperationsOf(core: Core): readonly Operation[] {
  if (!hasDesigns(core)) return NOTHING;
  if (!byCore.has(core)) {
    const identity = ownIdentity(core);
    if (!byIdentity.has(identity)) byIdentity.set(identity, build(core));
    byCore.set(core, byIdentity.get(identity)!);
  }
  return byCore.get(core)!;
}

export function findOperation(core: Core, name: string): Operation | undefined {
  return operationsByName.get(name) ?? ownOperationsOf(core).find((own) => own.name === name);
}

export function stateCellsOf(core: Core): number {
  return isWide(core) || hasDesigns(core) ? MOST_STATE_CELLS : STATE_CELLS;
}

/** What has gone wrong in the reconfigurable unit so far, if anything has. */
export function rfuMisuse(core: Core, readCell: (index: number) => number): string | undefined {
  const bits = core.rfu.designs === NO_DESIGNS ? 0 : readCell(RfuCell.misused);
  const design = bits !== 0 && designsIn(core.rfu.designs)[31 - Math.clz32(bits)];
  if (!design) return undefined;
  return `an operation of ${design.name} has run while no active context held that design`;
}
