// The kernels and programs of the MPEG-2 and JPEG codecs: section 5.2 of the thesis.

import { figure } from '../output/cells.js';
import type { Comparison, Study } from '../study.js';
import { codecKernels, type Form, type Host, programs, type Results } from './hosts.js';
import { runKernels, runPrograms } from './hosts.js';
import { pictureOf, streamOf } from './inputs.js';
import { Figures, gains, instructions, ordering, rankings, ratio, spread } from './rows.js';
import { streamUse, thesis } from './rows.js';

type Forms = Readonly<Record<Exclude<Form, 'sse'>, Results>>;
type Width = 2 | 4;

async function onBothWidths(run: (host: Host) => Promise<Results>): Promise<Record<Width, Forms>> {
  const at = async (set: Host['set']) => {
    const forms = ['scalar', 'vis', 'csi'] as const;
    const [scalar, vis, csi] = await Promise.all(
      forms.map((form) => run({ file: 'codecs', form, set })),
    );
    return { scalar, vis, csi };
  };
  const [narrow, wide] = await Promise.all([at({ 'issue.width': 2 }), at({})]);
  return { 2: narrow, 4: wide };
}

const ranked = (names: readonly string[], hosts: Record<Width, Forms>) =>
  rankings(
    names,
    'CSI beats VIS, and VIS scalar',
    Object.values(hosts).map(({ csi, vis, scalar }) => [csi, vis, scalar]),
  );

/** In `app:media-kernels`. */
const BLOCKS = 756;

function kernelCauses({ scalar, vis, csi }: Forms, withoutBubbles: Results) {
  const fewer = gains(codecKernels, vis, scalar, instructions);
  const bound = Figures.of(
    codecKernels,
    (name) => scalar[name].cycles / csi[name].stalls.streaming,
  );
  const unbroken = gains(codecKernels, withoutBubbles, scalar);
  const perBlock = (count: number) => Math.round(count / BLOCKS);
  return {
    vis:
      "The thesis's VIS code is lost, and ours is faster where it can be compared, as in saturate. " +
      `Scalar instructions over VIS are: ${fewer.toString()}.`,
    csi:
      'Each instruction runs alone, fills and drains its pipeline, and loses a cycle at each row. ' +
      `With \`stream.rowBubble\` at 0 the 2-way mean is ${figure(unbroken.mean)}, and with a ` +
      `datapath that never waited it would be ${figure(bound.mean)}. ` +
      streamUse(codecKernels, csi),
    visSaturate:
      "The thesis's VIS takes more than 320 instructions a block. Ours checks the range first, " +
      `and takes ${perBlock(vis.saturate.instructions)}.`,
    csiSaturate:
      `Our scalar code takes ${perBlock(scalar.saturate.cycles)} cycles a block, so the published ` +
      'speed would need fewer than the 8 in which 64 coefficients pass the datapath. With its ' +
      `call, filling and draining, CSI takes ${perBlock(csi.saturate.cycles)}.`,
    idct:
      'Our idct spreads the start and end of an instruction over 24 blocks, and add_block and ' +
      'saturate over one.',
    instructions:
      'Our colour kernels give an instruction up to 1,024 pixels, so their counts fall much ' +
      'further than those of the kernels on one block.',
  };
}

const publishedKernels = {
  2: {
    vis: { least: 1.4, mean: 3.1, greatest: 5.9 },
    csi: { least: 5.2, mean: 21.2, greatest: 42.3 },
    saturate: { vis: 1.43, csi: 32.1 },
  },
  4: {
    vis: { least: 1.9, mean: 4.2, greatest: 7.2 },
    csi: { least: 5.6, mean: 22.5, greatest: 42.2 },
    saturate: { vis: 2.03, csi: 33.2 },
  },
};

const widths = [2, 4] as const;
const extensions = ['vis', 'csi'] as const;

