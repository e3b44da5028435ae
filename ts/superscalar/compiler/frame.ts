// A routine's part of the machine stack. Upwards from sp: what selection used, spills, and the
// registers that are kept for the caller.

import { roundUp } from '../../asm/memory-map.js';
import { code, type CodeItem, highPart, isShort, loadWord, lowPart } from '../asm/object.js';
import { Register } from '../isa/state.js';
import type { Assignment } from './allocate.js';
import { calleeSaved, callerSaved, type File, FIRST_FLOAT, FIRST_VIRTUAL } from './lines.js';
import { type Selected, slotsOf } from './lines.js';

const ALIGNMENT = 16;
const SP = Register.stackPointer;

export function stackAccess(name: string, real: number, offset: number): CodeItem[] {
  const { scratch } = Register;
  if (isShort(offset)) return [code(name, real % FIRST_FLOAT, offset, SP)];
  return [
    code('lui', scratch, highPart(offset)),
    code('add', scratch, scratch, SP),
    code(name, real % FIRST_FLOAT, lowPart(offset), scratch),
  ];
}

function moveStack(bytes: number): CodeItem[] {
  if (isShort(bytes)) return bytes === 0 ? [] : [code('addi', SP, SP, bytes)];
  return [...loadWord(Register.scratch, bytes), code('add', SP, SP, Register.scratch)];
}

export class Frame {
  readonly size: number;
  private readonly offsets = new Map<number, number>();

  /** `kept` are real registers to save, and `spilled` virtual ones. */
  constructor(
    private readonly kept: readonly number[],
    spilled: readonly number[] = [],
    fileOf: (register: number) => File = (real) => (real < FIRST_FLOAT ? 'x' : 'f'),
    usedBytes = 0,
  ) {
    let next = usedBytes;
    for (const register of [...spilled, ...kept]) {
      const bytes = fileOf(register) === 'f' ? 8 : 4;
      this.offsets.set(register, (next = roundUp(next, bytes)));
      next += bytes;
    }
    this.size = roundUp(next, ALIGNMENT);
  }

  /** Both take a real register, and the register whose place is meant. */
  load(real: number, owner = real): CodeItem[] {
    return stackAccess(real < FIRST_FLOAT ? 'lw' : 'fld', real, this.offsets.get(owner)!);
  }

  store(real: number, owner = real): CodeItem[] {
    return stackAccess(real < FIRST_FLOAT ? 'sw' : 'fsd', real, this.offsets.get(owner)!);
  }

  enter(): CodeItem[] {
    return [...moveStack(-this.size), ...this.kept.flatMap((real) => this.store(real))];
  }

  leave(): CodeItem[] {
    return [...this.kept.flatMap((real) => this.load(real)), ...moveStack(this.size)];
  }
}

/** The frame, and the registers that a call of the routine may change. */
export function planFrame(selected: Selected, assignment: Assignment): [Frame, number[]] {
  const { lines, files, constants, usedBytes } = selected;
  const changed = new Set<number>();
  for (const line of lines.flat()) {
    for (const real of line.writes ?? []) changed.add(real);
    for (const { register, use } of slotsOf(line)) {
      if (use !== 'read') changed.add(assignment(register));
    }
  }
  const kept = [Register.link, ...calleeSaved].filter((real) => changed.has(real));
  const spilled = [...changed].filter((each) => each >= FIRST_VIRTUAL && !constants.has(each));
  const frame = new Frame(kept, spilled, (register) => files[register], usedBytes);
  return [frame, callerSaved.filter((real) => changed.has(real))];
}
