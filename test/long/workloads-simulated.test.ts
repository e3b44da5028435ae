// The encoder, the suite and the TM3270 workloads on the simulated cores.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';

import { run } from '../../ts/run/run.js';
import { buildNow } from '../../ts/architecture/build-now.js';
import { folderWith, withoutHost } from '../support/cli.js';
import { appSources, buildForHost, temporaryFolder } from '../support/host-build.js';
import { movingClip } from '../support/moving-clip.js';
import { encode } from '../support/mpeg2enc.js';

const hostFolder = temporaryFolder();
const clip = movingClip({ width: 48, height: 32, speed: [1.5, -1] }, 5);

async function runOnClip(image, args, options) {
  const folder = folderWith({ 'in.y4m': clip });
  const result = await run(image, { ...options, folder, args: ['in.y4m', 'out', ...args] });
  expect([result.exitCode, result.stderr]).toEqual([0, '']);
  return { ...withoutHost(result), output: readFileSync(join(folder, 'out')) };
}

describe.each([
  ['tm3270', 'optimised'],
  ['tm3260', 'plain'],
])('on %s', (machine, kernels) => {
  test('mpeg2enc equals its host build, with the same counters on every engine', async () => {
    const encoder = buildForHost(join(hostFolder, 'mpeg2enc'), appSources('mpeg2enc'));
    const image = await buildNow(['app:mpeg2enc'], { machine });
    const results = [];
    for (const engine of ['ts', 'interpreter', 'auto']) {
      results.push(await runOnClip(image, [], { machine, engine }));
    }
    expect(results[0].output).toEqual(encode(encoder, clip, '--kernels', kernels).stream);
    expect(results.slice(1)).toEqual([results[0], results[0]]);
  });

  test("the suite's kernels equal their plain C", async () => {
    const { exitCode, stdout } = await run(await buildNow(['app:suite'], { machine }), { machine });
    expect(exitCode).toBe(0);
    expect(stdout.match(/equals plain C/g)).toHaveLength(8);
  });
});

test.each([
  ['app:motion', 'thesis', 'ABCDEFG'],
  ['app:motion', 'paper', 'ABCDEF'],
  ['app:upconvert', 'thesis', 'ABCDEF'],
])("%s equals its plain C model in the %s's variants", async (app, setup, variants) => {
  const image = await buildNow([app]);
  for (const variant of variants) {
    const { output } = await runOnClip(image, ['--setup', setup, '--variant', variant, '--check']);
    expect(output.toString('latin1')).toMatch(/^YUV4MPEG2 W48 H32.*\nFRAME/);
  }
});
