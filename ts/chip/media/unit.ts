// What all media units share: registers, sticky flags, an interrupt line and a highway port.

import { hex } from '../../text.js';
import { fieldOf } from '../registers.js';
import type { Board } from './board.js';
import type { Client } from './highway.js';
import type { Plans } from './plans.js';
import { Control, Flag, INTEN_SHIFT } from './registers.js';

export interface Wiring {
  /** As messages start with it. */
  readonly title: string;
  readonly master: number;
  readonly source: number;
  /** The unit's lowest offset in the MMIO window. */
  readonly first: number;
  readonly status: number;
  readonly control: number;
}

export interface UnitStatistics {
  readonly bursts: number;
  /** The most cycles from asking for a burst to its end. */
  readonly longestWait: number;
  /** Buffers, fields or jobs that were finished. */
  readonly buffers: number;
  /** Overruns or underruns: how often the program had not returned a buffer in time. */
  readonly missedDeadlines: number;
  /** How often the highway was too late, and samples were lost. */
  readonly bandwidthErrors: number;
}

export const UNIT_WORDS = 32;

/** Checkpoints store the numbers and typed arrays of a unit by their names, so rename none. */
export abstract class Unit<Wires extends Wiring = Wiring> implements Client {
  protected readonly registers = new Uint32Array(UNIT_WORDS);
  protected flags = 0;
  private bursts = 0;
  private longestWait = 0;
  protected buffers = 0;
  private missedDeadlines = 0;
  private bandwidthErrors = 0;

  constructor(
    protected readonly board: Board,
    readonly wiring: Wires,
  ) {
    board.highway.connect(wiring.master, this);
  }

  abstract ring(cycle: number): void;
  protected abstract transfer(end: number): void;
  /** After a write to the control register, with the bits that it turned on. */
  protected abstract controlled(turnedOn: number, cycle: number): void;
  /** The bits of the status register that are not flags. */
  protected abstract condition(): number;
  /** Ends all activity, at a software reset. */
  protected abstract stop(): void;

  /** Offers the highway's player the bursts that will follow if each is on time. */
  protected planAhead?(plans: Plans): void;
  /** Moves on as if it had served so many of them. */
  protected skip?(bursts: number): void;

  served(asked: number, end: number): void {
    this.dropPlan();
    this.bursts++;
    if (end - asked > this.longestWait) this.longestWait = end - asked;
    this.transfer(end);
    const { highway } = this.board;
    // A unit that has been starved would only lose its plan again.
    const isSteady = highway.isAsking(this.wiring.master) && !(this.flags & Flag.HBE);
    if (highway.plans.hasPlayer && isSteady) this.planAhead?.(highway.plans);
  }

  /** Takes in the bursts that the player has served. */
  settle(): void {
    const { plans } = this.board.highway;
    const { master } = this.wiring;
    const bursts = plans.take(master);
    if (bursts === 0) return;
    this.bursts += bursts;
    this.longestWait = Math.max(this.longestWait, plans.longestWaitOf(master));
    this.skip!(bursts);
  }

  /** Comes before any change to the unit. */
  dropPlan(): void {
    this.settle();
    this.board.highway.plans.drop(this.wiring.master);
  }

  read(offset: number): number {
    this.settle();
    const word = this.word(offset);
    return offset === this.wiring.status ? word | this.flags | this.condition() : word;
  }

  write(offset: number, word: number, cycle: number): void {
    this.dropPlan();
    const { control, status } = this.wiring;
    if (offset !== control) return offset === status ? undefined : this.setWord(offset, word);
    const before = this.word(control);
    const isReset = (word & Control.RESET) !== 0;
    this.setWord(control, word & ~Flag.ALL & ~(isReset ? Control.RESET | Control.ENABLE : 0));
    this.flags &= isReset ? 0 : ~word;
    this.driveLine(cycle);
    if (!isReset) return this.controlled(word & ~before, cycle);
    this.board.highway.cancel(this.wiring.master);
    this.stop();
  }

  statistics(): UnitStatistics {
    const { bursts, longestWait, buffers, missedDeadlines, bandwidthErrors } = this;
    return { bursts, longestWait, buffers, missedDeadlines, bandwidthErrors };
  }

  /** When an interrupt request can first come. An idle core need not ask before. */
  earliestRequest(): number {
    // These flags can be raised at any burst.
    const isAnyBurst = this.has((Flag.HBE | Flag.YTR) << INTEN_SHIFT);
    return isAnyBurst ? -Infinity : this.earliestEnd();
  }

  /** Whether that cycle holds until the next `dropPlan`. */
  hasFixedEnd(): boolean {
    return false;
  }

  /** A cycle before which the buffer, field or job cannot be finished. */
  protected abstract earliestEnd(): number;

  protected word(offset: number): number {
    return this.registers[(offset - this.wiring.first) >> 2];
  }

  protected setWord(offset: number, word: number): void {
    this.registers[(offset - this.wiring.first) >> 2] = word;
  }

  protected has(bit: number): boolean {
    return (this.word(this.wiring.control) & bit) !== 0;
  }

  protected get mode(): number {
    return fieldOf(this.word(this.wiring.control), Control.MODE);
  }

  protected get coreHertz(): number {
    return 1e6 * this.board.chip.machine.clock;
  }

  protected disable(): void {
    this.setWord(this.wiring.control, this.word(this.wiring.control) & ~Control.ENABLE);
  }

  protected raise(flag: number, cycle: number): void {
    if (flag === Flag.OVERRUN) this.missedDeadlines++;
    if (flag === Flag.HBE) this.bandwidthErrors++;
    this.flags |= flag;
    this.driveLine(cycle);
  }

  protected request(cycle: number): void {
    this.board.highway.request(this.wiring.master, cycle);
  }

  protected setAlarm(cycle: number): void {
    this.board.highway.setAlarm(this.wiring.master, cycle);
  }

  protected complain(problem: string): void {
    this.board.notice(`${this.wiring.title} ${problem}.`);
  }

  protected canRead(address: number, length: number): boolean {
    if (address >= 0 && address + length <= this.board.core.memory.length) return true;
    return this.refuse('read', address);
  }

  /** A unit may write where the program may. After it has, call `hostWrote`. */
  protected canWrite(address: number, length: number): boolean {
    const { image, heapEnd } = this.board.core;
    const end = address + length;
    if (address >= image.heap.start && end <= heapEnd) return true;
    const upperEnd = Math.max(image.stack.end, image.statics.end);
    return (address >= image.stack.start && end <= upperEnd) || this.refuse('write', address);
  }

  /** Names only the megabyte, so that a bad buffer is reported once and not for every burst. */
  private refuse(verb: string, address: number): false {
    const place = hex(address & -(2 ** 20));
    this.complain(`skipped a ${verb} outside the program's memory, in the megabyte from ${place}`);
    return false;
  }

  private driveLine(cycle: number): void {
    const enabled = this.word(this.wiring.control) >>> INTEN_SHIFT;
    this.board.chip.interrupts.setLine(this.wiring.source, (this.flags & enabled) !== 0, cycle);
  }
}
