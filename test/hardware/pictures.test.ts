import { inflateSync } from 'node:zlib';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { Random } from '../../ts/hardware/random.js';
import { matcherFor, searchModes } from '../../ts/hardware/uses/block-matchers.js';
import { searchFrame } from '../../ts/hardware/uses/block-search.js';
import { filterRows, readPng } from '../../ts/hardware/uses/png-filter.js';
import { readFrames } from '../../ts/hardware/uses/y4m.js';
import { folderWith } from '../support/cli.js';

const fileWith = (bytes) => `${folderWith({ file: bytes })}/file`;

function noise(length, seed) {
  const random = new Random(seed);
  return Buffer.alloc(length).map(() => random.below(256));
}

describe('the Paeth unit', () => {
  // pngjs writes one data chunk, straight after the header.
  const rowsIn = (file) => inflateSync(file.subarray(41, 41 + file.readUInt32BE(33)));

  test.each([
    ['grey', 0, 8, 7, 1100],
    ['RGB', 2, 8, 33, 20],
    ['grey and alpha', 4, 8, 1, 5],
    ['RGBA of 16 bits', 6, 16, 9, 4],
  ])('filters %s as pngjs does', (_, colorType, bitDepth, width, height) => {
    const data = noise((width * height * bitDepth) / 2, 1);
    const file = PNG.sync.write({ width, height, data }, { colorType, bitDepth, filterType: 4 });
    const { rows, isRestored } = filterRows(readPng(fileWith(file)));
    expect(Buffer.from(rows).equals(rowsIn(file))).toBe(true);
    expect(isRestored).toBe(true);
  });

  test('refuses what is no whole PNG', () => {
    const file = PNG.sync.write({ width: 8, height: 8, data: noise(256, 1) });
    expect(() => readPng(fileWith('GIF89a'))).toThrow('it is not a PNG file');
    expect(() => readPng(fileWith(file.subarray(0, 100)))).toThrow('damaged or cut short');
  });
});

describe('a search', () => {
  const [width, height, range] = [50, 36, 2];
  const previous = { width, height, pels: noise(width * height, 2) };
  // The picture moves one pel left and two up, and gains a little noise.
  const grain = noise(width * height, 3);
  const pels = grain.map((bits, at) => (previous.pels[at + 2 * width + 1] ?? 0) ^ (bits & 7));

  function plainSum({ x, y }) {
    let sum = 0;
    for (let pel = 0; pel < 256; pel++) {
      const at = (y + (pel >> 4)) * width + x + (pel & 15);
      sum += Math.abs(pels[at] - previous.pels[at + 2 * width + 1]);
    }
    return sum;
  }

  test.each(Object.keys(searchModes))('on %s finds the motion, with the plain sums', (unit) => {
    const { vectors, candidates } = searchFrame(
      matcherFor(unit),
      previous,
      { width, height, pels },
      range,
    );
    const blocks = [0, 16].flatMap((y) => [0, 16, 32].map((x) => ({ x, y })));
    expect(vectors).toEqual(
      blocks.map((block) => ({ ...block, dx: 1, dy: 2, sad: plainSum(block) })),
    );
    expect(candidates).toBe((3 + 5 + 5) * (3 + 5));
  });

  test.each([
    ['sad-16x16', 6 + 3],
    ['sad-16x1', 6 * 16 + 2],
    ['sad-multiplier', 6 * 32],
  ])('of six candidates on %s takes %i cycles', (unit, cycles) => {
    expect(searchFrame(matcherFor(unit), previous, previous, 0).cycles).toBe(cycles);
  });
});

describe('a Y4M clip', () => {
  const lumaOf = (text) => [...readFrames(fileWith(text))].map(({ pels }) => pels.toString());

  test.each([
    ['', 4],
    [' C420jpeg XYSCSS=420JPEG', 4],
    [' C422', 4],
    [' C444', 6],
    [' C444alpha', 9],
    [' Cmono', 0],
  ])('loads with %j', (tags, chroma) => {
    const rest = '.'.repeat(chroma);
    expect(lumaOf(`YUV4MPEG2 W3 H1 F25:1${tags}\nFRAME\nabc${rest}FRAME Ip\ndef${rest}`)).toEqual([
      'abc',
      'def',
    ]);
  });

  test.each([
    ['RIFF', 'it is not a Y4M clip'],
    ['YUV4MPEG2 W3\n', 'gives no width or no height'],
    ['YUV4MPEG2 W3 H1 C420p10\n', 'more than 8 bits'],
    ['YUV4MPEG2 W16385 H1\n', 'a side is over 16384'],
    ['YUV4MPEG2 W3 H1 Cmono\nFRAME\nabcFRAME\nd', 'frame 1 has only 1 of its 3 bytes'],
    ['YUV4MPEG2 W3 H1 Cmono\nFRAME\nabcd', 'frame 1 does not start with FRAME'],
  ])('is refused as %j', (text, message) => {
    expect(() => lumaOf(text)).toThrow(message);
  });
});
