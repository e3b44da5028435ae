// Instruction selection: from a routine's blocks to lines, with the calling convention made explicit.

import { countUses, splitEdge } from '../../compiler/ir/edit.js';
import { estimateFrequencies } from '../../compiler/ir/frequency.js';
import { type Block, ONE, type Op, type Routine, type Value, ZERO } from '../../compiler/ir/ir.js';
import { addPreheaders } from '../../compiler/ir/loops.js';
import { Pseudo } from '../../compiler/ir/opcodes.js';
import { addressOf, type Argument, lowPart, oppositeBranch } from '../asm/object.js';
import { ARGUMENT_REGISTERS, Register } from '../isa/state.js';
import { branchFor, isComparison, selectArithmetic, selectForm } from './arithmetic.js';
import { argumentRegisters, callerSaved, INCOMING, type Line } from './lines.js';
import type { Selected, Slot } from './lines.js';
import { formOf } from './opcodes.js';
import { type DoublePool, read, Writer, written } from './writer.js';

export interface Surroundings {
  readonly pool: DoublePool;
  /** The symbol of the global that gp stands for. */
  readonly stackPointer: string | undefined;
  /** What each finished routine may change, by its symbol. */
  readonly clobbers: ReadonlyMap<string, readonly number[]>;
}

/** For the integer file, and then for the other. */
const accesses: Readonly<Partial<Record<string, readonly string[]>>> = {
  ild8d: ['lb'],
  uld8d: ['lbu'],
  ild16d: ['lh'],
  uld16d: ['lhu'],
  ld32d: ['lw', 'flw'],
  ld64d: ['', 'fld'],
  h_st8d: ['sb'],
  h_st16d: ['sh'],
  h_st32d: ['sw', 'fsw'],
  h_st64d: ['', 'fsd'],
};

const SP = Register.stackPointer;

export const tableSymbol = ({ symbol }: Routine, { index }: Block) => `${symbol}.table${index}`;

class Selector extends Writer {
  readonly traps: Line[] = [];
  usedBytes: number;
  /** Where a double is taken apart or put together. */
  private readonly transferOffset: number;
  private readonly uses: Int32Array;
  /** The register in which each block parameter arrives, so that no edge's moves can clash. */
  private readonly arrivals = new Map<Value, number>();
  private readonly farBases = new Map<string, Slot>();
  private labels = 0;

  constructor(
    routine: Routine,
    private readonly surroundings: Surroundings,
  ) {
    super(routine, surroundings.pool);
    this.uses = countUses(routine);
    let words = ARGUMENT_REGISTERS;
    for (const { ops, end, parameters } of routine.blocks) {
      // Branches compare for themselves.
      if (end.kind === 'branch') this.forgetCondition(end.sources[0]);
      for (const { opcode, sources, results, guard } of ops) {
        this.forgetCondition(opcode === Pseudo.select ? sources[0] : guard);
        if (opcode === Pseudo.call) words = Math.max(words, sources.length - 1, results.length);
      }
      for (const value of parameters)
        this.arrivals.set(value, this.newRegister(this.fileOf(value)));
    }
    this.usedBytes = this.transferOffset = 8 * Math.ceil((words - ARGUMENT_REGISTERS) / 2);
  }

  select(block: Block): void {
    this.block = block;
    this.farBases.clear();
    this.position = block.ops[0]?.position ?? block.end.position;
    if (block === this.routine.entry) this.receive(block.parameters, true);
    else {
      for (const value of block.parameters) {
        this.add('move', written(this.registerOf(value)), read(this.arrivals.get(value)!));
      }
    }
    for (const op of block.ops) {
      this.position = op.position ?? this.position;
      this.selectOp(op);
    }
    this.position = block.end.position ?? this.position;
    this.selectEnd(block);
  }

  private forgetCondition(value: Value): void {
    if (isComparison(this.definitions[value])) this.uses[value]--;
  }

  private selectOp(op: Op): void {
    const { opcode, sources, results, effect } = op;
    if (effect === 'pure' && (this.uses[results[0]] === 0 || this.isConstant(results[0]))) return;
    const form = formOf(opcode);
    if (form) return selectForm(this, op, form);
    if (opcode.name in accesses) return this.access(op);
    const result = () => written(this.registerOf(results[0]));
    switch (opcode.name) {
      case 'select':
        return this.choose(op);
      case 'call':
        return this.call(op);
      case 'hostcall':
        return this.callHost(op);
      case 'low':
        return this.add('move', result(), this.use(sources[0], 'f'));
      case 'wide_high':
        this.add('fsd', this.use(sources[0], 'f'), this.transfer(), SP);
        return this.add('lw', result(), this.transfer() + 4, SP);
      case 'wide_join':
        sources.forEach((word, part) =>
          this.add('sw', this.use(word), this.transfer() + 4 * part, SP),
        );
        return this.add('fld', result(), this.transfer(), SP);
      case 'unroll':
      case 'chance':
        return;
      default:
        return selectArithmetic(this, op);
    }
  }

  private transfer(): number {
    this.usedBytes = this.transferOffset + 8;
    return this.transferOffset;
  }

