// When each instruction issues. docs/sarc.md gives the rules. They depend on the path through the
// code and on no data, so a block settles them as it is formed.

import type { Counters } from '../../engine/counters.js';
import { type SpuCore, spuEvents, spuStalls, spuUnits } from '../../machine/spu.js';
import { REGISTER_COUNT } from '../isa/operation.js';
import type { Step } from './program.js';

const namedCounts = [...Object.keys(spuStalls), ...Object.keys(spuEvents), 'instructions'];

/** Where each counter is in a row of counts. The units follow. */
export const Count = Object.fromEntries(namedCounts.map((name, index) => [name, index])) as Record<
  keyof typeof spuStalls | keyof typeof spuEvents | 'instructions',
  number
>;
export const COUNTS = namedCounts.length + spuUnits.length;

export function countersOf(cycles: number, counts: Float64Array): Counters {
  const named = (names: readonly string[], first: number) =>
    Object.fromEntries(names.map((name, index) => [name, counts[first + index]]));
  return {
    cycles,
    instructions: counts[Count.instructions],
    operations: counts.subarray(namedCounts.length).reduce((sum, count) => sum + count),
    stalls: named(Object.keys(spuStalls), 0),
    events: named(Object.keys(spuEvents), Count.paired),
    units: named(spuUnits, namedCounts.length),
  };
}

/** The credit that one instruction takes. */
const ISSUE = 100;
const NO_HINT = -1;

/**
 * The credit, the hinted branch, the instructions and cycles that its hint still needs, and then a
 * register and its cycles to go for each result in flight.
 */
export type PipelineState = readonly number[];
export const IDLE: PipelineState = [0, NO_HINT, 0, -1];

/** How a branch went: on to the next instruction, to the hinted target, or to any other. */
export type Way = 'onward' | 'hinted' | 'taken';

export class Pipeline {
  /** The cycle after that of the last issue. */
  now = 0;
  readonly counts = new Float64Array(COUNTS);
  /** Whether the last instruction was a branch with a hint in effect. */
  isHinted = false;
  /** What is left of the last issue's cycle. With `ISSUE` or more, another can join it. */
  private credit = 0;
  private hintedBranch = NO_HINT;
  private hintDistance = 0;
  private hintReady = -1;
  private readonly ready = new Float64Array(REGISTER_COUNT);
  private readonly hasPipes: boolean;

  constructor(
    private readonly core: SpuCore,
    state = IDLE,
  ) {
    this.hasPipes = core.issue.model === 'pipes';
    this.restore(state, 0);
  }

  issue(step: Step): void {
    const { counts, ready, now } = this;
    let operandsReady = -1;
    for (const register of step.sources) operandsReady = Math.max(operandsReady, ready[register]);
    this.isHinted =
      step.jump !== undefined && step.address === this.hintedBranch && this.hintDistance === 0;
    const earliest = Math.max(operandsReady, this.isHinted ? this.hintReady : -1);

    if (earliest < now && this.credit >= ISSUE && (step.isOdd || !this.hasPipes)) {
      this.credit -= ISSUE;
      counts[Count.paired]++;
    } else {
      this.waitUntil(operandsReady, Count.dependence);
      this.waitUntil(earliest, Count.hintWait);
      this.now++;
      this.credit = this.creditAfter(step);
    }

    const issued = this.now - 1;
    for (const register of step.destinations) ready[register] = issued + step.latency;
    if (this.hintDistance > 0) this.hintDistance--;
    if (step.hint) {
      this.hintedBranch = step.hint.branch;
      this.hintDistance = this.core.branch.hintDistance;
      this.hintReady = issued + this.core.branch.hintLatency;
    }
    counts[Count.instructions]++;
    if (step.unit !== undefined) counts[namedCounts.length + step.unit]++;
    if (step.isLoad) counts[Count.loads]++;
    if (step.store) counts[Count.stores]++;
  }

  /** Follows the issue of a branch. Without a hint, it is expected not to be taken. */
  resolve(way: Way): void {
    const isMiss = way !== (this.isHinted ? 'hinted' : 'onward');
    this.counts[Count.branches]++;
    if (way !== 'onward') this.credit %= ISSUE;
    if (!isMiss) return;
    this.counts[Count.branchMisses]++;
    this.waitUntil(this.now + this.core.branch.penalty, Count.branchMiss);
  }

  /** For a result of the last instruction that came late, as from a channel. */
  delay(register: number, latency: number): void {
    this.ready[register] = this.now - 1 + latency;
  }

  waitUntil(cycle: number, cause: number): void {
    if (cycle <= this.now) return;
    this.counts[cause] += cycle - this.now;
    this.idleUntil(cycle);
  }

  /** For a wait that is counted elsewhere. */
  idleUntil(cycle: number): void {
    this.now = cycle;
    this.credit %= ISSUE;
  }

  save(): PipelineState {
    const { now, ready } = this;
    const state = [
      this.credit,
      this.hintedBranch,
      this.hintDistance,
      Math.max(this.hintReady - now, -1),
    ];
    for (let register = 0; register < REGISTER_COUNT; register++) {
      if (ready[register] >= now) state.push(register, ready[register] - now);
    }
    return state;
  }

  restore(state: PipelineState, now: number): void {
    this.now = now;
    [this.credit, this.hintedBranch, this.hintDistance] = state;
    this.hintReady = now + state[3];
    this.ready.fill(-1);
    for (let index = IDLE.length; index < state.length; index += 2) {
      this.ready[state[index]] = now + state[index + 1];
    }
  }

  /** For the first instruction of a cycle. */
  private creditAfter({ isOdd, address }: Step): number {
    if (this.hasPipes) return !isOdd && address % 8 === 0 ? ISSUE : 0;
    // Only the fraction carries over, so a stall buys no burst.
    return (this.credit % ISSUE) + Math.round(this.core.issue.rate * ISSUE) - ISSUE;
  }
}
