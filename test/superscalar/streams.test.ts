// The worked values of Cheresiz's thesis, and stream instructions that are stopped half-way.
import { describe, expect, test } from 'vitest';
import { Cause, Cell, floatCell } from '../../ts/superscalar/isa/state.js';
import { randomSource } from '../support/random-program.js';
import { bitStream, misc, Mode, runRisc, setMode, stream } from '../support/superscalar.js';

const counting = (length) => Array.from({ length }, (_, index) => index);
const OUT = '.balign 64\nout: .skip 1024';
const FLOAT = { size: 4, float: true };

describe('addresses', () => {
  /** Each byte holds its own offset, so a copy shows which were read. */
  function visited(base, length, shape, count) {
    const { size = 1 } = shape;
    const body = `${stream(1, `in + ${base}`, length, shape)}
      ${stream(0, 'out', 100, { size })}
      csi_add_reg 0, 1, zero, 0`;
    const data = `in: .byte ${counting(256)}\n${OUT}`;
    return runRisc(body, { data })
      .read('out', size * (count + 1))
      .filter((_, index) => index % size === 0);
  }

  test('of rows of halfwords, and of pairs of bytes', () => {
    const rows = { stride: 4, rows: 3, rowStride: 32 };
    const starts = [18, 22, 26, 30, 50, 54, 58, 62, 82, 86, 90, 94];
    expect(visited(18, 4, { ...rows, size: 2 }, 12)).toEqual([...starts, 0]);
    const pairs = starts.flatMap((start) => [start, start + 1]);
    expect(visited(18, 8, { ...rows, group: 2 }, 24)).toEqual([...pairs, 0]);
  });

  test('of groups that overlap', () => {
    const groups = counting(7).flatMap((group) => [0, 1, 2].map((byte) => 2 * group + byte));
    expect(visited(0, 21, { group: 3, stride: 2 }, 21)).toEqual([...groups, 0]);
  });

  test("give one record for each line of each row: the thesis's example, times four", () => {
    const shape = { stride: 12, rows: 2, rowStride: 400 };
    const body = `${stream(1, 'in + 3216', 4, shape)}\ncsi_max a0, 1, 0`;
    const { engine, at } = runRisc(body, { data: 'in: .skip 4096' });
    const again = new engine.constructor(engine.image, engine.machine);
    again.startProbe({ accesses: true });
    again.runUntil(1e4);
    const lines = [...again.drainProbe()].filter(
      (address, index) => index % 5 === 3 && address >= at('in'),
    );
    expect([...new Set(lines)].map((line) => (line - at('in')) / 4)).toEqual([800, 808, 904, 912]);
    expect(again.counters().events.loads).toBe(4);
  });
});

