// The programs that are timed, built for both sides, and inputs of any length for them.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { execute, makeOnce, PELSIM, ROOT } from './tools.js';

export const STB = '/usr/include/stb';
export const RISCV_GCC = 'riscv64-linux-gnu-gcc';
const SYNTHETIC = 'mandelbrot=size=352x288:rate=25:maxiter=200,noise=alls=6:allf=t';

/** Makes an input from the first frames of the clip, looped, or else of a synthetic scene. */
function encoded(clip, frames, extension, settings) {
  const source = clip
    ? makeOnce(`${nameOf(clip)}.y4m`, ffmpeg('-i', resolve(clip), '-pix_fmt', 'yuv420p'))
    : makeOnce(
        'scene.y4m',
        ffmpeg('-f', 'lavfi', '-i', SYNTHETIC, '-t', 12, '-pix_fmt', 'yuv420p'),
      );
  const command = ffmpeg('-stream_loop', -1, '-i', source, '-frames:v', frames, ...settings);
  return makeOnce(`${source.slice(0, -4)}-${frames}.${extension}`, command);
}

const nameOf = (clip) => createHash('sha256').update(readFileSync(clip)).digest('hex').slice(0, 8);
const ffmpeg = (...args) => ['ffmpeg', '-v', 'error', ...args];

function application(name, length, input) {
  const folder = join(ROOT, 'guest', 'apps', name);
  const { sources } = JSON.parse(readFileSync(join(folder, 'app.json'), 'utf8'));
  return {
    name,
    length,
    sources: sources.map((source) => join(folder, source)),
    guestInputs: [`app:${name}`],
    args: (clip, frames, output) => [encoded(clip, frames, ...input), output],
  };
}

const JPEG_SOURCES = [join(ROOT, 'bench', 'decode-jpeg.c')];
const MOSAIC = ['-vf', 'select=not(mod(n\\,32)),tile=3x3', '-q:v', 3];

/** `length` is frames or repeats enough to keep Cachegrind busy for more than five seconds. */
export const programs = [
  application('mpeg2dec', 1200, ['m2v', ['-c:v', 'mpeg2video', '-b:v', '2M', '-bf', 2]]),
  {
    name: 'stb_image',
    length: 80,
    sources: JPEG_SOURCES,
    guestInputs: [...JPEG_SOURCES, '-I', STB],
    args: (clip, repeats) => [encoded(clip, 1, 'jpg', MOSAIC), repeats],
  },
  application('mpeg2enc', 120, ['y4m', []]),
  application('h264dec', 300, ['264', ['-c:v', 'libx264', '-b:v', '800k']]),
  application('motion', 120, ['y4m', []]),
];

function compile([compiler, ...flags], sources, output) {
  const includes = ['-I', STB, '-I', join(ROOT, 'guest', 'include')];
  const options = ['-O2', '-fno-tree-vectorize', ...flags, ...includes];
  execute([compiler, ...options, ...sources, '-lm', '-o', output]);
  return `./${output}`;
}

/** Returns the command that runs the program on this host. */
export const buildForHost = ({ name, sources }) => compile(['gcc'], sources, name);

/** Returns the file, for QEMU. */
export const buildForRiscV = ({ name, sources }) =>
  compile([RISCV_GCC, '-static'], sources, `${name}.riscv`);

/** Returns the image's file. */
export function buildImage({ name, guestInputs }) {
  execute([...PELSIM, 'build', ...guestInputs, '-o', `${name}.pimg`]);
  return `${name}.pimg`;
}

/** The command that simulates an image, and leaves its counters in `<engine>.json`. */
export function simulation(image, engine, args, flags = []) {
  const options = ['--engine', engine, '--stats', `${engine}.json`, ...flags];
  return [...PELSIM, 'run', image, ...options, '--', ...args];
}
