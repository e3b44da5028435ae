// The image kernels, by the bandwidth of memory: section 5.3 of the thesis.

import { figure } from '../output/cells.js';
import type { Study } from '../study.js';
import { type Form, imageKernels, type Results, runKernels, type Settings } from './hosts.js';
import { pictureOf } from './inputs.js';
import { gains, ordering, rankings, ratio, spread, streamUse, thesis } from './rows.js';

const WIDE_BUS = { 'memory.width': 256 };
const MORE_UNITS = { 'count.visAdder': 4, 'count.visMultiplier': 4 };
const LARGER_WINDOW = { 'issue.window': 32, 'issue.memoryQueue': 16 };

export const imageStudy: Study = {
  name: 'csi-images',
  title: 'Image kernels at 0.8 and 3.2 GB/s',
  source: thesis('section 5.3'),
  method:
    '`app:media-kernels` runs four kernels on images of 332×345 pixels, which do not fit in the ' +
    'caches, on `csi-images.yaml` with a bus of 8 and of 32 bytes. VIS gets its extra units and ' +
    'its larger window with the wider bus.',
  async measure(lab) {
    const run = (form: Form, set?: Settings) =>
      runKernels(lab, 'images', { file: 'images', form, set });
    const forms = (set?: Settings) =>
      Promise.all([run('csi', set), run('vis', set), run('scalar', set)]);
    const [slow, fast, moreUnits, largerWindow] = await Promise.all([
      forms(),
      forms(WIDE_BUS),
      run('vis', { ...WIDE_BUS, ...MORE_UNITS }),
      run('vis', { ...WIDE_BUS, ...LARGER_WINDOW }),
    ]);
    const [onSlow, onFast] = [slow, fast].map(([csi, vis]) => gains(imageKernels, csi, vis));
    const fromBus = fast.map((results, index) => gains(imageKernels, results, slow[index]));
    const fromUnits = gains(imageKernels, moreUnits, fast[1]);
    const fromWindow = gains(imageKernels, largerWindow, fast[1]);
    const busMeans = fromBus.map(({ mean }) => figure(mean)).join(', ');
    const paeth = fast.map((results) => figure(results.paeth.instructions)).join(', ');
    const cause = ([csi]: Results[]) =>
      'CSI waits for memory in add8 and blend8, and convolve3x3 takes it ten passes, which ' +
      `cannot overlap. ${streamUse(imageKernels, csi)}`;
    return {
      rows: [
        ...spread(
          '0.8 GB/s: CSI speed over VIS',
          { least: 1.2, mean: 1.56, greatest: 1.9 },
          onSlow,
          cause(slow),
        ),
        ...spread(
          '3.2 GB/s: CSI speed over VIS',
          { least: 1.6, mean: 2.6, greatest: 3.9 },
          onFast,
          cause(fast),
        ),
        ratio('VIS speed with twice the units, greatest', 1, fromUnits.greatest),
        ratio('VIS speed with twice the window, greatest', 1.2, fromWindow.greatest),
        ...imageKernels.map((name) =>
          ordering(
            `${name}: CSI gains more from bandwidth than VIS`,
            onFast.get(name) > onSlow.get(name),
            `Its lead goes from ${figure(onSlow.get(name))} to ${figure(onFast.get(name))}.`,
          ),
        ),
        ...rankings(imageKernels, 'CSI beats VIS, and VIS scalar', [slow, fast]),
      ],
      notes: [
        `The images are tiled from ${pictureOf(lab).description}.`,
        `CSI speed over VIS at 0.8 GB/s: ${onSlow.toString()}.`,
        `At 3.2 GB/s: ${onFast.toString()}.`,
        `The mean gains of CSI, VIS and scalar from the wider bus: ${busMeans}.`,
        `Their instructions for a Paeth row of 1,000 bytes, which the thesis does not time: ${paeth}.`,
      ],
    };
  },
};
