// Nearly all of a unit's bursts are dull: they come on time, move some bytes, and ask for the next.
// A unit lists those ahead, and the addon plays them with no call to TypeScript. It stops at
// anything else, and leaves that to the highway. The ts engine has no player, and serves each burst.

import { type Arbiter, MASTER_COUNT } from './arbiter.js';

/** The most bursts in a plan of copies, and the most bytes in each. */
export const MOST_COPIES = 512;
const COPY_BYTES = 64;
const COPY_WORDS = 5;

/** The table that is shared with the player. native/chip/highway.h has the same lists. */
const Row = { weight: 0, total: 1, patience: 2, left: 3, longestWait: 4, notBefore: 5 } as const;
const FIRST_FIELD = Object.keys(Row).length * MASTER_COUNT;
const Field = {
  lastGrant: FIRST_FIELD,
  /** When the chip wakes for anything but a unit, and when a timer next expires. */
  otherWake: FIRST_FIELD + 1,
  timersDue: FIRST_FIELD + 2,
  line: FIRST_FIELD + 3,
  burstsLeft: FIRST_FIELD + 4,
  filteredAt: FIRST_FIELD + 5,
} as const;
const NO_GRANT = -1;

interface Bookings {
  readonly requests: Float64Array;
  readonly alarms: Float64Array;
  readonly burstCycles: number;
  readonly delayCycles: number;
}

/** A job of the image coprocessor. The arrays are those of its `Resampler`. */
export interface PlainFilter {
  readonly isVertical: boolean;
  readonly taps: Int32Array;
  readonly phases: Int32Array;
  readonly coefficients: Int32Array;
  readonly input: number;
  readonly inputOffset: number;
  readonly output: number;
  readonly outputOffset: number;
  readonly outputWidth: number;
}

interface Progress {
  readonly line: number;
  readonly burstsLeft: number;
  readonly filteredAt: number;
}

export interface BurstPlayer {
  connectHighway(shared: Bookings & { credits: Float64Array; table: Float64Array }): void;
  planCopies(
    master: number,
    rows: Float64Array,
    words: number,
    buffer: Uint8Array,
    isCapture: boolean,
  ): void;
  planLines(master: number, lineBursts: Int32Array, lineCycles: number, filter?: PlainFilter): void;
  /** As `Highway.run`. Returns false if it has stopped at something that is not planned. */
  playHighway(cycle: number, coreAsks: boolean): boolean;
}

export class Plans {
  readonly hasPlayer: boolean;
  private readonly table = new Float64Array(FIRST_FIELD + Object.keys(Field).length);
  /** By master: the cycle before which it cannot interrupt, or Infinity if the core does not care. */
  readonly notBefore = this.row(Row.notBefore);
  /** By master: that cycle as last worked out, or NaN if the unit may have changed since. */
  readonly fixedEnds = new Float64Array(MASTER_COUNT).fill(NaN);
  /** By master: the bursts that the player may still serve, were planned, and are known to the unit. */
  private readonly left = this.row(Row.left);
  private readonly planned = new Float64Array(MASTER_COUNT);
  private readonly taken = new Float64Array(MASTER_COUNT);
  private readonly longestWaits = this.row(Row.longestWait);
  private readonly staging = new Array<Uint8Array | undefined>(MASTER_COUNT).fill(undefined);
  private readonly copies = new Float64Array(MOST_COPIES * COPY_WORDS);
  private copyWords = 0;
  /** The arbiter's registers as the table has them. */
  private weights = NaN;
  private raises = NaN;

  constructor(
    private readonly player: BurstPlayer | undefined,
    private readonly arbiter: Arbiter,
    private readonly bookings: Bookings,
  ) {
    this.hasPlayer = player !== undefined;
    this.table[Field.lastGrant] = NO_GRANT;
    player?.connectHighway({ ...bookings, credits: arbiter.credits, table: this.table });
  }

