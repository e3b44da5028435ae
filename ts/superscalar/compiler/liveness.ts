// Finds where each register holds a value. Line n reads at point 2n, and writes at 2n + 1.

import type { Block } from '../../compiler/ir/ir.js';
import { FIRST_VIRTUAL, type Line, type Selected, slotsOf } from './lines.js';

/** Ascending points: the start of a range, the end that it does not include, and so on. */
export type Lifetime = number[];

function registersOf(line: Line): { reads: number[]; writes: number[] } {
  const [reads, writes] = [[...(line.reads ?? [])], [...(line.writes ?? [])]];
  for (const { register, use } of slotsOf(line)) {
    if (use !== 'written') reads.push(register);
    if (use !== 'read') writes.push(register);
  }
  return { reads, writes };
}

/** By block, the virtual registers that are live at its end. A real one never outlives its block. */
function findLiveOut({ routine: { blocks }, lines, files }: Selected): number[][] {
  const readers = files.map((): Block[] => []);
  const writers = files.map((): Block[] => []);
  for (const block of blocks) {
    for (const line of lines[block.index]) {
      const { reads, writes } = registersOf(line);
      for (const register of reads) {
        if (writers[register].at(-1) !== block) readers[register].push(block);
      }
      for (const register of writes) writers[register].push(block);
    }
  }

  const liveOut = blocks.map((): number[] => []);
  // Each holds the last register of which it was true.
  const [entered, writes] = [new Int32Array(blocks.length), new Int32Array(blocks.length)];
  for (let register = FIRST_VIRTUAL; register < files.length; register++) {
    for (const { index } of writers[register]) writes[index] = register;
    const pending = readers[register];
    for (let block; (block = pending.pop());) {
      if (entered[block.index] === register) continue;
      entered[block.index] = register;
      for (const before of block.predecessors) {
        if (liveOut[before.index].at(-1) !== register) liveOut[before.index].push(register);
        if (writes[before.index] !== register) pending.push(before);
      }
    }
  }
  return liveOut;
}

export function findLifetimes(code: Selected): { lifetimes: Lifetime[]; points: number } {
  const { lines, files } = code;
  const liveOut = findLiveOut(code);
  const points = 2 * lines.reduce((sum, { length }) => sum + length, 0);
  // They are built backwards.
  const lifetimes = files.map((): Lifetime => []);
  const addRange = (register: number, start: number, end: number) => {
    const lifetime = lifetimes[register];
    if (end >= (lifetime.at(-1) ?? Infinity)) lifetime[lifetime.length - 1] = start;
    else if (start < end) lifetime.push(end, start);
  };
  let point = points;
  for (let index = lines.length - 1; index >= 0; index--) {
    const ends = new Map(liveOut[index].map((register) => [register, point]));
    for (const line of lines[index].toReversed()) {
      point -= 2;
      const { reads, writes } = registersOf(line);
      for (const register of writes) {
        addRange(register, point + 1, ends.get(register) ?? point + 2);
        ends.delete(register);
      }
      for (const register of reads) if (!ends.has(register)) ends.set(register, point + 1);
    }
    for (const [register, end] of ends) addRange(register, point, end);
  }
  return { lifetimes: lifetimes.map((lifetime) => lifetime.reverse()), points };
}

/** Both lifetimes as one, unless they overlap. */
export function joined(first: Lifetime, second: Lifetime): Lifetime | undefined {
  const both: Lifetime = [];
  for (let [i, j] = [0, 0]; i < first.length || j < second.length;) {
    const takesFirst = j >= second.length || first[i] < second[j];
    const [from, at] = takesFirst ? [first, (i += 2)] : [second, (j += 2)];
    const last = both.at(-1) ?? -1;
    if (from[at - 2] < last) return undefined;
    if (from[at - 2] === last) both[both.length - 1] = from[at - 1];
    else both.push(from[at - 2], from[at - 1]);
  }
  return both;
}
