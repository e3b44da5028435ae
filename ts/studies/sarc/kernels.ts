// Each H.264 kernel with each of SARC's instruction classes alone, and with all of them.

import type { Extension } from '../../machine/spu.js';
import { type Lab, regionOf } from '../lab.js';
import type { Comparison, Study } from '../study.js';

type Figures = readonly [cycles: number, instructions: number];

interface Table {
  readonly kernel: string;
  readonly title: string;
  readonly table: string;
  /** How many macroblocks the published figures are for. */
  readonly macroblocks: number;
  readonly baseline: Figures;
  /** The baseline's cycles in IBM's SystemSim, from Table 2. */
  readonly systemSim: number;
  readonly alone: Partial<Record<Extension, Figures>>;
  readonly all: Figures;
  /** The class that the others make needless. */
  readonly leftOut?: Extension;
  /**
   * How the report's code differs from ours, where `-D REPORT_STYLE` builds that too. Its baseline
   * is slower on purpose, so its figures explain a difference in a note, and are never rows.
   */
  readonly reportStyle?: string;
  readonly causes: Partial<Record<Extension | 'all', string>>;
}

const IDCT4_BASELINE =
  "The report's baseline spends a third of its time on control, and branches on each block's " +
  'alignment. Ours has no such branches, so the transform is more of its time and alignment less.';

const tables: readonly Table[] = [
  {
    kernel: 'idct8',
    title: 'the 8×8 inverse transform',
    table: 'Table 4',
    macroblocks: 1,
    baseline: [896, 1103],
    systemSim: 917,
    alone: {
      swapoe: [908, 988],
      idct8: [645, 756],
      sfxsh: [840, 984],
      asp: [781, 928],
      as2ve: [865, 1072],
    },
    all: [488, 488],
    leftOut: 'swapoe',
    causes: {},
  },
  {
    kernel: 'idct4',
    title: 'the 4×4 inverse transform',
    table: 'Table 6',
    macroblocks: 1,
    baseline: [2524, 1858],
    systemSim: 2571,
    alone: { idct4: [2059, 1304], asp: [2277, 1512], as2ve: [2407, 1756], unaligned: [2086, 1720] },
    all: [1063, 696],
    causes: { idct4: IDCT4_BASELINE, unaligned: IDCT4_BASELINE },
  },
  {
    kernel: 'deblock',
    title: 'the deblocking filter',
    table: 'Table 9',
    macroblocks: 16,
    baseline: [122135, 101480],
    systemSim: 121465,
    alone: { swapoe: [90518, 74504], lds: [108995, 89692], clip: [114755, 96312] },
    all: [66334, 58088],
    reportStyle:
      'every edge looks up its own thresholds, and without swapoe it does so in a function that keeps its samples in memory (section 5.3)',
    causes: {
      swapoe:
        "The report's swapoe form is also inlined and kept in registers. Our baseline already is.",
      all: "The report's enhanced form is also inlined and kept in registers. Our baseline already is.",
    },
  },
  {
    kernel: 'luma',
    title: 'luma interpolation',
    table: 'Table 11',
    macroblocks: 1,
    baseline: [2461, 2473],
    systemSim: 2534,
    alone: {
      mpytr: [2238, 2163],
      mpyByte: [2175, 2056],
      clip: [2333, 2311],
      satPack: [2065, 2212],
      sfxsh: [2375, 2409],
      unaligned: [1915, 1936],
    },
    all: [1068, 1059],
    leftOut: 'clip',
    reportStyle:
      'the taps are multiplied, at three instructions for each product without mpytr or mpyByte (section 5.4)',
    causes: {
      unaligned:
        "Loading and aligning is 37% of the report's baseline. Ours works out one alignment pattern for all rows.",
    },
  },
];

async function measure(
  lab: Lab,
  table: Table,
  extensions: readonly string[],
  model = 'cellsim',
  defines?: string[],
): Promise<Figures> {
  const set = {
    'issue.model': model,
    ...Object.fromEntries(extensions.map((name) => [`extensions.${name}`, true])),
  };
  const run = await lab.run({ program: `app:sarc/${table.kernel}`, machine: 'spu', set, defines });
  const { cycles, instructions } = regionOf(run, 'macroblock');
  return [cycles * table.macroblocks, instructions * table.macroblocks];
}

function studyOf(table: Table): Study {
  const { kernel, macroblocks, reportStyle } = table;
  const together = Object.keys(table.alone).filter((name) => name !== table.leftOut);
  const forms = [...Object.entries(table.alone), ['all', table.all] as const];
  const kind = macroblocks === 1 ? 'measured' : 'derived';
  const countRows = (name: string, published: Figures, measured: Figures): Comparison[] => [
    {
      row: `${name} cycles`,
      kind,
      rule: 'compute',
      published: published[0],
      measured: measured[0],
    },
    {
      row: `${name} instructions`,
      kind,
      rule: 'code',
      published: published[1],
      measured: measured[1],
    },
  ];
  return {
    name: `sarc-${kernel}`,
    title: `SARC's instructions on ${table.title}`,
    source: {
      author: 'Meenderinck and Juurlink',
      title: 'The SARC Media Accelerator',
      table: table.table,
    },
    method:
      `app:sarc/${kernel} is built for an SPU with each class of instructions alone, and with all, and one call is timed under ` +
      "the report's issue model. The kernels are our own, and none branches on its data." +
      (macroblocks > 1 ? ` Counts are ${macroblocks} times those of one macroblock.` : ''),
    async measure(lab) {
      const inStyle = (extensions: string[]) =>
        measure(lab, table, extensions, 'cellsim', ['REPORT_STYLE']).then(([cycles]) => cycles);
      const [baseline, piped, styled, ...enhanced] = await Promise.all([
        measure(lab, table, []),
        measure(lab, table, [], 'pipes'),
        reportStyle ? Promise.all([inStyle([]), inStyle(together)]) : undefined,
        ...forms.map(([name]) => measure(lab, table, name === 'all' ? together : [name])),
      ]);
      const rows = forms.flatMap(([name, published], index): Comparison[] => {
        const cause = table.causes[name as Extension | 'all'];
        const ratio = (what: string, at: number): Comparison => ({
          row: `${name} ${what}`,
          rule: 'ratio',
          published: +(table.baseline[at] / published[at]).toFixed(2),
          measured: baseline[at] / enhanced[index][at],
          cause,
        });
        return [
          ...countRows(name, published, enhanced[index]),
          ratio('speed-up', 0),
          ratio('instruction ratio', 1),
        ];
      });
      return {
        rows: [
          ...countRows('baseline', table.baseline, baseline),
          {
            row: 'baseline cycles with even and odd pipes',
            kind,
            rule: 'compute',
            table: 'Table 2',
            published: table.systemSim,
            measured: piped[0],
          },
          ...rows,
        ],
        notes: styled
          ? [
              `In the report's style, ${reportStyle}. That baseline takes ${styled[0]} cycles, ` +
                `and all classes make it ${(styled[0] / styled[1]).toFixed(2)} times as fast. ` +
                'This is not counted, since the baseline is slower than it need be.',
            ]
          : [],
      };
    },
  };
}

export const sarcStudies: readonly Study[] = tables.map(studyOf);
