// Small programs whose cycles follow by hand from the rules in docs/superscalar.md and docs/csi.md.
import { describe, expect, test } from 'vitest';
import { availableEngines } from '../../ts/engine/create.js';
import { superscalar } from '../../ts/machine/superscalar.js';
import { runRisc, stream } from '../support/superscalar.js';

const DATA = 'self: .word self\n.skip 60\nbytes: .skip 0x14000';
/** Brings the first line into the cache, and waits for it. */
const START = 'la s0, self; lw a0, 0(s0); li s1, 1; csrr zero, cycle';
const ROOMY = { 'issue.window': 64, 'issue.memoryQueue': 32 };

describe.each(availableEngines().filter((name) => name !== 'interpreter'))(
  'on the %s engine',
  (engine) => {
    /** What one more copy of the block costs, once the pipeline is full. */
    function cost(block, options) {
      const cycles = (count) =>
        runRisc(`${START}\n${`${block}\n`.repeat(count)}`, { ...options, engine, data: DATA })
          .cycles;
      return (cycles(72) - cycles(24)) / 48;
    }

    test.each([
      ['add a1, a1, s1', 1],
      ['mul a1, a1, s1', 3],
      ['div a1, a1, s1', 20],
      ['fadd.d f0, f0, f1', 2],
      ['fmul.s f0, f0, f1', 4],
      ['fdiv.d f0, f0, f1', 12],
      ['fsqrt.d f0, f0', 24],
      // A cycle for the address, and one for the cache.
      ['lw a0, 0(a0)', 2],
      // The store has its data at once, and passes it on in a cycle.
      ['sw a1, 4(s0); lw a1, 4(s0); addi a1, a1, 1', 2],
    ])('a dependent chain of "%s" takes %i cycles a link', (block, cycles) => {
      expect(cost(block)).toBe(cycles);
    });

    test.each([
      ['add a1, s1, s1', {}, 1 / 4],
      ['add a1, s1, s1', { 'issue.width': 2 }, 1 / 2],
      ['add a1, s1, s1', { 'count.alu': 3 }, 1 / 3],
      ['mul a1, s1, s1', {}, 1],
      ['mul a1, s1, s1', { 'count.multiplier': 2 }, 1 / 2],
      ['div a1, s1, s1', {}, 19],
      ['lw a1, 0(s0)', ROOMY, 1 / 2],
      ['lw a1, 0(s0)', { ...ROOMY, 'dcache.ports': 1 }, 1],
      ['lw a1, 0(s0)', { ...ROOMY, 'dcache.ports': 4 }, 1 / 4],
      ['sw a1, 4(s0)', { ...ROOMY, 'dcache.ports': 1 }, 1],
      // Each holds its entry from dispatch, through issue, address and cache, to commit.
      ['lw a1, 0(s0)', { 'issue.memoryQueue': 1 }, 4],
      ['pdist f0, f1, f2', { isa: 'rv32-vis' }, 3],
      ['fpadd16 f0, f1, f2', { isa: 'rv32-vis' }, 1 / 2],
      ['mulps xmm0, xmm1', { isa: 'rv32-sse' }, 4],
    ])('"%s" again and again, with %j, takes %f cycles each', (block, set, cycles) => {
      expect(cost(block, { set })).toBeCloseTo(cycles, 10);
    });

    test('a full window keeps a divide from starting until the last has committed', () => {
      const block = `div a1, s1, s1\n${'add a2, s1, s1\n'.repeat(15)}`;
      const inWindow = (window) =>
        cost(block, { set: { 'issue.window': window, 'count.multiplier': 8 } });
      // A cycle to issue, 20 to divide and one to commit, for as many as the window holds.
      expect([inWindow(16), inWindow(32), inWindow(64)]).toEqual([22, 11, 5.5]);
    });

    test('a wrong guess costs dispatch, issue, the branch itself and the penalty', () => {
      const [taken, untaken] = ['beq', 'bne'].map((name) => `${name} s1, s1, 1f; 1:`);
      expect(cost(untaken)).toBe(1 / 4);
      expect(cost(taken)).toBe(3 + 3);
      expect(cost(taken, { set: { 'branch.penalty': 10 } })).toBe(3 + 10);
      expect(cost(`mul s1, s1, s1; ${taken}`)).toBe(3 + 3 + 3);
    });

    test('a loop is guessed wrongly twice, and its taken branch ends a fetch', () => {
      const loop = (trips) =>
        runRisc(`li a1, ${trips}; 1: addi a1, a1, -1; bnez a1, 1b`, { engine });
      expect(loop(200).events.branchMisses).toBe(loop(1).events.branchMisses + 2);
      expect(loop(200).cycles - loop(100).cycles).toBe(100);
    });

    test('a miss takes the time of the level that has the line', () => {
      const step = (bytes) => `lw a1, ${bytes}(a0); add a0, a0, a1; addi a0, a0, ${bytes}`;
      const walk = (...steps) =>
        runRisc([START, 'addi a0, a0, 64', ...steps.map(step)].join('\n'), { engine, data: DATA })
          .cycles;
      // Two adds and the address, and then the second cache.
      expect(walk(0, 32) - walk(0)).toBe(3 + 6);
      // At 400 MHz over 100: 2 memory cycles for the open row's data, and 16 transfers.
      expect(walk(0, 128) - walk(0)).toBe(3 + 6 + 4 * (2 + 16));
    });
  },
);

