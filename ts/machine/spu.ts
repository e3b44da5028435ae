// The Cell SPU, and the SARC accelerator that extends it. Latencies are from Meenderinck and
// Juurlink, "The SARC Media Accelerator", Table 1 and section 4. "The handbook" is IBM's "Cell
// Broadband Engine Programming Handbook".

import type { AnyMachine, Family } from './family.js';
import { frequency, parameter } from './parameters.js';
import { choice, flag, formatSize, measure, size, whole } from './values.js';

const KiB = 1024;

type Timing = readonly [latency: number, instructions: string];

const baseUnits = {
  fixed: [2, 'adds, logic, comparisons and constants'],
  shift: [4, 'shifts and rotations of words and halfwords'],
  byte: [4, 'byte averages, differences, sums and bit counts'],
  float: [6, 'single-precision arithmetic'],
  multiply: [7, 'integer multiplies and conversions'],
  shuffle: [4, 'shuffles, masks and quadword shifts'],
  load: [6, 'loads and stores'],
  // These two are the handbook's.
  channel: [6, 'channel instructions'],
  branch: [4, 'the link that a branch sets'],
} as const satisfies Record<string, Timing>;

/** Each of SARC's classes of instruction is a unit of its own. */
const extensionUnits = {
  lds: [7, 'loads of one element of an array'],
  as2ve: [3, 'adds to one lane'],
  clip: [4, 'clamps between two bounds'],
  satPack: [2, 'saturating packs'],
  asp: [4, 'add, saturate and pack'],
  swapoe: [4, 'swaps of odd and even lanes'],
  sfxsh: [5, 'adds and subtractions with a shift'],
  mpytr: [7, 'truncating halfword multiplies'],
  mpyByte: [7, 'byte multiplies, which take the opcodes of fms and fnms'],
  idct8: [8, "H.264's 8-point inverse transform"],
  idct4: [10, "H.264's 4×4 inverse transform"],
  unaligned: [7, 'loads and stores at any address'],
} as const satisfies Record<string, Timing>;

const units = { ...baseUnits, ...extensionUnits };

export type Extension = keyof typeof extensionUnits;
export type SpuUnit = keyof typeof units;
export const extensionNames = Object.keys(extensionUnits) as Extension[];
export const spuUnits = Object.keys(units) as SpuUnit[];

export interface SpuCore {
  readonly isa: 'spu';
  readonly localStore: number;
  readonly extensions: Readonly<Record<Extension, boolean>>;
  readonly latency: Readonly<Record<SpuUnit, number>>;
  readonly issue: { readonly model: 'pipes' | 'cellsim'; readonly rate: number };
  readonly branch: {
    readonly penalty: number;
    readonly hintDistance: number;
    readonly hintLatency: number;
  };
}

export interface SpuMachine extends SpuCore, Omit<AnyMachine, 'isa'> {
  readonly dma: { readonly latency: number; readonly bandwidth: number; readonly queue: number };
}

const parameters = [
  parameter('isa', choice(['spu']), 'Instruction set'),
  parameter('clock', frequency, 'Processor clock'),
  parameter(
    'localStore',
    size(32 * KiB, 256 * KiB, { powerOfTwo: true }),
    'Bytes for code and data',
  ),
  parameter('memory.size', size(KiB ** 2, 2 * KiB ** 3), 'Capacity of main memory'),
  parameter(
    'issue.model',
    choice(['pipes', 'cellsim']),
    'Even and odd pipes, or any two instructions within a mean rate',
  ),
  parameter('issue.rate', measure(1, 2, 'instructions a cycle', {}), 'The rate of `cellsim`'),
  parameter(
    'branch.penalty',
    whole(0, 100),
    'Cycles lost to a branch that goes the other way than was expected',
  ),
  parameter(
    'branch.hintDistance',
    whole(1, 64),
    'Instructions that a hint must lead its branch by',
  ),
  parameter('branch.hintLatency', whole(1, 100), 'Cycles from a hint until its branch can issue'),
  parameter('dma.latency', whole(0, 100_000), 'Cycles that a transfer takes besides its data'),
  parameter('dma.bandwidth', whole(1, 1024), 'Bytes in a cycle, shared by all transfers'),
  parameter('dma.queue', whole(1, 64), 'Transfers that can be under way'),
  ...extensionNames.map((name) => parameter(`extensions.${name}`, flag, `Has ${units[name][1]}`)),
  ...spuUnits.map((name) =>
    parameter(`latency.${name}`, whole(1, 32), `Cycles for ${units[name][1]}`),
  ),
];

/** The numbers of these are the engines' own. */
export const spuStalls = {
  dependence: 'an operand was still being computed',
  branchMiss: 'a branch went the other way than was expected',
  hintWait: "a branch waited for its hint's target to be fetched",
  dmaWait: 'the program waited for a transfer to end',
  dmaQueueFull: 'a transfer waited for room in the queue',
} as const;

export const spuEvents = {
  paired: 'instructions that issued in the cycle of the one before',
  loads: 'loads from the local store',
  stores: 'stores to the local store',
  branches: 'branches, taken or not',
  branchMisses: 'branches that went the other way than was expected',
  dmaTransfers: 'transfers, with each element of a list as one',
  dmaBytes: 'bytes transferred',
} as const;

function byName<Name extends string, Item>(names: Name[], itemFor: (name: Name) => Item) {
  return Object.fromEntries(names.map((name) => [name, itemFor(name)])) as Record<Name, Item>;
}

const plain: SpuMachine = {
  name: 'spu',
  isa: 'spu',
  clock: 3200,
  localStore: 256 * KiB,
  // Assumed.
  memory: { size: 256 * KiB * KiB },
  // Section 3.3.2.
  issue: { model: 'pipes', rate: 1.4 },
  // The handbook: a hint leads its branch by 11 cycles and then four pairs of instructions.
  branch: { penalty: 18, hintDistance: 8, hintLatency: 15 },
  // The handbook gives 25.6 GB/s and the queue. The latency, about 90 ns, is assumed.
  dma: { latency: 290, bandwidth: 8, queue: 16 },
  extensions: byName(extensionNames, () => false),
  latency: byName(spuUnits, (name) => units[name][0]),
};

export const spu: Family<SpuMachine> = {
  name: 'SPU',
  isas: ['spu'],
  parameters,
  presets: {
    spu: plain,
    sarc: { ...plain, name: 'sarc', extensions: byName(extensionNames, () => true) },
  },
  stallCauses: spuStalls,
  eventNames: spuEvents,
  hasCaches: false,
  coreOf: ({ isa, localStore, extensions, latency, issue, branch }) => ({
    isa,
    localStore,
    extensions,
    latency,
    issue,
    branch,
  }),
  problemWith: () => undefined,
  outline: ({ localStore, extensions }) =>
    `${formatSize(localStore)} local store; ` +
    `${Object.values(extensions).filter(Boolean).length} of SARC's instruction classes`,
};
