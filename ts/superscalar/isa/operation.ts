// The record of an instruction. The assembler, the disassembler, the C headers, the compiler's
// intrinsics, the reference page and the engines all derive from it.

import type { Pool, Timing } from '../../machine/superscalar.js';
import type { Value } from '../../micro/expression.js';
import type { StreamMeaning } from './csi/context.js';

/** Each is a pool of units, and the settings that give its latency if that is not one cycle. */
export const units = {
  alu: ['alu'],
  branch: ['alu'],
  load: ['alu'],
  store: ['alu'],
  multiply: ['multiplier', 'multiply'],
  divide: ['multiplier', 'divide'],
  floatAdd: ['floatAdder', 'floatAdd'],
  floatMultiply: ['floatMultiplier', 'floatMultiply'],
  floatDivide: ['floatMultiplier', 'floatDivide'],
  floatRoot: ['floatMultiplier', 'floatRoot'],
  /** Assumed: a move is an integer operation, which a core with register pairs would not need. */
  floatMove: ['alu'],
  visAdd: ['visAdder'],
  visPack: ['visMultiplier'],
  visMultiply: ['visMultiplier', 'visMultiply'],
  sseMove: ['sse'],
  sseAdd: ['sse', 'floatAdd'],
  sseMultiply: ['sse', 'floatMultiply'],
  sseDivide: ['sse', 'floatDivide'],
  sseRoot: ['sse', 'floatRoot'],
  /** These two wait for all older instructions, and hold back all younger ones. */
  system: ['alu'],
  stream: ['alu'],
} as const satisfies Record<string, readonly [Pool, Timing?]>;

export type Unit = keyof typeof units;
export const unitNames = Object.keys(units) as Unit[];

export type Extension = 'vis' | 'sse' | 'csi';

/** `width` bits at `position` in the word are those at `place` in the operand's value. */
export type Piece = readonly [position: number, width: number, place: number];

export interface Operand {
  readonly name: string;
  /**
   * `either` is an x or an f register, as the streams' format says. `relative` is an address, held
   * as a distance. `rounding` may be left out, and then is dynamic.
   */
  readonly kind: 'x' | 'f' | 'xmm' | 'either' | 'number' | 'relative' | 'rounding' | 'control';
  readonly pieces: readonly Piece[];
  readonly isSigned?: boolean;
  readonly use?: 'read' | 'written' | 'changed';
  /** It is written in brackets, after the offset that is added to it. */
  readonly isBase?: boolean;
  /** Its type in C, if not the usual one for its kind. */
  readonly type?: string;
}

/** A use of ts/micro/in-place.ts. The numbers are cells. */
export interface InPlaceCall {
  readonly name: string;
  readonly result: number;
  readonly sources: readonly number[];
}

/** What one instruction does, in this order. All of `writes` are read before any is made. */
export interface Effects {
  readonly jump?: Value;
  /** The jump is taken only if bit 0 is set. */
  readonly condition?: Value;
  /** The bytes that were there can be read from `Cell.loaded`, even by a store. */
  readonly access?: {
    readonly address: Value;
    readonly size: number;
    readonly stored?: readonly Value[];
  };
  readonly calls?: readonly InPlaceCall[];
  readonly writes?: readonly (readonly [cell: number, value: Value])[];
}

export type Meaning = (values: readonly number[], pc: number) => Effects;

export interface Operation {
  readonly name: string;
  readonly summary: string;
  readonly unit: Unit;
  readonly extension?: Extension;
  /** The word, with every operand 0. */
  readonly bits: number;
  readonly operands: readonly Operand[];
  /** It has one of these three. The engine itself knows what a service does. */
  readonly meaning?: Meaning;
  readonly stream?: StreamMeaning;
  readonly service?: 'host' | 'halt' | 'return' | 'swap' | 'set' | 'clear';
  /** Why operands that fit their fields still make no instruction. */
  readonly check?: (values: readonly number[]) => string | undefined;
}

export interface Instruction {
  readonly operation: Operation;
  /** One for each operand. A relative one is the address that it reaches. */
  readonly values: readonly number[];
}

export const writing = (first: number, values: readonly Value[]): Effects => ({
  writes: values.map((value, index) => [first + index, value]),
});

/** An operand of an extension, before it has a place in the word. */
export type Field = Omit<Operand, 'pieces'> & { readonly width: number };
export type Draft = Omit<Operation, 'bits' | 'operands' | 'extension'> & {
  readonly operands: readonly Field[];
};

export const constantField = (name: string, width: number): Field => ({
  name,
  kind: 'number',
  width,
});

const CUSTOM_OPCODES = { csi: 0x0b, vis: 0x2b, sse: 0x5b } as const;
const FIRST_OPERAND_BIT = 13;

/**
 * An extension has a custom opcode. Bits 7 to 12 number its instructions in their order here, which
 * images rely on, and the operands follow one after another.
 */
export function extension(name: Extension, drafts: readonly Draft[]): Operation[] {
  return drafts.map((draft, index) => {
    let next = FIRST_OPERAND_BIT;
    const operands = draft.operands.map(({ width, ...field }): Operand => {
      next += width;
      return { ...field, pieces: [[next - width, width, 0]] };
    });
    if (next > 32 || index > 63) throw new Error(`${draft.name} does not fit a word`);
    return { ...draft, extension: name, bits: CUSTOM_OPCODES[name] | (index << 7), operands };
  });
}
