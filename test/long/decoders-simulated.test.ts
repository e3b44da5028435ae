// The decoders on the simulated cores, against their host builds and against ffmpeg's digests.
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';

import { encode } from '../../scripts/clip/encoder.js';
import { HEIGHT, renderFrame, WIDTH } from '../../scripts/clip/scene.js';
import { withoutHost } from '../support/cli.js';
import { decode, simulate } from '../support/decoders.js';
import { digestOf, KNOWN_STREAMS, randomStream as h264Stream } from '../support/h264-streams.js';
import { appSources, buildForHost, temporaryFolder } from '../support/host-build.js';
import { randomStream as mpeg2Stream } from '../support/mpeg2-streams.js';

const folder = temporaryFolder();
const outcome = ({ status, message, frames }) => [status, message, digestOf(frames)];
const everyTool = { seed: 3, usesCabac: true, allows8x8: true, columns: 3, rows: 2, types: 'IPb' };

describe.each(['tm3270', 'tm3260'])('on %s', (machine) => {
  let mpeg2dec;
  beforeAll(() => {
    mpeg2dec ??= buildForHost(join(folder, 'mpeg2dec'), appSources('mpeg2dec'));
  });

  test.each([
    ['the example scene', () => encode([0, 1, 2, 3].map(renderFrame), WIDTH, HEIGHT)],
    ['MPEG-1', () => mpeg2Stream({ seed: 1, mpeg1: true })],
    ['frames and fields', () => mpeg2Stream({ seed: 2, interlaced: true, fields: 0.5 })],
    ['a truncated stream', () => mpeg2Stream({ seed: 3 }).subarray(0, 5000)],
  ])('mpeg2dec equals its host build on %s', async (_, makeStream) => {
    const stream = makeStream();
    const expected = decode(mpeg2dec, stream);
    expect(expected.frames.length).toBeGreaterThan(0);
    expect(outcome(await simulate('app:mpeg2dec', stream, { machine }))).toEqual(outcome(expected));
  });

  test.each(KNOWN_STREAMS)('h264dec equals ffmpeg on $name', async ({ options, digest }) => {
    const result = await simulate('app:h264dec', h264Stream(options), { machine });
    expect(outcome(result)).toEqual([0, '', digest]);
  });

  test.each([
    ['app:mpeg2dec', mpeg2Stream({ seed: 1, types: 'IPB', width: 48, height: 32 })],
    ['app:h264dec', h264Stream(everyTool)],
  ])('all engines give the same frames and counters for %s', async (app, stream) => {
    const results = [];
    for (const engine of ['ts', 'interpreter', 'auto']) {
      const { statistics, frames } = await simulate(app, stream, { machine, engine });
      results.push({ ...withoutHost(statistics), frames: digestOf(frames) });
    }
    expect(results[0]).toMatchObject({ exitCode: 0, regions: { output: { visits: 3 } } });
    expect(results.slice(1)).toEqual([results[0], results[0]]);
  });
});

test('the CABAC operations save cycles in the entropy regions, and change no sample', async () => {
  const { options, digest } = KNOWN_STREAMS.find((known) => known.options.usesCabac);
  const entropy = [];
  for (const variant of ['kernels', 'plain-cabac-kernels']) {
    const result = await simulate(`app:h264dec/${variant}`, h264Stream(options));
    expect(outcome(result)).toEqual([0, '', digest]);
    entropy.push(result.statistics.regions['I entropy']);
  }
  const [fast, plain] = entropy;
  expect([fast.units.superCabac > 0, plain.units.superCabac > 0]).toEqual([true, false]);
  expect(fast.instructions).toBeLessThan(plain.instructions);
});
