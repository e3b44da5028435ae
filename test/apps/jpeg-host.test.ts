import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';

import { damage } from '../support/decoders.js';
import { appSources, buildForHost, SANITIZE, temporaryFolder } from '../support/host-build.js';
import { convert, markerIn, parsePpm, ppm, scene, segment } from '../support/jpeg.js';
import { seededRandom } from '../support/mpeg2-streams.js';
import { largestDifference, psnr } from '../support/y4m.js';

const folder = temporaryFolder();
const picture = scene(51, 37);
let encoder, decoder, file;

beforeAll(() => {
  [encoder, decoder] = ['jpegenc', 'jpegdec'].map((name) =>
    buildForHost(join(folder, name), appSources(name), SANITIZE),
  );
  file = convert(encoder, picture).output;
});

function roundTrip(source, ...options) {
  const coded = convert(encoder, source, ...options);
  const { status, message, output } = convert(decoder, coded.output);
  expect([coded.status, coded.message, status, message]).toEqual([0, '', 0, '']);
  return { ...parsePpm(output), size: coded.output.length };
}

describe('a picture survives', () => {
  test.each([
    [1, 1],
    [16, 16],
    [17, 9],
    [1100, 3],
  ])('at %i×%i', (width, height) => {
    const source = scene(width, height);
    const result = roundTrip(source, '--quality', '100', '--sampling', '444');
    expect([result.width, result.height]).toEqual([width, height]);
    expect(largestDifference(result.pixels, parsePpm(source).pixels)).toBeLessThanOrEqual(4);
  });

  test('with the largest coefficients that there are', () => {
    const { between } = seededRandom(1);
    const source = ppm(64, 16, (x, y) => {
      const stripes = [x >> 3, (x + 1) >> 1, x + y][y >> 3 ? 1 + (x >> 5) : 0];
      return Array(3).fill(255 * (x < 48 ? stripes % 2 : between(0, 1)));
    });
    const { pixels } = roundTrip(source, '--quality', '100');
    expect(largestDifference(pixels, parsePpm(source).pixels)).toBeLessThanOrEqual(2);
  });

  test('better, in more bytes, as the quality rises', () => {
    const results = ['1', '30', '75', '95'].map((quality) =>
      roundTrip(picture, '--quality', quality),
    );
    const ratios = results.map(({ pixels }) => psnr(pixels, parsePpm(picture).pixels));
    for (let i = 1; i < results.length; i++) {
      expect(results[i].size).toBeGreaterThan(results[i - 1].size);
      expect(ratios[i]).toBeGreaterThan(ratios[i - 1] + 1);
    }
    expect(ratios[2]).toBeGreaterThan(30);
  });
});

/** Each block is flat, and its DC level is 7 more than the last one's. A level is one of grey. */
function flatFile({ width, height, factors, scans, interval }) {
  // Size 3 is 100 in both tables' luminance form, and the end of a block is 1010.
  const blocks = (count) => {
    const bits = '1001111010'.repeat(count).padEnd(8 * Math.ceil((10 * count) / 8), '1');
    return bits.match(/.{8}/g).map((byte) => parseInt(byte, 2));
  };
  const components = factors.map((both, index) => [index + 1, both, 0]).flat();
  return Buffer.from([
    ...[0xff, 0xd8],
    ...segment(0xdb, 0x10, Array(64).fill([0, 8]).flat()),
    ...segment(0xc1, 8, 0, height, 0, width, factors.length, components),
    ...(interval ? segment(0xdd, 0, interval) : []),
    ...scans.flatMap(([names, ...runs]) => [
      ...segment(0xda, names.length, names.map((name) => [name, 0]).flat(), 0, 63, 0),
      ...runs.flatMap((count, i) => [...(i ? [0xff, 0xd0 + ((i - 1) % 8)] : []), ...blocks(count)]),
    ]),
    ...[0xff, 0xff, 0xd9],
  ]);
}

function blockColours(bytes) {
  const { status, message, output } = convert(decoder, bytes);
  expect([status, message]).toEqual([0, '']);
  const { width, pixels } = parsePpm(output);
  return Array.from({ length: Math.ceil(width / 8) }, (_, i) => [
    ...pixels.subarray(24 * i, 24 * i + 3),
  ]);
}

describe('the decoder gives worked values', () => {
  test('for grey with restarts, 16-bit steps and no Huffman tables', () => {
    const scans = [[[1], ...Array(10).fill(2)]];
    const bytes = flatFile({ width: 160, height: 8, factors: [0x22], scans, interval: 2 });
    expect(blockColours(bytes).map(([red]) => red)).toEqual(Array(10).fill([135, 142]).flat());
    bytes[markerIn(bytes, 0xd3) + 1] = 0xd4;
    expect(convert(decoder, bytes).message).toMatch(/a restart marker is missing/);
  });

  // Chroma is 135 in the first three blocks, and 142 in the fourth.
  test.each([
    ['one scan', [[[1, 2, 3], 10]]],
    [
      'a scan for each component',
      [
        [[3], 2],
        [[1], 4],
        [[2], 2],
      ],
    ],
  ])('for chroma at a third of the width, in %s', (_, scans) => {
    const bytes = flatFile({ width: 30, height: 5, factors: [0x31, 0x11, 0x11], scans });
    expect(blockColours(bytes)).toEqual([
      [145, 128, 147],
      [152, 135, 154],
      [159, 142, 161],
      [176, 141, 181],
    ]);
  });
});

