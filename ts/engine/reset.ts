import type { Image } from '../image/image.js';
import { UNCOMPRESSED } from '../isa/encoding.js';
import { unitClasses } from '../isa/operation.js';
import { Pcsw, Register, SpecialCell } from '../isa/state.js';
import type { AnyMachine } from '../machine/family.js';
import type { Machine } from '../machine/machine.js';
import { stateCellsOf } from '../machine/own/operations.js';
import type { CoreState } from './snapshot.js';

/** The room that a caller leaves for the four register arguments. */
const ARGUMENT_AREA = 16;

export function initialMemory(image: Image, machine: Pick<AnyMachine, 'memory'>): Uint8Array {
  const memory = new Uint8Array(machine.memory.size);
  for (const { address, bytes } of [image.text, ...image.data]) memory.set(bytes, address);
  return memory;
}

export function initialCore(image: Image, machine: Machine): CoreState {
  const cells = new Int32Array(stateCellsOf(machine));
  cells[Register.one] = 1;
  cells[Register.stackPointer] = image.stack.end - ARGUMENT_AREA;
  cells[SpecialCell.pcsw] = Pcsw.countStalls | (image.bigEndian ? 0 : Pcsw.littleEndian);
  return {
    pc: image.entry,
    format: UNCOMPRESSED,
    chunkStall: false,
    uncountedStalls: 0,
    cells,
    writes: [],
    jumps: [],
    units: new Float64Array(unitClasses.length),
  };
}