export const codecKernelStudy: Study = {
  name: 'csi-codec-kernels',
  title: 'Seven kernels of the codecs, with VIS and with CSI',
  source: thesis('section 5.2'),
  method:
    '`app:media-kernels` runs each kernel on 224×144 pixels, on `csi-codecs.yaml` at issue widths ' +
    'of 2 and 4. Speeds are over the 2-way scalar host. All forms must give the same digests.',
  async measure(lab) {
    const run = (host: Host) => runKernels(lab, 'codecs', host);
    const [hosts, withoutBubbles] = await Promise.all([
      onBothWidths(run),
      run({ file: 'codecs', form: 'csi', set: { 'issue.width': 2, 'stream.rowBubble': 0 } }),
    ]);
    const causes = kernelCauses(hosts[2], withoutBubbles);
    const rows: Comparison[] = [];
    const notes = [`The input is ${pictureOf(lab).description}.`];
    for (const width of widths) {
      for (const form of extensions) {
        const title = `${width}-way ${form.toUpperCase()} speed`;
        const speeds = gains(codecKernels, hosts[width][form], hosts[2].scalar);
        const { [form]: published, saturate } = publishedKernels[width];
        const cause = causes[`${form}Saturate`];
        rows.push(...spread(title, published, speeds, causes[form]));
        rows.push(ratio(`${title}, saturate`, saturate[form], speeds.get('saturate'), cause));
        notes.push(`${title}: ${speeds.toString()}.`);
      }
    }
    const overVis = gains(codecKernels, hosts[2].csi, hosts[2].vis);
    const fewer = gains(codecKernels, hosts[4].csi, hosts[4].vis, instructions);
    const publishedFewer = { least: 6.34, mean: 12.14, greatest: 16.07 };
    rows.push(
      ...spread('2-way CSI speed over VIS', { least: 2.1, greatest: 22.4 }, overVis, causes.csi),
      ordering('idct gains least over VIS', overVis.get('idct') === overVis.least, causes.idct),
      ...spread('VIS instructions over CSI', publishedFewer, fewer, causes.instructions),
      ...ranked(codecKernels, hosts),
    );
    notes.push(`2-way CSI speed over VIS: ${overVis.toString()}.`);
    notes.push(`VIS instructions over CSI: ${fewer.toString()}.`);
    return { rows, notes };
  },
};

/** In the order of `programs`. */
const publishedPrograms = {
  2: { vis: [1.42, 1.17, 1.4, 1.93], csi: [1.94, 1.28, 1.7, 2.28] },
  4: { vis: [2.08, 1.59, 2.13, 2.37], csi: [2.75, 1.74, 2.48, 2.77] },
};

function programCause(name: string, narrow: Results, wide: Results, extended: Results): string {
  const fromWidth = figure(narrow[name].cycles / wide[name].cycles);
  const left = Math.round((100 * extended[name].instructions) / narrow[name].instructions);
  const idct =
    name === 'mpeg2dec'
      ? ' Its chief kernel is idct, which gains least, since it must be exact.'
      : '';
  return (
    `Scalar ${name} gains ${fromWidth} from 4-way issue, and this form still runs ${left}% as ` +
    `many instructions.${idct}`
  );
}

export const codecProgramStudy: Study = {
  name: 'csi-codec-programs',
  title: 'Whole codecs, with VIS and with CSI',
  source: thesis('section 5.2'),
  method:
    "Our four codecs stand in for MediaBench's, on `csi-codecs.yaml` at issue widths of 2 and 4. " +
    'Speeds are over the 2-way scalar host, from start to exit. `app:jpegdec` reads what ' +
    '`app:jpegenc` wrote, and `app:mpeg2enc` what `app:mpeg2dec` wrote. All forms must write the ' +
    'same bytes.',
  async measure(lab) {
    const hosts = await onBothWidths((host) => runPrograms(lab, host));
    const rows = widths.flatMap((width) =>
      extensions.flatMap((form) => {
        const speeds = gains(programs, hosts[width][form], hosts[2].scalar);
        return programs.map((name, index) =>
          ratio(
            `${name}: ${width}-way ${form.toUpperCase()} speed`,
            publishedPrograms[width][form][index],
            speeds.get(name),
            programCause(name, hosts[2].scalar, hosts[4].scalar, hosts[width][form]),
          ),
        );
      }),
    );
    const fewer = gains(programs, hosts[4].csi, hosts[4].vis, instructions);
    const [fewest] = spread(
      'VIS instructions over CSI',
      { greatest: 2.05 },
      fewer,
      'The programs are ours.',
    );
    const stream = await streamOf(lab);
    return {
      rows: [...rows, { ...fewest, table: 'the summary in Dutch' }, ...ranked(programs, hosts)],
      notes: [
        `The inputs are ${pictureOf(lab).description} and ${stream.description}.`,
        `VIS instructions over CSI: ${fewer.toString()}.`,
      ],
    };
  },
};
