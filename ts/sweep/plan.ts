// The points of a sweep, in the order of its tables.

import { readInput } from '../files.js';
import type { AnyMachine } from '../machine/family.js';
import { resolveMachine } from '../machine/resolve.js';
import type { Value } from '../machine/values.js';
import { findApp } from '../toolchain/apps.js';
import { digest } from '../digest.js';
import { loadImage } from '../toolchain/image-files.js';
import { machineForImage } from '../image/image-machine.js';
import { inputPath, sortInputs } from '../toolchain/inputs.js';
import { MOST_POINTS, type Program, type Sweep, sweepError } from './description.js';

export interface Point {
  /** Names the point's result. It stays the same when other points come and go. */
  readonly id: string;
  readonly program: Program;
  readonly args: readonly string[];
  readonly base: AnyMachine;
  readonly set: Readonly<Record<string, Value>>;
}

function refuseTwins(kind: string, names: string[]): void {
  const twin = names.find((name, index) => names.indexOf(name) !== index);
  if (twin === undefined) return;
  throw sweepError(`Two ${kind} are called ${twin}. Leave one out, or give it another name.`);
}

/** Refuses a program whose files are missing, and gives the machine that `run` would use. */
function usualMachine(program: Program, folder: string): AnyMachine {
  const { image, app, source, assembly, wasm } = sortInputs(program.inputs);
  app.forEach(findApp);
  for (const input of [...source, ...assembly, ...wasm]) readInput(inputPath(folder, input));
  if (image.length === 0) return resolveMachine();
  return machineForImage(loadImage(inputPath(folder, image[0])), {});
}

export function planPoints(sweep: Sweep): Point[] {
  const { programs, axes, folder } = sweep;
  const distinct = new Map(sweep.argumentLists.map((args) => [JSON.stringify(args), args]));
  const argumentLists = distinct.size > 0 ? [...distinct.values()] : [[]];
  const lists = [programs, argumentLists, sweep.machines, ...axes.map(({ values }) => values)];
  const count = lists.reduce((product, { length }) => product * Math.max(1, length), 1);
  if (count > MOST_POINTS) {
    throw sweepError(`This makes ${count} points, and a sweep has at most ${MOST_POINTS}.`);
  }

  const machines = sweep.machines.map((machine) => resolveMachine({ machine }));
  refuseTwins(
    'programs',
    programs.map(({ name }) => name),
  );
  refuseTwins(
    'machines',
    machines.map(({ name }) => name),
  );
  let sets: Point['set'][] = [{}];
  for (const { key, values } of axes) {
    sets = sets.flatMap((set) => values.map((value) => ({ ...set, [key]: value })));
  }

  return programs.flatMap((program) => {
    const usual = usualMachine(program, folder);
    return argumentLists.flatMap((args) =>
      (machines.length > 0 ? machines : [usual]).flatMap((base) =>
        sets.map((set) => {
          const id = digest(program.name, args, base.name, Object.entries(set).sort());
          return { id: id.slice(0, 24), program, args, base, set };
        }),
      ),
    );
  });
}
