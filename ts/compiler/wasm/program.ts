// Gathers what a module needs, starting from its exports: its own functions, the runtime's, stubs
// for the host's services, and the tables and globals that live outside linear memory.

import type { DataSection, SourcePosition } from '../../asm/object.js';
import type { Core } from '../../machine/machine.js';
import { hostStub } from '../ir/builder.js';
import { RUNTIME_PREFIX, Routine, ZERO, type Value } from '../ir/ir.js';
import { canRun } from '../ir/opcodes.js';
import { Emitter, type Lowering, type Words } from './emitter.js';
import { INTRINSIC_MODULE, callIntrinsic } from './intrinsics.js';
import { readLines } from './lines.js';
import { countWords, signatureText, type Signature, type WasmModule } from './module.js';
import { ModuleProblem } from './reader.js';
import { runtimeModule } from './runtime.js';
import { translateFunction } from './translate.js';

const ENTRY = '_start';
export const ENTRY_SYMBOL = '.Lentry';
/** clang renames `main` after its signature. */
const MAIN_NAMES = ['__original_main', '__main_argc_argv'];
const HOST_MODULES = new Map([
  ['wasi_snapshot_preview1', 'wasi'],
  ['pelsim', 'pelsim'],
]);

/** A load or store of linear memory. `place` is where the module's bytes hold it. */
export interface Access {
  readonly place: number;
  readonly routine: Routine;
  readonly address: Value;
  readonly offset: number;
  readonly hint: number;
}

/** The alignment to rely on. Like the module's hint, it is a power of two's exponent. */
export type AlignmentOf = (access: Access) => number;

const asHinted: AlignmentOf = ({ hint }) => hint;

/** A module whose functions can be part of the program: the user's, or the runtime. */
export interface Unit {
  readonly module: WasmModule;
  /** Starts each of its symbols. */
  readonly prefix: string;
  readonly positionAt: (offset: number) => SourcePosition | undefined;
  readonly alignmentOf: AlignmentOf;
}

/** What another family's back end adds to the intermediate form, and does in its own way. */
export interface Dialect {
  /** By the name of a WebAssembly instruction. */
  readonly lowerings: ReadonlyMap<string, Lowering>;
  /** In place of TriMedia's operations. It gives a clause that says why, if the call is wrong. */
  callIntrinsic(emitter: Emitter, name: string, type: Signature, values: Words): Words | string;
}

export class Program {
  readonly routines: Routine[] = [];
  readonly data: DataSection[] = [];
  /** The global labels of each routine that has any, by its symbol. */
  readonly exports = new Map<string, string[]>();

  readonly stackPointer: string | undefined;

  private readonly main: Unit;
  private runtime: Unit | undefined;
  private readonly defined = new Set<string>();
  private readonly pending: (() => Routine)[] = [];
  private readonly signatureNumbers = new Map<string, number>();
  private readonly tableSizes: number[] = [];

  constructor(
    module: WasmModule,
    readonly core: Core,
    alignmentOf = asHinted,
    readonly dialect?: Dialect,
  ) {
    this.main = { module, prefix: '.L', positionAt: readLines(module), alignmentOf };
    const stackPointer = module.globals.findIndex(({ name }) => name === '__stack_pointer');
    this.stackPointer = stackPointer < 0 ? undefined : this.globalSymbol(this.main, stackPointer);
    for (const [name, index] of module.exports) {
      if (name === ENTRY) this.addEntry(index);
      else if (module.functions[index].body) {
        this.export(this.functionSymbol(this.main, index), `_${name}`);
      }
    }
    // Translating one routine can ask for more.
    for (const translate of this.pending) this.routines.push(translate());
  }

  canRun(name: string): boolean {
    return canRun(this.core, name);
  }

  private export(symbol: string, label: string): void {
    // A function named `start` must not pass for the entry.
    if (label === ENTRY && symbol !== ENTRY_SYMBOL) return;
    this.exports.set(symbol, [...(this.exports.get(symbol) ?? []), label]);
  }

  private isNew(symbol: string): boolean {
    return this.defined.size < this.defined.add(symbol).size;
  }

  private addEntry(index: number): void {
    const { main } = this;
    const routine = new Routine(ENTRY, ENTRY_SYMBOL);
    const emitter = new Emitter(routine, this);
    for (const callee of [main.module.start, index]) {
      if (callee === undefined) continue;
      const { parameters, results } = main.module.functions[callee].signature;
      const zeroes = new Array<number>(countWords(parameters)).fill(ZERO);
      emitter.call(routine.address(this.functionSymbol(main, callee)), zeroes, countWords(results));
    }
    emitter.return([ZERO]);
    this.routines.push(emitter.finish());
    this.export(routine.symbol, ENTRY);
  }

