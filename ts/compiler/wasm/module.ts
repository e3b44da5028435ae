// The sections of a WebAssembly module. Function bodies are left as bytes.

import { ModuleProblem, Reader, UnsupportedFeature } from './reader.js';

export type ValueType = 'i32' | 'i64' | 'f32' | 'f64';

export interface Signature {
  readonly parameters: readonly ValueType[];
  readonly results: readonly ValueType[];
}

export interface Import {
  readonly module: string;
  readonly name: string;
  readonly offset: number;
}

export interface WasmFunction {
  readonly signature: Signature;
  readonly imported?: Import;
  body?: { readonly start: number; readonly end: number };
  name?: string;
}

export interface Global {
  readonly type: ValueType;
  readonly mutable: boolean;
  /** The bits of the first value. */
  readonly initial: bigint;
  name?: string;
}

export interface DataSegment {
  /** Missing for a passive segment. */
  readonly address?: number;
  readonly bytes: Uint8Array;
  readonly offset: number;
  name?: string;
}

export interface Limits {
  readonly initial: number;
  readonly maximum?: number;
}

export interface WasmModule {
  readonly bytes: Uint8Array;
  signatures: Signature[];
  readonly functions: WasmFunction[];
  /** The size of each table, and the function at each index that has one. */
  tables: { readonly size: number; readonly entries: Map<number, number> }[];
  memory?: Limits;
  readonly globals: Global[];
  /** Exported functions, by name. */
  readonly exports: Map<string, number>;
  start?: number;
  data: DataSegment[];
  /** Where DWARF's addresses count from. */
  codeOffset: number;
  readonly customSections: Map<string, Reader>;
}

export const wordsIn = (type: ValueType): number => (type === 'i64' || type === 'f64' ? 2 : 1);

export function countWords(types: readonly ValueType[]): number {
  return types.reduce((total, type) => total + wordsIn(type), 0);
}

export function signatureText({ parameters, results }: Signature): string {
  return `(${parameters.join(', ')}) -> (${results.join(', ')})`;
}

const valueTypes: Partial<Record<number, ValueType>> = {
  0x7f: 'i32',
  0x7e: 'i64',
  0x7d: 'f32',
  0x7c: 'f64',
};

export function readValueType(reader: Reader): ValueType {
  const at = reader.offset;
  const code = reader.byte();
  const type = valueTypes[code];
  if (type) return type;
  if (code === 0x7b) throw new UnsupportedFeature('SIMD (the v128 type)', at);
  if (code === 0x69) throw new UnsupportedFeature('exceptions (the exnref type)', at);
  if (code === 0x70 || code === 0x6f) throw new UnsupportedFeature('references as values', at);
  throw new ModuleProblem(`0x${code.toString(16)} is not a type`, at);
}

function readSignature(reader: Reader): Signature {
  const at = reader.offset;
  const form = reader.byte();
  if ([0x4e, 0x4f, 0x50, 0x5e, 0x5f].includes(form)) {
    throw new UnsupportedFeature('garbage-collected types', at);
  }
  if (form !== 0x60) throw new ModuleProblem('a function type was expected', at);
  const parameters = reader.vector(() => readValueType(reader));
  return { parameters, results: reader.vector(() => readValueType(reader)) };
}

function readLimits(reader: Reader): Limits {
  const at = reader.offset;
  const flags = reader.byte();
  if (flags > 7) throw new ModuleProblem('the limits have unknown flags', at);
  if (flags & 2) throw new UnsupportedFeature('threads (a shared memory)', at);
  if (flags & 4) throw new UnsupportedFeature('64-bit addresses (memory64)', at);
  return { initial: reader.unsigned(), maximum: flags & 1 ? reader.unsigned() : undefined };
}

const NULL_REFERENCE = -1n;

function readConstant(reader: Reader, module: WasmModule): bigint {
  const stack: bigint[] = [];
  const pop = () => stack.pop() ?? 0n;
  for (;;) {
    const at = reader.offset;
    const code = reader.byte();
    if (code === 0x0b) return pop();
    if (code === 0x41 || code === 0x42) stack.push(reader.signed64());
    else if (code === 0x43) stack.push(BigInt(reader.fixed(4)));
    else if (code === 0x44) stack.push(BigInt(reader.fixed(4)) | (BigInt(reader.fixed(4)) << 32n));
    else if (code === 0x23) stack.push(module.globals[reader.unsigned()]?.initial ?? 0n);
    else if (code === 0xd2) stack.push(BigInt(reader.unsigned()));
    else if (code === 0xd0 && reader.byte()) stack.push(NULL_REFERENCE);
    else if (code === 0x6a || code === 0x7c) stack.push(pop() + pop());
    else if (code === 0x6b || code === 0x7d) stack.push(-pop() + pop());
    else if (code === 0x6c || code === 0x7e) stack.push(pop() * pop());
    else throw new ModuleProblem('a constant was expected', at);
  }
}

const readAddress = (reader: Reader, module: WasmModule): number =>
  Number(BigInt.asUintN(32, readConstant(reader, module)));

function readImport(reader: Reader, module: WasmModule): void {
  const imported = { offset: reader.offset, module: reader.name(), name: reader.name() };
  const kind = reader.byte();
  if (kind === 0) {
    module.functions.push({ signature: module.signatures[reader.unsigned()], imported });
    return;
  }
  if (kind > 4) throw new ModuleProblem('an import is of no known kind', imported.offset);
  // A shared memory is better refused as threads.
  if (kind === 2) readLimits(reader);
  const what = ['an imported table', 'an imported memory', 'an imported global', 'exceptions'];
  const feature = `${what[kind - 1]} (${imported.module}.${imported.name})`;
  throw new UnsupportedFeature(feature, imported.offset);
}

