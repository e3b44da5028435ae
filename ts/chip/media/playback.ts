import { BURST_BYTES } from './highway.js';
import type { Plans } from './plans.js';
import { Flag } from './registers.js';
import { Stream } from './stream.js';

/** A stream from memory to the pins. Each burst is fetched just before its first item is due. */
export abstract class Playback extends Stream {
  /** Puts out the next items from `source` at `at`, or as many blank ones. */
  protected abstract emit(items: number, source?: Uint8Array, at?: number): void;

  ring(cycle: number): void {
    this.swapBuffers(cycle);
  }

  protected plan(): void {
    const cycle = this.clock.timeOf(this.position - this.wiring.slack);
    if (this.itemsLeft > 0) this.request(cycle);
    else this.setAlarm(cycle);
  }

  protected override planAhead(plans: Plans): void {
    this.planCopies(plans, false);
  }

  protected override skip(bursts: number): void {
    const { plans } = this.board.highway;
    const { master } = this.wiring;
    const at = (plans.takenBy(master) - bursts) * BURST_BYTES;
    this.emit((bursts * BURST_BYTES) / this.itemBytes, plans.stagingOf(master), at);
    super.skip(bursts);
  }

  protected transfer(end: number): void {
    const { burstItems } = this;
    const late = Math.min(Math.max(0, this.clock.nextAt(end) - this.position), this.itemsLeft);
    // The pins do not wait, so whole bursts are skipped if their time is over.
    const count = Math.min(burstItems * Math.max(1, Math.ceil(late / burstItems)), this.itemsLeft);
    if (late > 0) {
      this.raise(Flag.HBE, end);
      this.emit(late);
      this.step(late);
    }
    const isThere = this.canRead(this.address, (count - late) * this.itemBytes);
    this.emit(count - late, isThere ? this.board.core.memory : undefined, this.address);
    this.step(count - late);
    this.plan();
  }
}
