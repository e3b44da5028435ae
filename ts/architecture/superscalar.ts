import { addonFor } from '../engine/create.js';
import type { Engine, EngineName } from '../engine/engine.js';
import type { Image } from '../image/image.js';
import type { SuperscalarMachine } from '../machine/superscalar.js';
import { adaptSnapshot } from '../superscalar/engine/adapt-snapshot.js';
import { SuperscalarAddonEngine } from '../superscalar/engine/addon-engine.js';
import { instructionAt, isCode } from '../superscalar/engine/program.js';
import { SuperscalarEngine } from '../superscalar/engine/reference-engine.js';
import { whyAbsent } from '../superscalar/isa/operations.js';
import { ARGUMENT_REGISTERS, INSTRUCTION_BYTES, Register } from '../superscalar/isa/state.js';
import type { Architecture } from './architecture.js';

/** The core interlocks, so only a missing extension keeps an image from running. */
function fitProblem(image: Image, machine: SuperscalarMachine): string | undefined {
  if (image.core.isa === machine.isa) return undefined;
  for (let pc = image.text.address; isCode(image, pc); pc += INSTRUCTION_BYTES) {
    const decoded = instructionAt(image, pc);
    const problem = typeof decoded === 'string' ? undefined : whyAbsent(decoded.operation, machine);
    if (problem) return problem;
  }
  return undefined;
}

export function createEngine(name: EngineName, image: Image, machine: SuperscalarMachine): Engine {
  if (name === 'ts') return new SuperscalarEngine(image, machine);
  const [addon] = addonFor(name);
  return new SuperscalarAddonEngine(name, image, machine, addon);
}

export const architecture: Architecture<SuperscalarMachine> = {
  calling: {
    arguments: Array.from({ length: ARGUMENT_REGISTERS }, (_, n) => Register.firstArgument + n),
    stackPointer: Register.stackPointer,
    reservedWords: 0,
    result: Register.firstArgument,
  },
  build: async (...job) => (await import('../superscalar/build.js')).buildForSuperscalar(...job),
  disassemble: async (image) =>
    (await import('../superscalar/asm/disassemble.js')).disassemble(image),
  listing: async () => (await import('../superscalar/listing.js')).listing,
  fitProblem,
  createEngine,
  adaptSnapshot,
};
