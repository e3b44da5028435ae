// The command line on the largest inputs, with 2 GB to write to.
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decodeCheckpoint } from '../../ts/checkpoint/decode.js';
import { encodeCheckpoint } from '../../ts/checkpoint/encode.js';
import { readInput } from '../../ts/files.js';
import { RETURN } from '../support/assembly.js';
import { folderWith, PELSIM, pelsim, startProcess } from '../support/cli.js';
import { nestedBlocks } from '../support/large-inputs.js';

const CAPPED = `ulimit -d ${2 ** 21} && exec "$@"`;
const PROGRAM = `main: iimm(0) -> r5; ${RETURN}`;

function capped(cwd, line, env) {
  const command = [process.execPath, PELSIM, ...line.split(' ')];
  return startProcess('sh', ['-c', CAPPED, 'sh', ...command], { cwd, env }).ended;
}

const refusal = (message) => ({ status: 2, stderr: expect.stringContaining(message) });

const sections = ['.data', '.data1', '.bss'].map((name) => `${name} .skip 1000000000 .byte 1`);
const matrix = (lines) => `%%MatrixMarket matrix coordinate pattern symmetric\n9 9 ${lines}\n`;

test.each([
  ['run in.s', () => `.data .byte ${'1,'.repeat(2 ** 21)}1`, 'at most 4194304 words and signs'],
  ['run in.s', () => '\r'.repeat(2 ** 26), 'nowhere to start'],
  ['run in.s', () => [PROGRAM, ...sections].join('\n'), 'too large to be built'],
  ['run in.s --set memory.size=2G', () => PROGRAM, 'not enough memory'],
  ['raster in.obj', () => 'v 0 0 0\r'.repeat(2 ** 22 + 1), 'at most 4194304 vertices'],
  ['raster in.obj', () => '1'.repeat(2 ** 24 + 1), 'over 16777216 characters'],
  ['unit multiply in.mtx', () => matrix(5e6) + '2 1\n'.repeat(5e6), 'at most 8388608 entries'],
])('%s is refused: %#', async (line, content, message) => {
  const folder = folderWith({ [/in\.\w+/.exec(line)[0]]: content() });
  expect(await capped(folder, line)).toMatchObject(refusal(message));
});

test('a checkpoint that is larger than the memory is refused', async () => {
  const folder = folderWith({ saved: '' });
  truncateSync(join(folder, 'saved'), 2 ** 31 - 1);
  expect(await capped(folder, 'resume saved')).toMatchObject(refusal('not enough memory'));
});

test('a checkpoint that unpacks to more than any machine holds is refused', async () => {
  const folder = folderWith({ 'in.s': PROGRAM });
  await pelsim(folder, 'run in.s --checkpoint saved --checkpoint-at 1');
  const saved = decodeCheckpoint(readInput(join(folder, 'saved')), 'saved');
  const zeroes = new Float64Array(2 ** 23);
  const snapshot = Object.fromEntries([...'abcdefghi'].map((name) => [name, zeroes]));
  const file = encodeCheckpoint({ ...saved, snapshot });
  expect(() => decodeCheckpoint(file, 'it')).toThrow('more state than any machine has');
});

test('the deepest nesting that fits a function runs', async () => {
  const folder = folderWith({ 'in.wasm': nestedBlocks(349_000) });
  expect(await capped(folder, 'run in.wasm --no-cache')).toMatchObject({ status: 0 });
});

test('a build that fills its heap says how to get more', async () => {
  const folder = folderWith({ 'in.s': `main: ${'nop;'.repeat(2e6)}` });
  const result = await capped(folder, 'run in.s', { NODE_OPTIONS: '--max-old-space-size=64' });
  expect(result).toMatchObject(refusal('--max-old-space-size'));
});
