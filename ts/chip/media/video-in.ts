// Video in, in its raw and message-passing modes: sections 6.5 and 6.6 of the PNX1300 data book.

import { InterruptSource } from '../registers.js';
import { Master } from './arbiter.js';
import type { Board } from './board.js';
import { BURST_BYTES } from './highway.js';
import type { Plans } from './plans.js';
import { Control, Flag, MediaRegister, VideoInMode } from './registers.js';
import { Stream } from './stream.js';

export class VideoIn extends Stream {
  /** The mode of the present buffer, and where its message or the whole stream ends. */
  private bufferMode: number = VideoInMode.RAW8;
  private end = 0;

  constructor(board: Board) {
    super(board, {
      title: 'Video in',
      master: Master.videoIn,
      source: InterruptSource.VIDEOIN,
      first: MediaRegister.VI_STATUS,
      status: MediaRegister.VI_STATUS,
      control: MediaRegister.VI_CTL,
      base1: MediaRegister.VI_BASE1,
      // Assumed: a second internal buffer fills while the first is written.
      slack: BURST_BYTES,
    });
  }

  ring(cycle: number): void {
    const isCutShort = this.bufferMode === VideoInMode.MESSAGE && this.position < this.end;
    if (isCutShort) this.raise(Flag.OVERFLOW, cycle);
    this.swapBuffers(cycle);
  }

  protected startClock(cycle: number): boolean {
    const { videoIn } = this.board.pins;
    if (videoIn) this.clock.run(this.coreHertz / videoIn.bytesPerSecond, cycle);
    else this.complain('has no signal. --video-in gives it one');
    return videoIn !== undefined;
  }

  protected joinStream(cycle: number): void {
    this.position = this.clock.nextAt(cycle);
  }

  protected measureBuffer(size: number): number {
    const mode = (this.bufferMode = this.mode);
    const isWide = mode === VideoInMode.RAW10S || mode === VideoInMode.RAW10U;
    const source = this.board.pins.videoIn!;
    if (isWide) this.position += this.position % 2;
    if (mode === VideoInMode.MESSAGE) [this.position, this.end] = source.messageFrom(this.position);
    else this.end = source.length;
    return this.wholeBursts(size) * (isWide ? 2 : 1);
  }

  protected plan(): void {
    const count = this.nextCount();
    if (count > 0) this.request(this.clock.timeOf(this.position + count));
  }

  protected transfer(end: number): void {
    const count = this.nextCount();
    if (this.canWrite(this.address, count)) {
      this.capture(count, this.board.core.memory, this.address);
      this.board.core.hostWrote(this.address, count);
    }
    this.step(count);
    const lost = this.clock.nextAt(end) - 1 - this.position - this.wiring.slack;
    if (lost > 0) {
      this.raise(Flag.HBE, end);
      // Capture resumes at the right address, so the lost samples leave a gap.
      const gap = BURST_BYTES * Math.ceil(lost / BURST_BYTES);
      this.step(Math.min(gap, this.itemsToEnd));
    }
    const isMessageOver = this.bufferMode === VideoInMode.MESSAGE && this.position === this.end;
    if (this.itemsLeft === 0 || isMessageOver) this.setAlarm(end);
    else this.plan();
  }

  protected override planAhead(plans: Plans): void {
    if (this.steadyBursts < 1) return;
    this.capture(this.steadyBursts * BURST_BYTES, plans.stagingOf(this.wiring.master), 0);
    this.planCopies(plans, true);
  }

  protected override get itemsToEnd(): number {
    return Math.min(this.itemsLeft, this.end - this.position);
  }

  private nextCount(): number {
    return Math.min(BURST_BYTES, this.itemsToEnd);
  }

  private capture(count: number, memory: Uint8Array, address: number): void {
    const { bufferMode, board } = this;
    const hasMessages = bufferMode === VideoInMode.MESSAGE;
    board.pins.videoIn!.copy(hasMessages, this.position, count, memory, address);
    if (bufferMode !== VideoInMode.RAW8 && !hasMessages) {
      const samples = new DataView(memory.buffer, memory.byteOffset + address, count);
      for (let at = 0; at + 1 < count; at += 2) {
        const high = samples.getUint16(at, true) << 22;
        const sample = bufferMode === VideoInMode.RAW10S ? high >> 22 : high >>> 22;
        samples.setUint16(at, sample, this.has(Control.LITTLE_ENDIAN));
      }
    }
  }
}
