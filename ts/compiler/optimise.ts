// The passes over a routine, in their order.

import type { Core } from '../machine/machine.js';
import { order } from './ir/graph.js';
import type { Routine } from './ir/ir.js';
import { takeStatedChances } from './passes/chances.js';
import { tidyControlFlow } from './passes/control-flow.js';
import { removeDeadCode } from './passes/dead-code.js';
import { orderDeviceAccesses } from './passes/devices.js';
import { selectForms } from './passes/forms.js';
import { forwardMemory } from './passes/forward.js';
import { dropLowWords, joinHalves } from './passes/halves.js';
import { hoistInvariants } from './passes/hoist.js';
import { idiomsFor } from './passes/idioms.js';
import { inlineCalls } from './passes/inline.js';
import { pairLoads } from './passes/pair-loads.js';
import { pipelineLoops } from './passes/pipeline.js';
import { traceProvenance } from './passes/provenance.js';
import { reassociate } from './passes/reassociate.js';
import { algebraicRules } from './passes/rules.js';
import { simplify } from './passes/simplify.js';
import { speculateArms } from './passes/speculate.js';
import { expandSmallSwitches } from './passes/switches.js';
import { unrollLoops } from './passes/unroll.js';
import { versionLoops } from './passes/version.js';

export interface Context {
  readonly core: Core;
  readonly level: 0 | 1 | 2 | 3;
  readonly stackPointer: string | undefined;
  /** The routines that have been through the early passes, by symbol. */
  readonly finished: Map<string, Routine>;
}

/** A step that returns false has found nothing to do, and the rest of its pass is skipped. */
type Step = (routine: Routine, context: Context) => boolean | void;

export interface Pass {
  readonly name: string;
  /** The lowest optimization level at which it runs. */
  readonly level: number;
  readonly steps: readonly Step[];
}

const pass = (name: string, level: number, ...steps: Step[]): Pass => ({ name, level, steps });

const clean: readonly Step[] = [
  tidyControlFlow,
  (routine, { core }) => simplify(routine, core),
  removeDeadCode,
  tidyControlFlow,
];

function makeSelects(routine: Routine): void {
  for (let depth = 0; depth < 4 && speculateArms(routine); depth++) tidyControlFlow(routine);
}

function hasLoops(routine: Routine): boolean {
  order(routine);
  return routine.blocks.some((block) =>
    block.predecessors.some(({ index }) => index >= block.index),
  );
}

/** These leave a routine fit to be inlined. */
export const earlyPasses: readonly Pass[] = [
  pass('chances', 0, takeStatedChances),
  pass('devices', 0, orderDeviceAccesses),
  pass('simplify', 0, ...clean),
  pass(
    'inline',
    2,
    (routine, { finished, level }) => inlineCalls(routine, finished, level > 2),
    tidyControlFlow,
  ),
  pass('provenance', 1, (routine, { stackPointer }) => traceProvenance(routine, stackPointer)),
  pass('switches', 1, expandSmallSwitches, tidyControlFlow),
  pass('selects', 1, makeSelects),
  pass(
    'idioms',
    1,
    (routine, { core }) => simplify(routine, core, [algebraicRules, idiomsFor(core)]),
    removeDeadCode,
    tidyControlFlow,
  ),
  pass('forward', 1, forwardMemory, ...clean),
  pass('halves', 0, joinHalves),
];

export const latePasses: readonly Pass[] = [
  pass('version', 2, hasLoops, versionLoops, ...clean),
  pass(
    'unroll',
    2,
    hasLoops,
    (routine, { core }) => unrollLoops(routine, core),
    ...clean,
    forwardMemory,
    ...clean,
  ),
  pass('pair-loads', 1, (routine, { core }) => pairLoads(routine, core)),
  pass('reassociate', 1, tidyControlFlow, (routine, { core }) => reassociate(routine, core)),
  pass('pipeline', 2, hasLoops, (routine, { core }) => pipelineLoops(routine, core), ...clean),
  pass('forms', 0, dropLowWords, selectForms, removeDeadCode),
  pass('hoist', 1, hasLoops, hoistInvariants, tidyControlFlow),
];
