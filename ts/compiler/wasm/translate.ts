// Turns a function body's stack code and structured control into blocks of operations.

import { literal } from '../ir/builder.js';
import { ZERO, type Block, type Routine, type Value } from '../ir/ir.js';
import { divisionLowerings } from './division.js';
import { Emitter, type Lowering, type Words } from './emitter.js';
import { floatLowerings } from './floats.js';
import { readInstruction, type Instruction } from './instructions.js';
import { INTRINSIC_MODULE, callIntrinsic } from './intrinsics.js';
import { copyMemory, fillMemory, initialiseMemory, load, store } from './memory.js';
import { countWords, readValueType, wordsIn } from './module.js';
import type { Signature, ValueType, WasmFunction } from './module.js';
import { pairLowerings } from './pairs.js';
import type { Program, Unit } from './program.js';
import { Reader } from './reader.js';
import { wordLowerings } from './words.js';

const lowerings = new Map<string, Lowering>(
  Object.entries({ ...wordLowerings, ...pairLowerings, ...floatLowerings, ...divisionLowerings }),
);

/** Somewhere to branch to, and the variables that carry values there. */
interface Label {
  readonly block: Block;
  readonly variables: readonly Words[];
}

/** An open `block`, `loop` or `if`, or the function itself. */
interface Frame {
  readonly label: Label;
  /** Where the `end` leads, which for a loop is not the label. */
  readonly after: Label;
  readonly stackHeight: number;
  /** For an `if` that has not reached its `else`. */
  otherwise?: { readonly block: Block; readonly inputs: readonly Words[] };
}

class Translator {
  private readonly emitter: Emitter;
  private readonly stack: Words[] = [];
  private readonly frames: Frame[] = [];
  private readonly locals: Words[] = [];
  /** In code that nothing reaches: one more than the frames that have been opened there. */
  private deadDepth = 0;

  constructor(
    private readonly routine: Routine,
    private readonly program: Program,
    private readonly unit: Unit,
  ) {
    this.emitter = new Emitter(routine, program);
  }

  translate({ signature, body }: WasmFunction): Routine {
    const { emitter, unit } = this;
    const reader = new Reader(unit.module.bytes, body!.start, body!.end);
    for (const type of signature.parameters) this.addLocal(type, () => emitter.parameter());
    reader.vector(() => {
      const [count, type] = [reader.unsigned(), readValueType(reader)];
      for (let index = 0; index < count; index++) this.addLocal(type, () => ZERO);
    });

    const exit = this.newLabel(signature.results);
    this.frames.push({ label: exit, after: exit, stackHeight: 0 });
    while (this.frames.length > 0) {
      const instruction = readInstruction(reader, unit.module);
      emitter.position = unit.positionAt(instruction.offset);
      if (this.deadDepth === 0 || this.endsDeadCode(instruction)) this.step(instruction);
    }
    emitter.return(this.stack.flat());
    return emitter.finish();
  }

  private addLocal(type: ValueType, initial: () => Value): void {
    const local = this.newVariables(type);
    for (const variable of local) this.emitter.write(variable, initial());
    this.locals.push(local);
  }

  private newVariables(type: ValueType): Words {
    return Array.from({ length: wordsIn(type) }, () => this.emitter.variable());
  }

  private newLabel(types: readonly ValueType[]): Label {
    const variables = types.map((type) => this.newVariables(type));
    return { block: this.routine.newBlock(), variables };
  }

  private pop(): Words {
    return this.stack.pop()!;
  }

  private popMany(count: number): Words[] {
    return this.stack.splice(this.stack.length - count);
  }

  private read(variables: Words): void {
    this.stack.push(variables.map((variable) => this.emitter.read(variable)));
  }

  private write(variables: Words, words: Words): void {
    variables.forEach((variable, index) => this.emitter.write(variable, words[index]));
  }

  private endsDeadCode({ name, signature }: Instruction): boolean {
    if (this.deadDepth === 1 && (name === 'end' || name === 'else')) return true;
    if (signature) this.deadDepth++;
    if (name === 'end') this.deadDepth--;
    return false;
  }

  /** Hands a label the values at the top of the stack, and returns its block. */
  private prepare({ block, variables }: Label): Block {
    const first = this.stack.length - variables.length;
    variables.forEach((words, index) => this.write(words, this.stack[first + index]));
    return block;
  }

