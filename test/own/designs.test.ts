// The built-in designs, against values worked from their papers and from ISO/IEC 13818-2.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import vld1 from '../../ts/designs/vld1.js';
import { run } from '../../ts/run/run.js';
import { build } from '../../ts/run/build.js';
import { countSymbols, decodeInParallel, detectorPlaces } from '../../ts/vld/parallel.js';
import { temporaryFolder } from '../support/host-build.js';
import { expectIeee1180, IEEE_1180_CASES } from '../support/ieee-1180.js';
import { ieee1180Blocks } from '../../ts/studies/rfu/ieee-1180.js';

const folder = temporaryFolder();
const [FIRST, LUMA, INTRA, B15, MPEG2] = [1, 2, 4, 8, 16];
const [VALID, END, ERROR] = [0x80000, 0xb0001, 0x50001];

test.each([
  ['10', MPEG2, [0, 0, 2], END],
  ['111', MPEG2, [-1, 0, 3], VALID],
  ['10', MPEG2 + FIRST, [1, 0, 2], VALID],
  ['0110', MPEG2, [1, 1, 4], VALID],
  ['0110', MPEG2 + INTRA + B15, [0, 0, 4], END],
  ['0000 0000 0001 1011 1', MPEG2, [-1, 31, 17], VALID],
  ['000001 000011 1111 1111 1110', MPEG2, [-2, 3, 24], VALID],
  ['000001 000011 0111 1111', 0, [127, 3, 20], VALID],
  ['000001 000011 1000 0000 0000 0001', 0, [-255, 3, 28], VALID],
  ['101 010', MPEG2 + INTRA + LUMA + FIRST, [-5, 0, 6], VALID],
  ['1111 1111 11 100 0000 0000', MPEG2 + INTRA + FIRST, [1024, 0, 21], VALID],
  ['0000 0000 0000', MPEG2, [0, 0, 0], ERROR],
])('VLD-1 decodes %s with the parameters %i', (code, a, [level, run, length], status) => {
  const bHigh = parseInt(code.replaceAll(' ', '').padEnd(32, '0'), 2) | 0;
  const symbol = (level << 16) | (run << 8) | length;
  expect(vld1.operations.vld1.meaning({ a, bHigh })).toEqual([symbol, status]);
});

describe('the IDCT', () => {
  let image;
  beforeAll(async () => {
    image = await build('app:idct', { machine: 'cpu64-rfu' });
  }, 600_000);

  async function transform(loop, coefficients) {
    writeFileSync(join(folder, 'in'), coefficients);
    expect((await run(image, { folder, args: [loop, 'in', 'out'] })).exitCode).toBe(0);
    return new Int16Array(Uint8Array.from(readFileSync(join(folder, 'out'))).buffer);
  }

  test.each(IEEE_1180_CASES)('meets IEEE 1180 from -%i to %i, times %i', async (...parameters) => {
    const { coefficients } = ieee1180Blocks(...parameters);
    const samples = await transform('pipelined_rounded', coefficients);
    expectIeee1180(() => samples, ...parameters);
  });

  test('is the same from assembly and from C', async () => {
    const coefficients = Int16Array.from({ length: 64 * 180 }, (_, at) =>
      at < 64 ? 0 : (at * at) % 61,
    );
    for (const loops of [
      ['linear', 'passes', 'pipelined', 'passes_pipelined'],
      [
        'linear_rounded',
        'pipelined_rounded',
        'passes_pipelined_rounded',
        'unrolled_software_rounded',
      ],
    ]) {
      const expected = await transform(loops[0], coefficients);
      expect(expected.subarray(0, 64).every((sample) => sample === 0)).toBe(true);
      for (const loop of loops.slice(1)) {
        expect((await transform(loop, coefficients)).join(), loop).toBe(expected.join());
      }
    }
  });

  test('takes at most 33 cycles a block in its software pipeline', async () => {
    const { regions, stdout } = await run(image);
    expect(regions.pipelined_rounded.cycles / parseInt(stdout)).toBeLessThanOrEqual(33);
  });
});

describe('the parallel VLD', () => {
  const block = (...codes) => ({ isIntra: false, table: 0, bits: codes.join('') });
  const escape = '000001000011000000000101';
  // 8 symbols in 22 bits, and then 3 in 50 bits.
  const blocks = [block('10', ...Array(6).fill('110'), '10'), block(escape, escape, '10')];

  test('has the 30 detectors of the paper', () => expect(detectorPlaces(32)).toHaveLength(30));

  test.each([
    [{ width: 32, outputs: 16 }, 3],
    [{ width: 32, outputs: 6 }, 4],
    [{ width: 24, outputs: 1 }, 11],
    [{ width: 72, outputs: 36 }, 2],
    [{ width: 72, outputs: 36, ignoresBlocks: true }, 1],
  ])('%o takes %i cycles', (decoder, cycles) => {
    expect(decodeInParallel(blocks, decoder)).toEqual({ blocks: 2, bits: 72, symbols: 11, cycles });
    expect(blocks.map(countSymbols)).toEqual([8, 3]);
  });
});
