// What the meaning of a stream instruction works with. ts/superscalar/stream/ provides it.

import type { Timing } from '../../../machine/superscalar.js';

/** A stream's Misc register. Sizes are in bytes. */
export interface Format {
  readonly size: number;
  readonly processSize: number;
  readonly isFloat: boolean;
  readonly isSigned: boolean;
  /** To the left, if it is positive. */
  readonly shift: number;
  readonly saturates: boolean;
  readonly rounds: boolean;
}

export interface Sequence {
  /** Elements that have not been passed. */
  readonly left: number;
  /** Passes an element without touching it. */
  skip(): void;
}

/** Each read or write passes an element. */
export interface Stream extends Sequence {
  readonly format: Format;
  /** The next element's number in the stream, and in its row. */
  readonly index: number;
  readonly column: number;
  /** Unpacks. */
  read(): number;
  /** Packs. */
  write(value: number): void;
  /** As it is stored. */
  readBits(): number;
  writeBits(bits: number): void;
  /** The next element as it is stored, extended by its sign, without passing it. */
  peek(): number;
  /** The same for the one before it in the row, which the unit still holds. */
  previous(): number;
}

export interface BitStream extends Sequence {
  read(): number;
  write(bit: number): void;
  /** The next bit, without passing it. */
  peek(): number;
  /** It is to stay where it is when the instruction completes. */
  keepPlace(): void;
}

/** Partial sums, which wrap at the width of their lanes. */
export interface Accumulator {
  readonly lanes: number;
  read(lane: number): number;
  write(lane: number, value: number): void;
}

export interface StreamContext {
  /** Bytes in the datapath. */
  readonly width: number;
  stream(set: number): Stream;
  bits(set: number): BitStream;
  /** Nothing unless mask mode is on. */
  mask(set: number): BitStream | undefined;
  accumulator(which: number): Accumulator;
  register(number: number, isFloat: boolean): number;
  setRegister(number: number, isFloat: boolean, value: number): void;
  /** A word of the status or of an accumulator. */
  part(which: number, part: number): number;
  setPart(which: number, part: number, word: number): void;
  /** Rounds to a single, and notes an overflow or an underflow. */
  rounded(value: number): number;
  /** Notes another floating-point exception in the present unit of operation. */
  raise(cause: number): void;
  /** Raises the specification exception unless the condition holds. */
  require(condition: boolean, problem: string): void;
}

/** An instruction under way, as steps that each take an element or a few. */
export interface Job {
  readonly step: () => void;
  /** Steps in a unit of operation, unless the mode is sequential. */
  readonly lanes: number;
  /** By default, whether every stream has an element left. */
  readonly hasWork?: () => boolean;
  /** The host's operations that a result passes through. It takes one cycle without any. */
  readonly passes?: readonly (Timing | 'add')[];
  /** Cycles that a unit of operation holds the datapath for, if that is more than one. */
  readonly cycles?: () => number;
  /** Runs as the instruction completes. */
  readonly finish?: () => void;
}

/** It gives no job if it touches no stream, and has then done its work. */
export type StreamMeaning = (context: StreamContext, values: readonly number[]) => Job | void;
