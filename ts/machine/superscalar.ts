// The out-of-order host of Cheresiz, "Complex Streamed Media Processor Architecture". The presets
// are its Tables 5.1 and 5.2. What those leave out is marked as assumed.

import { eventNames, stallCauses } from './trimedia-counters.js';
import { cacheOutline, type CacheShape, shapeParameters, shapeProblem } from './caches.js';
import type { AnyMachine, Family } from './family.js';
import { bankParameters, frequency, parameter } from './parameters.js';
import { spuEvents, spuStalls } from './spu.js';
import { choice, size, whole } from './values.js';

const KiB = 1024;
const MiB = KiB * KiB;

export const superscalarIsas = ['rv32', 'rv32-vis', 'rv32-sse', 'rv32-csi'] as const;
export type SuperscalarIsa = (typeof superscalarIsas)[number];

const pools = {
  alu: 'Integer ALUs, which also take branches and addresses',
  multiplier: 'Integer multipliers, which also divide',
  floatAdder: 'Floating-point adders, which also compare and convert',
  floatMultiplier: 'Floating-point multipliers, which also divide',
  visAdder: 'VIS adders',
  visMultiplier: 'VIS multipliers, which also compare and pack',
  sse: 'SSE units of four lanes, with the scalar latencies',
} as const;

/** Each is its latency, its recovery and the operations that have them. */
const timings = {
  multiply: [3, 1, 'an integer multiply'],
  divide: [20, 19, 'an integer divide'],
  floatAdd: [2, 2, 'a floating-point add'],
  floatMultiply: [4, 1, 'a floating-point multiply'],
  floatDivide: [12, 12, 'a floating-point divide'],
  floatRoot: [24, 24, 'a square root'],
  visMultiply: [3, 1, 'a VIS multiply or pdist'],
} as const;

export type Pool = keyof typeof pools;
export type Timing = keyof typeof timings;
export const poolNames = Object.keys(pools) as Pool[];
const timingNames = Object.keys(timings) as Timing[];

/** The engines keep this many instructions' times, so no queue can be longer. */
export const LONGEST_QUEUE = 1024;

export interface SuperscalarCore {
  readonly isa: SuperscalarIsa;
}

type Numbers<Name extends string> = Readonly<Record<Name, number>>;

export interface SuperscalarMachine extends SuperscalarCore, Omit<AnyMachine, 'isa'> {
  readonly issue: Numbers<'width' | 'window' | 'memoryQueue'>;
  readonly branch: Numbers<'counters' | 'targets' | 'returnStack' | 'penalty'>;
  readonly count: Numbers<Pool>;
  readonly latency: Numbers<Timing>;
  readonly recovery: Numbers<Timing>;
  readonly dcache: CacheShape & Numbers<'latency' | 'ports' | 'misses'>;
  readonly l2: CacheShape & Numbers<'latency'>;
  readonly memory: { readonly kind: 'sdram' | 'page' } & Numbers<
    'size' | 'clock' | 'width' | 'cas' | 'activate' | 'precharge' | 'banks' | 'row' | 'delay'
  >;
  readonly stream: Numbers<'width' | 'loadQueue' | 'storeQueue' | 'buffer' | 'rowBubble'>;
}

const powerOfTwo = { powerOfTwo: true };

const parameters = [
  parameter('isa', choice(superscalarIsas), 'Instruction set'),
  parameter('clock', frequency, 'Processor clock'),
  parameter('issue.width', whole(1, 64), 'Instructions that each stage takes in a cycle'),
  parameter('issue.window', whole(1, LONGEST_QUEUE), 'Instructions between dispatch and commit'),
  parameter('issue.memoryQueue', whole(1, LONGEST_QUEUE), 'Loads and stores among them'),
  parameter('branch.counters', whole(1, 65536, powerOfTwo), 'Two-bit counters that guess branches'),
  parameter('branch.targets', whole(1, 65536, powerOfTwo), 'Entries in the target buffer'),
  parameter('branch.returnStack', whole(1, 256), 'Return addresses that are remembered'),
  parameter('branch.penalty', whole(0, 100), 'Cycles from finding a wrong guess to the next fetch'),
  ...poolNames.map((name) => parameter(`count.${name}`, whole(1, 64), pools[name])),
  ...timingNames.flatMap((name) => [
    parameter(`latency.${name}`, whole(1, 64), `Cycles for ${timings[name][2]}`),
    parameter(`recovery.${name}`, whole(1, 64), 'Cycles until its unit takes another'),
  ]),
  ...shapeParameters('dcache'),
  parameter('dcache.latency', whole(1, 64), 'Cycles for a hit'),
  parameter('dcache.ports', whole(1, 64), 'Accesses in a cycle'),
  parameter('dcache.misses', whole(1, 256), 'Lines that can be on their way at once'),
  ...shapeParameters('l2'),
  parameter('l2.latency', whole(1, 1000), 'Cycles for an access that hits only here'),
  parameter('memory.size', size(MiB, 2 * KiB * MiB), 'Capacity of main memory'),
  parameter(
    'memory.kind',
    choice(['sdram', 'page']),
    'SDRAM overlaps the accesses to an open row; page-mode memory makes one at a time',
  ),
  parameter('memory.clock', frequency, 'Clock of the memory and its bus'),
  parameter('memory.width', whole(8, 1024, powerOfTwo), 'Bits in a transfer'),
  ...bankParameters,
  parameter('memory.delay', whole(0, 100_000), 'Extra memory cycles, as from a busy system'),
  parameter('stream.width', whole(4, 256, powerOfTwo), "Bytes in the stream unit's datapath"),
  parameter('stream.loadQueue', whole(2, 256), 'Lines in its load queue'),
  parameter('stream.storeQueue', whole(2, 256), 'Lines in its store queue'),
  parameter('stream.buffer', size(32, KiB), 'Bytes in each of its input and output buffers'),
  parameter(
    'stream.rowBubble',
    whole(0, 16),
    'Cycles that an address generator loses at a new row',
  ),
];

