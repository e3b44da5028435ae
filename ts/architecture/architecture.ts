// What builds and runs the code of a family. Everything else is shared: machine files, images, the
// host, runs, checkpoints, profiles, sweeps and studies.

import type { Counters } from '../engine/counters.js';
import type { Engine, EngineName, Snapshot } from '../engine/engine.js';
import type { CallingConvention } from '../host/host.js';
import type { Image } from '../image/image.js';
import { familyOf } from '../machine/families.js';
import type { AnyCore, AnyMachine } from '../machine/family.js';
import type { Listing } from '../image/listing.js';
import type { Estimates } from './power.js';
import type { BuildOptions } from '../toolchain/build-options.js';

export interface Architecture<Member extends AnyMachine = AnyMachine> {
  readonly calling: CallingConvention;

  /** From sources, assembly, a module or an application. */
  build(
    this: void,
    inputs: readonly string[],
    machine: Member,
    options: BuildOptions,
  ): Promise<Image>;
  disassemble(this: void, image: Image): Promise<string>;
  listing(this: void): Promise<Listing>;

  /** Why an image of this family cannot run on this member. */
  fitProblem(this: void, image: Image, machine: Member): string | undefined;
  createEngine(this: void, name: EngineName, image: Image, machine: Member): Engine;
  /** A fault that the hardware only notes. The run ends with it at the next host call. */
  stateProblem?(this: void, engine: Engine, machine: Member): string | undefined;
  /** Carries a checkpoint's state over to another machine that the image fits. */
  adaptSnapshot(this: void, snapshot: Snapshot, image: Image, from: Member, to: Member): Snapshot;
  estimate?(this: void, counters: Counters, machine: Member): Estimates;
}

/** By the family's name. A run loads only its own. */
const loaders: Readonly<Record<string, () => Promise<{ architecture: Architecture }>>> = {
  TriMedia: () => import('./trimedia.js'),
  SPU: () => import('./spu.js'),
  superscalar: () => import('./superscalar.js'),
};

export async function architectureOf(core: AnyCore): Promise<Architecture> {
  return (await loaders[familyOf(core).name]()).architecture;
}
