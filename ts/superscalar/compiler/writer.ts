// Appends lines to a routine's blocks, and finds the register that holds each value.

import type { SourcePosition } from '../../asm/object.js';
import { findDefinitions } from '../../compiler/ir/edit.js';
import { type Block, type Loop, type Op, type Routine, type Value } from '../../compiler/ir/ir.js';
import { ZERO } from '../../compiler/ir/ir.js';
import { hasCalls, preheaderOf } from '../../compiler/ir/loops.js';
import type { Argument } from '../asm/object.js';
import { Register } from '../isa/state.js';
import { chooseFiles } from './files.js';
import { type File, FIRST_FLOAT, FIRST_VIRTUAL, type Line, type Slot } from './lines.js';

export const read = (register: number): Slot => ({ register, use: 'read' });
export const written = (register: number): Slot => ({ register, use: 'written' });

/** Gives the address of a double with these words. */
export type DoublePool = (low: number, high: number) => Argument;

export class Writer {
  readonly lines: Line[][];
  readonly files = Array.from({ length: FIRST_VIRTUAL }, (_, n): File =>
    n < FIRST_FLOAT ? 'x' : 'f',
  );
  readonly constants = new Map<number, Line>();
  readonly definitions: (Op | undefined)[];
  readonly fileOf: (value: Value) => File;
  block: Block;
  position: SourcePosition | undefined;
  private readonly registers = new Map<Value, number>();
  /** The constants that each block has put in registers. */
  private readonly held: Map<string, number>[];
  private readonly loopsWithCalls: ReadonlySet<Loop>;

  constructor(
    readonly routine: Routine,
    private readonly pool: DoublePool,
  ) {
    this.block = routine.entry;
    this.lines = routine.blocks.map(() => []);
    this.held = routine.blocks.map(() => new Map<string, number>());
    this.definitions = findDefinitions(routine);
    this.fileOf = chooseFiles(routine);
    this.loopsWithCalls = new Set(routine.loops.filter(hasCalls));
  }

  add(name: string, ...operands: Line['operands']): void {
    this.push({ name, operands });
  }

  push(line: Line): void {
    this.lines[this.block.index].push({ ...line, position: this.position });
    // A constant is cheaper to load again than to keep across a call.
    if (line.writes) this.held[this.block.index].clear();
  }

  /** An integer instruction whose result goes to a new register. */
  compute(name: string, ...sources: Line['operands']): Slot {
    const register = this.newRegister('x');
    this.add(name, written(register), ...sources);
    return read(register);
  }

  newRegister(file: File): number {
    return this.files.push(file) - 1;
  }

  registerOf(value: Value): number {
    if (!this.registers.has(value)) this.registers.set(value, this.newRegister(this.fileOf(value)));
    return this.registers.get(value)!;
  }

  isConstant(value: Value): boolean {
    return this.routine.isConstant(value) || this.wordsOfDouble(value) !== undefined;
  }

  /** A register of this file that holds the value. */
  use(value: Value, file: File = 'x'): Slot {
    if (value === ZERO && file === 'x') return read(Register.zero);
    if (this.isConstant(value)) return this.hold(...this.loadOf(value, file));
    if (this.fileOf(value) === file) return read(this.registerOf(value));
    const register = this.newRegister(file);
    this.assign(written(register), value);
    return read(register);
  }

  assign(destination: Slot, value: Value): void {
    if (!this.isConstant(value)) return this.add('move', destination, read(this.registerOf(value)));
    const [name, constant] = this.loadOf(value, this.files[destination.register]);
    this.add(name, destination, constant);
  }

  /** A register with a constant, which is set before the loops around this block. */
  hold(name: string, constant: Argument): Slot {
    let { loop } = this.block;
    while (loop?.parent && !this.loopsWithCalls.has(loop.parent)) loop = loop.parent;
    const { index } = loop ? preheaderOf(loop) : this.block;
    const key = `${name} ${JSON.stringify(constant)}`;
    let register = this.held[index].get(key);
    if (register === undefined) {
      register = this.newRegister(name === 'word' ? 'x' : 'f');
      const line = { name, operands: [written(register), constant], position: this.position };
      this.lines[index].push(line);
      this.held[index].set(key, register);
      this.constants.set(register, line);
    }
    return read(register);
  }

  private loadOf(value: Value, file: File): [name: string, constant: Argument] {
    const words = this.wordsOfDouble(value);
    if (words) return ['double', this.pool(words[0], words[1])];
    return [file === 'x' ? 'word' : 'single', this.routine.constants[value]!];
  }

  private wordsOfDouble(value: Value): number[] | undefined {
    const op = this.definitions[value];
    if (op?.opcode.name !== 'wide_join') return undefined;
    const words = op.sources.map((source) => this.routine.numberOf(source));
    return words.every((word) => word !== undefined) ? words : undefined;
  }
}
