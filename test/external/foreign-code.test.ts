// Code that we did not write must print what its native build prints.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { run } from '../../ts/run/run.js';
import { buildNow } from '../../ts/architecture/build-now.js';
import { temporaryFolder } from '../support/host-build.js';

const folder = temporaryFolder();

const DECODER = `
  #define STB_IMAGE_IMPLEMENTATION
  #define STBI_NO_SIMD
  #define STBI_NO_THREAD_LOCALS
  #include <stb/stb_image.h>
  int main(int argc, char** argv) {
    int width, height, channels;
    unsigned char* pixels = stbi_load(argv[1], &width, &height, &channels, 3);
    if (!pixels) return 1;
    printf("P6 %d %d 255\\n", width, height);
    fwrite(pixels, 3 * width, height, stdout);
  }`;

const COUNTER = `
  #include <iomanip>
  #include <iostream>
  #include <map>
  #include <string>
  int main() {
    std::map<std::string, long long> counts;
    double total = 0;
    for (std::string word; std::cin >> word; total++) counts[word] += 3000000000LL;
    for (const auto& [word, count] : counts) {
      std::cout << std::setw(8) << word << ' ' << count << ' ' << count / total << '\\n';
    }
  }`;

function native(compiler, name, source, args, input) {
  writeFileSync(join(folder, name), source);
  execFileSync(compiler, ['-O1', name, '-lm', '-o', 'native'], { cwd: folder });
  return execFileSync(join(folder, 'native'), args, { cwd: folder, input });
}

async function simulated(name, buildOptions, runOptions) {
  const image = await buildNow([name], { folder, includes: ['/usr/include'], ...buildOptions });
  const chunks = [];
  const onStdout = (bytes) => chunks.push(Buffer.from(bytes));
  const { exitCode, cycles } = await run(image, { folder, onStdout, ...runOptions });
  expect(exitCode).toBe(0);
  return { output: Buffer.concat(chunks), cycles };
}

const args = ['picture.jpg'];
let picture;

beforeAll(() => {
  const options =
    '-v error -f lavfi -i mandelbrot=size=640x480 -frames:v 1 -pix_fmt yuvj420p -q:v 3';
  execFileSync('ffmpeg', [...options.split(' '), ...args], { cwd: folder });
  picture = native('gcc', 'decoder.c', DECODER, args);
});

test('stb_image decodes a JPEG, and -O2 takes at most 0.6 of the cycles of -O0', async () => {
  const plain = await simulated('decoder.c', { optimization: 0 }, { args });
  const optimised = await simulated('decoder.c', {}, { args });
  expect([plain.output.equals(picture), optimised.output.equals(picture)]).toEqual([true, true]);
  expect(optimised.cycles / plain.cycles).toBeLessThanOrEqual(0.6);
});

test('stb_image decodes it on tm3260 too', async () => {
  const { output } = await simulated('decoder.c', { machine: 'tm3260' }, { args });
  expect(output.equals(picture)).toBe(true);
});

test('a C++ program with iostream and map', async () => {
  const stdin = 'the cat and the dog and the bird\n';
  const expected = native('g++', 'counter.cpp', COUNTER, [], stdin).toString();
  expect(expected).toContain('the 9000000000 1.125e+09');
  expect((await simulated('counter.cpp', {}, { stdin })).output.toString()).toBe(expected);
});
