import { expect, test } from 'vitest';

import { geometryStudy } from '../../ts/studies/csi/geometry.js';
import { runKernels } from '../../ts/studies/csi/hosts.js';
import { firstFrames } from '../../ts/studies/csi/inputs.js';
import { ThreadLab } from '../../ts/studies/thread-lab.js';
import { startCodes } from '../support/decoders.js';
import { randomStream } from '../support/mpeg2-streams.js';

test.each([
  ['frames', 0, 3],
  ['fields', 1, 6],
])('a stream of %s is cut after three frames', (_, fields, pictures) => {
  const stream = Buffer.from(randomStream({ seed: 1, fields }));
  const start = firstFrames(stream);
  expect(startCodes(start, 0)).toHaveLength(pictures);
  expect(start.length).toBe(startCodes(stream, 0)[pictures]);
  expect(firstFrames(start)).toEqual(start);
});

test('a form that gives another result stops its study', async () => {
  const lab = { run: async ({ set }) => ({ regions: {}, stdout: `xform ${set.isa}` }) };
  await runKernels(lab, 'geometry', { file: 'geometry', form: 'scalar' });
  await expect(runKernels(lab, 'geometry', { file: 'geometry', form: 'sse' })).rejects.toThrow(
    'The sse form of geometry differs',
  );
});

test('in the geometry stage CSI beats SSE and scalar code, with the same results', async () => {
  const lab = new ThreadLab({ threads: 1 });
  const { rows } = await geometryStudy.measure(lab).finally(() => lab.close());
  const rankings = rows.filter(({ row }) => row.endsWith('CSI beats SSE and scalar'));
  expect(rankings.map(({ measured }) => measured)).toEqual([1, 1, 1]);
});
