// An image's instructions, each with all that the engines need to run and time it.

import type { Image } from '../../image/image.js';
import { poolNames, type SuperscalarMachine } from '../../machine/superscalar.js';
import type { Value } from '../../micro/expression.js';
import { decode } from '../isa/encoding.js';
import { type Effects, type Instruction, unitNames, units } from '../isa/operation.js';
import { whyAbsent } from '../isa/operations.js';
import { Cell, INSTRUCTION_BYTES, Register, registerOf } from '../isa/state.js';
import { Resource } from './state.js';

/** The addon numbers these in this order. */
export const Flow = {
  onward: 0,
  branch: 1,
  jump: 2,
  call: 3,
  computedJump: 4,
  computedCall: 5,
  return: 6,
} as const;

export interface Step extends Instruction {
  readonly address: number;
  /** Nothing for a service or a stream instruction. */
  readonly effects: Effects | undefined;
  readonly flow: number;
  readonly unit: number;
  readonly resource: number;
  readonly latency: number;
  readonly recovery: number;
  /** Registers, by their first cells. An access has only its base here. */
  readonly sources: readonly number[];
  /** Those that a store's data comes from. */
  readonly data: readonly number[];
  readonly results: readonly number[];
}

export function cellsIn(value: Value): number[] {
  if (typeof value === 'number') return [];
  if (value.kind === 'apply') return [value.a, value.b, value.c].flatMap(cellsIn);
  return value.kind === 'cell' ? [value.index] : [];
}

/** x0 is never waited for. */
const registersAt = (cells: readonly number[]) => [
  ...new Set(cells.flatMap((index) => registerOf(index) || [])),
];

function withoutWritesToZero({ calls = [], writes = [], ...rest }: Effects): Effects {
  return {
    ...rest,
    calls: calls.map((call) => ({ ...call, result: call.result || Cell.discarded })),
    writes: writes.filter(([cell]) => cell !== Register.zero),
  };
}

function registersOf({ operation, values }: Instruction, effects: Effects | undefined) {
  if (!effects) {
    const used = (use: string) =>
      registersAt(values.filter((_, index) => operation.operands[index].use === use));
    return { sources: used('read'), data: [], results: used('written') };
  }
  const { jump = 0, condition = 0, access, calls = [], writes = [] } = effects;
  const read = [jump, condition, access?.address ?? 0, ...writes.map(([, value]) => value)];
  return {
    sources: registersAt([...read.flatMap(cellsIn), ...calls.flatMap(({ sources }) => sources)]),
    data: registersAt(access?.stored?.flatMap(cellsIn) ?? []),
    results: registersAt([...calls.map(({ result }) => result), ...writes.map(([cell]) => cell)]),
  };
}

/** As in RISC-V, the use of the link register tells calls and returns from other jumps. */
export function flowOf({ operation, values }: Instruction): number {
  if (operation.unit !== 'branch') return Flow.onward;
  const links = values[0] === Register.link;
  if (operation.name === 'jal') return links ? Flow.call : Flow.jump;
  if (operation.name !== 'jalr') return Flow.branch;
  if (links) return Flow.computedCall;
  return values[2] === Register.link ? Flow.return : Flow.computedJump;
}

export function isCode({ text }: Image, address: number): boolean {
  const offset = address - text.address;
  const fits = offset >= 0 && offset + INSTRUCTION_BYTES <= text.bytes.length;
  return fits && offset % INSTRUCTION_BYTES === 0;
}

/** The instruction at an address, or why there is none. */
export function instructionAt(image: Image, address: number): Instruction | string {
  if (!isCode(image, address)) return 'the address is outside the code';
  const { buffer, byteOffset } = image.text.bytes;
  const word = new DataView(buffer, byteOffset).getUint32(address - image.text.address, true);
  return decode(word, address);
}

export function stepAt(image: Image, machine: SuperscalarMachine, address: number): Step | string {
  const instruction = instructionAt(image, address);
  if (typeof instruction === 'string') return instruction;
  const { operation, values } = instruction;
  const problem = whyAbsent(operation, machine);
  if (problem) return problem;
  const [pool, timing] = units[operation.unit];
  const effects = operation.meaning && withoutWritesToZero(operation.meaning(values, address));
  return {
    ...{ operation, values, address, effects },
    flow: flowOf(instruction),
    unit: unitNames.indexOf(operation.unit),
    resource: Resource.firstPool + poolNames.indexOf(pool),
    latency: timing ? machine.latency[timing] : 1,
    // The SSE unit takes an add in every cycle, even where the scalar adders do not.
    recovery: timing && operation.unit !== 'sseAdd' ? machine.recovery[timing] : 1,
    ...registersOf(instruction, effects),
  };
}