describe('arithmetic', () => {
  function converted(input, from, to, Kind, addend = 0) {
    const body = `${stream(1, 'in', 9, from)}\n${stream(0, 'out', 9, to)}
      li a0, ${addend}; csi_add_reg 0, 1, a0, 0`;
    const data = `in: ${from.size === 2 ? '.half' : '.byte'} ${input}\n.skip 32\n${OUT}`;
    return runRisc(body, { data }).read('out', input.length, Kind);
  }
  const S16 = { size: 2, signed: true };

  test("the Paeth listing's format is pairs of bytes, processed in 16 bits", () => {
    const body = `${stream(1, 'in', 4, { stride: 3 })}; li t1, 0x41000000; csi_mt_scr t1, 1, 7, 0
      ${stream(0, 'out', 4, { size: 2 })}; li a0, 255; csi_add_reg 0, 1, a0, 0`;
    const { read } = runRisc(body, { data: `in: .byte 1, 2, 3, 4, 5\n${OUT}` });
    expect(read('out', 4, Uint16Array)).toEqual([256, 257, 259, 260]);
    expect(misc({ group: 2, process: 2 })).toBe(0x41000000);
  });

  test('unpacking and packing', () => {
    expect(converted([129], { process: 2, shift: 4 }, { size: 2 }, Uint16Array)).toEqual([0x0810]);
    const packed = { process: 2, signed: true, shift: -4, round: true, saturate: true };
    expect(converted([0x081c, 0x1c, -0x1c], S16, packed, Int8Array)).toEqual([127, 2, -2]);
  });

  test('wrapping and saturation', () => {
    expect(converted([255], {}, {}, Uint8Array, 1)).toEqual([0]);
    expect(converted([255], { saturate: true }, {}, Uint8Array, 1)).toEqual([255]);
  });

  test('a clip to 12 bits, in two passes', () => {
    const input = [-32768, -2049, -2048, -5, 2047, 2048, 32767];
    const raised = converted(input, S16, { ...S16, shift: 4, saturate: true }, Int16Array);
    expect(converted(raised, S16, { ...S16, shift: -4 }, Int16Array)).toEqual([
      -2048, -2048, -2048, -5, 2047, 2047, 2047,
    ]);
  });

  test('a unit of operation has 8 halfwords in 16 bytes, or one in sequential mode', () => {
    const add = `${stream(0, 'out', 64, { size: 2 })}\ncsi_add_reg 0, 0, zero, 0`;
    expect(runRisc(add, { data: OUT }).events.streamUnits).toBe(8);
    expect(runRisc(`${setMode(Mode.sequential)}\n${add}`, { data: OUT }).events.streamUnits).toBe(
      64,
    );
  });

  test('two lanes take the even and the odd floats', () => {
    const body = `${stream(0, 'in', 5, FLOAT)}; csi_zero_pacc 0; csi_acc 0, 0, 0
      csi_mf_ssr_pacc a0, 1, 0; csi_mf_ssr_pacc a1, 1, 1; csi_acc_psum f1, 0, 0, 3, 0`;
    const set = { 'stream.width': 4 };
    const { register, engine } = runRisc(body, { set, data: 'in: .float 1, 10, 2, 20, 4' });
    const words = Int32Array.of(register('a0'), register('a1'), engine.readCell(floatCell(1)));
    expect([...new Float32Array(words.buffer)]).toEqual([7, 30, 37]);
  });

  test.each([
    [[1, 4], 1],
    [[2, 4], 2],
  ])('acc_psum of %j with a shift of 2 adds 2 first', (input, sum) => {
    const body = `${stream(0, 'in', 2)}; csi_zero_pacc 1; csi_acc 0, 0, 1; csi_acc_psum a0, 1, 2, 3, 0`;
    expect(runRisc(body, { data: `in: .byte ${input}` }).register('a0')).toBe(sum);
  });

  test.each([
    ['max', -128, 9],
    ['max', 50, 50],
    ['min', 127, -7],
    ['min', -20, -20],
  ])('%s from a seed of %i', (name, seed, result) => {
    const body = `${stream(0, 'in', 3, { signed: true })}; li a0, ${seed}; csi_${name} a0, 0, 0`;
    expect(runRisc(body, { data: 'in: .byte 3, -7, 9' }).register('a0')).toBe(result);
  });
});

describe('conditions', () => {
  const { between } = randomSource(9);
  const input = counting(50).map(() => between(0, 99));
  const data = `in: .byte ${input}\nbits: .skip 8\nlow: .skip 50\nhigh: .skip 50\n${OUT}`;
  const sets = (...labels) => labels.map((label, set) => stream(set, label, 50)).join('\n');
  const MASK = bitStream(0, 'bits', 50);
  const below = (test) =>
    `${sets('in')}\n${MASK}\nli a0, 40; csi_cmp_reg 0, 0, a0, ${test}\n${MASK}`;
  const addTo = (label, n) =>
    `${sets(label, label)}\nli a0, ${n}; csi_add_reg 0, 1, a0, 0\n${MASK}`;
  const copy = `${sets('out', 'in')}\ncsi_add_reg 0, 1, zero, 0`;

  const forms = {
    masks: (otherwise) =>
      `${copy}\n${addTo('out', otherwise)}\n${below(0)}\n${setMode(Mode.mask)}
       ${sets('out', 'in')}\nli a0, 100; csi_add_reg 0, 1, a0, 0`,
    'extract and insert': (otherwise) =>
      `${copy}\n${addTo('out', otherwise)}\n${below(0)}\n${sets('low', 'in')}\ncsi_extract 0, 1, 0
       ${addTo('low', 100)}\n${sets('out', 'low')}\ncsi_insert 0, 1, 0`,
    'split and merge': (otherwise) =>
      `${below(0)}\n${sets('high', 'low', 'in')}\ncsi_split 0, 1, 2, 0
       ${addTo('low', 100)}\n${addTo('high', otherwise)}
       ${sets('out', 'high', 'low')}\ncsi_merge 0, 1, 2, 0`,
  };

  test.each(Object.keys(forms))('an if, and an if with an else, by %s', (form) => {
    for (const otherwise of [0, 7]) {
      const expected = input.map((value) => value + (value < 40 ? 100 : otherwise));
      expect(runRisc(forms[form](otherwise), { data }).read('out', 50)).toEqual(expected);
    }
  });
});

