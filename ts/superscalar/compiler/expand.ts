// A line as real instructions, with the loads and stores of its spilled registers.

import type { SymbolReference } from '../../asm/object.js';
import { type Argument, code, type CodeItem, type Item, label } from '../asm/object.js';
import { loadWord, partOf } from '../asm/object.js';
import { Register } from '../isa/state.js';
import type { Assignment } from './allocate.js';
import { type Frame, stackAccess } from './frame.js';
import { FIRST_FLOAT, FIRST_VIRTUAL, INCOMING, isSlot, type Line, scratch } from './lines.js';
import { type Selected, slotsOf } from './lines.js';

const CONSTANT_LOADS = ['word', 'single', 'double'];
const STACK_ACCESSES = ['lw', 'sw', 'fld', 'fsd'];

function move(to: number, from: number): CodeItem[] {
  if (to === from) return [];
  const [d, a] = [to % FIRST_FLOAT, from % FIRST_FLOAT];
  if (to < FIRST_FLOAT) return [from < FIRST_FLOAT ? code('addi', d, a, 0) : code('fmv.x.w', d, a)];
  return [from < FIRST_FLOAT ? code('fmv.w.x', d, a) : code('fsgnj.d', d, a, a)];
}

function loadConstant({ name, operands }: Line, real: number): CodeItem[] {
  const [constant, spare] = [operands[1] as Argument, Register.scratch];
  if (name === 'word') return loadWord(real, constant);
  if (name === 'single') {
    if (constant === 0) return move(real, Register.zero);
    return [...loadWord(spare, constant), ...move(real, spare)];
  }
  return [
    code('lui', spare, partOf(constant, 'high')),
    code('fld', real % FIRST_FLOAT, partOf(constant, 'low'), spare),
  ];
}

export class Expander {
  constructor(
    private readonly selected: Selected,
    private readonly assignment: Assignment,
    private readonly frame: Frame,
  ) {}

  /** `name` replaces the line's own, and `more` follow its operands. */
  expand(line: Line, name = line.name, ...more: Argument[]): Item[] {
    const { position } = line;
    const items = this.itemsOf({ ...line, name, operands: [...line.operands, ...more] });
    return items.map((item) => ({ ...item, position }));
  }

  private itemsOf(line: Line): Item[] {
    const { assignment, frame, selected } = this;
    const { name, operands } = line;
    if (name === 'label') return [label((operands[0] as SymbolReference).symbol)];
    if (name === 'hostcall')
      return [{ kind: name, service: (operands[0] as SymbolReference).symbol }];
    if (name === 'return') return [...frame.leave(), code('jalr', Register.zero, 0, Register.link)];

    const slots = slotsOf(line).map(({ register, use }) => ({
      register: assignment(register),
      use,
    }));
    const [first, second] = slots.map(({ register }) => register);
    // A constant without a register is loaded where it is used.
    if (CONSTANT_LOADS.includes(name) && selected.constants.has(first)) return [];
    if (name === 'move' && selected.files[first] === selected.files[second]) {
      if (first === second) return [];
      if (first < FIRST_VIRTUAL && second >= FIRST_VIRTUAL) return this.fetch(first, second);
      if (first >= FIRST_VIRTUAL && second < FIRST_VIRTUAL) return frame.store(second, first);
    }

    const [before, after]: Item[][] = [[], []];
    const free = { x: [...scratch.x], f: [...scratch.f] };
    const isWhollySet = name === 'move' || CONSTANT_LOADS.includes(name);
    const reals = slots.map(({ register, use }) => {
      if (register < FIRST_VIRTUAL) return register;
      const file = selected.files[register];
      const isRead = use === 'read' || (use === 'changed' && !isWhollySet);
      const real = isRead ? free[file].shift()! : scratch[file][0];
      if (isRead) before.push(...this.fetch(real, register));
      if (use !== 'read') after.push(...frame.store(real, register));
      return real;
    });
    return [...before, ...this.instructions(line, reals), ...after];
  }

  private fetch(real: number, spilled: number): CodeItem[] {
    const constant = this.selected.constants.get(spilled);
    return constant ? loadConstant(constant, real) : this.frame.load(real, spilled);
  }

  /** `reals` has the register of each slot. */
  private instructions(line: Line, reals: number[]): CodeItem[] {
    const { name, operands } = line;
    if (name === 'move') return move(reals[0], reals[1]);
    if (CONSTANT_LOADS.includes(name)) return loadConstant(line, reals[0]);
    if (STACK_ACCESSES.includes(name) && operands[2] === Register.stackPointer) {
      const place = operands[1] as Argument;
      const isIncoming = typeof place === 'object' && place.symbol === INCOMING;
      return stackAccess(
        name,
        reals[0],
        isIncoming ? this.frame.size + place.addend : Number(place),
      );
    }
    const values = operands.map((each) => (isSlot(each) ? reals.shift()! % FIRST_FLOAT : each));
    return [code(name, ...values)];
  }
}
