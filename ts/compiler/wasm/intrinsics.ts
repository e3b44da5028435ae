// Calls to imports of the module "tm", which are single operations.

import {
  fitsModifier,
  isAvailable,
  widthsOf,
  wordsIn,
  type Operation,
} from '../../isa/operation.js';
import { operationsByName } from '../../isa/operations.js';
import { findOperation } from '../../machine/own/operations.js';
import { suggestion } from '../../text.js';
import { ZERO } from '../ir/ir.js';
import { Pseudo, opcodeOf } from '../ir/opcodes.js';
import type { Emitter, Words } from './emitter.js';
import { countWords, signatureText, type Signature } from './module.js';
import { ModuleProblem } from './reader.js';

export const INTRINSIC_MODULE = 'tm';

function usableOperation({ program }: Emitter, name: string): Operation | string {
  const operation = findOperation(program.core, name);
  if (operation?.own) return operation;
  if (!operation) return `is not an operation.${suggestion(name, [...operationsByName.keys()])}`;
  if (name === 'hostcall' || name.includes('jmp')) return 'can be used only in assembly';
  if (!isAvailable(operation, program.core.isa)) {
    return `needs the ${operation.since} instruction set, and this core has ${program.core.isa}`;
  }
  return program.canRun(name) ? operation : `needs a ${operation.unit} unit, which this core lacks`;
}

export function callIntrinsic(
  emitter: Emitter,
  name: string,
  signature: Signature,
  values: Words,
  offset: number,
): Words {
  const problem = (text: string) => new ModuleProblem(`the intrinsic ${name} ${text}`, offset);
  const expect = (argumentCount: number, resultCount: number) => {
    if (values.length === argumentCount && countWords(signature.results) === resultCount) return;
    const shape = `takes ${argumentCount} words and gives ${resultCount}`;
    throw problem(`${shape}, but is declared as ${signatureText(signature)}`);
  };
  const modifier = (): number => {
    const known = emitter.routine.numberOf(values[0]);
    if (known === undefined) throw problem('needs a constant as its first argument');
    return known;
  };

  if (name === 'restrict') {
    expect(1, 1);
    return emitter.emit(Pseudo.restrict, values, 1).results;
  }
  if (name === 'second') {
    expect(0, 2);
    if (emitter.secondResult?.block !== emitter.block) throw problem('must follow an operation');
    return [...emitter.secondResult.words, ZERO].slice(0, 2);
  }
  if (name === 'atomic') {
    expect(0, 0);
    emitter.routine.interruptible = 'none';
    return [];
  }
  if (name === 'unroll') {
    expect(1, 0);
    return emitter.emit(Pseudo.unroll, [], 0, modifier()).results;
  }
  // The hyphen keeps this apart from any operation of a user's own.
  if (name === 'branch-chance') {
    expect(1, 0);
    if (modifier() < 1 || modifier() > 99) throw problem(`takes 1 to 99, not ${modifier()}`);
    return emitter.emit(Pseudo.chance, [], 0, modifier()).results;
  }

  const foreign = emitter.program.dialect?.callIntrinsic(emitter, name, signature, values);
  if (typeof foreign === 'string') throw problem(foreign);
  if (foreign) return foreign;

  const operation = usableOperation(emitter, name);
  if (typeof operation === 'string') throw problem(operation);
  const { modifier: range, widths, own } = operation;
  const { sources, results } = widthsOf(operation);
  // The result of the call is the first, and `second` then gives the other.
  const returned = widths || own ? results.slice(0, 1) : results;
  expect(wordsIn(sources) + (range ? 1 : 0), wordsIn(returned));
  if (range && !fitsModifier(range, modifier())) {
    const step = range.scale > 1 ? ` in steps of ${range.scale}` : '';
    throw problem(`takes ${range.least} to ${range.greatest}${step}, not ${modifier()}`);
  }
  const rest = values.slice(range ? 1 : 0);
  const operands = sources.map((bits) =>
    bits === 64 ? emitter.join(rest.splice(0, 2)) : rest.shift()!,
  );
  const op = emitter.emit(opcodeOf(operation), operands, results.length, range ? modifier() : 0);
  const given = op.results.map((value, index) =>
    results[index] === 64 ? emitter.split(value) : [value],
  );
  if (given.length > returned.length)
    emitter.secondResult = { block: emitter.block, words: given.pop()! };
  return given.flat();
}
