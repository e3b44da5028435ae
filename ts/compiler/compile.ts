// From a WebAssembly module to an object file.

import type { LinearMemory, ObjectFile } from '../asm/object.js';
import { PelsimError } from '../errors.js';
import type { Core } from '../machine/machine.js';
import { compileRoutines, type BackEndOptions } from './back-end.js';
import { DISPATCHER, withEventEntries } from './event-entry.js';
import { provenAlignments } from './wasm/alignment.js';
import type { WasmModule } from './wasm/module.js';
import { Program } from './wasm/program.js';
import { ModuleProblem } from './wasm/reader.js';
import { readValidModule } from './wasm/validate.js';

const WASM_PAGE = 0x10000;

export interface CompileOptions extends BackEndOptions {
  /** Stores below this address fault. */
  readonly firstWritable?: number;
  /** Whether the module's alignment hints are promises, as they are in C. */
  readonly trustsAlignment?: boolean;
}

function linearMemoryOf({ memory, data }: WasmModule, firstWritable: number): LinearMemory {
  const initialBytes = (memory?.initial ?? 0) * WASM_PAGE;
  const segments = data.flatMap(({ address, bytes, offset }) => {
    if (address === undefined) return [];
    if (address + bytes.length <= initialBytes) return { address, bytes };
    throw new ModuleProblem('a data segment does not fit the memory', offset);
  });
  const maximumPages = memory ? memory.maximum : 0;
  const maximumBytes = maximumPages === undefined ? undefined : maximumPages * WASM_PAGE;
  return { initialBytes, maximumBytes, firstWritable, segments };
}

/** Hands a valid module to a back end, and says where it is that either finds a problem. */
export function withModule<Result>(
  wasm: Uint8Array,
  options: CompileOptions,
  compile: (module: WasmModule, linearMemory: LinearMemory) => Result,
): Result {
  try {
    const module = readValidModule(wasm);
    return compile(module, linearMemoryOf(module, options.firstWritable ?? 0));
  } catch (error) {
    if (!(error instanceof ModuleProblem)) throw error;
    const place = `${options.name}, at byte 0x${error.offset.toString(16)}`;
    throw new PelsimError('wasm', `${place}: ${error.message}`, { cause: error });
  }
}

export function compileModule(wasm: Uint8Array, core: Core, options: CompileOptions): ObjectFile {
  return withModule(wasm, options, (module, linearMemory) => {
    const needsProof = !core.unalignedAccess && !options.trustsAlignment;
    const alignmentOf = needsProof ? provenAlignments(module, core) : undefined;
    const program = new Program(module, core, alignmentOf);
    const hasHandlers = module.exports.has(DISPATCHER);
    for (const routine of program.routines) {
      if (hasHandlers && routine.interruptible === 'calls') routine.interruptible = 'all';
    }
    const object = { ...compileRoutines(program, core, options), linearMemory };
    return hasHandlers ? withEventEntries(object, core) : object;
  });
}
