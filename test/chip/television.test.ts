// The whole chip at work, against the example's host build.
import { execFileSync } from 'node:child_process';
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { resume } from '../../ts/run/resume.js';
import { availableEngines } from '../../ts/engine/create.js';
import { run } from '../../ts/run/run.js';
import { buildNow } from '../../ts/architecture/build-now.js';
import { wavOf } from '../support/chip.js';
import { pelsim, withoutHost } from '../support/cli.js';
import { APPS, buildForHost, temporaryFolder } from '../support/host-build.js';
import { randomSource } from '../support/random-program.js';

const [WIDTH, HEIGHT, FRAMES] = [144, 32, 6];
const folder = temporaryFolder();
const read = (name) => readFileSync(join(folder, name));
const framesOf = (name) => read(name).subarray(read(name).indexOf('\n'));
const noise = (length, seed) => Buffer.from(Array.from({ length }, randomSource(seed).word));
const sound = noise(4 * 1024, 1);
let image;

function clip(name, rate) {
  const frames = Array.from({ length: FRAMES }, (_, seed) => [
    Buffer.from('FRAME\n'),
    noise(1.5 * WIDTH * HEIGHT, seed),
  ]);
  const header = Buffer.from(`YUV4MPEG2 W${WIDTH} H${HEIGHT} F${rate}:1\n`);
  writeFileSync(join(folder, name), Buffer.concat([header, ...frames.flat()]));
}

const pinsOf = (name) => ({
  ...{ videoIn: 'in.y4m', videoOut: `${name}.y4m` },
  ...{ audioIn: 'in.wav', audioOut: `${name}.wav` },
});
const watch = (name, options) =>
  run(image, { machine: 'pnx1300', folder, pins: pinsOf(name), maxCycles: 1e8, ...options });

beforeAll(async () => {
  // These rates keep the runs short enough for the ts engine.
  clip('in.y4m', 1000);
  writeFileSync(join(folder, 'in.wav'), wavOf(sound, { rate: 192_000 }));
  const parts = [
    'television/host',
    'television/picture',
    'common/frame',
    'common/y4m_reader',
    'common/y4m_writer',
  ];
  buildForHost(
    join(folder, 'host'),
    parts.map((part) => join(APPS, `${part}.c`)),
  );
  image = await buildNow(['app:television'], { machine: 'pnx1300' });
}, 300_000);

test.each([50, 75, 130])(
  'shows what the host build shows at %i percent, and passes the sound',
  async (percent) => {
    const { exitCode, stdout } = await watch('out', { args: ['-s', `${percent}`] });
    execFileSync(join(folder, 'host'), ['in.y4m', 'host.y4m', `${percent}`], { cwd: folder });
    expect([exitCode, stdout]).toEqual([
      0,
      expect.stringMatching(/6 of 6\nCPU load: \d.*\ninterrupt latency: \d/),
    ]);
    expect(framesOf('out.y4m').equals(framesOf('host.y4m'))).toBe(true);
    expect(read('out.y4m').toString('latin1', 0, 50)).toMatch(
      /^YUV4MPEG2 W\d+ H\d+ C420 Ip F1000:1\n/,
    );
    // Audio out had fetched one more burst, of silence, when it was stopped.
    const expected = wavOf(Buffer.concat([sound, Buffer.alloc(64)]), { rate: 192_000 });
    expect(read('out.wav').equals(expected)).toBe(true);
  },
);

test('overruns at too low a clock', async () => {
  const { exitCode, stdout, chip } = await watch('slow', { set: { clock: 20 } });
  expect([exitCode, chip.units.videoIn.bandwidthErrors]).toEqual([1, 0]);
  expect(stdout).toContain(`video in: ${chip.units.videoIn.missedDeadlines} overruns`);
  expect(chip.units.videoIn.missedDeadlines).toBeGreaterThan(0);
});

test('has bandwidth errors with too little of the highway, and none with enough', async () => {
  const errors = async (...args) => {
    const { chip } = await watch('starved', { set: { 'memory.clock': 24 }, args });
    return chip.units.videoIn.bandwidthErrors + chip.units.videoOut.bandwidthErrors;
  };
  expect(await errors('-a', '0x20f00')).toBeGreaterThan(0);
  expect(await errors('-a', '0x090a9')).toBe(0);
});

test('is the same on every engine, and from a checkpoint of another', async () => {
  const engines = availableEngines();
  const expected = withoutHost(await watch('whole'));
  for (const [index, engine] of engines.entries()) {
    const file = join(folder, 'run.pckp');
    const checkpoint = { file, at: [300_000, 450_001, 800_000][index] };
    expect(withoutHost(await watch('part', { engine, checkpoint }))).toEqual(expected);
    const resumed = await resume(file, { engine: engines.at(index - 1) });
    expect(withoutHost(resumed)).toEqual(expected);
    for (const kind of ['y4m', 'wav']) {
      expect(read(`part.${kind}`).equals(read(`whole.${kind}`))).toBe(true);
    }
  }
});

test('is not resumed with another clock, input or output', async () => {
  const file = join(folder, 'stopped.pckp');
  await watch('stopped', { maxCycles: 700_000, checkpoint: { file } });
  const shown = read('stopped.y4m');
  await expect(resume(file, { set: { clock: 100 } })).rejects.toThrow('clock cannot change');
  clip('other.y4m', 2000);
  await expect(resume(file, { pins: { videoIn: 'other.y4m' } })).rejects.toThrow('has changed');
  expect(read('stopped.y4m').equals(shown)).toBe(true);
  truncateSync(join(folder, 'stopped.y4m'), 10);
  await expect(resume(file)).rejects.toThrow('now has 10');
});

test('takes its files from the command line, and keeps them from harm', async () => {
  const command = 'run app:television --video-in in.y4m --video-out';
  const { status, stderr } = await pelsim(folder, `${command} cli.y4m -m pnx1300`);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/VIDEOIN +6 [^]*videoOut +6 +0 +0/)]);
  await expect(watch('in')).rejects.toThrow('on two pins');
  await expect(watch('out', { set: { mediaUnits: false } })).rejects.toThrow('no media units');
});
