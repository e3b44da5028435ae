// Random programs with random bytes in their code, on which the engines must still agree.
import { deepStrictEqual } from 'node:assert';
import { availableEngines } from '../../../ts/engine/create.js';
import { randomSource } from '../../support/random-program.js';
import { fuzzedFamilies } from '../families.js';
import { readRecipe, recipeTarget } from '../recipe.js';

const CYCLES = 10_000;

export function randomCase({ family, seed }) {
  const { randomMachine, randomProgram } = fuzzedFamilies[family];
  const random = randomSource(seed);
  const machine = randomMachine(random);
  return { machine, image: randomProgram(random, machine).image };
}

export const randomOriginal = ({ pick, between }, seeds) => ({
  family: pick(Object.keys(fuzzedFamilies)),
  seed: between(0, seeds - 1),
});

function runToEnd(engine) {
  for (;;) {
    const stop = engine.runUntil(CYCLES);
    if (stop.reason !== 'host') return { stop, counters: engine.counters() };
  }
}

export const engineTarget = {
  ...recipeTarget(
    (random) => randomOriginal(random, 2 ** 30),
    ({ word, pick }) => ({ at: word(), bytes: Array.from({ length: pick([1, 1, 4, 40]) }, word) }),
  ),
  read(input) {
    const { original, changes } = readRecipe(input);
    const { image, machine } = randomCase(original);
    const code = image.text.bytes;
    for (const { at, bytes } of changes) {
      bytes.forEach((byte, index) => (code[(at + index) % code.length] = byte));
    }
    const [reference, ...others] = availableEngines()
      .toReversed()
      .map((name) => fuzzedFamilies[original.family].createEngine(name, image, machine, 1));
    const expected = runToEnd(reference);
    for (const engine of others) {
      deepStrictEqual(runToEnd(engine), expected);
      // After a fault, the addon's registers may be a few instructions off.
      if (expected.stop.reason === 'limit')
        deepStrictEqual(engine.snapshot(), reference.snapshot());
    }
    return expected.stop.fault?.problem ?? expected.stop.fault?.kind;
  },
};
