// The operands that stream instructions share, and the rules for their formats.

import { constantField, type Field } from '../operation.js';
import type { BitStream, Format, Sequence, Stream, StreamContext } from './context.js';

export const set = (name: string): Field => constantField(name, 4);
export const [d, a, b, m] = ['d', 'a', 'b', 'm'].map(set);

export const scalar = (use: Field['use']): Field => ({ name: 'r', kind: 'either', width: 5, use });
export const integer = (use: Field['use']): Field => ({ ...scalar(use), kind: 'x' });

/** The low bytes of a whole number. */
export function wrapped(value: number, size: number, isSigned: boolean): number {
  const spare = 32 - 8 * size;
  return isSigned ? (value << spare) >> spare : (value << spare) >>> spare;
}

export function clipped(value: number, size: number, isSigned: boolean): number {
  const range = size === 4 ? 2 ** 32 : 1 << (8 * size);
  const least = isSigned ? -range / 2 : 0;
  return Math.min(Math.max(value, least), least + range - 1);
}

/** Opens streams that must be processed alike. */
export function alike(context: StreamContext, ...sets: number[]): Stream[] {
  const streams = sets.map((number) => context.stream(number));
  const { processSize, isFloat } = streams[0].format;
  context.require(
    streams.every(({ format }) => format.processSize === processSize && format.isFloat === isFloat),
    "the streams' ProcessSize or FP differ",
  );
  return streams;
}

export function requireIntegers(context: StreamContext, format: Format, widest = 4): void {
  context.require(!format.isFloat, 'it takes integers');
  context.require(
    format.processSize <= widest,
    `it takes a ProcessSize of at most ${widest} bytes`,
  );
}

/** A register as an element of this format. */
export function operandIn(context: StreamContext, register: number, format: Format): number {
  const value = context.register(register, format.isFloat);
  return format.isFloat ? value : wrapped(value, format.processSize, format.isSigned);
}

export const lanesFor = ({ width }: StreamContext, { format }: Stream): number =>
  width / format.processSize;

/** A step that passes over the elements whose bits are 0. */
export function masked(mask: BitStream | undefined, streams: Sequence[], step: () => void) {
  if (!mask) return step;
  return (): void => {
    if (mask.read()) step();
    else for (const stream of streams) stream.skip();
  };
}
