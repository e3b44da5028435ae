// Audio out. It is assumed to mirror audio in, and to be silent while it has no buffer.

import { InterruptSource } from '../registers.js';
import { Master } from './arbiter.js';
import { SampleLayout, samplePeriod } from './audio-format.js';
import type { Board } from './board.js';
import { Playback } from './playback.js';
import { MediaRegister } from './registers.js';

const { AO_STATUS, AO_CTL, AO_SERIAL, AO_FREQ, AO_BASE1 } = MediaRegister;
/** More samples than audio in can be behind, unless it has lost some. It is a power of two. */
const REMEMBERED = 256;

export class AudioOut extends Playback {
  private format = 0;
  private hasPlayed = false;
  /** The latest samples, for the diagnostic loop. */
  private readonly recent = new Int16Array(2 * REMEMBERED);

  constructor(board: Board) {
    super(board, {
      title: 'Audio out',
      master: Master.audioOut,
      source: InterruptSource.AUDIOOUT,
      first: AO_STATUS,
      status: AO_STATUS,
      control: AO_CTL,
      base1: AO_BASE1,
      slack: 1,
    });
  }

  override write(offset: number, word: number, cycle: number): void {
    super.write(offset, word, cycle);
    if (offset === AO_FREQ && this.clock.period > 0) this.startClock(cycle);
  }

  startClock(cycle: number): boolean {
    // Audio in may be the caller.
    this.dropPlan();
    const { rate } = this.board.pins.audioIn ?? {};
    const period = samplePeriod(this.word(AO_SERIAL), this.word(AO_FREQ), this.coreHertz, rate);
    if (period < Infinity) this.clock.run(period, cycle);
    else this.complain('has no clock, because AO_FREQ is 0');
    return period < Infinity;
  }

  /** What was on the pins from this sample on. */
  listen(position: number, pairs: Int16Array): void {
    this.settle();
    for (let index = 0; index < pairs.length; index++) {
      const age = this.position - position - (index >> 1);
      const isKnown = age > 0 && age <= REMEMBERED;
      pairs[index] = isKnown ? this.recent[(2 * position + index) % this.recent.length] : 0;
    }
  }

  protected joinStream(cycle: number): void {
    const next = Math.max(this.position, this.clock.nextAt(cycle) + this.wiring.slack);
    if (this.hasPlayed) this.emit(next - this.position);
    this.hasPlayed = true;
    this.position = next;
  }

  protected measureBuffer(size: number): number {
    this.format = this.word(AO_CTL);
    this.itemBytes = new SampleLayout(this.format).bytes;
    return this.wholeBursts(size);
  }

  protected emit(count: number, source?: Uint8Array, at = 0): void {
    const { pins } = this.board;
    const pairs = new Int16Array(2 * count);
    if (source) new SampleLayout(this.format).load(pairs, source, at);
    const { recent } = this;
    const oldest = ((2 * this.position) % recent.length) | 0;
    for (let index = Math.max(0, pairs.length - recent.length); index < pairs.length; index++) {
      recent[(oldest + index) & (recent.length - 1)] = pairs[index];
    }
    pins.audioOut?.play(pairs, this.coreHertz / this.clock.period);
  }
}
