// Each of WebAssembly's instructions against V8.
import { describe, expect, test } from 'vitest';
import { resolveMachine } from '../../ts/machine/resolve.js';
import { compile, printingModule, runInV8, simulate } from '../support/compiled.js';
import { randomSource } from '../support/random-program.js';

/** V8 collects all of its garbage for each large memory that is made. */
const smallMachine = (machine) => resolveMachine({ machine, set: { 'memory.size': '4M' } });

const words = (text) => text.trim().split(/\s+/);
const random = randomSource(1);
const randomBits = () => (BigInt(random.word()) << 32n) | BigInt(random.word());
const some = (make) => Array.from({ length: 14 }, make);

const integers = [0n, 1n, -1n, 2n, 3n, 7n, 10n, 31n, 32n, 33n, 63n, 64n, 128n, 0x8000n, -1000n];
const fractions = [0, -0, 1, -1, 0.5, 1.5, 2.5, -2.5, 0.1, 3e9, -3e9, 2 ** 31, 2 ** 63, 2e19];
const specials = [...fractions, Infinity, -Infinity, NaN];
const randomFraction = (range) =>
  (random.word() / 2 ** 31 - 1) * 2 ** random.between(-range, range);

/** The hardware flushes denormal floats, so those of `f32` keep well clear of them. */
const samples = {
  i32: Int32Array.from(
    [
      ...integers,
      2n ** 31n,
      2n ** 31n - 1n,
      ...some(() => randomBits() >> BigInt(random.between(32, 60))),
    ],
    Number,
  ),
  i64: BigInt64Array.from([
    ...integers,
    2n ** 32n,
    2n ** 63n,
    2n ** 63n - 1n,
    2n ** 53n + 1n,
    ...some(() => randomBits() >> BigInt(random.between(0, 40))),
  ]),
  f32: Float32Array.from([...specials, ...some(() => randomFraction(24))]),
  f64: Float64Array.from([
    ...specials,
    5e-324,
    2.2e-308,
    1.7e308,
    1 + 2 ** -52,
    ...some(() => randomFraction(60)),
  ]),
};

const [INPUT, MOST_SAMPLES] = [0x30000, 40];
const escaped = (array) =>
  [...new Uint8Array(array.buffer)]
    .map((byte) => `\\${byte.toString(16).padStart(2, '0')}`)
    .join('');

/** Runs `expression` on every pair of samples, as $a and $b. A NaN of any kind is stored as -0.25. */
function tableModule(from, to, expression, condition = '(i32.const 1)') {
  const { length, BYTES_PER_ELEMENT: size } = samples[from];
  const sample = (index) => `(${from}.load offset=${INPUT} (i32.mul ${index} (i32.const ${size})))`;
  const index = '(local.get $index)';
  return printingModule({
    definitions: `(data (i32.const ${INPUT}) "${escaped(samples[from])}")`,
    body: `(local $index i32) (local $a ${from}) (local $b ${from}) (local $result ${to})
      (loop
        (local.set $a ${sample(`(i32.div_u ${index} (i32.const ${length}))`)})
        (local.set $b ${sample(`(i32.rem_u ${index} (i32.const ${length}))`)})
        (if ${condition} (then
          (local.set $result ${expression})
          (${to}.store offset=64 (i32.shl ${index} (i32.const 3))
            (select (local.get $result) (${to}.const ${to[0] === 'f' ? -0.25 : 0})
              (${to}.eq (local.get $result) (local.get $result))))))
        (br_if 0 (i32.ne (local.tee $index (i32.add ${index} (i32.const 1))) (i32.const ${length ** 2}))))`,
    bytes: 8 * MOST_SAMPLES ** 2,
  });
}

async function expectAsInV8(wasm, machine) {
  const expected = runInV8(wasm);
  expect(expected.ending).toBe(0);
  const { output, ending } = await simulate(compile(wasm, { machine }), machine);
  const wordsOf = (text) => [
    ...new Uint32Array(Uint8Array.from(Buffer.from(text, 'latin1')).buffer),
  ];
  expect([ending, ...wordsOf(output)]).toEqual([0, ...wordsOf(expected.output)]);
}

