// The static results of chapter 6 of the thesis: Tables 6.1 to 6.12.

import { delayInstructions } from '../../machine/machine.js';
import { presets } from '../../machine/presets.js';
import { regionOf, slotsFilled, type Call, type Lab } from '../lab.js';
import type { Comparison, Study } from '../study.js';
import { thesis } from '../tm3270/sources.js';
import { aside } from '../tm3270/tables.js';

const program = 'app:mpeg2enc-kernels';

/** A kernel's schedule length beside the published one. */
interface Length extends Call {
  readonly name: string;
  readonly published: number;
}

type Form = 'plain' | 'optimised' | 'inlined';
type Ruler = (form: Form, kernel: string, published: number) => Length;

async function measureLengths(lab: Lab): Promise<Ruler> {
  const [whole, withoutPairs] = await Promise.all([
    lab.run({ program }),
    // The compiler would pair the plain kernels' loads, with an operation that they must not use.
    lab.run({ program, set: { 'units.superLoad.slots': 'none' } }),
  ]);
  const emptyFunction = 1 + delayInstructions(presets.tm3270);
  return (form, kernel, published) => {
    const run = form === 'plain' ? withoutPairs : whole;
    const name = `${form} ${kernel}`;
    const [call, emptyCall] = [name, 'plain nothing'].map((region) => regionOf(run, region));
    const instructions = call.instructions - emptyCall.instructions + emptyFunction;
    return { name, published, instructions, slots: slotsFilled(call) - slotsFilled(emptyCall) };
  };
}

function sum(name: string, parts: readonly Length[]): Length {
  const total = (key: 'published' | 'instructions' | 'slots') =>
    parts.reduce((sofar, part) => sofar + part[key], 0);
  return {
    name,
    published: total('published'),
    instructions: total('instructions'),
    slots: total('slots'),
  };
}

/** How our source differs, for the lengths that are far from the published ones. */
const reasons: Partial<Record<string, string>> = {
  'optimised match B': 'Our match B is little longer than its 32 loads, which issue one at a time.',
  '12 B and 5 A': 'Our match B is already near the bound of its loads, so inlining saves less.',
  'plain difference':
    'Our plain form serves any alignment and half position without a branch, so it makes each ' +
    'of 32 reference words from two shifted copies, in seven operations.',
  'plain IDCT':
    'Our plain form rounds exactly as `super_dualiscalemix` does, and takes seven or eight ' +
    'operations for each of the 80.',
  'inlined fast path':
    'The fast path is mostly the difference and the DCT, and both of ours are shorter.',
};

const withReasons = (cause: string, ...lengths: Length[]) =>
  [cause, ...lengths.flatMap(({ name }) => reasons[name] ?? [])].join(' ');

function lengthRow(table: string, length: Length): Comparison {
  const { name, published, instructions, slots } = length;
  const cause = `Ours has ${slots} operations, which need ${Math.ceil(slots / 5)} instructions at the least.`;
  return {
    row: `${name} instructions`,
    table,
    rule: 'code',
    published,
    measured: instructions,
    cause: withReasons(cause, length),
  };
}

function speedupRow(table: string, slow: Length, fast: Length): Comparison {
  const share = ({ instructions, published }: Length) => (instructions / published).toFixed(2);
  const cause = `The first has ${share(slow)} times the published length, and the second ${share(fast)}.`;
  return {
    row: `${slow.name} / ${fast.name}`,
    table,
    rule: 'ratio',
    published: slow.published / fast.published,
    measured: slow.instructions / fast.instructions,
    cause: withReasons(cause, slow, fast),
  };
}

function compared(table: string, slow: Length, fast: Length): Comparison[] {
  return [lengthRow(table, fast), speedupRow(table, slow, fast)];
}

const METHOD =
  'Each kernel is a function of its own, called once. Its length is the instructions from its ' +
  'entry to the last delay instruction of its return. The forms must give equal results.';

const motionStudy: Study = {
  name: 'codecs-mpeg2-motion',
  title: "Schedule lengths of the MPEG-2 encoder's motion estimator",
  source: thesis('Tables 6.1 to 6.3'),
  method: `${METHOD} A search without inlining is the sum of its matches, as in the thesis.`,
  async measure(lab) {
    const lengthOf = await measureLengths(lab);
    const plain = lengthOf('plain', 'match A', 169);
    const fine = lengthOf('optimised', 'match A', 108);
    const coarse = lengthOf('optimised', 'match B', 73);
    const matches = (count: number) =>
      sum(`${count} B and 5 A`, [
        ...Array<Length>(count).fill(coarse),
        ...Array<Length>(5).fill(fine),
      ]);
    return {
      rows: [
        lengthRow('Table 6.1', plain),
        ...compared('Table 6.1', plain, fine),
        ...compared('Table 6.1', plain, coarse),
        ...compared('Table 6.2', matches(12), lengthOf('inlined', 'P search', 570)),
        ...compared('Table 6.3', matches(6), lengthOf('inlined', 'B search', 471)),
      ],
      notes: [
        'Table 6.3 gives 6 × 73 + 5 × 108 as 953. Its ratio here uses 978.',
        'Our search loads the rows of its three vertical refinements once, not three times.',
      ],
    };
  },
};

/** The table, then the instructions and operations of the plain form and of the optimised one. */
const textureKernels = {
  difference: ['Table 6.4', 78, 306, 62, 263],
  DCT: ['Table 6.5', 179, 802, 103, 380],
  quantisation: ['Table 6.6', 98, 455, 32, 131],
  'run-length encoding': ['Table 6.7', 76, 357, 76, 357],
  'inverse quantisation': ['Table 6.8', 74, 333, 55, 236],
  IDCT: ['Table 6.9', 162, 719, 109, 397],
  reconstruction: ['Table 6.10', 57, 190, 43, 204],
} as const;

const pipelinePaths = {
  'fast path': 196,
  'normal path': 383,
  'fast path of 48': 180,
  'normal path of 48': 339,
};

const textureStudy: Study = {
  name: 'codecs-mpeg2-texture',
  title: "Schedule lengths of the MPEG-2 encoder's texture pipeline",
  source: thesis('Tables 6.4 to 6.12'),
  method: `${METHOD} The block is predicted from two references.`,
  async measure(lab) {
    const lengthOf = await measureLengths(lab);
    const kernels = Object.entries(textureKernels).map(([kernel, figures]) => {
      const [table, plainLength, plainSlots, fastLength, fastSlots] = figures;
      const plain = lengthOf('plain', kernel, plainLength);
      const fast = lengthOf('optimised', kernel, fastLength);
      return {
        fast,
        rows: [lengthRow(table, plain), ...compared(table, plain, fast)],
        slots: [
          [plain.name, plain.slots, plainSlots] as const,
          [fast.name, fast.slots, fastSlots] as const,
        ],
      };
    });
    const separate = sum(
      'the seven kernels',
      kernels.map(({ fast }) => fast),
    );
    const pipeline = lengthOf('inlined', 'pipeline', 358);
    const paths = Object.entries(pipelinePaths).flatMap(([path, published]) =>
      compared('Table 6.12', pipeline, lengthOf('inlined', path, published)),
    );
    return {
      rows: [
        ...kernels.flatMap(({ rows }) => rows),
        ...compared('Table 6.11', separate, pipeline),
        ...paths,
      ],
      notes: [
        aside(
          'Operations',
          kernels.flatMap(({ slots }) => slots),
        ),
      ],
    };
  },
};

export const encoderKernelStudies: Study[] = [motionStudy, textureStudy];
