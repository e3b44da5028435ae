// What the passes do to small functions. That they keep a program's meaning is tested by
// random.test.ts.
import { describe, expect, test } from 'vitest';
import { MMIO_BASE } from '../../ts/isa/mmio.js';
import { presets } from '../../ts/machine/presets.js';
import { resolveMachine } from '../../ts/machine/resolve.js';
import { compile, printingModule, runInV8, simulate, wasmOf } from '../support/compiled.js';

const [A, B, C] = [0, 1, 2].map((index) => `(local.get ${index})`);
const number = (n) => `(i32.const ${n})`;
const IMPORTS = `
  (import "tm" "restrict" (func $restrict (param i32) (result i32)))
  (import "tm" "unroll" (func $unroll (param i32)))
  (import "tm" "branch-chance" (func $chance (param i32)))
  (import "tm" "pack16lsb" (func $lower (param i32 i32) (result i32)))
  (import "tm" "pack16msb" (func $upper (param i32 i32) (result i32)))
  (import "tm" "ld32d" (func $ld32d (param i32 i32) (result i32)))`;

/** Each dump of a function of three words, by its pass. */
function dumpsOf(body, options) {
  const dumps = {};
  const dump = (pass, name, text) => name === 'f' && (dumps[pass] = text);
  const text = `(module ${IMPORTS} (memory 1) (func (export "_start"))
    (func $f (export "f") (param i32 i32 i32) (result i32) (local i32) ${body}))`;
  compile(wasmOf(text), { ...options, dump });
  return dumps;
}

const scheduleOf = (body, options) => dumpsOf(body, options).schedule;
const count = (text, pattern) => text.split(pattern).length - 1;
const lengthOf = (schedule) => count(schedule, ';');
const operationsOf = (schedule) =>
  schedule.match(/(?<=^ +|, |IF r\d+ )[a-z]\w+/gm).filter((name) => !/nop|jmp|uimm/.test(name));

const minimum = (a, b) => `(select ${a} ${b} (i32.lt_s ${a} ${b}))`;
const maximum = (a, b) => `(select ${a} ${b} (i32.gt_s ${a} ${b}))`;

test.each([
  ['imin', minimum(A, B)],
  ['imax', `(if (result i32) (i32.lt_s ${A} ${B}) (then ${B}) (else ${A}))`],
  ['uclipi', minimum(maximum(A, number(0)), number(255))],
  ['iclipi', maximum(minimum(A, number(127)), number(-128))],
  ['h_iabs', `(local.set 1 (i32.shr_s ${A} ${number(31)})) (i32.sub (i32.xor ${A} ${B}) ${B})`],
  [
    'quadavg',
    `(i32.sub (i32.or ${A} ${B}) (i32.and (i32.shr_u (i32.xor ${A} ${B}) ${number(1)}) ${number(0x7f7f7f7f)}))`,
  ],
  ['funshift1', `(i32.or (i32.shl ${A} ${number(8)}) (i32.shr_u ${B} ${number(24)}))`],
  ['ld32x', `(i32.load (i32.add ${A} (i32.shl ${B} ${number(2)})))`],
  ['uld8r', `(i32.load8_u offset=5000 ${A})`],
])('plain code becomes %s alone', (name, body) => {
  expect(operationsOf(scheduleOf(body))).toEqual([name]);
});

test('an or of a small number into clear bits is an addition', () => {
  const shiftedBy = (bits) => `(i32.or (i32.shl ${A} ${number(bits)}) ${number(21)})`;
  expect(operationsOf(scheduleOf(shiftedBy(5)))).toEqual(['asli', 'iaddi']);
  expect(operationsOf(scheduleOf(shiftedBy(4)))).toEqual(['asli', 'bitor']);
});

test.each([
  ['lower', 'lower', 'pack16lsb r6 r7'],
  ['lower', 'upper', 'pack16msb r6 r7'],
  ['upper', 'lower', 'pack16lsb r5 r6'],
  ['upper', 'upper', 'pack16msb r5 r6'],
])('the %s halves of two packs of %s halves are one pack', (outer, inner, expected) => {
  const schedule = scheduleOf(
    `(call $${outer} (call $${inner} ${A} ${B}) (call $${inner} ${B} ${C}))`,
  );
  expect(count(schedule, 'pack16')).toBe(1);
  expect(schedule).toContain(expected);
});

describe('a stated chance', () => {
  const squaring = `(local.set 1 (i32.mul ${B} ${B}))`.repeat(6);
  const branch = (percent) =>
    `(if ${A} (then (call $chance ${number(percent)}) ${squaring} (i32.store ${C} ${B}))) ${C}`;

  test('keeps a rare arm out of the region before it', () => {
    const [rare, usual] = [1, 99].map((percent) => dumpsOf(branch(percent)).regions);
    const firstRegion = (regions) => regions.split(/^region /m)[1];
    expect(firstRegion(rare)).not.toContain('imul');
    expect(count(firstRegion(usual), 'imul')).toBe(6);
  });

  test('costs no operation, even at level 0', () => {
    const unstated = branch(50).replace(`(call $chance ${number(50)})`, '');
    const [stated, plain] = [branch(50), unstated].map((body) =>
      operationsOf(scheduleOf(body, { optimization: 0 })).sort(),
    );
    expect(stated).toEqual(plain);
  });

  test.each([0, 100])('of %i is refused', (percent) => {
    expect(() => scheduleOf(branch(percent))).toThrow(`takes 1 to 99, not ${percent}`);
  });
});