describe('the decoder refuses', () => {
  const changed = (marker, offset, ...bytes) => {
    const copy = Buffer.from(file);
    copy.set(bytes, markerIn(file, marker) + offset);
    return copy;
  };
  const frameOf = (...content) => Buffer.from([0xff, 0xd8, ...segment(0xc0, ...content)]);

  test.each([
    ['progressive JPEG', () => changed(0xc0, 1, 0xc2)],
    ['lossless JPEG', () => changed(0xc0, 1, 0xc3)],
    ['hierarchical JPEG', () => changed(0xc0, 1, 0xc5)],
    ['arithmetic coding', () => changed(0xc0, 1, 0xc9)],
    ['JPEG-LS', () => changed(0xc0, 1, 0xf7)],
    ['12-bit samples', () => changed(0xc0, 4, 12)],
    ['DNL', () => changed(0xc0, 5, 0, 0)],
    ['more than 64 megapixels', () => changed(0xc0, 5, 255, 255, 255, 255)],
    ['fractional sampling', () => changed(0xc0, 14, 0x31)],
    ['CMYK', () => frameOf(8, 0, 8, 0, 8, 4, Array(4).fill([1, 0x11, 0]).flat())],
    [
      'RGB components',
      () => changed(0xe0, 1, 0xee, 0, 16, ...Buffer.from('Adobe'), ...Array(7).fill(0)),
    ],
    ['a Huffman table is damaged', () => changed(0xc4, 5, 3, 0, 3)],
    ['a quantisation table that the file lacks', () => changed(0xc0, 12, 3)],
    ['not a JPEG file', () => picture],
    ['not a JPEG file', () => Buffer.alloc(0)],
  ])('%s', (name, make) => {
    const { status, message, output } = convert(decoder, make());
    expect([status, output.length]).toEqual([1, 0]);
    expect(message).toContain(name);
  });
});

describe('damage', () => {
  test('a cut file gives the blocks before the cut, and then grey', () => {
    const whole = parsePpm(convert(decoder, file).output).pixels;
    const { status, message, output } = convert(decoder, file.subarray(0, -150));
    const { pixels } = parsePpm(output);
    expect([status, message]).toEqual([
      1,
      'jpegdec: standard input: the file is truncated (what came before was written)\n',
    ]);
    expect(pixels.subarray(0, 3 * 51 * 16)).toEqual(whole.subarray(0, 3 * 51 * 16));
    expect([...pixels.subarray(-3)]).toEqual([128, 128, 128]);
  });

  test('every cut is noticed', () => {
    for (let length = file.length - 1; length > 1; length -= length > file.length - 4 ? 1 : 41) {
      const { status, message } = convert(decoder, file.subarray(0, length));
      expect([status, message], `${length} bytes`).toEqual([1, expect.stringMatching(/truncated/)]);
    }
  });

  test('random faults end in a picture or in one line', () => {
    const random = seededRandom(2);
    for (let round = 0; round < 60; round++) {
      const { status, message } = convert(decoder, damage(file, random));
      expect(`${status} ${message}`).toMatch(/^0 $|^1 jpegdec: [^\n]+\n$/);
    }
  });
});

describe('the encoder', () => {
  test('reads comments and any spacing in the header', () => {
    const header = Buffer.from('P6 # made up\n\t51\r\n#again\n37 255\n');
    expect(convert(encoder, Buffer.concat([header, parsePpm(picture).pixels])).output).toEqual(
      file,
    );
  });

  test.each([
    ['P3\n1 1\n255\n0 0 0', 'plain PPM (P3)'],
    ['P5\n1 1\n255\n0', 'PGM'],
    ['P6\n1 1\n65535\n000000', 'other than 255'],
    ['P6\n0 1\n255\n', 'from 1 to 65535'],
    ['P6\n99999999999 1\n255\n', 'from 1 to 65535'],
    ['P6\n1 x', 'header is damaged'],
    ['P6\n2 1\n255\n00000', 'truncated'],
    ['', 'not a PPM picture'],
  ])('refuses %j', (text, cause) => {
    const { status, message, output } = convert(encoder, Buffer.from(text));
    expect([status, output.length]).toEqual([1, 0]);
    expect(message).toContain(cause);
  });

  test.each([
    [['--quality', '101'], 'from 1 to 100'],
    [['--quality'], 'from 1 to 100'],
    [['--sampling', '422'], '420 or 444'],
    [['--fast'], '--fast is not an option'],
    [['third'], 'usage'],
  ])('refuses the options %j', (options, cause) => {
    const { status, message } = convert(encoder, picture, ...options);
    expect([status, message]).toEqual([2, expect.stringContaining(cause)]);
  });
});

test('neither program harms a file when it fails', () => {
  const [bad, kept] = ['bad', 'kept'].map((name) => join(folder, name));
  writeFileSync(bad, 'P6\n9 9\n255\n');
  writeFileSync(kept, 'precious');
  for (const program of [encoder, decoder]) {
    expect(spawnSync(program, [bad, kept]).status).toBe(1);
    expect(spawnSync(program, [kept, kept]).status).toBe(2);
    const input = program === encoder ? picture : file;
    const full = spawnSync(program, ['-', folder], { input, encoding: 'utf8' });
    expect([full.status, full.stderr]).toEqual([1, expect.stringContaining('cannot write')]);
  }
  expect(readFileSync(kept, 'utf8')).toBe('precious');
});
