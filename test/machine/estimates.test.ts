// The published figures are from van de Waerdt, "The TM3270 Media-Processor", sections 4.1 and 4.2.
import { expect, test } from 'vitest';
import { estimateArea } from '../../ts/machine/area.js';
import { resolveMachine } from '../../ts/machine/resolve.js';
import { estimatePower } from '../../ts/architecture/power.js';

const MP3 = { cycles: 1e6, instructions: 1e6, operations: 4.5e6 };
const power = (activity, set) => estimatePower(activity, resolveMachine({ set }));
const area = (set) => estimateArea(resolveMachine({ set }));

test.each([
  [450, 1.2, 421],
  [8, 1.2, 7.48],
  [8, 0.8, 3.32],
])('MP3 decoding at %d MHz and %d V takes %d mW', (clock, voltage, published) => {
  expect(power(MP3, { clock, voltage }).milliwatts / published).toBeCloseTo(1, 2);
});

test('stalls lower the power and raise the energy', () => {
  const [busy, stalled] = [power(MP3), power({ ...MP3, cycles: 2e6 })];
  expect(stalled.milliwatts).toBeLessThan(0.6 * busy.milliwatts);
  expect(stalled.millijoules).toBeGreaterThan(busy.millijoules);
});

test('a run of no cycles takes no power', () => {
  expect(power({ cycles: 0, instructions: 0, operations: 0 }).milliwatts).toBe(0);
});

test('area follows the caches, the ports and the units', () => {
  expect(area({})).toBe(8.08);
  // SRAM is 47% of 8.08 mm², and this halves it but for a bit of each tag.
  expect(area({ 'dcache.size': '64K', 'icache.size': '32K' })).toBeCloseTo(8.08 - 1.9, 1);
  expect(area({ writeBacks: 4 })).toBeCloseTo(8.08 - 0.97 / 20);
  expect(area({ 'units.mul.slots': '1-5' })).toBeGreaterThan(8.08);
});