/** The addon numbers these in this order. */
export const superscalarStalls = {
  frontEnd: 'the next instruction was still being fetched or dispatched',
  branchMiss: spuStalls.branchMiss,
  unitBusy: 'the oldest instruction waited for an issue slot, a unit or a cache port',
  latency: 'the oldest instruction was being computed',
  dcacheReadMiss: stallCauses.dcacheReadMiss,
  dcacheWriteMiss: stallCauses.dcacheWriteMiss,
  streaming: 'the stream unit was computing',
  streamWait: 'the stream unit was filling, draining or waiting for memory',
} as const;

/** The addon numbers these in this order. */
export const superscalarEvents = {
  loads: 'loads, and lines that a stream read',
  stores: 'stores, and lines that a stream wrote',
  branches: spuEvents.branches,
  branchMisses: spuEvents.branchMisses,
  forwardedLoads: 'loads that took their data from a store in the queue',
  dcacheReadMisses: eventNames.dcacheReadMisses,
  dcacheWriteMisses: eventNames.dcacheWriteMisses,
  copyBacks: 'dirty lines that left the first cache',
  memoryReads: eventNames.memoryReads,
  memoryWrites: 'dirty lines that left the second cache',
  rowMisses: eventNames.rowMisses,
  streamUnits: 'units of operation of stream instructions',
  traps: 'interrupts and exceptions that were taken',
} as const;

function timingColumn(column: 0 | 1): Numbers<Timing> {
  const entries = timingNames.map((name) => [name, timings[name][column]]);
  return Object.fromEntries(entries) as Numbers<Timing>;
}

const plain: SuperscalarMachine = {
  name: 'superscalar',
  isa: 'rv32',
  clock: 400,
  issue: { width: 4, window: 16, memoryQueue: 8 },
  // The penalty is assumed to be SimpleScalar's default.
  branch: { counters: 2048, targets: 2048, returnStack: 8, penalty: 3 },
  // Section 5.4 gives the one SSE unit.
  count: {
    alu: 4,
    multiplier: 1,
    floatAdder: 4,
    floatMultiplier: 1,
    visAdder: 2,
    visMultiplier: 2,
    sse: 1,
  },
  latency: timingColumn(0),
  recovery: timingColumn(1),
  // The number of misses is assumed.
  dcache: { size: 32 * KiB, ways: 1, line: 32, latency: 1, ports: 2, misses: 16 },
  l2: { size: MiB, ways: 2, line: 128, latency: 6 },
  // The size, the banks and the row are assumed.
  memory: {
    size: 256 * MiB,
    kind: 'sdram',
    clock: 100,
    width: 64,
    cas: 2,
    activate: 2,
    precharge: 2,
    banks: 4,
    row: 4 * KiB,
    delay: 0,
  },
  // Sections 4.2 and 4.3. The store queue and the buffers are assumed.
  stream: { width: 16, loadQueue: 8, storeQueue: 8, buffer: 128, rowBubble: 1 },
};

function extended(extension: 'vis' | 'sse' | 'csi'): [string, SuperscalarMachine] {
  const name = `superscalar-${extension}`;
  return [name, { ...plain, name, isa: `rv32-${extension}` }];
}

export const superscalar: Family<SuperscalarMachine> = {
  name: 'superscalar',
  isas: superscalarIsas,
  parameters,
  presets: {
    superscalar: plain,
    ...Object.fromEntries([extended('vis'), extended('sse'), extended('csi')]),
  },
  stallCauses: superscalarStalls,
  eventNames: superscalarEvents,
  hasCaches: true,
  macrosOf: (isa) => [
    '__PELSIM__',
    ...isa.split('-').map((part) => `__PELSIM_${part.toUpperCase()}__`),
  ],
  coreOf: ({ isa }) => ({ isa }),
  problemWith: ({ dcache, l2 }) =>
    shapeProblem('dcache', dcache) ??
    shapeProblem('l2', l2) ??
    (l2.line < dcache.line
      ? `l2.line (${l2.line}) cannot be shorter than dcache.line (${dcache.line}).`
      : undefined),
  outline: ({ issue, dcache }) =>
    `${issue.width}-way, window of ${issue.window}; dcache ${cacheOutline(dcache)}`,
};