  private access({ opcode, sources, results, modifier }: Op): void {
    const isStore = results.length === 0;
    const [value, base] = isStore ? sources : [results[0], sources[0]];
    const symbol = this.routine.symbolOf(base);
    if (symbol !== undefined && symbol === this.surroundings.stackPointer) {
      if (isStore) return this.assign(written(Register.linearStack), value);
      return this.add('move', written(this.registerOf(value)), read(Register.linearStack));
    }
    const names = accesses[opcode.name]!;
    const file = names.length > 1 ? this.fileOf(value) : 'x';
    const data = isStore ? this.use(value, file) : written(this.registerOf(value));
    const offset = lowPart(modifier);
    const address = offset === modifier ? this.use(base) : this.farBase(base, modifier - offset);
    this.add(names[+(file === 'f')], data, offset, address);
  }

  /** The fields of a static table's entry all need the same sum, so a block makes it once. */
  private farBase(base: Value, distance: number): Slot {
    if (base === ZERO) return this.hold('word', distance | 0);
    const key = `${base} ${distance}`;
    if (!this.farBases.has(key)) {
      this.farBases.set(key, this.compute('add', this.use(base), this.hold('word', distance | 0)));
    }
    return { ...this.farBases.get(key)! };
  }

  private newLabel(): Argument {
    return addressOf(`${this.routine.symbol}.local${this.labels++}`);
  }

  /** There is no conditional move, so a branch skips the move of the second value. */
  private choose({ sources: [condition, ifSet, ifClear], results: [result] }: Op): void {
    const [branch, a, b] = branchFor(this, condition);
    // The first should be able to share the result's register.
    const appeal = (value: Value) => {
      if (this.isConstant(value)) return 0;
      return 1 + +(value === a || value === b) + +this.arrivals.has(value);
    };
    const isSetFirst = appeal(ifSet) > appeal(ifClear);
    const [first, second] = isSetFirst ? [ifSet, ifClear] : [ifClear, ifSet];
    const register = this.registerOf(result);
    const compared = [a, b].map((value) =>
      value === first && this.files[register] === 'x' ? read(register) : this.use(value),
    );
    const past = this.newLabel();
    this.assign(written(register), first);
    this.add(isSetFirst ? branch : oppositeBranch(branch), ...compared, past);
    this.assign({ register, use: 'changed' }, second);
    this.add('label', past);
  }

  private callHost({ guard, service }: Op): void {
    const line = { name: 'hostcall', operands: [addressOf(service!)], position: this.position };
    if (guard === ONE) {
      return this.push({ ...line, writes: [Register.service, Register.firstArgument] });
    }
    const [branch, a, b] = branchFor(this, guard);
    const trap = this.newLabel();
    this.add(branch, this.use(a), this.use(b), trap);
    this.traps.push({ name: 'label', operands: [trap] }, line);
  }

  private stackPlace(index: number, isIncoming: boolean): Argument {
    const offset = 4 * (index - ARGUMENT_REGISTERS);
    return isIncoming ? addressOf(INCOMING, offset) : offset;
  }

  /** Puts arguments or results in their places, and gives the registers among those. */
  private send(values: readonly Value[], isIncoming: boolean): number[] {
    values.forEach((value, index) => {
      if (index < ARGUMENT_REGISTERS) return;
      this.add('sw', this.use(value), this.stackPlace(index, isIncoming), SP);
    });
    const registers = argumentRegisters.slice(0, values.length);
    registers.forEach((register, index) => this.assign(written(register), values[index]));
    return registers;
  }

  private receive(values: readonly Value[], isIncoming: boolean): void {
    values.forEach((value, index) => {
      if (this.uses[value] === 0) return;
      const destination = written(this.registerOf(value));
      if (index < ARGUMENT_REGISTERS) this.add('move', destination, read(argumentRegisters[index]));
      else this.add('lw', destination, this.stackPlace(index, isIncoming), SP);
    });
  }

  private call({ sources: [target, ...values], results }: Op): void {
    const symbol = this.routine.symbolOf(target);
    const to: (Slot | Argument)[] = symbol ? [addressOf(symbol)] : [0, this.use(target)];
    const reads = this.send(values, false);
    const clobbers = this.surroundings.clobbers.get(symbol ?? '') ?? callerSaved;
    const writes = [Register.link, ...clobbers, ...argumentRegisters.slice(0, results.length)];
    this.push({ name: symbol ? 'jal' : 'jalr', operands: [Register.link, ...to], reads, writes });
    this.receive(results, false);
  }

  private selectEnd(block: Block): void {
    const { kind, sources, edges } = block.end;
    if (kind === 'jump') {
      const [{ target, values }] = edges;
      values.forEach((value, index) =>
        this.assign(written(this.arrivals.get(target.parameters[index])!), value),
      );
    } else if (kind === 'branch') {
      const [branch, a, b] = branchFor(this, sources[0]);
      this.add(branch, this.use(a), this.use(b));
    } else if (kind === 'switch') {
      const table = this.hold('word', addressOf(tableSymbol(this.routine, block)));
      const entry = this.compute('add', table, this.compute('slli', this.use(sources[0]), 2));
      this.add('jalr', Register.zero, 0, this.compute('lw', 0, entry));
    } else if (kind === 'return') {
      this.push({ name: 'return', operands: [], reads: this.send(sources, true) });
    }
  }
}

export function selectInstructions(routine: Routine, surroundings: Surroundings): Selected {
  addPreheaders(routine);
  for (const { end } of [...routine.blocks]) {
    if (end.kind === 'jump') continue;
    for (const edge of end.edges) if (edge.values.length > 0) splitEdge(routine, edge);
  }
  estimateFrequencies(routine);
  const selector = new Selector(routine, surroundings);
  for (const block of routine.blocks) selector.select(block);
  return selector;
}
