// A design is one hardware unit with a user's operations. Its meanings are run once, on symbols,
// and what they build is kept as data, which machines, images and checkpoints can carry.

import { wordsIn, type Width } from '../../isa/operation.js';
import { SLOT_COUNT } from '../../isa/state.js';
import { cell, type Expression, type Value } from '../../micro/expression.js';
import { microFunctions, type MicroName } from '../../micro/operations.js';
import { suggestion } from '../../text.js';

const LETTERS = ['a', 'b', 'c', 'd'] as const;
const SOURCE_WORDS = [...LETTERS, ...LETTERS.map((letter) => `${letter}High` as const)];
export const FIRST_STATE_INPUT = SOURCE_WORDS.length;

export interface OwnOperation {
  /** How many words it takes, or the bits of each operand, such as `[64, 32]`. */
  readonly sources: number | readonly Width[];
  readonly results: number | readonly Width[];
  /** The issue slots that have the unit; by default 1. For a pair of slots, the first. */
  readonly slots?: readonly number[];
  /** More than two sources, or two results, take a pair of slots in any case. */
  readonly twoSlots?: boolean;
  readonly latency: number;
  readonly recovery?: number;
  /** Gives the results' words, a low one before its high one. It may assign to `state`. */
  readonly meaning: (
    sources: Readonly<Record<(typeof SOURCE_WORDS)[number], Value>>,
    state: Record<string, Value>,
  ) => Value | readonly Value[] | void;
}

export interface Design {
  /** The names of the words that it keeps between operations. They start at 0. */
  readonly state?: readonly string[];
  /** What it takes of a reconfigurable unit: logic cells, and RAMs of 256 × 16 bits. */
  readonly cells?: number;
  readonly rams?: number;
  readonly operations: Readonly<Record<string, OwnOperation>>;
}

/** Operands are the indices of earlier nodes. Inputs are the source words, and then the state. */
export type GraphNode =
  | readonly ['constant', number]
  | readonly ['input', number]
  | readonly ['lookup', table: number, index: number]
  | readonly [MicroName, number, number, number];

export interface OperationData extends Required<Omit<OwnOperation, 'meaning'>> {
  readonly name: string;
  readonly sources: readonly Width[];
  readonly results: readonly Width[];
  readonly nodes: readonly GraphNode[];
  readonly outputs: readonly number[];
  readonly updates: readonly (readonly [word: number, node: number])[];
}

export interface DesignData extends Required<Omit<Design, 'operations'>> {
  readonly tables: readonly (readonly number[])[];
  readonly operations: readonly OperationData[];
}

/** The engines have room for so much in one block, and for such latencies in flight. */
const MOST_NODES = 4096;
const LONGEST_LATENCY = 64;

const isWhole = (value: unknown, least: number, greatest: number) =>
  Number.isInteger(value) && (value as number) >= least && (value as number) <= greatest;
const isWord = (value: unknown) => isWhole(value, -(2 ** 31), 2 ** 32 - 1);
const isList = (value: unknown): boolean => Array.isArray(value);
const shown = (value: unknown) => (isList(value) ? `[${String(value)}]` : String(value));

function demand(holds: boolean, problem: string): void {
  if (!holds) throw new Error(problem);
}

function checkFields(what: string, object: object, known: readonly string[]): void {
  demand(typeof object === 'object' && object !== null, `${what} must be an object`);
  for (const field of Object.keys(object)) {
    const advice = suggestion(field, known) || ` The fields are ${known.join(', ')}.`;
    demand(known.includes(field), `${what} has the unknown field ${field}.${advice}`);
  }
}

function checkShape(operation: Omit<OperationData, 'nodes' | 'outputs' | 'updates'>): void {
  const { name, slots, latency, recovery, twoSlots } = operation;
  demand(/^[a-z]\w*$/.test(name) && !/[A-Z]|^r\d+$/.test(name), 'a name is a lower-case C name');
  for (const [field, most] of Object.entries({ sources: 4, results: 2 })) {
    const widths = operation[field as 'sources' | 'results'];
    demand(
      isList(widths) && widths.length <= most && widths.every((bits) => [32, 64].includes(bits)),
      `${field} must be 0 to ${most}, or a list of so many widths of 32 or 64`,
    );
    demand(twoSlots || widths.length <= most / 2, `one slot cannot hold ${widths.length} ${field}`);
  }
  const last = SLOT_COUNT - +twoSlots;
  demand(
    isList(slots) && slots.length > 0 && slots.every((slot) => isWhole(slot, 1, last)),
    `slots must be a list of ${twoSlots ? 'first ' : ''}slots from 1 to ${last}, not ${shown(slots)}`,
  );
  for (const [field, cycles] of Object.entries({ latency, recovery })) {
    const problem = `${field} must be from 1 to ${LONGEST_LATENCY}, not ${shown(cycles)}`;
    demand(isWhole(cycles, 1, LONGEST_LATENCY), problem);
  }
}

