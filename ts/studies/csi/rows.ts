// The arithmetic of the thesis's results, which are all ratios, and rows that are made of them.

import type { Counters } from '../../engine/counters.js';
import { figure } from '../output/cells.js';
import type { Comparison, Source } from '../study.js';
import type { Results } from './hosts.js';

export function thesis(table: string): Source {
  return { author: 'Cheresiz', title: 'Complex Streamed Media Processor Architecture', table };
}

/** A figure for each kernel or program. */
export class Figures {
  constructor(private readonly entries: readonly (readonly [name: string, value: number])[]) {}

  static of(names: readonly string[], value: (name: string) => number): Figures {
    return new Figures(names.map((name) => [name, value(name)]));
  }

  get(name: string): number {
    return this.entries.find((entry) => entry[0] === name)![1];
  }

  get least(): number {
    return Math.min(...this.entries.map(([, value]) => value));
  }

  get greatest(): number {
    return Math.max(...this.entries.map(([, value]) => value));
  }

  get mean(): number {
    return this.entries.reduce((sum, [, value]) => sum + value, 0) / this.entries.length;
  }

  toString(): string {
    return this.entries.map(([name, value]) => `${name} ${figure(value)}`).join(', ');
  }
}

/** How many times fewer cycles, or of something else, `fast` takes than `slow`. */
export function gains(
  names: readonly string[],
  fast: Results,
  slow: Results,
  cost = ({ cycles }: Counters) => cycles,
): Figures {
  return Figures.of(names, (name) => cost(slow[name]) / cost(fast[name]));
}

export const instructions = (counters: Counters): number => counters.instructions;

/** How much of each kernel's time the stream unit's datapath works, as a sentence. */
export function streamUse(names: readonly string[], csi: Results): string {
  const shares = names.map((name) => {
    const { stalls, cycles } = csi[name];
    return `${name} ${Math.round((100 * stalls.streaming) / cycles)}%`;
  });
  return `The datapath works for this share of the cycles: ${shares.join(', ')}.`;
}

export function ratio(
  row: string,
  published: number,
  measured: number,
  cause?: string,
): Comparison {
  return { row, rule: 'rebuilt', published, measured, cause };
}

export function ordering(row: string, isFound: boolean, cause: string): Comparison {
  return { row, rule: 'order', published: 1, measured: Number(isFound), cause };
}

type Statistic = 'least' | 'mean' | 'greatest';

/** The thesis's charts are lost, and its text gives only these of their values. */
export function spread(
  title: string,
  published: Partial<Record<Statistic, number>>,
  figures: Figures,
  cause?: string,
): Comparison[] {
  return (Object.keys(published) as Statistic[]).map((statistic) =>
    ratio(`${title}, ${statistic}`, published[statistic]!, figures[statistic], cause),
  );
}

/** For each name, that each of `ranked` is faster than the next on all the hosts. */
export function rankings(
  names: readonly string[],
  claim: string,
  hosts: readonly (readonly Results[])[],
): Comparison[] {
  return names.map((name) => {
    const times = hosts.map((ranked) => ranked.map((results) => results[name].cycles));
    const isFound = times.every((each) => each.every((time, i) => i === 0 || each[i - 1] < time));
    const listed = times.map((each) => each.map(figure).join(', ')).join('; ');
    return ordering(`${name}: ${claim}`, isFound, `In that order the cycles are ${listed}.`);
  });
}
