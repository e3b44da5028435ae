// The checker that the compiler's tests rely on must be able to fail.
import { expect, test } from 'vitest';
import { presets } from '../../ts/machine/presets.js';
import { resolveMachine } from '../../ts/machine/resolve.js';
import { imageOf, nops, RETURN } from '../support/assembly.js';
import { findHazard } from '../support/hazards.js';

const LOAD = 'nop, nop, nop, nop, ld32d(-4) r4 -> r10;';
const STORE = 'nop, nop, nop, h_st8d(-4) r10 r4;';
const check = (code) => findHazard(imageOf(`main: ${code} ${RETURN}`), presets.tm3270);

test('a schedule that waits has no hazard', async () => {
  expect(await check(`${LOAD} ${nops(3)} ${STORE}`)).toBeUndefined();
});

test.each([
  ['had not landed', `${LOAD} ${nops(2)} ${STORE}`],
  ['had not landed', `${LOAD} iaddi(1) r10 -> r11; ${nops(4)} IF r11 iadd r0 r1 -> r10; ${STORE}`],
  [
    'had not landed',
    `${LOAD} nop, nop, nop, h_st32d(-8) r10 r4; ${LOAD.replace('-4', '-8')} ${nops(3)} ${STORE}`,
  ],
  ['land out of order', `${LOAD} iadd r0 r1 -> r10; ${nops(4)}`],
  ['in flight as a jump lands', `nop, jmpi(next); ${nops(4)} ${LOAD} next: ${nops(4)}`],
  ['unit busy', `nop, fdiv r1 r1 -> r10; nop, fdiv r1 r1 -> r11; ${nops(20)}`],
  ['too many results', `${LOAD} ${nops(2)} ${[1, 2, 3, 4, 5].map((n) => `iadd r0 r1 -> r2${n}`)};`],
])('it reports "%s"', async (problem, code) => {
  expect(await check(code)).toContain(problem);
});

test('the start code waits for the unit that it used', async () => {
  const set = { 'units.const.slots': [1], 'units.const.recovery': 4, 'units.branch.latency': 1 };
  const machine = resolveMachine({ machine: 'tm3270', set });
  const image = imageOf(`main: uimm(7) -> r10; ${RETURN}`, machine);
  expect(await findHazard(image, machine)).toBeUndefined();
});
