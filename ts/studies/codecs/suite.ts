// The TM3260 against the TM3270: section 4.3.1 of the thesis. It gives single programs only as a
// chart, so the rows are the mean and the orderings that its text states.

import type { Counters } from '../../engine/counters.js';
import { regionOf, stallCycles, type Lab } from '../lab.js';
import { figure } from '../output/cells.js';
import type { Comparison, Study } from '../study.js';
import { thesis } from '../tm3270/sources.js';
import { clipOf, encoderArguments } from './clip.js';

const configurations = {
  A: { machine: 'tm3260', set: { clock: 240 } },
  B: { machine: 'tm3270', set: { clock: 240, 'dcache.size': '16K' } },
  C: { machine: 'tm3270', set: { clock: 350, 'dcache.size': '16K' } },
  D: { machine: 'tm3270', set: { clock: 350 } },
} as const;

type Configuration = keyof typeof configurations;
const letters = Object.keys(configurations) as Configuration[];

const memoryKernels = ['memset', 'memcpy'];
const videoKernels = ['filter', 'rgb2yuv', 'rgb2cmyk', 'rgb2yiq', 'filmdet', 'majority_sel'];
const STREAM_FRAMES = 7;
const CLOCK_GAIN = configurations.D.set.clock / configurations.A.set.clock;

/** One program on every configuration. */
class Result {
  constructor(
    readonly name: string,
    private readonly runs: readonly Counters[],
  ) {}

  on(letter: Configuration): Counters {
    return this.runs[letters.indexOf(letter)];
  }

  /** Speed on `fast` over speed on `slow`. */
  gain(fast: Configuration, slow: Configuration = 'A'): number {
    const time = (letter: Configuration) =>
      this.on(letter).cycles / configurations[letter].set.clock;
    return time(slow) / time(fast);
  }

  describe(): string {
    return `${this.name} ${(['B', 'C', 'D'] as const).map((letter) => this.gain(letter).toFixed(2)).join(' / ')}`;
  }

  account(): string {
    const parts = letters.map((letter) => {
      const run = this.on(letter);
      return `${letter} ${figure(run.instructions)} and ${figure(stallCycles(run))}`;
    });
    return `Instructions and stalls: ${parts.join('; ')}.`;
  }
}

async function runKernels(lab: Lab): Promise<Result[]> {
  const runs = await Promise.all(
    letters.map((letter) => lab.run({ program: 'app:suite', ...configurations[letter] })),
  );
  return [...memoryKernels, ...videoKernels].map(
    (name) =>
      new Result(
        name,
        runs.map((run) => regionOf(run, name)),
      ),
  );
}

async function decode(lab: Lab, name: string, program: string, args: string[]): Promise<Result> {
  await lab.run({ program, args });
  const runs = letters.map(async (letter) => {
    const files = [`${name}.m2v`, `${name}-${letter}.y4m`];
    return (await lab.run({ program: 'app:mpeg2dec', args: files, ...configurations[letter] }))
      .whole;
  });
  return new Result(name, await Promise.all(runs));
}

function runStreams(lab: Lab): Promise<Result[]> {
  const encoded = (name: string, gain: number) =>
    decode(
      lab,
      name,
      'app:mpeg2enc',
      encoderArguments(clipOf(lab), `${name}.m2v`, STREAM_FRAMES, gain),
    );
  return Promise.all([
    decode(lab, 'mpeg2_a', 'app:suite', ['--scattered-stream', 'mpeg2_a.m2v']),
    encoded('mpeg2_b', 1),
    encoded('mpeg2_c', 4),
  ]);
}

function ordering(row: string, isFound: boolean, cause: string): Comparison {
  return { row, rule: 'order', published: 1, measured: Number(isFound), cause };
}

function extreme(results: readonly Result[], value: (result: Result) => number): Result {
  return results.reduce((best, result) => (value(result) > value(best) ? result : best));
}

