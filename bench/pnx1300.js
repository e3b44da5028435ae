// What the PNX1300's media units cost the simulation, as time for each cycle.
import { join } from 'node:path';
import { loadImage, run as simulate } from '../dist/index.js';
import { buildImage, programs } from './programs.js';
import { FOLDER, makeOnce, printTable, ratio, ROOT } from './tools.js';

/** A minute, so that V8's compiling of the units is a small part. */
const FRAMES = 1500;
const DECODED_FRAMES = 250;
const PNX1300 = ['--machine', 'pnx1300'];
const generated = (name, source, ...settings) =>
  makeOnce(name, ['ffmpeg', '-v', 'error', '-f', 'lavfi', '-i', source, ...settings]);

/** Elapsed and CPU time. It leaves out the process's start-up, which the overheads suite has. */
async function nanosecondsACycle(file, options) {
  const image = await loadImage(join(FOLDER, file));
  const [before, start] = [process.cpuUsage(), performance.now()];
  const result = await simulate(image, { machine: 'pnx1300', folder: FOLDER, ...options });
  const elapsed = performance.now() - start;
  const { user, system } = process.cpuUsage(before);
  if (result.exitCode !== 0) throw new Error(`${file} failed: ${result.stdout}${result.stderr}`);
  return [1e6 * elapsed, 1000 * (user + system)].map((time) => time / result.cycles);
}

export async function run({ clip, rounds, engines: [engine] }) {
  const seconds = FRAMES / 25;
  const video = generated(
    `tv-${FRAMES}.y4m`,
    `testsrc2=352x288:25:d=${seconds}`,
    '-pix_fmt',
    'yuv420p',
  );
  const audio = generated(`tv-${FRAMES}.wav`, `sine=r=48000:d=${seconds}`, '-ac', 2);
  const image = (name, ...inputs) => buildImage({ name, guestInputs: [...inputs, ...PNX1300] });
  const television = image('television', 'app:television');
  const alone = image(
    'television-alone',
    join(ROOT, 'bench', 'television-alone.c'),
    ...['audio.c', 'video.c', 'scaler.c', 'picture.c'].map((name) =>
      join(ROOT, 'guest', 'apps', 'television', name),
    ),
  );
  const decoder = image('mpeg2dec-pnx1300', 'app:mpeg2dec');
  const stream = programs
    .find(({ name }) => name === 'mpeg2dec')
    .args(clip, DECODED_FRAMES, 'tv-out.y4m');
  const pins = { videoIn: video, videoOut: 'tv-out.y4m', audioIn: audio, audioOut: 'tv-out.wav' };
  const set = { mediaUnits: false };
  // Each names the run that it is compared with.
  const runs = [
    ['mpeg2dec, no units', decoder, { args: stream, set }, 0],
    ['mpeg2dec, units idle', decoder, { args: stream }, 0],
    ["The television's filter in a bare loop", alone, { args: [`${FRAMES}`, 'bare'], set }, 3],
    ['The television, no units', alone, { args: [`${FRAMES}`], set }, 3],
    ['The television, units on', television, { pins }, 3],
  ];

  const best = runs.map(() => [Infinity, Infinity]);
  for (let round = 0; round < rounds; round++) {
    for (const [index, [, file, options]] of runs.entries()) {
      const times = await nanosecondsACycle(file, { engine, ...options });
      best[index] = times.map((time, kind) => Math.min(time, best[index][kind]));
    }
  }
  const rows = runs.map(([name, , , base], index) => [
    name,
    ...best[index].flatMap((time, kind) => [time.toFixed(2), ratio(time / best[base][kind])]),
  ]);
  const heads = ['Run', 'ns a cycle', '÷ no units', 'CPU ns a cycle', '÷ no units'];
  printTable('Media units', [heads, ...rows]);
}
