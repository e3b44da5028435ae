// The two kinds of stream: sections 2.2 and 3.4 of Cheresiz's thesis.

import { singleBits } from '../../micro/in-place.js';
import type { BitStream, Format, Stream } from '../isa/csi/context.js';
import { clipped, wrapped } from '../isa/csi/operands.js';
import { Cause, streamCell } from '../isa/state.js';
import { Cursor, type Surroundings } from './cursor.js';
import { StreamException } from './exception.js';

/** A set's registers. */
const Scr = { hStride: 1, hLength: 2, vStride: 3, vLength: 4, column: 5, row: 6, misc: 7 } as const;
const Mscr = { length: 1, element: 2 } as const;
const FIRST_BIT_STREAM = 16;

function formatOf(misc: number): Format {
  const amount = (misc >>> 19) & 31;
  return {
    size: ((misc >>> 28) & 3) + 1,
    isFloat: (misc & (1 << 27)) !== 0,
    isSigned: (misc & (1 << 26)) !== 0,
    processSize: ((misc >>> 24) & 3) + 1,
    shift: misc & (1 << 18) ? 0 - amount : amount,
    saturates: (misc & (1 << 17)) !== 0,
    rounds: (misc & (1 << 16)) !== 0,
  };
}

export class ArithmeticStream extends Cursor implements Stream {
  left: number;
  column: number;
  readonly format: Format;
  private row: number;
  private inGroup: number;
  private readonly groupLength: number;
  private readonly rowLength: number;
  /** From the last element of a group to the next element, within a row and at its end. */
  private readonly toNextGroup: number;
  private readonly toNextRow: number;
  /** Packing multiplies by this. */
  private readonly scale: number;

  constructor(around: Surroundings, set: number) {
    const first = streamCell(set, false);
    const { cells } = around;
    const format = formatOf(cells[first + Scr.misc]);
    super(around, set, first, around.datapath.depthFor(format.size / format.processSize));
    this.format = format;
    this.scale = format.shift < 0 ? 1 / ((1 << -format.shift) >>> 0) : (1 << format.shift) >>> 0;
    this.groupLength = ((cells[first + Scr.misc] >>> 30) + 1) / format.size;
    this.rowLength = cells[first + Scr.hLength] >>> 0;
    this.column = cells[first + Scr.column] >>> 0;
    this.row = cells[first + Scr.row] >>> 0;
    const rows = (cells[first + Scr.vLength] >>> 0) - this.row;
    this.left = Math.max(rows * this.rowLength - this.column, 0);
    const problem = this.problem();
    if (problem) throw new StreamException(Cause.specification, `set ${set}'s ${problem}`, set);

    this.inGroup = this.column % this.groupLength;
    const [hStride, groups] = [cells[first + Scr.hStride], this.rowLength / this.groupLength];
    this.toNextGroup = hStride - (this.groupLength - 1);
    this.toNextRow = cells[first + Scr.vStride] - Math.imul(groups, hStride) + this.toNextGroup;
  }

  get index(): number {
    return this.row * this.rowLength + this.column;
  }

  skip(): void {
    this.left--;
    let step = 1;
    if (++this.inGroup === this.groupLength) {
      this.inGroup = 0;
      step = this.toNextGroup;
    }
    if (++this.column === this.rowLength) {
      this.column = 0;
      this.row++;
      step = this.toNextRow;
      this.endRow();
    }
    this.address = (this.address + step) >>> 0;
  }

  peek(): number {
    return this.elementAt(this.toRead(this.format.size));
  }

  previous(): number {
    const address = (this.address - (this.inGroup > 0 ? 1 : this.toNextGroup)) >>> 0;
    const isThere = address + this.format.size <= this.around.memory.bytes.length;
    return isThere ? this.elementAt(address) : 0;
  }

