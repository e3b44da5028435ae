import { describe, expect, test } from 'vitest';
import { createEngine } from '../../ts/architecture/spu.js';
import { availableEngines } from '../../ts/engine/create.js';
import { disassemble } from '../../ts/spu/asm/disassemble.js';
import { operations } from '../../ts/spu/isa/operations.js';
import { randomSource } from '../support/random-program.js';
import { runSpu, spuImage } from '../support/spu.js';
import { randomDmaProgram, randomSpu, randomSpuProgram } from './random-program.js';

const SEEDS = Number(process.env.PELSIM_SEEDS ?? 60);
const fastEngines = availableEngines().filter((name) => name !== 'ts');

const cases = Array.from({ length: SEEDS }, (_, seed) => {
  const random = randomSource(seed);
  const machine = randomSpu(random);
  return { seed, machine, ...randomSpuProgram(random, machine) };
});

const stateOf = (engine) => ({
  pc: engine.pc,
  counters: engine.counters(),
  ...Object.fromEntries(
    Object.entries(engine.snapshot()).map(([name, values]) => [name, values.join()]),
  ),
});

/** Runs both in slices of random length, and returns whether the program is still going. */
function runTogether(engine, reference, random, seed, instructions) {
  const end = reference.counters().instructions + instructions;
  while (reference.counters().instructions < end) {
    const limit = engine.cycle + random.pick([1, 30, 1000, 5000]);
    let stop = random.chance(0.2) ? engine.runUntil(limit) : engine.runPast(limit);
    const place = `seed ${seed}, cycle ${engine.cycle}`;
    // A paired instruction takes no cycle, so both go on to the start of the next one.
    const next = engine.cycle + 1;
    if (stop.reason === 'limit') stop = engine.runUntil(next);
    expect(stop, place).toEqual(reference.runUntil(next));
    expect(stateOf(engine), place).toEqual(stateOf(reference));
    expect(Buffer.compare(engine.memory, reference.memory), place).toBe(0);
    if (stop.reason === 'fault') return false;
  }
  return true;
}

test('the random programs run every instruction', () => {
  const ran = new Set();
  for (const { image, machine } of cases) {
    const engine = createEngine('ts', image, machine);
    engine.startProbe();
    while (engine.runUntil(6000).reason === 'host');
    for (const address of engine.executions().keys())
      ran.add(engine.program.at(address).instruction.operation);
  }
  expect(operations.filter((operation) => !ran.has(operation)).map(({ name }) => name)).toEqual([]);
});

test('a disassembly assembles to the same code and data', () => {
  for (const { image, machine } of cases.slice(0, 15)) {
    const again = spuImage(disassemble(image), machine);
    const [first, second] = [image, again].map((each) => createEngine('ts', each, machine).memory);
    expect(Buffer.compare(first, second)).toBe(0);
  }
});

describe.each(fastEngines)('the %s engine', (name) => {
  test('agrees with the ts engine on random programs and machines', () => {
    const survivors = cases.filter(({ seed, image, machine }) => {
      const random = randomSource(seed);
      const engine = createEngine(name, image, machine, random.pick([1, 1, 3]));
      return runTogether(engine, createEngine('ts', image, machine), random, seed, 2000);
    });
    expect(survivors.length).toBeGreaterThan(SEEDS / 2);
    expect(survivors.length).toBeLessThan(SEEDS);
  });

  test('agrees with it on transfers, lists and their mistakes', () => {
    const survivors = cases.filter(({ seed, machine }) => {
      const random = randomSource(seed);
      const image = randomDmaProgram(random, machine);
      const [engine, reference] = [name, 'ts'].map((each) => createEngine(each, image, machine, 1));
      return runTogether(engine, reference, random, seed, 1500);
    });
    expect(survivors.length).toBeGreaterThan(SEEDS / 4);
    expect(survivors.length).toBeLessThan(SEEDS - SEEDS / 6);
  });

  test("goes on from the ts engine's snapshot, and gives the same profile and breakpoints", () => {
    for (const { seed, image, machine } of cases.slice(0, SEEDS / 3)) {
      const random = randomSource(seed);
      const [engine, reference] = [name, 'ts'].map((each) => createEngine(each, image, machine, 1));
      if (reference.runUntil(random.between(100, 900)).reason === 'fault') continue;
      engine.memory.set(reference.memory);
      engine.restore(reference.snapshot());
      for (const each of [engine, reference]) each.startProbe();
      const isGoing = runTogether(engine, reference, random, seed, 1000);
      expect(engine.drainProbe()).toEqual(reference.drainProbe());
      expect(engine.executions(), `seed ${seed}`).toEqual(reference.executions());
      if (!isGoing) continue;

      const [breakpoint, limit] = [
        random.pick([...reference.executions().keys()]),
        engine.cycle + 20_000,
      ];
      for (const each of [engine, reference]) each.setBreakpoints([breakpoint]);
      expect(engine.runUntil(limit)).toEqual(reference.runUntil(limit));
      expect(stateOf(engine), `seed ${seed}`).toEqual(stateOf(reference));
      expect(engine.executions(), `seed ${seed}`).toEqual(reference.executions());
    }
  });

  test('starts afresh when its room for constants is full', () => {
    const body = Array.from({ length: 3000 }, (_, mask) => `fsmbi $4,${mask}; a $5,$5,$4`).join(
      '\n',
    );
    expect(runSpu(body, { engine: name }).register(5)).toEqual(runSpu(body).register(5));
  });
});
