import { adaptSnapshot } from '../engine/adapt-snapshot.js';
import { createEngine } from '../engine/create.js';
import { scheduleProblem } from '../image/fit.js';
import { Register, REGISTER_ARGUMENTS } from '../isa/state.js';
import { estimateArea } from '../machine/area.js';
import type { Machine } from '../machine/machine.js';
import { rfuMisuse } from '../machine/own/operations.js';
import { estimatePower } from './power.js';
import type { Architecture } from './architecture.js';

export const architecture: Architecture<Machine> = {
  calling: {
    arguments: Array.from({ length: REGISTER_ARGUMENTS }, (_, n) => Register.firstArgument + n),
    stackPointer: Register.stackPointer,
    reservedWords: REGISTER_ARGUMENTS,
    result: Register.result,
  },
  build: async (...job) => (await import('../toolchain/trimedia.js')).buildForTriMedia(...job),
  disassemble: async (image) => (await import('../asm/disassemble.js')).disassemble(image),
  listing: async () => (await import('./trimedia-listing.js')).listing,
  fitProblem: scheduleProblem,
  createEngine,
  stateProblem: (engine, machine) => rfuMisuse(machine, (cell) => engine.readCell(cell)),
  adaptSnapshot,
  estimate: (counters, machine) => ({
    ...estimatePower(counters, machine),
    squareMillimetres: estimateArea(machine),
  }),
};
