// What stands beside the core: the interrupt controller, the timers and any media units. All three
// engines use this one copy. It is brought up to date only when the core touches it, and the
// engines do that at the same cycles, so they agree. docs/interrupts.md gives the model.

import type { Snapshot } from '../machine/snapshot.js';
import { MMIO_BASE } from '../isa/mmio.js';
import { PelsimError } from '../errors.js';
import { Pcsw } from '../isa/state.js';
import type { Machine } from '../machine/machine.js';
import { InterruptController, type InterruptStatistics } from './interrupt-controller.js';
import type { MediaUnits } from './media/media-units.js';
import type { BurstPlayer } from './media/plans.js';
import type { UnitStatistics } from './media/unit.js';
import { CoreRegister, InterruptSource, TIMER_SPACING } from './registers.js';
import { Timer } from './timer.js';

/** The numbers that the chip shares with an engine. native/memory/chip_port.h has the same list. */
export const Signal = {
  /** The core must `claim` the SDRAM for a transfer that would start at or after this cycle. */
  due: 0,
  /** It must `advance` the chip where an interruptible jump lands at or after this cycle. */
  wake: 1,
  /** When the SDRAM's last transfer ends, whoever made it. */
  freeAt: 2,
  /** Bits 31:26 of the addresses that lead to the XIO bus, or -1. */
  aperture: 3,
  /** What the last `read` or `write` cost, beyond the usual for a device register. */
  stall: 4,
  /** The addon's calls pass through these. */
  request: 5,
  cycle: 6,
  address: 7,
  value: 8,
} as const;

export const APERTURE_SHIFT = 26;
export const TIMER_COUNT = 4;

export interface ChipStatistics {
  readonly interrupts: Readonly<Record<string, InterruptStatistics>>;
  readonly units: Readonly<Record<string, UnitStatistics>>;
}

const MODE_BITS = Pcsw.interruptEnable | (Pcsw.exceptions << Pcsw.trapShift);

export class Chip {
  readonly signals = new Float64Array(Object.keys(Signal).length);
  readonly interrupts: InterruptController;
  /** Loaded and attached by the run, and only on a machine that has them. */
  media: MediaUnits | undefined;
  private readonly timers = Array.from({ length: TIMER_COUNT }, () => new Timer());
  private mode = 0;

  /** An engine that has a `player` lets it play the bursts that go as planned. */
  constructor(
    readonly machine: Machine,
    readonly player?: BurstPlayer,
  ) {
    // van de Waerdt, "The TM3270 Media-Processor", section 2.1, gives the later cores 64 vectors.
    this.interrupts = new InterruptController(machine.isa === 'tm1300' ? 32 : 64);
    this.signals[Signal.aperture] = -1;
    this.publish();
  }

  /** Must know of every change to PCSW's enable bits by the next interruptible jump. */
  followPcsw(pcsw: number): void {
    if ((pcsw & MODE_BITS) === this.mode) return;
    this.mode = pcsw & MODE_BITS;
    this.publish();
  }

  advance(cycle: number): void {
    this.catchUp(cycle);
    this.publish();
  }

  /** Lets the media units use the highway, until the arbiter gives it to the core. */
  claim(cycle: number): void {
    this.media?.highway.run(cycle, true);
    this.publish();
  }

  /** The handler that takes the place of an interruptible jump's target, if any. */
  takeEvent(pcsw: number, cycle: number): number | undefined {
    if (pcsw & (pcsw >>> Pcsw.trapShift) & Pcsw.exceptions) return this.interrupts.exceptionVector;
    const vector = this.interrupts.dispatch((pcsw & Pcsw.interruptEnable) !== 0, cycle);
    this.publish();
    return vector;
  }

  /** Where there is no register, the answer is zero. */
  read(address: number, cycle: number): number {
    const offset = this.beginAccess(address, cycle);
    const [timer, register] = this.timerAt(offset);
    const word =
      this.interrupts.read(offset, cycle) ??
      timer?.read(register, cycle) ??
      this.media?.read(address, cycle) ??
      (offset === CoreRegister.BOARD_CLOCK ? Math.round(1000 * this.machine.clock) : 0);
    this.publish();
    return word >>> 0;
  }

  /** Returns whether there is such a register. */
  write(address: number, word: number, cycle: number): boolean {
    const offset = this.beginAccess(address, cycle);
    const [timer, register] = this.timerAt(offset);
    const exists =
      this.interrupts.write(offset, word, cycle) ||
      timer?.write(register, word, cycle) ||
      this.media?.write(address, word, cycle);
    this.publish();
    return exists ?? false;
  }

  /** Nothing, for a program that has used neither interrupts nor units. */
  statistics(): ChipStatistics | undefined {
    const [interrupts, units] = [this.interrupts.statistics(), this.media?.statistics() ?? {}];
    return Object.keys({ ...interrupts, ...units }).length > 0 ? { interrupts, units } : undefined;
  }

  save(): Snapshot {
    return {
      interrupts: this.interrupts.words.slice(),
      timers: Float64Array.from(this.timers.flatMap((timer) => timer.save())),
      ...this.media?.save(),
    };
  }

  restore(saved: Snapshot): void {
    if ('media.clock' in saved && !this.media) {
      throw new PelsimError('checkpoint', 'the run had media units, and this machine has none');
    }
    this.interrupts.restore(saved.interrupts);
    this.timers.forEach((timer, index) => timer.restore(saved.timers.slice(index * Timer.WORDS)));
    this.media?.restore(saved);
    this.publish();
  }

  private catchUp(cycle: number): void {
    for (let index = 0; index < TIMER_COUNT; index++) {
      const expiry = this.timers[index].advance(cycle);
      if (expiry !== undefined) this.interrupts.pulse(InterruptSource.TIMER1 + index, expiry);
    }
    this.media?.highway.run(cycle, false);
  }

  /** Gives the offset in the MMIO window, or -1 for an address that is not a whole word's. */
  private beginAccess(address: number, cycle: number): number {
    this.catchUp(cycle);
    this.signals[Signal.stall] = 0;
    return address % 4 === 0 ? address - MMIO_BASE : -1;
  }

  private timerAt(offset: number): [Timer | undefined, number] {
    const index = Math.floor((offset - CoreRegister.TIMER1_TMODULUS) / TIMER_SPACING);
    return [index < 0 ? undefined : this.timers[index], offset - index * TIMER_SPACING];
  }

  /** A unit does not answer, but tells the highway. */
  private readonly nextRequest = (source: number): number => {
    const timer = source - InterruptSource.TIMER1;
    if (timer >= 0 && timer < TIMER_COUNT) return this.timers[timer].expiry;
    this.media?.watch(source);
    return Infinity;
  };

  private publish(): void {
    const { signals, mode, timers } = this;
    const highway = this.media?.highway;
    highway?.watchNone();
    // No engine notices when an exception flag is set, so with a trap enabled every jump looks.
    const wake =
      mode & ~Pcsw.interruptEnable ? 0 : this.interrupts.nextDispatch(mode !== 0, this.nextRequest);
    signals[Signal.due] = Infinity;
    signals[Signal.wake] = wake;
    highway?.publish(
      Math.min(timers[0].expiry, timers[1].expiry, timers[2].expiry, timers[3].expiry),
    );
  }
}
