// The registers, as numbered cells. Checkpoints store the cells, so the numbers never change.

import { cell, type Value } from '../../micro/expression.js';

export const INSTRUCTION_BYTES = 4;
/** Line tables and profiles give each operation a slot. */
export const ONLY_SLOT = 1;

export const Register = {
  zero: 0,
  link: 1,
  stackPointer: 2,
  /** The stack that compiled C keeps in its linear memory. */
  linearStack: 3,
  scratch: 4,
  /** The number of the service that `ecall` asks the host for. */
  service: 5,
  firstArgument: 10,
} as const;

export const ARGUMENT_REGISTERS = 8;

export const Cell = {
  /** Two for each register, the low word first. */
  float: 32,
  /** Four for each register. */
  xmm: 96,
  visScale: 128,
  visOffset: 129,
  /** Eight for each set, and then eight for each set of a bit stream. */
  streams: 130,
  /** Four words. */
  streamStatus: 386,
  /** How the integer accumulator was last used: the bytes in a lane. */
  accumulatorLane: 390,
  mstatus: 391,
  mtvec: 392,
  mscratch: 393,
  mepc: 394,
  mcause: 395,
  mtval: 396,
  absentstart: 397,
  absentend: 398,
  // The rest mean nothing between instructions. native/superscalar/state.h has the next five.
  /** Four words: what the instruction's access read. */
  loaded: 400,
  /** Four words. */
  stored: 404,
  address: 408,
  target: 409,
  taken: 410,
  /** Takes what is written to x0. */
  discarded: 411,
  /** Four words for a meaning's own use. */
  lanes: 412,
  temporaries: 416,
} as const;

export const SAVED_CELLS = Cell.loaded;
export const CELL_COUNT = 512;

export const floatCell = (register: number): number => Cell.float + 2 * register;
export const xmmCell = (register: number): number => Cell.xmm + 4 * register;
export const streamCell = (set: number, isBits: boolean): number =>
  Cell.streams + 8 * (set + (isBits ? 16 : 0));

export const x = (register: number): Value => (register === 0 ? 0 : cell(register));
export const cellsFrom = (first: number, length: number): Value[] =>
  Array.from({ length }, (_, index) => cell(first + index));

/** Dependences are between registers, each of which is known by its first cell. */
export function registerOf(index: number): number | undefined {
  if (index < Cell.float) return index;
  if (index < Cell.xmm) return index & ~1;
  if (index < Cell.visScale) return index & ~3;
  return index < Cell.streams ? index : undefined;
}

const series = (prefix: string, first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, index) => `${prefix}${first + index}`);

export const registerNames = {
  x: [
    ...['zero', 'ra', 'sp', 'gp', 'tp', ...series('t', 0, 2), 's0', 's1'],
    ...[...series('a', 0, 7), ...series('s', 2, 11), ...series('t', 3, 6)],
  ],
  f: [
    ...[...series('ft', 0, 7), 'fs0', 'fs1'],
    ...[...series('fa', 0, 7), ...series('fs', 2, 11), ...series('ft', 8, 11)],
  ],
  xmm: series('xmm', 0, 7),
} as const;

/** The control and status registers. Those that are not counters or the timer are cells. */
export const controlRegisters = {
  mstatus: 0x300,
  mtvec: 0x305,
  mscratch: 0x340,
  mepc: 0x341,
  mcause: 0x342,
  mtval: 0x343,
  timer: 0x7c0,
  absentstart: 0x7c1,
  absentend: 0x7c2,
  cycle: 0xc00,
  instret: 0xc02,
  cycleh: 0xc80,
  instreth: 0xc82,
} as const;

export type ControlRegister = keyof typeof controlRegisters;

export const controlRegisterAt = (number: number) =>
  (Object.keys(controlRegisters) as ControlRegister[]).find(
    (name) => controlRegisters[name] === number,
  );

/** The bits of `mstatus`. */
export const Status = { interrupts: 8, interruptsBefore: 0x80 } as const;

/** The values of `mcause`. Those from 24 on are RISC-V's custom ones. */
export const Cause = {
  loadFault: 5,
  storeFault: 7,
  absentPage: 13,
  specification: 24,
  overflow: 25,
  underflow: 26,
  divideByZero: 27,
  negativeRoot: 28,
  timer: 0x80000007,
} as const;
