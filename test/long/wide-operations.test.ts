import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { availableEngines } from '../../ts/engine/create.js';
import { presets } from '../../ts/machine/presets.js';
import { run } from '../../ts/run/run.js';
import { build } from '../../ts/run/build.js';
import { imageOf, nops, RETURN, runToExit } from '../support/assembly.js';
import { buildForHost, temporaryFolder } from '../support/host-build.js';

const folder = temporaryFolder();
const source = fileURLToPath(new URL('wide-operations.c', import.meta.url));

test.each([0, 2])('64-bit C at level %i gives what the host gives', async (optimization) => {
  const expected = execFileSync(buildForHost(join(folder, 'host'), [source])).toString();
  const image = await build(source, { machine: 'cpu64', optimization });
  const cycles = new Set();
  for (const engine of availableEngines()) {
    const result = await run(image, { engine });
    expect(result.stdout.toString()).toBe(expected);
    cycles.add(result.cycles);
  }
  expect(cycles.size).toBe(1);
});

test("a miss of the cpu64's data cache takes the published 11 cycles", () => {
  const program = `main: uimm(table) -> r10; ${nops(40)} nop, nop, nop, ld64d(0) r10 -> r11; ${RETURN}
    .common table, 64, 64`;
  const engine = runToExit(imageOf(program, presets.cpu64), presets.cpu64);
  expect(engine.counters().stalls.dcacheReadMiss).toBe(11);
});
