import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT, folderWith, pelsim, readJson, startPelsim, withoutHost } from '../support/cli.js';
import { ENDLESS, exitWith, scan } from '../support/small-programs.js';
import { COPY_C } from '../support/sweeps.js';

const NO_ADDON = { env: { PELSIM_ADDON: 'none' } };

describe('run', () => {
  test('leaves the streams and the exit code to the program', async () => {
    const source = `
      #include <stdio.h>
      #include <stdlib.h>
      #include "word.h"
      int main(int count, char **words) {
        printf("%s %d %s %s %c\\n", WORD, NUMBER, words[count - 1], getenv("NAME"), getchar());
        fputs("no newline", stderr);
        return 3;
      }`;
    const folder = folderWith({ 'a.c': source, 'headers/word.h': '#define WORD "word"' });
    const line = 'run a.c -I headers -DNUMBER=5 -O1 --env NAME=value -- --help';
    const { status, stdout, stderr } = await pelsim(folder, line, { input: 'x' });
    expect([status, stdout]).toEqual([3, 'word 5 --help value x\n']);
    expect(stderr).toMatch(/^no newline\npelsim: tm3270, exit code 3\n/);
    for (const part of [
      'cycles',
      'at 450 MHz',
      'operations each',
      'icacheMiss',
      'mW',
      'cycles/s',
    ]) {
      expect(stderr).toContain(part);
    }
  });

  test('writes the same statistics on every engine', async () => {
    const folder = folderWith({ 'scan.s': scan(50) });
    const all = [];
    for (const engine of ['native', 'interpreter', 'ts']) {
      const line = `run scan.s -q --engine ${engine} --set dcache.size=16K --stats out.json`;
      expect(await pelsim(folder, line)).toEqual({ status: 0, stdout: '', stderr: '' });
      const statistics = readJson(folder, 'out.json');
      expect(statistics).toMatchObject({ machine: 'tm3270', exitCode: 0, host: { engine } });
      all.push(withoutHost(statistics));
    }
    const [{ cycles, instructions, stalls, events }] = all;
    expect(events.loads).toBe(50 * 768);
    expect(Object.values(stalls).reduce((sum, count) => sum + count, instructions)).toBe(cycles);
    expect(all).toEqual([all[0], all[0], all[0]]);
  });

  test('ends an endless loop at --max-cycles', async () => {
    const folder = folderWith({ 'a.s': ENDLESS });
    const { status, stderr } = await pelsim(folder, 'run a.s --max-cycles 1,000,000');
    expect([status, stderr]).toEqual([75, expect.stringContaining('Stopped at cycle 1000000')]);
  });

  test('stops quietly when its reader leaves', async () => {
    const { child, ended } = startPelsim(ROOT, 'run test/host/actions.c -- yes');
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await ended).toMatchObject({ status: 141, stderr: '' });
  });

  test('without the addon, falls back with one notice unless told to use it', async () => {
    const folder = folderWith({ 'a.s': exitWith(4) });
    expect(await pelsim(folder, 'run a.s -q', NO_ADDON)).toMatchObject({
      status: 4,
      stderr: expect.stringMatching(/^pelsim: .*slower ts engine.*\n$/),
    });
    const refused = await pelsim(folder, 'run a.s --engine native', NO_ADDON);
    expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining('PELSIM_ADDON')]);
  });
});

test.each(['tm3270', 'tm3260'])('C calls a label of an assembly file, on %s', async (machine) => {
  const folder = folderWith({
    'less.s': '.global _less\n_less: isub r5 r6 -> r5, ijmpt r1 r2; nop; nop; nop; nop; nop;',
    'main.c': 'int less(int, int); int main(void) { return less(50, 8); }',
  });
  expect((await pelsim(folder, `run main.c less.s -m ${machine}`)).status).toBe(42);
});

test('an image runs as its source does, on the machine that it was built for', async () => {
  const folder = folderWith({ 'copy.c': COPY_C, in: 'text' });
  await pelsim(folder, 'run copy.c -m tm3260 --stats source.json -- in out');
  for (const name of ['copy.pimg', 'copy.wasm']) {
    expect((await pelsim(folder, `build copy.c -m tm3260 -o ${name}`)).status).toBe(0);
  }
  await pelsim(folder, 'run copy.pimg --stats image.json -- in out');
  const [source, image] = ['source.json', 'image.json'].map((name) => readJson(folder, name));
  expect(withoutHost(image)).toEqual(withoutHost(source));

  await pelsim(folder, 'run copy.wasm -- in again');
  expect(readFileSync(join(folder, 'again'), 'utf8')).toBe('text');
  const elsewhere = await pelsim(folder, 'run copy.pimg -m tm3270');
  expect([elsewhere.status, elsewhere.stderr]).toEqual([2, expect.stringContaining('built for')]);
});