  functionSymbol(unit: Unit, index: number): string {
    const { imported, name = `function${index}` } = unit.module.functions[index];
    if (imported?.module === 'env') return `_${imported.name}`;
    if (imported && imported.module !== INTRINSIC_MODULE) {
      const family = HOST_MODULES.get(imported.module);
      if (family) return this.serviceSymbol(`${family}.${imported.name}`);
      const known = `${[...HOST_MODULES.keys(), INTRINSIC_MODULE].join(', ')} or env`;
      const problem = `the import ${imported.module}.${imported.name} is not from ${known}`;
      throw new ModuleProblem(problem, imported.offset);
    }
    const symbol = `${unit.prefix}f${index}`;
    if (this.isNew(symbol)) {
      const routine = new Routine(MAIN_NAMES.includes(name) ? 'main' : name, symbol);
      this.pending.push(() =>
        imported
          ? this.wrapIntrinsic(routine, unit, index)
          : translateFunction(routine, this, unit, index),
      );
    }
    return symbol;
  }

  /** For an intrinsic whose address is taken. */
  private wrapIntrinsic(routine: Routine, { module }: Unit, index: number): Routine {
    const { imported, signature } = module.functions[index];
    const emitter = new Emitter(routine, this);
    const length = countWords(signature.parameters);
    const values = Array.from({ length }, () => emitter.parameter());
    emitter.return(callIntrinsic(emitter, imported!.name, signature, values, imported!.offset));
    return emitter.finish();
  }

  runtimeFunction(name: string): { symbol: string; signature: Signature } {
    this.runtime ??= {
      module: runtimeModule(),
      prefix: RUNTIME_PREFIX,
      positionAt: () => undefined,
      alignmentOf: asHinted,
    };
    const { exports, functions } = this.runtime.module;
    const index = exports.get(name);
    if (index === undefined) throw new Error(`the runtime has no routine ${name}`);
    const { signature } = functions[index];
    return { symbol: this.functionSymbol(this.runtime, index), signature };
  }

  serviceSymbol(service: string): string {
    const symbol = `.Lhost.${service}`;
    if (this.isNew(symbol)) this.pending.push(() => hostStub(service, symbol));
    return symbol;
  }

  private addData(name: string, bytes: Uint8Array, relocations: DataSection['relocations'] = []) {
    this.data.push({ alignment: 8, bytes, labels: [{ name, offset: 0 }], relocations });
  }

  globalSymbol({ module, prefix }: Unit, index: number): string {
    const symbol = `${prefix}global${index}`;
    if (this.isNew(symbol)) {
      this.addData(symbol, new Uint8Array(BigInt64Array.of(module.globals[index].initial).buffer));
    }
    return symbol;
  }

  /** A segment's length, which `data.drop` clears, and then its bytes. */
  segmentSymbol(index: number): string {
    const symbol = `.Lsegment${index}`;
    if (this.isNew(symbol)) {
      const segment = this.main.module.data[index];
      const content = segment.address === undefined ? segment.bytes : [];
      const bytes = new Uint8Array(4 + content.length);
      new DataView(bytes.buffer).setUint32(0, content.length, true);
      bytes.set(content, 4);
      this.addData(symbol, bytes);
    }
    return symbol;
  }

  /** Equal signatures have one number, and none has 0. */
  signatureNumber(signature: Signature): number {
    const text = signatureText(signature);
    if (!this.signatureNumbers.has(text)) {
      this.signatureNumbers.set(text, this.signatureNumbers.size + 1);
    }
    return this.signatureNumbers.get(text)!;
  }

  /** An entry is an address and a signature number. Entry `size` is empty, as all beyond are. */
  table(index: number): { symbol: string; size: number } {
    const { module } = this.main;
    const { entries } = module.tables[index];
    const symbol = `.Ltable${index}`;
    if (this.isNew(symbol)) {
      let size = 0;
      for (const place of entries.keys()) size = Math.max(size, place + 1);
      const words = new Int32Array(2 * (size + 1));
      const relocations = [...entries].map(([place, callee]) => {
        words[2 * place + 1] = this.signatureNumber(module.functions[callee].signature);
        const target = { symbol: this.functionSymbol(this.main, callee), addend: 0 };
        return { offset: 8 * place, target };
      });
      this.addData(symbol, new Uint8Array(words.buffer), relocations);
      this.tableSizes[index] = size;
    }
    return { symbol, size: this.tableSizes[index] };
  }
}
