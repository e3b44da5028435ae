// The reconfigurable unit of Sima and others, "Pel Reconstruction on FPGA-Augmented TriMedia",
// section III. The paper leaves a configuration's bits open. Here its first word has a bit for each
// design that it holds, and the rest only take their time.

import { unsigned7, type Operation, type Width } from '../../isa/operation.js';
import { FIRST_OWN_CELL } from '../../isa/state.js';
import { isWide, type Core } from '../machine.js';
import type { Effects, Update } from '../../micro/effects.js';
import { add, and, andNot, cell, eq, gt, mul, or, select, shr } from '../../micro/expression.js';
import type { Value } from '../../micro/expression.js';
import type { NamedDesign } from './setting.js';

export const MOST_CONTEXTS = 8;

export const RfuCell = {
  /** The active context plus one, or 0 before any has been activated. */
  active: FIRST_OWN_CELL,
  /** A bit for each design that can run now. */
  designs: FIRST_OWN_CELL + 1,
  /** A bit for each design that was used when it could not. */
  misused: FIRST_OWN_CELL + 2,
  /** For each context, how many uploads it has had, and its designs. */
  contexts: FIRST_OWN_CELL + 3,
  end: FIRST_OWN_CELL + 3 + 2 * MOST_CONTEXTS,
} as const;

/** The paper gives only the first. */
const RfuError = { active: 1, incomplete: 2, tooLarge: 3 } as const;

const singleSlotOperations = ({ operations }: NamedDesign) =>
  operations.filter(({ twoSlots }) => !twoSlots).length;

export function uploadsOf(core: Core): number {
  return Math.ceil(core.rfu.bits / (3 * (isWide(core) ? 64 : 32)));
}

/** Why a design cannot be in a context of this unit. */
export function contextProblem(design: NamedDesign, { rfu }: Core): string | undefined {
  for (const resource of ['cells', 'rams'] as const) {
    if (design[resource] <= rfu[resource]) continue;
    return `it needs ${design[resource]} ${resource}, and rfu.${resource} is ${rfu[resource]}`;
  }
  if (singleSlotOperations(design) > 1) {
    return 'a context has only one one-slot operation (EXECUTE_1). Give the others twoSlots: true';
  }
  for (const { name, slots, latency, recovery } of design.operations) {
    if (slots.join() !== '1') return `${name} must have slots: [1], where the unit is`;
    if (Math.min(latency, recovery) < 2) {
      return `${name} needs a latency and a recovery of 2 or more, as the unit has half the clock`;
    }
  }
  return undefined;
}

/** What each EXECUTE adds to its meaning. */
export function noteMisuse(designNumber: number): Update {
  const value = andNot(1 << designNumber, cell(RfuCell.designs));
  return { cell: RfuCell.misused, merge: 'or', value, latency: 1 };
}

const set = (target: number, value: Value): Update => ({ cell: target, merge: 'move', value });

function setContext(core: Core, designs: readonly NamedDesign[], n: number, word: Value): Effects {
  const [count, held] = [RfuCell.contexts + 2 * n, RfuCell.contexts + 2 * n + 1];
  const exceeds = (need: (design: NamedDesign) => number, limit: number) => {
    const shares = designs.map((design, bit) => mul(and(shr(word, bit), 1), need(design)));
    return gt(
      shares.reduce((sum, share) => add(sum, share)),
      limit,
    );
  };
  const isTooLarge = [
    exceeds(({ cells }) => cells, core.rfu.cells),
    exceeds(({ rams }) => rams, core.rfu.rams),
    exceeds(singleSlotOperations, 1),
    gt(word, 2 ** designs.length - 1, 'u32'),
  ].reduce(or);
  // An upload to a complete context starts it afresh.
  const starts = or(eq(cell(count), 0), eq(cell(count), uploadsOf(core)));
  const isActive = eq(cell(RfuCell.active), n + 1);
  const error = select(isActive, RfuError.active, mul(and(starts, isTooLarge), RfuError.tooLarge));
  const succeeds = eq(error, 0);
  return {
    results: [error],
    updates: [
      set(count, select(succeeds, select(starts, 1, add(cell(count), 1)), cell(count))),
      set(held, select(and(succeeds, starts), word, cell(held))),
    ],
  };
}

function activateContext(core: Core, n: number): Effects {
  const isComplete = eq(cell(RfuCell.contexts + 2 * n), uploadsOf(core));
  const switches = andNot(isComplete, eq(cell(RfuCell.active), n + 1));
  const onSwitch = (target: number, value: Value) =>
    set(target, select(switches, value, cell(target)));
  return {
    results: [select(isComplete, 0, RfuError.incomplete)],
    updates: [
      // Nothing can run until the switch is over.
      { ...onSwitch(RfuCell.active, n + 1), latency: 1 },
      { ...onSwitch(RfuCell.designs, 0), latency: 1 },
      onSwitch(RfuCell.designs, cell(RfuCell.contexts + 2 * n + 1)),
    ],
  };
}

export function contextOperations(core: Core, designs: readonly NamedDesign[]): Operation[] {
  const { contexts, setLatency, activateLatency } = core.rfu;
  const shared = {
    since: 'tm1300',
    origin: 'assumed',
    results: 1,
    modifier: { ...unsigned7, greatest: contexts - 1 },
  } as const;
  const timing = (unit: string, slots: number[], latency: number) =>
    ({ unit, slots, latency, recovery: latency, steps: 0 }) as const;
  const sources = new Array<Width>(3).fill(64);
  return [
    {
      ...shared,
      name: 'set_context',
      opcode: 185,
      unit: 'superOwn',
      sources: 3,
      widths: isWide(core) ? { sources, results: [32] } : undefined,
      own: { ...timing('configuration', [1], setLatency), order: 'state' },
      summary: 'uploads a, b and c to context n',
      meaning: ({ a, n }) => setContext(core, designs, n, a),
    },
    {
      ...shared,
      name: 'activate_context',
      opcode: 186,
      unit: 'own',
      sources: 0,
      own: { ...timing('context', [1, 2], activateLatency), order: 'barrier' },
      summary: 'makes context n the active one',
      meaning: ({ n }) => activateContext(core, n),
    },
  ];
}
