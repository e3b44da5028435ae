// Values worked out from docs/memory-system.md. The differential tests carry them to the addon.
import { describe, expect, test } from 'vitest';
import { Chip } from '../../ts/chip/chip.js';
import { Stall } from '../../ts/engine/counters.js';
import { MemorySystem } from '../../ts/engine/memory/memory-system.js';
import { memorySettings } from '../../ts/engine/memory/settings.js';
import { Mmio, MMIO_BASE } from '../../ts/isa/mmio.js';
import { countersOf } from '../../ts/engine/snapshot.js';
import { resolveMachine } from '../../ts/machine/resolve.js';
import { imageOf, RETURN } from '../support/assembly.js';

const LINE = 128;
const DATA = 0x100000;
/** Lines this far apart share a set. */
const [DATA_WAY, CODE_WAY] = [0x8000, 0x2000];
// (3 + 16) memory cycles for CAS and the burst, and 3 + 3 to change the row, at 2.25 each.
const [BURST, ROW] = [43, 14];

function memorySystem(set = {}, preset = 'tm3270') {
  const machine = resolveMachine({
    machine: preset,
    set: { 'memory.size': '16M', 'dcache.prefetch': false, ...set },
  });
  const settings = memorySettings(machine, imageOf(`main:\n${RETURN}`, machine));
  const system = new MemorySystem(
    { ...settings, heapStart: DATA },
    new Uint8Array(2 ** 24),
    new Chip(machine),
  );
  system.heapEnd = 8 * DATA;
  const { timeline } = system;
  /** Does something in an instruction of its own, and returns the stall. */
  const stall = (action, pause = 1) => {
    timeline.now += pause;
    const before = timeline.now;
    action();
    return timeline.now - before;
  };
  return {
    system,
    overhead: machine.memory.overhead,
    load: (address, pause) => stall(() => system.load(address, 4, false), pause),
    store: (address, value = 0, pause = 1) => stall(() => system.store(address, 4, value), pause),
    fetch: (line) => stall(() => system.fetch(line)),
    control: (action, address) => stall(() => system.control(action, address, 0)),
    set: (offset, ...values) =>
      values.forEach((value, index) => system.store(MMIO_BASE + offset + 4 * index, 4, value)),
    counters: () => countersOf(timeline.now, timeline.stalls, timeline.events, new Float64Array(0)),
  };
}

const range = (count) => Array.from({ length: count }, (_, index) => index);

describe('reads', () => {
  test('a miss pays for the row and the burst, and a hit for nothing', () => {
    const { load, overhead } = memorySystem({ 'memory.activate': 3, 'memory.precharge': 3 });
    expect(load(DATA)).toBe(ROW + BURST + overhead);
    expect(load(DATA + 124)).toBe(0);
    expect(load(DATA + LINE)).toBe(BURST + overhead);
  });

  test.each([0, 20, 100, 150])('a stream stalls about 47 + 2.25 × %i cycles a line', (delay) => {
    const { load, counters } = memorySystem({ 'memory.delay': delay });
    for (const word of range(32 * 2000)) load(DATA + 4 * word);
    const perLine = counters().stalls.dcacheReadMiss / 2000;
    expect(Math.abs(perLine - (47 + 2.25 * delay))).toBeLessThan(1.5);
  });

  test('an unaligned load can miss twice', () => {
    const { load, counters } = memorySystem();
    load(DATA + LINE - 2);
    expect(counters().events.dcacheReadMisses).toBe(2);
  });

  test('the least recently used line goes', () => {
    const { load } = memorySystem();
    for (const way of [0, 1, 2, 3, 0, 4]) load(DATA + way * DATA_WAY);
    expect([0, 2, 3, 4].map((way) => load(DATA + way * DATA_WAY))).toEqual([0, 0, 0, 0]);
    expect(load(DATA + DATA_WAY)).toBeGreaterThan(0);
  });

  test('hierarchical LRU spares an old line whose partner is recent', () => {
    const { load } = memorySystem({}, 'tm3260');
    for (const way of [...range(8), 0, 8]) load(DATA + way * 2048);
    expect(load(DATA + 2048)).toBe(0);
    expect(load(DATA + 2 * 2048)).toBeGreaterThan(0);
  });

  test('a load outside memory gives zero at no cost', () => {
    const { load, system } = memorySystem();
    expect(load(0xdead0000)).toBe(0);
    expect(system.loaded[0]).toBe(0);
  });
});