test('disasm prints assembly that runs', async () => {
  const folder = folderWith({ 'a.s': exitWith(9) });
  writeFileSync(join(folder, 'b.s'), (await pelsim(folder, 'disasm a.s')).stdout);
  expect((await pelsim(folder, 'run b.s')).status).toBe(9);
});

test('machines prints a file that gives the same machine', async () => {
  const folder = folderWith();
  const printed = async (line) => (await pelsim(folder, `machines ${line}`.trim())).stdout;
  expect(await printed('')).toMatch(/tm3270 \(default\).*\ntm3260/);
  writeFileSync(join(folder, 'mine.yaml'), await printed('tm3260 -s clock=99'));
  expect(await printed('mine.yaml --json')).toBe(await printed('tm3260 -s clock=99 --json'));
  expect(await printed('--keys')).toContain('units.<unit>.recovery');
  const { properties } = JSON.parse(await printed('--schema'));
  expect(properties.dcache.properties.writeMiss.enum).toEqual(['allocate', 'fetch']);
});

test('apps lists the applications', async () => {
  expect((await pelsim(ROOT, 'apps')).stdout).toContain('pelsim run app:mpeg2dec -- ');
});

test('doctor says which engine is in use, and why', async () => {
  expect((await pelsim(ROOT, 'doctor')).stdout).toMatch(/addon +built from source, .*pelsim.node/);
  const folder = folderWith({ 'broken.node': 'text' });
  const { stdout } = await pelsim(folder, 'doctor', { env: { PELSIM_ADDON: 'broken.node' } });
  expect(stdout).toMatch(/engine +ts\b/);
  expect(stdout).toMatch(/broken.node does not load/);
});

describe('bad input ends in a message', () => {
  const FILES = {
    'a.s': exitWith(0),
    'slot.s': 'main: ld32 r4 -> r5;',
    'jump.s': 'main: nop, ijmpt r1 r1; nop; nop; nop; nop; nop;',
    'typo.c': 'int main(void) { return lost; }',
    'undefined.c': 'int lost(void); int main(void) { return lost(); }',
    'empty.c': '',
    'short.wasm': '\0asm\x01\0\0\0\x01\x20\x01',
    'text.wasm': 'text',
    'text.pimg': 'text',
    'folder.c/file': '',
  };

  test.each([
    ['run typo.c', 2, "typo.c:1:25: error: use of undeclared identifier 'lost'"],
    ['run undefined.c', 2, 'undefined.c: undefined symbol: lost'],
    ['run empty.c', 2, 'no main function in empty.c'],
    ['run slot.s', 2, 'slot.s:1:7: '],
    ['run short.wasm', 2, 'short.wasm'],
    ['run text.wasm', 2, 'text.wasm'],
    ['run text.pimg', 2, 'text.pimg is not a pelsim image'],
    ['run jump.s', 70, 'in main (jump.s:1, pc'],
    ['run lost.c', 2, 'Cannot read lost.c: there is no such file'],
    ['run folder.c', 2, 'it is a folder'],
    ['run a.s clip.m2v', 2, 'arguments go after --'],
    ['run mpeg2dec', 2, 'Did you mean app:mpeg2dec?'],
    ['run app:mpeg2dek', 2, 'Did you mean mpeg2dec?'],
    ['run a.s -m tm3720', 2, 'Did you mean tm3270?'],
    ['run a.s --set dcache.sise=1K', 2, 'Did you mean dcache.size?'],
    ['run a.s --engine fast', 2, 'auto, native, interpreter, ts'],
    ['run a.s --max-cycles many', 2, 'a whole number of cycles'],
    ['run a.s --dir lost', 2, 'Cannot use the folder lost'],
    ['run a.s --stats lost/out.json', 2, 'Cannot write lost/out.json'],
    ['run a.s --stats a.s', 2, 'will not be overwritten'],
    ['run a.s --checkpoint-at 5', 2, 'needs --checkpoint <file>'],
    ['run a.s --stat x', 2, 'Did you mean --stats?'],
    ['run typo.c --clang lost-clang', 2, 'Cannot run lost-clang'],
    ['build a.s -o typo.c', 2, 'will not be overwritten'],
    ['build empty.c -m spu -o a.wasm', 2, 'made from C, which spu cannot run'],
    ['build a.s', 2, '--output'],
    ['resume a.s', 2, 'a.s is not a pelsim checkpoint'],
    ['rnu a.s', 2, 'Did you mean run?'],
  ])('%s', async (line, exitCode, message) => {
    const { status, stdout, stderr } = await pelsim(folderWith(FILES), line);
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/^\s+at .*:\d+/m);
    expect([status, stdout]).toEqual([exitCode, '']);
  });
});