test('the Paeth row is one instruction, and decodes what it encoded', () => {
  const { word } = randomSource(3);
  const [above, row] = [0, 1].map(() => [0, ...counting(1024).map(() => word() & 255)]);
  const expected = row.slice(1).map((pixel, x) => {
    const around = [row[x], above[x + 1], above[x]];
    const distance = (value) => Math.abs(around[0] + around[1] - around[2] - value);
    return (
      (pixel - around.reduce((best, next) => (distance(next) < distance(best) ? next : best))) & 255
    );
  });
  const pairs = { group: 2, stride: 1, process: 2 };
  const filter = (to, from, mode) =>
    `${stream(0, `${to} + 1`, 1024, { process: 2 })}\n${stream(1, 'above', 2048, pairs)}
     ${stream(2, from, 2048, pairs)}\ncsi_paeth 0, 1, 2, ${mode}`;
  const data = `above: .byte ${above}\nrow: .byte ${row}\ncoded: .skip 1025\nagain: .skip 1025`;
  const { read, units } = runRisc(`${filter('coded', 'row', 1)}\n${filter('again', 'coded', 2)}`, {
    data,
  });
  expect([read('coded', 1025).slice(1), read('again', 1025), units.stream]).toEqual([
    expected,
    row,
    2,
  ]);
});

describe('a stream instruction that is stopped and resumed', () => {
  const LENGTH = 24;
  const { word } = randomSource(5);
  const noise = (length) => counting(length).map(() => word() & 0x3f3f3f3f);
  const data = `a: .word ${noise(128)}\nb: .word ${noise(128)}\nout: .word ${noise(128)}
    more: .word ${noise(128)}\nbits: .word ${word()}, ${word()}\nflags: .word ${word()}, ${word()}`;
  const S16 = { size: 2, signed: true };
  const PAIRS = { group: 2, process: 2 };
  /** Each is an instruction, its streams' format, and its result's if that differs. */
  const instructions = [
    ...['add', 'sub', 'mul', 'mul_add', 'and', 'or', 'xor'].flatMap((name) => [
      [`csi_${name} 0, 1, 2, 0`, S16],
      [`csi_${name}_reg 0, 1, a1, 0`, {}],
    ]),
    ['csi_div 0, 1, 2, 0', FLOAT],
    ['csi_div_reg 0, 1, f1, 0', FLOAT],
    ['csi_sqrt 0, 1, 0', FLOAT],
    ['csi_cvt_w_fp 0, 1, 0', { size: 4 }, FLOAT],
    ['csi_cvt_fp_w 0, 1, 0', FLOAT, { size: 4 }],
    ['csi_cmp 1, 1, 2, 0', S16],
    ['csi_cmp_reg 1, 1, a1, 1', {}],
    ['csi_max a0, 1, 0', S16],
    ['csi_min a1, 1, 0', {}],
    ['csi_acc 1, 0, 0', FLOAT],
    ['csi_mul_acc 1, 2, 0, 2', S16],
    ['csi_acc_section 0, 1, a2, 0', S16],
    ['csi_extract 0, 1, 0', {}],
    ['csi_insert 0, 1, 0', {}],
    ['csi_split 0, 3, 1, 0', S16],
    ['csi_merge 0, 1, 2, 0', S16],
    ['csi_sad a0, 1, 2', {}],
    ['csi_idct 0, 1', S16],
    ['csi_paeth 0, 1, 2, 2', PAIRS, { process: 2 }],
    ...['and', 'or', 'xor'].map((name) => [`csi_${name}_bitstr 1, 0, 2`, {}]),
    ['csi_cnt_ones a0, 0', {}],
  ];

  function outcome([instruction, format, resultFormat = format], mode, trouble = '') {
    const shape = { rows: 3, rowStride: 100 };
    const sets = ['out', 'a', 'b', 'more'].map((label, set) =>
      stream(set, label, LENGTH / 3, { ...shape, ...(set === 0 ? resultFormat : format) }),
    );
    const body = `j 1f
      handler: csrw absentend, zero; csi_mf_scr s1, 1, 5, 0; csi_mf_scr s2, 1, 6, 0; mret
      1: ${sets.join('\n')}\n${['bits', 'flags', 'b'].map((label, set) => bitStream(set, label, LENGTH)).join('\n')}
      ${setMode(mode)}; li a1, 45; li a2, 1; fcvt.s.w f1, a1
      la t1, handler; csrw mtvec, t1; csrsi mstatus, 8
      ${trouble}\nhere: ${instruction}\ncsrci mstatus, 8`;
    const { engine, read, register, events, at } = runRisc(body, {
      data,
      set: { 'stream.width': 8 },
    });
    const { cells, integerSums, floatSums } = engine.snapshot();
    return {
      result: [
        ...[read('out', 260, Int32Array), register('a0'), register('a1')],
        ...[cells.slice(Cell.streams, Cell.streamStatus), integerSums, floatSums].map(String),
      ],
      wasStopped: events.traps === 1 && cells[Cell.mepc] === at('here'),
      place: register('s1') + (LENGTH / 3) * register('s2'),
    };
  }

  // The plain sums and logic all go the way of `add`.
  const onElements = instructions.filter(([text]) => !/ones|sub|and|or/.test(text));

  test.each(onElements)('by an absent page at any element: %s', (...entry) => {
    const size = entry[1].size ?? 1;
    const places = new Set();
    for (const mode of [Mode.sequential, Mode.mask]) {
      const whole = outcome(entry, mode).result;
      for (let element = 0; element < LENGTH; element += mode === Mode.mask ? 5 : 1) {
        const offset = 100 * Math.floor(element / 8) + size * (element % 8);
        const absence = `la t1, a + ${offset}; csrw absentstart, t1; addi t1, t1, 1; csrw absentend, t1`;
        const { result, wasStopped, place } = outcome(entry, mode, absence);
        expect(result, `element ${element}`).toEqual(whole);
        if (wasStopped && mode === Mode.sequential) places.add(place);
      }
    }
    // The others take several elements at a step, or do not read them all.
    if (/section|idct|paeth|extract|insert|merge/.test(entry[0]))
      expect(places.size).toBeGreaterThan(2);
    else expect([...places]).toEqual(counting(LENGTH));
  });

  test.each(instructions)('by an interrupt: %s', (...entry) => {
    const whole = outcome(entry, Mode.sequential).result;
    const runs = [20, 90, 100, 110, 180, 200].map((cycles) =>
      outcome(entry, Mode.sequential, `li t1, ${cycles}; csrw timer, t1`),
    );
    for (const { result } of runs) expect(result).toEqual(whole);
    expect(runs.some(({ wasStopped }) => wasStopped)).toBe(true);
  });

  test('by an interrupt after any element', () => {
    const warm = `${stream(4, 'a', 2048)}; csi_max t1, 4, 0`;
    const whole = outcome(instructions[0], Mode.sequential, warm).result;
    const places = counting(2 * LENGTH).map((cycles) => {
      const trouble = `${warm}; li t1, ${cycles + 1}; csrw timer, t1`;
      const { result, place } = outcome(instructions[0], Mode.sequential, trouble);
      expect(result).toEqual(whole);
      return place;
    });
    expect([...new Set(places)].sort((a, b) => a - b)).toEqual(counting(LENGTH));
  });
});

