import type { Snapshot } from '../../engine/engine.js';
import type { Image } from '../../image/image.js';
import type { SuperscalarMachine } from '../../machine/superscalar.js';
import { Sums } from '../isa/csi/accumulate.js';
import { Cell } from '../isa/state.js';
import { accumulatorOf } from '../stream/accumulators.js';
import { CoreState } from './state.js';

/** By the start of a section's name, the settings that give it its meaning. */
const shapes: Readonly<Record<string, (machine: SuperscalarMachine) => number[]>> = {
  dcache: ({ dcache }) => [dcache.size, dcache.ways, dcache.line],
  l2: ({ l2 }) => [l2.size, l2.ways, l2.line],
  banks: ({ memory }) => [memory.banks, memory.row],
};

/** A cache, a table or a queue of another shape starts empty. Partial sums keep their total. */
export function adaptSnapshot(
  snapshot: Snapshot,
  image: Image,
  from: SuperscalarMachine,
  to: SuperscalarMachine,
): Snapshot {
  const [old, fresh] = [new CoreState(image, from), new CoreState(image, to)];
  old.restore(snapshot);
  const sections = old.sections();
  for (const [name, section] of Object.entries(fresh.sections())) {
    const [before, after] = [from, to].map((machine) =>
      shapes[name.split('.')[0]]?.(machine).join(),
    );
    if (before === after && sections[name].length === section.length) section.set(sections[name]);
  }
  for (const which of [
    Sums.floats,
    old.cells[Cell.accumulatorLane] === 6 ? Sums.wide : Sums.narrow,
  ]) {
    const [source, target] = [accumulatorOf(old, which), accumulatorOf(fresh, which)];
    for (let lane = 0; lane < source.lanes && source.lanes !== target.lanes; lane++) {
      target.write(0, target.read(0) + source.read(lane));
    }
  }
  return fresh.save();
}
