// A step as the words that native/superscalar/core.cc reads.

import type { Value } from '../../micro/expression.js';
import { Cell } from '../isa/state.js';
import type { Effects } from '../isa/operation.js';
import { cellsIn, type Step } from './program.js';
import { NO_RESULT } from './state.js';

const Access = { none: 0, load: 1, store: 2 } as const;
const MOST_SOURCES = 3;
const MOST_RESULTS = 2;

type Operand = { readonly cell: number } | { readonly constant: number };

/** Each action is a function's number, its result's cell, which operands are constant, and those. */
class Actions {
  readonly words: number[] = [];
  count = 0;
  private readonly places = new Map<Value, Operand>();
  private nextTemporary: number = Cell.temporaries;

  constructor(private readonly numbers: ReadonlyMap<string, number>) {}

  add(name: string, result: number, operands: readonly Operand[]): void {
    const all = [0, 1, 2].map((index) => operands.at(index) ?? operands[0]);
    const constants = all.reduce((mask, each, index) => mask | (+('constant' in each) << index), 0);
    const values = all.map((each) => ('constant' in each ? each.constant : each.cell));
    this.words.push(this.numbers.get(name)!, result, constants, ...values);
    this.count++;
  }

  compute(result: number, value: Value): void {
    if (typeof value === 'number' || value.kind !== 'apply') {
      return this.add('move', result, [this.operand(value)]);
    }
    const operands = [value.a, value.b, value.c].map((each) => this.operand(each));
    this.add(value.name, result, operands);
  }

  /** A value that an earlier write would spoil waits in a temporary. */
  write(writes: NonNullable<Effects['writes']>): void {
    const waiting = writes.map(([, value], index) => {
      const isSpoilt = writes.slice(0, index).some(([cell]) => cellsIn(value).includes(cell));
      return isSpoilt ? this.inTemporary(value) : undefined;
    });
    writes.forEach(([cell, value], index) => {
      if (waiting[index]) this.add('move', cell, [waiting[index]]);
      else this.compute(cell, value);
    });
  }

  private operand(value: Value): Operand {
    if (typeof value === 'number') return { constant: value };
    if (value.kind === 'cell') return { cell: value.index };
    if (!this.places.has(value)) this.places.set(value, this.inTemporary(value));
    return this.places.get(value)!;
  }

  private inTemporary(value: Value): Operand {
    const cell = this.nextTemporary++;
    this.compute(cell, value);
    return { cell };
  }
}

function padded(registers: readonly number[], length: number, filler: number): number[] {
  if (registers.length > length) throw new Error('an instruction has too many registers');
  return Array.from({ length }, (_, index) => registers.at(index) ?? filler);
}

/** `numbers` has the addon's number for each micro-operation. */
export function lower(step: Step, effects: Effects, numbers: ReadonlyMap<string, number>) {
  const { jump, condition = 1, access, calls = [], writes = [] } = effects;
  const actions = new Actions(numbers);
  if (access) actions.compute(Cell.address, access.address);
  if (jump !== undefined) actions.compute(Cell.target, jump);
  if (jump !== undefined) actions.compute(Cell.taken, condition);
  // Those so far change nothing, so the addon can still leave the instruction to TypeScript.
  const harmless = actions.count;
  access?.stored?.forEach((value, index) => actions.compute(Cell.stored + index, value));
  for (const { name, result, sources } of calls) {
    const operands = sources.map((cell) => ({ cell }));
    actions.add(name, result, operands);
  }
  actions.write(writes);

  const kind = access?.stored ? Access.store : access ? Access.load : Access.none;
  const read = access ? [step.sources.at(0) ?? 0, ...step.data] : step.sources;
  return Int32Array.of(
    ...[step.flow, step.unit, step.resource, step.latency, step.recovery],
    ...[kind, access?.size ?? 0, harmless],
    ...padded(read, MOST_SOURCES, 0),
    ...padded(step.results, MOST_RESULTS, NO_RESULT),
    ...actions.words,
  );
}
