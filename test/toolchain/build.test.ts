import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resolveMachine, run } from '../../ts/index.js';
import { parseMakeRule } from '../../ts/toolchain/system-clang.js';
import { buildNow } from '../../ts/architecture/build-now.js';
import { folderWith, writeFiles } from '../support/cli.js';

/** Gives the program's exit code and the steps that were not in the cache. */
async function buildAndRun(inputs, options) {
  const steps = [];
  const image = await buildNow(inputs, { ...options, onStep: (step) => steps.push(step) });
  return [(await run(image)).exitCode, ...steps.map((step) => step.split(' for ')[0])];
}

test('the cache repeats only the steps that a change touches', async () => {
  const folder = folderWith({
    'main.c': 'int value(void); int main(void) { return value(); }',
    'value.c': '#include <value.h>\nint value(void) { return VALUE; }',
    'first/other.h': '',
    'second/value.h': '#define VALUE 1',
  });
  const cache = folderWith();
  const again = (options) =>
    buildAndRun(['main.c', 'value.c'], {
      folder,
      cache,
      includes: ['first', 'second'],
      ...options,
    });
  const everything = ['compiling main.c', 'compiling value.c', 'scheduling main.c'];

  expect(await again()).toEqual([1, ...everything]);
  expect(await again({ set: ['dcache.size=16K'] })).toEqual([1]);
  expect(await again({ set: ['units.mul.latency=5'] })).toEqual([1, 'scheduling main.c']);
  writeFiles(folder, { 'second/value.h': '#define VALUE 2' });
  expect(await again()).toEqual([2, ...everything.slice(1)]);
  // A new header hides the old one.
  writeFiles(folder, { 'first/value.h': '#define VALUE 3' });
  expect(await again()).toEqual([3, ...everything.slice(1)]);

  for (const path of readdirSync(cache, { recursive: true }).map((name) => join(cache, name))) {
    if (statSync(path).isFile()) writeFileSync(path, 'damaged');
  }
  expect(await again()).toEqual([3, ...everything]);
});

test('sources can be saved in any usual way, under any name', async () => {
  const crlf = (text) => text.replaceAll('\n', '\r\n');
  const utf16 = (text) => Buffer.from(`\ufeff${crlf(text)}`, 'utf16le');
  const folder = folderWith({
    'my code/Main.C': utf16(
      '#include "../é.h"\nint two(void);\nint main() { return ONE + two(); }',
    ),
    'é.h': utf16('#define ONE \\\n 1').swap16(),
    '-two.c': crlf('\ufeff// two\nint two(void) { return 2; }'),
  });
  const [exitCode] = await buildAndRun(['my code/Main.C', '-two.c'], { folder });
  expect(exitCode).toBe(3);
});

test('a string of assembly in a code page is refused, not misread', async () => {
  const folder = folderWith({
    'a.s': Buffer.from('(* é *) main: nop;\n.data .ascii "é"', 'latin1'),
  });
  await expect(buildNow(['a.s'], { folder })).rejects.toThrow(/^a.s:2:14: .*not UTF-8/);
});

test('a warning is given again when the build comes from the cache', async () => {
  const folder = folderWith({ 'a.c': '#warning careful\nint main(void) { return 0; }' });
  const warnings = [];
  const options = { folder, cache: folderWith(), onWarning: (text) => warnings.push(text) };
  await buildNow(['a.c'], options);
  await buildNow(['a.c'], options);
  expect(warnings).toEqual(Array(2).fill(expect.stringMatching(/^a.c:1:2: warning: careful/)));
});

test('a built-in application needs no clang', async () => {
  const [, ...steps] = await buildAndRun(['app:suite'], { cache: false });
  expect(steps).toEqual(['scheduling app:suite']);
});

test("a system clang's list of headers is read", () => {
  expect(parseMakeRule('output: a.c my\\ b.h \\\n  c$$.h\n')).toEqual(['a.c', 'my b.h', 'c$.h']);
});

test.each([
  ['# if it is zero, say so\n# define nothing\nmain: li a0, 7; ret', 7],
  ['#define ANSWER 9\nmain: li a0, ANSWER; ret', 9],
])('RISC-V assembly tells comments from directives: %j', async (source, exitCode) => {
  const folder = folderWith({ 'main.s': source });
  const image = await buildNow(['main.s'], {
    folder,
    machine: resolveMachine({ machine: 'superscalar' }),
  });
  expect(await run(image)).toMatchObject({ exitCode });
});