  private prepareDepth(depth: number): Block {
    return this.prepare(this.frames[this.frames.length - 1 - depth].label);
  }

  private arrive({ block, variables }: Label, stackHeight: number): void {
    this.emitter.enter(block);
    this.stack.length = stackHeight;
    for (const words of variables) this.read(words);
    this.deadDepth = 0;
  }

  private open(kind: string, { parameters, results }: Signature): void {
    const { emitter, routine } = this;
    const [condition] = kind === 'if' ? this.pop() : [];
    const stackHeight = this.stack.length - parameters.length;
    const after = this.newLabel(results);
    const label = kind === 'loop' ? this.newLabel(parameters) : after;
    const frame: Frame = { label, after, stackHeight };
    this.frames.push(frame);
    if (kind === 'loop') {
      emitter.jump(this.prepare(label));
      this.arrive(label, stackHeight);
    } else if (kind === 'if') {
      const then = routine.newBlock();
      frame.otherwise = { block: routine.newBlock(), inputs: this.stack.slice(stackHeight) };
      emitter.branch(condition, then, frame.otherwise.block);
      emitter.enter(then);
    }
  }

  private startElse(frame: Frame): void {
    const { block, inputs } = frame.otherwise!;
    if (this.deadDepth === 0) this.emitter.jump(this.prepare(frame.after));
    this.arrive({ block, variables: [] }, frame.stackHeight);
    this.stack.push(...inputs);
    frame.otherwise = undefined;
  }

  private close(frame: Frame): void {
    if (frame.otherwise) this.startElse(frame);
    if (this.deadDepth === 0) this.emitter.jump(this.prepare(frame.after));
    this.arrive(frame.after, frame.stackHeight);
  }

  /** Translates an instruction after which control never goes on to the next. */
  private leave({ name, immediates }: Instruction): void {
    const { emitter } = this;
    if (name === 'unreachable') {
      emitter.stop('trap.unreachable');
    } else if (name === 'br_table') {
      const [index] = this.pop();
      const blocks = new Map([...new Set(immediates)].map((to) => [to, this.prepareDepth(to)]));
      const targets = immediates.map((depth) => blocks.get(depth)!);
      emitter.switch(index, targets);
    } else {
      emitter.jump(this.prepareDepth(name === 'br' ? immediates[0] : this.frames.length - 1));
    }
    this.deadDepth = 1;
  }

  private pushResults(types: readonly ValueType[], words: Words): void {
    let next = 0;
    for (const type of types) this.stack.push(words.slice(next, (next += wordsIn(type))));
  }

  private call(target: Value, { parameters, results }: Signature): void {
    const values = this.popMany(parameters.length).flat();
    this.pushResults(results, this.emitter.call(target, values, countWords(results)));
  }

  private callDirect(index: number, offset: number): void {
    const { imported, signature } = this.unit.module.functions[index];
    if (imported?.module !== INTRINSIC_MODULE) {
      this.call(this.routine.address(this.program.functionSymbol(this.unit, index)), signature);
      return;
    }
    const values = this.popMany(signature.parameters.length).flat();
    const words = callIntrinsic(this.emitter, imported.name, signature, values, offset);
    this.pushResults(signature.results, words);
  }

  private callIndirect(signature: Signature, tableIndex: number): void {
    const { emitter, program } = this;
    const { symbol, size } = program.table(tableIndex);
    const index = emitter.op('uclipu', this.pop()[0], literal(size));
    const offset = emitter.op('asl', index, literal(3));
    const entry = emitter.op('iadd', this.routine.address(symbol), offset);
    const [target, found] = [0, 4].map((field) => emitter.load('ld32d', entry, field, 'readOnly'));
    const isWrong = emitter.op('ineq', found, literal(program.signatureNumber(signature)));
    emitter.stopIf(isWrong, 'trap.indirectCall');
    this.call(target, signature);
  }

  private callHost(service: string, parameters: ValueType[]): void {
    const target = this.routine.address(this.program.serviceSymbol(service));
    this.call(target, { parameters, results: ['i32'] });
  }