describe('a stream instruction', () => {
  const add = (length, format) =>
    `${[0, 1, 2].map((set) => stream(set, `bytes + ${4096 * set}`, length, format)).join('\n')}
     csi_add 0, 1, 2, 0`;
  /** Cycles for each further element, with everything in the cache. */
  function cost(warmUp, instruction, set) {
    const cycles = (length) =>
      runRisc(`${warmUp}\n${instruction(length)}`, { set, data: DATA }).cycles;
    return (cycles(2048) - cycles(1024)) / 1024;
  }

  test.each([
    ['its width', {}, {}, 1 / 16],
    ['the size at which it processes', {}, { process: 2 }, 1 / 8],
    ['a wider datapath', { 'stream.width': 32 }, { process: 2 }, 1 / 16],
    ['two ports, for three lines', { 'stream.width': 64 }, {}, 3 / 2 / 32],
    ['one port', { 'dcache.ports': 1 }, {}, 3 / 32],
    ['one record a cycle', { 'stream.width': 64, 'dcache.ports': 4 }, {}, 1 / 32],
  ])('is limited by %s', (_, set, format, cycles) => {
    expect(cost(add(4096), (length) => add(length, format), set)).toBeCloseTo(cycles, 2);
  });

  test.each([
    ['csi_mul', 4, 1 / 8],
    ['csi_mul_add', 2, 1 / 8],
    ['csi_mul_add', 4, 2 / 8],
  ])('%s of halfwords into %i bytes takes %f cycles an element', (name, size, expected) => {
    const multiply = (length) =>
      `${stream(0, 'bytes', length, { size, process: 4 })}
       ${stream(1, 'bytes + 8192', length, { size: 2, process: 2 })}
       ${name}_reg 0, 1, s1, 0`;
    expect(cost(multiply(2048), multiply)).toBeCloseTo(expected, 2);
  });
});

