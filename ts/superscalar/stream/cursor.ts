// A place in a stream. Its accesses are checked, timed, and undone if need be.

import { ProbeKind } from '../../engine/probe.js';
import { hex } from '../../text.js';
import type { Memory } from '../engine/memory.js';
import { Cause, Cell } from '../isa/state.js';
import type { Datapath, Input, OutputLine } from './datapath.js';
import { StreamException } from './exception.js';

export type Overwritten = readonly [address: number, bytes: Uint8Array];

/** What the cursors of one instruction share. */
export interface Surroundings {
  readonly cells: Int32Array;
  readonly memory: Memory;
  readonly datapath: Datapath;
  readonly lineShift: number;
  /** Set while a handler might see an exception. */
  journal: Overwritten[] | undefined;
  logAccess(kind: number, address: number): void;
}

const NO_LINE = -1;

export abstract class Cursor {
  abstract left: number;
  protected address: number;
  private readLine = NO_LINE;
  private writtenLine = NO_LINE;
  private input: Input | undefined;
  private output: OutputLine | undefined;
  private readonly absentStart: number;
  private readonly absentEnd: number;

  constructor(
    protected readonly around: Surroundings,
    /** Its number in the status, and the cell of its Base. */
    private readonly identity: number,
    protected readonly first: number,
    private readonly depth: number,
  ) {
    const { cells } = around;
    this.address = cells[first] >>> 0;
    this.absentStart = cells[Cell.absentstart] >>> 0;
    this.absentEnd = cells[Cell.absentend] >>> 0;
  }

  /** Writes its place to its registers. */
  abstract save(isComplete: boolean): void;

  /** Sends off the line that it was filling. */
  flush(): void {
    if (this.output) this.around.datapath.close(this.output);
  }

  protected endRow(): void {
    this.readLine = this.writtenLine = NO_LINE;
  }

  protected toRead(size: number): number {
    const { address, around } = this;
    this.check(size, address + size <= around.memory.bytes.length, Cause.loadFault);
    const line = address >>> around.lineShift;
    if (line !== this.readLine) {
      const startsRow = this.readLine === NO_LINE && this.input !== undefined;
      around.datapath.load(
        (this.input ??= around.datapath.openInput(this.depth)),
        address,
        startsRow,
      );
      around.logAccess(ProbeKind.load, address);
      this.readLine = line;
    }
    return address;
  }

  protected toWrite(size: number): number {
    const { address, around, depth } = this;
    this.check(size, around.memory.isWritable(address, size), Cause.storeFault);
    around.journal?.push([address, around.memory.bytes.slice(address, address + size)]);
    const line = address >>> around.lineShift;
    if (line !== this.writtenLine || !this.output) {
      const startsRow = this.writtenLine === NO_LINE && this.output !== undefined;
      this.flush();
      this.output = { address, startsRow, depth, unit: 0 };
      around.logAccess(ProbeKind.store, address);
      this.writtenLine = line;
    }
    this.output.unit = around.datapath.units;
    return address;
  }

  private check(size: number, isAllowed: boolean, cause: number): void {
    const { address, absentStart, absentEnd } = this;
    const isAbsent = address < absentEnd && address + size > absentStart && absentStart < absentEnd;
    if (isAllowed && !isAbsent) return;
    const problem = `${hex(address)} is ${isAbsent ? 'absent' : 'outside memory'}`;
    throw new StreamException(isAbsent ? Cause.absentPage : cause, problem, this.identity, address);
  }
}
