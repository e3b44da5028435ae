import { createHash } from 'node:crypto';
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { engineNames } from '../../ts/engine/engine.js';
import { encodeImage } from '../../ts/image/file.js';
import { build, resume, run } from '../../ts/index.js';
import { imageOf } from '../support/assembly.js';
import { folderWith, PELSIM, readJson, startProcess, withoutHost } from '../support/cli.js';
import { scan } from '../support/small-programs.js';

const INPUT = Buffer.from(Array.from({ length: 18000 }, (_, index) => (index * index) >> 3));
const stdin = 'abcdefghijkl';
const set = { 'dcache.size': '8K', 'icache.size': '4K', 'memory.size': '16M' };
const outputIn = (folder) => readFileSync(join(folder, 'out')).toString('hex');

let image;
beforeAll(async () => {
  image = await build(fileURLToPath(new URL('workload.c', import.meta.url)), { set });
});

/** Runs the workload in a new folder, up to `maxCycles`, where it is saved. */
async function runTo(maxCycles, options) {
  const folder = folderWith({ in: INPUT });
  const file = join(folder, 'saved');
  const result = await run(image, { folder, stdin, maxCycles, checkpoint: { file }, ...options });
  return { folder, file, result };
}

test('from 100 random cycles, on any pair of engines, a run ends as the unbroken one', async () => {
  const whole = await runTo(undefined, { engine: 'ts' });
  expect(whole.result.exitCode).toBe(7);
  const cycle = fc.noBias(fc.integer({ min: 0, max: whole.result.cycles - 1000 }));
  for (const [index, at] of fc.sample(cycle, { seed: 1, numRuns: 100 }).entries()) {
    const [from, to] = [engineNames[index % 3], engineNames[Math.floor(index / 3) % 3]];
    const { folder, file, result: start } = await runTo(at, { engine: from });
    expect(start.status).toBe('limit');
    const rest = await resume(file, { stdin, engine: to });
    const joined = { ...withoutHost(rest), stdout: start.stdout + rest.stdout };
    expect(joined, `${from} to ${to} at ${at}`).toEqual(withoutHost(whole.result));
    expect(outputIn(folder)).toBe(outputIn(whole.folder));
  }
});

test('saving does not change a run, and every engine saves the same state', async () => {
  const { folder, file, result } = await runTo();
  const saved = [];
  for (const engine of engineNames) {
    const checkpoint = { file, every: 30_000 };
    const again = await run(image, { folder, stdin, engine, checkpoint });
    expect(withoutHost(again)).toEqual(withoutHost(result));
    saved.push(createHash('sha256').update(readFileSync(file)).digest('hex'));
  }
  expect(new Set(saved).size).toBe(1);
});

test('a checkpoint can be resumed again, elsewhere, and without its output', async () => {
  const whole = await runTo();
  const { folder, file } = await runTo(whole.result.cycles >> 1);
  const moved = folderWith();
  await resume(file, { stdin });
  cpSync(folder, moved, { recursive: true });
  rmSync(join(moved, 'out'));
  const result = await resume(join(moved, 'saved'), { stdin, folder: moved });
  expect(result.cycles).toBe(whole.result.cycles);
  expect(outputIn(moved)).toBe(outputIn(whole.folder));
});

test('standard input from a file gives the same run, and can be resumed', async () => {
  const whole = await runTo();
  const folder = folderWith({ in: INPUT, keys: stdin, 'work.pimg': encodeImage(image) });
  const lastLine = (text) => text.split('\n').at(-2);
  const ends = [];
  const cache = '--set dcache.size=8K --set icache.size=4K';
  const saving = `--checkpoint saved --checkpoint-at ${whole.result.cycles >> 1}`;
  for (const line of [`run work.pimg ${cache} ${saving}`, 'resume saved']) {
    const args = ['-c', `"$0" "$1" ${line} --stats stats.json < keys`, process.execPath, PELSIM];
    const { stdout } = await startProcess('sh', args, { cwd: folder }).ended;
    const { exitCode, instructions } = readJson(folder, 'stats.json');
    ends.push([exitCode, instructions, lastLine(stdout), outputIn(folder)]);
  }
  const expected = [7, expect.any(Number), lastLine(whole.result.stdout), outputIn(whole.folder)];
  expect(ends).toEqual([expected, ends[0]]);
});