  read(): number {
    const { shift, isFloat, isSigned, processSize } = this.format;
    const value = this.peek();
    this.skip();
    if (shift === 0 || isFloat) return value;
    if (shift > 0) return wrapped(value << shift, processSize, isSigned);
    return isSigned ? value >> -shift : value >>> -shift;
  }

  write(value: number): void {
    const { shift, isFloat, isSigned, size, rounds, saturates } = this.format;
    if (isFloat) return this.writeBits(singleBits(value));
    const shifted = Math.floor(value * this.scale + (rounds && shift < 0 ? 0.5 : 0));
    this.writeBits(saturates ? clipped(shifted, size, isSigned) : shifted);
  }

  readBits(): number {
    const { isFloat, size } = this.format;
    const bits = isFloat ? this.around.memory.view.getInt32(this.toRead(size), true) : this.peek();
    this.skip();
    return bits;
  }

  writeBits(bits: number): void {
    this.around.memory.store(this.toWrite(this.format.size), this.format.size, bits);
    this.skip();
  }

  save(isComplete: boolean): void {
    const { cells } = this.around;
    cells[this.first] = this.address;
    cells[this.first + Scr.column] = isComplete ? 0 : this.column;
    cells[this.first + Scr.row] = isComplete ? 0 : this.row;
  }

  private elementAt(address: number): number {
    const { view } = this.around.memory;
    const { size, isFloat, isSigned } = this.format;
    if (size === 1) return isSigned ? view.getInt8(address) : view.getUint8(address);
    if (size === 2) return isSigned ? view.getInt16(address, true) : view.getUint16(address, true);
    if (isFloat) return view.getFloat32(address, true);
    return isSigned ? view.getInt32(address, true) : view.getUint32(address, true);
  }

  private problem(): string | undefined {
    const { size, processSize, isFloat } = this.format;
    const { cells } = this.around;
    if (size === 3 || processSize === 3) return 'ElSize and ProcessSize must be 1, 2 or 4 bytes';
    if (size > processSize) return 'ElSize is larger than its ProcessSize';
    if (isFloat && size < 4) return 'floats must have 4 bytes';
    if (size > 1 && this.groupLength !== 1) return 'GrSize must be its ElSize';
    if (this.rowLength % this.groupLength !== 0) return 'HLength is not a whole number of groups';
    if (this.left > 0 && this.column >= this.rowLength) return 'CurrCol is past its HLength';
    const placing =
      this.address | cells[this.first + Scr.hStride] | cells[this.first + Scr.vStride];
    return placing & (size - 1) ? `Base and strides must be multiples of ${size}` : undefined;
  }
}

export class Bits extends Cursor implements BitStream {
  left: number;
  private element: number;
  private keepsPlace = false;

  constructor(around: Surroundings, set: number) {
    const first = streamCell(set, true);
    super(around, FIRST_BIT_STREAM + set, first, around.datapath.depthFor(1 / 8));
    this.element = around.cells[first + Mscr.element] >>> 0;
    this.left = Math.max((around.cells[first + Mscr.length] >>> 0) - this.element, 0);
  }

  skip(): void {
    this.left--;
    if (++this.element % 8 === 0) this.address = (this.address + 1) >>> 0;
  }

  peek(): number {
    return (this.around.memory.bytes[this.toRead(1)] >> (~this.element & 7)) & 1;
  }

  read(): number {
    const bit = this.peek();
    this.skip();
    return bit;
  }

  write(bit: number): void {
    const [{ bytes }, address, place] = [this.around.memory, this.toWrite(1), ~this.element & 7];
    bytes[address] = (bytes[address] & ~(1 << place)) | (bit << place);
    this.skip();
  }

  keepPlace(): void {
    this.keepsPlace = true;
  }

  save(isComplete: boolean): void {
    const { cells } = this.around;
    cells[this.first] = this.address;
    cells[this.first + Mscr.element] = isComplete && !this.keepsPlace ? 0 : this.element;
  }
}
