// WebAssembly's alignments are hints, also on a core that drops the low bits of an address.
import { expect, test } from 'vitest';
import { presets } from '../../ts/machine/presets.js';
import { compile, printingModule, runInV8, simulate } from '../support/compiled.js';

const machine = presets.tm3260;
const DATA = '(data (i32.const 1024) "abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJKL")';

/** Copies with the natural hint of each size, between two places that are as aligned as `$at`. */
const COPY = `(func $copy (param $at i32)
  (i64.store offset=64 (local.get $at) (i64.load offset=1024 (local.get $at)))
  (i32.store offset=80 (local.get $at) (i32.load offset=1032 (local.get $at)))
  (i32.store16 offset=96 (local.get $at) (i32.load16_s offset=1036 (local.get $at))))`;

async function check(body, definitions = '') {
  const wasm = printingModule({ definitions: DATA + COPY + definitions, body, bytes: 64 });
  const result = await simulate(compile(wasm, { machine }), machine);
  expect(result).toMatchObject(runInV8(wasm));
  return result;
}

const countingBy = (step) => `(local $at i32)
  (loop (call $copy (local.get $at))
    (br_if 0 (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const ${step})))
      (i32.const ${2 * step}))))`;

test.each([
  ['a constant', '(call $copy (i32.const 0)) (call $copy (i32.const 1))'],
  ['an offset', '(i32.store offset=65 (i32.const 0) (i32.load offset=1026 (i32.const 0)))'],
  ['a loop', countingBy(2)],
  ['memory', '(call $copy (i32.and (i32.load8_u (i32.const 1026)) (i32.const 7)))'],
  ['a shift by nothing', '(call $copy (i32.shl (i32.const 3) (i32.const 32)))'],
  [
    'a global',
    '(global.set $at (i32.const 3)) (call $copy (global.get $at))',
    '(global $at (mut i32) (i32.const 0))',
  ],
  [
    'an indirect call',
    '(call $copy (i32.const 0)) (call_indirect (param i32) (i32.const 5) (i32.const 0))',
    '(table funcref (elem $copy))',
  ],
])('a misaligned address that comes from %s', (_, body, definitions = '') =>
  check(body, definitions),
);

test('accesses that are proven aligned stay whole', async () => {
  const [words, halves] = [await check(countingBy(4)), await check(countingBy(2))];
  // Each of the two calls stores three words, which take two stores each when split.
  expect(halves.events.stores - words.events.stores).toBe(6);
});