test('a run that is aborted while it waits for input is saved there', async () => {
  const controller = new AbortController();
  async function* slowInput() {
    yield stdin.slice(0, 4);
    controller.abort();
    await new Promise(() => {});
  }
  const { file, result } = await runTo(undefined, {
    stdin: slowInput(),
    signal: controller.signal,
  });
  expect(result.status).toBe('aborted');
  const rest = await resume(file, { stdin });
  expect(result.stdout + rest.stdout).toBe((await runTo()).result.stdout);
  await expect(resume(file, { stdin: 'ab' })).rejects.toThrow('the same input');
});

describe('a warm checkpoint', () => {
  async function afterFirstPass() {
    const file = join(folderWith(), 'saved');
    const maxCycles = (await run(imageOf(scan(1)))).cycles;
    const options = { maxCycles, checkpoint: { file } };
    return { file, start: await run(imageOf(scan(3)), options) };
  }

  test.each(engineNames)('starts %s with other memory settings', async (engine) => {
    const { file, start } = await afterFirstPass();
    const linesRead = async (changes) => {
      const { events, exitCode } = await resume(file, { engine, set: changes });
      expect(exitCode).toBe(0);
      return events.dcacheReadMisses - start.events.dcacheReadMisses;
    };
    const plain = { 'dcache.prefetch': false };
    expect(await linesRead({ ...plain, 'memory.delay': 100 })).toBe(0);
    expect(await linesRead({ ...plain, 'dcache.size': '32K', 'dcache.line': 64 })).toBe(0);
    // Two more passes over 192 lines, which no longer fit.
    expect(await linesRead({ ...plain, 'dcache.size': '8K' })).toBeGreaterThan(380);
  });

  test('keeps the data that was in a cache of another shape', async () => {
    const whole = await runTo();
    const { folder, file } = await runTo(whole.result.cycles >> 1);
    await resume(file, { stdin, set: { 'dcache.line': 32, 'dcache.writeMiss': 'fetch' } });
    expect(outputIn(folder)).toBe(outputIn(whole.folder));
  });

  test('is refused on a core with other timing', async () => {
    const { file } = await afterFirstPass();
    const slower = resume(file, { set: ['units.load.latency=5'] });
    await expect(slower).rejects.toThrow('it needs units.load.latency=4');
  });
});

describe('resuming is refused', () => {
  function newer(bytes) {
    bytes.writeUInt32LE(99, bytes.length - 40);
    const sealed = bytes.subarray(0, -32);
    return Buffer.concat([sealed, createHash('sha256').update(sealed).digest()]);
  }

  test.each([
    ['is empty', () => ''],
    ['is truncated', (bytes) => bytes.subarray(0, 5000)],
    ['is damaged: its checksum', (bytes) => bytes.fill(bytes[9000] ^ 1, 9000, 9001)],
    ['needs a newer pelsim', newer],
    ['is not a pelsim checkpoint', () => encodeImage(image)],
  ])('when the file %s', async (problem, change) => {
    const { file } = await runTo(50_000);
    writeFileSync(file, change(readFileSync(file)));
    const message = expect.stringContaining(`${file} ${problem}`);
    await expect(resume(file)).rejects.toMatchObject({ code: 'checkpoint', message });
  });

  test.each([
    ['has changed', (path) => writeFileSync(path, INPUT.toReversed())],
    ['is gone', rmSync],
  ])('when an open input %s, and the output is left alone', async (problem, change) => {
    const { folder, file } = await runTo(50_000);
    change(join(folder, 'in'));
    writeFileSync(join(folder, 'out'), 'later');
    await expect(resume(file, { stdin })).rejects.toThrow(`in open, and it ${problem}`);
    expect(readFileSync(join(folder, 'out'), 'utf8')).toBe('later');
  });
});

test('a run that ends before its checkpoint says so', async () => {
  const [file, notices] = [join(folderWith(), 'saved'), []];
  const onNotice = (text) => notices.push(text);
  await run(imageOf(scan(1)), { checkpoint: { file, at: 1e9 }, onNotice });
  expect(existsSync(file)).toBe(false);
  expect(notices).toContainEqual(expect.stringContaining('No checkpoint was written'));
});
