import { setImmediate } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { availableEngines, createEngine } from '../../ts/engine/create.js';
import { operationsByName } from '../../ts/isa/operations.js';
import { randomMachine, randomProgram, randomSource } from '../support/random-program.js';

const FIRST_SEED = Number(process.env.PELSIM_FIRST_SEED ?? 0);
const SEEDS = Number(process.env.PELSIM_SEEDS ?? 30);
const INSTRUCTIONS = 6000;
const seeds = Array.from({ length: SEEDS }, (_, index) => FIRST_SEED + index);
const fastEngines = availableEngines().filter((name) => name !== 'ts');

function randomCase(seed) {
  const random = randomSource(seed);
  const machine = randomMachine(random);
  return { random, machine, ...randomProgram(random, machine) };
}

/** The addon's machines are freed only when the event loop turns. */
async function* cases(count) {
  for (const seed of seeds.slice(0, count)) {
    await setImmediate();
    yield { seed, ...randomCase(seed) };
  }
}

const bytesOf = (view) => Buffer.from(view.buffer, view.byteOffset, view.byteLength);
const statics = ({ memory, image }) => memory.subarray(image.statics.start, image.statics.end);

/** Comparing as bytes is quick, and `expect` then says what differs. */
function expectSame(actual, expected, place) {
  if (!bytesOf(actual).equals(bytesOf(expected))) expect(actual, place).toEqual(expected);
}

function expectSameState(engine, reference, place) {
  const [actual, expected] = [engine.snapshot(), reference.snapshot()];
  expect(Object.keys(actual).sort()).toEqual(Object.keys(expected).sort());
  for (const name of Object.keys(expected)) {
    expectSame(actual[name], expected[name], `${place}, ${name}`);
  }
  expectSame(statics(engine), statics(reference), `${place}, memory`);
}

/** Runs both in slices of random length, and returns whether the program is still going. */
function runTogether(engine, reference, random, seed, instructions) {
  const end = reference.counters().instructions + instructions;
  while (reference.counters().instructions < end) {
    const limit = engine.cycle + random.pick([1, 30, 1000, 10_000]);
    const isExact = random.chance(0.2);
    const stop = isExact ? engine.runUntil(limit) : engine.runPast(limit);
    const softLimit = stop.reason === 'limit' ? engine.cycle : engine.cycle + 1;
    const place = `seed ${seed}, cycle ${engine.cycle}`;
    expect(stop, place).toEqual(reference.runUntil(isExact ? limit : softLimit));
    expect(engine.counters(), place).toEqual(reference.counters());
    expect(engine.pc, place).toBe(reference.pc);
    if (stop.reason === 'fault') return false;
    if (stop.reason === 'limit' || random.chance(0.05)) expectSameState(engine, reference, place);
  }
  return true;
}

test('the addon is there to be compared', () => {
  expect(fastEngines).toContain('interpreter');
});

// It takes the seeds of `npm run test:long`.
if (SEEDS >= 150) {
  test('the random programs hold every operation', () => {
    const used = new Set(seeds.flatMap((seed) => randomCase(seed).used));
    expect([...operationsByName.values()].filter((operation) => !used.has(operation))).toEqual([]);
  });
}

describe.each(fastEngines)('the %s engine', (name) => {
  test('agrees with the ts engine on random programs and machines', async () => {
    let survivors = 0;
    for await (const { seed, random, machine, image } of cases(SEEDS)) {
      const engine = createEngine(name, image, machine, random.pick([1, 1, 3]));
      const reference = createEngine('ts', image, machine);
      if (runTogether(engine, reference, random, seed, INSTRUCTIONS)) survivors++;
    }
    expect(survivors).toBeGreaterThan(SEEDS / 2);
  });

  test("goes on from the ts engine's snapshot, and the other way round", async () => {
    for await (const { seed, random, machine, image } of cases(SEEDS / 5)) {
      let [from, to] = [name, 'ts'];
      let earlier = createEngine(from, image, machine, 1);
      for (let turn = 0; turn < 3; turn++, [from, to] = [to, from]) {
        if (earlier.runUntil(earlier.cycle + random.between(500, 9000)).reason === 'fault') break;
        const later = createEngine(to, image, machine, 1);
        later.memory.set(statics(earlier), image.statics.start);
        later.restore(earlier.snapshot());
        const [engine, reference] = to === 'ts' ? [earlier, later] : [later, earlier];
        if (!runTogether(engine, reference, random, seed, 300)) break;
        earlier = later;
      }
    }
  });

  test('logs the same events, and stops at the same breakpoints', async () => {
    for await (const { seed, random, machine, image } of cases(SEEDS / 3)) {
      const engines = [name, 'ts'].map((each) => createEngine(each, image, machine, 1));
      const [engine, reference] = engines;
      const accesses = random.chance(0.3);
      if (!runTogether(engine, reference, random, seed, 200)) continue;
      for (const each of engines) each.startProbe({ accesses });
      const isGoing = runTogether(engine, reference, random, seed, 2000);
      expectSame(engine.drainProbe(), reference.drainProbe(), `seed ${seed}`);
      expect(engine.executions(), `seed ${seed}`).toEqual(reference.executions());
      if (!isGoing) continue;

      const breakpoint = random.pick([...reference.executions().keys()]);
      for (const each of engines) each.setBreakpoints([breakpoint]);
      runTogether(engine, reference, random, seed, 500);
      expect(engine.executions(), `seed ${seed}`).toEqual(reference.executions());
    }
  });
});