describe('every setting changes the cycles', () => {
  const BLOCKS = { rows: 16, rowStride: 1000 };
  const program = `${START}
    li s2, 40; la s3, bytes
    1: mul a1, s2, s2; mul a2, s2, s2; div a3, s2, s1; div a4, s2, s1; add a5, a1, a2
    ${['add', 'mul', 'div'].map((name) => `f${name}.d f1, f0, f0\n`.repeat(9) + 'csrr zero, cycle').join('\n')}
    fsqrt.d f1, f0; fsqrt.d f2, f0; csrr zero, cycle
    ${'mul a1, s2, s2\n'.repeat(4)} csrr zero, cycle
    ${[0, 32, 512, 1024, 2000].map((offset) => `lw a1, ${offset}(s3); sw a1, 8(s0)`).join('\n')}
    li t1, 32768; add t1, t1, s0; lw a1, 0(t1); lw a1, 0(s0); addi s3, s3, 2000
    andi t1, s2, 3; beqz t1, 2f; call outer; 2: addi s2, s2, -1; bnez s2, 1b; j 3f
    outer: mv s4, ra; call inner; mv ra, s4; ret
    inner: ret
    3: csrr zero, cycle; li s2, 20
    4: beqz s1, 5f; call outer; 5: addi s2, s2, -1; bnez s2, 4b`;
  const endings = {
    'rv32-vis': 'fpadd16 f1, f0, f0\n'.repeat(9) + 'fmul8sux16 f1, f0, f0\n'.repeat(9),
    'rv32-sse': 'movaps xmm1, xmm0\n'.repeat(9),
    'rv32-csi': `${[0, 1, 2].map((set) => stream(set, `bytes + ${20_000 * set}`, 200, BLOCKS)).join('\n')}
      csi_add 0, 1, 2, 0
      ${[0, 1, 2].map((set) => stream(set, 'bytes', 4, { rows: 40 })).join('\n')}
      csi_add 0, 1, 2, 0
      ${stream(0, 'bytes + 0x13c00', 1024)}; csi_max a0, 0, 0
      ${stream(0, 'bytes + 0x13800', 2048, { process: 4 })}
      ${stream(1, 'bytes + 0x13c00', 2048, { process: 4, stride: 0 })}
      csi_add_reg 0, 1, zero, 0`,
  };
  const BASE = { 'l2.size': '32K', 'dcache.size': '4K', 'dcache.misses': 8 };
  const changes = {
    ...{ clock: 200, 'issue.width': 2, 'issue.window': 4, 'issue.memoryQueue': 1 },
    ...{ 'branch.counters': 1, 'branch.targets': 1, 'branch.returnStack': 1, 'branch.penalty': 9 },
    ...{ 'count.alu': 1, 'count.multiplier': 2, 'count.floatAdder': 1, 'count.floatMultiplier': 2 },
    ...{ 'count.visAdder': 1, 'count.visMultiplier': 1, 'count.sse': 2 },
    ...{ 'dcache.size': '64K', 'dcache.ways': 2, 'dcache.line': 64, 'dcache.latency': 3 },
    ...{ 'dcache.ports': 1, 'dcache.misses': 1 },
    ...{ 'l2.size': '1M', 'l2.ways': 1, 'l2.line': 64, 'l2.latency': 12 },
    ...{ 'memory.kind': 'page', 'memory.clock': 50, 'memory.width': 32, 'memory.cas': 4 },
    ...{ 'memory.activate': 5, 'memory.precharge': 5, 'memory.banks': 1, 'memory.row': 512 },
    ...{ 'memory.delay': 9, 'stream.width': 4, 'stream.loadQueue': 2, 'stream.storeQueue': 2 },
    ...{ 'stream.buffer': 32, 'stream.rowBubble': 4 },
  };
  const keys = superscalar.parameters.map(({ key }) => key);

  // tools.test.ts has the other two.
  test.each(keys.filter((key) => key !== 'isa' && key !== 'memory.size'))('%s', (key) => {
    const isa = `rv32-${/\.(vis|sse)/.exec(key)?.[1] ?? 'csi'}`;
    const cycles = (set) =>
      runRisc(`${program}\n${endings[isa]}`, { isa, set: { ...BASE, ...set }, data: DATA }).cycles;
    expect(cycles({ [key]: changes[key] ?? 40 })).not.toBe(cycles({}));
  });
});
