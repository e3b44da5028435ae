// ffmpeg reads what jpegenc writes, and jpegdec reads what ffmpeg writes.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';

import { appSources, buildForHost, SANITIZE, temporaryFolder } from '../support/host-build.js';
import { convert, markerIn, parsePpm, scene } from '../support/jpeg.js';
import { largestDifference, psnr } from '../support/y4m.js';

const folder = temporaryFolder();
const [WIDTH, HEIGHT] = [227, 149];
const picture = scene(WIDTH, HEIGHT);
let encoder, decoder;

beforeAll(() => {
  [encoder, decoder] = ['jpegenc', 'jpegdec'].map((name) =>
    buildForHost(join(folder, name), appSources(name), SANITIZE),
  );
});

function ffmpeg(options, input) {
  const { status, stdout, stderr } = spawnSync('ffmpeg', `-v error ${options} -`.split(' '), {
    input,
  });
  expect([status, stderr.toString()]).toEqual([0, '']);
  return stdout;
}

/** ffmpeg's planes, with JFIF's equations applied here: its own scaler would smooth the chroma. */
function ffmpegPixels(file, [across, down]) {
  const planes = ffmpeg('-err_detect explode+bitstream -f mjpeg -i - -f rawvideo', file);
  const stride = Math.ceil(WIDTH / across);
  const chromaSize = stride * Math.ceil(HEIGHT / down);
  expect(planes).toHaveLength(WIDTH * HEIGHT + 2 * chromaSize);
  const pixels = new Uint8ClampedArray(3 * WIDTH * HEIGHT);
  for (let i = 0; i < WIDTH * HEIGHT; i++) {
    const at = Math.floor(i / WIDTH / down) * stride + Math.floor((i % WIDTH) / across);
    const [y, cb, cr] = [i, WIDTH * HEIGHT + at, WIDTH * HEIGHT + chromaSize + at].map(
      (index, plane) => planes[index] - (plane ? 128 : 0),
    );
    pixels.set([y + 1.402 * cr, y - 0.344136 * cb - 0.714136 * cr, y + 1.772 * cb], 3 * i);
  }
  return pixels;
}

/** Two sound transforms may differ by 1 in each plane, which is up to 3 in blue. */
function expectSamePicture(file, ratios) {
  const { status, message, output } = convert(decoder, file);
  expect([status, message]).toEqual([0, '']);
  const [ours, theirs] = [parsePpm(output).pixels, ffmpegPixels(file, ratios)];
  expect(largestDifference(ours, theirs)).toBeLessThanOrEqual(3);
  // In a coarse file whole blocks lie at a tie, which the two round apart.
  expect(psnr(ours, theirs)).toBeGreaterThan(45);
  return psnr(theirs, parsePpm(picture).pixels);
}

test.each([
  ['--quality 5', [2, 2], 20],
  ['--quality 75', [2, 2], 28],
  ['--quality 100', [2, 2], 42],
  ['--quality 100 --sampling 444', [1, 1], 48],
])('ffmpeg reads jpegenc %s', (options, ratios, leastDecibels) => {
  const file = convert(encoder, picture, ...options.split(' ')).output;
  expect(expectSamePicture(file, ratios)).toBeGreaterThan(leastDecibels);
});

test.each([
  ['-pix_fmt yuvj420p -q:v 2 -huffman default', [2, 2]],
  ['-pix_fmt yuvj420p -q:v 20 -huffman optimal', [2, 2]],
  ['-pix_fmt yuvj422p -q:v 4', [2, 1]],
  ['-pix_fmt yuvj444p -qmin 1 -q:v 1', [1, 1]],
  ['-pix_fmt yuvj420p -q:v 4 -threads 2 -thread_type slice -slices 4', [2, 2]],
])('jpegdec reads ffmpeg %s', (options, ratios) => {
  const file = ffmpeg(`-f ppm_pipe -i - ${options} -f mjpeg`, picture);
  expect(markerIn(file, 0xd0) > 0, 'it has restart markers').toBe(options.includes('slices'));
  expectSamePicture(file, ratios);
});

test.each([
  ['ljpeg -pix_fmt bgr24', 'lossless JPEG is not supported'],
  ['jpegls', 'JPEG-LS is not supported'],
])("jpegdec refuses ffmpeg's %s by name", (codec, cause) => {
  const file = ffmpeg(`-f ppm_pipe -i - -c:v ${codec} -f image2pipe`, picture);
  const { status, message } = convert(decoder, file);
  expect([status, message]).toEqual([1, expect.stringContaining(cause)]);
});
