// The limits of docs/robustness.md that are quick to reach. test/long has the others.
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildNow } from '../../ts/architecture/build-now.js';
import { disassemble } from '../../ts/asm/disassemble.js';
import { Reader } from '../../ts/compiler/wasm/reader.js';
import { parseReal } from '../../ts/hardware/uses/text-lines.js';
import { decodeImage, encodeImage } from '../../ts/image/file.js';
import { build, resolveMachine } from '../../ts/index.js';
import { parseObj } from '../../ts/raster/obj.js';
import { decodeText } from '../../ts/text.js';
import { imageOf, RETURN } from '../support/assembly.js';
import { folderWith } from '../support/cli.js';
import { compile, runInV8, simulate, wasmOf } from '../support/compiled.js';
import { moduleWithBodies } from '../support/large-inputs.js';

const machineFrom = (text) => resolveMachine({ machine: join(folderWith({ m: text }), 'm') });

test.each([
  ['brackets', `a: ${'['.repeat(1e6)}`, 'nests too deeply'],
  ['dashes', '- '.repeat(5e5), 'nests too deeply'],
  ['an alias of itself', 'a: &a [*a]', 'nests too deeply'],
  ['an alias of nothing', 'clock: *fast', 'm:1: No &fast comes before'],
  [
    'aliases of aliases',
    [0, 1, 2].map((n) => `a${n}: &a${n} [${(n ? `*a${n - 1},` : '1,').repeat(99)}]`).join('\n'),
    'at most 200000 values',
  ],
  ['comments that never end', `{${'/* '.repeat(3e5)}`, 'not valid JSON or YAML'],
  ['over a megabyte', ' '.repeat(2 ** 20 + 1), 'over 1048576 bytes'],
])('a machine file of %s is refused', (_, text, message) => {
  expect(() => machineFrom(text)).toThrow(message);
});

test('an alias stands for the last anchor before it', () => {
  const text = 'memory: {cas: &n 5, delay: *n, overhead: &n 7, activate: *n}';
  expect(machineFrom(text).memory).toMatchObject({ delay: 5, activate: 7 });
});

test.each(['utf8', 'utf16le'])('every line ending of a %s file becomes a line feed', (encoding) => {
  expect(decodeText(Buffer.from('\ufeffa\r\n\rčഊ\n\r', encoding))).toBe('a\n\nčഊ\n\n');
});

test.each([
  ['in.s', 2 ** 26],
  ['in.wasm', 2 ** 28],
])('%s is refused unread when it has over %d bytes', async (name, largest) => {
  const folder = folderWith({ [name]: '' });
  truncateSync(join(folder, name), largest + 1);
  await expect(build(name, { folder })).rejects.toThrow(`over ${largest} bytes`);
});

test.each([
  [`.word ${'('.repeat(501)}1`, 'nested too deeply'],
  [`.ascii "${'\\n'.repeat(1e7)}"`, 'this string is too long'],
  ['.skip 0x40000001', 'at most 1 GB'],
])('assembly past a limit is refused: %#', (data, message) => {
  expect(() => imageOf(`main: ${RETURN} .data ${data}`)).toThrow(message);
});

test.each([
  ['tm3270', 'iimm(SUM) -> r5;'],
  ['spu', 'il $3, SUM'],
  ['superscalar', 'li a0, SUM'],
])('a sum of 100,000 terms is refused on %s', async (machine, line) => {
  const folder = folderWith({ 'in.s': `main: ${line.replace('SUM', `${'1+'.repeat(1e5)}1`)}` });
  const built = buildNow(['in.s'], { folder, machine: resolveMachine({ machine }) });
  await expect(built).rejects.toThrow('nested too deeply');
});

test.each([
  [[2 ** 20], 'a function can have at most 1 MB'],
  [Array(17).fill(1e6), 'a module can have at most 16 MB'],
])('a module with too much code is refused: %#', (sizes, message) => {
  const nops = sizes.map((size) => Buffer.alloc(size, 1));
  expect(() => compile(moduleWithBodies(nops))).toThrow(message);
});

test.each(['unsigned', 'signed', 'signed64'])('an endless %s number is refused', (kind) => {
  expect(() => new Reader(Buffer.alloc(11, 0x80))[kind]()).toThrow('a number is too long');
});

test('a block that is split at its very start compiles', async () => {
  const step = '(i32.store (local.get 0) (local.tee 0 (i32.load (local.get 0))))';
  const wasm = wasmOf(
    `(module (memory 1) (func (export "_start") (local i32) ${step.repeat(1500)}))`,
  );
  expect(await simulate(compile(wasm))).toMatchObject(runInV8(wasm));
});

test('an image that needs 4 GB is refused', () => {
  const image = imageOf(`main: ${RETURN}`);
  const statics = { ...image.statics, end: 2 ** 32 - 2 ** 16 };
  const file = encodeImage({ ...image, statics, memorySize: statics.end });
  expect(() => decodeImage(file)).toThrow('more memory than any machine has');
});

test('a long run of zeroes is listed as one gap', () => {
  const image = imageOf(`main: ${RETURN} .data a: .skip 200003 .byte 7`);
  expect(disassemble(image)).toMatch(/\.skip 200003\n +\.byte 7, 0/);
});

test('a face with too many corners is refused with its first line', () => {
  const text = `v 0 0 0\nf ${'1 \\\n'.repeat(2 ** 14 + 1)}`;
  expect(() => parseObj('m.obj', text)).toThrow('m.obj:2: A statement can have at most 16384');
});

test('a million digits and a letter are no number', () => {
  expect(parseReal(`${'1'.repeat(1e6)}x`)).toBeNaN();
});
