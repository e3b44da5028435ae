// Gives each item its offset. A jump that cannot reach its label is made longer until it can.

import { roundUp } from '../../asm/memory-map.js';
import { Scopes } from '../../asm/scopes.js';
import { operandProblem } from '../isa/encoding.js';
import { operationNamed } from '../isa/operations.js';
import { INSTRUCTION_BYTES, Register } from '../isa/state.js';
import { code, type CodeItem, highPart, type Item, lowPart, oppositeBranch } from './object.js';
import type { RiscObject } from './object.js';

export interface Placed {
  readonly object: RiscObject;
  readonly item: Item;
  offset: number;
  words: number;
}

const isDirectJump = (item: Item): item is CodeItem =>
  item.kind === 'code' && item.operation.operands.at(-1)?.kind === 'relative';

function reaches(name: string, pc: number, target: number): boolean {
  return !operandProblem(operationNamed(name).operands.at(-1)!, target & ~1, pc);
}

/** The jump in at least this many words. The longest form may use tp. */
export function lengthened(item: CodeItem, pc: number, target: number, words: number): CodeItem[] {
  const { name } = item.operation;
  const [first, second] = item.values;
  if (words === 1 && reaches(name, pc, target)) {
    return [{ ...item, values: item.values.with(-1, target) }];
  }
  if (name === 'jal') {
    const base = first || Register.scratch;
    const distance = target - pc;
    return [code('auipc', base, highPart(distance)), code('jalr', first, lowPart(distance), base)];
  }
  const next = pc + INSTRUCTION_BYTES;
  const jump = lengthened(code('jal', Register.zero, 0), next, target, Math.max(1, words - 1));
  const past = next + jump.length * INSTRUCTION_BYTES;
  return [code(oppositeBranch(name), first, second, past), ...jump];
}

function setOffsets(placed: readonly Placed[]): number {
  let size = 0;
  for (const place of placed) {
    const { item } = place;
    if (item.kind === 'align') {
      place.words = (roundUp(size, item.bytes) - size) / INSTRUCTION_BYTES;
    }
    place.offset = size;
    size += place.words * INSTRUCTION_BYTES;
  }
  return size;
}

/** The jumps to labels of code, each with its label's place. */
function findJumps(objects: readonly RiscObject[], placed: readonly Placed[]) {
  // These scopes hold indices of `placed` in place of addresses, and one past the end for data.
  const scopes = new Scopes(objects);
  placed.forEach(({ object, item }, index) => {
    if (item.kind === 'label') scopes.define(object, item.name, index);
  });
  for (const object of objects) {
    const labels = object.data.flatMap(({ labels }) => labels);
    for (const { name } of labels) scopes.define(object, name, placed.length);
    scopes.publish(object);
  }
  return placed.flatMap((from) => {
    const { object, item } = from;
    if (!isDirectJump(item)) return [];
    const target = item.values.at(-1)!;
    if (typeof target === 'number' || target.symbol === '.') return [];
    const to = placed.at(scopes.resolve(object, { ...target, addend: 0 }, item.position));
    return to ? { from, item, to, addend: target.addend } : [];
  });
}

const LEAST_WORDS = { code: 1, word: 1, hostcall: 2, align: 0, label: 0, function: 0 };

export function placeCode(objects: readonly RiscObject[]): { placed: Placed[]; size: number } {
  const placed = objects.flatMap((object) =>
    object.items.map((item): Placed => ({
      object,
      item,
      offset: 0,
      words: LEAST_WORDS[item.kind],
    })),
  );
  const jumps = findJumps(objects, placed);
  for (;;) {
    const size = setOffsets(placed);
    let hasGrown = false;
    for (const { from, item, to, addend } of jumps) {
      const { length } = lengthened(item, from.offset, to.offset + addend, from.words);
      hasGrown ||= length > from.words;
      from.words = length;
    }
    if (!hasGrown) return { placed, size };
  }
}
