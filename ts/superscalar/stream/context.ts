import { singleBits, singleOf } from '../../micro/in-place.js';
import type { CoreState } from '../engine/state.js';
import { Sums } from '../isa/csi/accumulate.js';
import type { Accumulator, BitStream, Stream, StreamContext } from '../isa/csi/context.js';
import { Cause, Cell, floatCell, Register } from '../isa/state.js';
import { accumulatorOf } from './accumulators.js';
import type { Cursor, Surroundings } from './cursor.js';
import { StreamException } from './exception.js';
import { ArithmeticStream, Bits } from './streams.js';

/** The first word of the status. */
export const Mode = { mask: 1 << 31, sequential: 1 << 30, floatExceptions: 1 << 29, stream: 31 };
/** For each word of the status, the bits that a program may set. */
const WRITABLE = [Mode.mask | Mode.sequential | Mode.floatExceptions | Mode.stream, -1, -1, 0];
const LongRegister = { status: 0, floats: 1, integers: 2 } as const;
const LEAST_NORMAL = 2 ** -126;

/** One issue of a stream instruction, as its meaning sees it. */
export class Context implements StreamContext {
  readonly cursors: Cursor[] = [];
  /** The floating-point exception of the present unit of operation. */
  raised: number | undefined;
  sumsFloats = false;

  constructor(
    private readonly state: CoreState,
    private readonly around: Surroundings,
    readonly width: number,
  ) {}

  isOn(mode: number): boolean {
    return (this.state.cells[Cell.streamStatus] & mode) !== 0;
  }

  stream(set: number): Stream {
    return this.opened(new ArithmeticStream(this.around, set));
  }

  bits(set: number): BitStream {
    return this.opened(new Bits(this.around, set));
  }

  mask(set: number): BitStream | undefined {
    return this.isOn(Mode.mask) ? this.bits(set) : undefined;
  }

  accumulator(which: number): Accumulator {
    this.require(which <= Sums.wide, `there is no accumulator ${which}`);
    this.sumsFloats = which === Sums.floats;
    if (!this.sumsFloats) this.state.cells[Cell.accumulatorLane] = 3 * which;
    return accumulatorOf(this.state, which);
  }

  register(number: number, isFloat: boolean): number {
    const { cells } = this.state;
    return isFloat ? singleOf(cells[floatCell(number)]) : cells[number];
  }

  setRegister(number: number, isFloat: boolean, value: number): void {
    const { cells } = this.state;
    if (isFloat) cells.set([singleBits(value), -1], floatCell(number));
    else if (number !== Register.zero) cells[number] = value;
  }

  part(which: number, part: number): number {
    return this.wordsOf(which, part)[part];
  }

  setPart(which: number, part: number, word: number): void {
    const words = this.wordsOf(which, part);
    const isAllowed = which !== LongRegister.status || (word & ~WRITABLE[part]) === 0;
    this.require(isAllowed, 'it sets a reserved bit of the status');
    words[part] = word;
  }

  rounded(value: number): number {
    const single = Math.fround(value);
    if (Number.isFinite(value) && !Number.isFinite(single)) this.raise(Cause.overflow);
    if (value !== 0 && Math.abs(single) < LEAST_NORMAL) this.raise(Cause.underflow);
    return single;
  }

  /** An exception that skips the unit of operation outranks one that completes it. */
  raise(cause: number): void {
    if (!this.isOn(Mode.floatExceptions)) return;
    if (this.raised === undefined || cause >= Cause.divideByZero) this.raised = cause;
  }

  require(condition: boolean, problem: string): void {
    if (!condition) throw new StreamException(Cause.specification, problem);
  }

  private opened<Kind extends Cursor>(cursor: Kind): Kind {
    this.cursors.push(cursor);
    return cursor;
  }

  private wordsOf(which: number, part: number): Int32Array {
    const { cells, floatSums, integerSums } = this.state;
    this.require(which <= LongRegister.integers, `there is no long register ${which}`);
    const status = () => cells.subarray(Cell.streamStatus, Cell.streamStatus + WRITABLE.length);
    const sums = () =>
      which === LongRegister.floats ? floatSums : new Int32Array(integerSums.buffer);
    const words = which === LongRegister.status ? status() : sums();
    this.require(part < words.length, `long register ${which} has only ${words.length} words`);
    return words;
  }
}
