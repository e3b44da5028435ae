// Video out, in its data-streaming and message-passing modes: section 7.11 of the PNX1300 data book.

import { InterruptSource } from '../registers.js';
import { Master } from './arbiter.js';
import type { Board } from './board.js';
import { BURST_BYTES } from './highway.js';
import { Playback } from './playback.js';
import { Flag, MediaRegister, VideoOutMode } from './registers.js';
import { synthesizerPeriod } from './sample-clock.js';

/** A message or a buffer has up to 16 MB, from section 7.1 of the TM1300 data book. */
const SIZE_BITS = 0xffffff;

export class VideoOut extends Playback {
  constructor(board: Board) {
    super(board, {
      title: 'Video out',
      master: Master.videoOut,
      source: InterruptSource.VIDEOOUT,
      first: MediaRegister.VO_STATUS,
      status: MediaRegister.VO_STATUS,
      control: MediaRegister.VO_CTL,
      base1: MediaRegister.VO_BASE1,
      // One request in 64 of its clocks, from section 20.6.3 of the TM1300 data book.
      slack: BURST_BYTES,
    });
  }

  override write(offset: number, word: number, cycle: number): void {
    super.write(offset, word, cycle);
    if (offset === MediaRegister.VO_CLOCK && this.clock.period > 0) this.startClock(cycle);
  }

  override ring(cycle: number): void {
    if (this.mode !== VideoOutMode.MESSAGE) return super.ring(cycle);
    this.buffers++;
    this.disable();
    this.raise(Flag.BUF1, cycle);
  }

  protected override plan(): void {
    const isSent = this.itemsLeft === 0 && this.mode === VideoOutMode.MESSAGE;
    if (isSent) this.setAlarm(this.clock.timeOf(this.position));
    else super.plan();
  }

  protected startClock(cycle: number): boolean {
    const period = synthesizerPeriod(this.word(MediaRegister.VO_CLOCK));
    if (period < Infinity) this.clock.run(period, cycle);
    else this.complain('has no clock, because VO_CLOCK is 0');
    return period < Infinity;
  }

  protected joinStream(cycle: number): void {
    this.position = this.clock.nextAt(cycle) + this.wiring.slack;
  }

  protected measureBuffer(size: number): number {
    const length = size & SIZE_BITS;
    const isMessage = this.mode === VideoOutMode.MESSAGE && length > 0;
    if (isMessage) this.board.pins.videoOut?.beginMessage(length);
    return length;
  }

  protected emit(count: number, source?: Uint8Array, at = 0): void {
    this.board.pins.videoOut?.write(source?.subarray(at, at + count) ?? new Uint8Array(count));
  }
}