  /** Holds a stream's planned bytes, on their way to or from memory. */
  stagingOf(master: number): Uint8Array {
    return (this.staging[master] ??= new Uint8Array(MOST_COPIES * COPY_BYTES));
  }

  /** If the burst ends by `deadline`, it moves the bytes and asks for the next at `next`. */
  addCopy(deadline: number, next: number, address: number, offset: number, count: number): void {
    const { copies, copyWords: at } = this;
    copies[at] = deadline;
    copies[at + 1] = next;
    copies[at + 2] = address;
    copies[at + 3] = offset;
    copies[at + 4] = count;
    this.copyWords += COPY_WORDS;
  }

  /** Makes a plan of the copies that have been added. Their offsets are in `buffer`. */
  offerCopies(master: number, buffer: Uint8Array, isCapture: boolean): void {
    const words = this.copyWords;
    if (words === 0) return;
    this.copyWords = 0;
    this.player!.planCopies(master, this.copies, words, buffer, isCapture);
    this.begin(master, words / COPY_WORDS);
  }

  /** The coprocessor's plan. Without a filter, its bursts must stop short of the line's last. */
  offerLines(
    master: number,
    bursts: number,
    { line, burstsLeft, filteredAt }: Progress,
    { lineBursts, lineCycles }: { lineBursts: Int32Array; lineCycles: number },
    filter: PlainFilter | undefined,
  ): void {
    if (!(bursts > 0)) return;
    this.table.set([line, burstsLeft, filteredAt], Field.line);
    this.player!.planLines(master, lineBursts, lineCycles, filter);
    this.begin(master, bursts);
  }

  get progress(): Progress {
    const { table } = this;
    return {
      line: table[Field.line],
      burstsLeft: table[Field.burstsLeft],
      filteredAt: table[Field.filteredAt],
    };
  }

  takenBy(master: number): number {
    return this.taken[master];
  }

  /** The bursts that have been played since the last call. */
  take(master: number): number {
    const bursts = this.planned[master] - this.left[master] - this.taken[master];
    this.taken[master] += bursts;
    return bursts;
  }

  longestWaitOf(master: number): number {
    return this.longestWaits[master];
  }

  drop(master: number): void {
    this.begin(master, 0);
    this.fixedEnds[master] = NaN;
  }

  /** The cycle of the player's latest grant, if it has made one since the last call. */
  takeLastGrant(): number | undefined {
    const cycle = this.table[Field.lastGrant];
    this.table[Field.lastGrant] = NO_GRANT;
    return cycle === NO_GRANT ? undefined : cycle;
  }

  hasAnyBy(cycle: number): boolean {
    for (let master = 1; master < MASTER_COUNT; master++) {
      if (this.left[master] > 0 && this.bookings.requests[master] <= cycle) return true;
    }
    return false;
  }

  play(cycle: number, coreAsks: boolean): boolean {
    return this.player!.playHighway(cycle, coreAsks);
  }

  /** Gives the player what it needs to keep the chip's signals right by itself. */
  publish(otherWake: number, timersDue: number): void {
    const { table, arbiter } = this;
    table[Field.otherWake] = otherWake;
    table[Field.timersDue] = timersDue;
    if (arbiter.weights === this.weights && arbiter.raises === this.raises) return;
    [this.weights, this.raises] = [arbiter.weights, arbiter.raises];
    for (let level = 0; level < arbiter.credits.length; level++) {
      this.row(Row.weight)[level] = arbiter.weightOf(level);
      this.row(Row.total)[level] = arbiter.totalAt(level);
      this.row(Row.patience)[level] = arbiter.patienceOf(level);
    }
  }

  private begin(master: number, bursts: number): void {
    this.planned[master] = this.left[master] = bursts;
    this.taken[master] = this.longestWaits[master] = 0;
  }

  private row(row: number): Float64Array {
    return this.table.subarray(row * MASTER_COUNT, (row + 1) * MASTER_COUNT);
  }
}
