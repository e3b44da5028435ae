// More hardware for VIS and for CSI: section 5.5 of the thesis.

import type { Lab } from '../lab.js';
import { figure } from '../output/cells.js';
import type { Comparison, Study } from '../study.js';
import { codecKernels, type Form, type Host, programs, type Results } from './hosts.js';
import { runKernels, runPrograms, type Settings } from './hosts.js';
import { Figures, gains, ordering, rankings, ratio, spread, thesis } from './rows.js';

/** The other image kernels wait for memory on any core. */
const kernels = [...codecKernels, 'convolve3x3'];
const widths = [4, 8, 16];
const windows = [32, 64, 128, 256, 512];
const datapaths = [16, 32, 64];
/** The thesis reads from a chart where a larger window stops paying. */
const SATURATED = 0.95;

/** A smaller difference may come from where the data lies in the cache. */
const NOTICEABLE = 1.05;

const GENERATORS =
  'An address generator makes one 32-byte line or one row in a cycle at most, and there are two ' +
  'ports. That bounds the short rows of a block at 16 bytes, and the other kernels at 32.';

/** Four times the bytes that the thesis's first cache can give in a cycle. */
const WIDER_CACHE = { 'dcache.line': 64, 'dcache.ports': 4 };

/** The thesis's VIS(m, n, k) and CSI(m, n, k), from Table 5.5. */
function host(form: Form, width: number, window: number, bytes: number): Host {
  const set = {
    'issue.width': width,
    'issue.window': window,
    'issue.memoryQueue': Math.min(window / 2, 128),
    'count.alu': width,
    'count.multiplier': width / 4,
    'count.floatAdder': width,
    'count.floatMultiplier': width / 4,
    'count.visAdder': bytes / 8,
    'count.visMultiplier': bytes / 8,
    'stream.width': bytes,
  };
  return { file: 'scaling', form, set };
}

async function run(lab: Lab, on: Host): Promise<Results> {
  const [codecs, images] = await Promise.all([
    runKernels(lab, 'codecs', on),
    runKernels(lab, 'images', on),
  ]);
  return { ...codecs, ...images };
}

/** VIS has as many units as Table 5.5 gives for its issue width. */
const balancedVis = (width: number, window = 16 * width) => host('vis', width, window, 4 * width);

async function windowRow(lab: Lab, width: number): Promise<Comparison> {
  const runs = await Promise.all(
    windows.map((window) => runKernels(lab, 'codecs', balancedVis(width, window))),
  );
  const speeds = Figures.of(windows.map(String), (window) => {
    const results = runs[windows.indexOf(Number(window))];
    return gains(codecKernels, results, runs.at(-1)!).mean;
  });
  const enough = windows.find((window) => speeds.get(`${window}`) >= SATURATED)!;
  const cause = `By window, the share of the speed at 512 is: ${speeds.toString()}.`;
  return ratio(`window at which ${width}-way VIS saturates`, 16 * width, enough, cause);
}

async function issueRows(lab: Lab): Promise<Comparison[]> {
  const runs = await Promise.all(widths.map((width) => run(lab, balancedVis(width))));
  const chosen = kernels.filter((name) => name !== 'idct');
  const sharesAt = (...some: number[]) =>
    new Figures(
      some.flatMap((width) =>
        chosen.map((name) => {
          const { instructions, cycles } = runs[widths.indexOf(width)][name];
          return [`${width}-way ${name}`, (100 * instructions) / cycles / width] as const;
        }),
      ),
    );
  const rows = (title: string, least: number, greatest: number, shares: Figures) => {
    const cause =
      'convolve3x3 waits for memory, since its images do not fit in the second cache. ' +
      `The shares are: ${shares.toString()}.`;
    return spread(`${title} VIS: % of peak issue`, { least, greatest }, shares, cause);
  };
  return [...rows('4- and 8-way', 78, 90, sharesAt(4, 8)), ...rows('16-way', 55, 70, sharesAt(16))];
}

