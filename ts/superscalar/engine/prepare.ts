// An instruction's effects as functions, for the reference engine.

import { type Evaluate, Evaluator, type Inputs } from '../../engine/reference/evaluator.js';
import { inPlaceFunctions } from '../../micro/in-place.js';
import type { Effects } from '../isa/operation.js';

export interface Prepared {
  readonly isTaken: Evaluate;
  readonly target: Evaluate;
  readonly address: Evaluate;
  readonly stored: readonly Evaluate[] | undefined;
  /** Makes the calls and the writes. */
  readonly change: () => void;
}

export function prepare(effects: Effects, inputs: Inputs): Prepared {
  const { jump, condition = 1, access, calls = [], writes = [] } = effects;
  const { cells } = inputs;
  const evaluator = new Evaluator(inputs);
  const functions = calls.map(({ name, result, sources: [a, b = a, c = a] }) => {
    const compute = inPlaceFunctions.get(name)!;
    return () => compute(cells, result, a, b, c);
  });
  const values = writes.map(([, value]) => evaluator.compile(value));
  const results = new Int32Array(writes.length);
  return {
    isTaken: evaluator.compile(jump === undefined ? 0 : condition),
    target: evaluator.compile(jump ?? 0),
    address: evaluator.compile(access?.address ?? 0),
    stored: access?.stored?.map((value) => evaluator.compile(value)),
    change() {
      for (const call of functions) call();
      for (let index = 0; index < values.length; index++) results[index] = values[index]();
      for (let index = 0; index < values.length; index++) cells[writes[index][0]] = results[index];
    },
  };
}