function programRows(kernels: readonly Result[], streams: readonly Result[]): Comparison[] {
  return [
    ...kernels.map((kernel) => {
      const isSlowest = letters.every((letter) => kernel.gain(letter) >= 1);
      return ordering(`${kernel.name}: A is the slowest`, isSlowest, kernel.account());
    }),
    ...streams.flatMap((stream) => [
      ordering(
        `${stream.name}: A beats B and C`,
        stream.gain('B') < 1 && stream.gain('C') < 1,
        `C takes ${figure(stream.on('C').cycles / stream.on('A').cycles)} times A's cycles, ` +
          `against ${figure(CLOCK_GAIN)} times the clock. ${stream.account()}`,
      ),
      ordering(`${stream.name}: D beats A`, stream.gain('D') > 1, stream.account()),
    ]),
  ];
}

/** The mean share of A's cycles that are stalls. */
function stalledOnA(results: readonly Result[]): string {
  const shares = results.map((result) => stallCycles(result.on('A')) / result.on('A').cycles);
  return `${Math.round((100 * shares.reduce((sum, share) => sum + share)) / shares.length)}%`;
}

function suiteRows(kernels: readonly Result[], streams: readonly Result[]): Comparison[] {
  const all = [...kernels, ...streams];
  const video = kernels.filter(({ name }) => videoKernels.includes(name));
  const cacheGain = (result: Result) => result.gain('D', 'C');
  const mostFromB = extreme(all, (result) => result.gain('B'));
  const [mostCached, leastCached] = [
    extreme(video, cacheGain),
    extreme(streams, (stream) => -cacheGain(stream)),
  ];
  const cacheBound = video.filter((kernel) => cacheGain(kernel) >= kernel.gain('C', 'B'));
  const mean = (results: readonly Result[]) =>
    results.reduce((sum, result) => sum + result.gain('D'), 0) / results.length;
  return [
    {
      row: 'mean speed of D over A',
      rule: 'ratio',
      published: 2.29,
      measured: mean(all),
      cause:
        `The programs are ours, not Philips's. The clock alone gives ${figure(CLOCK_GAIN)}, and the ` +
        `rest must come from stalls, which are only ${stalledOnA(video)} of A's cycles in the ` +
        `video kernels, since they prefetch, and ${stalledOnA(streams)} in the streams. The ` +
        `kernels gain ${figure(mean(kernels))}, and the streams ${figure(mean(streams))}.`,
    },
    ordering(
      'memcpy gains most from A to B',
      mostFromB.name === 'memcpy',
      `${mostFromB.name} gains most. Allocating on a write miss saves one of memset's two ` +
        `transfers for each line, and only one of memcpy's three.`,
    ),
    ordering(
      'MPEG-2 gains more from the cache than the video kernels',
      cacheGain(leastCached) > cacheGain(mostCached),
      `From C to D, ${leastCached.name} gains ${figure(cacheGain(leastCached))} and ${mostCached.name} ${figure(cacheGain(mostCached))}.`,
    ),
    ordering(
      'the video kernels gain more from the clock than from the cache',
      cacheBound.length === 0,
      `The cache is worth more to ${cacheBound.map(({ name }) => name).join(' and ')}.`,
    ),
  ];
}

export const suiteStudy: Study = {
  name: 'codecs-suite',
  title: 'The TM3270 against the TM3260, on recompiled programs',
  source: thesis('section 4.3.1'),
  method:
    'A is the TM3260 at 240 MHz. B is the TM3270 at 240 MHz with a 16 KB data cache, C is B at ' +
    '350 MHz, and D is C with 128 KB. Eight kernels, written for the TM3260, are each checked ' +
    'against plain C, and start on a cache full of dirty lines. `app:mpeg2dec` decodes seven frames of three streams.',
  async measure(lab) {
    const [kernels, streams] = await Promise.all([runKernels(lab), runStreams(lab)]);
    const speeds = [...kernels, ...streams].map((result) => result.describe());
    return {
      rows: [...suiteRows(kernels, streams), ...programRows(kernels, streams)],
      notes: [
        `Speed of B / C / D over A: ${speeds.join(', ')}.`,
        `mpeg2_a is 720×480 with random vectors. mpeg2_b and mpeg2_c are ${clipOf(lab).description}, at the encoder study's rate and at four times that.`,
      ],
    };
  },
};
