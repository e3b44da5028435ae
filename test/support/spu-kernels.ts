import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../../ts/index.js';
import { kernelProgram } from '../../ts/spu/h264/program.js';
import { appSources, buildForHost } from './host-build.js';
import { spuMachine } from './spu.js';

const CLASSES = {
  idct8: ['as2ve', 'asp', 'idct8', 'sfxsh', 'swapoe', 'clip', 'unaligned'],
  idct4: ['as2ve', 'asp', 'idct4', 'unaligned', 'clip', 'sfxsh'],
  deblock: ['clip', 'lds', 'swapoe', 'sfxsh'],
  luma: ['clip', 'mpytr', 'mpyByte', 'satPack', 'sfxsh', 'unaligned'],
};
export const kernelNames = Object.keys(CLASSES);

/** The baselines, each class that the kernel can use alone, and all of them. */
export const formsOf = (name) => [
  ['the baseline', {}],
  ["the report's baseline", { set: { 'issue.model': 'cellsim' }, isReportStyle: true }],
  ...CLASSES[name].map((each) => [
    each,
    { set: { 'issue.model': 'cellsim', [`extensions.${each}`]: true } },
  ]),
  ['all', { preset: 'sarc' }],
  ["all, in the report's style", { preset: 'sarc', isReportStyle: true }],
];

export const runForm = (name, { set, preset, isReportStyle }, stdin) =>
  run(kernelProgram(name, spuMachine(set, preset), isReportStyle), { stdin });

/** Each kernel's records, from the decoder's plain C. */
export function captureBlocks(folder, stream) {
  const decoder = buildForHost(join(folder, 'h264dec'), appSources('h264dec'), [
    '-O0',
    '-Wno-error',
    '-DCAPTURE_BLOCKS=400',
  ]);
  writeFileSync(join(folder, 'stream.264'), stream);
  execFileSync(decoder, ['stream.264', 'out.y4m'], { cwd: folder, stdio: 'pipe' });
  return Object.fromEntries(
    kernelNames.map((name) => [name, readFileSync(join(folder, `${name}.blocks`))]),
  );
}
