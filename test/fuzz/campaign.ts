// Mutates valid inputs, and mutates again those that were accepted or that ended in a new way.
import { randomSource } from '../support/random-program.js';
import { shrink } from './shrink.js';

const LARGEST_PARENT = 20_000;
const MOST_SURVIVORS = 200;

/** A message without the parts that come from its input. */
const kindOf = (text) =>
  text
    .split('\n')[0]
    .replace(/^\S+:\d+(:\d+)?: /, '')
    .replace(/".*"|\S*[^a-z\s,.:]\S*/g, '_')
    .slice(0, 80);

/** `subject.read` gives a `fault` or an `outcome`. Each kind of fault is reported once. */
export async function campaign(target, subject, { seed, isOver, onFault }) {
  const random = randomSource(seed);
  const [survivors, novelties, outcomes, faults] = [[], [], new Set(), new Set()];
  let [inputs, accepted] = [0, 0];
  while (!isOver(inputs)) {
    // A mutant that was refused seldom has a child that gets further.
    const parents = random.pick([[], [], [], survivors, survivors, novelties]);
    let input = parents.length > 0 ? random.pick(parents) : Buffer.from(target.sample(random));
    for (let count = random.pick([1, 1, 1, 2, 4]); count > 0; count--) {
      input = Buffer.from(target.mutate(input, random));
    }
    const { fault, outcome, isAccepted } = await subject.read(input);
    inputs++;
    if (isAccepted) accepted++;
    if (fault === undefined) {
      if (input.length <= LARGEST_PARENT) {
        if (isAccepted && survivors.push(input) > MOST_SURVIVORS) survivors.shift();
        if (!outcomes.has(kindOf(outcome))) novelties.push(input);
      }
      outcomes.add(kindOf(outcome));
    } else if (!faults.has(kindOf(fault))) {
      faults.add(kindOf(fault));
      const failsAlike = async (smaller) =>
        kindOf((await subject.read(smaller)).fault ?? '') === kindOf(fault);
      onFault({ fault, input: await shrink(input, failsAlike, target.isRecipe) });
    }
  }
  return { inputs, accepted, outcomes: outcomes.size };
}
