// Chooses the register file of each value. The intermediate form has no types, so a loaded word or
// a block's parameter goes where most of its neighbours are.

import type { Op, Routine, Value } from '../../compiler/ir/ir.js';
import { resultOf } from '../isa/intrinsics.js';
import type { File } from './lines.js';
import { formOf, sourcesOf } from './opcodes.js';

/** Even code that is thought never to run needs its doubles in the right file. */
const LEAST_VOTE = 1e-9;

/** Nothing, where either will do. */
function resultFile({ opcode }: Op): File | undefined {
  const form = formOf(opcode);
  if (form) return resultOf(form)?.kind === 'f' ? 'f' : 'x';
  if (opcode.name === 'ld32d' || opcode.name === 'select') return undefined;
  return opcode.name === 'ld64d' || opcode.name === 'wide_join' ? 'f' : 'x';
}

function sourceFile({ opcode }: Op, index: number): File | undefined {
  const form = formOf(opcode);
  if (form) return sourcesOf(form)[index].kind === 'f' ? 'f' : 'x';
  if (opcode.name === 'select') return index === 0 ? 'x' : undefined;
  if (index > 0) return 'x';
  if (opcode.name === 'h_st32d') return undefined;
  return ['h_st64d', 'low', 'wide_high'].includes(opcode.name) ? 'f' : 'x';
}

export function chooseFiles(routine: Routine): (value: Value) => File {
  const fixed = new Map<Value, File>(routine.entry.parameters.map((value) => [value, 'x']));
  for (const { ops } of routine.blocks) {
    for (const op of ops) {
      const file = resultFile(op);
      if (file) for (const result of op.results) fixed.set(result, file);
    }
  }

  // Values that flow into one another form a group. Its votes are for the floating-point file.
  const parents = Int32Array.from({ length: routine.valueCount }, (_, value) => value);
  const votes = new Float64Array(routine.valueCount);
  const groupOf = (value: Value): Value => {
    while (parents[value] !== value) value = parents[value] = parents[parents[value]];
    return value;
  };
  for (const { ops, end, frequency } of routine.blocks) {
    const vote = (value: Value, file: File | undefined) => {
      if (file) votes[groupOf(value)] += (file === 'f' ? 1 : -1) * Math.max(frequency, LEAST_VOTE);
    };
    const flow = (from: Value, to: Value) => {
      if (fixed.has(from) || routine.isConstant(from)) return vote(to, fixed.get(from));
      const [first, second] = [groupOf(from), groupOf(to)];
      if (first !== second) votes[(parents[first] = second)] += votes[first];
    };
    for (const op of ops) {
      op.sources.forEach((source, index) => vote(source, sourceFile(op, index)));
      if (op.opcode.name !== 'select') continue;
      for (const source of op.sources.slice(1)) flow(source, op.results[0]);
    }
    for (const source of end.sources) vote(source, 'x');
    for (const { target, values } of end.edges) {
      values.forEach((value, index) => flow(value, target.parameters[index]));
    }
  }
  return (value) => fixed.get(value) ?? (votes[groupOf(value)] > 0 ? 'f' : 'x');
}
