// A geometry stage, with SSE and with CSI: section 5.4 of the thesis.

import type { Counters } from '../../engine/counters.js';
import type { Comparison, Study } from '../study.js';
import { type Form, type Results, runKernels, type Settings } from './hosts.js';
import { type Figures, gains, instructions, rankings, ratio, streamUse, thesis } from './rows.js';

const parts = ['xform', 'light', 'geometry'];
/** In `app:media-kernels`. Each is transformed twice. */
const VERTICES = 128 * 96;

/** The queue is assumed to stay half of the window. */
const LARGE_WINDOW = { 'issue.window': 128, 'issue.memoryQueue': 64 };
const EIGHT_WAY = {
  'issue.width': 8,
  'issue.window': 256,
  'issue.memoryQueue': 128,
  'count.alu': 8,
  'count.multiplier': 8,
  'count.floatAdder': 8,
  'count.floatMultiplier': 8,
};
const FOUR_PORTS = { 'dcache.ports': 4 };

const lanes = (count: number) => ({ 'count.sse': count / 4, 'stream.width': 4 * count });

const accesses = ({ events }: Counters) => events.loads + events.stores;
const misses = ({ events }: Counters) => events.dcacheReadMisses + events.dcacheWriteMisses;

const causes = {
  csiCount:
    "Our xform has six stream instructions where the thesis's has eight, and no loop. Our light " +
    "leaves only a table's look-ups to scalar code, and the thesis's also follows pointers.",
  rest: 'The 8-way core is also faster in the scalar rest of the stage.',
  accesses:
    "SSE keeps its constants and sums in registers. Each of CSI's passes reads and writes them " +
    'in the cache.',
};

function eachPart(title: string, published: number[], figures: Figures, cause: string) {
  return parts.map((part, i) => ratio(`${part}: ${title}`, published[i], figures.get(part), cause));
}

function cacheRows(scalar: Results, sse: Results, csi: Results): Comparison[] {
  const thrashing = ({ geometry }: Results) => geometry.events.copyBacks / misses(geometry);
  const hitRate = 1 - misses(scalar.geometry) / accesses(scalar.geometry);
  return [
    ratio('scalar hits in the first cache, %', 98.5, 100 * hitRate),
    ratio(
      'SSE cache accesses over CSI',
      1.44,
      accesses(sse.geometry) / accesses(csi.geometry),
      causes.accesses,
    ),
    ratio('write-backs for each miss, CSI over scalar', 1, thrashing(csi) / thrashing(scalar)),
  ];
}

export const geometryStudy: Study = {
  name: 'csi-geometry',
  title: 'A 3-D geometry stage, with SSE and with CSI',
  source: thesis('section 5.4'),
  method:
    '`app:media-kernels` transforms, lights, projects and clips 128 strips of 96 vertices, on ' +
    "`csi-geometry.yaml`. The stage and its torus are ours, and stand in for Mesa and viewperf's " +
    'DX-06. Only xform and light have other forms, and all must give the same bits.',
  async measure(lab) {
    const run = (form: Form, set?: Settings) =>
      runKernels(lab, 'geometry', { file: 'geometry', form, set });
    const [scalar, sse, csi, sse8, csi8, csi16, ported, wide] = await Promise.all([
      run('scalar'),
      run('sse'),
      run('csi'),
      run('sse', { ...LARGE_WINDOW, ...lanes(8) }),
      run('csi', { ...LARGE_WINDOW, ...lanes(8) }),
      run('csi', { ...LARGE_WINDOW, ...lanes(16) }),
      run('sse', { ...LARGE_WINDOW, ...FOUR_PORTS, ...lanes(16) }),
      run('sse', { ...EIGHT_WAY, ...FOUR_PORTS, ...lanes(16) }),
    ]);
    const share = (part: string) =>
      Math.round((100 * scalar[part].cycles) / scalar.geometry.cycles);
    const fewer = (results: Results) => gains(parts, results, scalar, instructions);
    const sseCause =
      "Our SSE code is shorter than the vendor's, which the thesis used: xform takes " +
      `${Math.round(sse.xform.instructions / (2 * VERTICES))} instructions a vertex, and light ` +
      `${Math.round(sse.light.instructions / VERTICES)}.`;
    const speedCause = (results: Results) =>
      `${sseCause} With only 96 vertices, CSI spends long on starting and ending. ` +
      streamUse(['xform', 'light'], results);
    const overSse = 'CSI speed over SSE';
    return {
      rows: [
        ...eachPart('scalar instructions over CSI', [30, 5.1, 2.71], fewer(csi), causes.csiCount),
        ...eachPart('scalar instructions over SSE', [1.45, 1.13, 1.15], fewer(sse), sseCause),
        ...eachPart(
          `${overSse}, 4 lanes`,
          [1.7, 1.84, 1.4],
          gains(parts, csi, sse),
          speedCause(csi),
        ),
        ...eachPart(
          `${overSse}, 8 lanes`,
          [2.46, 1.92, 1.62],
          gains(parts, csi8, sse8),
          speedCause(csi8),
        ),
        ratio(
          'geometry: SSE speed, 8-way over 4-way',
          1.8,
          gains(parts, wide, ported).get('geometry'),
        ),
        ratio(
          'geometry: cycles of 4-way CSI over 8-way SSE',
          1.1,
          gains(parts, wide, csi16).get('geometry'),
          causes.rest,
        ),
        ...rankings(['xform', 'light'], '4-way CSI beats 8-way SSE', [[csi16, wide]]).map(
          (row) => ({ ...row, cause: `${row.cause} ${speedCause(csi16)}` }),
        ),
        ...cacheRows(scalar, sse, csi),
        ...rankings(parts, 'CSI beats SSE and scalar', [
          [csi, sse],
          [csi, scalar],
        ]),
      ],
      notes: [
        `xform is ${share('xform')}% of the scalar cycles and light ${share('light')}%. In the thesis they are 42% and 16%.`,
      ],
    };
  },
};
