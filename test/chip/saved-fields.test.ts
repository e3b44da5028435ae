import { expect, test } from 'vitest';
import { Control } from '../../ts/chip/media/registers.js';
import { chipWith, everyCycles } from '../support/chip.js';

/** Video out has been streaming for a while. */
function streamingUnits() {
  const rig = chipWith({ videoOut: { write() {}, beginMessage() {} } });
  const buffers = { VO_BASE1: rig.base, VO_BASE2: rig.base + 1024, VO_SIZE: 1024 };
  rig.write({ ...buffers, VO_CLOCK: everyCycles(5), VO_CTL: Control.ENABLE }).at(500);
  return rig.chip.media;
}

test('the state that a run reached is restored whole', () => {
  const saved = streamingUnits().save();
  const other = chipWith().chip.media;
  other.restore(saved);
  expect(other.save()).toEqual(saved);
});

test.each([
  ['videoOut.clock.period', 0, 'videoOut'],
  ['videoOut.itemBytes', 0, 'videoOut.itemBytes'],
  ['videoOut.itemBytes', 2, 'videoOut'],
  ['videoOut.itemsLeft', 0.5, 'videoOut.itemsLeft'],
  ['videoOut.phase', 1, 'videoOut'],
  ['highway.requests', 600, 'highway'],
  ['highway.alarms', -1, 'highway.alarms'],
])('a saved state whose %s is %d is refused', (field, value, part) => {
  const units = streamingUnits();
  const saved = units.save();
  saved[`media.${field}`].fill(value);
  expect(() => units.restore(saved)).toThrow(`"media.${part}" does not fit`);
});