test('neighbouring loads are paired, but not intrinsics, and not on a core without the unit', () => {
  const plain = `(i32.add (i32.load ${A}) (i32.load offset=4 ${A}))`;
  const explicit = `(i32.add (call $ld32d ${number(0)} ${A}) (call $ld32d ${number(4)} ${A}))`;
  expect(operationsOf(scheduleOf(plain))).toEqual(['super_ld32d', 'iadd']);
  expect(scheduleOf(explicit)).not.toContain('super');
  expect(scheduleOf(plain, { machine: presets.tm3260 })).not.toContain('super');
});

test('a branch around a store becomes a guard, except at level 0', () => {
  const body = `(if ${A} (then (i32.store ${B} ${C})) (else (i32.store8 ${C} ${B}))) ${A}`;
  expect(scheduleOf(body)).toMatch(/IF r\d+ h_st32d/);
  expect(count(scheduleOf(body), 'jmp')).toBe(1);
  expect(count(scheduleOf(body, { optimization: 0 }), 'jmp')).toBeGreaterThan(1);
});

test('a load passes a store through a restricted pointer, and no other', () => {
  const copies = [0, 16, 32]
    .map((at) => `(i32.store offset=${at} ${A} (i32.load offset=${at} ${B}))`)
    .join('');
  const order = (body) =>
    operationsOf(scheduleOf(`${body} ${copies} ${C}`)).filter((name) => /32d/.test(name));
  expect(order('').join()).toBe('ld32d,h_st32d,ld32d,h_st32d,ld32d,h_st32d');
  expect(order(`(local.set 0 (call $restrict ${A}))`).join()).toBe(
    'ld32d,ld32d,ld32d,h_st32d,h_st32d,h_st32d',
  );
});

test('accesses to a device are neither dropped, shared, speculated nor reordered', () => {
  const read = (at) => `(i32.load offset=${MMIO_BASE + at} ${number(0)})`;
  const body = `(drop ${read(0)}) (drop ${read(0)}) (i32.store ${number(MMIO_BASE + 8)} ${B})
    (if (result i32) ${A} (then ${read(4)}) (else ${C}))`;
  const accesses = scheduleOf(body).match(/(IF r\d+ )?(ld|h_st)32d/g);
  expect(accesses.map((text) => text.replace(/r\d+ /, ''))).toEqual([
    'ld32d',
    'ld32d',
    'h_st32d',
    'IF ld32d',
  ]);
});

test('the schedule follows the latencies of the machine', () => {
  const body = `(i32.mul (i32.mul ${A} ${B}) ${C})`;
  const machine = resolveMachine({ set: { 'units.mul.latency': 9 } });
  expect([lengthOf(scheduleOf(body)), lengthOf(scheduleOf(body, { machine }))]).toEqual([8, 18]);
});

describe('a loop that scales an array', () => {
  const step = (local, by) => `(local.tee ${local} (i32.add (local.get ${local}) ${number(by)}))`;
  const loop = (extra = '') => `(loop ${extra}
    (i32.store ${A} (i32.mul (i32.load ${B}) ${number(1001)}))
    (drop ${step(0, 4)}) (drop ${step(1, 4)}) (br_if 0 ${step(2, -1)})) ${A}`;
  const COUNT = 4000;

  async function instructionsEach(to, optimization) {
    const definitions = `(data (i32.const 20064) "some numbers")
      (func $f (param i32 i32 i32) (result i32) ${loop()})`;
    const body = `(drop (call $f ${number(to)} ${number(20064)} ${number(COUNT)}))`;
    const wasm = printingModule({ definitions, body, bytes: 40_000 });
    const result = await simulate(compile(wasm, { optimization }));
    expect(result).toMatchObject(runInV8(wasm));
    return result.instructions / COUNT;
  }

  test('overlaps its iterations when the arrays are apart', async () => {
    expect(await instructionsEach(64, 1)).toBeGreaterThanOrEqual(9);
    expect(await instructionsEach(64, 2)).toBeLessThan(2.5);
  });

  test('runs them one by one when each needs the last', async () => {
    expect(await instructionsEach(20068, 2)).toBeGreaterThanOrEqual(9);
  });

  test('is pipelined, with loads for later iterations before it', () => {
    const dumps = dumpsOf(loop());
    expect(count(dumps.pipeline, 'ld32d')).toBeGreaterThan(count(dumps['pair-loads'], 'ld32d'));
    expect(count(dumps.pipeline, 'h_st32d')).toBe(count(dumps['pair-loads'], 'h_st32d'));
  });

  test('is unrolled as often as tm.unroll asks', () => {
    const stores = (factor) =>
      count(dumpsOf(loop(`(call $unroll ${number(factor)})`)).unroll, 'h_st32d');
    expect([stores(3) - stores(1), stores(7) - stores(1)]).toEqual([3, 7]);
  });
});

test('a function of thousands of blocks, with a very long one, is right', async () => {
  const mix = (at) =>
    `(local.set ${at % 200} (i32.add (i32.rotl (local.get ${(at * 7) % 200}) ${number(at % 31)}) (i32.load ${number(64 + 4 * (at % 50))})))`;
  const keep = (at) =>
    `(i32.store ${number(64 + 4 * (at % 200))} (i32.xor (local.get ${at % 200}) ${number(at)}))`;
  const branches = Array.from(
    { length: 1000 },
    (_, at) =>
      `(if (i32.and (local.get ${at % 200}) ${number(4)}) (then ${keep(at)}) (else ${mix(at)}))`,
  );
  const straight = Array.from({ length: 2000 }, (_, at) => mix(at) + (at % 9 ? '' : keep(at)));
  const body = `(local ${'i32 '.repeat(200)}) ${straight.join('')} ${branches.join('')}`;
  const wasm = printingModule({ body, bytes: 800 });
  expect(await simulate(compile(wasm))).toMatchObject(runInV8(wasm));
});
