// Audio in: sections 8.7 to 8.11 of the PNX1300 data book.

import { InterruptSource } from '../registers.js';
import { Master } from './arbiter.js';
import { SampleLayout, samplePeriod } from './audio-format.js';
import type { AudioOut } from './audio-out.js';
import type { Board } from './board.js';
import { BURST_BYTES } from './highway.js';
import type { Plans } from './plans.js';
import { Control, Flag, MediaRegister } from './registers.js';
import type { SampleClock } from './sample-clock.js';
import { Stream } from './stream.js';

const { AI_STATUS, AI_CTL, AI_SERIAL, AI_FREQ, AI_BASE1 } = MediaRegister;

export class AudioIn extends Stream {
  private format = 0;
  private isLooped = false;

  constructor(
    board: Board,
    private readonly audioOut: AudioOut,
  ) {
    super(board, {
      title: 'Audio in',
      master: Master.audioIn,
      source: InterruptSource.AUDIOIN,
      first: AI_STATUS,
      status: AI_STATUS,
      control: AI_CTL,
      base1: AI_BASE1,
      // The holding register takes one sample while the 64-byte buffer is written.
      slack: 1,
    });
  }

  override write(offset: number, word: number, cycle: number): void {
    super.write(offset, word, cycle);
    if (offset === AI_FREQ && this.clock.period > 0 && !this.isLooped) this.startOwnClock(cycle);
  }

  ring(cycle: number): void {
    this.swapBuffers(cycle);
  }

  protected startClock(cycle: number): boolean {
    this.isLooped = this.has(Control.DIAGMODE);
    return this.isLooped ? this.audioOut.startClock(cycle) : this.startOwnClock(cycle);
  }

  protected joinStream(cycle: number): void {
    this.position = this.ticks.nextAt(cycle);
  }

  protected measureBuffer(size: number): number {
    this.format = this.word(AI_CTL);
    this.itemBytes = new SampleLayout(this.format).bytes;
    return this.wholeBursts(size);
  }

  protected plan(): void {
    this.request(this.ticks.timeOf(this.position + this.burstItems));
  }

  protected transfer(end: number): void {
    const { core, pins } = this.board;
    const count = this.burstItems;
    const pairs = new Int16Array(2 * count);
    if (this.isLooped) this.audioOut.listen(this.position, pairs);
    else pins.audioIn?.read(this.position, pairs);
    if (this.canWrite(this.address, count * this.itemBytes)) {
      new SampleLayout(this.format).store(pairs, core.memory, this.address);
      core.hostWrote(this.address, count * this.itemBytes);
    }
    this.step(count);
    if (end > this.ticks.timeOf(this.position + this.wiring.slack)) {
      // Sampling halts until the buffer is written, so the lost samples leave no gap in memory.
      this.raise(Flag.HBE, end);
      this.joinStream(end);
    }
    if (this.itemsLeft > 0) this.plan();
    else this.setAlarm(end);
  }

  protected override planAhead(plans: Plans): void {
    if (this.isLooped || this.steadyBursts < 1) return;
    const pairs = new Int16Array((2 * this.steadyBursts * BURST_BYTES) / this.itemBytes);
    this.board.pins.audioIn?.read(this.position, pairs);
    new SampleLayout(this.format).store(pairs, plans.stagingOf(this.wiring.master), 0);
    this.planCopies(plans, true);
  }

  protected override get ticks(): SampleClock {
    return this.isLooped ? this.audioOut.clock : this.clock;
  }

  private startOwnClock(cycle: number): boolean {
    const { rate } = this.board.pins.audioIn ?? {};
    const period = samplePeriod(this.word(AI_SERIAL), this.word(AI_FREQ), this.coreHertz, rate);
    if (period < Infinity) this.clock.run(period, cycle);
    else this.complain('has no clock, because AI_FREQ is 0');
    return period < Infinity;
  }
}
