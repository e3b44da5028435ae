import { addonFor } from '../engine/create.js';
import type { Engine, EngineName } from '../engine/engine.js';
import { difference } from '../image/fit.js';
import type { Image } from '../image/image.js';
import { extensionNames, type SpuCore, type SpuMachine } from '../machine/spu.js';
import { TOP_WORD } from '../micro/quads.js';
import { SpuBlockEngine } from '../spu/engine/block-engine.js';
import { registerCell } from '../spu/engine/channels.js';
import { SpuReferenceEngine } from '../spu/engine/reference-engine.js';
import { decode } from '../spu/isa/encoding.js';
import { INSTRUCTION_BYTES, Register } from '../spu/isa/operation.js';
import { whyAbsent } from '../spu/isa/operations.js';
import type { Architecture } from './architecture.js';

const scalarCell = (register: number) => registerCell(register) + TOP_WORD;

/** The SPU interlocks, so its timing can be anything. */
function fitProblem({ core, text }: Image, machine: SpuMachine): string | undefined {
  const built = core as SpuCore;
  if (built.localStore !== machine.localStore)
    return difference('localStore', built.localStore, machine.localStore);
  if (extensionNames.every((name) => built.extensions[name] === machine.extensions[name]))
    return undefined;
  const code = Buffer.from(text.bytes);
  for (let pc = 0; pc + INSTRUCTION_BYTES <= code.length; pc += INSTRUCTION_BYTES) {
    const decoded = decode(code.readUint32BE(pc), pc, built);
    const problem = typeof decoded === 'string' ? undefined : whyAbsent(decoded.operation, machine);
    if (problem) return problem;
  }
  return undefined;
}

export function createEngine(
  name: EngineName,
  image: Image,
  machine: SpuMachine,
  hotRuns?: number,
): Engine {
  if (name === 'ts') return new SpuReferenceEngine(image, machine);
  return new SpuBlockEngine(image, machine, ...addonFor(name, hotRuns));
}

export const architecture: Architecture<SpuMachine> = {
  calling: {
    arguments: Array.from({ length: Register.firstKept - Register.firstArgument }, (_, index) =>
      scalarCell(Register.firstArgument + index),
    ),
    stackPointer: scalarCell(Register.stackPointer),
    reservedWords: 0,
    result: scalarCell(Register.firstArgument),
  },
  build: async (...job) => (await import('../spu/build.js')).buildForSpu(...job),
  disassemble: async (image) => (await import('../spu/asm/disassemble.js')).disassemble(image),
  listing: async () => (await import('../spu/listing.js')).listing,
  fitProblem,
  createEngine,
  // Waits are saved as cycles to go, which hold on any timing.
  adaptSnapshot: (snapshot) => snapshot,
};