  private getGlobal(index: number): void {
    const { emitter } = this;
    const { type, mutable, initial } = this.unit.module.globals[index];
    const word = (offset: number): Value =>
      mutable
        ? emitter.load('ld32d', this.globalAddress(index), offset, 'globals')
        : emitter.constant(Number(BigInt.asIntN(32, initial >> BigInt(offset * 8))));
    this.stack.push([0, 4].slice(0, wordsIn(type)).map(word));
  }

  private setGlobal(index: number): void {
    this.pop().forEach((word, part) => {
      this.emitter.store(4, word, this.globalAddress(index), part * 4, 'globals');
    });
  }

  private globalAddress(index: number): Value {
    return this.routine.address(this.program.globalSymbol(this.unit, index));
  }

  private segmentAddress(index: number): Value {
    return this.routine.address(this.program.segmentSymbol(index));
  }

  private select(): void {
    const [ifSet, ifClear, [test]] = this.popMany(3);
    const { emitter } = this;
    const condition = emitter.isNonZero(test);
    this.stack.push(
      ifSet.map((word, part) => emitter.op('select', condition, word, ifClear[part])),
    );
  }

  private step(instruction: Instruction): void {
    const { emitter, stack } = this;
    const { name, immediates } = instruction;
    const [index] = immediates;
    switch (name) {
      case 'local.get':
        return this.read(this.locals[index]);
      case 'local.set':
        return this.write(this.locals[index], this.pop());
      case 'local.tee':
        return this.write(this.locals[index], stack[stack.length - 1]);
      case 'i32.const':
      case 'i64.const':
      case 'f32.const':
      case 'f64.const':
        return void stack.push(immediates.map((word) => emitter.constant(word)));
      case 'block':
      case 'loop':
      case 'if':
        return this.open(name, instruction.signature!);
      case 'else':
        return this.startElse(this.frames[this.frames.length - 1]);
      case 'end':
        return this.close(this.frames.pop()!);
      case 'br_if': {
        const [[condition], next] = [this.pop(), this.routine.newBlock()];
        emitter.branch(condition, this.prepareDepth(index), next);
        return emitter.enter(next);
      }
      case 'br':
      case 'br_table':
      case 'return':
      case 'unreachable':
        return this.leave(instruction);
      case 'call':
        return this.callDirect(index, instruction.offset);
      case 'call_indirect':
        return this.callIndirect(this.unit.module.signatures[index], immediates[1]);
      case 'nop':
        return;
      case 'drop':
        return void this.pop();
      case 'select':
        return this.select();
      case 'global.get':
        return this.getGlobal(index);
      case 'global.set':
        return this.setGlobal(index);
      case 'memory.size':
        return this.callHost(name, []);
      case 'memory.grow':
        return this.callHost(name, ['i32']);
      case 'memory.copy':
      case 'memory.fill': {
        const [to, source, length] = this.popMany(3).flat();
        return (name === 'memory.copy' ? copyMemory : fillMemory)(emitter, to, source, length);
      }
      case 'memory.init':
        return initialiseMemory(emitter, this.segmentAddress(index), this.popMany(3).flat());
      case 'data.drop':
        return emitter.store(4, ZERO, this.segmentAddress(index), 0, 'globals');
      default:
        return this.compute(instruction);
    }
  }

  /** The alignment and the offset of a load or store. */
  private placement({ immediates: [hint, offset], offset: place }: Instruction, [address]: Words) {
    return [this.unit.alignmentOf({ place, routine: this.routine, address, offset, hint }), offset];
  }

  private compute(instruction: Instruction): void {
    const { name } = instruction;
    const { emitter, stack } = this;
    const lowering = this.program.dialect?.lowerings.get(name) ?? lowerings.get(name);
    if (lowering) {
      stack.push(lowering(emitter, ...this.popMany(lowering.length - 1)));
    } else if (name.includes('.load')) {
      const address = this.pop();
      stack.push(load(emitter, name, this.placement(instruction, address), address));
    } else if (name.includes('.store')) {
      const [address, value] = this.popMany(2);
      store(emitter, name, this.placement(instruction, address), address, value);
    } else {
      const { symbol, signature } = this.program.runtimeFunction(name.replace('.', '_'));
      this.call(this.routine.address(symbol), signature);
    }
  }
}

export function translateFunction(routine: Routine, program: Program, unit: Unit, index: number) {
  return new Translator(routine, program, unit).translate(unit.module.functions[index]);
}
