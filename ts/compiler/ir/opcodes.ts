// What the compiler knows about an operation. All of it is derived from the operation's record,
// so an operation that a user defines is optimised and scheduled like any other.

import { isAvailable, type Operation } from '../../isa/operation.js';
import { operationNamed } from '../../isa/operations.js';
import { unitOf, type Core } from '../../machine/machine.js';
import { cell } from '../../micro/expression.js';

/**
 * How freely an operation may move. A `pure` one or a `load` may run when its result is not
 * wanted. A `hint` keeps its place among overlapping stores, and an `ordered` one among all
 * loads, stores and ordered operations. One that needs a `unit`'s state or context touches no
 * memory, and keeps its place among ordered operations and those that share the state.
 */
export type Effect = 'pure' | 'load' | 'store' | 'hint' | 'ordered' | 'unit';

export interface Opcode {
  readonly id: number;
  readonly name: string;
  /** Missing for the compiler's own pseudo-operations. */
  readonly operation: Operation | undefined;
  readonly effect: Effect;
  /** The bytes that a load or store touches. */
  readonly size: number;
  /** Whether it raises the sticky floating-point flags. */
  readonly raisesFlags: boolean;
}

let opcodeCount = 0;

function define(name: string, effect: Effect, details: Partial<Opcode> = {}): Opcode {
  const { operation, size = 0, raisesFlags = false } = details;
  return { id: opcodeCount++, name, operation, effect, size, raisesFlags };
}

const ownEffects = { none: 'pure', context: 'unit', state: 'unit', barrier: 'ordered' } as const;

function describe(operation: Operation): Opcode {
  if (operation.own) return define(operation.name, ownEffects[operation.own.order], { operation });
  const [a, b, c, d] = [2, 3, 4, 5].map(cell);
  const { access, updates } = operation.meaning({ a, b, c, d, n: 0, bigEndian: false });
  const { name, results, sources, modifier } = operation;
  if (access?.kind === 'cache') {
    return define(name, access.action === 'prefetch' ? 'hint' : 'ordered', { operation });
  }
  if (access) return define(name, access.kind, { operation, size: access.size });
  const readsState = sources === 0 && !modifier;
  if (results === 0 || readsState) return define(name, 'ordered', { operation });
  return define(name, 'pure', { operation, raisesFlags: updates !== undefined });
}

const described = new WeakMap<Operation, Opcode>();

export function opcodeOf(operation: Operation): Opcode {
  let opcode = described.get(operation);
  if (!opcode) described.set(operation, (opcode = describe(operation)));
  return opcode;
}

const named = new Map<string, Opcode>();

export function opcodeNamed(name: string): Opcode {
  let opcode = named.get(name);
  if (!opcode) named.set(name, (opcode = opcodeOf(operationNamed(name))));
  return opcode;
}

export function canRun(core: Core, name: string): boolean {
  const operation = operationNamed(name);
  const hasUnit = unitOf(core, operation).slots.length > 0;
  return hasUnit && isAvailable(operation, core.isa) && operation.results <= core.writeBacks;
}

/** An opcode that has no TriMedia record, which `opcodeNamed` then finds. */
export function pseudo(name: string, effect: Effect): Opcode {
  named.set(name, define(name, effect));
  return opcodeNamed(name);
}

export const Pseudo = {
  copy: pseudo('copy', 'pure'),
  /** A copy that no pass sees through, which gives a constant or a value a register of its own. */
  hold: pseudo('hold', 'pure'),
  /** The low word of a 64-bit value. It costs nothing, but keeps the rules for words away. */
  low: pseudo('low', 'pure'),
  /** The second source if the first, which is 0 or 1, is 1. Otherwise the third. */
  select: pseudo('select', 'pure'),
  /** Its source, with the promise that no other pointer reaches the same object. */
  restrict: pseudo('restrict', 'pure'),
  /** Asks that the enclosing loop be unrolled by the modifier. */
  unroll: pseudo('unroll', 'ordered'),
  /** Says that the branch before it comes this way as often as the modifier, in percent. */
  chance: pseudo('chance', 'ordered'),
  /** The first source is the address to call, and the rest are the arguments. */
  call: pseudo('call', 'ordered'),
  /** A word of the machine stack. The op's `space` says which part, and its modifier which word. */
  frameLoad: pseudo('frameLoad', 'load'),
  frameStore: pseudo('frameStore', 'store'),
} as const;

const comparisonInverses: Readonly<Record<string, string>> = {
  ieql: 'ineq',
  ineq: 'ieql',
  igtr: 'igeq',
  igeq: 'igtr',
  ugtr: 'ugeq',
  ugeq: 'ugtr',
  feql: 'fneq',
  fneq: 'feql',
  igtri: 'ileqi',
  ileqi: 'igtri',
  igeqi: 'ilesi',
  ilesi: 'igeqi',
  ugtri: 'uleqi',
  uleqi: 'ugtri',
  ugeqi: 'ulesi',
  ulesi: 'ugeqi',
  ieqli: 'ineqi',
  ineqi: 'ieqli',
  ueqli: 'uneqi',
  uneqi: 'ueqli',
};

/** The comparison that gives the other answer, when it is given the sources in reverse order. */
export function inverseComparison(opcode: Opcode): Opcode | undefined {
  const name = comparisonInverses[opcode.name];
  return name === undefined ? undefined : opcodeNamed(name);
}
