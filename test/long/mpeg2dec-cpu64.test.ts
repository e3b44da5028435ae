// Pel reconstruction on the CPU64, against the plain decoder built for the host.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { availableEngines } from '../../ts/engine/create.js';
import { run } from '../../ts/run/run.js';
import { build } from '../../ts/run/build.js';
import { ROOT } from '../support/cli.js';
import { appSources, buildForHost, temporaryFolder } from '../support/host-build.js';
import { everyCodeStreams, randomStream } from '../support/mpeg2-streams.js';
import { largestDifference, parseY4m, psnr } from '../support/y4m.js';

const folder = temporaryFolder();
const clip = () => readFileSync(join(ROOT, 'examples', 'clip.m2v'));
let host, image;

beforeAll(async () => {
  host = buildForHost(join(folder, 'host'), appSources('mpeg2dec'), ['-DTRACE_COEFFICIENTS']);
  image = await build('app:mpeg2dec', { machine: 'cpu64-rfu' });
}, 600_000);

const framesOf = (name) => parseY4m(readFileSync(join(folder, name))).frames;

function onHost(stream) {
  writeFileSync(join(folder, 'in'), stream);
  return execFileSync(host, ['in', 'host.y4m'], { cwd: folder, maxBuffer: 1 << 28 }).toString();
}

const simulate = (options, engine) =>
  run(image, { folder, engine, args: ['in', 'out.y4m', ...options.split(' ')] });

test.each([
  ...Object.entries(everyCodeStreams()),
  ['random MPEG-2', randomStream({ seed: 1, types: 'IPB', interlaced: true, fields: 0.5 })],
  ['random MPEG-1', randomStream({ seed: 2, types: 'IPB', mpeg1: true })],
])('coefficients are exact: %s', async (_, stream) => {
  const expected = onHost(stream);
  for (const units of ['none', 'vld1', 'vld2,iq4']) {
    const { stdout, stderr } = await simulate(`--coefficients --units ${units}`);
    expect(stdout, `${units} ${stderr}`).toBe(expected);
  }
});

test('every batch gives the same frames, within IDCT tolerance of the plain decoder', async () => {
  onHost(clip());
  const outputs = new Set();
  for (const options of [
    '--units none',
    '--batch macroblock',
    '--batch slice',
    '--batch picture',
  ]) {
    expect((await simulate(options)).exitCode).toBe(0);
    const frames = framesOf('out.y4m');
    framesOf('host.y4m').forEach((frame, index) => {
      expect(psnr(frames[index], frame)).toBeGreaterThan(55);
      expect(largestDifference(frames[index], frame)).toBeLessThanOrEqual(index === 0 ? 1 : 3);
    });
    if (options.includes('batch')) outputs.add(Buffer.concat(frames).toString('base64'));
  }
  expect(outputs.size).toBe(1);
});

test('the engines agree', async () => {
  onHost(randomStream({ seed: 3, types: 'IP' }));
  const results = [];
  for (const engine of availableEngines()) {
    const { cycles, stalls, events, units } = await simulate('--batch slice', engine);
    results.push({
      cycles,
      stalls,
      events,
      units,
      frames: Buffer.concat(framesOf('out.y4m')).toString('base64'),
    });
  }
  expect(results[0].units.superOwn).toBeGreaterThan(3 * 6964);
  for (const result of results) expect(result).toEqual(results[0]);
});

test('damaged coefficients are reported, and a wrong option is refused', async () => {
  for (const fill of [0xff, 0x01]) {
    writeFileSync(join(folder, 'in'), clip().fill(fill, 300, 340));
    const { exitCode, stderr } = await simulate('--batch picture');
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining('stopped at picture 1')]);
  }
  expect((await simulate('--units vld3')).stderr).toContain('vld1 vld2 iq4 idct none');
});