function checkGraph(operation: OperationData, { state, tables }: DesignData): void {
  const { nodes, outputs, updates, sources, results } = operation;
  demand(nodes.length <= MOST_NODES, `its meaning has over ${MOST_NODES} steps`);
  nodes.forEach(([kind, ...operands], index) => {
    const [first] = operands;
    if (kind === 'constant') return demand(isWord(first), `${first} is not a 32-bit word`);
    if (kind === 'input') {
      const width = sources[first % LETTERS.length] ?? 0;
      const exists =
        first < FIRST_STATE_INPUT
          ? width > (first < LETTERS.length ? 0 : 32)
          : isWhole(first - FIRST_STATE_INPUT, 0, state.length - 1);
      return demand(exists, `its meaning reads ${SOURCE_WORDS[first]}, which its sources lack`);
    }
    const isLookup = kind === 'lookup';
    const isKnown = isLookup ? first in tables : Object.hasOwn(microFunctions, kind);
    demand(isKnown, `there is no micro-operation ${kind}`);
    const inputs = operands.slice(+isLookup);
    const isOrdered = inputs.every((input) => isWhole(input, 0, index - 1));
    demand(isOrdered && inputs.length === (isLookup ? 1 : 3), 'its graph is damaged');
  });
  const words = wordsIn(results);
  demand(
    outputs.length === words,
    `its results have ${words} words, but it gives ${outputs.length}`,
  );
  demand(words + updates.length > 0, 'it has no result and changes no state');
  const isSound = updates.every(([word, node]) => word in state && node in nodes);
  demand(isSound && outputs.every((node) => node in nodes), 'its graph is damaged');
}

function within<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new Error(`${name}: ${(error as Error).message}`, { cause: error });
  }
}

/** Throws the reason if the engines could not run the design. */
export function checkDesign(design: DesignData): DesignData {
  const { cells, rams, tables, operations } = design;
  demand(isWhole(cells, 0, 1e6) && isWhole(rams, 0, 1e6), 'cells and rams must be whole numbers');
  demand(operations.length > 0, 'it has no operations');
  for (const { length } of tables) {
    const problem = `a table's length must be a power of two, not ${length}`;
    demand(length > 0 && (length & (length - 1)) === 0, problem);
  }
  demand(tables.flat().every(isWord), "a table's entries must be 32-bit words");
  for (const operation of operations) {
    within(operation.name, () => {
      checkShape(operation);
      checkGraph(operation, design);
    });
  }
  return design;
}

/** JavaScript's operators would turn a symbol into nonsense, so that is made an error. */
function watched(run: () => unknown): unknown {
  const valueOf = Object.getOwnPropertyDescriptor(Object.prototype, 'valueOf')!;
  Object.defineProperty(Object.prototype, 'valueOf', {
    ...valueOf,
    value(this: object) {
      demand(
        !('kind' in this),
        'a value is not a number yet. Write add(a, b) for a + b, and so on',
      );
      return this;
    },
  });
  try {
    return run();
  } finally {
    Object.defineProperty(Object.prototype, 'valueOf', valueOf);
  }
}

function graphOf({ meaning }: OwnOperation, names: readonly string[], tables: unknown[]) {
  demand(typeof meaning === 'function', 'meaning must be a function');
  const symbols = (keys: readonly string[], first: number) =>
    Object.fromEntries(keys.map((key, index) => [key, cell(first + index) as Value]));
  const before = symbols(names, FIRST_STATE_INPUT);
  const state = { ...before };
  const given = watched(() => meaning(symbols(SOURCE_WORDS, 0) as never, state)) ?? [];
  checkFields('the state', state, names);

  const nodes: GraphNode[] = [];
  const numbers = new Map<unknown, number>();
  const describe = (value: Value): GraphNode => {
    if (typeof value === 'number') return ['constant', value];
    const kind = (value as Expression | undefined)?.kind;
    demand(kind !== undefined, `its meaning uses ${shown(value)} as a value`);
    if (value.kind === 'cell') return ['input', value.index];
    if (value.kind === 'apply') return [value.name, add(value.a), add(value.b), add(value.c)];
    const { table, index } = value as Expression & { kind: 'lookup' };
    if (!tables.includes(table)) tables.push(table);
    return ['lookup', tables.indexOf(table), add(index)];
  };
  const add = (value: Value): number => {
    if (numbers.has(value)) return numbers.get(value)!;
    // Equal steps become one, so that a meaning need not take care to share them.
    const node = describe(value);
    const key = node.join();
    if (!numbers.has(key)) numbers.set(key, nodes.push(node) - 1);
    numbers.set(value, numbers.get(key)!);
    return numbers.get(key)!;
  };
  const outputs = ([given].flat() as Value[]).map(add);
  const updates = names.flatMap((name, word) =>
    state[name] === before[name] ? [] : [[word, add(state[name])] as const],
  );
  return { nodes, outputs, updates };
}

const widthsOf = (operands: OwnOperation['sources']) =>
  isWhole(operands, 0, 4) ? new Array<Width>(operands as number).fill(32) : (operands as Width[]);

export function designData(design: Design): DesignData {
  checkFields('the default export', design, ['operations', 'state', 'cells', 'rams']);
  const { state = [], cells = 0, rams = 0 } = design;
  demand(isList(state) && new Set(state).size === state.length, 'state must be a list of names');
  const tables: number[][] = [];
  const fields = ['sources', 'results', 'slots', 'twoSlots', 'latency', 'recovery', 'meaning'];
  const operations = Object.entries(design.operations ?? {}).map(([name, operation]) =>
    within(name, () => {
      checkFields('it', operation, fields);
      const [sources, results] = [operation.sources, operation.results].map(widthsOf);
      const { slots = [1], latency, recovery = 1 } = operation;
      const twoSlots = operation.twoSlots ?? (sources?.length > 2 || results?.length > 1);
      const shape = { name, sources, results, slots, twoSlots, latency, recovery };
      checkShape(shape);
      return { ...shape, ...graphOf(operation, state, tables) };
    }),
  );
  return checkDesign({ state, cells, rams, tables: tables.map((table) => [...table]), operations });
}
