// The highway's arbiter, after chapter 20 of the TM1300 data book: a weighted round robin at each
// level of a hierarchy, and two priorities. The order of the levels below the second is assumed.

import { fieldOf } from '../registers.js';
import { Raise, Weight } from './registers.js';

/** From the top of the hierarchy down. Each competes with all those below it as one. */
export const Master = { cpu: 0, videoOut: 1, icp: 2, videoIn: 3, pci: 4, audioIn: 5, audioOut: 6 };
export const MASTER_COUNT = 7;

/** For each master, the fields that weigh it and those below it, and what a step in each adds. */
const LEVELS = [
  { own: Weight.CPU, ownStep: 1, rest: Weight.L2, restStep: 1, raise: 0 },
  { own: Weight.VO, ownStep: 2, rest: Weight.L3, restStep: 2, raise: Raise.VO },
  { own: Weight.ICP, ownStep: 2, rest: Weight.L4, restStep: 2, raise: Raise.ICP },
  { own: Weight.VI, ownStep: 1, rest: Weight.L5, restStep: 2, raise: Raise.VI },
  { own: Weight.PCI, ownStep: 2, rest: Weight.L6, restStep: 1, raise: Raise.PCI },
  { own: 0, ownStep: 0, rest: 0, restStep: 0, raise: 0 },
];
const RAISE_STEP = 16;

export class Arbiter {
  weights = 0;
  raises = 0;
  /** What each level has saved towards its own master's next turn. */
  readonly credits = new Float64Array(LEVELS.length);

  /** For how many cycles a request yields to any that has waited out its own time. */
  patienceOf(master: number): number {
    return RAISE_STEP * fieldOf(this.raises, LEVELS[master]?.raise ?? 0);
  }

  /** Of each `totalAt` turns at its level, the master has this many. */
  weightOf(master: number): number {
    const { own, ownStep } = LEVELS[master];
    return 1 + ownStep * fieldOf(this.weights, own);
  }

  totalAt(level: number): number {
    const { rest, restStep } = LEVELS[level];
    return this.weightOf(level) + 1 + restStep * fieldOf(this.weights, rest);
  }

  /** Picks one of the masters whose bits are set. */
  choose(contenders: number): number {
    for (let master = 0; ; master++) {
      if (!(contenders & (1 << master))) continue;
      if (contenders >>> (master + 1) === 0) return master;
      const total = this.totalAt(master);
      const credit = this.credits[master] + this.weightOf(master);
      this.credits[master] = credit % total;
      if (credit >= total) return master;
    }
  }
}