function readElements(reader: Reader, module: WasmModule): void {
  const at = reader.offset;
  const flags = reader.unsigned();
  const active = !(flags & 1);
  const table = active ? module.tables[flags & 2 ? reader.unsigned() : 0] : undefined;
  const first = active ? readAddress(reader, module) : 0;
  if (flags & 3) reader.byte();
  const functions = reader.vector(() =>
    flags & 4 ? Number(readConstant(reader, module)) : reader.unsigned(),
  );
  if (!table) return;
  if (first + functions.length > table.size) {
    throw new ModuleProblem('an element segment does not fit its table', at);
  }
  functions.forEach((index, place) => {
    if (index < 0) table.entries.delete(first + place);
    else table.entries.set(first + place, index);
  });
}

function readData(reader: Reader, module: WasmModule): DataSegment {
  const { offset } = reader;
  const flags = reader.unsigned();
  if (flags === 2) reader.unsigned();
  const address = flags === 1 ? undefined : readAddress(reader, module);
  return { address, bytes: reader.take(reader.unsigned()), offset };
}

/** The compiler needs up to a thousand times a function's size in memory. */
const [LARGEST_FUNCTION, LARGEST_CODE] = [2 ** 20, 2 ** 24];

function checkSize({ offset, end }: Reader, largest: number, what: string): void {
  if (end - offset <= largest) return;
  throw new ModuleProblem(`${what} can have at most ${largest / 2 ** 20} MB of code`, offset);
}

function readCode(reader: Reader, module: WasmModule): void {
  module.codeOffset = reader.offset;
  checkSize(reader, LARGEST_CODE, 'a module');
  const bodies = reader.vector(() => reader.part(reader.unsigned()));
  for (const body of bodies) checkSize(body, LARGEST_FUNCTION, 'a function');
  module.functions
    .filter(({ imported }) => !imported)
    .forEach((defined, index) => {
      defined.body = bodies[index] && { start: bodies[index].offset, end: bodies[index].end };
    });
}

type SectionReader = (reader: Reader, module: WasmModule) => unknown;

const sectionReaders: readonly SectionReader[] = [
  (reader, module) => module.customSections.set(reader.name(), reader),
  (reader, module) => (module.signatures = reader.vector(() => readSignature(reader))),
  (reader, module) => reader.vector(() => readImport(reader, module)),
  (reader, { functions, signatures }) =>
    reader.vector(() => functions.push({ signature: signatures[reader.unsigned()] })),
  (reader, module) => {
    module.tables = reader.vector(() => {
      reader.byte();
      return { size: readLimits(reader).initial, entries: new Map() };
    });
  },
  (reader, module) => {
    const at = reader.offset;
    const memories = reader.vector(() => readLimits(reader));
    if (memories.length > 1) throw new UnsupportedFeature('more than one memory', at);
    module.memory = memories[0];
  },
  (reader, module) =>
    reader.vector(() =>
      module.globals.push({
        type: readValueType(reader),
        mutable: reader.byte() === 1,
        initial: readConstant(reader, module),
      }),
    ),
  (reader, module) =>
    reader.vector(() => {
      const [name, kind, index] = [reader.name(), reader.byte(), reader.unsigned()];
      if (kind === 0) module.exports.set(name, index);
    }),
  (reader, module) => (module.start = reader.unsigned()),
  (reader, module) => reader.vector(() => readElements(reader, module)),
  readCode,
  (reader, module) => (module.data = reader.vector(() => readData(reader, module))),
  // The count of data segments is only for validators.
  () => undefined,
  (reader) => {
    throw new UnsupportedFeature('exceptions (a tag section)', reader.offset);
  },
];

function readNames(reader: Reader, module: WasmModule): void {
  const subjects: Partial<Record<number, ({ name?: string } | undefined)[]>> = {
    1: module.functions,
    7: module.globals,
    9: module.data,
  };
  while (!reader.done) {
    const named = subjects[reader.byte()];
    const part = reader.part(reader.unsigned());
    if (!named) continue;
    part.vector(() => Object.assign(named[part.unsigned()] ?? {}, { name: part.name() }));
  }
}

/** Custom sections are advice, so the standard has a damaged one ignored. */
export function ignoringDamage(read: () => void): void {
  try {
    read();
  } catch (error) {
    if (!(error instanceof ModuleProblem)) throw error;
  }
}

/** Splits a module into its parts. It checks only what it must to read them. */
export function decodeModule(bytes: Uint8Array): WasmModule {
  const module: WasmModule = {
    bytes,
    signatures: [],
    functions: [],
    tables: [],
    globals: [],
    exports: new Map(),
    data: [],
    codeOffset: 0,
    customSections: new Map(),
  };
  const reader = new Reader(bytes);
  if (reader.fixed(4) !== 0x6d736100) throw new ModuleProblem('it is not WebAssembly', 0);
  const version = reader.fixed(4);
  if (version >>> 16 === 1) throw new UnsupportedFeature('the component model', 4);
  if (version !== 1) throw new ModuleProblem(`version ${version} is unknown`, 4);
  while (!reader.done) {
    const at = reader.offset;
    const readSection = sectionReaders.at(reader.byte());
    if (!readSection) throw new ModuleProblem('a section is of no known kind', at);
    readSection(reader.part(reader.unsigned()), module);
  }
  const names = module.customSections.get('name');
  if (names) ignoringDamage(() => readNames(names, module));
  return module;
}