async function datapathRows(lab: Lab): Promise<Comparison[]> {
  const sweep = (form: Form) =>
    Promise.all(datapaths.map((bytes) => run(lab, host(form, 4, 64, bytes))));
  const [csi, vis, eightWay] = await Promise.all([
    sweep('csi'),
    sweep('vis'),
    Promise.all(
      (['vis', 'csi'] as const).map((form) => runKernels(lab, 'images', host(form, 8, 128, 16))),
    ),
  ]);
  const [first, second] = [1, 2].map((step) => gains(kernels, csi[step], csi[step - 1]));
  const [forCsi, forVis] = [csi, vis].map((runs) => gains(kernels, runs[2], runs[0]));
  const cause = (step: Figures) => `${GENERATORS} The gains are: ${step.toString()}.`;
  return [
    ratio('CSI speed, 32 bytes over 16', 1.56, first.mean, cause(first)),
    ratio('CSI speed, 64 bytes over 32', 1.27, second.mean, cause(second)),
    ratio('VIS speed, 64 bytes over 16', 1, forVis.mean, `The gains are: ${forVis.toString()}.`),
    ...kernels.map((name) =>
      ordering(
        `${name}: CSI gains more from 64 bytes than VIS`,
        forCsi.get(name) > NOTICEABLE * forVis.get(name),
        `CSI gains ${figure(forCsi.get(name))} and VIS ${figure(forVis.get(name))}. ${GENERATORS}`,
      ),
    ),
    ...rankings(['convolve3x3'], '8-way VIS beats CSI at 16 bytes', [eightWay]).map((row) => ({
      ...row,
      cause: `${row.cause} VIS waits for each line from memory, while CSI asks for eight at once.`,
    })),
  ];
}

/** The kernels of the codecs, whose data is in the caches, with the limit of `GENERATORS` eased. */
async function widerCacheNote(lab: Lab): Promise<string> {
  const gainWith = async (cache: Settings) => {
    const [narrow, wide] = await Promise.all(
      [16, 64].map((bytes) => {
        const on = host('csi', 4, 64, bytes);
        return runKernels(lab, 'codecs', { ...on, set: { ...on.set, ...cache } });
      }),
    );
    return gains(codecKernels, wide, narrow).toString();
  };
  const [usual, wider] = await Promise.all([gainWith({}), gainWith(WIDER_CACHE)]);
  return `CSI speed, 64 bytes over 16: ${usual}. With lines of 64 bytes and four ports: ${wider}.`;
}

async function programRows(lab: Lab): Promise<Comparison[]> {
  const [csi, vis] = await Promise.all(
    (['csi', 'vis'] as const).map((form) => runPrograms(lab, host(form, 4, 64, 32))),
  );
  const speeds = gains(programs, csi, vis);
  const cause =
    'The chief kernel is idct, whose 32-bit sums all go through the two ports of the cache, and ' +
    `the Huffman codes take the same time in both forms. The speeds are: ${speeds.toString()}.`;
  return [
    ratio('jpegenc: CSI speed over VIS at 32 bytes', 1.08, speeds.get('jpegenc'), cause),
    ratio('jpegdec: CSI speed over VIS at 32 bytes', 1.54, speeds.get('jpegdec'), cause),
    ratio('codecs: CSI speed over VIS at 32 bytes, mean', 1.24, speeds.mean, cause),
  ];
}

export const scalingStudy: Study = {
  name: 'csi-scaling',
  title: 'Larger windows, wider issue and wider datapaths',
  source: thesis('section 5.5'),
  method:
    'The hosts are `csi-scaling.yaml`, scaled as in Table 5.5. The thesis charts four kernels, of ' +
    'which its text names idct and convolve3x3; here they are the seven of the codecs and ' +
    'convolve3x3. A window saturates when the seven have 95% of their speed at 512 entries. ' +
    'Datapaths are compared at an issue width of 4 and a window of 64.',
  async measure(lab) {
    const [note, ...rows] = await Promise.all([
      widerCacheNote(lab),
      Promise.all(widths.map((width) => windowRow(lab, width))),
      issueRows(lab),
      datapathRows(lab),
      programRows(lab),
    ]);
    return { rows: rows.flat(), notes: [note] };
  },
};
