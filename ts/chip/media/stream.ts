// A unit that moves a steady stream through two buffers, which the program takes back in turn.

import { BURST_BYTES } from './highway.js';
import { MOST_COPIES, type Plans } from './plans.js';
import { Control, Flag, Status } from './registers.js';
import { SampleClock } from './sample-clock.js';
import { Unit, type Wiring } from './unit.js';

export interface StreamWiring extends Wiring {
  /** The second buffer's address and the size follow this register. */
  readonly base1: number;
  /** How many items the unit can hold beside the burst that is waiting for the highway. */
  readonly slack: number;
}

/** More items than a unit ever runs ahead of its pins. */
const END_MARGIN = 3 * BURST_BYTES;

/** An item is a byte of video, or a sample of audio. */
export abstract class Stream extends Unit<StreamWiring> {
  readonly clock = new SampleClock();
  /** The flag of the buffer in use. */
  protected active: number = Flag.BUF1;
  /** Whether the unit is waiting for the program to return a buffer. */
  protected isHalted = false;
  /** The next item: its number in the stream, and its place in memory. */
  protected position = 0;
  protected address = 0;
  /** Copies, since the registers may change while a buffer is in use. */
  protected itemBytes = 1;
  protected itemsLeft = 0;

  /** Starts the clock, or complains and returns false. */
  protected abstract startClock(cycle: number): boolean;
  /** Moves `position` to where the stream is at this cycle. */
  protected abstract joinStream(cycle: number): void;
  /** Sets `itemBytes`, and gives the items in a buffer of this size. */
  protected abstract measureBuffer(size: number): number;
  /** Asks for the next burst. */
  protected abstract plan(): void;

  protected get burstItems(): number {
    return Math.min(BURST_BYTES / this.itemBytes, this.itemsLeft);
  }

  protected controlled(turnedOn: number, cycle: number): void {
    if (!this.has(Control.ENABLE)) return this.board.highway.cancel(this.wiring.master);
    if (turnedOn & Control.ENABLE) {
      if (!this.startClock(cycle)) return this.disable();
      this.stop();
    } else if (this.isHalted && ~this.flags & (Flag.BUF1 | Flag.BUF2)) {
      this.isHalted = false;
      if (this.flags & this.active) this.active ^= Flag.BUF1 | Flag.BUF2;
    } else {
      return;
    }
    this.joinStream(cycle);
    this.openBuffer();
  }

  /** The diagnostic loop runs on another unit's clock. */
  override hasFixedEnd(): boolean {
    return this.ticks === this.clock;
  }

  protected earliestEnd(): number {
    return this.ticks.timeOf(this.position + this.itemsToEnd - END_MARGIN);
  }

  protected get ticks(): SampleClock {
    return this.clock;
  }

  protected get itemsToEnd(): number {
    return this.itemsLeft;
  }

  protected condition(): number {
    return this.active === Flag.BUF1 && this.has(Control.ENABLE) ? Status.BUF1_ACTIVE : 0;
  }

  protected stop(): void {
    this.active = Flag.BUF1;
    this.isHalted = false;
  }

  /** How many whole bursts can be planned. Another whole one must follow each. */
  protected get steadyBursts(): number {
    const whole = Math.floor((this.itemsToEnd * this.itemBytes) / BURST_BYTES);
    return Math.min(whole - 1, MOST_COPIES);
  }

  /** For a capture, the unit's staging buffer must hold the bytes already. */
  protected planCopies(plans: Plans, isCapture: boolean): void {
    const { ticks, address, position, steadyBursts } = this;
    const { master, slack } = this.wiring;
    const items = BURST_BYTES / this.itemBytes;
    const [deadlineLead, requestLead] = isCapture ? [items + slack, 2 * items] : [0, items - slack];
    for (let burst = 0; burst < steadyBursts; burst++) {
      const first = position + burst * items;
      const offset = burst * BURST_BYTES;
      // The cycle to spare leaves any doubt from rounding to `transfer`.
      const deadline = ticks.timeOf(first + deadlineLead) - 1;
      plans.addCopy(
        deadline,
        ticks.timeOf(first + requestLead),
        address + offset,
        offset,
        BURST_BYTES,
      );
    }
    plans.offerCopies(master, plans.stagingOf(master), isCapture);
  }

  protected override skip(bursts: number): void {
    this.step((bursts * BURST_BYTES) / this.itemBytes);
  }

  protected step(items: number): void {
    this.position += items;
    this.address += items * this.itemBytes;
    this.itemsLeft -= items;
  }

  /** Hands the buffer to the program, and goes on in the other one if that has been returned. */
  protected swapBuffers(cycle: number): void {
    this.buffers++;
    this.raise(this.active, cycle);
    this.active ^= Flag.BUF1 | Flag.BUF2;
    this.isHalted = (this.flags & this.active) !== 0;
    if (this.isHalted) this.raise(Flag.OVERRUN, cycle);
    else this.openBuffer();
  }

  protected openBuffer(): void {
    const { base1 } = this.wiring;
    this.address = this.word(this.active === Flag.BUF1 ? base1 : base1 + 4);
    if (this.address % BURST_BYTES !== 0) {
      this.complain(`ignores the low 6 bits of a buffer's address, and they are not 0`);
      this.address -= this.address % BURST_BYTES;
    }
    this.itemsLeft = this.measureBuffer(this.word(base1 + 8));
    if (this.itemsLeft > 0) return this.plan();
    this.complain('has stopped, because the size of its buffers is 0');
    this.disable();
  }

  /** A size whose low 6 bits the unit does not keep. */
  protected wholeBursts(size: number): number {
    if (size % 64 !== 0) this.complain('ignores the low 6 bits of its size, and they are not 0');
    return size - (size % 64);
  }
}
