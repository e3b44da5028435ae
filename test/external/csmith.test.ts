// Random C programs against V8. PELSIM_CSMITH=2000 runs that many, from PELSIM_SEED on.
import { expect, test } from 'vitest';
import { allPresets } from '../../ts/machine/families.js';
import { presets } from '../../ts/machine/presets.js';
import { compile, randomCore, runInV8, simulate } from '../support/compiled.js';
import { csmithModule } from '../support/csmith.js';
import { findHazard } from '../support/hazards.js';
import { temporaryFolder } from '../support/host-build.js';
import { randomSource } from '../support/random-program.js';

const count = Number(process.env.PELSIM_CSMITH ?? 20);
const folder = temporaryFolder();
const V8_PATIENCE_MS = 200;
/** V8 collects all its garbage whenever a large memory is made. */
const small = (machine) => ({ ...machine, memory: { ...machine.memory, size: 2 ** 23 } });
let nextSeed = Number(process.env.PELSIM_SEED ?? 1);

/**
 * csmith does not promise that a program ends, and clang may make a trap of an endless loop, so
 * those that V8 does not finish are passed over.
 */
function nextProgram() {
  for (;;) {
    const seed = nextSeed++;
    const wasm = csmithModule(seed, folder);
    if (!wasm) continue;
    const expected = runInV8(wasm, V8_PATIENCE_MS);
    if (expected.ending === 0) return { seed, wasm, expected };
  }
}

test.each([...Array(count).keys()])(
  'program %i prints what V8 prints, without a hazard',
  async () => {
    const { seed, wasm, expected } = nextProgram();
    expect(expected.output).toMatch(/^[0-9a-f]{8}\n$/);
    for (const [machine, optimization] of [
      [small(presets.tm3270), 2],
      [small(presets.tm3260), seed % 4],
      [small(randomCore(randomSource(seed))), 2],
    ]) {
      const place = `seed ${seed} on ${JSON.stringify(machine.units)}`;
      const image = compile(wasm, { machine, optimization });
      expect(await simulate(image, machine), place).toMatchObject(expected);
      expect(await findHazard(image, machine, 20_000), place).toBeUndefined();
    }
    const machine = small(allPresets.superscalar);
    const result = await simulate(compile(wasm, { machine }), machine);
    expect(result, `seed ${seed} on RISC-V`).toMatchObject(expected);
  },
);
