import { expect, test } from 'vitest';
import { presets } from '../../ts/machine/presets.js';
import { riscMachine } from '../support/superscalar.js';
import { compile, randomCore, runInV8, simulate } from '../support/compiled.js';
import { findHazard } from '../support/hazards.js';
import { randomModule } from '../support/random-module.js';
import { randomSource } from '../support/random-program.js';

const count = Number(process.env.PELSIM_RANDOM_MODULES ?? 18);
// In 239, a guarded copy gets one register as both source and result, and must not be dropped.
const seeds = new Set([...Array(count).keys(), 239]);

test.each([...seeds])('random module %i gives what V8 gives, without a hazard', async (seed) => {
  const random = randomSource(seed);
  const wasm = randomModule(random);
  const [machine, optimization] = [
    [presets.tm3270, 2],
    [presets.tm3260, seed % 4],
    [randomCore(random), 2],
  ][seed % 3];
  const image = compile(wasm, { machine, optimization });
  expect(await simulate(image, machine)).toMatchObject(runInV8(wasm));
  expect(await findHazard(image, machine)).toBeUndefined();
});

test.each([...Array(count).keys()])('random module %i gives the same on RISC-V', async (seed) => {
  const wasm = randomModule(randomSource(seed));
  const machine = riscMachine();
  const image = compile(wasm, { machine, optimization: seed % 4 });
  expect(await simulate(image, machine)).toMatchObject(runInV8(wasm));
});