describe('exceptions', () => {
  const HANDLER = 'j 1f; handler: addi s1, s1, 1; mret; 1: la t1, handler; csrw mtvec, t1';
  const floats = (instruction, input) => {
    const body = `${HANDLER}\n${setMode(Mode.floatExceptions)}
      ${['out', 'in', 'in'].map((label, set) => stream(set, label, 4, FLOAT)).join('\n')}
      ${instruction}; csrr a0, mcause`;
    const data = `in: .float ${input}\nout: .float 9, 9, 9, 9`;
    const { read, register } = runRisc(body, { data, set: { 'stream.width': 8 } });
    return [register('a0'), register('s1'), ...read('out', 4, Float32Array)];
  };

  test.each([
    ['csi_mul 0, 1, 2, 0', [1e30, 2, 3, 4], Cause.overflow, [Infinity, 4, 9, 16]],
    ['csi_mul 0, 1, 2, 0', [1e-30, 2, 3, 4], Cause.underflow, [0, 0, 9, 16]],
    ['csi_div 0, 1, 2, 0', [0, 2, 3, 4], Cause.divideByZero, [9, 9, 1, 1]],
    ['csi_sqrt 0, 1, 0', [4, 16, 1, -1], Cause.negativeRoot, [2, 4, 9, 9]],
  ])('%s of %j leaves what Table 2.2 says', (instruction, input, cause, results) => {
    expect(floats(instruction, input)).toEqual([cause, 1, ...results]);
  });

  test.each([
    [stream(0, 'out + 1', 4, { size: 2 }), /Base and strides must be multiples of 2/],
    [stream(0, 'out', 4, { size: 4, process: 2 }), /ElSize is larger than its ProcessSize/],
    [stream(0, 'out', 4, FLOAT), /it takes integers/],
    [stream(0, 0x7000_0000, 4), /outside memory/],
  ])('without a handler, a bad stream ends the run with its cause: %#', (setUp, problem) => {
    const { stop } = runRisc(`${setUp}\ncsi_and 0, 0, 0, 0`, { data: OUT });
    expect(stop.fault.problem).toMatch(problem);
  });
});
