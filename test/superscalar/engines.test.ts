import { describe, expect, test } from 'vitest';
import { createEngine } from '../../ts/architecture/superscalar.js';
import { availableEngines } from '../../ts/engine/create.js';
import { disassemble } from '../../ts/superscalar/asm/disassemble.js';
import { instructionAt } from '../../ts/superscalar/engine/program.js';
import { operations } from '../../ts/superscalar/isa/operations.js';
import { randomSource } from '../support/random-program.js';
import { riscImage } from '../support/superscalar.js';
import { randomRiscProgram, randomSuperscalar } from './random-program.js';

const SEEDS = Number(process.env.PELSIM_SEEDS ?? 40);

const cases = Array.from({ length: SEEDS }, (_, seed) => {
  const random = randomSource(seed);
  const machine = randomSuperscalar(random);
  return { seed, machine, ...randomRiscProgram(random, machine) };
});

const bytesOf = ({ buffer, byteOffset, byteLength }) => Buffer.from(buffer, byteOffset, byteLength);

/** The names of the parts in which two engines differ. */
function differences(engine, reference) {
  const { start, end } = engine.image.statics;
  const [mine, theirs] = [engine, reference].map((each) => ({
    ...each.snapshot(),
    memory: each.memory.subarray(start, end),
  }));
  return Object.keys(mine).filter((name) => !bytesOf(mine[name]).equals(bytesOf(theirs[name])));
}

/** Runs both to their fault, in slices of random length. */
function runTogether(engine, reference, seed) {
  const { pick } = randomSource(seed);
  for (let stop; stop?.reason !== 'fault';) {
    const limit = engine.cycle + pick([1, 30, 1000, 5000]);
    const place = `seed ${seed}, from cycle ${engine.cycle}`;
    stop = engine.runUntil(limit);
    expect(stop, place).toEqual(reference.runUntil(limit));
    expect(engine.counters(), place).toEqual(reference.counters());
    expect(differences(engine, reference), place).toEqual([]);
  }
}

test('the random programs run every instruction, and every stall has one cause', () => {
  const ran = new Set(['ebreak']);
  for (const { image, machine } of cases) {
    const engine = createEngine('ts', image, machine);
    engine.startProbe();
    while (engine.runUntil(1e7).reason === 'host');
    let commits = 0;
    for (const [address, { count, costs }] of engine.executions()) {
      ran.add(instructionAt(image, address).operation.name);
      commits += count - costs.paired;
    }
    const { cycles, stalls } = engine.counters();
    expect(Object.values(stalls).reduce((sum, each) => sum + each, commits)).toBe(cycles);
  }
  expect(operations.map(({ name }) => name).filter((name) => !ran.has(name))).toEqual([]);
});

test('a disassembly assembles to the same code and data', () => {
  for (const { image, machine } of cases.slice(0, 10)) {
    const again = riscImage(disassemble(image), machine);
    const [first, second] = [image, again].map((each) => createEngine('ts', each, machine).memory);
    expect(Buffer.compare(first, second)).toBe(0);
  }
});

describe.each(availableEngines().filter((name) => name !== 'ts'))('the %s engine', (name) => {
  const pairFor = ({ image, machine }) =>
    [name, 'ts'].map((each) => createEngine(each, image, machine));

  test('agrees with the ts engine on random programs and machines', () => {
    for (const each of cases) runTogether(...pairFor(each), each.seed);
  });

  test("goes on from the ts engine's snapshot, and gives the same profile", () => {
    for (const each of cases.slice(0, SEEDS / 4)) {
      const [engine, reference] = pairFor(each);
      reference.runUntil(100 + 50 * each.seed);
      engine.memory.set(reference.memory);
      engine.restore(reference.snapshot());
      for (const one of [engine, reference]) one.startProbe();
      runTogether(engine, reference, each.seed);
      expect(engine.drainProbe()).toEqual(reference.drainProbe());
      expect(engine.executions()).toEqual(reference.executions());
    }
  });
});