const [A, B] = ['(local.get $a)', '(local.get $b)'];
const cases = [];
const add = (from, to, names, operands, prefix = to, condition) => {
  for (const name of words(names)) cases.push([`${prefix}.${name}`, from, to, operands, condition]);
};
for (const type of ['i32', 'i64']) {
  const canDivide = `(i32.and (${type}.ne ${B} (${type}.const 0)) (${type}.ne ${B} (${type}.const -1)))`;
  add(type, type, 'add sub mul and or xor shl shr_s shr_u rotl rotr', A + B);
  add(type, type, 'div_s', A + B, type, canDivide);
  add(type, type, 'div_u rem_s rem_u', A + B, type, `(${type}.ne ${B} (${type}.const 0))`);
  add(type, type, 'clz ctz popcnt extend8_s extend16_s', A);
  add(type, 'i32', 'eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u', A + B, type);
  add(type, 'i32', 'eqz', A, type);
  for (const float of ['f32', 'f64']) {
    add(type, float, `convert_${type}_s convert_${type}_u`, A);
    add(float, type, `trunc_sat_${float}_s trunc_sat_${float}_u`, A);
    const fits = `(i32.and (${float}.gt ${A} (${float}.const -1)) (${float}.lt ${A} (${float}.const 2e9)))`;
    add(float, type, `trunc_${float}_s trunc_${float}_u`, A, type, fits);
  }
}
for (const type of ['f32', 'f64']) {
  const isOrdinary = `(${type}.eq ${B} ${B})`;
  add(type, type, 'add sub mul div min max', A + B);
  add(type, type, 'copysign', A + B, type, isOrdinary);
  add(type, type, 'abs neg sqrt ceil floor trunc nearest', A);
  add(type, 'i32', 'eq ne lt gt le ge', A + B, type);
}
add('i32', 'i64', 'extend_i32_s extend_i32_u', A);
add('i64', 'i64', 'extend32_s', A);
add('i64', 'i32', 'wrap_i64', A);
add('f32', 'f64', 'promote_f32', A);
add('f64', 'f32', 'demote_f64', A);

describe.each(['tm3270', 'tm3260', 'superscalar'])('on %s', (name) => {
  const machine = smallMachine(name);
  // The two TriMedias differ in how they count bits, and in what can be unaligned.
  const own =
    name !== 'tm3260' ? cases : cases.filter(([name]) => /clz|ctz|div|convert/.test(name));

  test.each(own)('%s from %s', (instruction, from, to, operands, condition) =>
    expectAsInV8(tableModule(from, to, `(${instruction} ${operands})`, condition), machine),
  );

  test('copies and fills of any length, alignment and overlap', () => {
    const steps = Array.from({ length: 300 }, (_, step) => {
      const length = `(i32.const ${random.between(0, step % 3 ? 40 : 200)})`;
      const to = 64 + 20 * step + random.between(40, 80);
      const [name, from] = step % 4 ? ['copy', to + random.between(-40, 250)] : ['fill', step];
      // A length that comes from memory is not known to the compiler.
      const hidden = step % 2 ? length : `(i32.add (i32.load (i32.const 32)) ${length})`;
      return `(memory.${name} (i32.const ${to}) (i32.const ${from}) ${hidden})`;
    });
    const data = Uint8Array.from({ length: 7000 }, random.word);
    const definitions = `(data (i32.const 64) "${escaped(data)}")`;
    return expectAsInV8(
      printingModule({ definitions, body: steps.join('\n'), bytes: 7000 }),
      machine,
    );
  });
});

describe.each(['tm3270', 'superscalar'])('on %s', (preset) => {
  const machine = smallMachine(preset);

  test.each(['div_s', 'div_u', 'rem_s', 'rem_u', 'mul'])('i32.%s by constants', (name) => {
    const constants = [1, 2, 3, 5, 7, 9, 10, 15, 64, 641, 1000003, 2 ** 31 - 1, 2 ** 31, -2, -7];
    const mixed = constants.reduce(
      (sum, n) =>
        `(i32.add (i32.rotl ${sum} (i32.const 5)) (i32.${name} (i32.add ${A} ${B}) (i32.const ${n})))`,
      A,
    );
    return expectAsInV8(tableModule('i32', 'i32', mixed), machine);
  });

  test('memory grows up to its maximum, and passive data can be copied into it', () => {
    const grow = (at, pages) => `(i32.store (i32.const ${at}) (memory.grow (i32.const ${pages})))`;
    const body = `${grow(64, 2)} ${grow(68, 3)} (i32.store (i32.const 72) (memory.size))
    (memory.init $text (i32.const 0x5fff0) (i32.const 2) (i32.const 8)) (data.drop $text)
    (i64.store (i32.const 80) (i64.load (i32.const 0x5fff0)))`;
    const definitions = '(data $text "a passive segment")';
    return expectAsInV8(printingModule({ definitions, body, bytes: 24 }), machine);
  });

  test.each([
    ['unreachable', '(unreachable)'],
    ['divideByZero', '(drop (i32.div_u (i32.const 1) (i32.load (i32.const 64))))'],
    ['divideByZero', '(drop (i64.rem_s (i64.const 1) (i64.load (i32.const 64))))'],
    ['integerOverflow', '(drop (i32.div_s (i32.const 0x80000000) (i32.const -1)))'],
    ['integerOverflow', '(drop (i32.trunc_f64_s (f64.const 3e9)))'],
    ['invalidConversion', '(drop (i64.trunc_f32_u (f32.const nan)))'],
    ['indirectCall', '(call_indirect (i32.const 1))'],
    ['indirectCall', '(drop (call_indirect (result i32) (i32.const 0)))'],
    ['store', '(call $forever)'],
    ['store', '(i32.store (i32.const 0x70000) (i32.const 1))'],
  ])('a fault of the kind %s ends %s', async (kind, body) => {
    const definitions = '(func $forever (call $forever)) (table funcref (elem $forever))';
    const wasm = printingModule({ definitions, body, bytes: 4 });
    expect(await simulate(compile(wasm, { machine }), machine)).toMatchObject({
      ending: kind,
      output: '',
    });
  });
});
