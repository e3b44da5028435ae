// Gives each virtual register a real one for its whole life, the most used first. The two sides of
// a move are first made one register, if their lives do not overlap.

import { calleeSaved, callerSaved, type File, FIRST_FLOAT, FIRST_VIRTUAL } from './lines.js';
import { type Selected, slotsOf } from './lines.js';
import { findLifetimes, joined, type Lifetime } from './liveness.js';

/** To keep a register for the caller takes a store and a load. */
const SAVING_COST = 2;

/** What each register became: a real one, or the virtual one whose place on the stack it has. */
export type Assignment = (register: number) => number;

const fileOf = (real: number): File => (real < FIRST_FLOAT ? 'x' : 'f');
const bitOf = (real: number): number => 1 << (real % FIRST_FLOAT);

function lengthOf(lifetime: Lifetime): number {
  return lifetime.reduce((sum, point, index) => sum + (index % 2 ? point : -point), 0);
}

class Allocator {
  private readonly became: Int32Array;
  private readonly lifetimes: Lifetime[];
  /** The instructions that a real register would save. */
  private readonly weights: Float64Array;
  /** The most frequent first. */
  private readonly moves: { sides: number[]; frequency: number }[] = [];
  /** For each point, a bit for each real register that is taken. */
  private readonly taken: Record<File, Int32Array>;
  /** Those that cost nothing more to use. */
  private readonly paidFor = new Set(callerSaved);

  constructor(private readonly code: Selected) {
    const { routine, lines, files, constants } = code;
    const { lifetimes, points } = findLifetimes(code);
    this.lifetimes = lifetimes;
    this.became = Int32Array.from(files.keys());
    this.weights = new Float64Array(files.length);
    this.taken = { x: new Int32Array(points), f: new Int32Array(points) };
    for (const { index, frequency } of routine.blocks) {
      for (const line of lines[index]) {
        const sides = slotsOf(line).map(({ register }) => register);
        for (const side of sides)
          this.weights[side] += constants.get(side) === line ? -frequency : frequency;
        if (line.name === 'move' && files[sides[0]] === files[sides[1]]) {
          this.moves.push({ sides, frequency });
        }
      }
    }
    this.moves.sort((first, second) => second.frequency - first.frequency);
    for (let real = 0; real < FIRST_VIRTUAL; real++) this.take(real, lifetimes[real]);
  }

  readonly resolve: Assignment = (register) => {
    const { became } = this;
    while (became[register] !== register) register = became[register] = became[became[register]];
    return register;
  };

  coalesce(): void {
    const { lifetimes, weights } = this;
    for (const { sides, frequency } of this.moves) {
      const [kept, gone] = sides.map(this.resolve);
      if (Math.min(kept, gone) < FIRST_VIRTUAL) continue;
      if (kept !== gone) {
        const both = joined(lifetimes[kept], lifetimes[gone]);
        if (!both) continue;
        [lifetimes[kept], lifetimes[gone]] = [both, []];
        weights[(this.became[gone] = kept)] += weights[gone];
      }
      weights[kept] -= 2 * frequency;
    }
  }

  assign(): void {
    const { lifetimes, weights } = this;
    const partners = lifetimes.map((): number[] => []);
    for (const { sides } of this.moves) {
      const [first, second] = sides.map(this.resolve);
      partners[first].push(second);
      partners[second].push(first);
    }
    // Length counts for less than use, or every short life would push out a loop's long ones.
    const priorities = lifetimes.map((lifetime, at) => weights[at] / Math.sqrt(lengthOf(lifetime)));
    const waiting = [...lifetimes.keys()]
      .filter((register) => register >= FIRST_VIRTUAL && lifetimes[register].length > 0)
      .filter((register) => weights[register] > 0 || !this.code.constants.has(register))
      .sort((first, second) => priorities[second] - priorities[first]);
    for (const register of waiting) {
      const real = this.choose(register, partners[register].map(this.resolve));
      if (real === undefined) continue;
      this.became[register] = real;
      this.paidFor.add(real);
      this.take(real, lifetimes[register]);
    }
  }

  private choose(register: number, preferred: readonly number[]): number | undefined {
    const [file, lifetime] = [this.code.files[register], this.lifetimes[register]];
    const taken = this.taken[file];
    let busy = 0;
    for (let range = 0; range < lifetime.length; range += 2) {
      for (let point = lifetime[range]; point < lifetime[range + 1]; point++) busy |= taken[point];
    }
    const isFree = (real: number) => fileOf(real) === file && (busy & bitOf(real)) === 0;
    const cheap = [...preferred.filter((real) => this.paidFor.has(real)), ...this.paidFor];
    const isWorthSaving = this.weights[register] > SAVING_COST;
    return cheap.find(isFree) ?? (isWorthSaving ? calleeSaved.find(isFree) : undefined);
  }

  private take(real: number, lifetime: Lifetime): void {
    const [taken, bit] = [this.taken[fileOf(real)], bitOf(real)];
    for (let range = 0; range < lifetime.length; range += 2) {
      for (let point = lifetime[range]; point < lifetime[range + 1]; point++) taken[point] |= bit;
    }
  }
}

export function allocate(code: Selected): Assignment {
  const allocator = new Allocator(code);
  allocator.coalesce();
  allocator.assign();
  return allocator.resolve;
}
