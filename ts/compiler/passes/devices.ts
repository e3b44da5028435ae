// Finds the accesses to device registers, which must all happen, and in order. WebAssembly has no
// `volatile`, so they are known by an address that is computed from a constant in their range.

import { MMIO_BASE, MMIO_SIZE } from '../../isa/mmio.js';
import { addressOf, type Routine, type Value } from '../ir/ir.js';

const CARRIERS = new Set(['copy', 'select', 'restrict', 'iadd', 'isub', 'bitor']);

const isDevice = (address: number) => (address - MMIO_BASE) >>> 0 < MMIO_SIZE;

function findDevicePointers(routine: Routine): Set<Value> {
  const pointers = new Set<Value>();
  routine.constants.forEach((constant, value) => {
    if (typeof constant === 'number' && isDevice(constant)) pointers.add(value);
  });
  for (let known = 0; known < pointers.size;) {
    known = pointers.size;
    for (const { ops, end } of routine.blocks) {
      for (const { opcode, sources, results } of ops) {
        const carries = CARRIERS.has(opcode.name) && sources.some((value) => pointers.has(value));
        if (carries) pointers.add(results[0]);
      }
      for (const { target, values } of end.edges) {
        values.forEach((value, index) => {
          if (pointers.has(value)) pointers.add(target.parameters[index]);
        });
      }
    }
  }
  return pointers;
}

export function orderDeviceAccesses(routine: Routine): void {
  const pointers = findDevicePointers(routine);
  for (const block of routine.blocks) {
    for (const op of block.ops) {
      if (op.opcode.size !== 4) continue;
      if (isDevice(op.modifier) || pointers.has(addressOf(op))) op.effect = 'ordered';
    }
  }
}