describe('writes', () => {
  test('allocating reads nothing, until a load wants bytes that were not written', () => {
    const { load, store, counters } = memorySystem();
    expect(store(DATA, 7)).toBe(2);
    expect(load(DATA, 20)).toBe(0);
    expect(counters().events.memoryReads).toBe(0);
    expect(load(DATA + 4)).toBeGreaterThan(BURST);
    expect(counters().events).toMatchObject({ memoryReads: 1, dcacheMerges: 1 });
  });

  test('the other policy fetches the line', () => {
    const { load, store, overhead } = memorySystem({ 'dcache.writeMiss': 'fetch' });
    expect(store(DATA)).toBe(BURST + overhead);
    expect(load(DATA + 4, 20)).toBe(0);
  });

  test('a dirty victim takes eight cycles to leave', () => {
    const { store, counters } = memorySystem();
    for (const way of range(5)) store(DATA + way * DATA_WAY, 0, 20);
    expect(counters().stalls.copyBack).toBe(8);
    expect(counters().events.copyBacks).toBe(1);
  });

  test("a read goes ahead of the victim's write, but of no more than one", () => {
    const { load, store, control, overhead } = memorySystem({ 'dcache.prefetch': true });
    for (const way of range(4)) store(DATA + way * DATA_WAY, 0, 20);
    store(DATA + 4 * DATA_WAY, 0, 20);
    expect(load(DATA + LINE)).toBe(BURST + overhead);

    load(DATA + LINE, 1000);
    for (const way of [5, 6]) expect(control('prefetch', DATA + way * DATA_WAY)).toBe(8);
    expect(load(DATA + 9 * LINE)).toBeGreaterThan(2 * BURST);
  });

  test('a load waits for a store to the same word, and not for others', () => {
    const { load, store, counters } = memorySystem();
    load(DATA);
    store(DATA);
    expect(load(DATA)).toBe(2);
    store(DATA, 0, 20);
    expect(load(DATA + 4)).toBe(0);
    expect(counters().stalls.storeToLoad).toBe(2);
  });

  test.each([
    [16, true],
    [4, false],
  ])('two stores a cycle, %i bytes apart, fill the buffer: %s', (stride, fills) => {
    const { load, store, counters } = memorySystem();
    load(DATA);
    for (const index of range(40)) store(DATA + ((index * stride) % LINE), 0, index % 2);
    expect(counters().stalls.writeBufferFull > 0).toBe(fills);
  });

  test('dinvalid loses what was not copied back', () => {
    const { load, store, control, system } = memorySystem();
    store(DATA, 1);
    control('copyBack', DATA);
    store(DATA, 2);
    control('invalidate', DATA);
    load(DATA);
    expect(system.loaded[0]).toBe(1);
  });
});

describe('prefetch', () => {
  test('the next line arrives while the program computes', () => {
    const { load, counters } = memorySystem({ 'dcache.prefetch': true });
    load(DATA);
    expect(load(DATA + LINE, 100)).toBe(0);
    expect(load(DATA + 2 * LINE, 10)).toBeGreaterThan(0);
    expect(counters().events).toMatchObject({ dcacheReadMisses: 1, latePrefetches: 1 });
  });

  test('a region has its own stride, and a line asks once', () => {
    const { load, set, counters } = memorySystem({ 'dcache.prefetch': true });
    set(Mmio.prefetchRegions, DATA, DATA + 0xffff, 10 * LINE);
    load(DATA);
    load(DATA + 4, 200);
    expect(counters().events.prefetches).toBe(1);
    expect(load(DATA + 10 * LINE)).toBe(0);
  });

  test('the queue holds six, and from five on it takes the banks', () => {
    const { control, counters } = memorySystem({ 'memory.delay': 100 });
    for (const line of range(9)) control('prefetch', DATA + line * LINE);
    expect(counters().events.prefetches).toBe(6);
    expect(counters().stalls.bankConflict).toBe(2 * 8);
  });
});

describe('locking', () => {
  test('a locked line stays', () => {
    const { load, set, system } = memorySystem();
    set(Mmio.dcacheLockAddress, DATA, LINE);
    set(Mmio.dcacheLockControl, 1);
    expect(system.timeline.stalls[Stall.cacheControl]).toBeGreaterThan(BURST);
    for (const way of range(9)) load(DATA + (way + 1) * DATA_WAY);
    expect(load(DATA)).toBe(0);
  });

  test('with its order frozen, the instruction cache reuses one way', () => {
    const { fetch, set } = memorySystem();
    for (const way of range(8)) fetch(way * CODE_WAY);
    set(Mmio.icacheFreeze, 1);
    for (const way of range(8)) fetch((8 + way) * CODE_WAY);
    expect(range(7).map((way) => fetch((way + 1) * CODE_WAY))).toEqual(range(7).fill(0));
  });
});
